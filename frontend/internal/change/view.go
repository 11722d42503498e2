// Package change is the Change view: play a stream of updates on the map, or edit there, and watch
// the constant follow. Its second part, package contacts, slides a window over timestamped contacts.
package change

import (
	"encoding/json"
	"net/url"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/change/contacts"
	"github.com/twoforest/twoforest/frontend/internal/mapview"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// View is the state of the Change view.
type View struct {
	host     *app.Host
	graphs   *source.Panel
	plan     *plan.Plan
	drawing  *mapview.Map
	contacts *contacts.Part
	timeline bool // the contacts are on screen, in place of the edits

	stream  streamForm
	refused refusedSetting
}

// work is what outlives a reload. Its JSON is a stored format.
type work struct {
	Contacts *contacts.Work `json:"contacts,omitempty"`
}

// New returns the view.
func New(host *app.Host, graphs *source.Panel, edits *plan.Plan, drawing *mapview.Map) *View {
	v := &View{host: host, graphs: graphs, plan: edits, drawing: drawing, contacts: contacts.New(host)}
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
	v.drawing.Leave()
	v.plan.Watch(true)
	if v.timeline = query.Get("show") == "contacts"; !v.timeline {
		v.drawing.Enter(&mapview.Owner{Name: "change"})
	}
	v.catchUp()
}

// Leave pauses a stream: it is there to be watched.
func (v *View) Leave() {
	v.drawing.Leave()
	v.plan.Pause()
	v.plan.Watch(false)
	v.contacts.Leave()
}

func (v *View) GraphChanged() {
	v.stream.task.Drop()
	v.stream, v.refused = streamForm{}, refusedSetting{}
	// Not at once: if this graph is saved work, its edits are about to be restored.
	v.host.WhenDrawn(v.catchUp)
}

func (v *View) EditsChanged() { v.drawing.EditsChanged() }

// catchUp does what the part on screen calls for.
func (v *View) catchUp() {
	switch {
	case !v.host.Showing(v):
	case v.timeline:
		v.contacts.Enter()
	case v.host.Graph() != nil:
		v.plan.Estimate()
		v.drawing.Open()
	}
	v.host.Redraw()
}

func (v *View) Handle(e *app.Event) {
	switch {
	case e.Action == "show":
		v.show(e.Arg == "contacts")
	case v.timeline:
		v.contacts.Handle(e)
	case v.host.Graph() != nil:
		v.handleStream(e)
		v.handleSettings(e)
		v.handleExport(e)
	}
}

func (v *View) Saved() any { return work{v.contacts.Saved()} }

func (v *View) Restore(saved json.RawMessage) error {
	var restored work
	if saved != nil {
		if err := json.Unmarshal(saved, &restored); err != nil {
			return err
		}
	}
	v.contacts.Restore(restored.Contacts)
	return nil
}
