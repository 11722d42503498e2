package factor

import (
	"context"
	"slices"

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
			divide(column, pivot)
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

// Triangle is [Factor.Triangle] for a chain.
func (d *Directed) Triangle() (*laplacian.Triangle, error) {
	p := d.plan
	rows, err := p.lines(d.out)
	if err != nil {
		return nil, err
	}
	columns := kernel.Sparse{Start: rows.Start, Index: rows.Index, Values: slices.Clone(d.in)}
	for k, pivot := range d.pivots {
		divide(p.column(columns.Values, int32(k)), pivot)
	}
	return laplacian.NewDirectedTriangle(p.nodes, columns, rows, d.pivots), nil
}

func divide(x []float64, by float64) {
	for i := range x {
		x[i] /= by
	}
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
