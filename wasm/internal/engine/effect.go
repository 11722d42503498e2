//go:build !embedded

package engine

import (
	"cmp"
	"context"
	"sync"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
)

func init() {
	handle(protocol.WhatIf, (*Engine).whatIf)
	handle(protocol.Edges, (*Engine).rankEdges)
}

// previews keeps the factor of the graph that was asked about last. Its
// operations take turns.
type previews struct {
	sync.Mutex
	graph  *graph.Graph
	whatIf *effect.WhatIf
	report func(effect.Progress) // of the operation under way
}

func (e *Engine) whatIf(ctx context.Context, c call[protocol.WhatIfParams, effect.Progress]) (effect.Change, error) {
	p := state[previews](e)
	p.Lock()
	defer p.Unlock()
	g, err := e.edited(c.Params.Edits)
	if err != nil {
		return effect.Change{}, err
	}
	if p.graph != g {
		whatIf, err := effect.NewWhatIf(g, effect.Options{Memory: e.memory(), Progress: func(now effect.Progress) { p.report(now) }})
		if err != nil {
			return effect.Change{}, err
		}
		p.graph, p.whatIf = g, whatIf
	}
	p.report = c.Report
	if c.Params.Remove {
		return p.whatIf.Remove(ctx, c.Params.U, c.Params.V)
	}
	return p.whatIf.Add(ctx, c.Params.U, c.Params.V, cmp.Or(c.Params.Weight, 1))
}

func (e *Engine) rankEdges(ctx context.Context, c call[protocol.EdgesParams, effect.Progress]) (protocol.EdgeEffects, error) {
	g, err := e.edited(c.Params.Edits)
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
