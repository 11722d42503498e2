// Package change is the Change view: edit the loaded graph or play a stream of
// updates, and watch the constant follow. Its second part, package contacts,
// slides a window over timestamped contacts.
//
// The page owns the list of edits, and the engine only a tracker that can be
// started again from it, so neither a reload nor a crash loses one.
package change

import (
	"encoding/json"
	"net/url"
	"strconv"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/change/contacts"
	"github.com/twoforest/twoforest/frontend/internal/drawing"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/track"
)

// View is the state of the Change view.
type View struct {
	host     *app.Host
	graphs   *source.Panel
	contacts *contacts.Part
	timeline bool // the contacts are on screen, in place of the edits

	work
	player
	picture picture
	editor  editor
	effects effects
	stream  streamForm
	refused refusedSetting
	owed    []func() // actions that read the graph, and wait for the edits before them
}

// work is what outlives a reload. Its JSON is a stored format.
type work struct {
	history
	Settings protocol.TrackSettings `json:"settings"`
	Pace     string                 `json:"pace,omitempty"`

	// These are set only on the way in and out.
	Contacts *contacts.Work `json:"contacts,omitempty"`
	Due      int            `json:"due,omitempty"` // edits that were made, and had yet to be applied
}

// New returns the view.
func New(host *app.Host, graphs *source.Panel) *View {
	v := &View{host: host, graphs: graphs, contacts: contacts.New(host), picture: picture{Drawing: drawing.New(host, "change-drawing")}}
	host.Take(protocol.UpdateFile, v.takeUpdates)
	host.Take(protocol.ContactFile, func(file app.File) {
		v.contacts.Open(file)
		v.show(true)
	})
	return v
}

// show brings the contacts on screen, or the edits.
func (v *View) show(timeline bool) {
	query := url.Values{}
	if timeline {
		query.Set("show", "contacts")
	}
	if !v.host.Showing(v) {
		v.host.Go("change", query)
	} else if timeline != v.timeline {
		v.Leave()
		v.host.SetQuery(query)
		v.Enter(query)
	}
}

func (v *View) Enter(query url.Values) {
	v.timeline = query.Get("show") == "contacts"
	v.picture.Reenter()
	v.catchUp()
}

// Leave pauses a stream: it is there to be watched.
func (v *View) Leave() {
	if v.playing {
		v.goTo(v.applied(), false)
	}
	v.contacts.Leave()
}

func (v *View) GraphChanged() {
	v.reset(history{})
	// The method was chosen for the last graph, and is far down the page.
	v.Settings, v.refused = protocol.TrackSettings{Error: v.Settings.Error, Seed: v.Settings.Seed}, refusedSetting{}
	v.picture.Show(nil)
	// Not at once: if this graph is saved work, its edits are about to be restored.
	v.host.WhenDrawn(v.catchUp)
}

// reset starts again from a history, and ends all that belongs to the one before.
func (v *View) reset(h history) {
	if v.live || v.task.Running() {
		app.Call(v.host, protocol.TrackClose, app.Request[protocol.None, protocol.None, protocol.None]{})
	}
	v.wake()
	for _, task := range []*app.Task{v.task, v.picture.task, v.editor.task, v.effects.task, v.stream.task} {
		task.Drop()
	}
	v.history = h
	for i := range v.applied() {
		v.index(i)
	}
	v.player, v.picture = player{target: v.applied()}, picture{Drawing: v.picture.Drawing}
	v.editor, v.effects, v.stream, v.owed = editor{}, effects{}, streamForm{}, nil
}

// catchUp does what the part on screen calls for.
func (v *View) catchUp() {
	switch {
	case !v.host.Showing(v):
	case v.timeline:
		v.contacts.Enter()
	case v.host.Graph() != nil:
		v.due = v.due || v.now() == nil && !v.task.Running()
		v.redraw()
		v.pump()
	}
	v.host.Redraw()
}

// moved is called whenever the present graph has changed.
func (v *View) moved() {
	v.effects.forget()
	v.editor.forget()
	v.picture.current = false
	v.redraw()
	v.host.Save()
}

// settled is called when the history has come to rest.
func (v *View) settled() {
	v.redraw()
	v.preview()
	v.rankEdges()
	v.host.Save()
	for _, action := range v.owed {
		v.host.WhenDrawn(action)
	}
	v.owed = nil
}

// editing reports whether an edit or a setting has yet to take effect.
func (v *View) editing() bool { return v.busy() && !v.playing }

func (v *View) Handle(e *app.Event) {
	switch {
	case e.Action == "show":
		v.show(e.Arg == "contacts")
	case v.timeline:
		v.contacts.Handle(e)
	case v.host.Graph() != nil:
		v.handleSteps(e)
		v.handleEditor(e)
		v.handleStream(e)
		v.handleEffects(e)
		v.handleSettings(e)
		v.handleExport(e)
	}
}

func (v *View) handleSteps(e *app.Event) {
	switch e.Action {
	case "undo":
		if v.playing {
			v.halt()
		}
		v.undo()
	case "redo":
		if v.playing {
			v.halt()
		}
		v.goTo(max(v.target, v.applied())+1, false)
	case "rewind":
		v.goTo(0, false)
	case "play":
		v.goTo(len(v.Entries), true)
	case "pause":
		v.goTo(v.applied(), false)
	case "skip":
		v.skip()
		v.goTo(len(v.Entries), true)
		v.host.Focus("change-play")
	case "stop":
		v.halt()
		v.task.Stop()
	case "retry":
		v.due = true
		v.goTo(v.applied(), false)
	case "key":
		v.handleKey(e)
	}
}

// undo takes back the last edit, though it may still be on its way.
func (v *View) undo() {
	target := v.target - 1
	if target == v.applied() {
		v.stay()
	}
	v.goTo(target, false)
}

// handleKey gives the usual keys for undo and redo, but leaves a text field its own.
func (v *View) handleKey(e *app.Event) {
	action := map[string]string{"z false": "undo", "z true": "redo", "Z true": "redo", "y false": "redo"}[e.Key+" "+strconv.FormatBool(e.Shift)]
	if action == "" || !e.Ctrl || e.Tag == "input" {
		e.Quiet()
		return
	}
	e.Consume()
	v.handleSteps(&app.Event{Action: action})
}

// Applied counts the edits in force.
func (v *View) Applied() int { return v.applied() }

// Summary counts the updates, made or still to come.
func (v *View) Summary() string {
	if len(v.Entries) == 0 {
		return ""
	}
	return widget.Plural(len(v.Entries), "edit")
}

func (v *View) Saved() any {
	saved := v.work
	saved.Contacts = v.contacts.Saved()
	if !v.playing {
		saved.Due = v.target - v.applied()
	}
	return saved
}

func (v *View) Restore(saved json.RawMessage) error {
	var restored work
	if saved != nil {
		if err := json.Unmarshal(saved, &restored); err != nil {
			return err
		}
	}
	if err := restored.validate(); err != nil {
		return err
	}
	v.reset(restored.history)
	v.target = min(max(v.applied()+restored.Due, 0), len(v.Entries))
	v.Settings, v.Pace, v.refused = restored.Settings, restored.Pace, refusedSetting{}
	if s := &v.Settings; s.Method == "" && (s.Estimator != "" || s.Samples > 0) {
		s.Method = track.Balanced // which is what the default does with these
	}
	v.contacts.Restore(restored.Contacts)
	v.host.WhenDrawn(v.catchUp)
	return nil
}
