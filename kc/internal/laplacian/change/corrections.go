package change

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// correctionBytes is the most memory that an inverse keeps in corrections.
const correctionBytes = 128 << 20

// correction takes gain·x·xᵀ from G.
type correction struct {
	x             []float64
	gain          float64
	amplification float64 // its relative error, in units of the solver's
}

// correctedInverse is G of a graph that has changed since its solver was made: the
// solver's G less one correction for each change.
type correctedInverse struct {
	solver      laplacian.Solver
	nodes       int     // that the solver knows
	anchors     []int32 // for each later node, the solver's node that it hangs from
	corrections []correction
	credit      float64 // the work of a fresh solver, less the work spent on corrections
}

// costly reports whether the corrections have cost as much as a fresh solver, or take too much memory.
func (g *correctedInverse) costly() bool {
	count := len(g.corrections)
	return count > 0 && (g.credit < 0 || 8*int64(count)*int64(g.nodes+len(g.anchors)) > correctionBytes)
}

// solve returns x = G·b, and bᵀx. The last result is the factor by which the
// corrections have raised the relative error of bᵀx. The tolerance is for
// conjugate gradients.
func (g *correctedInverse) solve(ctx context.Context, b []float64, tolerance float64) (x []float64, energy, amplification float64, err error) {
	x = make([]float64, len(b))
	copy(x, b)
	for i, anchor := range g.anchors {
		x[anchor] += b[g.nodes+i]
	}
	if cg, iterates := g.solver.(*iterative.Solver); iterates {
		err = cg.SolveWithin(ctx, x[:g.nodes], x[:g.nodes], tolerance)
	} else {
		err = g.solver.Solve(ctx, x[:g.nodes], x[:g.nodes])
	}
	if err != nil {
		return nil, 0, 0, err
	}
	for i, anchor := range g.anchors {
		x[g.nodes+i] = x[anchor]
	}
	errorBound := math.Abs(kernel.Dot(b, x))
	m := task.NewMonitor(ctx, nil)
	for _, c := range g.corrections {
		along := kernel.Dot(b, c.x)
		kernel.AddScaled(x, -c.gain*along, c.x)
		errorBound += float64(math.Abs(c.gain*along*along) * c.amplification)
		g.credit -= float64(2 * len(x))
		if err := m.Advance(float64(2 * len(x))); err != nil {
			return nil, 0, 0, err
		}
	}
	energy = kernel.Dot(b, x)
	if errorBound <= energy {
		return x, energy, 1, nil
	}
	return x, energy, errorBound / math.Abs(energy), nil
}

// addLeaf adds a node by one edge to u. No current takes that edge but the new
// node's own.
func (g *correctedInverse) addLeaf(u int32, weight float64) {
	for i := range g.corrections {
		g.corrections[i].x = append(g.corrections[i].x, g.corrections[i].x[u])
	}
	if int(u) >= g.nodes {
		u = g.anchors[int(u)-g.nodes]
	}
	g.anchors = append(g.anchors, u)
	own := make([]float64, g.nodes+len(g.anchors))
	own[len(own)-1] = 1
	g.corrections = append(g.corrections, correction{x: own, gain: -1 / weight, amplification: 1})
}
