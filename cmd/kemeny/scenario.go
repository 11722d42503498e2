package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

// readScenario returns the edits that leave a walk as the file of updates does under track. It adds the reader's notes to the report.
func (w *whatIfCommand) readScenario(ctx context.Context, c *console, walk kc.Walk, report *graphio.Report) (questions []question, err error) {
	updates, read, err := readInput(ctx, c, w.Updates, w.updateOptions(), graphio.ReadUpdates)
	if err != nil {
		return nil, err
	}
	for _, note := range read.Notes {
		report.Notes = append(report.Notes, w.Updates+": "+note)
	}
	var draft *track.Draft
	if walk.Graph != nil {
		draft, err = track.NewDraft(walk.Graph)
	} else {
		draft, err = track.NewChainDraft(walk.Chain)
	}
	if err != nil {
		return nil, err
	}
	markov := walk.Graph == nil && walk.Chain.Kind() != chain.Directed
	for _, u := range updates {
		before := draft.Weight(u.U, u.V)
		if u.U == u.V && before == 0 && !w.Loops && !markov {
			return nil, fmt.Errorf("%s, line %d: that is a loop, and loops are dropped. To keep them, add --loops", w.Updates, u.Line)
		}
		if err := draft.Apply(track.Update{Remove: u.Remove, U: u.U, V: u.V, Weight: u.Weight}); err != nil {
			return nil, fmt.Errorf("%s, line %d: %w", w.Updates, u.Line, err)
		}
		if after := draft.Weight(u.U, u.V); after == 0 {
			questions = append(questions, question{Action: "remove", U: u.U, V: u.V})
		} else if after != before {
			questions = append(questions, question{Action: "set", U: u.U, V: u.V, Weight: &after})
		}
	}
	if len(questions) == 0 {
		return nil, fmt.Errorf("%s changes nothing in this graph: check that it belongs to it", w.Updates)
	}
	if !markov {
		return questions, nil
	}
	edited, err := draft.Chain()
	if err != nil {
		return nil, err
	}
	_, kept := edited.Largest() // The states that the updates cut off go, as they do under track.
	for u := range int32(edited.States()) {
		if _, found := slices.BinarySearch(kept, u); !found {
			questions = append(questions, question{Action: "remove-node", U: edited.Name(u)})
		}
	}
	return questions, nil
}
