package core

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Lifted is a core that knows its way back to the graph.
type Lifted struct {
	*Core
	whole  *graph.Graph
	root   int32
	merged []int32
	ends   [][2]int32 // by the core's arc: its tail and head in the graph
}

// NewLifted is [NewContext], with that way back.
func NewLifted(ctx context.Context, g *graph.Graph, root int32) (*Lifted, error) {
	var places Places
	c, err := build(ctx, g, root, &places)
	if err != nil {
		return nil, err
	}
	l := &Lifted{c, g, root, places.Merged, make([][2]int32, c.Arcs())}
	for u := range int32(g.Nodes()) {
		for _, v := range g.Neighbors(u) {
			if arc := l.ArcOf(u, v); arc >= 0 {
				l.ends[arc] = [2]int32{u, v}
			}
		}
	}
	return l, nil
}

// Arcs returns their number: two for each edge.
func (c *Core) Arcs() int { return 2 * c.Edges() }

// Arc returns the number of one that the core has.
func (c *Core) Arc(a, b int32) int {
	offsets, _, _ := c.Adjacency()
	i, _ := slices.BinarySearch(c.Neighbors(a), b)
	return int(offsets[a]) + i
}

// ArcOf returns the core's arc for one of the graph's, or −1 for a bridge or a loop.
func (l *Lifted) ArcOf(u, v int32) int {
	if l.merged[u] == l.merged[v] {
		return -1
	}
	return l.Arc(l.merged[u], l.merged[v])
}

// Step returns the graph's edge for a step in the core, in its direction.
func (l *Lifted) Step(a, b int32) graph.Edge {
	ends := l.ends[l.Arc(a, b)]
	return graph.Edge{U: ends[0], V: ends[1], Weight: l.whole.Weight(ends[0], ends[1])}
}

// Parents returns those in the graph, for the first so many nodes of a tree of the core, and their bridges. The root and all other nodes have −1.
func (l *Lifted) Parents(t *tree.Tree, size int) []int32 {
	parents, reached := slices.Repeat([]int32{-1}, l.whole.Nodes()), []int32{l.root}
	for _, a := range t.Order[1:size] {
		ends := l.ends[l.Arc(a, t.Parent[a])]
		parents[ends[0]], reached = ends[1], append(reached, ends[0])
	}
	for i := 0; i < len(reached); i++ {
		u := reached[i]
		for _, v := range l.whole.Neighbors(u) {
			if l.merged[v] == l.merged[u] && v != parents[u] {
				parents[v], reached = u, append(reached, v)
			}
		}
	}
	return parents
}
