package laplacian

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Triangle is an LDLᵀ factor, or a chain's LDU, laid out for the vector kernels. It may be exact or not.
type Triangle struct {
	nodes         []int32       // the node of each column
	columns, rows kernel.Sparse // the negated entries of L, and of U
	scale         []float64     // by column: 1/pivot, and 0 for the root
	symmetric     bool          // the rows are the columns
}

// NewTriangle takes the pivots by column. A last column that has none is the root's.
func NewTriangle(nodes []int32, columns kernel.Sparse, pivots []float64) *Triangle {
	t := NewDirectedTriangle(nodes, columns, columns, pivots)
	t.symmetric = true
	return t
}

// NewDirectedTriangle is [NewTriangle] for a chain.
func NewDirectedTriangle(nodes []int32, columns, rows kernel.Sparse, pivots []float64) *Triangle {
	t := &Triangle{nodes: nodes, columns: columns, rows: rows, scale: make([]float64, len(nodes))}
	for k, pivot := range pivots {
		t.scale[k] = 1 / pivot
	}
	return t
}

// Renumbered returns the same factor for a copy of its graph in which node u is numbers[u].
func (t Triangle) Renumbered(numbers []int32) *Triangle {
	t.nodes = slices.Clone(t.nodes)
	for k, u := range t.nodes {
		t.nodes[k] = numbers[u]
	}
	return &t
}

// Transposed returns the factor of the transposed matrix.
func (t Triangle) Transposed() *Triangle {
	t.columns, t.rows = t.rows, t.columns
	return &t
}

// Work is that of one [Triangle.Solve].
func (t *Triangle) Work() float64 { return float64(PassWork(t.columns)) + float64(PassWork(t.rows)) }

// Solve sets x to the factor's G·b, by forward and back substitution in y. x may be b.
func (t *Triangle) Solve(m *task.Monitor, x, b, y kernel.Block) error {
	if err := t.forward(m, b, y); err != nil {
		return err
	}
	work := t.pieceWork(t.rows)
	for to := len(t.nodes); to > 0; to -= LinesPerPiece {
		t.rows.Backward(y, t.scale, max(to-LinesPerPiece, 0), to)
		if err := m.Advance(work); err != nil {
			return err
		}
	}
	x.Scatter(y, t.nodes)
	return nil
}

// Energies returns bᵀG·b for a symmetric factor, which takes only the forward substitution.
func (t *Triangle) Energies(m *task.Monitor, b, y kernel.Block) (kernel.Row, error) {
	err := t.forward(m, b, y)
	return y.WeightedDots(t.scale, y), err
}

func (t *Triangle) forward(m *task.Monitor, b, y kernel.Block) error {
	y.Gather(b, t.nodes)
	work := t.pieceWork(t.columns)
	for from := 0; from < len(t.nodes); from += LinesPerPiece {
		t.columns.Forward(y, from, min(from+LinesPerPiece, len(t.nodes)))
		if err := m.Advance(work); err != nil {
			return err
		}
	}
	return nil
}

func (t *Triangle) pieceWork(lines kernel.Sparse) float64 {
	return PassWork(lines) / float64((len(t.nodes)+LinesPerPiece-1)/LinesPerPiece)
}

// Split takes random signs in y, and sets right to L·c·y and left to L⁻ᵀ·y/c, with c² = pivot/law.
// Over the signs, the mean of right·leftᵀ is the identity, but for a term in the root's row. And
// the solution for right is much like left/law, so their product varies little.
func (t *Triangle) Split(right, left, y kernel.Block, law []float64) {
	n := len(t.nodes)
	sizes, inverses := make([]float64, n), make([]float64, n)
	for k, u := range t.nodes[:n-1] {
		inverses[k] = math.Sqrt(t.scale[k]) * math.Sqrt(law[u])
		sizes[k] = 1 / inverses[k]
	}
	left.Weigh(sizes, y)
	for k := n - 1; k >= 0; k-- {
		rows, multipliers := t.columns.Line(k)
		for i, row := range rows {
			kernel.AddScaled(left[row][:], -multipliers[i], left[k][:])
		}
	}
	right.Scatter(left, t.nodes)
	t.columns.Backward(y, inverses, 0, n)
	left.Scatter(y, t.nodes)
}

// SolveOne is [Triangle.Solve] for one vector.
func (t *Triangle) SolveOne(m *task.Monitor, x, b, y []float64) error {
	for k, u := range t.nodes {
		y[k] = b[u]
	}
	for k, current := range y[:len(t.nodes)] {
		rows, multipliers := t.columns.Line(k)
		for i := 0; i < len(rows) && current != 0; i++ {
			y[rows[i]] += float64(multipliers[i] * current)
		}
		if err := m.Advance(float64(4*len(rows) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	for k, scale := range t.scale {
		y[k] *= scale
	}
	if err := t.backward(m, x, y); err != nil {
		return err
	}
	return m.Context().Err()
}

// Null returns the vector that the factored matrix takes to 0, with 1 at the root. For a chain's
// transposed factor that is in proportion to the stationary law.
func (t *Triangle) Null(m *task.Monitor) ([]float64, error) {
	x, y := make([]float64, len(t.nodes)), make([]float64, len(t.nodes))
	y[len(y)-1] = 1
	return x, t.backward(m, x, y)
}

func (t *Triangle) backward(m *task.Monitor, x, y []float64) error {
	for k, u := range slices.Backward(t.nodes) {
		columns, multipliers := t.rows.Line(k)
		var sum float64
		for i, multiplier := range multipliers {
			sum += float64(multiplier * y[columns[i]])
		}
		y[k] += sum
		x[u] = y[k]
		if err := m.Advance(float64(4*len(columns) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	return nil
}

// Write adds the factor to a message. It may be nil.
func (t *Triangle) Write(w *message.Writer) {
	if t == nil {
		w.Ints(nil)
		return
	}
	w.Ints(t.nodes)
	w.Floats(t.scale)
	WriteLines(w, t.columns)
	if t.symmetric {
		WriteLines(w, kernel.Sparse{})
	} else {
		WriteLines(w, t.rows)
	}
}

// ReadTriangle returns what [Triangle.Write] wrote for so many nodes.
func ReadTriangle(r *message.Reader, n int) (t *Triangle, fits bool) {
	nodes := r.Ints()
	if nodes == nil {
		return nil, true
	}
	t = &Triangle{nodes: nodes, scale: r.Floats(), columns: ReadLines(r), rows: ReadLines(r)}
	if t.rows.Start == nil {
		t.rows, t.symmetric = t.columns, true
	}
	order := kernel.Sparse{Start: append(make([]int32, n), int32(n)), Index: nodes}
	return t, len(t.scale) == n && order.Fits(n) && t.columns.Fits(n) && t.rows.Fits(n)
}

// WriteLines adds a sparse matrix to a message.
func WriteLines(w *message.Writer, s kernel.Sparse) {
	w.Ints(s.Start)
	w.Ints(s.Index)
	w.Floats(s.Values)
}

// ReadLines returns what [WriteLines] wrote. The caller must check that it [kernel.Sparse.Fits].
func ReadLines(r *message.Reader) kernel.Sparse {
	return kernel.Sparse{Start: r.Ints(), Index: r.Ints(), Values: r.Floats()}
}
