package component

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// EdgePlaces returns a function that gives the place of an edge, with u ≤ v, in [graph.Graph.All].
func EdgePlaces(g *graph.Graph) func(u, v int32) int {
	// The edges of u, its loop and then those to higher nodes, end at ends[u].
	ends, count := make([]int, g.Nodes()), 0
	for e := range g.All() {
		count++
		ends[e.U] = count
	}
	return func(u, v int32) int {
		neighbors := g.Neighbors(u)
		higher, _ := slices.BinarySearch(neighbors, v+1)
		return ends[u] - 1 - len(neighbors[higher:])
	}
}
