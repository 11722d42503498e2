// Package score turns a spanning tree into a number whose mean over random
// spanning trees is the Kemeny constant. V is the volume of the graph, and S(v)
// the subtree of the node v.
//
// [Cut] is the default. [TTF] and [Naive] are the two forms of the
// tree-to-forest estimator of Li, Liao, Li and Wang. Each reuses its buffers and
// allocates nothing for a tree; Fork gives another goroutine its own, sharing
// what never changes.
//
// # Looking inside
//
// After Score, a Cut gives Volume, Weight and Term for the edge above each
// node, and a Naive gives Volume, Direction, Shared and Term. A TTF can run its
// depth-first pass one event at a time:
//
//	ttf.Begin(t)
//	for event, ok := ttf.Step(); ok; event, ok = ttf.Step() {
//		// event, ttf.Cells() and ttf.Sum(); ttf.Interval(v) never changes
//	}
//
// # Rounding
//
// Every product that feeds a sum is wrapped in float64(…). That forbids a fused
// multiply-add, so all platforms give the same bits.
package score

import (
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Graph is a *graph.Graph, or one whose nodes stand for more volume than their
// edges give them.
type Graph interface {
	Nodes() int
	Edges() int
	Weighted() bool
	Weight(u, v int32) float64
	Degree(u int32) float64
	Adjacency() (offsets, targets []int32, weights []float64)
}

// degrees are what every estimator needs of the nodes.
type degrees struct {
	degree   []float64
	total    float64 // V
	weighted bool
}

func newDegrees(g Graph) degrees {
	d := degrees{degree: make([]float64, g.Nodes()), weighted: g.Weighted()}
	for u := range d.degree {
		d.degree[u] = g.Degree(int32(u))
		d.total += d.degree[u]
	}
	return d
}

// subtreeVolumes sets volume[v] to vol S(v).
func (d degrees) subtreeVolumes(t *tree.Tree, volume []float64) {
	copy(volume, d.degree)
	for i := len(t.Order) - 1; i > 0; i-- {
		v := t.Order[i]
		volume[t.Parent[v]] += volume[v]
	}
}

// outsideVolumes sets outside[v] to V − vol S(v) without subtracting, which
// would lose a light root's side of the tree. It overwrites scratch.
func (d degrees) outsideVolumes(t *tree.Tree, volume, outside, scratch []float64) {
	copy(scratch, d.degree)
	for i := len(t.Order) - 1; i > 0; i-- {
		v := t.Order[i]
		outside[v] = scratch[t.Parent[v]] // the parent and the later siblings
		scratch[t.Parent[v]] += volume[v]
	}
	outside[t.Root()], scratch[t.Root()] = 0, 0
	for _, v := range t.Order[1:] {
		outside[v] += scratch[t.Parent[v]] // all outside the parent, and the earlier siblings
		scratch[t.Parent[v]] += volume[v]
		scratch[v] = outside[v]
	}
}
