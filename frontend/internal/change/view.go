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
	"github.com/twoforest/twoforest/internal/protocol"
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
}

// work is what outlives a reload. Its JSON is a stored format.
type work struct {
	history
	Settings protocol.TrackSettings `json:"settings"`
	Pace     string                 `json:"pace,omitempty"`
	Contacts *contacts.Work         `json:"contacts,omitempty"` // set only on the way in and out
}

// New returns the view.
func New(host *app.Host, graphs *source.Panel) *View {
	return &View{host: host, graphs: graphs, contacts: contacts.New(host), picture: picture{Drawing: drawing.New(host, "change-drawing")}}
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
	v.editor, v.effects, v.stream = editor{}, effects{}, streamForm{}
}

// catchUp does what the part on screen calls for.
func (v *View) catchUp() {
	switch {
	case !v.host.Showing(v):
	case v.timeline:
		v.contacts.Enter()
	case v.host.Undirected() != nil:
		v.due = v.due || v.now() == nil && !v.task.Running()
		v.redraw()
		v.pump()
	}
	v.host.Redraw()
}

// moved is called whenever the present graph has become another.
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
}

func (v *View) Handle(e *app.Event) {
	switch {
	case e.Action == "show":
		v.Leave()
		query := url.Values{}
		if e.Arg == "contacts" {
			query.Set("show", e.Arg)
		}
		v.host.SetQuery(query)
		v.Enter(query)
	case v.timeline:
		v.contacts.Handle(e)
	case v.host.Undirected() != nil:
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
		v.goTo(min(v.target, v.applied())-1, false)
	case "redo":
		if v.playing {
			v.halt()
		}
		v.goTo(max(v.target, v.applied())+1, false)
	case "rewind":
		v.goTo(0, false)
	case "play":
		if v.playing {
			v.goTo(v.applied(), false)
		} else {
			v.goTo(len(v.Entries), true)
		}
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
	v.Settings, v.Pace, v.refused = restored.Settings, restored.Pace, refusedSetting{}
	if s := &v.Settings; s.Method == "" && (s.Estimator != "" || s.Samples > 0) {
		s.Method = track.Balanced // which is what the default does with these
	}
	v.contacts.Restore(restored.Contacts)
	v.host.WhenDrawn(v.catchUp)
	return nil
}
