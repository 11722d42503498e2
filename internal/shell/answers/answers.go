// Package answers has what the shells show of a [kc.Study]: each answer with its nodes named, as
// JSON, as a table and in words. The command prints that JSON and the ES module returns it, so it
// is promised, and so are the places of a table's columns.
package answers

import (
	"cmp"
	"context"
	"encoding/json"
	"math"

	"github.com/twoforest/twoforest/internal/text/digits"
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

// Value writes κ, with its error if it has one.
func (k Constant) Value() string {
	if k.Exact {
		return digits.Exact(k.Kemeny)
	}
	return digits.PlusMinus(k.Kemeny, k.High-k.Kemeny)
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

// Time is one that may be infinite, which is null in JSON.
type Time float64

// MarshalJSON is for package json.
func (t Time) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(t), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(t))
}

// UnmarshalJSON is for package json.
func (t *Time) UnmarshalJSON(data []byte) error {
	*t = Time(math.Inf(1))
	return json.Unmarshal(data, (*float64)(t))
}

// cell leaves an infinite time empty.
func (t Time) cell(number Number) string {
	if math.IsInf(float64(t), 0) {
		return ""
	}
	return number(float64(t))
}

func timesOf(rows [][]float64) [][]Time {
	times := make([][]Time, len(rows))
	for i, row := range rows {
		for _, time := range row {
			times[i] = append(times[i], Time(time))
		}
	}
	return times
}

func names(s *kc.Study, nodes []int32) []string {
	named := make([]string, len(nodes))
	for i, u := range nodes {
		named[i] = s.Name(u)
	}
	return named
}

// Joint is what stands between the names of an edge's ends, or of an arc's.
func Joint(directed bool) string {
	if directed {
		return " → "
	}
	return " – "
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
