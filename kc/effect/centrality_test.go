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
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
)

func TestCentralityOfTheWorkedExample(t *testing.T) {
	g := oracle.With(graph.Path(4), graph.Edge{U: 0, V: 2, Weight: 1})
	got := testkit.Must(effect.Centrality(t.Context(), g, effect.Options{})).Values(g)
	if want := []float64{4. / 3, 11. / 6, 11. / 6, 57. / 56}; !slices.EqualFunc(got, want, func(a, b float64) bool { return testkit.Near(a, b, 1e-12) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCentralityMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 4))
	precise := func(g *graph.Graph) float64 { return oracle.NewPrecise(g).Kemeny() }
	for trial := range 90 {
		span := []float64{1, 100, 1e12}[trial%3]
		g := oracle.WithLoop(random, oracle.Connected(random, 1+trial/8, trial%5, span), span)
		c := testkit.Must(effect.Centrality(t.Context(), g, effect.Options{}))
		for i, e := range c.Edges {
			want := oracle.Centrality(g, graph.Edge{U: e.U, V: e.V, Weight: e.Weight}, precise)
			if !(math.Abs(e.Centrality-want) <= 1e-8*max(c.Kemeny, want)) || e.Centrality < 0 || i > 0 && e.Centrality > c.Edges[i-1].Centrality*(1+1e-9) {
				t.Fatalf("trial %d: %+v, want %v", trial, e, want)
			}
		}
		if other := testkit.Must(effect.Edges(t.Context(), g, effect.Options{})).Central(); !slices.Equal(other.Values(g), c.Values(g)) || len(c.Edges) != g.Edges() {
			t.Fatalf("trial %d: Edges gives %v, and Centrality %v", trial, other.Edges, c.Edges)
		}
	}
}

// Each case has thousands of intervals, from 10 seeds. Honest ones would fall under 91% far less than once in 10⁴.
func TestSampledCentralitiesHoldTheExactOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 5))
	for name, g := range map[string]*graph.Graph{
		"many bridges": oracle.WithLoop(random, oracle.Connected(random, 400, 120, 20), 20),
		"clusters":     oracle.Clusters(random, 2, 60, 80, 100),
		"wide weights": oracle.Connected(random, 200, 600, 1e5),
	} {
		exact := testkit.Must(effect.Centrality(t.Context(), g, effect.Options{}))
		want := map[[2]int32]float64{}
		for _, e := range exact.Edges {
			want[[2]int32{e.U, e.V}] = e.Centrality
		}
		var held, count float64
		for seed := range uint64(10) {
			got := testkit.Must(effect.Centrality(t.Context(), g, effect.Options{Samples: 128, Seed: seed}))
			for i, e := range got.Edges {
				truth := want[[2]int32{e.U, e.V}]
				if i < 3 && !testkit.Near(e.Centrality, exact.Edges[i].Centrality, 1e-6) || e.Low == e.High && !testkit.Near(e.Centrality, truth, 1e-5) {
					t.Fatalf("%s: edge %d is %+v, want %v", name, i, e, truth)
				}
				if e.Low < e.High {
					if count++; e.Low <= truth && truth <= e.High {
						held++
					}
				}
			}
		}
		if t.Logf("%s: %.1f%% hold", name, 100*held/count); !(held >= 0.91*count && held <= 0.98*count) {
			t.Errorf("%s: %v of %v intervals hold", name, held, count)
		}
	}
}

func TestCentralitySamplesWhereAFactorDoesNotFit(t *testing.T) {
	g := graph.ErdosRenyi(3000, 0.004, 1)
	if c, err := effect.Centrality(t.Context(), g, effect.Options{Memory: 12e6}); err != nil || c.Exact || c.Samples != 128 {
		t.Errorf("exact: %v, samples: %d, %v", c.Exact, c.Samples, err)
	}
	if _, err := effect.Centrality(t.Context(), g, effect.Options{Memory: 12e6, Exact: true}); !errors.Is(err, effect.ErrTooLarge) {
		t.Errorf("when a factor is insisted on: %v", err)
	}
	if _, err := effect.Centrality(t.Context(), g, effect.Options{Memory: 1e6}); err == nil || !strings.Contains(err.Error(), "allow more memory") {
		t.Errorf("with no memory: %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	if _, err := effect.Centrality(stopped, g, effect.Options{Samples: 1e9, Progress: func(effect.Progress) { stop() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("stopped: %v", err)
	}
}
