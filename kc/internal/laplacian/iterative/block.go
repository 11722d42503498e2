package iterative

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// BlockSolver is preconditioned conjugate gradients for a block of right-hand
// sides. Each has its own iteration, and they share the passes over the graph and
// the approximate factor. It reuses its buffers, so it is for one goroutine.
type BlockSolver struct {
	arcs       kernel.Sparse
	ones       []float64
	goroutines int
	factor     *laplacian.Triangle

	residual, step, direction, image kernel.Block
	reached                          bool
}

// BlockSolverBytes is about the most memory that a [BlockSolver] takes while it
// is made. The factor of a large expander has ten entries for each edge.
func BlockSolverBytes(g *graph.Graph) int64 { return 200*int64(g.Edges()) + 320*int64(g.Nodes()) }

// BlockSolverWork is about what it takes to make a [BlockSolver].
func BlockSolverWork(g *graph.Graph) float64 { return float64(5000 * int64(g.Edges())) }

// NewBlockSolver factors a connected graph approximately.
func NewBlockSolver(m *task.Monitor, goroutines int, g *graph.Graph) (*BlockSolver, error) {
	f, err := newApproximateFactor(g, m)
	if err != nil {
		return nil, err
	}
	return newBlockSolver(goroutines, g, laplacian.NewTriangle(f.nodes, f.columns, f.pivots)), nil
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
	return newBlockSolver(goroutines, g, laplacian.NewTriangle(nodes, kernel.Sparse{Start: make([]int32, len(nodes)+1)}, pivots))
}

func newBlockSolver(goroutines int, g *graph.Graph, factor *laplacian.Triangle) *BlockSolver {
	n := g.Nodes()
	return &BlockSolver{
		arcs: laplacian.Arcs(g), ones: slices.Repeat([]float64{1}, n), goroutines: goroutines, factor: factor,
		residual: make(kernel.Block, n), step: make(kernel.Block, n), direction: make(kernel.Block, n), image: make(kernel.Block, n),
	}
}

// Reached reports whether the last [BlockSolver.Solve] got to its tolerance.
func (s *BlockSolver) Reached() bool { return s.reached }

// Solve replaces each vector b of the block with G·b, to the given relative error
// in energy, or as nearly as so many rounds get.
func (s *BlockSolver) Solve(m *task.Monitor, x kernel.Block, tolerance float64, rounds int) error {
	copy(s.residual, x)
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
