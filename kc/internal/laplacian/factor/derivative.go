package factor

import "github.com/twoforest/twoforest/kc/internal/kernel"

// The change in κ from an edge needs Σ d(i)·x(i)² for the potentials x of a
// current through it, which would be one solve for each edge. But join each
// node to the root by a leak of conductance t·d(i). That sum is then minus the
// derivative of the edge's resistance in t, at t = 0. So carrying derivatives
// through the factorisation and the selected inversion, which is forward-mode
// differentiation, finds it for every pair on the pattern. A name such as
// dPivots stands for the derivative of pivots.

// differentiate returns the derivatives of the factor's multipliers and pivots.
// That of a column's leak is its mass.
func (f *Factor) differentiate(masses []float64, front *front) (dMultipliers, dPivots []float64, err error) {
	dMultipliers, dPivots = make([]float64, len(f.multipliers)), make([]float64, len(f.pivots))
	multipliers, derivatives, halves := front.newPanel(), front.newPanel(), front.newPanel()
	err = front.forward(func() error {
		front.load(multipliers, f.multipliers)
		front.load(derivatives, dMultipliers) // still the derivatives of conductances
		for k := range front.width {
			at := int(front.begin) + k
			derivative, half, p := front.under(derivatives, k), front.under(halves, k), front.under(multipliers, k)
			front.addEarlier(derivatives, k, halves, multipliers)
			front.addEarlier(derivatives, k, multipliers, halves)
			dPivots[at] = kernel.Sum(derivative) + masses[at]
			// The derivative of w·wᵀ/D is half·pᵀ + p·halfᵀ.
			for i, multiplier := range p {
				part := float64(multiplier * dPivots[at])
				half[i], derivative[i] = derivative[i]-float64(part/2), (derivative[i]-part)/f.pivots[at]
			}
		}
		front.store(dMultipliers, derivatives)
		if err := front.updateSchur(dMultipliers, halves, multipliers); err != nil {
			return err
		}
		return front.updateSchur(dMultipliers, multipliers, halves)
	})
	return dMultipliers, dPivots, err
}

// invertWithDerivatives overwrites the factor's multipliers with resistances, and the
// derivatives of the one with those of the other. It returns each column's
// offset, and its resistance to the root.
func (f *Factor) invertWithDerivatives(derivatives, dPivots, masses []float64, front *front) (offsets, toRoot []float64, err error) {
	offsets, toRoot = make([]float64, len(f.pivots)), make([]float64, len(masses))
	multipliers, dMultipliers := front.newPanel(), front.newPanel()
	resistances, direct, indirect := front.newPanel(), front.newPanel(), front.newPanel()
	err = front.backward(func() error {
		front.load(multipliers, f.multipliers)
		front.load(dMultipliers, derivatives)
		if err := front.invert(f.multipliers, resistances, multipliers, f.pivots[front.begin:], offsets[front.begin:]); err != nil {
			return err
		}
		if err := front.multiplySchur(direct, derivatives, derivatives, multipliers); err != nil {
			return err
		}
		if err := front.multiplySchur(indirect, f.multipliers, f.multipliers, dMultipliers); err != nil {
			return err
		}
		for k := front.width - 1; k >= 0; k-- {
			at := front.begin + int32(k)
			p, derivative, other := front.under(multipliers, k), front.under(direct, k), front.under(indirect, k)
			front.addLater(direct, k, direct, multipliers)
			front.addLater(indirect, k, resistances, dMultipliers)
			mean, pivot := f.average(at, toRoot), f.pivots[at]
			toRoot[at] = mean + offsets[at]
			dOffset := -dPivots[at]/pivot/pivot - float64(kernel.Dot(p, derivative)/2) - kernel.Dot(p, other)
			leak := masses[at] / pivot
			for i, row := range front.rows[k+1:] {
				derivative[i] += other[i] + float64(leak*(toRoot[row]-mean)) + dOffset
			}
		}
		front.store(f.multipliers, resistances)
		front.store(derivatives, direct)
		return nil
	})
	return offsets, toRoot, err
}
