package change

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/mapview"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

// fixture is the view on a path of five nodes, with a small engine that keeps a
// real tracker and answers only when it is told to.
type fixture struct {
	*offstage.Browser
	t        *testing.T
	host     *app.Host
	plan     *plan.Plan
	painted  []track.Update // the edits of the last scene
	tracker  *track.Tracker
	draft    *track.Draft
	known    map[uint64][]track.Update // the edits that the engine has had, by their hash
	listed   int                       // the calls that came with all the edits
	answered int
	starts   int
}

var base = graph.Path(5)

func open(t *testing.T, browser *offstage.Browser) *fixture {
	host := app.New(browser)
	f := &fixture{Browser: browser, t: t, known: map[uint64][]track.Update{0: nil}, host: host, plan: plan.New(host)}
	host.Start(app.Tab{Name: "change", View: New(host, source.New(host), f.plan, mapview.New(host, f.plan))})
	f.settle()
	return f
}

func loaded(t *testing.T) *fixture {
	f := open(t, offstage.New("/change"))
	f.host.Load(app.Source{LoadParams: protocol.LoadParams{Name: "path.txt"}, File: f.NewFile("path.txt", nil)})
	f.host.Redraw()
	f.settle()
	return f
}

func params[P any](f *fixture, call *offstage.Call) (p P) {
	if err := json.Unmarshal(call.Params, &p); err != nil {
		f.t.Fatal(err)
	}
	return p
}

func (f *fixture) edited(edits []track.Update) *graph.Graph {
	g, err := track.Edit(base, edits)
	if err != nil {
		f.t.Fatal(err)
	}
	return g
}

func (f *fixture) answer(call *offstage.Call) {
	named := cmp.Or(call.Version, new(protocol.Version))
	if named.All != nil {
		f.listed++
		for i := range named.All {
			f.known[protocol.Edits{}.Then(named.All[:i+1]...).Hash] = named.All[:i+1]
		}
	}
	edits, known := f.known[named.Hash]
	if !known {
		call.Fail(&protocol.Error{Code: protocol.Behind})
		return
	}
	switch call.Op {
	case string(protocol.Load):
		size := protocol.Size{Nodes: 5, Edges: 4}
		call.Reply(protocol.Graph{Size: size, Largest: size, Components: 1}, nil)
	case string(protocol.TrackStart):
		f.starts++
		f.draft, _ = track.NewDraft(base)
		for _, u := range edits {
			_ = f.draft.Apply(u)
		}
		f.tracker, _ = f.draft.Track(f.t.Context(), track.Options{Method: track.Exact})
		call.Reply(f.tracker.Last(), nil)
	case string(protocol.TrackApply):
		if g, _ := f.tracker.Graph(); !call.Cancelled && !slices.Equal(slices.Collect(g.All()), slices.Collect(f.edited(edits).All())) {
			f.t.Errorf("the tracker has %v, and is given updates for %v", slices.Collect(g.All()), edits)
		}
		var tracked protocol.Tracked
		for _, u := range params[protocol.TrackUpdates](f, call).Updates {
			before := f.tracker.Weight(u.U, u.V)
			step, err := f.tracker.Apply(f.t.Context(), u)
			if err != nil {
				tracked.Failure = protocol.AsError(err)
				break
			}
			tracked.Applied = append(tracked.Applied, protocol.Applied{Step: step, Before: before, After: f.tracker.Weight(u.U, u.V)})
			if before != f.tracker.Weight(u.U, u.V) {
				edits = append(slices.Clip(edits), u)
				f.known[protocol.Edits{}.Then(edits...).Hash] = edits
			}
		}
		call.Reply(tracked, nil)
	case string(protocol.TrackUndo):
		for f.draft.Edits() > len(edits) {
			_, _ = f.tracker.Undo(f.t.Context())
		}
		call.Reply(nil, nil)
	case string(protocol.Paint):
		f.painted = edits
		call.Reply(nil, nil)
	case string(protocol.Pick):
		item := *params[protocol.PickParams](f, call).Item
		tracker, _ := track.New(f.t.Context(), f.edited(edits), track.Options{Method: track.Exact})
		picked := protocol.Picked{Row: protocol.Row{Item: item, Title: item.U + item.V}, Weight: tracker.Weight(item.U, item.V)}
		for v := range int32(base.Nodes()) {
			if item.V == "" && tracker.Weight(item.U, base.Name(v)) > 0 {
				picked.Links = append(picked.Links, track.Update{Remove: true, U: item.U, V: base.Name(v)})
			}
		}
		call.Reply(picked, nil)
	case string(protocol.ReadUpdates):
		call.Reply(protocol.Stream{Updates: stream}, nil)
	case string(protocol.GenerateUpdates):
		call.Reply(protocol.Stream{Updates: stream}, nil)
	default:
		call.Reply(nil, nil)
	}
}

