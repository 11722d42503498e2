package effect_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
)

func edgeOf(g *graph.Graph, s effect.Suggestion) graph.Edge {
	u, _ := g.Find(s.U)
	v, _ := g.Find(s.V)
	return graph.Edge{U: u, V: v, Weight: s.Weight}
}

func gain(s effect.Suggestions) (sum float64) {
	for _, e := range s.Top {
		sum -= e.Delta
	}
	return sum
}

func TestEachSuggestionOnASmallGraphIsTheBestByEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 6))
	for trial := range 40 {
		g := oracle.WithLoop(random, oracle.Connected(random, 1+trial/3, trial%6, 20), 20)
		weight := 1 + 10*random.Float64()
		found := testkit.Must(effect.Suggest(t.Context(), g, effect.Search{Edges: 3, Weight: weight}, effect.Options{}))
		for step := 0; step < 3 && step <= len(found.Top); step++ {
			before, best := oracle.Kemeny(g), 0.0
			for u := range int32(g.Nodes()) {
				for v := range u {
					if g.Weight(u, v) == 0 {
						best = min(best, oracle.Kemeny(oracle.With(g, graph.Edge{U: u, V: v, Weight: weight}))-before)
					}
				}
			}
			var claimed float64
			if step < len(found.Top) {
				g, claimed = oracle.With(g, edgeOf(g, found.Top[step])), found.Top[step].Delta
			}
			if made := oracle.Kemeny(g) - before; math.Abs(claimed-made) > 1e-9*before || math.Abs(best-made) > 1e-9*before {
				t.Fatalf("trial %d, step %d: Δκ is said to be %v and is %v, and the best is %v", trial, step, claimed, made, best)
			}
		}
	}
}

// The gains of trying every missing pair, five times in turn, are from dense algebra.
var everyPair = map[string]float64{"facebook": 742.280, "powergrid": 5977.783}

func TestSuggestionsComeCloseToTryingEveryPair(t *testing.T) {
	for name, want := range everyPair {
		if got := gain(testkit.Must(effect.Suggest(t.Context(), refdata.Graph(t, name), effect.Search{Edges: 5}, effect.Options{}))); got < 0.95*want || got > 1.05*want {
			t.Errorf("%s: κ falls by %v, and by %v when every pair is tried", name, got, want)
		}
	}
}

func TestSuggestionsWithoutAFactorAreExactToo(t *testing.T) {
	g := oracle.Clusters(rand.New(rand.NewPCG(16, 7)), 2, 1500, 1500)
	kemeny := func() float64 { return testkit.Must(kc.Estimate(t.Context(), g, kc.Options{Method: kc.Exact})).Kemeny }
	found := testkit.Must(effect.Suggest(t.Context(), g, effect.Search{Edges: 2}, effect.Options{Memory: 6e6}))
	if factored := testkit.Must(effect.Suggest(t.Context(), g, effect.Search{Edges: 2}, effect.Options{})); found.Known || !factored.Known || gain(found) < 0.98*gain(factored) {
		t.Fatalf("without a factor %+v, and with one %+v", found, factored)
	}
	for _, s := range found.Top {
		before := kemeny()
		if g = oracle.With(g, edgeOf(g, s)); !testkit.Near(s.Delta, kemeny()-before, 1e-7) {
			t.Errorf("%+v changes κ by %v", s, kemeny()-before)
		}
	}
}

// A path that is folded in two has its ends side by side.
func TestSuggestionsKeepToTheGreatestDistance(t *testing.T) {
	const half = 400
	g, search := graph.Path(2*half), effect.Search{Edges: 2, Within: 1.2}
	for u := range 2 * half {
		search.X, search.Y = append(search.X, float64(min(u, 2*half-1-u))), append(search.Y, float64(u/half))
	}
	for _, degree := range []float64{1, 111_195.08} { // A degree along the equator has so many metres.
		s := search
		if s.Geographic = degree > 1; s.Geographic {
			s.X, s.Y, s.Within = slices.Clone(s.X), slices.Clone(s.Y), 1.2*degree/100
			for u := range s.X {
				s.X[u], s.Y[u] = s.X[u]/100, s.Y[u]/100
			}
			degree /= 100
		}
		found := testkit.Must(effect.Suggest(t.Context(), g, s, effect.Options{}))
		for _, e := range found.Top {
			if edge := edgeOf(g, e); edge.U+edge.V != 2*half-1 || !testkit.Near(e.Distance, degree, 1e-4) {
				t.Errorf("%+v does not cross the fold", e)
			}
		}
		if len(found.Top) != 2 {
			t.Errorf("got %+v", found)
		}
	}
}

func TestSuggestionsKeepToTheCandidates(t *testing.T) {
	g := testkit.Must(graph.Path(6).WithNames([]string{"Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"}))
	search := effect.Search{Edges: 5, Candidates: [][2]string{{"Elm", "Birch"}, {"Ash", "Birch"}, {"Fir", "Ash"}, {"Birch", "Elm"}}}
	found := testkit.Must(effect.Suggest(t.Context(), g, search, effect.Options{}))
	if notes := strings.Join(found.Notes, " "); len(found.Top) != 2 || found.Top[0].V != "Fir" || found.Top[1].V != "Elm" ||
		!strings.Contains(notes, "1 of 4 candidates") || !strings.Contains(notes, "heuristic") || !strings.Contains(notes, "stopped at 2") {
		t.Errorf("got %+v", found)
	}
	for want, s := range map[string]effect.Search{
		`candidate 1: "Ceder" is not a node of the graph: the nearest names are "Cedar"`: {Candidates: [][2]string{{"Ash", "Ceder"}}},
		"needs coordinates": {Within: 3},
		"is empty":          {Candidates: [][2]string{}},
		"outweigh":          {Weight: 1e9},
		"positive":          {Weight: math.NaN()},
	} {
		if _, err := effect.Suggest(t.Context(), g, s, effect.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", s, err, want)
		}
	}
}

func TestSuggestStopsAndRefuses(t *testing.T) {
	g := graph.Grid(100, 100)
	stopped, stop := context.WithCancel(t.Context())
	if _, err := effect.Suggest(stopped, g, effect.Search{Edges: 1e6}, effect.Options{Progress: func(effect.Progress) { stop() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("stopped: %v", err)
	}
	if _, err := effect.Suggest(t.Context(), g, effect.Search{}, effect.Options{Memory: 1e6}); err == nil || !strings.Contains(err.Error(), "allow more memory") {
		t.Errorf("with no memory: %v", err)
	}
}

func BenchmarkTargetSuggestions(b *testing.B) {
	for _, name := range []string{"facebook", "powergrid", "usroads"} {
		g := refdata.Graph(b, name)
		var found effect.Suggestions
		seconds := ratio.Fastest(1, func() {
			found = testkit.Must(effect.Suggest(b.Context(), g, effect.Search{Edges: 5}, effect.Options{Workers: 1}))
		})
		if want, known := everyPair[name]; known {
			ratio.AtLeast("five suggestions, share of the gain of trying every pair, "+name, gain(found)/want, 0.95)
		}
		ratio.Figure("five suggestions, seconds, "+name, seconds[0])
	}
}
