package modes

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// All returns every mode of a small connected graph but the constant one: the
// eigenvalues of its walk's Laplacian, ascending, and for each a value at every node.
func All(ctx context.Context, g *graph.Graph) (values []float64, shapes [][]float64, err error) {
	n := g.Nodes()
	m := newMatrix(n)
	for u := range n {
		m.column(u)[u] = 1
	}
	for e := range g.All() {
		entry := e.Weight / math.Sqrt(g.Degree(e.U)) / math.Sqrt(g.Degree(e.V))
		m.column(int(e.U))[e.V] -= entry
		if e.U != e.V {
			m.column(int(e.V))[e.U] -= entry
		}
	}
	values, vectors, err := m.eigen(n, task.NewMonitor(ctx, nil))
	if err != nil {
		return nil, nil, err
	}
	for j := 1; j < n; j++ {
		shape := vectors.column(j)
		for u := range shape {
			shape[u] /= math.Sqrt(g.Degree(int32(u)))
		}
		shapes = append(shapes, shape)
	}
	return values[1:], shapes, nil
}