var stream = []protocol.StreamUpdate{
	{Update: track.Update{U: "0", V: "2"}},
	{Update: track.Update{U: "0", V: "3", Weight: 2}},
	{Update: track.Update{U: "0", V: "4"}},
	{Update: track.Update{U: "3", V: "0", Weight: 0.5, Remove: true}},
}

// next answers the oldest call, and reports whether there was one.
func (f *fixture) next() bool {
	if f.Advance(0); f.answered == len(f.Calls) {
		return false
	}
	f.answered++
	f.answer(f.Calls[f.answered-1])
	return true
}

func (f *fixture) settle() {
	for range 20 {
		for f.next() {
		}
		f.Advance(time.Second)
	}
}

// event is that of a button, which is the plan's unless the view has one of that name.
func event(action string) *app.Event {
	if !slices.Contains([]string{"generate", "set", "csv", "updates-file"}, action) {
		action = "plan." + action
	}
	return &app.Event{Action: action}
}

func (f *fixture) start(actions ...string) {
	for _, action := range actions {
		f.host.Dispatch(event(action))
	}
}

func (f *fixture) do(e app.Event) {
	f.host.Dispatch(&e)
	f.settle()
}

func (f *fixture) click(actions ...string) {
	for _, action := range actions {
		f.do(*event(action))
	}
}

// edit gives a pair a weight on the map. With none it closes their edge, or with one name takes that node out.
func (f *fixture) edit(from, to, weight string) {
	f.do(app.Event{Action: "map.pick", Arg: mapview.Arg(protocol.Item{U: from, V: to})})
	if weight == "" {
		f.do(app.Event{Action: "map.remove"})
	} else {
		f.do(app.Event{Action: "map.weigh", Form: map[string]string{"weight": weight}})
	}
}

// expect checks the page's text, and that the drawing and the other views have the graph of the scenario.
func (f *fixture) expect(texts ...string) {
	f.t.Helper()
	for _, text := range texts {
		if !strings.Contains(f.HTML["app"], text) {
			f.t.Errorf("the page lacks %q:\n%s", text, f.HTML["app"])
		}
	}
	if want := f.plan.Edits().All(); !slices.Equal(f.painted, want) || !slices.Equal(f.host.Edits().All(), want) {
		f.t.Errorf("the drawing has the edits %v, and the other views %v, want %v", f.painted, f.host.Edits().All(), want)
	}
	if f.plan.Busy() {
		f.t.Errorf("the plan is still on its way from step %d", f.plan.Applied())
	}
}

func TestEditsAreUndoneAndRedoneOnOneTracker(t *testing.T) {
	f := loaded(t)
	f.expect(">5.5<") // a path of five
	f.edit("0", "4", "1")
	f.expect(">4<", "Update 1 of 1 added 0 – 4.") // a cycle
	f.edit("0", "4", "3")
	f.edit("4", "0", "")
	f.expect(">5.5<", "Update 3 of 3 removed 4 – 0.")
	f.click("undo")
	f.expect("Update 2 of 3 changed the weight")
	f.click("undo")
	f.expect(">4<")
	f.click("redo", "undo")
	f.edit("1", "new", "1")
	f.expect("Update 2 of 2 added 1 – new.")
	if f.click("undo", "undo", "undo"); f.starts != 1 || f.listed > 0 {
		t.Errorf("the tracker was started %d times, and %d calls listed the edits", f.starts, f.listed)
	}
	f.expect(">5.5<", "2 updates to come")
}

func TestTakingANodeOutIsOneEdit(t *testing.T) {
	f := loaded(t)
	f.edit("0", "4", "1")
	f.edit("2", "", "")
	f.expect(">3.166666667<", "Update 3 of 3", "cut off or take out 1 node") // a path of four
	f.click("undo")
	f.expect(">4<", "Update 1 of 3")
	f.click("redo")
	if f.expect("Update 3 of 3"); f.plan.Summary() != "2 edits" || f.starts != 1 {
		t.Errorf("that is %s, and the tracker was started %d times", f.plan.Summary(), f.starts)
	}
}

