// Package plan holds the edits of the loaded graph, which every view shows: scenarios with names,
// undo and redo, and the engine's tracker that gives κ after each edit.
//
// The page owns the lists of edits, and the engine only a tracker that can be
// started again from them, so neither a reload nor a crash loses one.
package plan

import (
	"encoding/json"
	"errors"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/track"
)

// Plan takes every action that starts with "plan.".
type Plan struct {
	host      *app.Host
	*Scenario // the one under edit

	work
	player
	watched bool     // a view that is about the edits is on screen, so they show whatever was chosen
	owed    []func() // actions that wait for the edits before them
	reading *app.Task
}

// work is what outlives a reload. Its JSON is a stored format.
type work struct {
	Scenarios []*Scenario `json:"scenarios"`          // at least one
	Current   int         `json:"current"`            // the ID of the one under edit
	Original  bool        `json:"original,omitempty"` // the views show the graph without its edits

	Settings protocol.TrackSettings `json:"settings"`
	Pace     string                 `json:"pace,omitempty"`
}

// New returns a plan with no edits.
func New(host *app.Host) *Plan {
	p := &Plan{host: host}
	p.reset(work{})
	host.Route("plan", p.handle)
	host.Share("plan", "the edits", p)
	return p
}

func (p *Plan) GraphChanged() {
	// The method was chosen for the last graph, and is far down the page.
	p.reset(work{Settings: protocol.TrackSettings{Error: p.Settings.Error, Seed: p.Settings.Seed}, Pace: p.Pace})
}

// reset ends all that belongs to the work before.
func (p *Plan) reset(w work) {
	if p.live || p.task.Running() {
		app.Call(p.host, protocol.TrackClose, app.Request[protocol.None, protocol.None, protocol.None]{})
	}
	p.reading.Drop()
	if p.work = w; len(w.Scenarios) == 0 {
		p.add(Scenario{})
	}
	p.turnTo(p.Scenarios[max(0, p.place(p.Current))])
}

// turnTo makes a scenario the one under edit.
func (p *Plan) turnTo(s *Scenario) {
	p.wake()
	p.task.Drop()
	p.Scenario, p.Current, p.owed = s, s.ID, nil
	p.player, s.Due = player{target: min(max(s.Applied()+s.Due, 0), len(s.Entries))}, 0
	p.publish()
}

func (p *Plan) place(id int) int {
	return slices.IndexFunc(p.Scenarios, func(s *Scenario) bool { return s.ID == id })
}

// Find returns the scenario with an ID, or nil.
func (p *Plan) Find(id int) *Scenario {
	if i := p.place(id); i >= 0 {
		return p.Scenarios[i]
	}
	return nil
}

// hidden reports whether the original is shown in place of the scenario under edit.
func (p *Plan) hidden() bool { return p.Original && !p.watched && len(p.Entries) > 0 }

// Shown returns the scenario that the views show, or nil for the original.
func (p *Plan) Shown() *Scenario {
	if p.hidden() {
		return nil
	}
	return p.Scenario
}

// Watch says whether a view that is about the edits is on screen.
func (p *Plan) Watch(watched bool) {
	p.watched = watched
	p.publish()
}

// publish tells the views which graph to show.
func (p *Plan) publish() {
	if p.hidden() {
		p.host.ShowEdits(protocol.Edits{}, "")
	} else {
		p.host.ShowEdits(p.Edits(), p.Counted()+" (“"+p.Name+"”)")
	}
}

// Make puts one edit in line, behind any that are still on their way. If the original is
// on show, it begins a new scenario. act says what it does, as in "closed Old Bridge".
func (p *Plan) Make(act string, updates ...track.Update) {
	if left, step := p.Scenario, p.rewound; step > 0 && slices.ContainsFunc(p.Entries, func(e Entry) bool { return !e.Streamed }) {
		p.begin(Scenario{})
		left.Due = step - left.Applied()
	} else if p.hidden() {
		p.begin(Scenario{})
	}
	if p.playing || p.target <= p.Applied() {
		p.stay()
	}
	entries := make([]Entry, len(updates))
	for i, u := range updates {
		entries[i].Update, entries[i].Joined = u, i > 0
	}
	entries[0].Act = act
	p.insert(p.target, entries...)
	p.goTo(p.target+len(entries), false)
	p.host.Save()
}

// MakeRoom stops the playing, so that a new stream starts from the graph as it is now.
// If an edit by hand is still being applied, the stream starts after it.
func (p *Plan) MakeRoom() {
	if p.playing || p.target <= p.Applied() {
		p.stay()
		p.aim(p.target, false)
	}
}

// Queue replaces all that lies ahead with a stream.
func (p *Plan) Queue(name string, updates []protocol.StreamUpdate) {
	p.MakeRoom()
	p.queue(p.target, name, updates)
	p.problem, p.blocked, p.rewound = "", false, 0
	p.host.Save()
}

// Later runs an action once the edits before it have taken effect, and reports whether it has to wait.
// If not, it leaves the action to the caller.
func (p *Plan) Later(action func()) (waits bool) {
	if waits = p.Busy() && !p.playing; waits {
		p.owed = append(p.owed, action)
	}
	return waits
}

// WhenStill runs an action now, or once the graph has stopped changing.
func (p *Plan) WhenStill(action func()) {
	if p.Moving() {
		p.owed = append(p.owed, action)
	} else {
		action()
	}
}

func (p *Plan) handle(e *app.Event) {
	if p.host.Graph() != nil {
		p.handleSteps(e)
		p.handleScenarios(e)
		p.host.Save()
	}
}

// Summary counts the edits, made or still to come.
func (p *Plan) Summary() string {
	edits, scenarios := 0, 0
	for _, s := range p.Scenarios {
		edits, scenarios = edits+acts(s.Entries), scenarios+min(len(s.Entries), 1)
	}
	switch scenarios {
	case 0:
		return ""
	case 1:
		return widget.Plural(edits, "edit")
	}
	return widget.Plural(edits, "edit") + " in " + widget.Plural(scenarios, "scenario")
}

func (p *Plan) Saved() any {
	saved, current := p.work, *p.Scenario
	if !p.playing {
		current.Due = p.target - p.Applied()
	}
	saved.Scenarios = slices.Clone(saved.Scenarios)
	saved.Scenarios[p.place(p.ID)] = &current
	return saved
}

func (p *Plan) Restore(saved json.RawMessage) error {
	var restored struct {
		work
		Scenario // Up to format 3 there was one, with no name.
	}
	if saved != nil {
		if err := json.Unmarshal(saved, &restored); err != nil {
			return err
		}
	}
	w := restored.work
	if w.Scenarios == nil {
		// Only the Change view showed those edits, so all else in such work is about the original.
		restored.ID, restored.Name = 1, usualName(1)
		w.Scenarios, w.Original = []*Scenario{&restored.Scenario}, len(restored.Entries) > 0
	}
	ids := map[int]bool{0: true}
	for _, s := range w.Scenarios {
		if err := s.open(); err != nil {
			return err
		}
		if ids[s.ID] {
			return errors.New("two scenarios have one number")
		}
		ids[s.ID] = true
	}
	if s := &w.Settings; s.Method == "" && (s.Estimator != "" || s.Samples > 0) {
		s.Method = track.Balanced // which is what the default does with these
	}
	p.reset(w)
	p.host.WhenDrawn(p.pump)
	return nil
}
