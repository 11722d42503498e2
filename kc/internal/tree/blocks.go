package tree

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// Blocks are a graph's biconnected components, as seen from a root. Every
// spanning tree is a spanning tree of each block, drawn independently.
type Blocks struct {
	// Search is the depth-first tree that found them. Like every spanning tree,
	// it holds all the bridges.
	Search *Tree
	low    []int32 // by node: the earliest position that its subtree has another edge to
	block  []int32 // by node: the block of the edge to its parent
}

// FindBlocks takes linear time (Hopcroft and Tarjan, 1973).
func FindBlocks(g *graph.Graph, root int32) *Blocks {
	t := DepthFirst(g, root)
	low, block := make([]int32, g.Nodes()), make([]int32, g.Nodes())
	copy(low, t.Position)
	for u, p := range t.Parent {
		for _, v := range g.Neighbors(int32(u)) {
			if v != p {
				low[u] = min(low[u], t.Position[v])
			}
		}
	}
	for _, u := range slices.Backward(t.Order[1:]) {
		low[t.Parent[u]] = min(low[t.Parent[u]], low[u])
	}
	block[root] = root
	for _, u := range t.Order[1:] {
		if p := t.Parent[u]; low[u] < t.Position[p] {
			block[u] = block[p]
		} else {
			block[u] = u
		}
	}
	return &Blocks{t, low, block}
}

// Bridge reports whether a bridge joins u to its parent in Search.
func (b *Blocks) Bridge(u int32) bool {
	return b.Search.Parent[u] >= 0 && b.low[u] == b.Search.Position[u]
}

// leadsOn reports whether u's neighbour v can be u's parent in some tree. If
// not, every way from v to the root comes back through u.
func (b *Blocks) leadsOn(u, v int32) bool {
	return b.block[v] == b.block[u] || b.Search.Position[v] < b.Search.Position[u]
}
