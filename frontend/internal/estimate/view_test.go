package estimate

import (
	"encoding/csv"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/app"
	"github.com/twoforest/twoforest/frontend/internal/offstage"
	"github.com/twoforest/twoforest/frontend/internal/plan"
	"github.com/twoforest/twoforest/frontend/internal/source"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

var (
	sampled = kc.Result{Kemeny: 30166.5, Low: 29875.5, High: 30457.5, Confidence: 0.95, Method: kc.Cut, Samples: 452, Nodes: 4941, Edges: 6594}
	exact   = kc.Result{Kemeny: 30166.5553652, Low: 30166.5553652, High: 30166.5553652, Method: kc.Exact, Exact: true, Nodes: 4941, Edges: 6594}
)

type fixture struct {
	*offstage.Browser
	host *app.Host
}

func open(browser *offstage.Browser) fixture {
	host := app.New(browser)
	host.Start(app.Tab{Name: "estimate", View: New(host, source.New(host), plan.New(host))})
	browser.Advance(0)
	return fixture{browser, host}
}

func (f fixture) finishLoad() {
	size := protocol.Size{Nodes: 4941, Edges: 6594}
	offstage.Last(f.Browser, protocol.Load).Reply(protocol.Graph{Size: size, Largest: size, Components: 1}, nil)
}

func loaded(name string) fixture {
	f := open(offstage.New("/estimate"))
	f.host.Load(app.Source{LoadParams: protocol.LoadParams{Name: name}, File: f.NewFile(name, nil)})
	f.finishLoad()
	return f
}

func (f fixture) run() *offstage.Call { return offstage.Last(f.Browser, protocol.Estimate) }

func (f fixture) expect(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(f.HTML["app"], text) {
			t.Errorf("the page lacks %q:\n%s", text, f.HTML["app"])
		}
	}
}

func TestARunStartsByItselfAndShowsOnlySupportedDigits(t *testing.T) {
	f := loaded("grid.txt")
	f.run().Reply(sampled, nil)
	f.expect(t, ">30,170<", ">300<", "95% interval: 29,880 to 30,460, from 452 trees.", ">6.105<")
}

func TestACrashKeepsTheEstimateSoFar(t *testing.T) {
	f := loaded("grid.txt")
	f.run().Report(kc.Progress{Phase: "sampling", Fraction: 0.5, SecondsLeft: 12, Result: sampled})
	f.expect(t, "about 12 s left", "Stop")
	f.run().Fail(&protocol.Error{Code: protocol.Crashed, Message: "A worker stopped."})
	f.expect(t, ">30,170<", "stopped short", "Run again, with fewer workers")
}

func TestASamplerRunsBesideTheExactValue(t *testing.T) {
	f := loaded("grid.txt")
	f.run().Reply(exact, nil)
	f.host.Dispatch(&app.Event{Action: "watch", Arg: "ttf"})
	if got := string(f.run().Params); got != `{"method":"ttf","seed":1}` {
		t.Errorf("the run has the settings %s", got)
	}
	f.run().Reply(sampled, nil)
	f.expect(t, "The exact value is 30,166.55537, inside the interval.")
}

func TestOnlyAValidSettingStartsARun(t *testing.T) {
	f := loaded("grid.txt")
	first := f.run()
	for _, change := range [][2]string{{"error", "0"}, {"error", "NaN"}, {"confidence", "100"}, {"seed", "1.5"}, {"workers", "many"}} {
		f.host.Dispatch(&app.Event{Action: "set", Name: change[0], Value: change[1]})
		if f.expect(t, "can&#39;t be “"+change[1]+"”. Give", `aria-invalid="true"`); f.run() != first || first.Cancelled {
			t.Fatalf("%v disturbed the run", change)
		}
	}
	f.host.Dispatch(&app.Event{Action: "set", Name: "error", Value: " 2.5 % "})
	if got := string(f.run().Params); got != `{"error":0.025}` || !first.Cancelled {
		t.Errorf("the run has the settings %s", got)
	}
}

func TestARestoredResultIsNotComputedAgain(t *testing.T) {
	before := loaded("grid.txt")
	before.run().Reply(sampled, nil)
	before.Advance(time.Second)
	browser := offstage.New("/estimate")
	browser.Works = before.Works
	f := open(browser)
	f.finishLoad()
	if f.expect(t, ">30,170<"); f.run() != nil {
		t.Error("a run started")
	}
}

func TestDownloadsKeepANameAsText(t *testing.T) {
	const name = `=1+1,"<b>".csv`
	f := loaded(name)
	f.run().Reply(sampled, nil)
	f.host.Dispatch(&app.Event{Action: "json"})
	f.host.Dispatch(&app.Event{Action: "csv"})
	var got struct {
		Version int
		Graph   string
		Kemeny  float64
	}
	if err := json.Unmarshal(f.Downloads[0].Content, &got); err != nil || got.Version != 1 || got.Graph != name || got.Kemeny != sampled.Kemeny {
		t.Errorf("the JSON gave %+v and %v", got, err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(f.Downloads[1].Content))).ReadAll()
	if err != nil || rows[1][0] != "'"+name || rows[0][1] != "kemeny" || rows[1][1] != "30166.5" {
		t.Errorf("the CSV gave %q and %v", rows, err)
	}
	if strings.Contains(f.HTML["app"], "<b>") {
		t.Error("the name became markup")
	}
}

func TestAResultStaysUntilAnotherReplacesIt(t *testing.T) {
	f := loaded("grid.txt")
	f.run().Reply(sampled, nil)
	f.host.Dispatch(&app.Event{Action: "set", Name: "error", Value: "0.5"})
	finer := f.run()
	f.host.Dispatch(&app.Event{Action: "run"})
	f.host.Dispatch(&app.Event{Action: "json"})
	f.expect(t, ">30,170<")
	if f.run() != finer || finer.Cancelled || len(f.Downloads) > 0 {
		t.Fatal("Run again disturbed the run, or the download did not wait for it")
	}
	rough := sampled
	rough.Kemeny, rough.Low, rough.High, rough.Samples = 29000, 23000, 35000, 2
	finer.Report(kc.Progress{Result: rough})
	f.expect(t, ">30,170<", "when this run ends")
	finer.Reply(exact, nil)
	if len(f.Downloads) != 1 || !strings.Contains(string(f.Downloads[0].Content), "30166.5553652") {
		t.Errorf("the downloads are %v", f.Downloads)
	}
	f.host.Dispatch(&app.Event{Action: "run"})
	f.host.Dispatch(&app.Event{Action: "stop"})
	f.run().Fail(&protocol.Error{Code: protocol.Stopped})
	f.expect(t, ">30,166.55537<", "Stopped before there was a better estimate", "from an earlier run")
}
