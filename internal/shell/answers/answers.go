// Package answers has what the shells show of a [kc.Study]: each answer with its nodes named, as
// JSON, as a table and in words. The command prints that JSON and the ES module returns it, so it
// is promised, and so are the places of a table's columns.
package answers

import (
	"cmp"
	"context"

	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/hitting"
)

// Size counts a graph.
type Size struct {
	Nodes int `json:"nodes"`
	Edges int `json:"edges"`
}

// Link is an edge between two named nodes.
type Link struct {
	U      string  `json:"u"`
	V      string  `json:"v"`
	Weight float64 `json:"weight"`
}

func link(s *kc.Study, e graph.Edge) Link { return Link{s.Name(e.U), s.Name(e.V), e.Weight} }

// Constant is the part of a [kc.Result] that other answers repeat.
type Constant struct {
	Kemeny float64    `json:"kemeny"`
	Low    float64    `json:"low"`
	High   float64    `json:"high"`
	Exact  bool       `json:"exact"`
	Method string     `json:"method"`
	Seed   uint64     `json:"seed"`
	Kind   chain.Kind `json:"kind,omitempty"`
	Size
}

func constant(r kc.Result) Constant {
	return Constant{r.Kemeny, r.Low, r.High, r.Exact, string(r.Method), r.Seed, r.Kind, Size{r.Nodes, r.Edges}}
}

// Standing is a [kc.Standing].
type Standing struct {
	Constant
	Floor   float64    `json:"floor"`
	Rewired kc.Rewired `json:"rewired,omitzero"`
	Notes   []string   `json:"notes"`
}

// Gauge asks [kc.Study.Gauge].
func Gauge(ctx context.Context, study *kc.Study, o kc.Options) (Standing, error) {
	s, err := study.Gauge(ctx, o)
	return Standing{constant(s.Estimate), s.Floor, s.Rewired, s.Notes}, err
}

// Number writes a number for a table.
type Number func(float64) string

// First returns at most top items, or all if that is 0.
func First[T any](items []T, top int) []T { return items[:min(len(items), cmp.Or(top, len(items)))] }

// StateRows is the table of hitting times.
func StateRows(states []hitting.State, number Number) [][]string {
	rows := [][]string{{"name", "stationary", "hitting", "low", "high"}}
	for _, s := range states {
		rows = append(rows, []string{safe.Cell(s.Name), number(s.Stationary), number(s.Hitting), number(s.Low), number(s.High)})
	}
	return rows
}

// SuggestionRows is the table of new edges. An unknown distance is left empty.
func SuggestionRows(top []kc.Suggestion, number Number) [][]string {
	rows := [][]string{{"source", "target", "weight", "delta", "distance"}}
	for _, s := range top {
		row := []string{safe.Cell(s.U), safe.Cell(s.V), number(s.Weight), number(s.Delta), ""}
		if s.Distance > 0 {
			row[4] = number(s.Distance)
		}
		rows = append(rows, row)
	}
	return rows
}
