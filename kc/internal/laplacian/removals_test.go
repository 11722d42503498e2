package laplacian

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twoforest/twoforest/internal/oracle"
	"github.com/twoforest/twoforest/internal/refdata"
	"github.com/twoforest/twoforest/kc/graph"
)

func removalsOf(tb testing.TB, g *graph.Graph, limits Limits) *Removals {
	tb.Helper()
	return must(must(Analyze(tb.Context(), g, limits, nil)).Removals(tb.Context(), nil))
}

func without(g *graph.Graph, e graph.Edge) (rest *graph.Graph, connected bool) {
	rest = must(Edited(g, []graph.Edge{{U: e.U, V: e.V}}))
	_, sizes := rest.Components()
	return rest, len(sizes) == 1
}

// withLoop adds a loop at a random node.
func withLoop(random *rand.Rand, g *graph.Graph, span float64) *graph.Graph {
	u := random.Int32N(int32(g.Nodes()))
	return must(Edited(g, []graph.Edge{{U: u, V: u, Weight: math.Pow(span, random.Float64())}}))
}

func TestRemovalsMatchHighPrecision(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, span := range []float64{1, 1e3, 1e12, 1e40} {
		for trial := range 25 {
			g := withLoop(random, oracle.Connected(random, 1+trial/2, trial, span), span)
			removals, before := removalsOf(t, g, Limits{}), rounded(newPrecise(g).kemeny())
			for e := range g.All() {
				delta, precise := removals.Delta(e)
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
					delta = must(removals.Afresh(t.Context(), e))
				}
				if after := rounded(newPrecise(rest).kemeny()); !(math.Abs(delta-(after-before)) <= 1e-9*max(before, after)) {
					t.Fatalf("span %g, trial %d, edge %v: Δκ = %v, want %v", span, trial, e, delta, after-before)
				}
			}
		}
	}
}

// The graph is dense enough to need several panels and the packed products.
func TestRemovalsMatchSolves(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(5, 5)), 400, 1600, 10)
	removals, network := removalsOf(t, g, Limits{}), NewNetwork(g, Limits{})
	for e := range g.All() {
		if got, precise := removals.Delta(e); precise {
			if want := must(network.Delta(t.Context(), e.U, e.V, 0)); math.Abs(got-want) > 1e-12 {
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
	removals := removalsOf(t, g, Limits{})
	want := (2*n*n-4*n+3)/6.0 - (n*n-1)/6.0
	for e := range g.All() {
		if got, precise := removals.Delta(e); !precise || !near(got, want, 1e-8) {
			t.Fatalf("edge %v: Δκ = %v (%v), want %v", e, got, precise, want)
		}
	}
}

// Roads have long chains, far from the root, where most digits can be lost.
func TestRemovalsOnARoadNetwork(t *testing.T) {
	g := refdata.Graph(t, "luxembourg")
	removals, count := removalsOf(t, g, Limits{}), 0
	for e := range g.All() {
		if got, precise := removals.Delta(e); precise {
			if count++; count%10_000 > 0 {
				continue
			}
			if want := must(removals.Afresh(t.Context(), e)); !(math.Abs(got-want) <= 1e-12*removals.Kemeny) {
				t.Errorf("edge %v: Δκ = %v, a fresh factor gives %v", e, got, want)
			}
		}
	}
	if count < g.Edges()/2 {
		t.Errorf("only %d edges have a value", count)
	}
}
