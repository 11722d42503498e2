package answers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

// EdgeEffects is the head of a ranking of edges. By their change in κ, Top and Bridges are apart. By
// centrality or slope Top has all alike, and Bridges repeats those of them that are bridges.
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
	Kind     chain.Kind   `json:"kind,omitempty"` // set if they are arcs
}

// EdgeEffect has Delta for an edge, or CutOff for a bridge.
type EdgeEffect struct {
	Link
	CutOff int `json:"cut_off,omitempty"`

	Centrality *float64 `json:"centrality,omitempty"` // An arc has none.
	// Low and High bound its interval, in a ranking by centrality.
	Low  *float64 `json:"low,omitempty"`
	High *float64 `json:"high,omitempty"`

	Delta *float64 `json:"delta"` // nil for a bridge, and where it is not known

	Slope      float64 `json:"slope"`
	SlopeError float64 `json:"slope_error,omitempty"` // the half-width of its interval, if it was sampled
}

// The measures that edges are ranked by.
const (
	ByDelta      = "delta"
	ByCentrality = "centrality"
	BySlope      = "slope"
)

// Edges is the scores of a study's edges, and how they are to be ranked.
type Edges struct {
	kc.Scores
	By    string
	study *kc.Study
}

// Removals ranks edges by their change in κ.
func Removals(ctx context.Context, study *kc.Study, o kc.Options) (Edges, error) {
	scores, err := study.Removals(ctx, o)
	return Edges{scores, ByDelta, study}, err
}

// RankEdges ranks them by a measure. A graph's are ranked by centrality where their changes can't be had.
func RankEdges(ctx context.Context, study *kc.Study, by string, o kc.Options) (Edges, error) {
	var notes []string
	switch arcs := study.Walk().Graph == nil; {
	case !slices.Contains([]string{ByDelta, ByCentrality, BySlope}, by):
		return Edges{}, fmt.Errorf("edges can't be ranked by %q: choose delta, centrality or slope", by)
	case arcs && by == ByCentrality:
		return Edges{}, errors.New("an arc has no Kemeny centrality: rank the arcs by delta or by slope")
	case arcs:
		scores, err := study.Removals(ctx, o)
		return Edges{scores, by, study}, err
	case by == ByDelta && o.Samples == 0:
		edges, err := Removals(ctx, study, o)
		if !errors.Is(err, kc.ErrTooLarge) || o.Method == kc.Exact {
			return edges, err
		}
		notes = []string{"The graph's factor does not fit in memory, so the edges are ranked by centrality alone. For the change that one edge makes, use whatif."}
	}
	if by == ByDelta {
		by = ByCentrality
	}
	scores, err := study.Centrality(ctx, o)
	scores.Notes = slices.Insert(scores.Notes, 0, notes...)
	return Edges{scores, by, study}, err
}

// Head names at most top edges, and as many bridges, or all if that is 0.
func (e Edges) Head(top int) EdgeEffects {
	head := EdgeEffects{Kemeny: e.Kemeny, Size: Size{e.Order, len(e.Edges)}, Notes: e.Notes, Exact: e.Exact(), Samples: e.Samples}
	if e.Arcs {
		head.Kind = e.study.Walk().Chain.Kind()
	}
	for i, count := range e.CutOff {
		if count > 0 {
			head.Bridging++
		} else if e.Deltas != nil && e.Deltas[i] < 0 {
			head.Lowering++
		}
	}
	if e.By == ByDelta {
		edges, bridges := rank.Removals(e.Deltas, e.CutOff)
		head.Top, head.Bridges = e.name(First(edges, top)), e.name(First(bridges, top))
	} else {
		values := e.Values
		if e.By == BySlope {
			values = e.Slopes
		}
		head.Top = e.name(First(rank.BySize(values), top))
		head.Bridges = slices.DeleteFunc(slices.Clone(head.Top), func(e EdgeEffect) bool { return e.CutOff == 0 })
	}
	return head
}

func (e Edges) name(places []int32) []EdgeEffect {
	named := make([]EdgeEffect, len(places))
	for k, i := range places {
		named[k] = EdgeEffect{Link: link(e.study, e.Edges[i]), CutOff: int(e.CutOff[i]), Slope: e.Slopes[i]}
		if !e.Arcs {
			named[k].Centrality = &e.Values[i]
		}
		if e.SlopeErrors != nil {
			named[k].SlopeError = e.SlopeErrors[i]
		}
		if e.Deltas != nil && e.CutOff[i] == 0 && !math.IsNaN(e.Deltas[i]) {
			named[k].Delta = &e.Deltas[i]
		}
		if e.By != ByDelta && !e.Arcs {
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
	header, edges := []string{"centrality", "low", "high", "cut_off"}, head.Top
	changes := e.By == ByDelta || e.Arcs
	if changes {
		header = []string{"delta", "effect", "cut_off", "centrality"}
	}
	if e.By == ByDelta {
		edges = append(edges, head.Bridges...)
	}
	cell := func(x *float64) string {
		if x == nil {
			return ""
		}
		return number(*x)
	}
	rows := [][]string{slices.Concat([]string{"source", "target", "weight"}, header, []string{"slope", "slope_error"})}
	for _, edge := range edges {
		row, outcome, cutOff := []string{safe.Cell(edge.U), safe.Cell(edge.V), number(edge.Weight)}, "unknown", ""
		if edge.CutOff > 0 {
			outcome, cutOff = "bridge", strconv.Itoa(edge.CutOff)
		} else if edge.Delta != nil {
			outcome = []string{"lowers", "none", "raises"}[cmp.Compare(*edge.Delta, 0)+1]
		}
		if changes {
			row = append(row, cell(edge.Delta), outcome, cutOff, cell(edge.Centrality))
		} else {
			row = append(row, cell(edge.Centrality), cell(edge.Low), cell(edge.High), cutOff)
		}
		rows = append(rows, append(row, number(edge.Slope), number(edge.SlopeError)))
	}
	return rows
}
