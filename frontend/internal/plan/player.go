package plan

import (
	"cmp"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

// player moves the engine's tracker, one call at a time, until the scenario
// stands at the step that the user wants.
type player struct {
	target  int
	playing bool // the way to target is paced, and can be paused
	live    bool // the engine's tracker is at the scenario's present step
	due     bool // the present step needs an estimate with the present settings

	task     *app.Task
	sent     bool         // the task is one that applies updates
	progress *kc.Progress // of a fresh start, while one is under way
	resting  func()       // cancels the pause between two steps
	problem  string
	blocked  bool // the problem is with the stream's next update

	rewound int       // the step that was left for a look at the original, until the next move
	deleted *Scenario // which Undo brings back, until then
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

// pace is full speed for edits, which nobody watches.
func (p *Plan) pace() pace {
	for _, pace := range paces {
		if pace.Value == p.Pace && p.playing {
			return pace
		}
	}
	return paces[len(paces)-1]
}

// Busy reports whether the tracker has anything to do.
func (p *Plan) Busy() bool { return p.task.Running() || p.target != p.Applied() }

// Moving reports whether the graph is about to change. A preview would then cost the tracker a fresh start.
func (p *Plan) Moving() bool { return p.advancing() || p.target != p.Applied() }

// Playing reports whether a stream is.
func (p *Plan) Playing() bool { return p.playing }

// advancing reports whether the engine may be ahead of the scenario.
func (p *Plan) advancing() bool { return p.sent && p.task.Running() }

// Prepare starts the tracker before it is needed, so that κ follows the next edit at once.
func (p *Plan) Prepare() {
	if !p.live && !p.Busy() && !p.hidden() {
		p.startTracker()
	}
}

// Estimate finds κ of the present graph, if that is not known.
func (p *Plan) Estimate() {
	p.due = p.due || p.Now() == nil && !p.task.Running()
	p.pump()
}

// Restate estimates the present graph again, with the settings as they now are, and keeps the steps before it.
func (p *Plan) Restate() {
	p.task.Drop()
	p.live, p.due = false, true
	p.aim(p.target, p.playing)
	p.host.Save()
}

// Pause ends any playing.
func (p *Plan) Pause() {
	if p.playing {
		p.aim(p.Applied(), false)
	}
}

func (p *Plan) handleSteps(e *app.Event) {
	if p.playing && (e.Action == "plan.undo" || e.Action == "plan.redo") {
		p.halt()
	}
	switch e.Action {
	case "plan.undo":
		if p.deleted != nil {
			p.show(p.add(*p.deleted))
			return
		}
		target := p.boundary(p.target, -1) // The last edit may still be on its way.
		if target <= p.Applied() && p.target > p.Applied() {
			p.stay()
		}
		p.goTo(target, false)
	case "plan.redo":
		p.goTo(p.boundary(max(p.target, p.Applied()), 1), false)
	case "plan.rewind":
		from := cmp.Or(p.Applied(), p.rewound)
		p.goTo(0, false)
		p.rewound = from
	case "plan.play":
		p.goTo(len(p.Entries), true)
	case "plan.pause":
		p.aim(p.Applied(), false)
	case "plan.skip":
		p.skip()
		p.goTo(len(p.Entries), p.watched)
		p.host.Focus("change-play")
	case "plan.stop":
		p.halt()
		p.task.Stop()
	case "plan.retry":
		p.due = true
		p.aim(p.Applied(), false)
	case "plan.pace":
		p.Pace = e.Value
	}
}

// goTo sets out for a step, and has every view show the scenario.
func (p *Plan) goTo(step int, playing bool) {
	p.Original, p.rewound, p.deleted = false, 0, nil
	p.aim(step, playing)
	p.publish()
}

func (p *Plan) aim(step int, playing bool) {
	p.target, p.playing = min(max(step, 0), len(p.Entries)), playing
	p.problem, p.blocked = "", false
	p.wake()
	p.pump()
}

// moved is called whenever the present graph has changed.
func (p *Plan) moved() {
	p.publish()
	p.host.Save()
}

// halt gives up on the target. An update under way still ends.
func (p *Plan) halt() {
	p.wake()
	p.target, p.playing, p.due = p.Applied(), false, false
}

// stay ends the playing and any step that is under way, so that what lies ahead can change.
func (p *Plan) stay() {
	p.wake()
	if p.advancing() || p.target < p.Applied() {
		p.task.Drop()
		p.live, p.progress = false, nil
	}
	if p.target < p.Applied() {
		p.rewind(p.target)
		p.moved()
	}
	p.target, p.playing = p.Applied(), false
}

func (p *Plan) wake() {
	if p.resting != nil {
		p.resting()
		p.resting = nil
	}
}

// pump makes the next call that the target needs, unless one is under way.
func (p *Plan) pump() {
	switch {
	case p.task.Running() || p.resting != nil || p.host.Graph() == nil:
	case p.target < p.Applied():
		p.stepBack()
	case p.due || p.target > p.Applied() && !p.live:
		p.startTracker()
	case p.target > p.Applied():
		p.stepOn()
	default:
		p.playing = false
		for _, action := range p.owed {
			p.host.WhenDrawn(action)
		}
		p.owed = nil
		p.host.Save()
	}
}

func (p *Plan) startTracker() {
	settings := p.Settings
	settings.Loops = p.host.Source().Options.Loops
	restate := p.due || p.Applied() == 0
	p.due, p.live, p.sent, p.progress = false, false, false, &kc.Progress{Phase: "starting", Fraction: -1}
	p.task = app.CallAt(p.host, p.Edits(), protocol.TrackStart, app.Request[protocol.TrackSettings, kc.Progress, track.Step]{
		Params:   settings,
		Progress: p.showProgress,
		Done: func(step track.Step, _ []byte, err error) {
			p.progress, p.live = nil, err == nil
			if err != nil {
				p.fail(protocol.AsError(err))
			} else if restate {
				p.restate(step)
			}
			p.pump()
		},
	})
}

func (p *Plan) showProgress(progress kc.Progress) { p.progress = &progress }

// send gives the tracker updates, and passes on what became of them.
func (p *Plan) send(updates []track.Update, done func(protocol.Tracked)) {
	p.sent = true
	p.task = app.CallAt(p.host, p.Edits(), protocol.TrackApply, app.Request[protocol.TrackUpdates, kc.Progress, protocol.Tracked]{
		Params:   protocol.TrackUpdates{Updates: updates},
		Progress: p.showProgress,
		Done: func(tracked protocol.Tracked, _ []byte, err error) {
			p.progress, p.sent = nil, false
			if err != nil {
				p.live = false
				p.fail(protocol.AsError(err))
			} else {
				done(tracked)
			}
			p.pump()
		},
	})
}

func (p *Plan) stepOn() {
	pace, from := p.pace(), p.Applied()
	var updates []track.Update
	for _, e := range p.Ahead()[:min(pace.batch, p.target-from)] {
		updates = append(updates, e.Update)
	}
	p.send(updates, func(tracked protocol.Tracked) {
		for _, outcome := range tracked.Applied {
			p.advance(outcome)
		}
		if p.target >= from { // a pause keeps what was under way
			p.target = max(p.target, p.Applied())
		}
		p.moved()
		switch {
		case tracked.Failure != nil:
			p.refuse(tracked.Failure)
		case p.playing && p.target > p.Applied():
			p.resting = p.host.After(pace.rest, func() {
				p.resting = nil
				p.pump()
			})
		}
	})
}

// stepBack has the tracker follow a few steps back. For a longer way it is cheaper to
// start one when it is next needed.
func (p *Plan) stepBack() {
	undone := p.Edits().Count - p.before(p.target).Count
	p.live, p.sent = p.live && undone <= protocol.MostUndone, false
	p.rewind(p.target)
	if p.live && undone > 0 {
		p.task = app.CallAt(p.host, p.Edits(), protocol.TrackUndo, app.Request[protocol.None, kc.Progress, protocol.None]{
			Progress: p.showProgress,
			Done: func(_ protocol.None, _ []byte, err error) {
				p.progress, p.live = nil, err == nil
				p.pump()
			},
		})
	}
	p.moved()
	p.pump()
}

// refuse deals with the failure of the next entry.
func (p *Plan) refuse(failure *protocol.Error) {
	next, target, playing := p.Ahead()[0], p.target, p.playing
	p.fail(failure)
	switch {
	case failure.Code != protocol.Refused:
	case next.Streamed:
		p.problem, p.blocked = p.lineOf(next)+": "+failure.Message+".", true
	default:
		p.skip()
		if !playing && target > p.Applied() { // The edits behind it are still wanted.
			p.target = target - 1
		}
	}
}

func (p *Plan) fail(failure *protocol.Error) {
	p.halt()
	p.problem = Setbacks.Text(failure)
}
