package compare

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	race "github.com/twoforest/twoforest/kc/compare"
)

func report() race.Report {
	runs := []race.Run{{Samples: 100}, {Samples: 120}}
	return race.Report{
		Version: 1, Budget: 1, Seeds: 2, Target: 0.01, Workers: 1,
		Truth: race.Truth{Kemeny: 30166.5, Source: "cut", Error: 0.001, Samples: 45000},
		Entries: []race.Entry{
			{Method: kc.Exact, Exact: true, Reached: 0.4, Runs: runs, Curve: []race.Point{{Seconds: 0.4}}},
			{Method: kc.Cut, Reached: 0.2, Runs: runs, Curve: []race.Point{{Seconds: 0.002, Error: 0.1, Most: 0.2}, {Seconds: 1, Error: 0.004, Least: 0.001, Most: 0.005}}},
			{Method: kc.ForestMC, Biased: true, Runs: runs, Curve: []race.Point{{Seconds: 1, Error: 0.3}}, Notes: []string{"Too short."}},
			{Method: kc.DynamicMC, Runs: []race.Run{{}}, Notes: []string{"Too short."}},
		},
	}
}

type stage struct {
	*offstage.Browser
	*testing.T
	view *View
}

// onStage opens the view with a graph of the given size.
func onStage(t *testing.T, nodes int) stage {
	s := stage{Browser: offstage.New("/compare"), T: t}
	host, size := app.New(s.Browser), protocol.Size{Nodes: nodes, Edges: nodes}
	s.view = New(host, source.New(host), plan.New(host))
	host.Start(app.Tab{Name: "compare", View: s.view})
	s.Advance(0)
	host.Load(app.Source{LoadParams: protocol.LoadParams{Name: "grid.txt"}, File: s.NewFile("grid.txt", nil)})
	offstage.Last(s.Browser, protocol.Load).Reply(protocol.Graph{Size: size, Largest: size, Components: 1}, nil)
	return s
}

func (s stage) send(e app.Event) { s.view.host.Dispatch(&e) }

func (s stage) start() *offstage.Call {
	s.send(app.Event{Action: "race"})
	return offstage.Last(s.Browser, protocol.Race)
}

func (s stage) shows(texts ...string) {
	s.Helper()
	s.Advance(time.Second)
	if missing := slices.DeleteFunc(texts, func(text string) bool { return strings.Contains(s.HTML["app"], text) }); len(missing) > 0 {
		s.Errorf("%q are not in\n%s", missing, s.HTML["app"])
	}
}

func TestTheChosenSettingsReachTheEngine(t *testing.T) {
	s := onStage(t, 200_000)
	for _, method := range race.Methods() {
		s.send(app.Event{Action: "set", Name: string(method)})
	}
	if s.start() != nil {
		t.Fatal("a race of no methods was started")
	}
	s.shows("Tick at least one")
	s.send(app.Event{Action: "set", Name: "lewalk", Checked: true})
	s.send(app.Event{Action: "set", Name: "cut", Checked: true})
	s.send(app.Event{Action: "set", Name: "seeds", Value: "5"})
	s.shows("10 runs, up to 20 s in all")
	if got := string(s.start().Params); got != `{"methods":["cut","lewalk"],"budget":2,"seeds":5,"target":0.01,"workers":1}` {
		t.Errorf("the engine got %s", got)
	}
}

func TestARaceIsShownAsItGoesAndSurvivesACrash(t *testing.T) {
	s := onStage(t, 100)
	call := s.start()
	call.Report(race.Progress{Phase: "racing", Method: kc.TTF, Report: new(report())})
	s.shows("Running ttf", "First within 1%: cut, in 200 ms. Next is exact, in 400 ms.", "not reached", "no answer",
		">30,167<", "itself an estimate", "forestmc, dynamicmc: Too short.")
	call.Fail(&protocol.Error{Code: protocol.Crashed, Message: "A worker stopped."})
	s.shows("complete runs are kept", "stopped early", "0.1% to 0.5%")
}

func TestARaceThatIsStoppedBeforeItsFirstRunLeavesTheLast(t *testing.T) {
	s := onStage(t, 100)
	s.start().Reply(report(), nil)
	call := s.start()
	call.Report(race.Progress{Phase: "racing", Report: &race.Report{Entries: []race.Entry{{Method: kc.Cut}}}})
	s.send(app.Event{Action: "stop"})
	call.Fail(&protocol.Error{Code: protocol.Stopped})
	s.shows("Stopped before the first run", "the earlier race", "First within 1%: cut, in 200 ms.")
}

func TestLeavingStopsARaceAndANewGraphForgetsIt(t *testing.T) {
	s := onStage(t, 100)
	call := s.start()
	s.view.Leave()
	call.Reply(report(), nil)
	if !call.Cancelled || s.view.Report == nil {
		t.Errorf("cancelled: %v; the report is %v", call.Cancelled, s.view.Report)
	}
	if s.view.GraphChanged(); s.view.Report != nil {
		t.Error("the old graph's race is still there")
	}
}

func TestWorkIsExportedAndRestored(t *testing.T) {
	s := onStage(t, 100)
	s.start().Reply(report(), nil)
	s.send(app.Event{Action: "csv"})
	if file := s.Downloads[0]; file.Name() != "grid-race.csv" || !strings.Contains(string(file.Content), "\ncut,1,0.004,0.001,0.005,2,false,30166.5,cut,0.001\n") {
		t.Errorf("%s has\n%s", file.Name(), file.Content)
	}
	s.send(app.Event{Action: "set", Name: "band", Value: everyBand})
	saved, _ := json.Marshal(s.view.Saved())
	if other := onStage(t, 100).view; other.Restore(saved) != nil || !reflect.DeepEqual(other.work, s.view.work) {
		t.Errorf("%s came back as %+v", saved, other.work)
	}
}

func TestThePlotHasOnlyWhatALogAxisCanShow(t *testing.T) {
	plot := errorPlot(new(report()), "cut")
	cut, forest := plot.Series[0], plot.Series[1]
	if len(plot.Series) != 3 || *plot.Marker != 0.4 || !slices.Equal(cut.Y, widget.Values{10, 0.4}) || cut.Low[0] <= 0 || forest.Low != nil {
		t.Errorf("the plot is %+v", plot)
	}
	if x, y := plot.X.Range, plot.Y.Range; x[0] != 0.001 || x[1] != 1 || y[0] > 0.4 || y[1] < 30 {
		t.Errorf("the axes span %v and %v", x, y)
	}
}

func TestEveryMethodHasALookOfItsOwn(t *testing.T) {
	seen := map[string]bool{}
	for _, method := range race.Methods() {
		l := looks[method]
		if seen[l.colour+l.dashes()] || l.about == "" {
			t.Errorf("%s has %+v", method, l)
		}
		seen[l.colour+l.dashes()] = true
	}
}
