package laplacian

import "github.com/twoforest/twoforest/kc/internal/kernel"

// The change in κ from an edge needs Σ d(i)·x(i)² for the potentials x of a
// current through it, which would be one solve for each edge. But give each
// node a leak to the root, of conductance t·d(i). That sum is then the rate at
// which the edge's resistance falls as t leaves 0. So one pass that carries
// derivatives in t through the elimination, and one through the way back, find
// it for every pair on the pattern. A "rate" here is such a derivative.

// differentiate returns the rates of the factor's shares and of its pivots.
// The rate of a column's own leak is its mass.
func (f *Factor) differentiate(masses []float64, front *front) (shareRates, pivotRates []float64, err error) {
	shareRates, pivotRates = make([]float64, len(f.shares)), make([]float64, len(f.pivots))
	shares, rates, halves := front.newPanel(), front.newPanel(), front.newPanel()
	err = front.outward(func() error {
		front.load(shares, f.shares)
		front.load(rates, shareRates) // still the rates of conductances
		for k := range front.width {
			at := int(front.begin) + k
			rate, half, p := front.under(rates, k), front.under(halves, k), front.under(shares, k)
			front.addEarlier(rates, k, halves, shares)
			front.addEarlier(rates, k, shares, halves)
			pivotRates[at] = kernel.Sum(rate) + masses[at]
			// The rate of w·wᵀ/D is half·pᵀ + p·halfᵀ.
			for i, share := range p {
				part := float64(share * pivotRates[at])
				half[i], rate[i] = rate[i]-float64(part/2), (rate[i]-part)/f.pivots[at]
			}
		}
		front.store(shareRates, rates)
		if err := front.update(shareRates, halves, shares); err != nil {
			return err
		}
		return front.update(shareRates, shares, halves)
	})
	return shareRates, pivotRates, err
}

// invertWithRates overwrites the factor's shares with resistances, and their
// rates with the rates of those. It returns each column's offset, and its
// resistance to the root.
func (f *Factor) invertWithRates(rates, pivotRates, masses []float64, front *front) (offsets, toRoot []float64, err error) {
	offsets, toRoot = make([]float64, len(f.pivots)), make([]float64, len(masses))
	shares, shareRates := front.newPanel(), front.newPanel()
	resistances, direct, indirect := front.newPanel(), front.newPanel(), front.newPanel()
	err = front.backward(func() error {
		front.load(shares, f.shares)
		front.load(shareRates, rates)
		if err := front.invert(f.shares, resistances, shares, f.pivots[front.begin:], offsets[front.begin:]); err != nil {
			return err
		}
		if err := front.multiply(direct, rates, shares); err != nil {
			return err
		}
		if err := front.multiply(indirect, f.shares, shareRates); err != nil {
			return err
		}
		for k := front.width - 1; k >= 0; k-- {
			at := front.begin + int32(k)
			p, rate, other := front.under(shares, k), front.under(direct, k), front.under(indirect, k)
			front.addLater(direct, k, direct, shares)
			front.addLater(indirect, k, resistances, shareRates)
			mean, pivot := f.average(at, toRoot), f.pivots[at]
			toRoot[at] = mean + offsets[at]
			offsetRate := -pivotRates[at]/pivot/pivot - float64(kernel.Dot(p, rate)/2) - kernel.Dot(p, other)
			leak := masses[at] / pivot
			for i, row := range front.rows[k+1:] {
				rate[i] += other[i] + float64(leak*(toRoot[row]-mean)) + offsetRate
			}
		}
		front.store(f.shares, resistances)
		front.store(rates, direct)
		return nil
	})
	return offsets, toRoot, err
}
