package laplacian

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/dense"
)

// fullPrecision is the relative error, in energy, at which an iteration stops.
const fullPrecision = 1e-13

var errStalled = errors.New("conjugate gradients did not converge: the weights are too far apart for a graph this large")

type iterative struct {
	graph     *graph.Graph
	root      int32
	degrees   []float64
	tolerance float64
}

// NewIterative returns a solver for a connected graph by preconditioned
// conjugate gradients. Its memory is linear in the graph.
func NewIterative(g *graph.Graph) Solver { return NewIterativeWithin(g, fullPrecision) }

// NewIterativeWithin is like [NewIterative], but stops at the given relative
// error in x. The error in bᵀx is about the square of that.
func NewIterativeWithin(g *graph.Graph, tolerance float64) Solver {
	s := &iterative{tolerance: tolerance, graph: g, root: highestDegree(g), degrees: make([]float64, g.Nodes())}
	for u := range int32(g.Nodes()) {
		s.degrees[u] = g.Degree(u)
	}
	return s
}

func (s *iterative) Solve(ctx context.Context, b, x []float64) error {
	n := len(s.degrees)
	residual, step, direction, image := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	copy(residual, b)
	residual[s.root] = 0
	clear(x)
	m := newMeter(ctx, nil)
	var first, previous float64
	for round := range 20*n + 1000 {
		for u, r := range residual {
			step[u] = r / s.degrees[u]
		}
		step[s.root] = 0
		energy := dense.Dot(residual, step)
		if round == 0 {
			first, previous = energy, energy
		}
		if energy <= s.tolerance*s.tolerance*first {
			return nil
		}
		dense.AddScaled(step, energy/previous, direction)
		step, direction, previous = direction, step, energy
		if err := s.apply(image, direction, m); err != nil {
			return err
		}
		length := energy / dense.Dot(direction, image)
		dense.AddScaled(x[:n], length, direction)
		dense.AddScaled(residual, -length, image)
	}
	return errStalled
}

// apply sets currents to the Laplacian times the potentials.
func (s *iterative) apply(currents, potentials []float64, m *meter) error {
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
		if err := m.advance(float64(8*len(neighbors) + workPerEntry)); err != nil {
			return err
		}
	}
	return nil
}
