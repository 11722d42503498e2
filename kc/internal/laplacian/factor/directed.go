package factor

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Directed is the LU factor of a Markov chain's Laplacian, on the pattern of the graph
// that joins two states wherever an arc does. Eliminating state k leaves the chain that
// is seen only while it is elsewhere: the rate from i to j gains rate(i,k)·rate(k,j)/D,
// where the pivot D is the sum of the rates from k. Again nothing is subtracted.
//
// G is the inverse of the Laplacian without the root's row and column: G(u,v) is the
// mean time that a walk from u spends at v before it comes to the root.
type Directed struct {
	plan   *Plan
	pivots []float64
	// Both are on the pattern. Column k has the chance that the walk goes from k to each
	// later state, and the rate at which it comes from each.
	out, in []float64
}

// TrapError names a state from which the chance of going on is too small for a float64.
// It is then far likelier than the root, and would make a better one.
type TrapError struct{ State int32 }

func (e TrapError) Error() string { return laplacian.ErrRange.Error() }

// FactorDirected eliminates the states in the plan's order. The lines of rates are the
// states' rows, without loops. It takes twice the work and memory of [Plan.Factor].
func (p *Plan) FactorDirected(ctx context.Context, rates kernel.Sparse, progress task.Progress) (*Directed, error) {
	d := &Directed{plan: p, pivots: make([]float64, len(p.nodes)-1), out: make([]float64, p.stored), in: make([]float64, p.stored)}
	m := task.NewMonitor(ctx, progress)
	for u, k := range p.columnOf {
		for arc := rates.Start[u]; arc < rates.Start[u+1]; arc++ {
			if i := p.columnOf[rates.Index[arc]]; i > k {
				d.out[p.index(i, k)] = rates.Values[arc]
			} else {
				d.in[p.index(i, k)] = rates.Values[arc]
			}
		}
		if err := m.Advance(float64(task.WorkPerLookup * (1 + rates.Start[u+1] - rates.Start[u]))); err != nil {
			return nil, err
		}
	}
	f := p.newFront(m)
	out, in := f.newPanel(), f.newPanel()
	return d, f.forward(func() error {
		f.load(out, d.out)
		f.load(in, d.in)
		for k := range f.width {
			f.addEarlier(out, k, out, in)
			f.addEarlier(in, k, in, out)
			column := f.under(out, k)
			pivot := kernel.Sum(column)
			d.pivots[int(f.begin)+k] = pivot
			if pivot < laplacian.SmallestPivot {
				return TrapError{p.nodes[int(f.begin)+k]}
			}
			for i := range column {
				column[i] /= pivot
			}
		}
		f.store(d.out, out)
		f.store(d.in, in)
		if err := f.updateSchur(d.out, out, in); err != nil {
			return err
		}
		return f.updateSchur(d.in, in, out)
	})
}

// Stationary returns the stationary law. Each entry has nearly all its digits, down to
// those that are too small for a float64, which are 0.
func (d *Directed) Stationary(ctx context.Context) ([]float64, error) {
	const ceiling = 1e100
	y, m := make([]float64, len(d.plan.nodes)), task.NewMonitor(ctx, nil)
	y[len(d.pivots)] = 1
	for k := int32(len(d.pivots)) - 1; k >= 0; k-- {
		flow := d.plan.dot(d.in, k, y)
		if y[k] = flow / d.pivots[k]; y[k] > ceiling {
			// Start the scale afresh from here, or the next may overflow.
			for i := int(k) + 1; i < len(y); i++ {
				y[i] = y[i] / flow * d.pivots[k]
			}
			y[k] = 1
		}
		if err := d.advance(m, k); err != nil {
			return nil, err
		}
	}
	total := kernel.Sum(y)
	for k := range y {
		y[k] /= total
	}
	return d.byState(y), nil
}

