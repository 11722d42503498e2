package protocol

import (
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/explain"
)

// These answer for the engine's graph as it was loaded. The command prints the same JSON, and
// the ES module returns it, so it is promised.
const (
	Explain Op[AnswerParams, Progress, Explanation]  = "answer.explain"
	Gauge   Op[AnswerParams, Progress, Standing]     = "answer.gauge"
	Central Op[CentralParams, Progress, EdgeEffects] = "answer.edges"
	// Suggest reads more candidates from the file that comes with it, if there is one.
	Suggest Op[SuggestParams, Progress, effect.Suggestions] = "answer.suggest"
)

// AnswerParams has the names of the ES module's options, as the other parameters here do.
type AnswerParams struct {
	Exact bool   `json:"exact,omitempty"`
	Seed  uint64 `json:"seed,omitempty"`
}

// CentralParams are those of a ranking of edges.
type CentralParams = NodesParams

// SuggestParams is part of the user's saved work, so its JSON is a stored format.
type SuggestParams struct {
	AnswerParams
	Edges      int         `json:"edges,omitempty"`
	Weight     float64     `json:"weight,omitempty"`
	Within     float64     `json:"within,omitempty"`
	Candidates [][2]string `json:"candidates,omitzero"`
}

// Constant is κ as an answer gives it.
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

// Explanation is an explain.Explanation with names.
type Explanation struct {
	Constant
	Bottlenecks []Bottleneck `json:"bottlenecks"` // nil where they are not defined
	Modes       []float64    `json:"modes"`
	Notes       []string     `json:"notes"`
}

// Bottleneck counts the nodes on its smaller side and the edges across, and lists both.
type Bottleneck struct {
	Share float64 `json:"share"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Size
	Side   []string `json:"side"`
	Across []Link   `json:"across"`
}

// Link is an edge between two named nodes.
type Link struct {
	U      string  `json:"u"`
	V      string  `json:"v"`
	Weight float64 `json:"weight"`
}

// Standing is an explain.Standing.
type Standing struct {
	Constant
	Floor   float64         `json:"floor"`
	Rewired explain.Rewired `json:"rewired,omitzero"`
	Notes   []string        `json:"notes"`
}
