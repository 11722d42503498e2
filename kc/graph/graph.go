// Package graph holds undirected graphs, weighted or not, in compact arrays,
// finds their components, and generates the standard families.
//
// Nodes are numbered from 0. A weight is a strength: a random walk takes an
// edge in proportion to it. A Graph never changes, so goroutines may share one.
package graph

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
)

// Graph is an undirected graph with at most one edge between two nodes. It
// costs 4 bytes a node and 8 an edge, or 24 an edge with weights.
type Graph struct {
	offsets []int32   // the arcs of u are offsets[u]:offsets[u+1]
	targets []int32   // ascending for each node, without loops
	weights []float64 // beside targets; nil when every weight is 1
	loops   []float64 // by node; nil when there are none
	names   []string  // nil when nodes go by their numbers
}

// Edge joins the nodes U and V. It is a loop when they are the same.
type Edge struct {
	U, V   int32
	Weight float64
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return max(len(g.offsets)-1, 0) }

// Edges returns the number of edges, loops included.
func (g *Graph) Edges() int {
	count := len(g.targets) / 2
	for _, w := range g.loops {
		if w > 0 {
			count++
		}
	}
	return count
}

// Weighted reports whether the edges between distinct nodes carry weights.
func (g *Graph) Weighted() bool { return g.weights != nil }

// Adjacency returns the graph's own arrays, for loops that can't afford a call
// a node. The neighbours of u are targets[offsets[u]:offsets[u+1]], ascending
// and without u itself. The weights lie beside them, or are nil if the graph
// has none. The caller must not change any of the three.
func (g *Graph) Adjacency() (offsets, targets []int32, weights []float64) {
	return g.offsets, g.targets, g.weights
}

// Neighbors returns the other nodes next to u, ascending. The caller must not
// change the slice.
func (g *Graph) Neighbors(u int32) []int32 {
	return g.targets[g.offsets[u]:g.offsets[u+1]]
}

// Weight returns the weight of the edge between u and v, or 0 if there is
// none. Weight(u, u) is the weight of u's loop.
func (g *Graph) Weight(u, v int32) float64 {
	if u == v {
		return g.loop(u)
	}
	i, found := slices.BinarySearch(g.Neighbors(u), v)
	if !found {
		return 0
	}
	return g.arcWeight(g.offsets[u] + int32(i))
}

// Degree returns the total weight of the edges at u. A loop counts once.
func (g *Graph) Degree(u int32) float64 {
	degree := g.loop(u)
	if g.weights == nil {
		return degree + float64(g.offsets[u+1]-g.offsets[u])
	}
	for _, w := range g.weights[g.offsets[u]:g.offsets[u+1]] {
		degree += w
	}
	return degree
}

// Volume returns the sum of all degrees. It reads the whole graph.
func (g *Graph) Volume() float64 {
	var volume float64
	for u := range int32(g.Nodes()) {
		volume += g.Degree(u)
	}
	return volume
}

// All yields every edge once, with U ≤ V, ordered by U and then V.
func (g *Graph) All() iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for u := range int32(g.Nodes()) {
			if w := g.loop(u); w > 0 && !yield(Edge{u, u, w}) {
				return
			}
			for arc := g.offsets[u]; arc < g.offsets[u+1]; arc++ {
				if v := g.targets[arc]; u < v && !yield(Edge{u, v, g.arcWeight(arc)}) {
					return
				}
			}
		}
	}
}

// Name returns the name of u, which is its number unless the graph has names.
func (g *Graph) Name(u int32) string {
	if g.names == nil {
		return strconv.Itoa(int(u))
	}
	return g.names[u]
}

// Find returns the first node with the given name. It may read every name.
func (g *Graph) Find(name string) (u int32, found bool) {
	if g.names != nil {
		i := slices.Index(g.names, name)
		return int32(i), i >= 0
	}
	i, err := strconv.Atoi(name)
	if err != nil || i < 0 || i >= g.Nodes() || strconv.Itoa(i) != name {
		return -1, false
	}
	return int32(i), true
}

// WithNames returns the same graph with one name for each node, or with none
// if names is nil. It shares the graph's arrays and keeps the slice.
func (g *Graph) WithNames(names []string) (*Graph, error) {
	if names != nil && len(names) != g.Nodes() {
		return nil, fmt.Errorf("%d names for %d nodes: give one name for each node", len(names), g.Nodes())
	}
	named := *g
	named.names = names
	return &named, nil
}

func (g *Graph) loop(u int32) float64 {
	if g.loops == nil {
		return 0
	}
	return g.loops[u]
}

func (g *Graph) arcWeight(arc int32) float64 {
	if g.weights == nil {
		return 1
	}
	return g.weights[arc]
}
