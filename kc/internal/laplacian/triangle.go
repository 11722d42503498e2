package laplacian

import (
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Triangle is an LDLᵀ factor, exact or not, laid out for the vector kernels.
type Triangle struct {
	nodes   []int32       // the node of each column
	columns kernel.Sparse // the negated entries of L
	scale   []float64     // by column: 1/pivot, and 0 for the root
}

// NewTriangle takes the pivots by column. A last column that has none is the root's.
func NewTriangle(nodes []int32, columns kernel.Sparse, pivots []float64) *Triangle {
	t := &Triangle{nodes, columns, make([]float64, len(nodes))}
	for k, pivot := range pivots {
		t.scale[k] = 1 / pivot
	}
	return t
}

// Renumbered returns the same factor for a copy of its graph in which node u is numbers[u].
func (t *Triangle) Renumbered(numbers []int32) *Triangle {
	nodes := make([]int32, len(t.nodes))
	for k, u := range t.nodes {
		nodes[k] = numbers[u]
	}
	return &Triangle{nodes, t.columns, t.scale}
}

// Work is that of one [Triangle.Solve].
func (t *Triangle) Work() float64 { return 2 * float64(PassWork(t.columns)) }

// Solve sets x to the factor's G·b, by forward and back substitution in y. x may be b.
func (t *Triangle) Solve(m *task.Monitor, x, b, y kernel.Block) error {
	n := len(t.nodes)
	y.Gather(b, t.nodes)
	work := PassWork(t.columns) / float64((n+LinesPerPiece-1)/LinesPerPiece)
	for from := 0; from < n; from += LinesPerPiece {
		t.columns.Forward(y, from, min(from+LinesPerPiece, n))
		if err := m.Advance(work); err != nil {
			return err
		}
	}
	for to := n; to > 0; to -= LinesPerPiece {
		t.columns.Backward(y, t.scale, max(to-LinesPerPiece, 0), to)
		if err := m.Advance(work); err != nil {
			return err
		}
	}
	x.Scatter(y, t.nodes)
	return nil
}
