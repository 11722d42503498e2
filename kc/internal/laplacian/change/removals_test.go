package change

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
)

func removalsOf(tb testing.TB, g *graph.Graph, limits factor.Limits) *Removals {
	tb.Helper()
	return testkit.Must(NewRemovals(tb.Context(), testkit.Must(factor.Analyze(tb.Context(), g, limits, nil)), nil))
}

func without(g *graph.Graph, e graph.Edge) (rest *graph.Graph, connected bool) {
	rest = edited(g, graph.Edge{U: e.U, V: e.V})
	_, sizes := rest.Components()
	return rest, len(sizes) == 1
}

func TestRemovalsMatchHighPrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, span := range []float64{1, 1e3, 1e12, 1e40} {
		for trial := range 25 {
			g := oracle.WithLoop(random, oracle.Connected(random, 1+trial/2, trial, span), span)
			removals, before := removalsOf(t, g, factor.Limits{}), oracle.NewPrecise(g).Kemeny()
			for e := range g.All() {
				delta, precise := removals.Delta(e), !removals.Steep(e)
				rest, connected := without(g, e)
				if !connected {
					if precise {
						t.Fatalf("span %g, trial %d: the bridge %v has Δκ = %v", span, trial, e, delta)
					}
					continue
				}
				if !precise {
					if span <= 1e3 && g.Nodes() > 1 {
						t.Errorf("span %g, trial %d: %v needs a factor of its own", span, trial, e)
					}
					delta = testkit.Must(removals.Afresh(t.Context(), e))
				}
				if after := oracle.NewPrecise(rest).Kemeny(); !(math.Abs(delta-(after-before)) <= 1e-9*max(before, after)) {
					t.Fatalf("span %g, trial %d, edge %v: Δκ = %v, want %v", span, trial, e, delta, after-before)
				}
			}
		}
	}
}

// The graph is dense enough to need several panels and the packed products.
func TestRemovalsMatchSolves(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(5, 5)), 400, 1600, 10)
	removals, circuit := removalsOf(t, g, factor.Limits{}), circuitOn(g)
	for e := range g.All() {
		if got, precise := removals.Delta(e), !removals.Steep(e); precise {
			if _, want, err := circuit.Foresee(t.Context(), circuit.change(graph.Edge{U: e.U, V: e.V})); err != nil || math.Abs(got-want) > 1e-12 {
				t.Fatalf("edge %v: Δκ = %v, solves give %v", e, got, want)
			}
		} else if _, connected := without(g, e); connected {
			t.Fatalf("edge %v has no value", e)
		}
	}
}

func TestRemovalsOnALongCycle(t *testing.T) {
	const n = 200_000
	g := graph.Cycle(n)
	removals := removalsOf(t, g, factor.Limits{})
	want := (2*n*n-4*n+3)/6.0 - (n*n-1)/6.0
	for e := range g.All() {
		if got, precise := removals.Delta(e), !removals.Steep(e); !precise || !testkit.Near(got, want, 1e-8) {
			t.Fatalf("edge %v: Δκ = %v (%v), want %v", e, got, precise, want)
		}
	}
}

// Roads have long chains, far from the root, where most digits can be lost.
func TestRemovalsOnARoadNetwork(t *testing.T) {
	g := refdata.Graph(t, "luxembourg")
	removals, count := removalsOf(t, g, factor.Limits{}), 0
	for e := range g.All() {
		if got, precise := removals.Delta(e), !removals.Steep(e); precise {
			if count++; count%10_000 > 0 {
				continue
			}
			if want := testkit.Must(removals.Afresh(t.Context(), e)); !(math.Abs(got-want) <= 1e-12*removals.Kemeny) {
				t.Errorf("edge %v: Δκ = %v, a fresh factor gives %v", e, got, want)
			}
		}
	}
	if count < g.Edges()/2 {
		t.Errorf("only %d edges have a value", count)
	}
}
