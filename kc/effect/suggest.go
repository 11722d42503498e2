package effect

import (
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// These are the types of [Suggest].
type (
	Search      = kc.Search
	Suggestions = kc.Suggestions
	Suggestion  = kc.Suggestion
)

// Suggest is [kc.Study.Suggest] for one question.
func Suggest(ctx context.Context, g *graph.Graph, s Search, o Options) (Suggestions, error) {
	return kc.NewStudy(kc.Walk{Graph: g}).Suggest(ctx, s, o.forStudy())
}
