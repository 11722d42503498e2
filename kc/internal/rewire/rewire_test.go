package rewire

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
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
		got, kept := testkit.Must(Connected(t.Context(), g, random.New(1, int64(trial)))), 0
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
