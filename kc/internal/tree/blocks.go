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
	block  []int32 // by node: the block of the edge to its parent, named by the first node that the search met in it
}

// FindBlocks takes linear time (Hopcroft and Tarjan, 1973).
func FindBlocks(g *graph.Graph, root int32) *Blocks {
	t := DepthFirst(g, root)
	low, block := make([]int32, g.Nodes()), make([]int32, g.Nodes())
	position := t.Position
	for u, p := range t.Parent {
		earliest := position[u]
		for _, v := range g.Neighbors(int32(u)) {
			if v != p {
				earliest = min(earliest, position[v])
			}
		}
		low[u] = earliest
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

// Gate returns the nearest node that every way from u to the root must pass. It
// is the root if there is no other, and −1 for the root itself.
func (b *Blocks) Gate(u int32) int32 { return b.Search.Parent[b.block[u]] }

// Gates returns [Blocks.Gate] for every node.
func (b *Blocks) Gates() []int32 {
	gates := make([]int32, len(b.block))
	for u := range gates {
		gates[u] = b.Gate(int32(u))
	}
	return gates
}
