package laplacian

import (
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// LinesPerPiece is as many nodes as a sparse kernel does in a fraction of a millisecond.
const LinesPerPiece = 1 << 11

// Arcs returns a graph as the kernels take it.
func Arcs(g *graph.Graph) kernel.Sparse {
	offsets, targets, weights := g.Adjacency()
	return kernel.Sparse{Start: offsets, Index: targets, Values: weights}
}

// PassWork is the work of one of the sparse kernels over a whole matrix.
func PassWork(s kernel.Sparse) float64 {
	return task.WorkPerLookup * float64(len(s.Index)+2*len(s.Start))
}

// Apply is [kernel.Sparse.Laplacian] for every node, on at most so many goroutines.
func Apply(m *task.Monitor, goroutines int, arcs kernel.Sparse, out, x kernel.Block, scale []float64, mix kernel.Mix) error {
	err := m.Parallel(goroutines, (len(x)+LinesPerPiece-1)/LinesPerPiece, PassWork(arcs), func(piece, _ int) {
		arcs.Laplacian(out, x, scale, mix, piece*LinesPerPiece, min((piece+1)*LinesPerPiece, len(x)))
	})
	if err != nil {
		return err
	}
	return m.Advance(PassWork(arcs))
}
