package engine

import (
	"context"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	handle(protocol.WhatIf, (*Engine).whatIf)
	handle(protocol.Edges, (*Engine).rankEdges)
}

func (e *Engine) whatIf(ctx context.Context, c call[protocol.WhatIfParams, effect.Progress]) (change effect.Change, err error) {
	err = e.withDraft(ctx, c.Params.Edits, func(draft *track.Draft) (err error) {
		change, err = draft.Preview(ctx, c.Params.Update, effect.Options{Memory: e.memory(), Progress: c.Report})
		return err
	})
	return change, err
}

func (e *Engine) rankEdges(ctx context.Context, c call[protocol.EdgesParams, effect.Progress]) (protocol.EdgeEffects, error) {
	g, err := e.edited(ctx, c.Params.Edits)
	if err != nil {
		return protocol.EdgeEffects{}, err
	}
	ranking, err := effect.Edges(ctx, g, effect.Options{Memory: e.memory(), Progress: c.Report})
	if err != nil {
		return protocol.EdgeEffects{}, err
	}
	if c.Params.All {
		c.Attach(protocol.PackDeltas(ranking.Deltas(g)))
	}
	return protocol.NameEffects(g, ranking, max(c.Params.Top, 0)), nil
}
