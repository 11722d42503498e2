package trace

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/modes"
)

// Kemeny returns the graph's exact constant.
func (t *Tracer) Kemeny() (float64, error) {
	plan, err := t.plan()
	if err != nil {
		return 0, err
	}
	return plan.Kemeny(context.Background(), nil)
}

func (t *Tracer) plan() (*factor.Plan, error) {
	return factor.Analyze(context.Background(), t.graph, factor.Limits{Workers: 1}, nil)
}

// resistance returns the effective resistance between two nodes.
func (t *Tracer) resistance(u, v int32) (float64, error) {
	plan, err := t.plan()
	if err != nil {
		return 0, err
	}
	f, err := plan.Factor(context.Background(), nil)
	if err != nil {
		return 0, err
	}
	x := make([]float64, t.graph.Nodes())
	x[u]++
	x[v]--
	err = f.Solve(context.Background(), x, x)
	return x[u] - x[v], err
}

// Mode is a pattern of too many walkers here and too few there, which fades
// without changing its shape.
type Mode struct {
	// Time is 1/(1 − λ), where λ is the mode's eigenvalue in the walk's matrix.
	// The times of all modes add up to the Kemeny constant.
	Time float64
	// Shape is the eigenvector, by node. Its largest entry is 1.
	Shape []float64
}

// Modes returns the graph's modes, one fewer than its nodes, the slowest first.
func (t *Tracer) Modes() ([]Mode, error) {
	values, shapes, err := modes.All(context.Background(), t.graph)
	all := make([]Mode, len(values))
	for i, shape := range shapes {
		peak := slices.Max(shape)
		if low := slices.Min(shape); -low > peak {
			peak = low
		}
		for u := range shape {
			shape[u] /= peak
		}
		all[i] = Mode{1 / values[i], shape}
	}
	return all, err
}
