package laplacian

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/kc/graph"
)

// Solver finds the potentials that currents set up. Goroutines may share one.
type Solver interface {
	// Solve sets x to G·b: the potentials when b(u) flows in at each node u, and
	// the root, at potential 0, takes up the balance. The two may be one slice.
	Solve(ctx context.Context, b, x []float64) error
}

// cheapWork is the Σ c² up to which a factor pays for itself within a few
// solves.
func cheapWork(g *graph.Graph) float64 {
	return float64(5e8 + 2e3*int64(g.Nodes()+g.Edges()))
}

// NewSolver returns a [Factor] of a connected graph if that is cheap, and
// otherwise a solver by conjugate gradients.
func NewSolver(ctx context.Context, g *graph.Graph) (Solver, error) {
	plan, err := Analyze(ctx, g, Limits{Work: cheapWork(g)}, nil)
	if errors.Is(err, ErrTooDear) {
		return NewIterative(g), nil
	}
	if err != nil {
		return nil, err
	}
	factor, err := plan.Factor(ctx, nil)
	if err != nil {
		return nil, err
	}
	return factor, nil
}
