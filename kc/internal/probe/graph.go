package probe

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// graphSystem is solved by conjugate gradients.
type graphSystem struct {
	arcs    kernel.Sparse
	degrees []float64
	factor  *laplacian.Triangle
}

// OfGraph factors a connected graph approximately.
func OfGraph(ctx context.Context, g *graph.Graph, seed uint64, report task.Progress) (System, error) {
	m := task.NewMonitor(ctx, report)
	if err := m.Begin(approximate.Phase, approximate.Work*float64(g.Edges())); err != nil {
		return nil, err
	}
	factor, err := iterative.Factor(m, g, seed)
	return graphSystem{laplacian.Arcs(g), batch.Degrees(g), factor}, err
}

// ReadGraph returns the system that [OfGraph] wrote.
func ReadGraph(r *message.Reader) (_ System, fits bool) {
	s := graphSystem{arcs: laplacian.ReadLines(r), degrees: r.Floats()}
	s.factor, fits = laplacian.ReadTriangle(r, len(s.degrees))
	return s, fits && s.factor != nil && s.arcs.Fits(len(s.degrees))
}

func (s graphSystem) Write(w *message.Writer) {
	laplacian.WriteLines(w, s.arcs)
	w.Floats(s.degrees)
	s.factor.Write(w)
}

func (s graphSystem) Scales() (in, out []float64) {
	in, out = make([]float64, len(s.degrees)), make([]float64, len(s.degrees))
	volume := kernel.Sum(s.degrees)
	for u, degree := range s.degrees {
		out[u] = math.Sqrt(degree / volume)
		in[u] = volume * out[u]
	}
	return in, out
}

func (graphSystem) Guesses() bool { return true }

func (s graphSystem) NewSolver() Solver {
	return gradients{iterative.Preconditioned(1, s.arcs, s.factor)}
}

type gradients struct{ *iterative.BlockSolver }

// Solve uses that the error in an energy is the square of that in the potentials. The
// margin is for the factor, by which the iteration measures its error.
func (g gradients) Solve(m *task.Monitor, x kernel.Block, tolerance float64) error {
	const margin = 2
	err := g.BlockSolver.Solve(m, x, math.Sqrt(tolerance/margin), iterative.MostRounds)
	if err == nil && !g.Reached() {
		return iterative.ErrStalled
	}
	return err
}
