package annotated

import (
	"math"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Edited returns the network for a changed graph. Its links, read again by the
// usual rules, give that graph.
func (n *Network) Edited(g *graph.Graph) *Network {
	numbers := make(map[string]int, n.Graph.Nodes())
	for u := range n.Graph.Nodes() {
		numbers[n.Graph.Name(int32(u))] = u + 1
	}
	was := make([]int, g.Nodes()) // by new node: the old one, or −1
	for u := range was {
		was[u] = numbers[g.Name(int32(u))] - 1
	}
	e := &Network{Graph: g, Nodes: pickAll(n.Nodes, was), X: pick(n.X, was, math.NaN()), Y: pick(n.Y, was, math.NaN()), Geographic: n.Geographic}
	byPair, mirrored := n.ByPair(), n.Mirrored()
	var origins []int // by new link: the old one, or −1
	for edge := range g.All() {
		u, v := int32(was[edge.U]), int32(was[edge.V])
		links := byPair[[2]int32{min(u, v), max(u, v)}]
		if links == nil {
			links = []int{-1}
			if edge.U != edge.V && (mirrored || n.Directed != nil) {
				links = []int{-1, -2}
			}
		}
		counted := float64(len(links)) // the links that add up to the edge
		if mirrored && edge.U != edge.V {
			counted /= 2
		}
		for _, i := range links {
			from, to, weight := edge.U, edge.V, edge.Weight/counted
			if i == -2 || i >= 0 && n.From[i] != u {
				from, to = to, from
			}
			if i >= 0 && n.Weights != nil {
				weight = n.Weights[i] * (edge.Weight / n.Graph.Weight(u, v))
			}
			e.From, e.To, e.Weights, origins = append(e.From, from), append(e.To, to), append(e.Weights, weight), append(origins, i)
		}
	}
	if !mirrored && e.Mirrored() { // so each pair of links now counts once
		for i := range e.Weights {
			if e.From[i] != e.To[i] {
				e.Weights[i] *= 2
			}
		}
	}
	if n.Weights == nil && !HasWeights(g) {
		e.Weights = nil
	}
	e.Directed, e.Links = pick(n.Directed, origins, true), pickAll(n.Links, origins)
	e.Whole, e.Types, e.IDs = n.Whole, n.Types, pick(n.IDs, origins, "")
	return e
}

// HasWeights reports whether any edge or loop has a weight other than 1.
func HasWeights(g *graph.Graph) bool {
	for u := range int32(g.Nodes()) {
		if loop := g.Weight(u, u); loop != 0 && loop != 1 {
			return true
		}
	}
	return g.Weighted()
}

// pick is [component.Pick], but keeps nil.
func pick[T any](values []T, places []int, blank T) []T {
	if values == nil {
		return nil
	}
	return component.Pick(values, places, blank)
}

func pickAll(attributes []reading.Values, places []int) (picked []reading.Values) {
	for _, a := range attributes {
		picked = append(picked, reading.Values{Name: a.Name, Values: pick(a.Values, places, "")})
	}
	return picked
}
