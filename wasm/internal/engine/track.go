package engine

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	tracks(protocol.TrackStart, (*Engine).startTracker)
	tracks(protocol.TrackApply, (*Engine).applyUpdates)
	tracks(protocol.TrackUndo, (*Engine).undoUpdates)
	tracks(protocol.WhatIf, (*Engine).preview)
	tracks(protocol.TrackClose, func(_ *Engine, _ context.Context, t *tracking, _ call[protocol.None, protocol.None]) (protocol.None, error) {
		t.close()
		return protocol.None{}, nil
	})
	serve(protocol.TrackShard, track.Serve)
}

// tracking is the engine's tracker, and the draft that it follows. Operations take turns with it, in the order in which they came.
type tracking struct {
	turns
	*origin
	draft   draft
	tracker *track.Tracker

	// These are of the operation under way.
	edits     protocol.Edits
	versioned bool
	report    func(kc.Progress)
}

// tracks adds such an operation.
func tracks[P, U, R any](op protocol.Op[P, U, R], run func(*Engine, context.Context, *tracking, call[P, U]) (R, error)) {
	handle(op, func(e *Engine, ctx context.Context, c call[P, U]) (result R, err error) {
		t, err := e.takeTracking(ctx, string(op) != string(protocol.TrackClose))
		if err != nil {
			return result, err
		}
		defer t.end()
		return run(e, ctx, t, c)
	})
}

func (e *Engine) takeTracking(ctx context.Context, needsEdits bool) (*tracking, error) {
	t := state[tracking](e)
	if err := t.take(ctx); err != nil {
		return nil, err
	}
	o, err := e.origin()
	if err == nil && o != t.origin {
		t.close()
		t.origin, t.draft = o, draft{}
	}
	if err == nil && needsEdits {
		t.edits, t.versioned, err = o.ledger.named(ctx)
	}
	if err != nil {
		t.end()
	}
	return t, err
}

func (t *tracking) close() {
	if t.tracker != nil {
		t.tracker.Close()
		t.tracker = nil
	}
}

// catchUp moves the draft to the operation's version.
func (t *tracking) catchUp() error { return t.draft.moveTo(t.original.whole, t.edits) }

// shardedEdges is the size of graph from which workers repay their start and
// their messages.
const shardedEdges = 1000

func (e *Engine) startTracker(ctx context.Context, t *tracking, c call[protocol.TrackSettings, kc.Progress]) (first track.Step, err error) {
	t.close()
	options, base := c.Params.Options(), t.original.whole
	options.Memory, options.Progress = min(e.memory(), 1<<30), func(p kc.Progress) { t.report(p) }
	if base.Graph != nil && base.Graph.Edges()+t.edits.Count >= shardedEdges || options.Workers != 0 {
		options.Workers, options.Remote = e.workers(options.Workers), e.remotes(protocol.TrackShard)
	}
	t.report = c.Report
	if !t.versioned && base.Graph == nil {
		t.tracker, err = track.NewChain(ctx, base.Chain, options)
	} else if !t.versioned {
		t.tracker, err = track.New(ctx, base.Graph, options)
	} else if err = t.catchUp(); err == nil {
		t.tracker, err = t.draft.Track(ctx, options)
	}
	if err != nil {
		return first, err
	}
	return t.tracker.Last(), nil
}

var errNoTracker = errors.New("no tracker follows the loaded graph: start one first")

func (e *Engine) applyUpdates(ctx context.Context, t *tracking, c call[protocol.TrackUpdates, kc.Progress]) (protocol.Tracked, error) {
	tracked := protocol.Tracked{Applied: []protocol.Applied{}}
	if t.tracker == nil {
		return tracked, errNoTracker
	}
	if t.report = c.Report; t.versioned {
		if err := t.catchUp(); err != nil {
			return tracked, err
		}
	}
	for _, u := range c.Params.Updates {
		applied := protocol.Applied{Before: t.tracker.Weight(u.U, u.V)}
		step, err := t.tracker.Apply(ctx, u)
		if err != nil {
			tracked.Failure = protocol.AsError(err)
			break
		}
		applied.Step, applied.After = step, t.tracker.Weight(u.U, u.V)
		if title := t.title(protocol.Item{U: u.U, V: u.V}); title != u.U+answers.Joint(t.original.whole.Graph == nil)+u.V && title != u.V+answers.Joint(false)+u.U {
			applied.Title = title
		}
		tracked.Applied = append(tracked.Applied, applied)
		if d := &t.draft; t.versioned && d.Edits() > d.at.Count {
			d.at = t.ledger.extend(d.at, u)
		}
	}
	return tracked, nil
}

// undoUpdates leaves it to the next operation to move the draft, unless that is a few edits ahead.
func (*Engine) undoUpdates(ctx context.Context, t *tracking, c call[protocol.None, kc.Progress]) (_ protocol.None, err error) {
	d := &t.draft
	if d.at.Count > t.edits.Count+protocol.MostUndone {
		return protocol.None{}, nil
	}
	for t.report = c.Report; t.tracker != nil && d.at.Count > t.edits.Count && err == nil; {
		if _, err = t.tracker.Undo(ctx); d.Edits() < d.at.Count {
			d.at, _ = d.at.Back()
		}
	}
	return protocol.None{}, err
}

func (e *Engine) preview(ctx context.Context, t *tracking, c call[track.Update, protocol.None]) (kc.Change, error) {
	if err := t.catchUp(); err != nil {
		return kc.Change{}, err
	}
	change, err := t.draft.Preview(ctx, c.Params, effect.Options{Memory: e.memory()})
	return kc.Change(change), err
}
