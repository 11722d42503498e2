package explore

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/mapview"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/track"
)

type fixture struct {
	*offstage.Browser
	t    *testing.T
	host *app.Host
	plan *plan.Plan
}

func loaded(t *testing.T) fixture {
	f := fixture{Browser: offstage.New("/explore"), t: t}
	f.host = app.New(f.Browser)
	f.plan = plan.New(f.host)
	f.host.Start(app.Tab{Name: "explore", View: New(f.host, source.New(f.host), f.plan, mapview.New(f.host, f.plan))})
	f.Advance(0)
	f.host.Dispatch(&app.Event{Action: "source.sample", Arg: "town"})
	offstage.Last(f.Browser, protocol.Load).Reply(protocol.Graph{Components: 1}, nil)
	return f
}

func (f fixture) shows(text string) {
	f.t.Helper()
	if !strings.Contains(f.HTML["app"], text) {
		f.t.Errorf("the page lacks %q", text)
	}
}

// asking returns the question under way.
func (f fixture) asking(want protocol.Question) *offstage.Call {
	f.t.Helper()
	var p protocol.MeasureParams
	call := offstage.Last(f.Browser, protocol.Measure)
	if err := json.Unmarshal(call.Params, &p); err != nil || p.Question != want || call.Cancelled {
		f.t.Fatalf("the last question is %+v, want %q", p, want)
	}
	return call
}

var found = protocol.Findings{
	Explanation: &answers.Explanation{
		Constant:    answers.Constant{Kemeny: 2000, Exact: true, Size: protocol.Size{Nodes: 500}},
		Together:    0.25,
		Bottlenecks: []answers.Bottleneck{{Share: 0.25, Low: 0.25, High: 0.25, Size: protocol.Size{Nodes: 200, Edges: 3}}},
	},
	Sites: make([]protocol.Site, 1),
}

func TestStopKeepsWhatWasFoundAndGoesOnFromThere(t *testing.T) {
	f := loaded(t)
	f.asking(protocol.AskBottlenecks).Reply(found, nil)
	edges, laying := f.asking(protocol.CentralityColumn), offstage.Last(f.Browser, protocol.Open)
	f.host.Dispatch(&app.Event{Action: "stop"})
	if f.shows("25% of it comes from 1 bottleneck. Behind it are 200 nodes, with 3 edges to the other 300."); !edges.Cancelled || !laying.Cancelled {
		t.Error("Stop left something running")
	}
	f.host.Dispatch(&app.Event{Action: "resume"})
	f.asking(protocol.CentralityColumn).Fail(&protocol.Error{Code: protocol.Refused, Message: "this needs more memory"})
	f.shows("This needs more memory.")
	f.asking(protocol.HittingColumn)
}

func TestAnEngineThatHasLostTheAtlasIsAskedAgain(t *testing.T) {
	f := loaded(t)
	f.asking(protocol.AskBottlenecks).Reply(found, nil)
	offstage.Last(f.Browser, protocol.Open).Reply(found, nil)
	offstage.Last(f.Browser, protocol.Paint).Fail(&protocol.Error{Code: protocol.Behind})
	f.asking(protocol.AskBottlenecks).Fail(&protocol.Error{Code: protocol.Crashed, Message: "a worker died"})
	f.shows("Your graph is safe.")
	f.host.Dispatch(&app.Event{Action: "resume"})
	offstage.Last(f.Browser, protocol.Load).Reply(protocol.Graph{}, nil)
	f.asking(protocol.AskBottlenecks)
}

