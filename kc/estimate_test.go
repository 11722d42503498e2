package kc_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

var treeMethods = []kc.Method{kc.Cut, kc.Deflated, kc.TTF, kc.TTFNaive}

func estimate(tb testing.TB, g *graph.Graph, o kc.Options) kc.Result {
	tb.Helper()
	result, err := kc.Estimate(tb.Context(), g, o)
	if err != nil {
		tb.Fatalf("%s: %v", o.Method, err)
	}
	return result
}

func build(tb testing.TB, n int, edges ...graph.Edge) *graph.Graph {
	tb.Helper()
	g, err := graph.New(n, edges)
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

func edge(u, v int, weight float64) graph.Edge {
	return graph.Edge{U: int32(u), V: int32(v), Weight: weight}
}

// joined returns two copies of g with an edge of the given weight between each
// of their first few nodes.
func joined(tb testing.TB, g *graph.Graph, links int, weight float64) *graph.Graph {
	n, edges := g.Nodes(), slices.Collect(g.All())
	for e := range g.All() {
		edges = append(edges, edge(int(e.U)+n, int(e.V)+n, e.Weight))
	}
	for u := range links {
		edges = append(edges, edge(u, u+n, weight))
	}
	return build(tb, 2*n, edges...)
}

func within(got, want, relative float64) bool { return math.Abs(got-want) <= relative*math.Abs(want) }

func hasNote(r kc.Result, text string) bool {
	return slices.ContainsFunc(r.Notes, func(note string) bool { return strings.Contains(note, text) })
}

func TestExactMatchesClosedForms(t *testing.T) {
	const n = 300.0
	for name, c := range map[string]struct {
		g    *graph.Graph
		want float64
	}{
		"complete": {graph.Complete(n), (n - 1) * (n - 1) / n},
		"cycle":    {graph.Cycle(n), (n*n - 1) / 6},
		"path":     {graph.Path(n), (2*n*n - 4*n + 3) / 6},
		"star":     {graph.Star(n), n - 1.5},
		"one node": {graph.Path(1), 0},
		"triangle": {build(t, 3, edge(0, 1, 2), edge(0, 2, 3), edge(1, 2, 4)), 35. / 26},
		"loop":     {build(t, 3, edge(0, 1, 2), edge(0, 2, 3), edge(1, 2, 4), edge(0, 0, 1)), 357. / 247},
	} {
		for _, method := range []kc.Method{"", kc.Exact} {
			r := estimate(t, c.g, kc.Options{Method: method})
			if !within(r.Kemeny, c.want, 1e-11) || !r.Exact || r.Method != kc.Exact || r.Low != r.Kemeny || r.High != r.Kemeny {
				t.Errorf("%s by %q: %+v, want %v", name, method, r, c.want)
			}
		}
	}
}

// The 720 intervals are each wrong at most once in 10⁶, so this raises a false
// alarm less than once in 1,000 seeds.
func TestSamplersFindTheEigenvalues(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for trial := range 180 {
		n := 2 + source.IntN(14)
		g := oracle.Connected(source, n, source.IntN(n), []float64{1, 20}[trial%2])
		if trial%5 == 0 {
			g = build(t, n, append(slices.Collect(g.All()), edge(n-1, n-1, 3))...)
		}
		want := oracle.Kemeny(g)
		for _, method := range treeMethods {
			r := estimate(t, g, kc.Options{
				Method: method, Samples: 3000, Confidence: 1 - 1e-6, Seed: uint64(trial), Root: g.Name(source.Int32N(int32(n))),
				Reference: []kc.Reference{kc.BreadthFirst, kc.DepthFirst, kc.RandomTree}[trial%3],
			})
			if want < r.Low-1e-10*want || want > r.High+1e-10*want || r.High-r.Low > want {
				t.Errorf("trial %d, %s: %v, want %v", trial, method, r, want)
			}
		}
	}
}

func TestBothFormsOfTTFStopAlike(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(2, 2)), 200, 150, 10)
	fast, naive := estimate(t, g, kc.Options{Method: kc.TTF}), estimate(t, g, kc.Options{Method: kc.TTFNaive})
	if fast.Samples != naive.Samples || !within(fast.Kemeny, naive.Kemeny, 1e-12) || !within(fast.High, naive.High, 1e-12) {
		t.Errorf("ttf %+v, naive %+v", fast, naive)
	}
}

func TestPathOfAMillionNodes(t *testing.T) {
	const n = 1e6
	r := estimate(t, graph.Path(n), kc.Options{Method: kc.Cut})
	if !r.Exact || !within(r.Kemeny, (2*n*n-4*n+3)/6, 1e-10) {
		t.Errorf("%+v", r)
	}
}

func TestEqualValuesAreNotExact(t *testing.T) {
	// Nearly every tree leaves out the light edge, which moves κ all the same.
	g := build(t, 3, edge(0, 1, 1), edge(1, 2, 1), edge(0, 2, 1e-4))
	for _, method := range treeMethods {
		r, want := estimate(t, g, kc.Options{Method: method}), oracle.Kemeny(g)
		if r.Exact || r.Low > want || r.High < want || r.Kemeny == want {
			t.Errorf("%s: %+v, want around %v", method, r, want)
		}
	}
}

