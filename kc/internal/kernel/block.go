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

// BlockOf returns the same memory as a block: it undoes [Block.Matrix].
func BlockOf(numbers []float64) Block {
	return unsafe.Slice((*Row)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers)/Lanes)
}

// Matrix returns the same memory as a matrix with a row for each vector.
func (b Block) Matrix() Matrix {
	return Matrix{unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(b))), Lanes*len(b)), Lanes}
}

// Dots returns, for each lane, the dot product of the two blocks' vectors.
func (b Block) Dots(other Block) Row {
	other = other[:len(b)]
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for u := range b {
		x, y := &b[u], &other[u]
		s0 += float64(x[0] * y[0])
		s1 += float64(x[1] * y[1])
		s2 += float64(x[2] * y[2])
		s3 += float64(x[3] * y[3])
		s4 += float64(x[4] * y[4])
		s5 += float64(x[5] * y[5])
		s6 += float64(x[6] * y[6])
		s7 += float64(x[7] * y[7])
	}
	return Row{s0, s1, s2, s3, s4, s5, s6, s7}
}

// WeightedDots is [Block.Dots] with a weight for each row.
func (b Block) WeightedDots(weights []float64, other Block) Row {
	b, other = b[:len(weights)], other[:len(weights)]
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for u, w := range weights {
		x, y := &b[u], &other[u]
		s0 += float64(w * x[0] * y[0])
		s1 += float64(w * x[1] * y[1])
		s2 += float64(w * x[2] * y[2])
		s3 += float64(w * x[3] * y[3])
		s4 += float64(w * x[4] * y[4])
		s5 += float64(w * x[5] * y[5])
		s6 += float64(w * x[6] * y[6])
		s7 += float64(w * x[7] * y[7])
	}
	return Row{s0, s1, s2, s3, s4, s5, s6, s7}
}

// Sums returns, for each lane, Σ weights[u]·b[u].
func (b Block) Sums(weights []float64) (sums Row) {
	AddProduct(Matrix{sums[:], Lanes}, b.Matrix(), View{Data: weights, Down: 1}, Lanes, 1, len(b))
	return sums
}

// AddOuter adds weights[u]·row to each b[u].
func (b Block) AddOuter(weights []float64, row Row) {
	AddProduct(b.Matrix(), Matrix{row[:], Lanes}, View{Data: weights, Across: 1}, Lanes, len(b), 1)
}

// Remove takes from each vector of the block each of the basis, times that one's product with the vector's image.
func (b Block) Remove(basis, images Block) {
	var parts [Lanes * Lanes]float64 // by lane and vector of the basis
	matrix := Matrix{parts[:], Lanes}
	AddProduct(matrix, images.Matrix(), basis.Matrix().Transposed(), Lanes, Lanes, len(b))
	for i := range parts {
		parts[i] = -parts[i]
	}
	AddProduct(b.Matrix(), matrix, basis.Matrix().View(), Lanes, len(b), Lanes)
}

// Scale multiplies each lane by its factor.
func (b Block) Scale(factors Row) {
	for u := range b {
		for lane, factor := range factors {
			b[u][lane] *= factor
		}
	}
}

// Signs returns the row of 1 and −1 that the bits of a byte stand for. Nobody may change it.
func Signs(bits byte) *Row { return &signs[bits] }

var signs [256]Row

func init() {
	for bits := range signs {
		for lane := range Lanes {
			signs[bits][lane] = float64(1 - bits>>lane&1*2)
		}
	}
}

// Gather sets b[k] to other[places[k]].
func (b Block) Gather(other Block, places []int32) {
	for k, u := range places {
		b[k] = other[u]
	}
}

// Scatter undoes [Block.Gather].
func (b Block) Scatter(other Block, places []int32) {
	for k, u := range places {
		b[u] = other[k]
	}
}

// Every returns the row that has x in each lane.
func Every(x float64) Row { return Row{x, x, x, x, x, x, x, x} }

// Scaled returns a row times a factor.
func Scaled(row Row, factor float64) Row {
	for lane := range row {
		row[lane] *= factor
	}
	return row
}

// AddScaled adds to each vector the other block's, times that lane's factor.
func (b Block) AddScaled(factors Row, other Block) {
	other = other[:len(b)]
	for u := range b {
		x, y := &b[u], &other[u]
		x[0] += float64(factors[0] * y[0])
		x[1] += float64(factors[1] * y[1])
		x[2] += float64(factors[2] * y[2])
		x[3] += float64(factors[3] * y[3])
		x[4] += float64(factors[4] * y[4])
		x[5] += float64(factors[5] * y[5])
		x[6] += float64(factors[6] * y[6])
		x[7] += float64(factors[7] * y[7])
	}
}

// Weigh sets each row to the other block's, times that row's weight. The two may be one block.
func (b Block) Weigh(weights []float64, other Block) {
	other, weights = other[:len(b)], weights[:len(b)]
	for u, w := range weights {
		x, y := &b[u], &other[u]
		x[0], x[1], x[2], x[3] = w*y[0], w*y[1], w*y[2], w*y[3]
		x[4], x[5], x[6], x[7] = w*y[4], w*y[5], w*y[6], w*y[7]
	}
}