func TestScenariosKeepTheirOwnEdits(t *testing.T) {
	f := loaded(t)
	f.edit("0", "4", "1")
	f.do(app.Event{Action: "plan.name", Value: " Ring  road "})
	f.click("copy")
	f.edit("0", "1", "")
	f.expect(">5.5<", "Ring road (2)")
	f.click("new")
	f.expect("as it was loaded.")
	f.plan.Make("joined 0 – 2", track.Update{U: "0", V: "2"}) // It is still on its way when its scenario is left.
	f.do(app.Event{Action: "plan.show", Value: "1"})
	f.expect(">4<")
	f.click("download")
	if file := f.Downloads[0]; file.Name() != "path-Ring-road-updates.txt" || string(file.Content) != "+ 0 4\n" {
		t.Errorf("%s has %q", file.Name(), file.Content)
	}
	again := offstage.New("/change")
	again.Works = f.Works
	f = open(t, again)
	f.expect(">4<")
	f.do(app.Event{Action: "plan.show", Value: "3"})
	f.expect("Update 1 of 1 added 0 – 2.")
	f.click("delete")
	f.expect("Update 2 of 2 removed 0 – 1.", "The work with “Scenario 3” is now under Recent.")
	f.plan.Open(f.NewFile("path-Ring-road-updates.txt", nil))
	f.settle()
	if f.expect("Update 4 of 4"); f.plan.Name != "Ring road (3)" || f.plan.Summary() != "7 edits in 3 scenarios" {
		t.Errorf("the file became %q, of %s", f.plan.Name, f.plan.Summary())
	}
}

func TestNoScenarioIsLostByASlip(t *testing.T) {
	f := loaded(t)
	f.edit("0", "4", "1")
	f.edit("0", "2", "1")
	f.click("rewind")
	f.edit("1", "3", "1")
	f.expect("Update 1 of 1 added 1 – 3.")
	f.do(app.Event{Action: "plan.show", Value: "1"})
	f.expect("Update 2 of 2 added 0 – 2.")
	f.click("delete", "undo")
	if f.expect("Update 2 of 2 added 0 – 2."); f.plan.Name != "Scenario 1" || f.plan.Summary() != "3 edits in 2 scenarios" {
		t.Errorf("%s is on show, of %s", f.plan.Name, f.plan.Summary())
	}
}

func TestNodesThatAreBroughtInDoNotHideThoseCutOff(t *testing.T) {
	f := loaded(t)
	f.edit("3", "4", "")
	f.edit("0", "a", "1")
	f.edit("0", "b", "1")
	f.expect("have cut nodes off, and brought more in. κ is that of 6, where it was of 5.")
}

func TestAnUpdateFileGivesItsNamesBack(t *testing.T) {
	names := []string{"0,0", "a,1", "d;e", "#b", "%c", "x|y", `say "hi"`, "(1, 2)", "-", "1.5", "Tölö", "a\tb", "//"}
	for i, name := range names {
		for count := 1; count <= 3; count++ {
			var entries []plan.Entry
			for k := range count {
				entries = append(entries, plan.Entry{StreamUpdate: protocol.StreamUpdate{Update: track.Update{Remove: k == 0, U: name, V: names[(i+k+1)%len(names)], Weight: float64(k)}}})
			}
			file := plan.UpdateFile(entries)
			read, _, err := graphio.ReadUpdates(t.Context(), bytes.NewReader(file), "updates.txt", graphio.Options{})
			if !slices.EqualFunc(read, entries, func(u graphio.Update, e plan.Entry) bool {
				return track.Update{Remove: u.Remove, U: u.U, V: u.V, Weight: u.Weight} == e.Update
			}) {
				t.Errorf("%s is read as %v, with %v", file, read, err)
			}
		}
	}
}

