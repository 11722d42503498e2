package protocol

import (
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/hitting"
)

// These ask the engine's [kc.Study], which is of the walk as it was loaded. Their parameters have
// the names of the ES module's options.
const (
	Explain Op[AnswerParams, Progress, answers.Explanation]  = "answer.explain"
	Gauge   Op[AnswerParams, Progress, answers.Standing]     = "answer.gauge"
	Nodes   Op[RankParams, Progress, hitting.Ranking]        = "answer.nodes"
	Central Op[CentralParams, Progress, answers.EdgeEffects] = "answer.edges"
	Passage Op[PassageParams, Progress, kc.Passage]          = "answer.passage"
	Suggest Op[SuggestParams, Progress, kc.Suggestions]      = "answer.suggest"
	// Reweigh previews a new weight, in the file's own units, for an arc or an edge.
	Reweigh Op[Entry, Progress, kc.Change] = "answer.whatif"
)

// AnswerParams are those of any question.
type AnswerParams struct {
	Exact bool   `json:"exact,omitempty"`
	Seed  uint64 `json:"seed,omitempty"`
}

// RankParams are those of a ranking.
type RankParams struct {
	AnswerParams
	Top     int `json:"top,omitempty"`
	Samples int `json:"samples,omitempty"`
}

// CentralParams are those of a ranking of edges.
type CentralParams struct {
	RankParams
	By string `json:"by,omitempty"` // "delta", or else "centrality"
}

// PassageParams names the two ends.
type PassageParams struct {
	AnswerParams
	From string `json:"from"`
	To   string `json:"to"`
}

// SuggestParams is part of the user's saved work, so its JSON is a stored format.
type SuggestParams struct {
	AnswerParams
	Edges      int         `json:"edges,omitempty"`
	Weight     float64     `json:"weight,omitempty"`
	Within     float64     `json:"within,omitempty"`
	Candidates [][2]string `json:"candidates,omitzero"`
}
