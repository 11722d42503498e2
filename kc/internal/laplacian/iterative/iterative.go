// Package iterative solves a Laplacian by preconditioned conjugate gradients, in
// time and memory that are nearly linear in the graph. For the method, see Saad,
// "Iterative Methods for Sparse Linear Systems" (2003), section 9.2.
package iterative

import (
	"context"
	"errors"
	"sync"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const (
	// fullPrecision is a relative error in the potentials, measured by energy.
	fullPrecision = 1e-13

	// mostRounds is over ten times what full precision takes.
	mostRounds = 1000
)

var errStalled = errors.New("conjugate gradients did not converge, as happens with weights too far apart: bring them closer together")

type solver struct {
	graph     *graph.Graph
	tolerance float64

	building       sync.Mutex
	preconditioner *approximateFactor // built by the first solve
}

// New returns a solver for a connected graph.
func New(g *graph.Graph) laplacian.Solver { return NewWithin(g, fullPrecision) }

// NewWithin is like [New], but stops at the given relative
// error in x. The error in bᵀx is about the square of that.
func NewWithin(g *graph.Graph, tolerance float64) laplacian.Solver {
	return &solver{graph: g, tolerance: tolerance}
}

func (s *solver) precondition(m *task.Monitor) (f *approximateFactor, err error) {
	s.building.Lock()
	defer s.building.Unlock()
	if s.preconditioner == nil {
		s.preconditioner, err = newApproximateFactor(s.graph, m)
	}
	return s.preconditioner, err
}

// Solve implements [laplacian.Solver]. Every step is 0 at the root, so the root's
// residual plays no part.
func (s *solver) Solve(ctx context.Context, b, x []float64) error {
	m := task.NewMonitor(ctx, nil)
	approximate, err := s.precondition(m)
	if err != nil {
		return err
	}
	n := s.graph.Nodes()
	residual, step, direction, image := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	copy(residual, b)
	clear(x[:n])
	var first, previous float64
	for round := range mostRounds {
		if err := approximate.solve(residual, step, image, m); err != nil {
			return err
		}
		energy := kernel.Dot(residual, step)
		if round == 0 {
			first, previous = energy, energy
		}
		if energy == 0 || energy/first <= s.tolerance*s.tolerance {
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
func (s *solver) apply(currents, potentials []float64, m *task.Monitor) error {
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
