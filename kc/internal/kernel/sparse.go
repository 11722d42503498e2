package kernel

import "slices"

// Sparse is a square matrix stored by lines, which are its rows or its columns.
// Line k has the entries Start[k] up to Start[k+1]. The vector versions trust
// Start and Index, so every Index must be the number of a line.
type Sparse struct {
	Start  []int32
	Index  []int32
	Values []float64 // beside Index; only Laplacian takes nil, for all ones
}

// Line returns the entries of line k.
func (s Sparse) Line(k int) (indexes []int32, values []float64) {
	from, to := s.Start[k], s.Start[k+1]
	return s.Index[from:to], s.Values[from:to]
}

// Fits reports whether the matrix has n lines, and can be trusted by the vector versions.
func (s Sparse) Fits(n int) bool {
	return len(s.Start) == n+1 && s.Start[0] == 0 && slices.IsSorted(s.Start) && int(s.Start[n]) == len(s.Index) &&
		(s.Values == nil || len(s.Values) == len(s.Index)) && !slices.ContainsFunc(s.Index, func(v int32) bool { return v < 0 || int(v) >= n })
}

// Forward does the lines from up to to, rising: it adds value·y[k] to y[index]
// for each entry of line k. With the negated columns of a unit lower triangle,
// that is forward substitution.
func (s Sparse) Forward(y Block, from, to int) {
	if s.check(from, to, len(y)) {
		_ = s.Values[:len(s.Index)]
		forward(s, y, from, to)
	}
}

// Backward does the lines from up to to, falling: it sets y[k] to scale[k]·y[k]
// plus Σ value·y[index]. With the same columns as [Sparse.Forward], that is
// back substitution.
func (s Sparse) Backward(y Block, scale []float64, from, to int) {
	if s.check(from, to, min(len(y), len(scale))) {
		_ = s.Values[:len(s.Index)]
		backward(s, y, scale, from, to)
	}
}

// Mix is how [Sparse.Laplacian] combines three blocks into one.
type Mix struct{ Old, Own, Flow float64 }

// Laplacian takes the lines as a graph's arcs, and sets
//
//	out[u] = Old·out[u] + Own·x[u] + Flow·scale[u]·Σ value·(x[u] − x[index])
//
// for u from up to to. The sum is L·x, taken from differences so that it keeps
// its digits where x is large and nearly level.
func (s Sparse) Laplacian(out, x Block, scale []float64, mix Mix, from, to int) {
	if s.check(from, to, min(len(out), len(x), len(scale))) {
		laplacian(s, out, x, scale, &mix, from, to)
	}
}

// check panics unless the arrays are long enough, and reports whether there is a line to do.
func (s Sparse) check(from, to, shortest int) bool {
	if from < 0 || to >= len(s.Start) || shortest < len(s.Start)-1 || int(s.Start[to]) > len(s.Index) || s.Values != nil && len(s.Values) < len(s.Index) {
		panic("kernel: the arrays do not fit the sparse matrix")
	}
	return from < to
}

var unit = []float64{1}

// values returns an array in which entry i's value is at i·step.
func (s Sparse) values() (values []float64, step int) {
	if s.Values == nil {
		return unit, 0
	}
	return s.Values, 1
}
