//go:build !embedded

package engine

import (
	"context"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc"
)

// The ES module needs neither: it has no undo, and it ends a tracker with its worker.
func init() {
	handle(protocol.TrackUndo, (*Engine).undoUpdate)
	handle(protocol.TrackClose, (*Engine).closeTracker)
}

// undoUpdate leaves it to the next operation to move the draft, unless that is just one edit ahead.
func (e *Engine) undoUpdate(ctx context.Context, c call[protocol.Edits, kc.Progress]) (protocol.None, error) {
	return protocol.None{}, e.edit(ctx, func(ed *editing) (err error) {
		if ed.tracker != nil && ed.has(c.Params) && len(ed.passed) == c.Params.Count+1 {
			ed.report = c.Report
			_, err = ed.tracker.Undo(ctx)
			ed.passed = ed.passed[:ed.draft.Edits()]
		}
		return err
	})
}

func (e *Engine) closeTracker(ctx context.Context, _ call[protocol.None, protocol.None]) (protocol.None, error) {
	return protocol.None{}, e.edit(ctx, func(ed *editing) error {
		ed.closeTracker()
		return nil
	})
}
