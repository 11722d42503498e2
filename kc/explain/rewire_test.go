package explain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
)

func TestRewiringKeepsDegreesWeightsAndOnePiece(t *testing.T) {
	weights := func(g *graph.Graph) (all []float64) {
		for e := range g.All() {
			all = append(all, e.Weight)
		}
		slices.Sort(all)
		return all
	}
	source := rand.New(rand.NewPCG(16, 11))
	for trial := range 200 {
		g := oracle.WithLoop(source, oracle.Connected(source, 1+trial, trial%4*trial/8, 10), 10)
		got, kept := testkit.Must(rewire(t.Context(), g, random.New(1, int64(trial)))), 0
		for u := range int32(g.Nodes()) {
			if len(got.Neighbors(u)) != len(g.Neighbors(u)) || got.Weight(u, u) != g.Weight(u, u) {
				t.Fatalf("trial %d: node %d has changed", trial, u)
			}
		}
		for e := range g.All() {
			if got.Weight(e.U, e.V) > 0 {
				kept++
			}
		}
		if _, sizes := got.Components(); len(sizes) != 1 || !slices.Equal(weights(got), weights(g)) || trial > 100 && kept > g.Edges()/5 {
			t.Fatalf("trial %d: %d pieces, and %d of %d edges stayed", trial, len(sizes), kept, g.Edges())
		}
	}
}

func TestGauge(t *testing.T) {
	// These are the only connected graphs with their degrees.
	for _, g := range []*graph.Graph{graph.Cycle(30), graph.Path(20), graph.Complete(6), graph.Star(9)} {
		s, want := testkit.Must(Gauge(t.Context(), g, kc.Options{})), oracle.Kemeny(g)
		if !testkit.Near(s.Rewired.Low, want, 1e-9) || !testkit.Near(s.Rewired.High, want, 1e-9) || !testkit.Near(s.Floor, oracle.Kemeny(graph.Complete(g.Nodes())), 1e-9) {
			t.Errorf("got %+v, want %v", s, want)
		}
	}
	// A large random graph of degree d has κ/n = (d − 1)/(d − 2), by the law of Kesten and McKay.
	var edges []graph.Edge
	for u := range int32(1000) {
		edges = append(edges, graph.Edge{U: u, V: (u + 1) % 1000, Weight: 1}, graph.Edge{U: u, V: (u + 2) % 1000, Weight: 1})
	}
	if s := testkit.Must(Gauge(t.Context(), testkit.Must(graph.New(1000, edges)), kc.Options{})); !testkit.Near(s.Rewired.Kemeny, 1500, 0.01) {
		t.Errorf("a rewired ring has %+v", s.Rewired)
	}
}