func TestFindingsAreMarkedAsStaleUntilTheEditedGraphHasItsOwn(t *testing.T) {
	f := loaded(t)
	f.asking(protocol.AskBottlenecks).Reply(found, nil)
	offstage.Last(f.Browser, protocol.Open).Reply(found, nil)
	underWay, edit := f.asking(protocol.CentralityColumn), track.Update{U: "a", V: "b"}
	f.plan.Make("joined a – b", edit)
	offstage.Last(f.Browser, protocol.TrackStart).Reply(track.Step{Kemeny: 2000, Exact: true}, nil)
	offstage.Last(f.Browser, protocol.TrackApply).Reply(protocol.Tracked{Applied: []protocol.Applied{{Step: track.Step{Kemeny: 1500, Exact: true}, After: 1}}}, nil)
	for _, text := range []string{">1,500<", "−500 (−25%)", "about 2,000 steps", "badge stale"} {
		f.shows(text)
	}
	call := f.asking(protocol.AskBottlenecks)
	if !underWay.Cancelled || call.Version.Hash != (protocol.Edits{}).Then(edit).Hash {
		t.Fatalf("the question is about %+v", call.Version)
	}
	call.Reply(protocol.Findings{Explanation: &answers.Explanation{Constant: answers.Constant{Kemeny: 1500}}}, nil)
	if f.shows("about 1,500 steps"); strings.Contains(f.HTML["app"], "out of date") {
		t.Error("new findings are marked as stale")
	}
	f.host.Dispatch(&app.Event{Action: "plan.show"})
	if f.shows("badge stale"); f.asking(protocol.AskBottlenecks).Version.Hash != 0 {
		t.Error("the original is not what is asked about")
	}
}

func TestNamesStayTextInLaTeX(t *testing.T) {
	const want = `κ_1 & 50\% & \textbackslash{}input\{x\} \& co \\`
	if got := string(tabular([][]string{{"κ_1", "50%", `\input{x} & co`}})); !strings.Contains(got, strings.Replace(want, "κ_", `$\kappa$\_`, 1)) {
		t.Errorf("got %s", got)
	}
}

func TestTheVerdictFollowsTheRatio(t *testing.T) {
	for rewired, want := range map[float64]string{800: "long: 2.5 times as long as if", 1600: "25% longer than if", 2020: "about as long as if", 2500: "20% less than if"} {
		f, all := loaded(t), found
		all.Standing = &answers.Standing{Constant: found.Explanation.Constant, Floor: 498, Rewired: kc.Rewired{Kemeny: rewired, Values: []float64{rewired}}}
		f.asking(protocol.AskBottlenecks).Reply(all, nil)
		f.shows(want)
	}
}

func TestABadSearchIsNotSent(t *testing.T) {
	for want, form := range map[string]map[string]string{"can’t be “far”": {"within": "far"}, "whole number": {"edges": "2.5"}, "can’t be “-1”": {"weight": "-1"}} {
		f := loaded(t)
		f.asking(protocol.AskBottlenecks).Reply(found, nil)
		f.host.Dispatch(&app.Event{Action: "suggest", Form: form})
		if f.shows(want); offstage.Last(f.Browser, protocol.Suggest) != nil {
			t.Errorf("%v was sent", form)
		}
	}
}

func TestPairsAreTwoNamesOnEachLine(t *testing.T) {
	for text, want := range map[string]string{
		"Old Town, New Bridge":                    `[["Old Town","New Bridge"]]`,
		"a b\r\n\nc d\n":                          `[["a","b"],["c","d"]]`,
		"source,target,weight\n\"Ward, J\",b,2.5": `[["Ward, J","b"]]`,
		"St. Mary, East\tb c":                     `[["St. Mary, East","b c"]]`,
		"":                                        "null",
		"a,b\nOld Town New Bridge":                "Line 2",
		"# plans\nNEWMAN, M; JEONG, H\na b 5":     `[["NEWMAN, M","JEONG, H"],["a","b"]]`,
		"a,b,c":                                   "Line 1",
		"a":                                       "Line 1",
	} {
		pairs, problem := readPairs(text)
		got, _ := json.Marshal(pairs)
		if problem == "" && string(got) != want || problem != "" && !strings.HasPrefix(problem, want) {
			t.Errorf("%q gives %s and %q, want %s", text, got, problem, want)
		}
	}
}
