// Package batch solves one Laplacian for many right-hand sides, a block at a time: from
// a factor where there is one, and otherwise by conjugate gradients.
package batch

import (
	"fmt"
	"math"
	"runtime"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Solver is for one goroutine at a time.
type Solver struct {
	Graph   *graph.Graph
	Degrees []float64
	Volume  float64

	// Hitting has each node's hitting time. Whoever wants [Solver.Responses] from a factor sets it.
	Hitting []float64

	ones, shares []float64 // by node: 1, and its share of the volume
	exact        *laplacian.Triangle
	gradients    *iterative.BlockSolver
	approximated bool // gradients has an approximate factor, and not just the degrees
	spare        kernel.Block
	limits       factor.Limits
}

func newSolver(g *graph.Graph, degrees []float64, limits factor.Limits) *Solver {
	s := &Solver{Graph: g, Degrees: degrees, spare: make(kernel.Block, g.Nodes()), limits: limits}
	s.Volume, s.ones, s.shares = kernel.Sum(s.Degrees), make([]float64, g.Nodes()), make([]float64, g.Nodes())
	for u, d := range s.Degrees {
		s.ones[u], s.shares[u] = 1, d/s.Volume
	}
	return s
}

// Degrees returns each node's degree.
func Degrees(g *graph.Graph) []float64 {
	degrees := make([]float64, g.Nodes())
	for u := range degrees {
		degrees[u] = g.Degree(int32(u))
	}
	return degrees
}

// Goroutines returns how many to use where so many workers are allowed, or 0 for any number.
func Goroutines(workers int) int {
	if workers <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(workers, runtime.GOMAXPROCS(0))
}

// Factored returns a solver for a connected graph, given its exact factor.
func Factored(g *graph.Graph, exact *laplacian.Triangle) *Solver {
	s := newSolver(g, Degrees(g), factor.Limits{})
	s.exact = exact
	return s
}

// bytesPerNode is for the blocks of conjugate gradients, and a caller's own.
const bytesPerNode = 8 * 8 * kernel.Lanes

// Iterated returns a solver for a connected graph that has no factor. Its caller will
// need so many bytes besides, and it refuses if the two would not fit.
func Iterated(g *graph.Graph, degrees []float64, limits factor.Limits, besides int64) (*Solver, error) {
	if err := Fit(bytesPerNode*int64(g.Nodes())+besides, limits.Bytes); err != nil {
		return nil, err
	}
	limits.Bytes -= besides
	s := newSolver(g, degrees, limits)
	s.gradients = iterative.NewJacobiBlockSolver(Goroutines(limits.Workers), g)
	return s, nil
}

// Fit refuses what needs more bytes than are allowed.
func Fit(bytes, allowed int64) error {
	if bytes > allowed {
		return fmt.Errorf("this needs at least %d MB, and %d MB are allowed: allow more memory", (bytes+1e6-1)/1e6, allowed/1e6)
	}
	return nil
}

// Exact reports whether the solver is a factor.
func (s *Solver) Exact() bool { return s.exact != nil }

// Work is that of one exact solve of a block.
func (s *Solver) Work() float64 { return s.exact.Work() }

const (
	// Tight is a tolerance that leaves a response about eight digits.
	Tight = 1e-10

	// With more rounds than this for each binary digit of the tolerance, an approximate factor is quicker.
	jacobiRounds = 3
)

// Solve replaces each vector of currents with its potentials, shifted so that their
// mean by degree is 0. What the currents leave over is drained by degree. The
// tolerance is for conjugate gradients.
func (s *Solver) Solve(m *task.Monitor, x kernel.Block, tolerance float64) error {
	return s.solve(m, x, tolerance, tolerance)
}

// SolveEvenly is for random currents, which have a part in every mode, and leaves the given relative error in each. An
// approximate factor finds all modes at one pace. The degrees alone find a slow one last, and it has only 1/√n of the currents.
func (s *Solver) SolveEvenly(m *task.Monitor, x kernel.Block, tolerance float64) error {
	return s.solve(m, x, tolerance, tolerance/math.Sqrt(float64(len(x))))
}

func (s *Solver) solve(m *task.Monitor, x kernel.Block, tolerance, byDegrees float64) (err error) {
	x.AddOuter(s.shares, kernel.Scaled(x.Sums(s.ones), -1))
	if s.Exact() {
		err = s.exact.Solve(m, x, x, s.spare)
	} else {
		err = s.iterate(m, x, tolerance, byDegrees)
	}
	x.AddOuter(s.ones, kernel.Scaled(x.Sums(s.shares), -1))
	return err
}

// SolveTightly is [Solver.Solve] to the tolerance [Tight].
func (s *Solver) SolveTightly(m *task.Monitor, x kernel.Block) error { return s.Solve(m, x, Tight) }

// iterate gives the degrees up for an approximate factor once they have proved too weak.
func (s *Solver) iterate(m *task.Monitor, x kernel.Block, tolerance, byDegrees float64) (err error) {
	if s.gradients != nil && !s.approximated {
		_, exponent := math.Frexp(tolerance)
		rounds := -exponent * jacobiRounds
		if iterative.BlockSolverBytes(s.Graph) > s.limits.Bytes {
			rounds = iterative.MostRounds
		}
		copy(s.spare, x)
		if err := s.gradients.Solve(m, x, byDegrees, rounds); err != nil || s.gradients.Reached() {
			return err
		}
		copy(x, s.spare)
	}
	if !s.approximated {
		if err := Fit(iterative.BlockSolverBytes(s.Graph), s.limits.Bytes); err != nil {
			return err
		}
		if s.gradients, err = iterative.NewBlockSolver(m, Goroutines(s.limits.Workers), s.Graph); err != nil {
			return err
		}
		s.approximated = true
	}
	if err := s.gradients.Solve(m, x, tolerance, iterative.MostRounds); err != nil || s.gradients.Reached() {
		return err
	}
	return iterative.ErrStalled
}

// AlongEdges sets x to the currents of √w·z along every edge, for random signs z. Each edge
// takes one number from the source, and its signs from the last byte of that.
func AlongEdges(x kernel.Block, g *graph.Graph, source *random.Source) {
	clear(x)
	for e := range g.All() {
		signs, size, from, to := kernel.Signs(byte(source.Uint64())), math.Sqrt(e.Weight), &x[e.U], &x[e.V]
		for lane := 0; lane < kernel.Lanes && e.U != e.V; lane++ {
			current := float64(size * signs[lane])
			from[lane], to[lane] = from[lane]+current, to[lane]-current
		}
	}
}

// Responses returns those of at most a block of pairs, working in x. Their Hitting needs
// a second solve where there is no factor, so it is found only if it is asked for.
func (s *Solver) Responses(m *task.Monitor, x kernel.Block, pairs []graph.Edge, hitting bool) ([]laplacian.Response, error) {
	clear(x)
	for lane, e := range pairs {
		x[e.U][lane], x[e.V][lane] = 1, -1
	}
	if err := s.Solve(m, x, Tight); err != nil {
		return nil, err
	}
	s.spare.Weigh(s.Degrees, x)
	squares, responses := x.Dots(s.spare), make([]laplacian.Response, len(pairs))
	for lane, e := range pairs {
		responses[lane] = laplacian.Response{Resistance: x[e.U][lane] - x[e.V][lane], EndSum: x[e.U][lane] + x[e.V][lane], SumOfSquares: squares[lane]}
		if s.Exact() {
			responses[lane].Hitting = (s.Hitting[e.U] + s.Hitting[e.V]) / s.Volume
		}
	}
	if s.Exact() || !hitting {
		return responses, nil
	}
	// The potential at u of a unit current into u is H(u)/V, and H(u) − H(v) is V times EndSum.
	clear(x)
	for lane, e := range pairs {
		x[e.U][lane] = 1
	}
	err := s.Solve(m, x, Tight)
	for lane, e := range pairs {
		responses[lane].Hitting = x[e.U][lane] + x[e.U][lane] - responses[lane].EndSum
	}
	return responses, err
}
