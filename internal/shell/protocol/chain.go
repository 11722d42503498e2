package protocol

import (
	"maps"
)

// Tables gives the whole of a chain of at most [MostTabled] states.
const Tables Op[None, None, Matrices] = "chain.tables"

// MostTabled is the most states that a page has room for in a table.
const MostTabled = 50

// Entry is a place in a chain's matrix, and a number for it. Its JSON is a stored format.
type Entry struct {
	From  string  `json:"from"`
	To    string  `json:"to"`
	Value float64 `json:"value"`
	// With has other entries of that row, by the states that they lead to, which are set together with it.
	With map[string]float64 `json:"with,omitempty"`
	// Joined says that it was made in one act with the entry before it.
	Joined bool `json:"joined,omitempty"`
}

// Set returns all that the entry sets, by the states that they lead to.
func (e Entry) Set() map[string]float64 {
	set := map[string]float64{e.To: e.Value}
	maps.Copy(set, e.With)
	return set
}

// Slack is how far from 1 the sum of a row of probabilities may be, by rounding.
const Slack = 1e-9

// Apply changes the entry's row, which has a number for each of the names. If those are
// probabilities, the others keep their proportions and share what is left, or else the
// state itself takes it.
func (e Entry) Apply(row []float64, names []string, probabilities bool) {
	set, left, rest := e.Set(), 1.0, 0.0
	for v, name := range names {
		if value, given := set[name]; given {
			row[v], left = value, left-value
		} else {
			rest += row[v]
		}
	}
	if !probabilities {
		return
	}
	if e.With != nil && left < Slack {
		left = 0
	}
	for v, name := range names {
		if _, given := set[name]; !given && rest > 0 {
			row[v] = row[v] / rest * left
		} else if name == e.From && rest == 0 {
			row[v] += left
		}
	}
}

// Matrices is a small chain and its passage times.
type Matrices struct {
	Names   []string    `json:"names"`
	Entries [][]float64 `json:"entries"` // probabilities, rates, or a directed graph's weights

	// The rest is for the states that all reach each other, and is empty if the chain has no
	// constant. A time that is too long for a float64 is −1.
	Used       []string    `json:"used"`
	Times      [][]float64 `json:"times"`
	Stationary []float64   `json:"stationary"`
	Hitting    []float64   `json:"hitting"`
}
