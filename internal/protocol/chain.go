package protocol

import (
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/hitting"
)

const (
	// Tables gives the whole of a chain of at most [MostTabled] states.
	Tables Op[None, None, Matrices] = "chain.tables"

	// Nodes is hitting.States on the engine's chain or graph.
	Nodes Op[NodesParams, Progress, hitting.Ranking] = "chain.nodes"

	// Passage is hitting.Time on the engine's chain or graph.
	Passage Op[PassageParams, Progress, hitting.Passage] = "chain.passage"

	// Reweigh previews a new weight, in the file's own units, for an arc of the engine's chain.
	Reweigh Op[Entry, effect.Progress, effect.Change] = "chain.whatif"
)

// MostTabled is the most states that a page has room for in a table.
const MostTabled = 50

// Entry is a place in a chain's matrix, and a number for it.
type Entry struct {
	From  string  `json:"from"`
	To    string  `json:"to"`
	Value float64 `json:"value"`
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

// NodesParams has the names of the ES module's options.
type NodesParams struct {
	Top     int    `json:"top,omitempty"`
	Exact   bool   `json:"exact,omitempty"`
	Samples int    `json:"samples,omitempty"`
	Seed    uint64 `json:"seed,omitempty"`
}

// PassageParams has the names of the ES module's options.
type PassageParams struct {
	From  string `json:"from"`
	To    string `json:"to"`
	Exact bool   `json:"exact,omitempty"`
}
