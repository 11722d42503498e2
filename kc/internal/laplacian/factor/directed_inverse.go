package factor

import (
	"cmp"
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// selected is a matrix on the pattern. Column k of out has its entries (k,i), and that of in its entries (i,k).
type selected struct{ out, in, diagonal []float64 }

// panels are dense copies of the panel, from each of the two.
type panels struct{ out, in []float64 }

func (f *front) newPanels() panels { return panels{f.newPanel(), f.newPanel()} }

func (f *front) loadBoth(p panels, from selected) {
	f.load(p.out, from.out)
	f.load(p.in, from.in)
}

func (f *front) storeBoth(to selected, p panels) {
	f.store(to.out, p.out)
	f.store(to.in, p.in)
}

// Diagonal returns G(u,u) for every state, by selected inversion. With p the chances
// and a the rates in column k, and i any later state,
//
//	G(k,i) = Σ p(j)·G(j,i)     G(i,k) = Σ G(i,j)·a(j)/D     G(k,k) = 1/D + Σ p(j)·G(j,k).
//
// It overwrites the factor, which is of no use afterwards.
func (d *Directed) Diagonal(ctx context.Context, progress task.Progress) ([]float64, error) {
	g := selected{d.out, d.in, make([]float64, len(d.plan.nodes))}
	f := d.plan.newFront(task.NewMonitor(ctx, progress))
	factors, found := f.newPanels(), f.newPanels()
	err := f.backward(func() error {
		err := d.invertPanel(f, g, factors, found)
		f.storeBoth(g, found)
		return err
	})
	return d.byState(g.diagonal), err
}

// invertPanel sets factors to the panel's p and a/D, and found to its part of G. It leaves the storing to its caller.
func (d *Directed) invertPanel(f *front, g selected, factors, found panels) error {
	f.loadBoth(factors, g)
	for k := range f.width {
		divide(f.under(factors.in, k), d.pivots[int(f.begin)+k])
	}
	if err := f.multiplyBoth(found, g, factors); err != nil {
		return err
	}
	for k := f.width - 1; k >= 0; k-- {
		f.finishBoth(found, found, g.diagonal, factors, k)
		g.diagonal[int(f.begin)+k] = 1/d.pivots[int(f.begin)+k] + kernel.Dot(f.under(factors.out, k), f.under(found.in, k))
	}
	return nil
}

// multiplyBoth sets y to the products of the factors with a matrix, as far as they come from the Schur complement.
func (f *front) multiplyBoth(y panels, matrix selected, factors panels) error {
	if err := f.multiplySchur(y.out, matrix.in, matrix.out, factors.out); err != nil {
		return err
	}
	return f.multiplySchur(y.in, matrix.out, matrix.in, factors.in)
}

// finishBoth adds to column k of y what multiplyBoth leaves out: the part of the matrix's diagonal, and of the panel's later columns.
func (f *front) finishBoth(y, matrix panels, diagonal []float64, factors panels, k int) {
	f.finishColumn(y.out, matrix.out, matrix.in, diagonal, factors.out, k)
	f.finishColumn(y.in, matrix.in, matrix.out, diagonal, factors.in, k)
}

func (f *front) finishColumn(y, triangle, mirror, diagonal, x []float64, k int) {
	column, factors := f.under(y, k), f.under(x, k)
	for i, row := range f.rows[k+1:] {
		column[i] += float64(diagonal[row] * factors[i])
	}
	later := f.width - k - 1
	for j := range later {
		column[j] += kernel.Dot(f.under(mirror, k+1+j), factors[j+1:])
		kernel.AddScaled(column[j+1:later], factors[j], f.under(triangle, k+1+j))
	}
	if later > 0 {
		kernel.AddCombination(column[later:], factors[:later], triangle[(k+1)*f.height+f.width:], f.height)
	}
}

// Powers holds G and G² on the pattern.
type Powers struct {
	plan     *Plan
	g, slope selected
}

// At returns the entries of G and of G² for two states that are the same, or are joined in the plan's graph.
func (p *Powers) At(u, v int32) (first, second float64) {
	i, k := p.plan.columnOf[u], p.plan.columnOf[v]
	if i == k {
		return p.g.diagonal[k], -p.slope.diagonal[k]
	}
	at := p.plan.index(i, k)
	if i < k {
		return p.g.out[at], -p.slope.out[at]
	}
	return p.g.in[at], -p.slope.in[at]
}

// Powers lets every state leak to the root at a rate t. Then G² is minus the derivative of G in t, and that is
// carried through the factor and its inversion, as in [Plan.Responses]. It takes twice the factor's memory,
// and overwrites the factor. Its progress is one phase, "scoring".
func (d *Directed) Powers(ctx context.Context, progress task.Progress) (*Powers, error) {
	p := d.plan
	if err := p.limits.check(0, p.Bytes()+8*p.stored); err != nil {
		return nil, err
	}
	slope := selected{make([]float64, p.stored), make([]float64, p.stored), make([]float64, len(p.nodes))}
	dPivots, err := d.differentiate(p.newFront(task.NewMonitor(ctx, scoring(progress, 1, 3))), slope)
	if err != nil {
		return nil, err
	}
	g := selected{d.out, d.in, make([]float64, len(p.nodes))}
	f := p.newFront(task.NewMonitor(ctx, scoring(progress, 3, 9)))
	factors, found, dFactors, direct, indirect := f.newPanels(), f.newPanels(), f.newPanels(), f.newPanels(), f.newPanels()
	return &Powers{p, g, slope}, f.backward(func() error {
		if err := d.invertPanel(f, g, factors, found); err != nil {
			return err
		}
		f.loadBoth(dFactors, slope)
		for k := range f.width {
			at, column := int(f.begin)+k, f.under(dFactors.in, k)
			kernel.AddScaled(column, -dPivots[at], f.under(factors.in, k))
			divide(column, d.pivots[at])
		}
		if err := cmp.Or(f.multiplyBoth(direct, slope, factors), f.multiplyBoth(indirect, g, dFactors)); err != nil {
			return err
		}
		for k := f.width - 1; k >= 0; k-- {
			at := int(f.begin) + k
			kernel.Add(f.under(direct.out, k), f.under(indirect.out, k))
			kernel.Add(f.under(direct.in, k), f.under(indirect.in, k))
			f.finishBoth(direct, direct, slope.diagonal, factors, k)
			f.finishBoth(direct, found, g.diagonal, dFactors, k)
			slope.diagonal[at] = -dPivots[at]/d.pivots[at]/d.pivots[at] +
				kernel.Dot(f.under(factors.out, k), f.under(direct.in, k)) + kernel.Dot(f.under(dFactors.out, k), f.under(found.in, k))
		}
		f.storeBoth(g, found)
		f.storeBoth(slope, direct)
		return nil
	})
}

// differentiate fills slope with the derivatives of the factor's entries, and returns those of its pivots.
func (d *Directed) differentiate(f *front, slope selected) (dPivots []float64, err error) {
	dPivots, leaks := make([]float64, len(d.pivots)), slices.Repeat([]float64{1}, len(d.plan.nodes))
	factors, derivatives := f.newPanels(), f.newPanels()
	return dPivots, f.forward(func() error {
		f.loadBoth(factors, selected{out: d.out, in: d.in})
		f.loadBoth(derivatives, slope)
		for k := range f.width {
			at := int(f.begin) + k
			f.addEarlier(derivatives.out, k, derivatives.out, factors.in)
			f.addEarlier(derivatives.out, k, factors.out, derivatives.in)
			f.addEarlier(derivatives.in, k, derivatives.in, factors.out)
			f.addEarlier(derivatives.in, k, factors.in, derivatives.out)
			column := f.under(derivatives.out, k)
			dPivots[at] = kernel.Sum(column) + leaks[at]
			kernel.AddScaled(column, -dPivots[at], f.under(factors.out, k))
			divide(column, d.pivots[at])
			for i, rate := range f.under(factors.in, k) {
				leaks[f.rows[k+1+i]] += float64(rate / d.pivots[at] * leaks[at])
			}
		}
		f.storeBoth(slope, derivatives)
		return cmp.Or(
			f.updateSchur(slope.out, derivatives.out, factors.in), f.updateSchur(slope.out, factors.out, derivatives.in),
			f.updateSchur(slope.in, derivatives.in, factors.out), f.updateSchur(slope.in, factors.in, derivatives.out))
	})
}
