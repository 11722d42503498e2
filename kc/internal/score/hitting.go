package score

import (
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Hitting scores a spanning tree for every node at once. For b = e(v) − π, the mean of
//
//	f(τ, v) = V·Σ b(S)² / C(S)
//
// over the edges of τ is V·bᵀL†b, which is the time to hit v from a node drawn by degree.
// Only the edges on the path from v to the root have v in S, so one pass down the tree gives
// every f.
//
// Slow modes are taken out as in [Deflated]. Scale each until yᵀL·y = 1. Then b less
// Σ y(v)·L·y is scored in place of b, and V·Σ y(v)² is added.
type Hitting struct {
	cut   *Cut
	modes int // a multiple of kernel.Lanes

	// These have a column for each node, and a row for each mode.
	potentials, currents kernel.Matrix // y and L·y
	sums, drops          kernel.Matrix // L·y over the subtree, and that over its cut
}

// NewHitting takes modes that are orthogonal under L and to a constant, with their σ.
func NewHitting(g Graph, vectors []kernel.Block, values []float64) *Hitting {
	h := &Hitting{cut: NewCut(g), modes: kernel.Lanes * kernel.Blocks(len(values))}
	h.potentials, h.currents = h.newMatrix(), h.newMatrix()
	for j, value := range values {
		scale := 1 / math.Sqrt(value)
		for u, row := range vectors[j/kernel.Lanes] {
			h.potentials.Data[u*h.modes+j] = scale * row[j%kernel.Lanes]
		}
	}
	for i, ends := range h.cut.ends {
		weight := 1.0
		if h.cut.weights != nil {
			weight = h.cut.weights[i]
		}
		from, to := h.column(h.currents, ends.a), h.column(h.currents, ends.b)
		for j, other := range h.column(h.potentials, ends.b) {
			current := float64(weight * (h.column(h.potentials, ends.a)[j] - other))
			from[j], to[j] = from[j]+current, to[j]-current
		}
	}
	return h.Fork()
}

// Fork returns a scorer for another goroutine.
func (h *Hitting) Fork() *Hitting {
	return &Hitting{h.cut.Fork(), h.modes, h.potentials, h.currents, h.newMatrix(), h.newMatrix()}
}

func (h *Hitting) newMatrix() kernel.Matrix {
	return kernel.Matrix{Data: make([]float64, h.modes*len(h.cut.degree)), Step: h.modes}
}

func (h *Hitting) column(m kernel.Matrix, u int32) []float64 {
	return m.Data[int(u)*h.modes:][:h.modes]
}

// Score sets times[v] to f(t, v). The tree's root should be the heaviest node.
func (h *Hitting) Score(t *tree.Tree, times []float64) {
	c := h.cut
	c.Score(t)
	var common float64
	times[t.Root()] = 0
	for _, v := range t.Order[1:] {
		share, cut := c.Volume(v)/c.total, c.Weight(v)
		common += share * share / cut
		times[v] = times[t.Parent[v]] + (1-share-share)/cut
	}
	if h.modes > 0 {
		h.deflate(t, times)
	}
	for v := range times {
		times[v] = c.total * (times[v] + common)
	}
}

// deflate adds y·(y − 2x + M·y) at each node. Here x is the potential that the currents
// set up along the tree, centred, and M = Σ sum·dropᵀ over its edges. Their means are y and I.
func (h *Hitting) deflate(t *tree.Tree, times []float64) {
	k, n := h.modes, len(times)
	copy(h.sums.Data, h.currents.Data)
	clear(h.drops.Data)
	centre := make([]float64, k)
	for i := n - 1; i > 0; i-- {
		v := t.Order[i]
		sum, drop := h.column(h.sums, v), h.column(h.drops, v)
		kernel.AddScaled(h.column(h.sums, t.Parent[v]), 1, sum)
		kernel.AddScaled(drop, 1/h.cut.Weight(v), sum)
		kernel.AddScaled(centre, h.cut.Volume(v)/h.cut.total, drop)
	}
	const piece = 256 // columns, which stay in the cache
	energies := kernel.Matrix{Data: make([]float64, k*k), Step: k}
	for u := 0; u < n; u += piece {
		kernel.AddProduct(energies, h.sums.From(0, u), h.drops.From(0, u).Transposed(), k, k, min(piece, n-u))
	}
	factors := h.sums
	copy(factors.Data, h.potentials.Data)
	for u := 0; u < n; u += piece {
		kernel.AddProduct(factors.From(0, u), energies, h.potentials.From(0, u).View(), k, min(piece, n-u), k)
	}
	kernel.AddScaled(h.column(h.drops, t.Root()), -1, centre)
	for i, v := range t.Order {
		x := h.column(h.drops, v)
		if i > 0 {
			kernel.AddScaled(x, 1, h.column(h.drops, t.Parent[v]))
		}
		kernel.AddScaled(h.column(factors, v), -2, x)
		times[v] += kernel.Dot(h.column(h.potentials, v), h.column(factors, v))
	}
}
