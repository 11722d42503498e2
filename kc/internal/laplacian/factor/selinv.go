package factor

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Kemeny factors the graph and returns its Kemeny constant. The inversion
// overwrites the factor, so this takes half the memory of [Factor.Kemeny].
func (p *Plan) Kemeny(ctx context.Context, progress task.Progress) (float64, error) {
	f, err := p.Factor(ctx, progress)
	if err != nil {
		return 0, err
	}
	return f.KemenyInPlace(ctx, progress)
}

// KemenyInPlace is [Factor.Kemeny] without the room for a second matrix. The
// factor is of no use afterwards.
func (f *Factor) KemenyInPlace(ctx context.Context, progress task.Progress) (float64, error) {
	return f.kemeny(f.multipliers, task.NewMonitor(ctx, progress))
}

// Kemeny returns the graph's Kemeny constant, and leaves the factor as it is.
func (f *Factor) Kemeny(ctx context.Context, progress task.Progress) (float64, error) {
	if err := f.plan.limits.check(0, f.plan.Bytes()+8*f.plan.stored); err != nil {
		return 0, err
	}
	return f.kemeny(make([]float64, len(f.multipliers)), task.NewMonitor(ctx, progress))
}

// kemeny finds the effective resistances on the pattern, and from them κ.
//
// This is selected inversion (Takahashi, Fagan and Chen, "Formation of a Sparse Bus
// Impedance Matrix and its Application to Short Circuit Study", 1973), written for
// R(i,j) = G(i,i) + G(j,j) − 2·G(i,j) in place of G. With p the multipliers of
// column k, D its pivot and i any later node,
//
//	R(i,k) = Σ p(j)·R(i,j) + offset(k),   offset(k) = 1/D − ½·Σ p(j)·p(l)·R(j,l).
//
// A small resistance far from the root keeps its digits this way, where the
// difference of G's entries would lose them.
func (f *Factor) kemeny(resistances []float64, m *task.Monitor) (float64, error) {
	masses, err := f.masses(m.Context())
	if err != nil {
		return 0, err
	}
	offsets := make([]float64, len(f.pivots))
	front := f.plan.newFront(m)
	multipliers, panel := front.newPanel(), front.newPanel()
	err = front.backward(func() error {
		front.load(multipliers, f.multipliers)
		err := front.invert(resistances, panel, multipliers, f.pivots[front.begin:], offsets[front.begin:])
		front.store(resistances, panel)
		return err
	})
	if err != nil {
		return 0, err
	}
	return f.sum(masses, offsets)
}

// masses returns L⁻¹·d: for each column its own degree, and the parts of earlier
// nodes' degrees that their elimination passed on to it.
func (f *Factor) masses(ctx context.Context) ([]float64, error) {
	masses := make([]float64, len(f.plan.nodes))
	for u, k := range f.plan.columnOf {
		masses[k] = f.plan.graph.Degree(int32(u))
	}
	return masses, f.forwardSubstitute(masses, task.NewMonitor(ctx, nil))
}

// sum returns κ = Σ d(u)·G(u,u) − dᵀGd/V. Column by column, the first term is
// mass·offset and the second mass²/(D·V).
func (f *Factor) sum(masses, offsets []float64) (float64, error) {
	volume := f.plan.graph.Volume()
	var sum, lost float64 // Kahan's summation
	for k, pivot := range f.pivots {
		term := float64(masses[k]*(offsets[k]-masses[k]/volume/pivot)) - lost
		next := sum + term
		sum, lost = next, (next-sum)-term
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return 0, laplacian.ErrRange
	}
	return sum, nil
}

// invert fills a dense copy of the panel with its resistances, and sets its
// offsets. The resistances of the Schur complement must be in place.
func (f *front) invert(resistances, panel, multipliers, pivots, offsets []float64) error {
	if err := f.multiplySchur(panel, resistances, resistances, multipliers); err != nil {
		return err
	}
	for k := f.width - 1; k >= 0; k-- {
		column, p := f.under(panel, k), f.under(multipliers, k)
		f.addLater(panel, k, panel, multipliers)
		offsets[k] = 1/pivots[k] - float64(kernel.Dot(p, column)/2)
		for i := range column {
			column[i] += offsets[k]
		}
	}
	return nil
}

// addLater adds to column k of y what multiplySchur leaves out of the product of a
// symmetric matrix and x: the part that involves the panel's columns after k.
// All three are dense copies. It must be called for each k, falling.
func (f *front) addLater(y []float64, k int, symmetric, x []float64) {
	end := min(k-k%bandWidth+bandWidth, f.width) // of k's band
	if k == end-1 && end < f.width {
		f.addLaterBands(y, end, symmetric, x)
	}
	later := end - k - 1
	if later == 0 {
		return
	}
	column, multipliers := f.under(y, k), f.under(x, k)
	kernel.AddCombination(column[later:], multipliers[:later], symmetric[(k+1)*f.height+end:], f.height)
	for j := range later {
		other := f.under(symmetric, k+1+j)
		column[j] += kernel.Dot(other, multipliers[j+1:])
		kernel.AddScaled(column[j+1:later], multipliers[j], other)
	}
}

// addLaterBands does the part of the panel's columns from end on, for the whole
// band before them. It fills in their places over the diagonal.
func (f *front) addLaterBands(y []float64, end int, symmetric, x []float64) {
	first, later, size := end-bandWidth, f.width-end, f.height-f.width
	corner := f.matrix(symmetric).From(end, end)
	for j := range min(later, bandWidth) { // The later bands have had their turn.
		column := corner.From(0, j).Data[:later]
		column[j] = 0
		for i := j + 1; i < later; i++ {
			corner.Data[j+i*corner.Step] = column[i]
		}
	}
	kernel.AddProduct(f.matrix(y).From(end, first), corner, f.matrix(x).From(end, first).View(), f.height-end, bandWidth, later)
	if size == 0 {
		return
	}
	// The rows below the panel add to its later rows. Transposed, that product
	// has the band's columns for its lanes.
	band, product := f.strips[:size], kernel.Block(f.transposed[:later])
	f.packBand(band, x, first)
	clear(product)
	kernel.AddProduct(product.Matrix(), band.Matrix(), f.below(symmetric).From(0, end).View(), bandWidth, later, size)
	for lane := range bandWidth {
		column := f.matrix(y).From(end, first+lane).Data[:later]
		for i := range column {
			column[i] += product[i][lane]
		}
	}
}
