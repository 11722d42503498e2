package compare

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"math/rand/v2"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// budget is long enough for a first sample on a tiny graph, even on a busy machine.
const budget = 250 * time.Millisecond

func mustRace(t *testing.T, g *graph.Graph, o Options) Report {
	t.Helper()
	report, err := Race(t.Context(), g, o)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// The last estimate of each run is recomputed from its seed and its count.
func TestEveryMethodsErrorIsThatOfItsRuns(t *testing.T) {
	g := graph.Lollipop(6, 3)
	want := oracle.Kemeny(g)
	report := mustRace(t, g, Options{Budget: budget, Seeds: 1, Seed: 4, Target: 0.05})
	if report.Truth.Source != "exact" || math.Abs(report.Truth.Kemeny/want-1) > 1e-12 || len(report.Entries) != len(Methods()) {
		t.Fatalf("the truth is %v, want %g; there are %d entries", report.Truth, want, len(report.Entries))
	}
	for _, e := range report.Entries {
		run := e.Runs[0]
		again, err := kc.Estimate(t.Context(), g, kc.Options{Method: e.Method, Seed: 4, Samples: run.Samples, RelativeError: 0.05})
		last, _ := e.At(report.Budget * 10)
		if err != nil || math.Abs(run.Kemeny/again.Kemeny-1) > 1e-12 || math.Abs(last.Error-math.Abs(again.Kemeny/want-1)) > 1e-9 {
			t.Errorf("%s: %+v and %+v, but the seed gives %v (%v)", e.Method, run, last, again, err)
		}
		if e.Biased != again.Biased || e.Exact != again.Exact || !slices.Equal(e.Notes, again.Notes) {
			t.Errorf("%s: biased %v, exact %v, notes %q; want those of %+v", e.Method, e.Biased, e.Exact, e.Notes, again.Notes)
		}
	}
}

func TestMethodsTakeTurnsOnRemotesToo(t *testing.T) {
	var order []kc.Method
	var fractions []float64
	remotes := make(chan struct{}, 100)
	report := mustRace(t, graph.Grid(3, 3), Options{
		Methods: []kc.Method{kc.TTF, kc.LEWalk}, Budget: budget, Seeds: 2, Seed: 7,
		Remote: func(context.Context) (kc.Remote, error) {
			remotes <- struct{}{}
			return kc.Serve(), nil
		},
		Progress: func(p Progress) {
			if p.Phase == "racing" {
				fractions = append(fractions, p.Fraction)
			}
			if p.Report != nil {
				order = append(order, p.Method)
			}
		},
	})
	if !slices.Equal(order, []kc.Method{kc.TTF, kc.LEWalk, kc.TTF, kc.LEWalk}) || !slices.IsSorted(fractions) || len(remotes) != 4 {
		t.Errorf("the order is %v, with %d remotes and the fractions %v", order, len(remotes), fractions)
	}
	if runs := report.Entries[1].Runs; runs[0].Seed != 7 || runs[1].Seed != 8 || runs[1].Samples == 0 {
		t.Errorf("the runs are %+v", runs)
	}
}

func TestTheTruthIsALabelledCutRunWhereExactIsOutOfReach(t *testing.T) {
	g := graph.ErdosRenyi(200, 0.1, 1)
	o := Options{Methods: []kc.Method{kc.Exact, kc.Cut}, Budget: budget, Seeds: 2, TruthBudget: 2 * budget, Memory: 1 << 10}
	report := mustRace(t, g, o)
	truth := report.Truth
	// Three radii are six standard errors.
	if truth.Source != "cut" || !(math.Abs(truth.Kemeny/oracle.Kemeny(g)-1) < 3*truth.Error) || truth.Error > 0.01 {
		t.Errorf("the truth is %+v, want %g", truth, oracle.Kemeny(g))
	}
	if !strings.Contains(truth.String(), "not exact") || !strings.Contains(report.Notes[0], "itself an estimate") {
		t.Errorf("it is called %q, with the notes %q", truth, report.Notes)
	}
	if failed := report.Entries[0]; len(failed.Runs) != 1 || len(failed.Curve) != 0 || !strings.Contains(failed.Notes[0], "memory") {
		t.Errorf("a method that fails is reported as %+v", failed)
	}
	if len(report.Entries[1].Runs) != 2 {
		t.Error("the race did not go on without it")
	}
}

func TestAMethodWithoutAnAnswerSaysSo(t *testing.T) {
	e := mustRace(t, graph.Grid(100, 100), Options{Methods: []kc.Method{kc.DynamicMC}, Budget: time.Microsecond, Truth: 1}).Entries[0]
	if e.Reached != 0 || len(e.Curve) != 0 || !strings.Contains(e.Notes[0], "No answer after 1µs") {
		t.Errorf("got %+v", e)
	}
}

func TestStoppingKeepsTheCompleteRuns(t *testing.T) {
	for _, stopAt := range []kc.Method{kc.Exact, kc.Cut} {
		ctx, cancel := context.WithCancel(t.Context())
		report, err := Race(ctx, graph.Cycle(9), Options{Budget: time.Hour, Progress: func(p Progress) {
			if p.Report != nil && p.Method == stopAt {
				cancel()
			}
		}})
		cancel()
		if stopAt == kc.Exact && !errors.Is(err, context.Canceled) {
			t.Errorf("with no run complete, the error is %v", err)
		}
		if stopAt == kc.Cut && (err != nil || !report.Short || len(report.Entries[0].Runs) != 1 || len(report.Entries[1].Runs) != 0) {
			t.Errorf("after one run: %+v, %v", report, err)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	loner, _ := graph.New(3, nil)
	for want, test := range map[string]struct {
		g *graph.Graph
		o Options
	}{
		"no nodes": {}, "no two nodes": {g: loner},
		`"auto" is not`: {o: Options{Methods: []kc.Method{kc.Auto}}},
		"twice":         {o: Options{Methods: []kc.Method{kc.Cut, kc.Cut}}},
		"budget":        {o: Options{Budget: -1}}, "truth's budget": {o: Options{TruthBudget: -1}},
		"seeds": {o: Options{Seeds: -1}}, "target": {o: Options{Target: math.NaN()}},
		"truth is": {o: Options{Truth: math.Inf(1)}}, "workers": {o: Options{Workers: -1}},
		`root "x"`:  {graph.Path(3), Options{Root: "x"}},
		"too short": {graph.Grid(100, 100), Options{TruthBudget: 1}},
	} {
		if _, err := Race(t.Context(), test.g, test.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestAReportSurvivesJSONAndCSV(t *testing.T) {
	g, _ := graph.FromArrays(6, []int32{0, 1, 2, 0, 4}, []int32{1, 2, 0, 3, 5}, nil)
	report := mustRace(t, g, Options{Methods: []kc.Method{kc.ForestMC}, Budget: budget, Seeds: 1, Truth: 2.5})
	if report.Nodes != 4 || !strings.Contains(report.Notes[0], "4 of its 6 nodes") {
		t.Errorf("%d nodes, with the notes %q", report.Nodes, report.Notes)
	}
	var back Report
	if data, err := json.Marshal(report); err != nil || json.Unmarshal(data, &back) != nil || !reflect.DeepEqual(back, report) {
		t.Errorf("%s came back as %+v (%v)", data, back, err)
	}
	var text strings.Builder
	if err := report.WriteCSV(&text); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil || len(rows) != 1+len(report.Entries[0].Curve) || !slices.Equal(rows[1][5:], []string{"1", "true", "2.5", "given", "0"}) {
		t.Errorf("the CSV is %q (%v)", rows, err)
	}
}

// A truth by plain trees would be rougher than the method that it is to judge.
func TestASampledTruthIsRidOfTheSlowModes(t *testing.T) {
	g := oracle.Clusters(rand.New(rand.NewPCG(1, 1)), 3, 1200, 1000)
	o := Options{Methods: []kc.Method{kc.Deflated}, Budget: budget, Seeds: 1, TruthBudget: 10 * budget, Memory: 1 << 20}
	want, err := kc.Estimate(t.Context(), g, kc.Options{Method: kc.Exact})
	if truth := mustRace(t, g, o).Truth; err != nil || truth.Modes == 0 || !(math.Abs(truth.Kemeny/want.Kemeny-1) < 3*truth.Error) {
		t.Errorf("the truth is %+v, want %v: %v", truth, want, err)
	}
}
