package answers

import (
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/hitting"
)

// StateRows returns the CSV of hitting times, with numbers as the given function writes them.
func StateRows(states []hitting.State, number func(float64) string) [][]string {
	rows := [][]string{{"name", "stationary", "hitting", "low", "high"}}
	for _, s := range states {
		rows = append(rows, []string{safe.Cell(s.Name), number(s.Stationary), number(s.Hitting), number(s.Low), number(s.High)})
	}
	return rows
}

// SuggestionRows is [StateRows] for new edges. An unknown distance is left empty.
func SuggestionRows(top []effect.Suggestion, number func(float64) string) [][]string {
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
