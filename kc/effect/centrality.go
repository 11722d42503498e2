package effect

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
)

// Centralities ranks every edge of a graph's largest component by its Kemeny centrality
// (Altafini, Bini, Cutini, Meini and Poloni, "An edge centrality measure based on the Kemeny
// constant", 2023). That is the rise in κ when the edge is swapped for a loop of its weight at
// each end, which leaves every degree as it was. For a bridge it is κ less the κ of both sides.
// So it is finite and never negative, and one ranking holds all the edges. A loop's is 0.
type Centralities struct {
	Kemeny  float64   `json:"kemeny"` // an estimate to ±1%, unless Exact
	Nodes   int       `json:"nodes"`
	Edges   []Central `json:"edges"` // by falling Centrality
	Exact   bool      `json:"exact"`
	Samples int       `json:"samples"`
	Notes   []string  `json:"notes"`
}

// Central is an edge and its centrality. U ≤ V are nodes of the graph that was given.
type Central struct {
	U          int32   `json:"u"`
	V          int32   `json:"v"`
	Weight     float64 `json:"weight"`
	Centrality float64 `json:"centrality"`
	// Low and High bound its 95% interval, and equal it if it is exact.
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	CutOff int     `json:"cut_off"` // the nodes on a bridge's smaller side; 0 for any other edge
}

// exactWork is worth exact centralities: it takes about as long as sampling them does.
const exactWork = 2e10

// Centrality finds the centralities. They are exact where the graph factors in some seconds, at
// about three times the cost of the exact κ. Elsewhere they come from solves for random currents,
// with intervals of about ±30%, and the highest are then made exact by a solve each.
func Centrality(ctx context.Context, g *graph.Graph, o Options) (Centralities, error) {
	if g == nil || g.Nodes() == 0 {
		return Centralities{}, errNoNodes
	}
	largest, nodes := g.Largest()
	c := Centralities{Nodes: len(nodes), Notes: leftOut(g, largest), Edges: make([]Central, 0, largest.Edges())}
	err := factor.ErrTooDear
	if o.Exact || o.Samples <= 0 || len(nodes) == 1 {
		err = c.solve(ctx, largest, o)
	}
	if errors.Is(err, factor.ErrTooDear) && !o.Exact {
		err = c.sample(ctx, largest, o)
	}
	if err != nil {
		return Centralities{}, err
	}
	c.Edges = sorted(c.Edges, func(e Central) float64 { return e.Centrality })
	for i := range c.Edges {
		e := &c.Edges[i]
		e.U, e.V = nodes[e.U], nodes[e.V]
	}
	return c, ctx.Err()
}

func (c *Centralities) solve(ctx context.Context, g *graph.Graph, o Options) error {
	s, err := score(ctx, g, o.limitsUpTo(exactWork), o)
	if err != nil {
		return err
	}
	c.Kemeny, c.Exact = s.Kemeny, true
	return s.each(ctx, func(e graph.Edge, cutOff int, steep bool) error {
		value, err := s.centrality(ctx, e, steep)
		c.Edges = append(c.Edges, Central{e.U, e.V, e.Weight, value, value, value, cutOff})
		return err
	})
}

// sorted returns the items by falling magnitude. It compares about ten digits, so that edges
// which are alike by symmetry tie, and keep their order.
func sorted[T any](items []T, value func(T) float64) []T {
	const dropped = 18
	keys, ordered := make([]float64, len(items)), make([]T, len(items))
	for i, item := range items {
		keys[i] = -math.Float64frombits((math.Float64bits(math.Abs(value(item))) + 1<<(dropped-1)) >> dropped << dropped)
	}
	for i, place := range rank.Ascending(keys) {
		ordered[i] = items[place]
	}
	return ordered
}

// Values returns one centrality for each edge of g, the graph that was ranked, in the order
// of [graph.Graph.All]. It is NaN for an edge outside the largest component.
func (c Centralities) Values(g *graph.Graph) []float64 {
	place, values := component.EdgePlaces(g), slices.Repeat([]float64{math.NaN()}, g.Edges())
	for _, e := range c.Edges {
		values[place(e.U, e.V)] = e.Centrality
	}
	return values
}
