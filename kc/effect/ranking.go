package effect

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// Ranking has every edge of a graph's largest component, in one of two lists.
type Ranking struct {
	Kemeny  float64  `json:"kemeny"`
	Nodes   int      `json:"nodes"`
	Edges   []Edge   `json:"edges"`   // by falling size of Delta, whatever its sign
	Bridges []Bridge `json:"bridges"` // by falling CutOff
	Notes   []string `json:"notes"`
}

// Edge is an edge whose removal leaves the component connected. U ≤ V are
// nodes of the graph that was given.
type Edge struct {
	U      int32   `json:"u"`
	V      int32   `json:"v"`
	Weight float64 `json:"weight"`
	Delta  float64 `json:"delta"` // κ without the edge, less κ with it; negative if removal lowers κ

	Centrality float64 `json:"centrality"` // see [Centralities]
}

// Bridge is an edge whose removal cuts the component in two, which makes its κ
// infinite.
type Bridge struct {
	U      int32   `json:"u"`
	V      int32   `json:"v"`
	Weight float64 `json:"weight"`
	CutOff int     `json:"cut_off"` // the nodes on its smaller side

	Centrality float64 `json:"centrality"` // see [Centralities]
}

// ErrTooLarge is wrapped by the error for a factor that does not fit in memory.
var ErrTooLarge = kc.ErrTooLarge

// Edges is [kc.Study.Removals] for one question, with the edges in order.
func Edges(ctx context.Context, g *graph.Graph, o Options) (Ranking, error) {
	s, err := kc.NewStudy(kc.Walk{Graph: g}).Removals(ctx, o.forStudy())
	if err != nil {
		return Ranking{}, err
	}
	edges, bridges := rank.Removals(s.Deltas, s.CutOff)
	r := Ranking{Kemeny: s.Kemeny, Nodes: s.Order, Notes: s.Notes, Edges: make([]Edge, len(edges)), Bridges: make([]Bridge, len(bridges))}
	for place, i := range edges {
		r.Edges[place] = Edge{s.Edges[i].U, s.Edges[i].V, s.Edges[i].Weight, s.Deltas[i], s.Values[i]}
	}
	for place, i := range bridges {
		r.Bridges[place] = Bridge{s.Edges[i].U, s.Edges[i].V, s.Edges[i].Weight, int(s.CutOff[i]), s.Values[i]}
	}
	return r, nil
}

// Lowering returns the number of edges whose removal lowers κ.
func (r Ranking) Lowering() int {
	count := 0
	for _, e := range r.Edges {
		if e.Delta < 0 {
			count++
		}
	}
	return count
}

// Deltas returns one change in κ for each edge of g, the graph that was ranked,
// in the order of [graph.Graph.All]. It is +Inf for a bridge, and NaN for an
// edge outside the largest component.
func (r Ranking) Deltas(g *graph.Graph) []float64 {
	place, deltas := component.EdgePlaces(g), slices.Repeat([]float64{math.NaN()}, g.Edges())
	for _, e := range r.Edges {
		deltas[place(e.U, e.V)] = e.Delta
	}
	for _, b := range r.Bridges {
		deltas[place(b.U, b.V)] = math.Inf(1)
	}
	return deltas
}

// Central returns the edges and the bridges in one ranking, by their centrality.
func (r Ranking) Central() Centralities {
	edges := make([]Central, 0, len(r.Edges)+len(r.Bridges))
	for _, e := range r.Edges {
		edges = append(edges, Central{e.U, e.V, e.Weight, e.Centrality, e.Centrality, e.Centrality, 0})
	}
	for _, b := range r.Bridges {
		edges = append(edges, Central{b.U, b.V, b.Weight, b.Centrality, b.Centrality, b.Centrality, b.CutOff})
	}
	values := make([]float64, len(edges))
	for i, e := range edges {
		values[i] = e.Centrality
	}
	c := Centralities{Kemeny: r.Kemeny, Nodes: r.Nodes, Edges: make([]Central, len(edges)), Exact: true, Notes: r.Notes}
	for place, i := range rank.BySize(values) {
		c.Edges[place] = edges[i]
	}
	return c
}
