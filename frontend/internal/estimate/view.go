// Package estimate is the Estimate view: the constant of the loaded graph, how
// sure it is, and how the run is going.
package estimate

import (
	"context"
	"encoding/json"
	"math"
	"net/url"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/drawing"
	"github.com/twoforest/twoforest/frontend/internal/passage"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// View is the state of the Estimate view.
type View struct {
	host    *app.Host
	graphs  *source.Panel
	plan    *plan.Plan
	drawing *drawing.Drawing
	passage *passage.Panel

	work
	form form

	task     *app.Task
	progress kc.Progress
	path     []kc.Point // of the run under way
	problem  *protocol.Error
	due      bool     // the loaded graph has had no run yet
	unedited bool     // Result is that of the graph before its last edit
	owed     []string // downloads that were asked for while their result was on its way
	fetching *app.Task
	counting *app.Task // at other lags
	lags     []protocol.Lagged
	watched  uint64 // runs beside the exact value; unless the user chose a seed, each shows another
}

// work is what outlives a reload. Its JSON is a stored format.
type work struct {
	Settings protocol.Settings   `json:"settings"`
	Result   *kc.Result          `json:"result,omitempty"` // of the last run, or so far
	Exact    *kc.Result          `json:"exact,omitempty"`  // once any run has found it
	Path     []kc.Point          `json:"path,omitempty"`
	Workers  []kc.WorkerProgress `json:"workers,omitempty"`
	// Earlier says that Result is from an earlier run, because the last one gave none.
	Earlier bool          `json:"earlier,omitempty"`
	Passage *passage.Work `json:"passage,omitempty"`      // set only on the way in and out
	Edits   uint64        `json:"edits,omitempty,string"` // the hash of those that all this is about
}

// New returns the view.
func New(host *app.Host, graphs *source.Panel, edits *plan.Plan) *View {
	return &View{host: host, graphs: graphs, plan: edits, drawing: drawing.New(host, "estimate-drawing"), passage: passage.New(host)}
}

func (v *View) Enter(url.Values) {
	v.drawing.Reenter()
	v.catchUp()
}

// Leave lets a run go on, so that its result is there on return.
func (v *View) Leave() {}

func (v *View) GraphChanged() {
	v.task.Drop()
	v.fetching.Drop()
	v.forgetLags()
	v.drawing.Show(nil)
	v.passage.GraphChanged()
	// The method and its settings were chosen for the last graph. The accuracy, seed and workers stay.
	s := v.Settings
	v.work = work{Settings: protocol.Settings{Error: s.Error, Confidence: s.Confidence, Seed: s.Seed, Workers: s.Workers}}
	v.form, v.problem, v.fetching, v.unedited, v.owed = form{}, nil, nil, false, nil
	v.due = v.host.Graph() != nil
	// Not at once: if this graph is saved work, its result is about to be restored.
	v.host.WhenDrawn(v.catchUp)
}

func (v *View) EntriesChanged() {
	v.passage.EntriesChanged()
	v.forgetLags()
	v.Exact, v.unedited, v.Edits = nil, true, 0
	v.run(v.Settings)
}

// EditsChanged waits for this turn's end: if the edits are saved work, their result is about to be restored.
func (v *View) EditsChanged() { v.host.WhenDrawn(v.catchUp) }

// followEdits drops what was found for another version of the graph. The result stays on show until there is a new one.
func (v *View) followEdits() {
	if hash := v.host.Edits().Hash; hash != v.Edits {
		v.task.Drop()
		v.fetching.Drop()
		v.forgetLags()
		v.passage.EditsChanged()
		v.Edits, v.Exact, v.unedited, v.due, v.fetching, v.owed = hash, nil, true, true, nil, nil
	}
}

// catchUp does what a new graph calls for, once the view is on screen.
func (v *View) catchUp() {
	loaded := v.host.Graph()
	if loaded == nil || !v.host.Showing(v) {
		return
	}
	v.followEdits()
	v.passage.CatchUp()
	if v.fetching == nil && !v.passage.Tabled() && drawing.Fits(loaded.Largest.Nodes, loaded.Largest.Edges) {
		v.fetchDrawing()
	}
	if v.due {
		v.run(v.Settings)
	}
	if v.counting == nil && v.hasLags() {
		v.countLags()
	}
}

func (v *View) fetchDrawing() {
	v.fetching = app.Call(v.host, protocol.Fetch, app.Request[protocol.FetchParams, protocol.None, protocol.None]{
		Params: protocol.FetchParams{Largest: true},
		Done: func(_ protocol.None, data []byte, err error) {
			if g := new(graph.Graph); err == nil && g.UnmarshalBinary(data) == nil {
				v.drawing.Show(g)
			} else {
				v.fetching = nil // the next run tries again
			}
		},
	})
}

func (v *View) Handle(e *app.Event) {
	switch e.Action {
	case "set":
		if v.form.set(&v.Settings, e) {
			v.run(v.Settings)
		}
	case "run":
		if !v.task.Running() || v.task.Stopping() {
			v.due = true
			v.catchUp()
		}
	case "stop":
		v.task.Stop()
	case "watch":
		settings := v.Settings
		settings.Method = kc.Method(e.Arg)
		v.watched++
		if settings.Seed == 0 {
			settings.Seed = v.watched
		}
		v.run(settings)
	case "json", "csv":
		v.owed = append(v.owed, e.Action)
		if !v.task.Running() {
			v.download()
		}
	case "plot":
		v.host.ExportFigure("estimate-plot", v.host.FileName("estimate.png"))
	case "figure":
		v.passage.WhenCurrent(func() { v.host.ExportFigure("estimate-drawing", v.host.FileName("graph."+e.Arg)) })
	}
}

// run leaves the last result on show until it has one of its own.
func (v *View) run(settings protocol.Settings) {
	v.task.Drop()
	v.Earlier, v.path = v.Result != nil, nil
	v.due, v.problem, v.progress = false, nil, kc.Progress{Phase: "starting", Fraction: -1, SecondsLeft: -1}
	v.task = app.Call(v.host, protocol.Estimate, app.Request[protocol.Settings, kc.Progress, kc.Result]{
		Params:   settings,
		Progress: v.advance,
		Done:     v.finish,
	})
	v.host.Save()
	v.host.Redraw()
}

func (v *View) advance(progress kc.Progress) {
	v.progress = progress
	for _, point := range progress.Path {
		if last := len(v.path) - 1; last >= 0 && point.Samples <= v.path[last].Samples {
			v.path = nil // auto has started afresh
		}
		v.path = append(v.path, point)
	}
	progress.Result.Short = true // as it stands if the run ends here, by a crash or a reload
	if progress.Result.Samples > 0 && v.take(&progress.Result) {
		v.Workers = progress.Workers
	}
}

// take shows a result of the run under way, unless it is unfinished and less precise than the earlier one.
func (v *View) take(r *kc.Result) (taken bool) {
	if v.Earlier && !v.unedited && r.Short && (math.IsInf(r.High, 1) || r.Method == v.Result.Method && radius(r) > radius(v.Result)) {
		return false
	}
	if r.Exact {
		v.Exact, v.Workers, v.path = r, nil, nil
	}
	v.Result, v.Path, v.Earlier, v.unedited = r, v.path, false, false
	return true
}

func (v *View) finish(result kc.Result, _ []byte, err error) {
	if err == nil && !v.take(&result) {
		err = context.Canceled
	}
	if err != nil {
		v.problem = protocol.AsError(err)
	}
	if v.unedited {
		v.work, v.unedited = work{Settings: v.Settings, Edits: v.Edits}, false
	}
	if err != nil && v.problem.Code != protocol.Stopped {
		v.owed = nil
	}
	v.download()
	v.host.Save()
}

func (v *View) Saved() any {
	saved := v.work
	if v.unedited {
		saved = work{Settings: v.Settings, Edits: v.Edits}
	}
	saved.Passage = v.passage.Saved()
	return saved
}

func (v *View) Restore(saved json.RawMessage) error {
	var restored work
	if saved != nil {
		if err := json.Unmarshal(saved, &restored); err != nil {
			return err
		}
	}
	if r, g := restored.Result, v.host.Graph(); r != nil && g != nil && restored.Edits == 0 && (r.Nodes != g.Largest.Nodes || r.Edges != g.Largest.Edges) {
		restored = work{Settings: restored.Settings, Passage: restored.Passage} // an earlier release misread the file
	}
	v.passage.Restore(restored.Passage)
	v.work, v.form = restored, form{}
	v.due = v.due && (v.Result == nil || v.Earlier)
	return nil
}
