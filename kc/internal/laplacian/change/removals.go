package change

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Removals knows what the removal of any one edge does to κ.
type Removals struct {
	*factor.Responses
	plan   *factor.Plan
	volume float64
}

// NewRemovals does [factor.Plan.Responses].
func NewRemovals(ctx context.Context, plan *factor.Plan, progress task.Progress) (*Removals, error) {
	responses, err := plan.Responses(ctx, progress)
	if err != nil {
		return nil, err
	}
	return &Removals{responses, plan, plan.Graph().Volume()}, nil
}

// Steep reports whether an edge is a bridge, or so much stronger than every way around it
// that the formulas would be imprecise. [Removals.Afresh] does those.
func (r *Removals) Steep(e graph.Edge) bool {
	g := r.plan.Graph()
	// Without weights, only a bridge has a condition number above the number of nodes.
	limit := max(10*mostCondition, float64(2*g.Nodes()))
	if e.U == e.V {
		return !(condition(-e.Weight, 1/g.Degree(e.U)) <= limit)
	}
	response := r.Edge(e.U, e.V)
	return !(condition(-e.Weight, response.Resistance) <= limit && math.Abs(EdgeDelta(response, -e.Weight, r.volume)) <= math.MaxFloat64)
}

// Delta returns the change in κ when an edge that is not steep is removed.
func (r *Removals) Delta(e graph.Edge) float64 {
	if e.U == e.V {
		return -e.Weight / (r.volume - e.Weight) * r.volume * r.Hitting(e.U)
	}
	return EdgeDelta(r.Edge(e.U, e.V), -e.Weight, r.volume)
}

// Afresh returns the change in κ when an edge that is no bridge, with U ≤ V, is removed and
// any others are added, by factoring that graph.
func (r *Removals) Afresh(ctx context.Context, e graph.Edge, added ...graph.Edge) (float64, error) {
	rest := slices.DeleteFunc(slices.Collect(r.plan.Graph().All()), func(other graph.Edge) bool { return other.U == e.U && other.V == e.V })
	g, err := graph.New(r.plan.Graph().Nodes(), append(rest, added...))
	if err != nil {
		return 0, err
	}
	plan, err := factor.Analyze(ctx, g, r.plan.Limits(), nil)
	if err != nil {
		return 0, err
	}
	kemeny, err := plan.Kemeny(ctx, nil)
	return kemeny - r.Kemeny, err
}
