package factor

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Factor is a graph with all its nodes eliminated but the root. It never
// changes, so goroutines may share one.
type Factor struct {
	plan        *Plan
	pivots      []float64 // by column; the root has none
	multipliers []float64 // on the pattern: the negated entries of L
}

// Factor eliminates the nodes in the plan's order.
func (p *Plan) Factor(ctx context.Context, progress task.Progress) (*Factor, error) {
	factor := &Factor{plan: p, pivots: make([]float64, len(p.nodes)-1), multipliers: make([]float64, p.stored)}
	m := task.NewMonitor(ctx, progress)
	if err := p.placeWeights(factor.multipliers, m); err != nil {
		return nil, err
	}
	f := p.newFront(m)
	conductances, multipliers := f.newPanel(), f.newPanel()
	err := f.forward(func() error {
		f.load(conductances, factor.multipliers)
		if !f.eliminate(conductances, multipliers, factor.pivots[f.begin:]) {
			return laplacian.ErrRange
		}
		f.store(factor.multipliers, multipliers)
		return f.updateSchur(factor.multipliers, multipliers, conductances)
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
func (f *front) eliminate(conductances, multipliers, pivots []float64) bool {
	for k := range f.width {
		f.addEarlier(conductances, k, multipliers, conductances)
		column := f.under(conductances, k)
		pivots[k] = kernel.Sum(column)
		if pivots[k] < laplacian.SmallestPivot {
			return false
		}
		to := f.under(multipliers, k)[:len(column)]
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
