package change

import "github.com/twoforest/twoforest/kc/graph"

// Edited returns g, without its names, with the weight of each given pair set
// in turn. It has as many more nodes as the pairs need.
func Edited(g *graph.Graph, edits []graph.Edge) (*graph.Graph, error) {
	nodes := g.Nodes()
	weights, touched := map[[2]int32]float64{}, make([]bool, nodes)
	for _, e := range edits {
		pair := ascending(e.U, e.V)
		weights[pair], nodes = e.Weight, max(nodes, int(pair[1])+1)
		if int(pair[0]) < len(touched) {
			touched[pair[0]] = true
		}
	}
	edges := make([]graph.Edge, 0, g.Edges()+len(weights))
	for e := range g.All() {
		if touched[e.U] {
			if _, edited := weights[[2]int32{e.U, e.V}]; edited {
				continue
			}
		}
		edges = append(edges, e)
	}
	for pair, weight := range weights {
		edges = append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: weight})
	}
	return graph.New(nodes, edges)
}
