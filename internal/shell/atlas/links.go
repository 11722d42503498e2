package atlas

import (
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

// linkList is the rows of the table of edges: a graph's edges, or a chain's arcs from U to V.
type linkList struct {
	links    []graph.Edge
	directed bool
	// place returns that of a link, or −1 if there is none. An edge has one place for both directions.
	place func(u, v int32) int
}

func edgesOf(g *graph.Graph) linkList {
	place := component.EdgePlaces(g)
	return linkList{links: slices.Collect(g.All()), place: func(u, v int32) int {
		if g.Weight(u, v) == 0 {
			return -1
		}
		return place(min(u, v), max(u, v))
	}}
}

// arcsOf gives a transition its probability, whatever the chain's row sums to.
func arcsOf(c *chain.Chain) linkList {
	links := make([]graph.Edge, 0, c.Arcs())
	for u := range int32(c.States()) {
		total := 1.0
		if c.Kind() == chain.Steps {
			total = c.Total(u)
		}
		targets, weights := c.Row(u)
		for i, v := range targets {
			links = append(links, graph.Edge{U: u, V: v, Weight: weights[i] / total})
		}
	}
	return linkList{links: links, directed: true, place: func(u, v int32) int {
		i, found := slices.BinarySearchFunc(links, graph.Edge{U: u, V: v}, func(a, b graph.Edge) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) })
		if !found {
			return -1
		}
		return i
	}}
}

var weightLabels = map[chain.Kind]string{chain.Steps: "Probability", chain.Rates: "Rate"}
