// Package iterative solves a Laplacian by preconditioned conjugate gradients, in
// time and memory that are nearly linear in the graph. For the method, see Saad,
// "Iterative Methods for Sparse Linear Systems" (2003), section 9.2.
package iterative

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const (
	// FullPrecision is a relative error in the potentials, measured by energy.
	FullPrecision = 1e-13

	// mostRounds is over ten times what full precision takes.
	mostRounds = 1000
)

var errStalled = errors.New("conjugate gradients did not converge, as happens with weights too far apart: bring them closer together")

// Solver implements [laplacian.Solver], for one goroutine at a time.
//
// It first preconditions by the degrees (Jacobi's preconditioner), which needs no
// setup and is several times quicker on a well-knit graph, even one with a few
// bottlenecks. Once that has taken too many rounds, it uses an approximate factor.
type Solver struct {
	graph     *graph.Graph
	tolerance float64

	jacobi []float64 // 1/degree, and 0 at the root; nil once it is given up

	building sync.Mutex
	factor   *approximateFactor // built by the first solve that needs it
}

const (
	// jacobiRounds take about as long as one solve with an approximate factor.
	jacobiRounds = 200

	// mostSpread bounds the ratio of weights for Jacobi's preconditioner. Its
	// residual understates the error in a slow mode, and light edges make very slow ones.
	mostSpread = 1e3
)

// New returns a solver for a connected graph.
func New(g *graph.Graph) *Solver {
	s := &Solver{graph: g, tolerance: FullPrecision}
	if _, _, weights := g.Adjacency(); len(weights) > 0 && slices.Max(weights) > mostSpread*slices.Min(weights) {
		return s
	}
	s.jacobi = make([]float64, g.Nodes())
	for u := range int32(g.Nodes()) {
		if s.jacobi[u] = 1 / (g.Degree(u) - g.Weight(u, u)); !(s.jacobi[u] > 1e-100 && s.jacobi[u] < 1e100) {
			s.jacobi = nil
			return s
		}
	}
	s.jacobi[laplacian.Root(g)] = 0
	return s
}

// NewWithin returns a solver that stops at the given relative error in x, and
// always uses an approximate factor. Goroutines may share it.
func NewWithin(g *graph.Graph, tolerance float64) laplacian.Solver {
	return &Solver{graph: g, tolerance: tolerance}
}

// Solve implements [laplacian.Solver].
func (s *Solver) Solve(ctx context.Context, b, x []float64) error {
	return s.SolveWithin(ctx, b, x, s.tolerance)
}

// SolveWithin stops at the given relative error in x. That in bᵀx is about its square.
func (s *Solver) SolveWithin(ctx context.Context, b, x []float64, tolerance float64) error {
	m := task.NewMonitor(ctx, nil)
	b = slices.Clone(b[:s.graph.Nodes()])
	if s.jacobi != nil {
		err := s.iterate(slices.Clone(b), x, tolerance, jacobiRounds, m, func(residual, step, _ []float64, _ *task.Monitor) error {
			for u, inverse := range s.jacobi {
				step[u] = inverse * residual[u]
			}
			return nil
		})
		if !errors.Is(err, errStalled) {
			return err
		}
		s.jacobi = nil
	}
	approximate, err := s.approximate(m)
	if err != nil {
		return err
	}
	return s.iterate(b, x, tolerance, mostRounds, m, approximate.solve)
}

func (s *Solver) approximate(m *task.Monitor) (f *approximateFactor, err error) {
	s.building.Lock()
	defer s.building.Unlock()
	if s.factor == nil {
		s.factor, err = newApproximateFactor(s.graph, m)
	}
	return s.factor, err
}

// iterate starts from x = 0, so that the residual is b. Every step is 0 at the
// root, so the root's residual plays no part.
func (s *Solver) iterate(residual, x []float64, tolerance float64, rounds int, m *task.Monitor,
	precondition func(residual, step, scratch []float64, m *task.Monitor) error,
) error {
	n := len(residual)
	step, direction, image := make([]float64, n), make([]float64, n), make([]float64, n)
	clear(x[:n])
	var first, previous float64
	for round := range rounds {
		if err := precondition(residual, step, image, m); err != nil {
			return err
		}
		energy := kernel.Dot(residual, step)
		if round == 0 {
			first, previous = energy, energy
		}
		if energy == 0 || energy/first <= tolerance*tolerance {
			return nil
		}
		kernel.AddScaled(step, energy/previous, direction)
		step, direction, previous = direction, step, energy
		if err := s.apply(image, direction, m); err != nil {
			return err
		}
		length := energy / kernel.Dot(direction, image)
		kernel.AddScaled(x[:n], length, direction)
		kernel.AddScaled(residual, -length, image)
	}
	return errStalled
}

// apply sets currents to the Laplacian times the potentials.
func (s *Solver) apply(currents, potentials []float64, m *task.Monitor) error {
	offsets, targets, weights := s.graph.Adjacency()
	for u, own := range potentials {
		var sum float64
		neighbors := targets[offsets[u]:offsets[u+1]]
		if weights == nil {
			for _, v := range neighbors {
				sum += own - potentials[v]
			}
		} else {
			for i, w := range weights[offsets[u]:offsets[u+1]] {
				sum += float64(w * (own - potentials[neighbors[i]]))
			}
		}
		currents[u] = sum
		if err := m.Advance(float64(8*len(neighbors) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	return nil
}
