// Package network holds an undirected graph that changes one edge at a time,
// and keeps its components up to date.
package network

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// Arc is an edge seen from one of its ends.
type Arc struct {
	To     int32
	Weight float64
}

// Change takes the weight of the edge between U and V from Before to After. A
// weight of 0 is no edge.
type Change struct {
	U, V          int32
	Before, After float64
}

// Delta returns the weight that the change adds, which is negative if it removes some.
func (c Change) Delta() float64 { return c.After - c.Before }

// Inverse returns the change that undoes c.
func (c Change) Inverse() Change { return Change{c.U, c.V, c.After, c.Before} }

// ArcLists is a graph as lists of arcs, in no particular order.
type ArcLists struct {
	arcs   [][]Arc // without loops
	loops  []float64
	degree []float64
	volume float64

	copied Marks   // the nodes last copied,
	number []int32 // and their numbers in the copy
}

// New returns a network with the nodes and edges of g.
func New(g *graph.Graph) *ArcLists {
	n := g.Nodes()
	net := &ArcLists{arcs: make([][]Arc, n), loops: make([]float64, n), degree: make([]float64, n)}
	offsets, targets, weights := g.Adjacency()
	all := make([]Arc, len(targets))
	for i, v := range targets {
		all[i] = Arc{v, 1}
		if weights != nil {
			all[i].Weight = weights[i]
		}
	}
	for u := range int32(n) {
		net.arcs[u] = slices.Clip(all[offsets[u]:offsets[u+1]])
		net.loops[u], net.degree[u] = g.Weight(u, u), g.Degree(u)
		net.volume += net.degree[u]
	}
	return net
}

// Nodes returns the number of nodes.
func (net *ArcLists) Nodes() int { return len(net.arcs) }

// Arcs returns the edges from u to other nodes. The next change may reorder them.
func (net *ArcLists) Arcs(u int32) []Arc { return net.arcs[u] }

// Degree returns the total weight of the edges at u, as a running sum.
func (net *ArcLists) Degree(u int32) float64 { return net.degree[u] }

// Volume returns the sum of all degrees, as a running sum.
func (net *ArcLists) Volume() float64 { return net.volume }

// Weight returns the weight of the edge between u and v, or 0 if there is none.
func (net *ArcLists) Weight(u, v int32) float64 {
	if u == v {
		return net.loops[u]
	}
	if len(net.arcs[v]) < len(net.arcs[u]) {
		u, v = v, u
	}
	if i := net.find(u, v); i >= 0 {
		return net.arcs[u][i].Weight
	}
	return 0
}

// Resize adds nodes without edges, or drops the last nodes, which must have none.
func (net *ArcLists) Resize(n int) {
	net.arcs, net.loops, net.degree = resize(net.arcs, n), resize(net.loops, n), resize(net.degree, n)
}

func resize[T any](s []T, n int) []T {
	if n <= len(s) {
		return s[:n]
	}
	return append(s, make([]T, n-len(s))...)
}

// Apply makes a change whose Before is the edge's present weight.
func (net *ArcLists) Apply(c Change) {
	if c.U == c.V {
		net.loops[c.U] = c.After
	} else {
		net.setArc(c.U, c.V, c)
		net.setArc(c.V, c.U, c)
		net.addDegree(c.V, c.Delta())
	}
	net.addDegree(c.U, c.Delta())
}

// Clear removes all edges of the given nodes, which make up whole components.
func (net *ArcLists) Clear(nodes []int32) {
	for _, u := range nodes {
		net.volume -= net.degree[u]
		net.arcs[u], net.loops[u], net.degree[u] = nil, 0, 0
	}
}

func (net *ArcLists) addDegree(u int32, delta float64) {
	net.degree[u] += delta
	net.volume += delta
	if len(net.arcs[u]) == 0 {
		net.degree[u] = net.loops[u] // a node that comes back brings no rounding error with it
	}
}

func (net *ArcLists) setArc(u, v int32, c Change) {
	arcs := net.arcs[u]
	switch {
	case c.Before == 0:
		net.arcs[u] = append(arcs, Arc{v, c.After})
	case c.After == 0:
		arcs[net.find(u, v)] = arcs[len(arcs)-1]
		net.arcs[u] = arcs[:len(arcs)-1]
	default:
		arcs[net.find(u, v)].Weight = c.After
	}
}

func (net *ArcLists) find(u, v int32) int {
	return slices.IndexFunc(net.arcs[u], func(arc Arc) bool { return arc.To == v })
}

// Graph returns a copy of the edges among the given nodes, in time proportional
// to their arcs. Its node i is nodes[i].
func (net *ArcLists) Graph(nodes []int32) (*graph.Graph, error) {
	net.copied.Reset(net.Nodes())
	net.number = resize(net.number, net.Nodes())
	number, arcs := net.number, 0
	for i, u := range nodes {
		net.copied.Add(u)
		number[u] = int32(i)
		arcs += len(net.arcs[u])
	}
	from, to, weights := make([]int32, 0, arcs/2), make([]int32, 0, arcs/2), make([]float64, 0, arcs/2)
	for _, u := range nodes {
		if w := net.loops[u]; w > 0 {
			from, to, weights = append(from, number[u]), append(to, number[u]), append(weights, w)
		}
		for _, arc := range net.arcs[u] {
			if u < arc.To && net.copied.Has(arc.To) {
				from, to, weights = append(from, number[u]), append(to, number[arc.To]), append(weights, arc.Weight)
			}
		}
	}
	if !slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		weights = nil // which builds faster
	}
	return graph.FromArrays(len(nodes), from, to, weights)
}
