// Package explore is the Explore view: a map of the graph that fills the window, and beside it
// why the graph has its constant, what would lower it, and what its edits do.
//
// The engine holds the atlas, with a value for every node and edge. The view holds only what is
// on screen, and asks again whenever that should change.
package explore

import (
	"encoding/json"
	"net/url"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/mapview"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/frontend/internal/trees"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

// View is the state of the Explore view.
type View struct {
	host    *app.Host
	graphs  *source.Panel
	plan    *plan.Plan
	drawing *mapview.Map
	film    *trees.Film

	work
	survey
	shown
	search
}

// work is what outlives a reload. Its JSON is a stored format. The answers are not in it, but
// for the suggestions: with the seed, they come out the same again.
type work struct {
	Look   protocol.Look `json:"look"`
	Camera scene.Camera  `json:"camera"`         // set only on the way in and out, as Look.Picked is
	Part   string        `json:"part,omitempty"` // of the panel; none for the findings
	Seed   uint64        `json:"seed,omitempty"`
	Pixels int           `json:"pixels,omitempty"` // across an exported figure
	// Guided says that the first bottleneck has been shown unasked, or that the user has taken over.
	Guided bool `json:"guided,omitempty"`

	// Other is the table that is not on show, of the nodes or of the edges, as it was left.
	Other *protocol.Table `json:"other,omitempty"`

	// Wanted has the questions that a large graph is asked only on request. Count is that of the clusters, or 0 to leave it open.
	Wanted []protocol.Question `json:"wanted,omitempty"`
	Count  int                 `json:"count,omitempty"`

	Form        form              `json:"form"`
	Suggested   *kc.Suggestions   `json:"suggested,omitempty"`
	Earlier     bool              `json:"earlier,omitempty"`             // Suggested is not the answer to Form
	SuggestedAt uint64            `json:"suggested_at,omitempty,string"` // the hash of the edits that it is for
	Titles      map[string]string `json:"titles,omitempty"`              // of its nodes

	Against int `json:"against,omitempty"` // the ID of the scenario to compare with; none for the original

	Trees trees.Work `json:"trees,omitzero"` // set only on the way in and out
}

// freshWork colours the edges or the arcs by what they are worth.
func (v *View) freshWork() work {
	return work{Look: protocol.Look{EdgeColour: v.worth(), EdgeSize: v.worth(), Table: v.tableOf(true)}}
}

// worth is the key of the main score of the edges, or of the arcs.
func (v *View) worth() string {
	if v.host.Undirected() == nil {
		return protocol.DeltaColumn
	}
	return protocol.CentralityColumn
}

// New returns the view.
func New(host *app.Host, graphs *source.Panel, edits *plan.Plan, drawing *mapview.Map) *View {
	v := &View{host: host, graphs: graphs, plan: edits, drawing: drawing, film: trees.New(host, drawing)}
	host.Route("method", func(e *app.Event) { // from Estimate, with the trees.Work to start on
		var w trees.Work
		_ = json.Unmarshal([]byte(e.Arg), &w) // Anything else is the usual.
		v.film.Reset(w)
		v.Part = treesPart
		host.Go("explore", nil)
		host.Save()
	})
	return v
}

const treesPart = "trees"

func (v *View) Enter(url.Values) {
	v.drawing.Enter(&mapview.Owner{Name: "explore", Look: v.look, Opened: v.learn, Picked: v.showPicked, Failed: v.fail, Film: v.film})
	v.film.Turn(v.Part == treesPart && v.host.Graph() != nil)
	if v.host.Graph() != nil && v.drawing.IsOpen() { // Another view may have opened it.
		v.follow()
		v.drawing.Open()
	}
	v.catchUp()
}

// Leave sets the work aside, so that it slows no other view. Enter takes it up again.
func (v *View) Leave() {
	v.drawing.Leave()
	v.film.Turn(false)
	v.measuring.Drop()
}

// EditsChanged marks the findings as stale at once, and looks for new ones when the graph is at rest.
func (v *View) EditsChanged() {
	v.follow()
	v.film.EditsChanged()
	v.drawing.EditsChanged()
	v.host.WhenDrawn(func() { v.plan.WhenStill(v.catchUp) })
}

func (v *View) GraphChanged() {
	v.reset(v.freshWork())
	if v.host.Showing(v) { // The drawing has come in above the panel that loaded it.
		v.host.ScrollTo("")
	}
}

func (v *View) reset(w work) {
	for _, task := range []*app.Task{v.measuring, v.listing, v.suggesting} {
		task.Drop()
	}
	v.drawing.Camera, v.drawing.Item, w.Look.Picked = w.Camera, w.Look.Picked, nil
	v.film.Reset(w.Trees)
	v.work, v.survey, v.shown, v.search = w, survey{}, shown{}, search{}
	// Not at once: if this graph is saved work, the view's own is about to be restored.
	v.host.WhenDrawn(func() {
		if v.host.Showing(v) {
			v.Enter(nil)
		}
	})
}

// catchUp does what the view calls for, once it is on screen.
func (v *View) catchUp() {
	if v.host.Graph() == nil || !v.host.Showing(v) {
		return
	}
	v.follow()
	v.pump()
	v.list(v.page.First, nil)
	v.host.Redraw()
}

func (v *View) Handle(e *app.Event) {
	if v.host.Graph() == nil {
		return
	}
	v.handleSurvey(e)
	v.handleContrast(e)
	v.handleLook(e)
	v.handleTable(e)
	v.handleSearch(e)
	v.handleExport(e)
	v.film.Turn(v.Part == treesPart)
	v.host.Save()
}

// exact returns κ of the graph on show, if that is known exactly.
func (v *View) exact() *kc.Result {
	if k := v.findings.Explanation; k != nil && k.Exact && !v.stale(protocol.AskBottlenecks) {
		return &kc.Result{Kemeny: k.Kemeny}
	}
	return nil
}

// Summary counts the suggestions, which are the one answer that is not found again.
func (v *View) Summary() string {
	if v.Suggested == nil {
		return ""
	}
	return widget.Plural(len(v.Suggested.Top), "suggestion")
}

func (v *View) Saved() any {
	if v.host.Graph() == nil {
		return nil
	}
	saved := v.work
	saved.Camera, saved.Look.Picked, saved.Trees = v.drawing.Camera, v.drawing.Item, v.film.Work
	return saved
}

func (v *View) Restore(saved json.RawMessage) error {
	restored := v.freshWork()
	if saved != nil {
		restored = work{}
		if err := json.Unmarshal(saved, &restored); err != nil {
			return err
		}
	}
	if t := &restored.Look.Table; t.Filter != "" && t.Bounded == "" { // In format 2 a bound was on the sorted column.
		t.Bounded = t.Sort
	}
	v.reset(restored)
	return nil
}
