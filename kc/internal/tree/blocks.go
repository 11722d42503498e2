package tree

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/disjoint"
)

// Blocks are a graph's biconnected components, as seen from a root. Every
// spanning tree is a spanning tree of each block, drawn independently.
type Blocks struct {
	// Search is the breadth-first tree from the root. Like every spanning tree, it
	// holds all the bridges.
	Search *Tree
	gates  []int32
	bridge []bool
}

// FindBlocks takes nearly linear time. Each edge outside the search's tree closes
// a cycle, and all the edges of a cycle are in one block (Westbrook and Tarjan,
// "Maintaining bridge-connected and biconnected components on-line", 1992).
//
// One edge from each node nearly always brings the largest block together. The
// other edges of its nodes then need no look, which a depth-first search would
// give them at a cache miss each.
func FindBlocks(g *graph.Graph, root int32) *Blocks {
	t := BreadthFirst(g, root)
	s := edgeSets{inPositions(t, t.Parent), disjoint.New(len(t.Order))}
	other := make([]int32, g.Nodes())
	for u, parent := range t.Parent {
		neighbors := g.Neighbors(int32(u))
		if last := len(neighbors) - 1; last > 0 && neighbors[last] == parent {
			other[u] = neighbors[0]
		} else if last >= 0 {
			other[u] = neighbors[last]
		}
	}
	for i, j := range inPositions(t, other) {
		s.close(int32(i), j)
	}
	sizes := s.sizes()
	largest := int32(slices.Index(sizes, slices.Max(sizes)))
	for i, u := range t.Order {
		if s.link.Find(int32(i)) != s.link.Find(largest) {
			for _, v := range g.Neighbors(u) {
				s.close(int32(i), t.Position[v])
			}
		}
	}

	b := &Blocks{t, other, make([]bool, g.Nodes())}
	sizes, b.gates[root] = s.sizes(), -1
	for i := 1; i < len(t.Order); i++ {
		u, first := t.Order[i], s.link[i]
		b.gates[u], b.bridge[u] = t.Order[s.parent[first]], sizes[first] == 1
	}
	return b
}

// Bridge reports whether a bridge joins u to its parent in Search.
func (b *Blocks) Bridge(u int32) bool { return b.bridge[u] }

// Gates returns, for each node, the nearest node that every way from it to the root
// must pass. That is the root if there is no other, and −1 for the root itself.
func (b *Blocks) Gates() []int32 { return b.gates }

// edgeSets is a union–find structure on the edges of a breadth-first tree. An edge
// is named by the position of the node below it, and a set by its first edge.
type edgeSets struct {
	parent []int32
	link   disjoint.Sets
}

// inPositions rewrites a map from nodes to nodes as one from positions to positions.
// It gives the root, which is at 0, itself.
func inPositions(t *Tree, nodes []int32) []int32 {
	positions := make([]int32, len(nodes))
	for u, v := range nodes {
		positions[t.Position[u]] = t.Position[max(v, 0)]
	}
	positions[0] = 0
	return positions
}

// close joins the edges of the cycle that an edge between two positions closes.
func (s edgeSets) close(i, j int32) {
	if s.parent[i] == j || s.parent[j] == i {
		return
	}
	for i, j = s.link.Find(i), s.link.Find(j); i != j; {
		i, j = min(i, j), max(i, j)
		if s.parent[i] == s.parent[j] {
			s.link[j] = i
			return
		}
		above := s.link.Find(s.parent[j])
		s.link[j], j = above, above
	}
}

// sizes returns the size of each set, at its name, and links each edge straight to that.
func (s edgeSets) sizes() []int32 {
	sizes := make([]int32, len(s.link))
	for i, link := range s.link {
		s.link[i] = s.link[link]
		sizes[s.link[i]]++
	}
	return sizes
}
