package iterative

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// BlockSolver is preconditioned conjugate gradients for a block of right-hand
// sides. Each has its own iteration, and they share the passes over the graph and
// the approximate factor. It reuses its buffers, so it is for one goroutine.
type BlockSolver struct {
	arcs       kernel.Sparse
	ones       []float64
	goroutines int
	factor     *laplacian.Triangle
	order      []int32 // the caller's number of each node; nil if that is the same

	residual, step, direction, image kernel.Block
	reached                          bool
}

// BlockSolverBytes is about the most memory that a [BlockSolver] takes while it
// is made.
func BlockSolverBytes(g *graph.Graph) int64 {
	return approximate.Bytes*int64(g.Edges()) + 320*int64(g.Nodes())
}

// BlockSolverWork is about what it takes to make a [BlockSolver].
func BlockSolverWork(g *graph.Graph) float64 { return float64(5000 * int64(g.Edges())) }

// NewBlockSolver factors a connected graph approximately.
func NewBlockSolver(m *task.Monitor, goroutines int, g *graph.Graph) (*BlockSolver, error) {
	ordered, order, err := tree.Local(g)
	if err != nil {
		return nil, err
	}
	f, err := Factor(m, ordered, 0)
	if err != nil {
		return nil, err
	}
	s := Preconditioned(goroutines, laplacian.Arcs(ordered), f)
	s.order = order
	return s, nil
}

// NewJacobiBlockSolver preconditions by the degrees alone, as [Solver] does at first. Its
// right-hand sides must sum to 0, and its potentials are right up to a constant. It returns
// nil if the weights are too far apart for that.
func NewJacobiBlockSolver(goroutines int, g *graph.Graph) *BlockSolver {
	if New(g).jacobi == nil {
		return nil
	}
	nodes, pivots := make([]int32, g.Nodes()), make([]float64, g.Nodes())
	for u := range int32(len(nodes)) {
		nodes[u], pivots[u] = u, g.Degree(u)-g.Weight(u, u)
	}
	return Preconditioned(goroutines, laplacian.Arcs(g), laplacian.NewTriangle(nodes, kernel.Sparse{Start: make([]int32, len(nodes)+1)}, pivots))
}

// Preconditioned returns a solver for a graph's arcs, given a factor of it.
func Preconditioned(goroutines int, arcs kernel.Sparse, factor *laplacian.Triangle) *BlockSolver {
	n := len(arcs.Start) - 1
	return &BlockSolver{
		arcs: arcs, ones: slices.Repeat([]float64{1}, n), goroutines: goroutines, factor: factor,
		residual: make(kernel.Block, n), step: make(kernel.Block, n), direction: make(kernel.Block, n), image: make(kernel.Block, n),
	}
}

// Guess is a solve by the factor alone.
func (s *BlockSolver) Guess(m *task.Monitor, x kernel.Block) error {
	return s.factor.Solve(m, x, x, s.image)
}

// Energies returns the products of some currents with their [BlockSolver.Guess].
func (s *BlockSolver) Energies(m *task.Monitor, x kernel.Block) (kernel.Row, error) {
	return s.factor.Energies(m, x, s.image)
}

// Reached reports whether the last [BlockSolver.Solve] got to its tolerance.
func (s *BlockSolver) Reached() bool { return s.reached }

// Solve replaces each vector b of the block with G·b, to the given relative error
// in energy, or as nearly as so many rounds get.
func (s *BlockSolver) Solve(m *task.Monitor, x kernel.Block, tolerance float64, rounds int) error {
	copy(s.residual, x)
	if s.order != nil {
		s.residual.Gather(x, s.order)
		defer func() {
			copy(s.image, x)
			x.Scatter(s.image, s.order)
		}()
	}
	clear(x)
	clear(s.direction)
	var first, previous kernel.Row
	for round := range rounds {
		if err := s.factor.Solve(m, s.step, s.residual, s.image); err != nil {
			return err
		}
		energy := s.residual.Dots(s.step)
		if round == 0 {
			first = energy
		}
		done := true
		for lane := range energy {
			done = done && energy[lane] <= first[lane]*tolerance*tolerance
		}
		s.reached = done
		if done {
			break
		}
		s.step.AddScaled(ratios(energy, previous, 1), s.direction)
		s.step, s.direction, previous = s.direction, s.step, energy
		clear(s.image)
		if err := laplacian.Apply(m, s.goroutines, s.arcs, s.image, s.direction, s.ones, kernel.Mix{Flow: 1}); err != nil {
			return err
		}
		curvature := s.direction.Dots(s.image)
		x.AddScaled(ratios(energy, curvature, 1), s.direction)
		s.residual.AddScaled(ratios(energy, curvature, -1), s.image)
		if err := m.Advance(float64(8 * task.WorkPerLookup * len(x))); err != nil {
			return err
		}
	}
	return nil
}

// ratios returns sign·a/b, and 0 in a lane that has nothing left to solve.
func ratios(a, b kernel.Row, sign float64) (ratio kernel.Row) {
	for lane := range ratio {
		if b[lane] > 0 {
			ratio[lane] = sign * a[lane] / b[lane]
		}
	}
	return ratio
}
