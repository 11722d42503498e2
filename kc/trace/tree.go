package trace

import (
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Tree is a spanning tree of a tracer's graph, rooted at the tracer's root. It
// never changes. Only a [Tracer] makes valid ones.
type Tree struct {
	tracer *Tracer
	rooted *tree.Tree
}

// Parents returns each node's neighbour towards the root, and −1 for the root.
func (t Tree) Parents() []int32 { return slices.Clone(t.rooted.Parent) }

// Path returns the nodes from u to the root. Like a slice, it panics if u is out
// of range.
func (t Tree) Path(u int32) []int32 { return follow(t.rooted.Parent, u, t.tracer.root) }

// Edges returns the tree's edges, in the order of [graph.Graph.All].
func (t Tree) Edges() []graph.Edge { return t.edgesBut(t.tracer.root) }

// Weight returns the product of the tree's weights.
func (t Tree) Weight() float64 { return product(t.Edges()) }

// ID returns a string that is the same for two trees of one tracer exactly when
// they have the same edges. It suits a map's key, and is not for storing.
func (t Tree) ID() string { return identify(t.Edges()) }

// Forest is a 2-forest: a spanning tree less one edge. The side that holds the
// root is near, and the other is far.
type Forest struct {
	Edges                 []graph.Edge // in the order of [graph.Graph.All]
	Far                   []bool       // by node
	NearVolume, FarVolume float64
}

// Weight returns the product of the forest's weights.
func (f Forest) Weight() float64 { return product(f.Edges) }

// ID is to forests what [Tree.ID] is to trees.
func (f Forest) ID() string { return identify(f.Edges) }

// without returns the forest left by cutting the edge above v.
func (t Tree) without(v int32) Forest {
	f := Forest{Edges: t.edgesBut(v), Far: t.below(v)}
	for u, far := range f.Far {
		if far {
			f.FarVolume += t.tracer.graph.Degree(int32(u))
		} else {
			f.NearVolume += t.tracer.graph.Degree(int32(u))
		}
	}
	return f
}

// below marks the subtree of v.
func (t Tree) below(v int32) []bool {
	below := make([]bool, len(t.rooted.Order))
	for _, u := range t.rooted.Order[1:] {
		below[u] = u == v || below[t.rooted.Parent[u]]
	}
	return below
}

// edgesBut returns the edges above all nodes but one.
func (t Tree) edgesBut(skipped int32) []graph.Edge {
	edges := make([]graph.Edge, 0, len(t.rooted.Order)-1)
	for _, v := range t.rooted.Order[1:] {
		if p := t.rooted.Parent[v]; v != skipped {
			edges = append(edges, t.tracer.edge(v, p))
		}
	}
	slices.SortFunc(edges, func(a, b graph.Edge) int { return int(cmp.Or(a.U-b.U, a.V-b.V)) })
	return edges
}

func (t *Tracer) edge(u, v int32) graph.Edge {
	return graph.Edge{U: min(u, v), V: max(u, v), Weight: t.graph.Weight(u, v)}
}

// across returns the graph's edges between the marked nodes and the rest.
func (t *Tracer) across(marked []bool) []graph.Edge {
	var edges []graph.Edge
	for e := range t.graph.All() {
		if marked[e.U] != marked[e.V] {
			edges = append(edges, e)
		}
	}
	return edges
}

func product(edges []graph.Edge) float64 {
	weight := 1.0
	for _, e := range edges {
		weight *= e.Weight
	}
	return weight
}

func identify(edges []graph.Edge) string {
	id := make([]byte, 0, 2*len(edges))
	for _, e := range edges {
		id = append(id, byte(e.U), byte(e.V))
	}
	return string(id)
}

// swapped returns the tree that has the edge link in place of the one above v.
// The link must have one end among the marked nodes, which are v's subtree.
func (t Tree) swapped(v int32, below []bool, link graph.Edge) []int32 {
	inside, outside := link.U, link.V
	if below[outside] {
		inside, outside = outside, inside
	}
	parent := t.Parents()
	for _, u := range follow(t.rooted.Parent, inside, v) {
		parent[u], outside = outside, u
	}
	return parent
}
