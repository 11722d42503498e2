package engine

import (
	"context"
	"errors"
	"sync"

	"github.com/twoforest/twoforest/internal/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

func init() {
	handle(protocol.TrackStart, (*Engine).startTracker)
	handle(protocol.TrackApply, (*Engine).applyUpdates)
	handle(protocol.TrackClose, (*Engine).closeTracker)
	serve(protocol.TrackShard, track.Serve)
}

// tracking is the engine's tracker. Its operations take turns.
type tracking struct {
	sync.Mutex
	tracker *track.Tracker
	base    *graph.Graph      // the loaded graph that it began from
	report  func(kc.Progress) // of the operation under way
}

func (t *tracking) close() {
	if t.tracker != nil {
		t.tracker.Close()
	}
	t.tracker, t.base = nil, nil
}

// shardedEdges is the size of graph from which workers repay their start and
// their messages.
const shardedEdges = 1000

func (e *Engine) startTracker(ctx context.Context, c call[protocol.TrackParams, kc.Progress]) (track.Step, error) {
	t := state[tracking](e)
	t.Lock()
	defer t.Unlock()
	t.close()
	base, err := e.graph()
	if err != nil {
		return track.Step{}, err
	}
	g, err := e.edited(c.Params.Edits)
	if err != nil {
		return track.Step{}, err
	}
	options := c.Params.Options()
	options.Memory, options.Progress = min(e.memory(), 1<<30), func(p kc.Progress) { t.report(p) }
	if g.Edges() >= shardedEdges || options.Workers != 0 {
		options.Workers, options.Remote = e.workers(options.Workers), e.remotes(protocol.TrackShard)
	}
	t.report = c.Report
	if t.tracker, err = track.New(ctx, g, options); err != nil {
		return track.Step{}, err
	}
	t.base = base
	return t.tracker.Last(), nil
}

func (e *Engine) applyUpdates(ctx context.Context, c call[protocol.TrackUpdates, kc.Progress]) (protocol.Tracked, error) {
	t := state[tracking](e)
	t.Lock()
	defer t.Unlock()
	tracked := protocol.Tracked{Applied: []protocol.Applied{}}
	if base, _ := e.graph(); t.tracker == nil || t.base != base {
		t.close()
		return tracked, errors.New("no tracker follows the loaded graph: start one first")
	}
	t.report = c.Report
	for _, u := range c.Params.Updates {
		before := t.tracker.Weight(u.U, u.V)
		step, err := t.tracker.Apply(ctx, u)
		if err != nil {
			tracked.Failure = protocol.AsError(err)
			break
		}
		tracked.Applied = append(tracked.Applied, protocol.Applied{Step: step, Before: before, After: t.tracker.Weight(u.U, u.V)})
	}
	return tracked, nil
}

func (e *Engine) closeTracker(context.Context, call[protocol.None, protocol.None]) (protocol.None, error) {
	t := state[tracking](e)
	t.Lock()
	defer t.Unlock()
	t.close()
	return protocol.None{}, nil
}
