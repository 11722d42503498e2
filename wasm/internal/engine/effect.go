package engine

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	handle(protocol.WhatIf, (*Engine).whatIf)
	handle(protocol.Edges, (*Engine).rankEdges)
}

func (e *Engine) whatIf(ctx context.Context, c call[protocol.WhatIfParams, protocol.None]) (kc.Change, error) {
	var change effect.Change
	err := e.withDraft(ctx, c.Params.Edits, func(draft *track.Draft) (err error) {
		change, err = draft.Preview(ctx, c.Params.Update, effect.Options{Memory: e.memory()})
		return err
	})
	return kc.Change(change), err
}

func (e *Engine) rankEdges(ctx context.Context, c call[protocol.EdgesParams, protocol.Progress]) (answers.EdgeEffects, error) {
	study, err := e.editedStudy(ctx, c.Params.Edits)
	if err != nil {
		return answers.EdgeEffects{}, err
	}
	edges, err := answers.Removals(ctx, study, kc.Options{Memory: e.memory(), Progress: paced(c.Report)})
	if err != nil {
		return answers.EdgeEffects{}, err
	}
	switch {
	case c.Params.All && edges.Arcs:
		g, err := outlineOf(study.Walk().Chain)
		if err != nil {
			return answers.EdgeEffects{}, err
		}
		c.Attach(protocol.PackDeltas(alongOutline(g, edges.Scores)))
	case c.Params.All:
		c.Attach(protocol.PackDeltas(edges.Spread(edges.Deltas)))
	}
	return edges.Head(max(c.Params.Top, 0)), nil
}

// alongOutline gives each edge the greater change of its two arcs.
func alongOutline(g *graph.Graph, s kc.Scores) []float64 {
	place, deltas := component.EdgePlaces(g), slices.Repeat([]float64{math.NaN()}, g.Edges())
	for i, a := range s.Edges {
		if delta := &deltas[place(min(a.U, a.V), max(a.U, a.V))]; math.IsNaN(*delta) || math.Abs(s.Deltas[i]) > math.Abs(*delta) {
			*delta = s.Deltas[i]
		}
	}
	return deltas
}

// editedStudy is the engine's own study while there are no edits.
func (e *Engine) editedStudy(ctx context.Context, edits protocol.Edits) (*kc.Study, error) {
	w, err := e.edited(ctx, edits)
	if l, _ := e.loaded(); err == nil && l.editedWalk() == w {
		return l.Study, nil
	}
	return kc.NewStudy(w), err
}
