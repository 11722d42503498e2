package app_test

import (
	"encoding/json"
	"errors"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// jotter is a view whose work is one line of text.
type jotter struct {
	text   string
	query  url.Values
	graphs int
}

func (j *jotter) Enter(query url.Values)  { j.query = query }
func (j *jotter) Leave()                  { j.query = nil }
func (j *jotter) Handle(e *app.Event)     { j.text = e.Value }
func (j *jotter) Render() templ.Component { return templ.Raw(j.text) }
func (j *jotter) GraphChanged()           { j.graphs++ }
func (j *jotter) Summary() string         { return j.text }
func (j *jotter) Saved() any              { return j.text }

func (j *jotter) Restore(saved json.RawMessage) error {
	if j.text = ""; saved == nil {
		return nil
	}
	return json.Unmarshal(saved, &j.text)
}

type fixture struct {
	*offstage.Browser
	host          *app.Host
	first, second *jotter
}

func start(browser *offstage.Browser) fixture {
	f := fixture{browser, app.New(browser), new(jotter), new(jotter)}
	f.host.Start(app.Tab{Name: "first", View: f.first}, app.Tab{Name: "second", View: f.second})
	f.Advance(0)
	return f
}

func (f fixture) act(action string) {
	f.host.Dispatch(&app.Event{Action: action})
	f.Advance(time.Second)
}

func (f fixture) beginLoad(name string) *offstage.Call {
	f.host.Load(app.Source{LoadParams: protocol.LoadParams{Name: name}, File: f.NewFile(name, []byte("edges of "+name))})
	return offstage.Last(f.Browser, protocol.Load)
}

func (f fixture) finishLoad() {
	offstage.Last(f.Browser, protocol.Load).Reply(protocol.Graph{Size: protocol.Size{Nodes: 4}}, nil)
	f.Advance(time.Second)
}

// working returns a page with a graph and a line of text, both stored.
func working() fixture {
	f := start(offstage.New("/second"))
	f.host.Dispatch(&app.Event{Action: "type", Value: "my notes"})
	f.beginLoad("roads.csv")
	f.finishLoad()
	return f
}

func (f fixture) says(text string) bool { return strings.Contains(f.HTML["app"], text) }

func content(file app.File) string { return string(file.(*offstage.File).Content) }

func TestTheAddressChoosesTheView(t *testing.T) {
	f := start(offstage.New("/second?step=3"))
	if f.second.query.Get("step") != "3" || f.first.query != nil {
		t.Fatalf("the views were entered with %v and %v", f.first.query, f.second.query)
	}
	f.Fragment = "/third?step=4"
	f.act("app.address")
	if f.second.query != nil || len(f.first.query) != 0 || !f.says("names no view") || !f.says(`href="#/second?step=3"`) {
		t.Errorf("an unknown view gave %s", f.HTML["app"])
	}
}

func TestAFailedLoadKeepsTheGraph(t *testing.T) {
	f := working()
	f.beginLoad("bad.csv").Fail(&protocol.Error{Code: protocol.Refused, Message: "line 3"})
	if f.host.Source().Name != "roads.csv" || f.host.Attempt().Err.Message != "line 3" || f.second.graphs != 1 {
		t.Errorf("the source is %q after %d graphs", f.host.Source().Name, f.second.graphs)
	}
}

func TestACallFindsTheLoadedGraphInTheEngine(t *testing.T) {
	for name, loseIt := range map[string]func(fixture){
		"after a crash": func(f fixture) { f.beginLoad("huge.csv").Fail(&protocol.Error{Code: protocol.Crashed}) },
		"after a load that was cancelled too late": func(f fixture) {
			call := f.beginLoad("other.csv")
			f.host.DismissAttempt()
			call.Reply(protocol.Graph{}, nil)
		},
	} {
		f := working()
		loseIt(f)
		app.Call(f.host, protocol.Fetch, app.Request[protocol.FetchParams, protocol.None, protocol.None]{})
		if reload := f.Calls[len(f.Calls)-1]; reload.Op != "load" || content(reload.Data) != "edges of roads.csv" {
			t.Fatalf("%s, the next call was %s", name, reload.Op)
		}
		f.finishLoad()
		if offstage.Last(f.Browser, protocol.Fetch) == nil || f.second.graphs != 1 {
			t.Errorf("%s, the call did not follow a quiet reload", name)
		}
	}
}

func TestWorkReturnsAndCanBeCleared(t *testing.T) {
	before := working()
	browser := offstage.New("")
	browser.Works = before.Works
	f := start(browser)
	if got := content(offstage.Last(browser, protocol.Load).Data); got != "edges of roads.csv" {
		t.Fatalf("the engine was given %q", got)
	}
	f.finishLoad()
	if f.second.text != "my notes" || f.host.Source().Name != "roads.csv" {
		t.Fatalf("restored %q on %q", f.second.text, f.host.Source().Name)
	}
	f.act("app.clear")
	if f.Works != nil || f.host.Graph() != nil || f.second.text != "" {
		t.Errorf("after clearing, %v is stored", f.Works)
	}
}

func TestWorkThatCannotBeOpenedIsNotWrittenOver(t *testing.T) {
	for stored, want := range map[string]string{`{"version":99}`: "newer TwoForest", `{"vers`: "damaged"} {
		browser := offstage.New("")
		browser.Works = []offstage.Work{{StoredWork: app.StoredWork{ID: "old"}, State: []byte(stored)}}
		f := start(browser)
		f.beginLoad("roads.csv")
		f.finishLoad()
		if len(f.Works) != 2 || string(f.Works[1].State) != stored || f.Works[0].Title != "roads.csv" || !f.says(want) {
			t.Errorf("%s became %v", stored, f.Works)
		}
	}
}

func TestBlockedStorageGivesANoticeAndThePageGoesOn(t *testing.T) {
	browser := offstage.New("")
	browser.Blocked = errors.New("quota")
	f := start(browser)
	f.beginLoad("roads.csv")
	if f.finishLoad(); f.host.Graph() == nil || !f.says("full or blocked") {
		t.Errorf("the page says %s", f.HTML["app"])
	}
}

func TestAFileOfWorkOpensWholeOrNotAtAll(t *testing.T) {
	before := working()
	before.host.Keep("second.updates", before.NewFile("updates.txt", []byte("+ a b")))
	before.act("app.save")
	saved := before.Downloads[0].Content

	f := start(offstage.New(""))
	for size := range saved {
		f.host.OpenWork(f.NewFile("cut.twoforest", saved[:size]))
		if f.Advance(0); len(f.Calls) > 0 || !f.says("cut.twoforest can&#39;t be opened") {
			t.Fatalf("%d of %d bytes were opened", size, len(saved))
		}
	}
	f.host.OpenWork(f.NewFile("whole.twoforest", saved))
	f.Advance(0)
	f.finishLoad()
	if f.second.text != "my notes" || content(f.host.Source().File) != "edges of roads.csv" || content(f.host.Kept("second.updates")) != "+ a b" {
		t.Errorf("opened %q on %q", f.second.text, f.host.Source().Name)
	}
	if f.says("be opened") || len(f.Works[0].Files) != 2 {
		t.Errorf("%d files are stored, and the page says %s", len(f.Works[0].Files), f.HTML["app"])
	}
}

func TestAnotherGraphLeavesTheWorkAmongTheRecent(t *testing.T) {
	f := working()
	f.second.text = "changed just now"
	f.host.Save()
	f.beginLoad("rails.csv").Reply(protocol.Graph{}, nil)
	told := f.says("is now under Recent")
	f.second.text = ""
	f.Advance(time.Second)
	f.host.Load(f.host.Source()) // read another way
	f.finishLoad()
	recent := f.host.Recent()
	if len(recent) != 1 || recent[0].Label() != "“roads.csv”, with changed just now" || !told {
		t.Fatalf("the recent graphs are %+v", recent)
	}
	f.host.Dispatch(&app.Event{Action: "app.reopen", Arg: recent[0].ID})
	f.Advance(0)
	f.finishLoad()
	if recent = f.host.Recent(); f.second.text != "changed just now" || content(f.host.Source().File) != "edges of roads.csv" || len(recent) != 1 || recent[0].Title != "rails.csv" {
		t.Errorf("reopened %q on %s, beside %+v", f.second.text, f.host.Source().Name, recent)
	}
}

func TestAFullStoreAsksBeforeAnythingIsForgotten(t *testing.T) {
	f := working()
	f.Blocked = errors.New("quota")
	f.beginLoad("rails.csv")
	if f.finishLoad(); len(f.Works) != 1 || !f.says("oldest of your recent graphs: “roads.csv”, with my notes") {
		t.Fatalf("%d works are stored, and the page says %s", len(f.Works), f.HTML["app"])
	}
	f.Blocked = nil
	f.host.Dispatch(&app.Event{Action: "app.forget", Arg: f.Works[0].ID})
	if f.Advance(time.Second); len(f.Works) != 1 || f.Works[0].Title != "rails.csv" || f.says("storage is full") {
		t.Errorf("%+v is stored, and the page says %s", f.Works, f.HTML["app"])
	}
}

func TestAFileOpenedAtOnceIsNotOvertakenByStoredWork(t *testing.T) {
	other := working()
	other.second.text = "from the file"
	other.act("app.save")
	browser := offstage.New("")
	browser.Works = working().Works
	f := start(browser)
	f.host.OpenWork(f.NewFile("mine.twoforest", other.Downloads[0].Content))
	f.Advance(0)
	if f.finishLoad(); f.second.text != "from the file" || len(f.Works) != 2 {
		t.Errorf("the page has %q, and %d works are stored", f.second.text, len(f.Works))
	}
}

func TestAnExportIsNamedAfterAllOfItsFile(t *testing.T) {
	for name, want := range map[string]string{
		"rail.v2.csv": "rail.v2", "roads.CSV.tar.gz": "roads", "out.euroroad": "out.euroroad", "St. Ives.graphml": "St.-Ives", "Random (p 0.4)": "Random-(p-0.4)",
	} {
		if got := app.NameAfter(name, "kemeny.json"); got != want+"-kemeny.json" {
			t.Errorf("%s gives %s", name, got)
		}
	}
}

func TestUpdatesWaitForTheGraphThatCameBeforeThem(t *testing.T) {
	f := start(offstage.New(""))
	var took []string
	f.host.Take(protocol.GraphFile, func(file app.File) { f.beginLoad(file.Name()) })
	f.host.Take(protocol.UpdateFile, func(file app.File) { took = append(took, file.Name()+" on "+f.host.Source().Name) })
	for _, name := range []string{"roads.csv", "updates.txt"} {
		f.host.Receive(&app.Event{Files: []app.File{f.NewFile(name, nil)}}, protocol.GraphFile)
	}
	f.Advance(0)
	f.Calls[1].Reply(protocol.UpdateFile, nil)
	f.Calls[0].Reply("", nil)
	f.finishLoad()
	if len(took) != 1 || took[0] != "updates.txt on roads.csv" {
		t.Errorf("the updates went to %q", took)
	}
}
