package tree

import "github.com/twoforest/twoforest/kc/graph"

// Renumbered returns a copy of a connected graph, without names, in which each node has its position in the tree.
func (t *Tree) Renumbered(g *graph.Graph) (*graph.Graph, error) {
	edges := make([]graph.Edge, 0, g.Edges())
	for e := range g.All() {
		edges = append(edges, graph.Edge{U: t.Position[e.U], V: t.Position[e.V], Weight: e.Weight})
	}
	return graph.New(g.Nodes(), edges)
}

// Local returns a connected graph in breadth-first order, if that brings neighbours much nearer each other in
// memory. Its node i is then the given graph's order[i]. Otherwise it returns the graph as it is, and no order.
func Local(g *graph.Graph) (_ *graph.Graph, order []int32, err error) {
	t := BreadthFirst(g, Heaviest(g))
	var before, after int64
	for u, position := range t.Position {
		for _, v := range g.Neighbors(int32(u)) {
			before, after = before+int64(max(v-int32(u), 0)), after+int64(max(t.Position[v]-position, 0))
		}
	}
	if 2*after >= before {
		return g, nil, nil
	}
	g, err = t.Renumbered(g)
	return g, t.Order, err
}
