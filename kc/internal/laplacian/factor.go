package laplacian

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// smallestPivot keeps a pivot's reciprocal, and sums of them, finite.
const smallestPivot = 1e-300

// Factor is a graph with all its nodes eliminated but the root. It never
// changes, so goroutines may share one.
type Factor struct {
	plan   *Plan
	pivots []float64 // by column; the root has none
	shares []float64 // on the pattern: the negated entries of L
}

// Factor eliminates the nodes in the plan's order.
func (p *Plan) Factor(ctx context.Context, progress task.Progress) (*Factor, error) {
	factor := &Factor{plan: p, pivots: make([]float64, len(p.nodes)-1), shares: make([]float64, p.stored)}
	m := task.NewMonitor(ctx, progress)
	if err := p.placeWeights(factor.shares, m); err != nil {
		return nil, err
	}
	f := p.newFront(m)
	conductances, shares := f.newPanel(), f.newPanel()
	err := f.outward(func() error {
		f.load(conductances, factor.shares)
		if !f.eliminate(conductances, shares, factor.pivots[f.begin:]) {
			return errRange
		}
		f.store(factor.shares, shares)
		return f.update(factor.shares, shares, conductances)
	})
	if err != nil {
		return nil, err
	}
	return factor, nil
}

// placeWeights writes the graph's weights on the pattern. Loops carry no current.
func (p *Plan) placeWeights(entries []float64, m *task.Monitor) error {
	offsets, targets, weights := p.graph.Adjacency()
	place := make([]int32, len(p.nodes))
	for s, first := range p.first[:len(p.first)-1] {
		rows := p.rowsFrom(first)
		for i, row := range rows {
			place[row] = int32(i)
		}
		for k := first; k < p.first[s+1]; k++ {
			base, u := p.start[k]-int(k-first)-1, p.nodes[k]
			for arc := offsets[u]; arc < offsets[u+1]; arc++ {
				if row := p.columnOf[targets[arc]]; row > k && weights == nil {
					entries[base+int(place[row])] = 1
				} else if row > k {
					entries[base+int(place[row])] = weights[arc]
				}
			}
		}
		if s%(1<<12) == 0 && m.Context().Err() != nil {
			return m.Context().Err()
		}
	}
	return nil
}

// eliminate finishes the panel's conductances, column by column, and divides
// each column by its sum. It reports whether every such pivot is usable.
func (f *front) eliminate(conductances, shares, pivots []float64) bool {
	for k := range f.width {
		f.addEarlier(conductances, k, shares, conductances)
		column := f.under(conductances, k)
		pivots[k] = kernel.Sum(column)
		if pivots[k] < smallestPivot {
			return false
		}
		to := f.under(shares, k)[:len(column)]
		for i, conductance := range column {
			to[i] = conductance / pivots[k]
		}
	}
	return true
}

// addEarlier adds to column k of a panel its part of a·bᵀ, over the columns
// before k. It must be called for each k in turn: the first call in a band does
// the earlier bands' part for all its columns, in one product.
func (f *front) addEarlier(panel []float64, k int, a, b []float64) {
	first := k - k%bandWidth
	if k == first && k > 0 {
		kernel.AddProduct(f.matrix(panel).From(k, k), f.matrix(a).From(k, 0), f.matrix(b).From(k, 0).Transposed(),
			f.height-k, min(bandWidth, f.width-k), k)
	}
	if k > first {
		row := f.coefficients[:k-first]
		for j := range row {
			row[j] = b[(first+j)*f.height+k]
		}
		kernel.AddCombination(f.under(panel, k), row, a[first*f.height+k+1:], f.height)
	}
}

// Solve sets x to G·b. The two may be the same slice.
func (f *Factor) Solve(ctx context.Context, b, x []float64) error {
	return f.solve(b, x, make([]float64, len(f.plan.nodes)), task.NewMonitor(ctx, nil))
}

// solve works in y.
func (f *Factor) solve(b, x, y []float64, m *task.Monitor) error {
	nodes := f.plan.nodes
	for k, u := range nodes {
		y[k] = b[u]
	}
	if err := f.spread(y, m); err != nil {
		return err
	}
	if err := f.settle(y, m); err != nil {
		return err
	}
	for k, u := range nodes {
		x[u] = y[k]
	}
	return m.Context().Err()
}

// spread passes what each column holds on to its rows, by their shares, and
// leaves in y what each held in its turn. That is the solve with L.
func (f *Factor) spread(y []float64, m *task.Monitor) error {
	for k := range int32(len(f.pivots)) {
		held := y[k]
		if held == 0 {
			continue
		}
		shares := f.plan.column(f.shares, k)
		rows := f.plan.rowsFrom(k)[1:][:len(shares)]
		for i, share := range shares {
			y[rows[i]] += float64(share * held)
		}
		if err := m.Advance(float64(4*len(shares) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	return nil
}

// settle turns what spread left into potentials: the solve with D·Lᵀ.
func (f *Factor) settle(y []float64, m *task.Monitor) error {
	y[len(f.pivots)] = 0
	for k := int32(len(f.pivots)) - 1; k >= 0; k-- {
		y[k] = y[k]/f.pivots[k] + f.average(k, y)
		if err := m.Advance(float64(4*(f.plan.start[k+1]-f.plan.start[k]) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	return nil
}

// average returns the mean of y over the rows of column k, by their shares.
func (f *Factor) average(k int32, y []float64) float64 {
	shares := f.plan.column(f.shares, k)
	rows := f.plan.rowsFrom(k)[1:][:len(shares)]
	var sum float64
	for i, share := range shares {
		sum += float64(share * y[rows[i]])
	}
	return sum
}
