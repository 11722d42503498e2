package answers

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
)

// EdgeEffects is the head of a ranking of edges. By their change in κ, Top and Bridges are apart. By
// centrality Top has all alike, and Bridges repeats those of them that are bridges.
type EdgeEffects struct {
	Kemeny   float64      `json:"kemeny"`
	Size                  // of the largest component, bridges included
	Lowering int          `json:"lowering"` // the edges whose removal is known to lower κ
	Bridging int          `json:"bridging"` // the bridges
	Top      []EdgeEffect `json:"top"`
	Bridges  []EdgeEffect `json:"bridges"`
	Notes    []string     `json:"notes"`
	Exact    bool         `json:"exact"`
	Samples  int          `json:"samples"`
}

// EdgeEffect has Delta for an edge, or CutOff for a bridge.
type EdgeEffect struct {
	Link
	CutOff int `json:"cut_off,omitempty"`

	Centrality float64 `json:"centrality"`
	// Low and High bound its interval, in a ranking by centrality.
	Low  *float64 `json:"low,omitempty"`
	High *float64 `json:"high,omitempty"`

	Delta *float64 `json:"delta"` // nil for a bridge, and where it is not known
}

// Edges is the scores of a study's edges, and how they are to be ranked.
type Edges struct {
	kc.Scores
	ByDelta bool
	study   *kc.Study
}

// Removals ranks edges by their change in κ.
func Removals(ctx context.Context, study *kc.Study, o kc.Options) (Edges, error) {
	scores, err := study.Removals(ctx, o)
	return Edges{scores, true, study}, err
}

// RankEdges ranks them by centrality, unless their changes are asked for and can be had.
func RankEdges(ctx context.Context, study *kc.Study, byDelta bool, o kc.Options) (Edges, error) {
	var notes []string
	if byDelta && o.Samples == 0 {
		edges, err := Removals(ctx, study, o)
		if !errors.Is(err, kc.ErrTooLarge) || o.Method == kc.Exact {
			return edges, err
		}
		notes = []string{"The graph's factor does not fit in memory, so the edges are ranked by centrality alone. For the change that one edge makes, use whatif."}
	}
	scores, err := study.Centrality(ctx, o)
	scores.Notes = slices.Insert(scores.Notes, 0, notes...)
	return Edges{scores, false, study}, err
}

// Head names at most top edges, and as many bridges, or all if that is 0.
func (e Edges) Head(top int) EdgeEffects {
	head := EdgeEffects{Kemeny: e.Kemeny, Size: Size{e.Order, len(e.Edges)}, Notes: e.Notes, Exact: e.Exact(), Samples: e.Samples}
	for i, count := range e.CutOff {
		if count > 0 {
			head.Bridging++
		} else if e.Deltas != nil && e.Deltas[i] < 0 {
			head.Lowering++
		}
	}
	if e.ByDelta {
		edges, bridges := rank.Removals(e.Deltas, e.CutOff)
		head.Top, head.Bridges = e.name(First(edges, top)), e.name(First(bridges, top))
	} else {
		head.Top = e.name(First(e.Ranking(), top))
		head.Bridges = slices.DeleteFunc(slices.Clone(head.Top), func(e EdgeEffect) bool { return e.CutOff == 0 })
	}
	return head
}

func (e Edges) name(places []int32) []EdgeEffect {
	named := make([]EdgeEffect, len(places))
	for k, i := range places {
		named[k] = EdgeEffect{Link: link(e.study, e.Edges[i]), CutOff: int(e.CutOff[i]), Centrality: e.Values[i]}
		if e.Deltas != nil && e.CutOff[i] == 0 && !math.IsNaN(e.Deltas[i]) {
			named[k].Delta = &e.Deltas[i]
		}
		if !e.ByDelta {
			named[k].Low, named[k].High = &e.Low[i], &e.High[i]
		}
	}
	return named
}

// Spread takes a value for each scored edge, and returns one for each edge of the whole
// graph, in the order of [graph.Graph.All]. It is NaN outside the largest component.
func (e Edges) Spread(values []float64) (all []float64) {
	next := 0
	for edge := range e.study.Walk().Graph.All() {
		if next < len(e.Edges) && e.Edges[next] == edge {
			all, next = append(all, values[next]), next+1
		} else {
			all = append(all, math.NaN())
		}
	}
	return all
}

// Rows is the table of the edges, and then of the bridges if those are apart.
func (e Edges) Rows(top int, number Number) [][]string {
	head := e.Head(top)
	header, edges := []string{"source", "target", "weight", "centrality", "low", "high", "cut_off"}, head.Top
	if e.ByDelta {
		header, edges = []string{"source", "target", "weight", "delta", "effect", "cut_off", "centrality"}, append(edges, head.Bridges...)
	}
	rows := [][]string{header}
	for _, edge := range edges {
		row, cutOff := []string{safe.Cell(edge.U), safe.Cell(edge.V), number(edge.Weight)}, ""
		if edge.CutOff > 0 {
			cutOff = strconv.Itoa(edge.CutOff)
		}
		switch {
		case !e.ByDelta:
			row = append(row, number(edge.Centrality), number(*edge.Low), number(*edge.High), cutOff)
		case edge.Delta == nil:
			row = append(row, "", "bridge", cutOff, number(edge.Centrality))
		default:
			outcome := []string{"lowers", "none", "raises"}[cmp.Compare(*edge.Delta, 0)+1]
			row = append(row, number(*edge.Delta), outcome, cutOff, number(edge.Centrality))
		}
		rows = append(rows, row)
	}
	return rows
}
