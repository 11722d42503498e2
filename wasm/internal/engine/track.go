package engine

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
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
		options, edges := c.Params.Options(), ed.base.Edges()
		options.Memory, options.Progress = min(e.memory(), 1<<30), func(p kc.Progress) { ed.report(p) }
		if c.Params.Edits != nil {
			edges += c.Params.Edits.Count
		}
		if edges >= shardedEdges || options.Workers != 0 {
			options.Workers, options.Remote = e.workers(options.Workers), e.remotes(protocol.TrackShard)
		}
		if ed.report = c.Report; c.Params.Edits == nil {
			ed.tracker, err = track.New(ctx, ed.base, options)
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
		if ed.report = c.Report; c.Params.Edits != nil {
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
