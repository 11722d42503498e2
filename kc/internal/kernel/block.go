package kernel

import "unsafe"

// Lanes is the number of vectors in a [Block].
const Lanes = 8

// Row has one entry of each vector of a block. It fills a cache line.
type Row = [Lanes]float64

// Block is several vectors of one length, interleaved, so that a pass over a
// graph serves them all for one cache miss an edge.
type Block []Row

// Blocks returns the number of blocks that hold the given number of vectors.
func Blocks(vectors int) int { return (vectors + Lanes - 1) / Lanes }

// Matrix returns the same memory as a matrix with a row for each vector.
func (b Block) Matrix() Matrix {
	return Matrix{unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(b))), Lanes*len(b)), Lanes}
}
