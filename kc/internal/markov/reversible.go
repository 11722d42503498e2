package markov

import (
	"math"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

// Reversible returns the weighted graph, with loops, on which a walk is the given chain,
// if there is one. A step of that walk takes the time returned, which is 1 but for rates.
func Reversible(c *chain.Chain) (g *graph.Graph, step float64, found bool) {
	const tolerance, widest = 1e-13, 1e100
	// A state's weights, times its scale, are those of its edges.
	scale, queue := make([]float64, c.States()), make([]int32, 1, c.States())
	scale[0] = 1
	var edges []graph.Edge
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		targets, weights := c.Row(u)
		for k, v := range targets {
			flow, back := float64(scale[u]*weights[k]), c.Weight(v, u)
			if scale[v] == 0 {
				scale[v], queue = flow/back, append(queue, v)
			}
			if back == 0 || !(1/widest < flow && flow < widest) || math.Abs(float64(scale[v]*back)-flow) > tolerance*flow {
				return nil, 0, false
			}
			if u <= v {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: flow})
			}
		}
	}
	g, step, err := withEdges(c, edges, scale)
	return g, step, err == nil
}

// withEdges returns the graph on a chain's states, in which each state's weights come to its scale times its total.
func withEdges(c *chain.Chain, edges []graph.Edge, scale []float64) (g *graph.Graph, step float64, err error) {
	names, fastest := make([]string, c.States()), 0.0
	for u := range int32(c.States()) {
		names[u], fastest = c.Name(u), max(fastest, c.Total(u))
	}
	step = 1
	if c.Kind() == chain.Rates { // Loops slow every state to the pace of the fastest.
		step = 1 / fastest
		for u := range int32(c.States()) {
			if rest := fastest - c.Total(u); rest > 0 {
				edges = append(edges, graph.Edge{U: u, V: u, Weight: scale[u] * rest})
			}
		}
	}
	if g, err = graph.New(c.States(), edges); err == nil {
		g, err = g.WithNames(names)
	}
	return g, step, err
}

// Flows is [Reversible] for the walk that steps by the chain or by its reversal in time, at the toss of a coin. An edge weighs the
// mean of the flows along its two arcs, at equilibrium. As much then flows out of any set as into it, so the two walks have the same narrow places.
func Flows(c *chain.Chain, law []float64) (g *graph.Graph, step float64, err error) {
	const faintest = 1e-60 // A state that is less likely still needs its edges.
	scale := make([]float64, len(law))
	for u, share := range law {
		scale[u] = max(share, faintest) / Unit(c, int32(u))
	}
	var edges []graph.Edge
	for a := range c.All() {
		if back := c.Weight(a.To, a.From); a.From <= a.To || back == 0 {
			flow := (float64(scale[a.From]*a.Weight) + float64(scale[a.To]*back)) / 2
			edges = append(edges, graph.Edge{U: a.From, V: a.To, Weight: max(flow, LeastLaw)})
		}
	}
	return withEdges(c, edges, scale)
}
