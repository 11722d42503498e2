package engine

import (
	"context"
	"fmt"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

// editing is the loaded graph under edit, and its tracker. Operations take turns
// with it, in the order in which they came.
type editing struct {
	turns

	base   kc.Walk
	draft  *track.Draft     // nil until it is needed
	passed []protocol.Edits // the draft's edits after each that is in force

	tracker *track.Tracker
	report  func(kc.Progress) // of the operation under way
}

// edit waits for its turn, and calls use.
func (e *Engine) edit(ctx context.Context, use func(*editing) error) error {
	ed := state[editing](e)
	if err := ed.take(ctx); err != nil {
		return err
	}
	defer ed.end()
	l, err := e.loaded()
	if err != nil {
		return err
	}
	if base := l.editedWalk(); base != ed.base {
		ed.closeTracker()
		ed.base, ed.draft, ed.passed = base, nil, nil
	}
	return use(ed)
}

func (ed *editing) closeTracker() {
	if ed.tracker != nil {
		ed.tracker.Close()
		ed.tracker = nil
	}
}

// at returns the name of the draft's first edits.
func (ed *editing) at(count int) protocol.Edits {
	if count == 0 {
		return protocol.Edits{}
	}
	return ed.passed[count-1]
}

func (ed *editing) has(edits protocol.Edits) bool {
	return edits.Count >= 0 && edits.Count <= len(ed.passed) && ed.at(edits.Count).Hash == edits.Hash
}

func (ed *editing) record(u track.Update) {
	ed.passed = append(ed.passed, ed.at(len(ed.passed)).Then(u))
}

// moveTo undoes and makes edits until the draft has those named.
func (ed *editing) moveTo(edits protocol.Edits) (err error) {
	if ed.draft == nil && ed.base.Graph != nil {
		ed.draft, err = track.NewDraft(ed.base.Graph)
	} else if ed.draft == nil {
		ed.draft, err = track.NewChainDraft(ed.base.Chain)
	}
	if err != nil {
		return err
	}
	kept, more := edits, []track.Update(nil)
	if !ed.has(edits) {
		if len(edits.All) != edits.Count {
			return &protocol.Error{Code: protocol.Behind, Message: "the engine does not have these edits"}
		}
		for kept, more = (protocol.Edits{}), edits.All; len(more) > 0 && ed.has(kept.Then(more[0])); more = more[1:] {
			kept = kept.Then(more[0])
		}
	}
	for ; len(ed.passed) > kept.Count; ed.passed = ed.passed[:len(ed.passed)-1] {
		ed.draft.Undo()
	}
	for _, u := range more {
		if err := ed.draft.Apply(u); err != nil {
			return fmt.Errorf("edit %d: %w", len(ed.passed)+1, err)
		}
		if ed.draft.Edits() == len(ed.passed) {
			return fmt.Errorf("edit %d changes nothing, so the edits do not belong to this graph", len(ed.passed)+1)
		}
		ed.record(u)
	}
	return nil
}
