package modes

import (
	"cmp"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// matrix is small and square, with a row and a column for each vector. Its
// arithmetic is here, and not gonum's, because that fuses multiply-add on some
// processors, and because small eigenvalues must keep their digits beside large ones.
type matrix struct{ kernel.Matrix }

func newMatrix(size int) matrix {
	return matrix{kernel.Matrix{Data: make([]float64, size*size), Step: size}}
}

func (m matrix) size() int { return m.Step }

func (m matrix) column(j int) []float64 { return m.Data[j*m.Step:][:m.Step] }

func (m matrix) transposed() matrix {
	t := newMatrix(m.size())
	for j := range m.size() {
		for i, entry := range m.column(j) {
			t.column(i)[j] = entry
		}
	}
	return t
}

func (m matrix) times(other matrix) matrix {
	product := newMatrix(m.size())
	kernel.AddProduct(product.Matrix, m.Matrix, other.View(), m.size(), m.size(), m.size())
	return product
}

// inBasis returns basisᵀ·m·basis.
func (m matrix) inBasis(basis matrix) matrix { return basis.transposed().times(m.times(basis)) }

// orthonormalise takes the dot products of some vectors, and returns combinations
// of them that are orthonormal, by Gram–Schmidt. It passes over a vector if less
// than the given share of its squared length is new. The columns after the last
// combination are zero.
func (m matrix) orthonormalise(least float64) (basis matrix, count int) {
	basis = newMatrix(m.size())
	images := newMatrix(m.size()) // m times the basis
	for j := range m.size() {
		next, image := basis.column(count), images.column(count)
		next[j] = 1
		for range 2 { // Once more takes out what rounding left.
			for i := range count {
				kernel.AddScaled(next, -kernel.Dot(images.column(i), next), basis.column(i))
			}
		}
		clear(image)
		kernel.AddCombination(image, next, m.Data, m.Step)
		square := kernel.Dot(next, image)
		if !(square > least*m.column(j)[j]) {
			clear(next)
			continue
		}
		for i := range next {
			next[i], image[i] = next[i]/math.Sqrt(square), image[i]/math.Sqrt(square)
		}
		count++
	}
	return basis, count
}

// mostSweeps is twice what Jacobi's method takes.
const mostSweeps = 20

// eigen destroys a symmetric matrix that is zero outside its first count rows and
// columns. It returns the eigenvalues of that part, ascending, and their vectors.
// It is Jacobi's method: each rotation makes one entry zero.
func (m matrix) eigen(count int, monitor *task.Monitor) (values []float64, vectors matrix, err error) {
	rotated, order := newMatrix(m.size()), make([]int, count)
	for j := range order {
		rotated.column(j)[j], order[j] = 1, j
	}
	for sweep, moved := 0, true; moved && sweep < mostSweeps; sweep++ {
		moved = false
		for q := range count {
			for p := range q {
				moved = m.annihilate(p, q, rotated) || moved
			}
			if err := monitor.Advance(float64(32 * q * m.size())); err != nil {
				return nil, matrix{}, err
			}
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(m.column(i)[i], m.column(j)[j]) })
	vectors = newMatrix(m.size())
	for rank, j := range order {
		values = append(values, m.column(j)[j])
		copy(vectors.column(rank), rotated.column(j))
	}
	return values, vectors, nil
}

// annihilate rotates away entry (p, q), unless it is negligible beside the two diagonal entries.
func (m matrix) annihilate(p, q int, vectors matrix) (rotated bool) {
	a, b := m.column(p), m.column(q)
	first, second, between := a[p], b[q], b[p]
	if !(math.Abs(between) > 0x1p-52*math.Sqrt(math.Abs(first))*math.Sqrt(math.Abs(second))) {
		return false
	}
	slope := (second - first) / (between + between)
	tangent := math.Copysign(1, slope) / (math.Abs(slope) + math.Sqrt(1+float64(slope*slope)))
	cosine := 1 / math.Sqrt(1+float64(tangent*tangent))
	rotate(a, b, cosine, tangent*cosine)
	rotate(vectors.column(p), vectors.column(q), cosine, tangent*cosine)
	a[p], b[q], a[q], b[p] = first-float64(tangent*between), second+float64(tangent*between), 0, 0
	for i := range a {
		m.column(i)[p], m.column(i)[q] = a[i], b[i]
	}
	return true
}

func rotate(a, b []float64, cosine, sine float64) {
	for i, x := range a {
		a[i], b[i] = float64(cosine*x)-float64(sine*b[i]), float64(sine*x)+float64(cosine*b[i])
	}
}