// Solve returns G·b or, transposed, bᵀ·G. If b has no negative entry, nothing is subtracted.
func (d *Directed) Solve(ctx context.Context, b []float64, transposed bool) ([]float64, error) {
	y, m := make([]float64, len(b)), task.NewMonitor(ctx, nil)
	for k, u := range d.plan.nodes {
		y[k] = b[u]
	}
	for k := range int32(len(d.pivots)) {
		entries := d.out
		if !transposed {
			entries, y[k] = d.in, y[k]/d.pivots[k]
		}
		rows := d.plan.rowsFrom(k)[1:]
		for i, entry := range d.plan.column(entries, k) {
			y[rows[i]] += float64(entry * y[k])
		}
		if err := d.advance(m, k); err != nil {
			return nil, err
		}
	}
	y[len(d.pivots)] = 0
	for k := int32(len(d.pivots)) - 1; k >= 0; k-- {
		if transposed {
			y[k] = (y[k] + d.plan.dot(d.in, k, y)) / d.pivots[k]
		} else {
			y[k] += d.plan.dot(d.out, k, y)
		}
		if err := d.advance(m, k); err != nil {
			return nil, err
		}
	}
	return d.byState(y), nil
}

func (d *Directed) advance(m *task.Monitor, k int32) error {
	return m.Advance(float64(4*(d.plan.start[k+1]-d.plan.start[k]) + task.WorkPerLookup))
}

func (d *Directed) byState(y []float64) []float64 {
	x := make([]float64, len(y))
	for k, u := range d.plan.nodes {
		x[u] = y[k]
	}
	return x
}

// Diagonal returns G(u,u) for every state, by selected inversion. With p the chances
// and a the rates in column k, and i any later state,
//
//	G(k,i) = Σ p(j)·G(j,i)     G(i,k) = Σ G(i,j)·a(j)/D     G(k,k) = 1/D + Σ p(j)·G(j,k).
//
// It overwrites the factor, which is of no use afterwards.
func (d *Directed) Diagonal(ctx context.Context, progress task.Progress) ([]float64, error) {
	diagonal := make([]float64, len(d.plan.nodes))
	f := d.plan.newFront(task.NewMonitor(ctx, progress))
	p, a, across, down := f.newPanel(), f.newPanel(), f.newPanel(), f.newPanel()
	// The columns that are done hold G(k,i) in d.out, and G(i,k) in d.in.
	err := f.backward(func() error {
		f.load(p, d.out)
		f.load(a, d.in)
		for k := range f.width {
			column := f.under(a, k)
			for i := range column {
				column[i] /= d.pivots[int(f.begin)+k]
			}
		}
		if err := f.multiplySchur(across, d.in, d.out, p); err != nil {
			return err
		}
		if err := f.multiplySchur(down, d.out, d.in, a); err != nil {
			return err
		}
		for k := f.width - 1; k >= 0; k-- {
			f.finishColumn(across, down, p, diagonal, k)
			f.finishColumn(down, across, a, diagonal, k)
			diagonal[int(f.begin)+k] = 1/d.pivots[int(f.begin)+k] + kernel.Dot(f.under(p, k), f.under(down, k))
		}
		f.store(d.out, across)
		f.store(d.in, down)
		return nil
	})
	return d.byState(diagonal), err
}

// finishColumn adds to column k of y what multiplySchur leaves out of its product with x:
// the diagonal, and the panel's later columns. Those of y hold one triangle of the matrix,
// and those of mirror the other.
func (f *front) finishColumn(y, mirror, x, diagonal []float64, k int) {
	column, factors := f.under(y, k), f.under(x, k)
	for i, row := range f.rows[k+1:] {
		column[i] += float64(diagonal[row] * factors[i])
	}
	later := f.width - k - 1
	for j := range later {
		column[j] += kernel.Dot(f.under(mirror, k+1+j), factors[j+1:])
		kernel.AddScaled(column[j+1:later], factors[j], f.under(y, k+1+j))
	}
	if later > 0 {
		kernel.AddCombination(column[later:], factors[:later], y[(k+1)*f.height+f.width:], f.height)
	}
}
