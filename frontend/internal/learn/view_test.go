package learn

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/learn/figure"
	"github.com/twoforest/twoforest/frontend/internal/learn/link"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
)

type session struct {
	*View
	browser *offstage.Browser
}

func open(query string) session {
	browser := offstage.New("/learn?" + query)
	host := app.New(browser)
	view := New(host)
	host.Start(app.Tab{Name: "learn", View: view})
	return session{view, browser}
}

func (s session) send(e app.Event) bool { return s.host.Dispatch(&e) }

func (s session) click(action, arg string) {
	s.send(app.Event{Type: "click", Action: action, Arg: arg})
}

func (s session) choose(place, name, value string) {
	s.send(app.Event{Type: "change", Action: place + "-set", Name: name, Value: value})
}

func (s session) point(kind, target string, x, y float64) {
	s.send(app.Event{Type: kind, Action: "editor-pointer", Target: target, X: x, Y: y})
}

func (s session) tap(target string, x, y float64) {
	s.point("down", target, x, y)
	s.point("up", target, x, y)
}

func (s session) page() string {
	s.send(app.Event{}) // any event redraws
	return s.browser.HTML["app"]
}

func (s session) edges() string {
	_, edges := s.editor.Sketch().Text()
	return edges
}

func (s session) query() string {
	_, query, _ := strings.Cut(s.browser.Fragment, "?")
	return query
}

func TestTheLessonPlacesEveryFigureOnce(t *testing.T) {
	page := open("").page()
	for _, f := range figure.All {
		if strings.Count(page, `id="`+f.ID+`-screen"`) != 1 || strings.Count(page, `id="`+f.ID+`"`) != 1 {
			t.Errorf("%s is not on the page exactly once", f.ID)
		}
	}
}

func TestPlayingFollowsTheClockAndStopsOutOfSight(t *testing.T) {
	s := open("embed=ledger")
	stage := s.stages["ledger"]
	s.click("ledger-command", "faster")
	s.click("ledger-command", "toggle")
	s.browser.Advance(stage.film.Hold(0) / 2)
	if stage.player.Step != 1 || !stage.player.Playing {
		t.Fatalf("after one frame at double speed: %+v", stage.player)
	}
	s.send(app.Event{Type: "hide", Action: "ledger-visible"})
	if s.browser.Advance(time.Minute); stage.player.Step != 1 {
		t.Fatalf("it played on out of sight: %+v", stage.player)
	}
	s.click("ledger-command", "toggle")
	for range stage.player.Steps {
		s.browser.Advance(time.Minute)
	}
	if stage.player.Playing || s.query() != "embed=ledger&figure=ledger_step-11_speed-2&v=1" {
		t.Errorf("at the end: %+v, at %s", stage.player, s.query())
	}
}

func TestOnlyTheFirstFigureStartsByItselfAndNotAgainstTheReadersWish(t *testing.T) {
	for _, calm := range []bool{false, true} {
		s := open("")
		s.browser.Calm = calm
		for _, place := range []string{"snap", "wilson"} {
			s.send(app.Event{Type: "show", Action: place + "-visible"})
		}
		for range 3 * s.stages["snap"].player.Steps { // it goes round
			s.browser.Advance(5 * time.Second)
		}
		s.click("share-command", "forward")
		if s.stages["snap"].player.Playing == calm || s.stages["wilson"].player.Playing || strings.Contains(s.query(), "snap") {
			t.Errorf("calm %v: %+v and %+v, at %s", calm, s.stages["snap"].player, s.stages["wilson"].player, s.query())
		}
	}
}

func TestPickersComeWhenAskedForOrWhenAFigureStandsAlone(t *testing.T) {
	s := open("")
	offered := func() bool { return strings.Contains(s.page(), `id="ledger-root"`) }
	for _, want := range []bool{false, true} {
		if offered() != want {
			t.Errorf("the root can be picked: %v", !want)
		}
		s.click("ledger-tune", "")
	}
	if s.Enter(url.Values{"embed": {"ledger"}}); !offered() {
		t.Error("alone, the figure has no pickers")
	}
}

func TestKeysThatAControlNeedsAreLeftToIt(t *testing.T) {
	s := open("embed=share")
	for event, want := range map[[2]string]bool{{"div", " "}: true, {"button", "ArrowLeft"}: true, {"button", " "}: false, {"select", "Home"}: false, {"div", "Tab"}: false} {
		if got := s.send(app.Event{Type: "key", Action: "share-key", Tag: event[0], Key: event[1]}); got != want {
			t.Errorf("%q on a %s: consumed %v", event[1], event[0], got)
		}
	}
}

func TestEditsByPointerAndTheirUndo(t *testing.T) {
	s := open("embed=playground&nodes=40.60_140.60&edges=AB&v=1")
	s.tap("", 90, 160)
	if page := s.page(); !strings.Contains(page, "∞") || !strings.Contains(page, "never reaches C") {
		t.Error("a lone node does not explain why κ is infinite")
	}
	s.tap("C", 90, 160)
	s.tap("A", 40, 60)
	s.tap("C", 90, 160)
	s.tap("", 200, 200)
	s.send(app.Event{Type: "submit", Action: "editor-edge", Form: map[string]string{"from": "D", "to": "B", "weight": "2.5"}})
	s.point("down", "D", 201, 200)
	s.point("move", "", 301, 180)
	s.point("up", "", 301, 180)
	if want := "edges=AB_AC_BD2.5_CD&embed=playground&nodes=40.60_140.60_90.160_300.180&v=1"; s.query() != want {
		t.Fatalf("the address is %s, want %s", s.query(), want)
	}
	s.send(app.Event{Type: "submit", Action: "editor-edge", Form: map[string]string{"from": "A", "to": "B", "weight": "heavy"}})
	if !strings.Contains(s.page(), "A weight must be a number") || s.edges() != "AB_AC_BD2.5_CD" {
		t.Errorf("a bad weight left %s", s.edges())
	}
	s.tap("A", 40, 60)
	for _, step := range [][2]string{{"delete", "AC2.5_BC"}, {"undo", "AB_AC_BD2.5_CD"}, {"redo", "AC2.5_BC"}, {"clear", ""}, {"undo", "AC2.5_BC"}} {
		if s.click("editor-"+step[0], ""); s.edges() != step[1] {
			t.Fatalf("%s gave %s, want %s", step[0], s.edges(), step[1])
		}
	}
}

