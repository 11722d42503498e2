package effect

import (
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// Search says which new edges [Suggest] may choose.
type Search kc.Search

// Suggestion is a new edge between two named nodes.
type Suggestion kc.Suggestion

// Suggestions is [kc.Suggestions].
type Suggestions struct {
	Top    []Suggestion `json:"top"`
	Known  bool         `json:"known"`
	Kemeny float64      `json:"kemeny,omitzero"`
	Notes  []string     `json:"notes"`
}

// Suggest is [kc.Study.Suggest] for one question.
func Suggest(ctx context.Context, g *graph.Graph, s Search, o Options) (Suggestions, error) {
	found, err := kc.NewStudy(kc.Walk{Graph: g}).Suggest(ctx, kc.Search(s), o.forStudy())
	if err != nil {
		return Suggestions{}, err
	}
	top := make([]Suggestion, len(found.Top))
	for i, edge := range found.Top {
		top[i] = Suggestion(edge)
	}
	return Suggestions{top, found.Known, found.Kemeny, found.Notes}, nil
}