func TestTheEditsOfOlderWorkBecomeItsFirstScenario(t *testing.T) {
	browser := offstage.New("/change")
	browser.Works = loaded(t).Works
	browser.Works[0].State = []byte(`{"version": 2, "source": {"name": "path", "generator": {"kind": "path"}}, "views": {"change": {"pace": "slow",
		"entries": [{"u": "0", "v": "4", "after": 1}, {"u": "0", "v": "2"}], "series": [{"kemeny": 5.5, "exact": true}, {"step": 1, "kemeny": 4, "exact": true}]}}}`)
	f := open(t, browser)
	f.expect(">4<", "Update 1 of 2 added 0 – 4.")
	if f.plan.Watch(false); len(f.plan.Scenarios) != 1 || f.plan.Name != "Scenario 1" || f.plan.Pace != "slow" || f.host.Edits().Count != 0 {
		t.Errorf("the plan is %+v, and the other views, which never showed those edits, have %d", f.plan.Scenario, f.host.Edits().Count)
	}
}

func TestAnEditKeepsTheRestOfAStream(t *testing.T) {
	f := loaded(t)
	f.click("generate", "redo", "redo")
	f.edit("0", "3", "")
	f.click("play")
	f.expect("Update 5: there is no edge between &#34;3&#34; and &#34;0&#34; to remove.", "Update 4 of 5 added 0 – 4.")
	f.click("skip")
	f.expect("Update 4 of 4")
	f.click("rewind", "play")
	f.expect("Update 4 of 4")
}

// Each pair of buttons is pressed while the calls of the first are under way.
func TestButtonsPressedInHaste(t *testing.T) {
	buttons := []string{"play", "pause", "undo", "redo", "rewind", "generate", "stop", "set"}
	for _, first := range buttons {
		for _, second := range buttons {
			for answers := range 3 {
				f := loaded(t)
				f.click("generate", "redo", "redo")
				f.start(first)
				for range answers {
					f.next()
				}
				f.click(second)
				if f.expect(); t.Failed() {
					t.Fatalf("%s, %d answers, %s", first, answers, second)
				}
			}
		}
	}
}

// Each edit is made while the calls of those before it are under way. The third takes the first back.
func TestEditsMadeInHasteAreAllApplied(t *testing.T) {
	for answers := range 5 {
		f := loaded(t)
		for _, u := range []track.Update{{U: "0", V: "4"}, {U: "0", V: "2"}, {Remove: true, U: "4", V: "0"}, {U: "1", V: "3"}} {
			f.plan.Make("", u)
			for range answers {
				f.next()
			}
		}
		f.start("undo")
		f.click("updates-file")
		f.expect("Update 3 of 4 removed 4 – 0.")
		if got := string(f.Downloads[0].Content); !strings.HasPrefix(got, "+ 0 4\n+ 0 2\n- 4 0\n") {
			t.Errorf("the updates are %q", got)
		}
	}
}

func TestEditsOutliveAReloadAndACrash(t *testing.T) {
	f := loaded(t)
	f.edit("0", "4", "1")
	f.edit("0", "2", "1")
	f.click("undo")
	again := offstage.New("/change")
	again.Works = f.Works
	f = open(t, again)
	if f.expect(">4<", "Update 1 of 2"); f.starts != 0 {
		t.Error("a reload drew trees before any were needed")
	}
	f.start("redo")
	f.answered++
	offstage.Last(f.Browser, protocol.TrackStart).Fail(&protocol.Error{Code: protocol.Crashed, Message: "A worker stopped."})
	f.settle()
	f.expect("Your edits are kept", "Update 1 of 2")
	f.click("redo")
	f.expect("Update 2 of 2 added 0 – 2.")
}

func TestBadFieldsAreNamed(t *testing.T) {
	f := loaded(t)
	f.edit("0", "2", "-1")
	f.expect("The weight can’t be “-1”", "as it was loaded.")
	f.edit("1", "1", "1")
	f.expect("would be a loop", "as it was loaded.")
	f.do(app.Event{Action: "generate", Form: map[string]string{"insertions": "many"}})
	f.expect("insertions can’t be “many”")
	f.do(app.Event{Action: "set", Name: "seed", Value: "-3"})
	f.expect("The seed can’t be “-3”")
}

func TestExportsKeepNamesAsText(t *testing.T) {
	f := loaded(t)
	f.edit("0", "=1 + 1", "2.5")
	f.click("csv", "updates-file")
	if series := string(f.Downloads[0].Content); !strings.Contains(series, "\n1,add,0,'=1 + 1,2.5,") {
		t.Errorf("the series is:\n%s", series)
	}
	if updates := string(f.Downloads[1].Content); updates != "+ 0 \"=1 + 1\" 2.5\n" {
		t.Errorf("the update file is:\n%s", updates)
	}
}
