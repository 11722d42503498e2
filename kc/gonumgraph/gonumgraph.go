// Package gonumgraph converts the graphs of gonum.org/v1/gonum/graph.
package gonumgraph

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	gonum "gonum.org/v1/gonum/graph"

	"github.com/twoforest/twoforest/kc/graph"
)

// From copies a gonum graph. Nodes are numbered in order of their IDs and named
// by them, so equal graphs give equal estimates for one seed.
//
// The weights of a [gonum.Weighted] graph are kept, as strengths. A directed
// graph is read as a file would be: two opposite arcs make one edge with the sum
// of their weights, unless every arc has an opposite of the same weight. Loops
// are kept, and count once in a degree.
func From(g gonum.Graph) (*graph.Graph, error) {
	nodes := gonum.NodesOf(g.Nodes())
	slices.SortFunc(nodes, func(a, b gonum.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	number, names := make(map[int64]int32, len(nodes)), make([]string, len(nodes))
	for u, node := range nodes {
		number[node.ID()], names[u] = int32(u), strconv.FormatInt(node.ID(), 10)
	}
	weighted, hasWeights := g.(gonum.Weighted)
	var arcs []graph.Edge
	mirrored := true
	for _, node := range nodes {
		for next := g.From(node.ID()); next.Next(); {
			u, v, weight := node.ID(), next.Node().ID(), 1.0
			if hasWeights {
				weight = weighted.WeightedEdge(u, v).Weight()
				back := weighted.WeightedEdge(v, u)
				mirrored = mirrored && back != nil && back.Weight() == weight
			}
			if !(weight >= 0) || math.IsInf(weight, 0) {
				return nil, fmt.Errorf("the edge from node %d to node %d has weight %v: weights are strengths, and must be positive and finite", u, v, weight)
			}
			// Without weights, an arc that has an opposite adds nothing to it.
			if hasWeights || u <= v || g.Edge(v, u) == nil {
				arcs = append(arcs, graph.Edge{U: number[u], V: number[v], Weight: weight})
			}
		}
	}
	if hasWeights && mirrored {
		arcs = slices.DeleteFunc(arcs, func(e graph.Edge) bool { return e.U > e.V })
	}
	converted, err := graph.New(len(nodes), arcs)
	if err != nil {
		return nil, err
	}
	return converted.WithNames(names)
}