func TestTheAddressAlwaysRestoresWhatIsOnScreen(t *testing.T) {
	s := open("")
	s.click("cancel-edit", "")
	s.choose("ledger", "graph", link.Own)
	s.choose("ledger", "root", "F")
	s.choose("ledger", "tree", "15")
	s.click("ledger-command", "last")
	s.choose(link.Playground, "node", "B")
	s.choose(link.Playground, "root", "B")
	s.tap("F", 0, 0)
	s.click("editor-delete", "")
	s.click("wilson-reseed", "")
	s.click("wilson-command", "forward")
	restored := open(s.query())
	s.send(app.Event{Type: "show", Action: "ledger-visible"})
	for place, stage := range s.stages {
		twin := restored.stages[place]
		if got, want := twin.film.Frame(twin.player.Step, figure.None).Caption, stage.film.Frame(stage.player.Step, figure.None).Caption; got != want {
			t.Errorf("%s restores %s to %q, not %q", s.query(), place, got, want)
		}
	}
}

func TestALinkThatAsksForWhatTheFigureLacksIsDamaged(t *testing.T) {
	for _, setting := range []string{"step-99", "root-H", "tree-16", "root-B_node-B"} {
		s := open("embed=ledger&figure=ledger_" + setting + "&v=1")
		if !strings.Contains(s.page(), "This link is damaged") || s.query() != "embed=ledger" || s.stages["ledger"].current() != link.Default("ledger") {
			t.Errorf("%s left %s, with %+v", setting, s.query(), s.stages["ledger"].current())
		}
	}
}

func TestSavedGraphComesBackButYieldsToALink(t *testing.T) {
	first := open("embed=playground")
	first.tap("BC", 0, 0)
	first.click("editor-delete", "")
	saved, _ := json.Marshal(first.Saved())

	plain, linked := open("embed=playground"), open("embed=playground&nodes=40.60_140.60&edges=AB&v=1")
	if err := errors.Join(plain.Restore(saved), linked.Restore(saved)); err != nil || plain.edges() != first.edges() || linked.edges() != "AB" {
		t.Fatalf("restored %s and %s (%v)", plain.edges(), linked.edges(), err)
	}
	if linked.click("editor-undo", ""); linked.edges() != first.edges() {
		t.Errorf("undo gave %s, not the saved graph", linked.edges())
	}
	if plain.Restore(json.RawMessage(`{"version":"2"}`)) == nil || plain.edges() != first.edges() {
		t.Error("a later version was not refused")
	}
}

func TestASmallLoadedGraphCanBeEdited(t *testing.T) {
	s := open("embed=playground")
	s.host.Load(app.Source{})
	offstage.Last(s.browser, protocol.Load).Reply(protocol.Graph{Size: protocol.Size{Nodes: 4, Edges: 3}}, nil)
	s.browser.Advance(0)
	if !strings.Contains(s.page(), "Use the loaded graph") {
		t.Fatal("the loaded graph is not offered")
	}
	s.click("lesson-loaded", "")
	names := []string{"<b>hub</b>", "a&v=2", "", "Zoë_1"}
	named, _ := graph.Star(4).WithNames(slices.Replace(slices.Clone(names), 2, 3, strings.Repeat("x", 99)))
	names[2] = strings.Repeat("x", sketch.MaxName-1) + "…"
	star, _ := named.MarshalBinary()
	offstage.Last(s.browser, protocol.Fetch).Reply(protocol.None{}, star)
	s.browser.Advance(0)
	places, _ := binary.Append(nil, binary.LittleEndian, []float32{0, 0, 1, 0, -1, 0, 0, 0.5})
	offstage.Last(s.browser, protocol.Layout).Reply(protocol.None{}, places)
	if s.browser.Advance(0); s.edges() != "AB_AC_AD" {
		t.Errorf("the editor holds %s", s.edges())
	}
	if nodes, _ := s.editor.Sketch().Text(); nodes != "180.93_330.93_30.93_180.168" {
		t.Errorf("its nodes lie at %s", nodes)
	}
	if page := s.page(); strings.Contains(page, "<b>hub") || !strings.Contains(page, "A: &lt;b&gt;hub") {
		t.Error("a name is missing, or is not text")
	}
	saved, _ := json.Marshal(s.Saved())
	restored := open("embed=playground")
	if err := restored.Restore(saved); err != nil {
		t.Fatal(err)
	}
	for _, twin := range []session{restored, open(s.query())} {
		if got := twin.editor.Sketch().Names; !slices.Equal(got, names) {
			t.Errorf("the names come back as %q", got)
		}
	}
	s.tap("B", 0, 0)
	if s.click("editor-delete", ""); !slices.Equal(s.editor.Sketch().Names, slices.Delete(names, 1, 2)) {
		t.Errorf("without B the names are %q", s.editor.Sketch().Names)
	}
}
