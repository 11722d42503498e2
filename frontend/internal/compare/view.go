// Package compare is the Compare view: a race between the methods on the loaded
// graph, as error against time.
package compare

import (
	"bytes"
	"encoding/json"
	"net/url"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	race "github.com/twoforest/twoforest/kc/compare"
)

// View is the state of the Compare view.
type View struct {
	host   *app.Host
	graphs *source.Panel
	plan   *plan.Plan

	work

	task     *app.Task
	progress race.Progress
	problem  string
	racing   uint64 // the hash of the edits in the race under way
	earlier  bool   // Report is not of the last race, which has no complete run
}

// work is what outlives a reload. Its JSON is a stored format.
type work struct {
	// Settings has a Budget of 0 for one that suits the graph.
	Settings protocol.RaceSettings `json:"settings"`
	Report   *race.Report          `json:"report,omitempty"`       // of the last race, or so far
	Band     string                `json:"band"`                   // whose spread is shaded: a method, everyBand or noBand
	Edits    uint64                `json:"edits,omitempty,string"` // the hash of those that the race was run with
}

// New returns the view.
func New(host *app.Host, graphs *source.Panel, edits *plan.Plan) *View {
	return &View{host: host, graphs: graphs, plan: edits, work: freshWork()}
}

func (*View) Enter(url.Values) {}

// Leave stops a race, since another view's work would spoil its times.
func (v *View) Leave() { v.task.Stop() }

// EditsChanged does so too: the race is no longer on the graph that is shown.
func (v *View) EditsChanged() { v.task.Stop() }

func (v *View) GraphChanged() {
	v.task.Drop()
	v.Report, v.problem, v.earlier = nil, "", false
}

func (v *View) Handle(e *app.Event) {
	switch e.Action {
	case "set":
		v.problem = ""
		v.set(e)
		v.host.Save()
	case "race":
		if !v.task.Running() || v.task.Stopping() {
			v.start()
		}
	case "stop":
		v.task.Stop()
	case "plot":
		v.host.ExportFigure("compare-plot", v.host.FileName("race.png"))
	case "csv":
		var text bytes.Buffer
		_ = v.Report.WriteCSV(&text) // a buffer takes every write
		v.host.Download(v.host.FileName("race.csv"), text.Bytes())
	case "json":
		text, _ := json.MarshalIndent(v.Report, "", "  ") // it came as JSON
		v.host.Download(v.host.FileName("race.json"), append(text, '\n'))
	}
}

func (v *View) start() {
	if len(v.Settings.Methods) == 0 {
		v.problem = "No method is chosen. Tick at least one."
		return
	}
	settings := v.Settings
	settings.Budget = v.budget()
	v.task.Drop()
	v.racing = v.host.Edits().Hash
	v.problem, v.earlier, v.progress = "", v.Report != nil, race.Progress{Fraction: -1}
	v.task = app.Call(v.host, protocol.Race, app.Request[protocol.RaceSettings, race.Progress, race.Report]{
		Params:   settings,
		Progress: v.advance,
		Done:     v.finish,
	})
}

// advance keeps the last race on show until the new one has a complete run.
func (v *View) advance(progress race.Progress) {
	v.progress = progress
	ran := func(e race.Entry) bool { return len(e.Runs) > 0 }
	if progress.Report != nil && slices.ContainsFunc(progress.Report.Entries, ran) {
		v.Report, v.earlier, v.Edits = progress.Report, false, v.racing
		v.Report.Short = true // as it stands if the race ends here, by a crash or a reload
		v.host.Save()
	}
}

func (v *View) finish(report race.Report, _ []byte, err error) {
	if err == nil {
		v.Report, v.earlier, v.Edits = &report, false, v.racing
	} else {
		v.problem = setbacks.Text(protocol.AsError(err))
	}
	v.host.Save()
}

// Summary mentions a race, which may have taken minutes.
func (v *View) Summary() string {
	if v.Report == nil {
		return ""
	}
	return "a race"
}

func (v *View) Saved() any { return v.work }

func (v *View) Restore(saved json.RawMessage) error {
	restored := freshWork()
	if saved != nil {
		if err := json.Unmarshal(saved, &restored); err != nil {
			return err
		}
	}
	v.work = restored
	return nil
}
