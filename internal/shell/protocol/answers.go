package protocol

import (
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/hitting"
)

// These ask the engine's [kc.Study], which is of the walk in the call's [Version]. Their parameters have
// the names of the ES module's options.
const (
	Explain    Op[AnswerParams, Progress, answers.Explanation]  = "answer.explain"
	Gauge      Op[AnswerParams, Progress, answers.Standing]     = "answer.gauge"
	Nodes      Op[RankParams, Progress, hitting.Ranking]        = "answer.nodes"
	Central    Op[CentralParams, Progress, answers.EdgeEffects] = "answer.edges"
	Removals   Op[RankParams, Progress, answers.NodeEffects]    = "answer.removals"
	Clusters   Op[ClusterParams, Progress, answers.Clustering]  = "answer.clusters"
	Passage    Op[PassageParams, Progress, answers.Passage]     = "answer.passage"
	Passages   Op[AnswerParams, Progress, answers.Passage]      = "answer.passages"
	Absorption Op[RankParams, Progress, answers.Passage]        = "answer.absorption"
	Together   Op[TogetherParams, Progress, kc.Change]          = "answer.together"
	Suggest    Op[SuggestParams, Progress, kc.Suggestions]      = "answer.suggest"
	// Columns scores every node or every edge. Its bytes are each column in turn, as float64. No build for a browser has it.
	Columns Op[ColumnParams, Progress, ColumnTable] = "answer.columns"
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

// ColumnParams asks for [HittingColumn], [RemovalColumn], or else the edges or the arcs.
type ColumnParams struct {
	RankParams
	Of Question `json:"of"`
}

// ColumnTable heads the columns. One that has nodes gives their places among the Names.
type ColumnTable struct {
	Keys    []string `json:"keys"`
	Names   []string `json:"names"`
	Kemeny  float64  `json:"kemeny"`
	Exact   bool     `json:"exact"`
	Samples int      `json:"samples"`
	Notes   []string `json:"notes"`
}

// CentralParams are those of a ranking of edges.
type CentralParams struct {
	RankParams
	By string `json:"by,omitempty"` // by default "centrality", or for arcs "delta"
}

// ClusterParams may leave the count open.
type ClusterParams struct {
	AnswerParams
	Count int `json:"count,omitempty"`
}

// PassageParams names the ends, as [answers.Pass] takes them.
type PassageParams struct {
	AnswerParams
	From []string `json:"from"`
	To   []string `json:"to"`
	// Typed says that a name which no node has may be a list of names, with commas between.
	Typed bool `json:"typed,omitempty"`
}

// TogetherParams lists edits that are to be previewed as one.
type TogetherParams struct {
	Edits []kc.Edit `json:"edits"`
}

// SuggestParams is part of the user's saved work, so its JSON is a stored format.
type SuggestParams struct {
	AnswerParams
	Edges      int         `json:"edges,omitempty"`
	Weight     float64     `json:"weight,omitempty"`
	Within     float64     `json:"within,omitempty"`
	Candidates [][2]string `json:"candidates,omitzero"`
}
