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
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const (
	// FullPrecision is a relative error in the potentials, measured by energy.
	FullPrecision = 1e-13

	// MostRounds is over ten times what full precision takes.
	MostRounds = 1000
)

// ErrStalled is the error of a solve that has used up its rounds.
var ErrStalled = errors.New("conjugate gradients did not converge, as happens with weights too far apart: bring them closer together")

// Factor returns an approximate factor of a connected graph.
func Factor(m *task.Monitor, g *graph.Graph, seed uint64) (*laplacian.Triangle, error) {
	const stream = -300 // no sample's
	return approximate.Symmetric(m, g, random.New(seed, stream))
}

// Solver implements [laplacian.Solver], for one goroutine at a time.
//
// It first preconditions by the degrees (Jacobi's preconditioner), which needs no
// setup and is several times quicker on a well-knit graph, even one with a few
// bottlenecks. Once that has taken too many rounds, it uses an approximate factor.
type Solver struct {
	graph     *graph.Graph
	tolerance float64

	jacobi  []float64 // 1/degree; nil once it is given up
	degrees []float64 // without loops
	volume  float64   // the sum of those degrees

	// Slow, if it is set, has modes that make the degrees a better preconditioner. Each
	// is scaled so that its energy is 1. They need not be exact, since they only guide the steps.
	Slow   [][]float64
	Rounds int // that the degrees have taken so far

	building sync.Mutex
	factor   *laplacian.Triangle // built by the first solve that needs it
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
	s.jacobi, s.degrees = make([]float64, g.Nodes()), make([]float64, g.Nodes())
	for u := range int32(g.Nodes()) {
		degree := g.Degree(u) - g.Weight(u, u)
		s.jacobi[u], s.degrees[u], s.volume = 1/degree, degree, s.volume+degree
		if !(s.jacobi[u] > 1e-100 && s.jacobi[u] < 1e100) {
			s.jacobi = nil
			return s
		}
	}
	return s
}

// NewWithin returns a solver that stops at the given relative error in x, and
// always uses an approximate factor. Goroutines may share it.
func NewWithin(g *graph.Graph, tolerance float64) laplacian.Solver {
	return &Solver{graph: g, tolerance: tolerance}
}

// Graph returns the graph that is solved.
func (s *Solver) Graph() *graph.Graph { return s.graph }

// Solve implements [laplacian.Solver].
func (s *Solver) Solve(ctx context.Context, b, x []float64) error {
	return s.SolveWithin(ctx, b, x, s.tolerance)
}

// SolveWithin stops at the given relative error in x. That in bᵀx is about its square.
func (s *Solver) SolveWithin(ctx context.Context, b, x []float64, tolerance float64) error {
	m := task.NewMonitor(ctx, nil)
	b = slices.Clone(b[:s.graph.Nodes()])
	if s.jacobi != nil {
		err := s.byDegrees(m, slices.Clone(b), x, tolerance)
		if !errors.Is(err, ErrStalled) {
			return err
		}
		s.jacobi = nil
	}
	factor, err := s.approximate(m)
	if err != nil {
		return err
	}
	return s.iterate(b, x, tolerance, MostRounds, m, factor.SolveOne)
}

// byDegrees lets the root float while it iterates, since holding it at 0 would make one more slow mode.
func (s *Solver) byDegrees(m *task.Monitor, b, x []float64, tolerance float64) error {
	root := laplacian.Root(s.graph)
	b[root] = 0
	b[root] = -kernel.Sum(b)
	err := s.iterate(b, x, tolerance, jacobiRounds, m, func(_ *task.Monitor, step, residual, _ []float64) error {
		s.Rounds++
		leftover := kernel.Sum(residual) / s.volume // Rounding leaves a little, which no potentials could take up.
		kernel.AddScaled(residual, -leftover, s.degrees)
		for u, inverse := range s.jacobi {
			step[u] = inverse * residual[u]
		}
		for _, mode := range s.Slow {
			kernel.AddScaled(step, kernel.Dot(mode, residual), mode)
		}
		return nil
	})
	ground := x[root]
	for u := range b {
		x[u] -= ground
	}
	return err
}

func (s *Solver) approximate(m *task.Monitor) (f *laplacian.Triangle, err error) {
	s.building.Lock()
	defer s.building.Unlock()
	if s.factor == nil {
		s.factor, err = Factor(m, s.graph, 0)
	}
	return s.factor, err
}

// iterate starts from x = 0, so that the residual is b. A factor's steps are 0 at the
// root, so there the root's residual plays no part.
func (s *Solver) iterate(residual, x []float64, tolerance float64, rounds int, m *task.Monitor,
	precondition func(m *task.Monitor, step, residual, scratch []float64) error,
) error {
	n := len(residual)
	step, direction, image := make([]float64, n), make([]float64, n), make([]float64, n)
	clear(x[:n])
	var first, previous float64
	for round := range rounds {
		if err := precondition(m, step, residual, image); err != nil {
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
	return ErrStalled
}

// apply sets currents to the Laplacian times the potentials.
func (s *Solver) apply(currents, potentials []float64, m *task.Monitor) error {
	arcs := laplacian.Arcs(s.graph)
	for from := 0; from < len(potentials); from += laplacian.LinesPerPiece {
		to := min(from+laplacian.LinesPerPiece, len(potentials))
		if arcs.Values == nil {
			applyUnweighted(arcs, currents, potentials, from, to)
		} else {
			applyWeighted(arcs, currents, potentials, from, to)
		}
		if err := m.Advance(float64(8*int(arcs.Start[to]-arcs.Start[from]) + task.WorkPerLookup*(to-from))); err != nil {
			return err
		}
	}
	return nil
}

func applyUnweighted(arcs kernel.Sparse, currents, potentials []float64, from, to int) {
	for u := from; u < to; u++ {
		sum, own := 0.0, potentials[u]
		for _, v := range arcs.Index[arcs.Start[u]:arcs.Start[u+1]] {
			sum += own - potentials[v]
		}
		currents[u] = sum
	}
}

func applyWeighted(arcs kernel.Sparse, currents, potentials []float64, from, to int) {
	for u := from; u < to; u++ {
		sum, own := 0.0, potentials[u]
		neighbors, weights := arcs.Line(u)
		for i, v := range neighbors {
			sum += float64(weights[i] * (own - potentials[v]))
		}
		currents[u] = sum
	}
}
