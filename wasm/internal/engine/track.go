package engine

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	handle(protocol.TrackUndo, (*Engine).undoUpdate)
	handle(protocol.TrackClose, (*Engine).closeTracker)
	handle(protocol.TrackStart, (*Engine).startTracker)
	handle(protocol.TrackApply, (*Engine).applyUpdates)
	serve(protocol.TrackShard, track.Serve)
}

// shardedEdges is the size of graph from which workers repay their start and
// their messages.
const shardedEdges = 1000

func (e *Engine) startTracker(ctx context.Context, c call[protocol.TrackParams, kc.Progress]) (first track.Step, err error) {
	err = e.edit(ctx, func(ed *editing) (err error) {
		ed.closeTracker()
		options, edges := c.Params.Options(), 0
		if ed.base.Graph != nil {
			edges = ed.base.Graph.Edges()
		}
		options.Memory, options.Progress = min(e.memory(), 1<<30), func(p kc.Progress) { ed.report(p) }
		if c.Params.Edits != nil {
			edges += c.Params.Edits.Count
		}
		if edges >= shardedEdges || options.Workers != 0 {
			options.Workers, options.Remote = e.workers(options.Workers), e.remotes(protocol.TrackShard)
		}
		ed.report = c.Report
		if c.Params.Edits == nil && ed.base.Graph == nil {
			ed.tracker, err = track.NewChain(ctx, ed.base.Chain, options)
		} else if c.Params.Edits == nil {
			ed.tracker, err = track.New(ctx, ed.base.Graph, options)
		} else if err = ed.moveTo(*c.Params.Edits); err == nil {
			ed.tracker, err = ed.draft.Track(ctx, options)
		}
		if err == nil {
			first = ed.tracker.Last()
		}
		return err
	})
	return first, err
}

var errNoTracker = errors.New("no tracker follows the loaded graph: start one first")

func (e *Engine) applyUpdates(ctx context.Context, c call[protocol.TrackUpdates, kc.Progress]) (protocol.Tracked, error) {
	tracked := protocol.Tracked{Applied: []protocol.Applied{}}
	err := e.edit(ctx, func(ed *editing) error {
		if ed.tracker == nil {
			return errNoTracker
		}
		ed.report = c.Report
		if c.Params.Edits != nil {
			if err := ed.moveTo(*c.Params.Edits); err != nil {
				return err
			}
		}
		for _, u := range c.Params.Updates {
			before := ed.tracker.Weight(u.U, u.V)
			step, err := ed.tracker.Apply(ctx, u)
			if err != nil {
				tracked.Failure = protocol.AsError(err)
				break
			}
			tracked.Applied = append(tracked.Applied, protocol.Applied{Step: step, Before: before, After: ed.tracker.Weight(u.U, u.V)})
			if ed.draft != nil && ed.draft.Edits() > len(ed.passed) {
				ed.record(u)
			}
		}
		return nil
	})
	return tracked, err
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
