package baseline

import (
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// ApproxKemeny is the estimator of Xu and others (2020). κ is the trace of the
// normalised Laplacian's pseudoinverse, and so the mean of xᵀ𝓛†x over vectors of
// random signs (Hutchinson). That is the energy of the currents √d·x, less their
// sum shared out by degree. A sample is one Laplacian solve.
func ApproxKemeny(ctx context.Context, g *graph.Graph) (Estimator, error) {
	solver, err := quickestSolver(ctx, g)
	if err != nil {
		return nil, err
	}
	degrees := batch.Degrees(g)
	n, volume := len(degrees), kernel.Sum(degrees)
	rootDegree, share := make([]float64, n), make([]float64, n)
	for u, degree := range degrees {
		rootDegree[u], share[u] = math.Sqrt(degree), degree/volume
	}
	return func(seed uint64) sampling.Sampler {
		return &approxKemeny{solver, rootDegree, share, make([]float64, n), make([]float64, n), seed}
	}, nil
}

const (
	// Up to a Σ c² of factorWork·(nodes + edges), a factor costs less than the few
	// dozen iterative solves that a run needs.
	factorWork = 1000
	// Conjugate gradients stop at residual/√n. Each eigenvector has
	// about 1/√n of a random vector, so none is passed over, and the error in the
	// energy goes with the square. More digits would only slow the method down.
	residual = 0.03
)

func quickestSolver(ctx context.Context, g *graph.Graph) (laplacian.Solver, error) {
	limits := factor.Limits{Work: factorWork * float64(g.Nodes()+g.Edges()), Workers: 1}
	plan, err := factor.Analyze(ctx, g, limits, nil)
	if errors.Is(err, factor.ErrTooDear) {
		return iterative.NewWithin(g, residual/math.Sqrt(float64(g.Nodes()))), nil
	}
	if err != nil {
		return nil, err
	}
	return plan.Factor(ctx, nil)
}

type approxKemeny struct {
	solver               laplacian.Solver
	rootDegree, share    []float64 // √d and π
	currents, potentials []float64
	seed                 uint64
}

func (s *approxKemeny) Sample(ctx context.Context, index int64) (float64, error) {
	source := random.New(s.seed, index)
	var sum, energy float64
	for u, size := range s.rootDegree {
		s.currents[u] = math.Float64frombits(math.Float64bits(size) | source.Uint64()&(1<<63))
		sum += s.currents[u]
	}
	for u, share := range s.share {
		s.currents[u] -= float64(sum * share)
	}
	if err := s.solver.Solve(ctx, s.currents, s.potentials); err != nil {
		return 0, err
	}
	for u, current := range s.currents {
		energy += float64(current * s.potentials[u])
	}
	return energy, nil
}
