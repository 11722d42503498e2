// Package modes finds the slow modes of a graph's random walk: the solutions of
//
//	L·y = σ·D·y
//
// with the least σ above 0, where L is the Laplacian and D holds the degrees. A
// mode is a way to be out of balance that the walk takes about 1/σ steps to even
// out. That is its time here, and κ is the sum of the times of all modes. Each
// bottleneck makes one slow mode, nearly level on either side of it.
//
// The method is subspace iteration with Rayleigh–Ritz steps, by Chebyshev
// polynomials where the slow modes stand well apart from the rest, and otherwise
// by inverse iteration (Saad, "Numerical Methods for Large Eigenvalue Problems",
// chapters 5 and 7). A [Finder] decides how many modes to find, and [Deflate]
// turns them into what an estimator needs.
//
// Results agree to the bit on every platform and for any number of goroutines.
package modes

import (
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
)

// Most is the most modes that are ever found. The work of keeping them apart
// grows with the square of their number.
const Most = 256

// Modes are approximate slow modes, the slowest first.
type Modes struct {
	// Values holds each mode's σ. None is below the true σ of its rank.
	Values []float64
	// Vectors has mode j in lane j%Lanes of block j/Lanes, and zeros in the lanes
	// left over. Under D they have length 1, and are orthogonal to each other and
	// to a constant.
	Vectors []kernel.Block
}

// At returns the entry of mode j for node u.
func (m Modes) At(j int, u int32) float64 { return m.Vectors[j/kernel.Lanes][u][j%kernel.Lanes] }

// Slower returns copies of the blocks that have a mode of at least the given time, with each mode scaled until yᵀL·y = 1.
func (m Modes) Slower(time float64) (blocks []kernel.Block) {
	for first := 0; first < len(m.Values) && 1/m.Values[first] >= time; first += kernel.Lanes {
		var scales kernel.Row
		for lane, value := range m.Values[first:min(first+kernel.Lanes, len(m.Values))] {
			scales[lane] = 1 / math.Sqrt(value)
		}
		block := make(kernel.Block, len(m.Vectors[0]))
		block.AddScaled(scales, m.Vectors[first/kernel.Lanes])
		blocks = append(blocks, block)
	}
	return blocks
}

// Deflating doubles the memory of each block of modes, and a finder needs three more blocks to work in.
const (
	blockBytes    = 8 * kernel.Lanes // for each node
	workingBlocks = 3
)

// Fitting returns how many modes of a graph of so many nodes fit in so many bytes.
func Fitting(nodes int, bytes int64) int {
	blocks := (bytes/(blockBytes*int64(nodes)) - workingBlocks) / 2
	return int(max(0, min(blocks*kernel.Lanes, Most, int64(nodes-1))))
}

// LeastBytes returns the memory in which any fit.
func LeastBytes(nodes int) int64 { return (workingBlocks + 2) * blockBytes * int64(nodes) }
