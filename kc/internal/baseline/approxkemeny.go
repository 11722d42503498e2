package baseline

import (
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// ApproxKemeny is the estimator of Xu and others (2020). κ is the trace of the
// normalised Laplacian's pseudoinverse, and so the mean of xᵀ𝓛†x over vectors of
// random signs (Hutchinson). That is the energy of the currents √d·x, less their
// sum shared out by degree. A sample is one Laplacian solve.
func ApproxKemeny(ctx context.Context, g *graph.Graph) (Estimator, error) {
	degrees := make([]float64, g.Nodes())
	for u := range degrees {
		degrees[u] = g.Degree(int32(u))
	}
	return DeflatedSolves(ctx, modes.Walk{Graph: g, Degrees: degrees}, nil, 0)
}

// DeflatedSolves is [ApproxKemeny] with the currents of a [modes.Deflation] taken
// out of each vector, and a constant added to each sample.
func DeflatedSolves(ctx context.Context, w modes.Walk, deflated []kernel.Block, constant float64) (Estimator, error) {
	solver, err := quickestSolver(ctx, w.Graph)
	if err != nil {
		return nil, err
	}
	n, volume := len(w.Degrees), kernel.Sum(w.Degrees)
	rootDegree, share := make([]float64, n), make([]float64, n)
	for u, degree := range w.Degrees {
		rootDegree[u], share[u] = math.Sqrt(degree), degree/volume
	}
	return func(seed uint64) sampling.Sampler {
		return &approxKemeny{solver, rootDegree, share, deflated, constant, make([]float64, n), make([]float64, n), seed}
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
	deflated             []kernel.Block
	constant             float64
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
	s.deflate()
	if err := s.solver.Solve(ctx, s.currents, s.potentials); err != nil {
		return 0, err
	}
	for u, current := range s.currents {
		energy += float64(current * s.potentials[u])
	}
	return s.constant + energy, nil
}

// deflate makes the currents orthogonal, under D⁻¹, to the deflated ones.
func (s *approxKemeny) deflate() {
	for _, block := range s.deflated {
		var along kernel.Row
		for u, current := range s.currents {
			kernel.AddScaled(along[:], current/s.rootDegree[u]/s.rootDegree[u], block[u][:])
		}
		for u := range s.currents {
			s.currents[u] -= kernel.Dot(along[:], block[u][:])
		}
	}
}
