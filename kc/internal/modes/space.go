package modes

import (
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/task"
)

const lanes = kernel.Lanes

// Walk is a connected graph of two nodes or more, with the degrees that make up
// D. They may be more than its edges give, as with loops.
type Walk struct {
	Graph   *graph.Graph
	Degrees []float64
}

// space does arithmetic on blocks of vectors over a walk's nodes.
type space struct {
	Walk
	arcs           kernel.Sparse
	ones, inverses []float64 // by node: 1, and 1/degree
	volume         float64
	goroutines     int
	monitor        *task.Monitor
}

func newSpace(w Walk, goroutines int) *space {
	s := &space{
		Walk: w, arcs: laplacian.Arcs(w.Graph), ones: slices.Repeat([]float64{1}, len(w.Degrees)),
		inverses: make([]float64, len(w.Degrees)), volume: kernel.Sum(w.Degrees), goroutines: goroutines,
	}
	for u, d := range w.Degrees {
		s.inverses[u] = 1 / d
	}
	return s
}

func (s *space) newBlock() kernel.Block { return make(kernel.Block, len(s.Degrees)) }

// currents sets out to L·x.
func (s *space) currents(out, x kernel.Block) error {
	clear(out)
	return laplacian.Apply(s.monitor, s.goroutines, s.arcs, out, x, s.ones, kernel.Mix{Flow: 1})
}

// centre makes each vector orthogonal to a constant, the mode of σ = 0.
func (s *space) centre(x kernel.Block) {
	sums := x.Sums(s.Degrees)
	for lane := range sums {
		sums[lane] /= -s.volume
	}
	x.AddOuter(s.ones, sums)
}

// rowsPerPiece keeps a few blocks' rows within the cache.
const rowsPerPiece = 256

// blockWork is that of a product of two blocks.
func (s *space) blockWork() float64 { return 2 * lanes * lanes * float64(len(s.Degrees)) }

// products fills in a symmetric matrix: the dot products of the vectors of the last
// of the blocks, as they are in image, with those of all the blocks.
func (s *space) products(m matrix, blocks []kernel.Block, image kernel.Block) error {
	last, work := len(blocks)-1, s.blockWork()*float64(len(blocks))
	err := s.monitor.Parallel(s.goroutines, len(blocks), work, func(i, _ int) {
		for u := 0; u < len(image); u += rowsPerPiece {
			kernel.AddProduct(m.From(i*lanes, last*lanes), blocks[i][u:].Matrix(), image[u:].Matrix().Transposed(),
				lanes, lanes, min(rowsPerPiece, len(image)-u))
		}
	})
	for j := last * lanes; j < len(blocks)*lanes; j++ {
		for i := range j {
			m.column(i)[j] = m.column(j)[i]
		}
	}
	return cmp.Or(err, s.monitor.Advance(work))
}

// mix replaces vector j with the combination of all the vectors that column j of m gives.
func (s *space) mix(blocks []kernel.Block, m matrix) error {
	n, work := len(s.Degrees), s.blockWork()*float64(len(blocks)*len(blocks))
	byRows, copies := m.transposed(), make([]kernel.Block, s.goroutines)
	err := s.monitor.Parallel(s.goroutines, (n+rowsPerPiece-1)/rowsPerPiece, work, func(piece, goroutine int) {
		first := piece * rowsPerPiece
		rows, old := min(rowsPerPiece, n-first), copies[goroutine][:0]
		for _, block := range blocks {
			old = append(old, block[first:first+rows]...)
			clear(block[first : first+rows])
		}
		for j, block := range blocks {
			for i := range blocks {
				kernel.AddProduct(block[first:].Matrix(), byRows.From(j*lanes, i*lanes), old[i*rows:].Matrix().View(), lanes, rows, lanes)
			}
		}
		copies[goroutine] = old
	})
	return cmp.Or(err, s.monitor.Advance(work))
}