func TestWeightsOfAnySize(t *testing.T) {
	// The nodes on the light edges are nearly nothing to the rest, so walks are quick.
	light := append(slices.Collect(graph.Grid(4, 4).All()), edge(0, 16, 1e-30), edge(5, 16, 2e-30), edge(16, 17, 1e-60))
	want := estimate(t, build(t, 18, light...), kc.Options{Method: kc.Exact}).Kemeny
	for _, scale := range []float64{1, 1e-240, 1e300} {
		edges := slices.Clone(light)
		for i := range edges {
			edges[i].Weight *= scale
		}
		for _, method := range treeMethods {
			if r := estimate(t, build(t, 18, edges...), kc.Options{Method: method}); !within(r.Kemeny, want, 0.02) {
				t.Errorf("%s, scaled by %g: %v, want %v", method, scale, r, want)
			}
		}
	}
	_, err := kc.Estimate(t.Context(), build(t, 3, edge(0, 1, 1e300), edge(1, 2, 1e-300)), kc.Options{Method: kc.Cut})
	if err == nil || !strings.Contains(err.Error(), "too wide") {
		t.Errorf("a span of 1e600: %v", err)
	}
}

func TestLargestComponentIsUsed(t *testing.T) {
	g := build(t, 6, edge(0, 1, 1), edge(2, 3, 1), edge(3, 4, 1))
	r := estimate(t, g, kc.Options{})
	if r.Nodes != 3 || r.Edges != 2 || !within(r.Kemeny, 1.5, 1e-12) || !hasNote(r, "3 components") || !hasNote(r, "3 of 6 nodes (50%) and 1 of 3 edges") {
		t.Errorf("%+v", r)
	}
	if _, err := kc.Estimate(t.Context(), g, kc.Options{Root: "0"}); err == nil || !strings.Contains(err.Error(), "outside") {
		t.Errorf("a root that was left out: %v", err)
	}
}

func TestImpossibleOptions(t *testing.T) {
	for want, o := range map[string]kc.Options{
		"no method":      {Method: "magic"},
		"relative error": {RelativeError: math.NaN()},
		"confidence":     {Confidence: 95},
		"samples":        {Samples: -1},
		"workers":        {Workers: 1 << 20},
		"timeout":        {Timeout: -1},
		"memory":         {Memory: -1},
		"reference":      {Reference: "oak"},
		"not a node":     {Root: "nobody"},
	} {
		if _, err := kc.Estimate(t.Context(), graph.Cycle(5), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
	if _, err := kc.Estimate(t.Context(), graph.Path(0), kc.Options{}); err == nil {
		t.Error("an empty graph has an answer")
	}
}

func TestStoppingKeepsTheEstimate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen kc.Progress
	r, err := kc.Estimate(ctx, graph.Grid(10, 10), kc.Options{Method: kc.Cut, RelativeError: 1e-9, Progress: func(p kc.Progress) {
		if p.Result.Samples > 100 && ctx.Err() == nil {
			seen = p
			cancel()
		}
	}})
	if err != nil || !r.Short || r.Samples < seen.Result.Samples || !within(r.Kemeny, oracle.Kemeny(graph.Grid(10, 10)), 0.1) || !hasNote(r, "short") {
		t.Errorf("%+v, %v", r, err)
	}
	if seen.Phase != "sampling" || seen.Fraction <= 0 || seen.Fraction >= 1 || len(seen.Workers) == 0 {
		t.Errorf("progress: %+v", seen)
	}
}

func TestTimeoutInsideOneTree(t *testing.T) {
	trap := joined(t, graph.Complete(5), 2, 1e-14)
	_, err := kc.Estimate(t.Context(), trap, kc.Options{Method: kc.Cut, Timeout: 50 * time.Millisecond})
	if !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestProgressTracesAQuickRun(t *testing.T) {
	var path []kc.Point
	var last kc.Progress
	r := estimate(t, graph.Grid(5, 5), kc.Options{Method: kc.Cut, Progress: func(p kc.Progress) { path, last = append(path, p.Path...), p }})
	if len(path) < 30 || path[0].Samples != 2 || path[len(path)-1] != (kc.Point{Samples: r.Samples, Kemeny: r.Kemeny, Low: r.Low, High: r.High}) || last.Fraction != 1 {
		t.Errorf("%v ended at %+v by %v", r, last, path)
	}
}

func TestResultSurvivesJSON(t *testing.T) {
	for samples, want := range map[int]string{1: `"high":null,"method":"cut","samples":1,"nodes":9,"edges":12,"seed":7,"seconds":`, 40: `"notes":[]`} {
		r := estimate(t, graph.Grid(3, 3), kc.Options{Method: kc.Cut, Samples: samples, Seed: 7})
		data, err := json.Marshal(r)
		if err != nil || !strings.HasPrefix(string(data), `{"kemeny":`) || !strings.Contains(string(data), want) {
			t.Fatalf("%s, %v", data, err)
		}
		var back kc.Result
		r.Notes = []string{}
		if err := json.Unmarshal(data, &back); err != nil || !reflect.DeepEqual(back, r) {
			t.Errorf("%+v came back as %+v, %v", r, back, err)
		}
	}
}

func TestResultString(t *testing.T) {
	for want, r := range map[string]kc.Result{
		"30170 ± 300 (95%, 452 trees)":                  {Kemeny: 30166.6, High: 30466, Method: kc.Cut, Samples: 452, Confidence: 0.95},
		"2.35 (exact)":                                  {Kemeny: 2.35, Exact: true},
		"12.3 ± ∞ (99.9%, 1 tree, short of its target)": {Kemeny: 12.34, High: math.Inf(1), Method: kc.TTF, Samples: 1, Confidence: 0.999, Short: true},
	} {
		if r.String() != want {
			t.Errorf("got %q, want %q", r, want)
		}
	}
}
