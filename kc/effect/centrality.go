package effect

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// Centralities ranks every edge of a graph's largest component by its Kemeny centrality, which
// [kc.Study.Centrality] defines.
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

// Centrality is [kc.Study.Centrality] for one question, with the edges in order.
func Centrality(ctx context.Context, g *graph.Graph, o Options) (Centralities, error) {
	s, err := kc.NewStudy(kc.Walk{Graph: g}).Centrality(ctx, o.forStudy())
	if err != nil {
		return Centralities{}, err
	}
	c := Centralities{Kemeny: s.Kemeny, Nodes: s.Order, Edges: make([]Central, len(s.Edges)), Exact: s.Exact(), Samples: s.Samples, Notes: s.Notes}
	for place, i := range s.Ranking() {
		c.Edges[place] = Central{s.Edges[i].U, s.Edges[i].V, s.Edges[i].Weight, s.Values[i], s.Low[i], s.High[i], int(s.CutOff[i])}
	}
	return c, ctx.Err()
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
