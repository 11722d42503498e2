package change

import (
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

// player moves the engine's tracker, one call at a time, until the history
// stands at the step that the user wants.
type player struct {
	target  int
	playing bool // the way to target is paced, and can be paused
	live    bool // the engine's tracker is at the history's present step
	due     bool // the present step needs an estimate with the present settings

	task     *app.Task
	sent     bool         // the task is one that applies updates
	progress *kc.Progress // of a fresh start, while one is under way
	resting  func()       // cancels the pause between two steps
	problem  string
	blocked  bool // the problem is with the stream's next update
}

// pace is a speed of playing.
type pace struct {
	widget.Choice
	batch int
	rest  time.Duration
}

var paces = []pace{
	{widget.Choice{Value: "slow", Label: "2 a second"}, 1, 500 * time.Millisecond},
	{widget.Choice{Value: "", Label: "10 a second"}, 1, 100 * time.Millisecond},
	{widget.Choice{Value: "full", Label: "full speed"}, 20, 0},
}

func (v *View) pace() pace {
	for _, p := range paces {
		if p.Value == v.Pace {
			return p
		}
	}
	return paces[1]
}

// busy reports whether the history has yet to reach its target.
func (v *View) busy() bool { return v.task.Running() || v.target != v.applied() }

// advancing reports whether the engine may be ahead of the history. A question about
// the present graph would then undo its updates, and cost the tracker a fresh start.
func (v *View) advancing() bool { return v.sent && v.task.Running() }

// goTo sets out for a step.
func (v *View) goTo(step int, playing bool) {
	v.target, v.playing = min(max(step, 0), len(v.Entries)), playing
	v.problem, v.blocked = "", false
	v.wake()
	v.pump()
}

// halt gives up on the target. An update under way still ends.
func (v *View) halt() {
	v.wake()
	v.target, v.playing, v.due = v.applied(), false, false
}

// stay ends the playing and any step that is under way, so that what lies ahead can change.
func (v *View) stay() {
	v.wake()
	if v.advancing() || v.target < v.applied() {
		v.task.Drop()
		v.live, v.progress = false, nil
	}
	if v.target < v.applied() {
		v.rewind(v.target)
		v.moved()
	}
	v.target, v.playing = v.applied(), false
}

func (v *View) wake() {
	if v.resting != nil {
		v.resting()
		v.resting = nil
	}
}

// pump makes the next call that the target needs, unless one is under way.
func (v *View) pump() {
	switch {
	case v.task.Running() || v.resting != nil || v.host.Graph() == nil:
	case v.target < v.applied():
		v.stepBack()
	case v.due || v.target > v.applied() && !v.live:
		v.startTracker()
	case v.target > v.applied() && v.ahead()[0].Either:
		v.lookUp()
	case v.target > v.applied():
		v.stepOn()
	default:
		v.playing = false
		v.settled()
	}
}

func (v *View) startTracker() {
	settings := v.Settings
	settings.Loops = v.host.Source().Options.Loops
	restate := v.due || v.applied() == 0
	v.due, v.live, v.sent, v.progress = false, false, false, &kc.Progress{Phase: "starting", Fraction: -1}
	ask(v, &v.task, protocol.TrackStart, func(edits protocol.Edits) protocol.TrackParams {
		return protocol.TrackParams{TrackSettings: settings, Edits: &edits}
	}, app.Request[protocol.TrackParams, kc.Progress, track.Step]{
		Progress: v.showProgress,
		Done: func(step track.Step, _ []byte, err error) {
			v.progress, v.live = nil, err == nil
			if err != nil {
				v.fail(protocol.AsError(err))
			} else if restate {
				v.restate(step)
			}
			v.pump()
		},
	})
}

func (v *View) showProgress(progress kc.Progress) { v.progress = &progress }

// send gives the tracker updates, and passes on what became of them.
func (v *View) send(updates []track.Update, done func(protocol.Tracked)) {
	v.sent = true
	ask(v, &v.task, protocol.TrackApply, func(edits protocol.Edits) protocol.TrackUpdates {
		return protocol.TrackUpdates{Edits: &edits, Updates: updates}
	}, app.Request[protocol.TrackUpdates, kc.Progress, protocol.Tracked]{
		Progress: v.showProgress,
		Done: func(tracked protocol.Tracked, _ []byte, err error) {
			v.progress, v.sent = nil, false
			if err != nil {
				v.live = false
				v.fail(protocol.AsError(err))
			} else {
				done(tracked)
			}
			v.pump()
		},
	})
}

// lookUp settles whether the next entry adds its edge or removes it.
func (v *View) lookUp() {
	next := v.ahead()[0]
	v.sent = true
	ask(v, &v.task, protocol.EditedPair, func(edits protocol.Edits) protocol.PairParams {
		return protocol.PairParams{Edits: edits, U: next.U, V: next.V}
	}, app.Request[protocol.PairParams, protocol.None, protocol.Pair]{
		Done: func(pair protocol.Pair, _ []byte, err error) {
			v.sent = false
			if err != nil {
				v.refuse(protocol.AsError(err))
			} else {
				v.ahead()[0].Either, v.ahead()[0].Remove = false, pair.Weight > 0
			}
			v.pump()
		},
	})
}

func (v *View) stepOn() {
	pace, from := v.pace(), v.applied()
	var updates []track.Update
	for _, e := range v.ahead()[:min(pace.batch, v.target-from)] {
		if e.Either {
			break
		}
		updates = append(updates, e.Update)
	}
	v.send(updates, func(tracked protocol.Tracked) {
		for _, outcome := range tracked.Applied {
			v.advance(outcome)
		}
		if v.target >= from { // a pause keeps what was under way
			v.target = max(v.target, v.applied())
		}
		v.moved()
		switch {
		case tracked.Failure != nil:
			v.refuse(tracked.Failure)
		case v.playing && v.target > v.applied():
			v.resting = v.host.After(pace.rest, func() {
				v.resting = nil
				v.pump()
			})
		}
	})
}

// stepBack has the tracker follow one step back. For a longer way it is cheaper to
// start one when it is next needed.
func (v *View) stepBack() {
	last := v.Entries[v.applied()-1]
	v.live, v.sent = v.live && v.target == v.applied()-1, false
	v.rewind(v.target)
	if v.live && last.Before != last.After {
		v.task = app.Call(v.host, protocol.TrackUndo, app.Request[protocol.Edits, kc.Progress, protocol.None]{
			Params:   v.present(),
			Progress: v.showProgress,
			Done: func(_ protocol.None, _ []byte, err error) {
				v.progress, v.live = nil, err == nil
				v.pump()
			},
		})
	}
	v.moved()
	v.pump()
}

// refuse deals with the failure of the next entry.
func (v *View) refuse(failure *protocol.Error) {
	next, target, playing := v.ahead()[0], v.target, v.playing
	v.fail(failure)
	switch {
	case failure.Code != protocol.Refused:
	case next.Streamed:
		v.problem, v.blocked = v.place(next)+": "+failure.Message+".", true
	default:
		v.skip()
		if !playing && target > v.applied() { // The edits behind it are still wanted.
			v.target = target - 1
		}
	}
}

func (v *View) fail(failure *protocol.Error) {
	v.halt()
	v.problem = setbacks.Text(failure)
}
