package score_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

func TestOverlapsAreThoseOfThePathWalk(t *testing.T) {
	shapes := rand.New(rand.NewPCG(7, 8))
	for round := range int64(90) {
		// The trees ignore the weights, which would trap a walk.
		plain := oracle.Connected(shapes, 2+shapes.IntN(60), shapes.IntN(80), 1)
		if round%5 == 0 { // Its reference tree is deep enough for the sweep.
			plain = graph.Grid(3, 100)
		}
		edges := slices.Collect(plain.All())
		for i := range edges {
			edges[i].Weight = math.Pow([]float64{1, 1e4, 1e15}[round%3], shapes.Float64())
		}
		g, walker := testkit.Must(graph.New(plain.Nodes(), edges)), tree.NewWalkTable(plain, 0).NewWalker()
		reference := testkit.Must(tree.NewWalkTable(plain, 0).NewWalker().Draw(t.Context(), random.New(1, round)))
		naive, overlaps := score.NewNaive(g, reference), score.NewOverlaps(g, reference)
		for index := range int64(3) {
			drawn := testkit.Must(walker.Draw(t.Context(), random.New(2, 3*round+index)))
			testkit.Must(naive.Score(t.Context(), drawn))
			if err := overlaps.Measure(t.Context(), drawn); err != nil {
				t.Fatal(err)
			}
			for _, v := range drawn.Order[1:] {
				weight := g.Weight(v, drawn.Parent[v])
				volume, got := overlaps.Edge(v, drawn.Parent[v])
				if want := float64(naive.Direction(v)) * naive.Shared(v) / weight; !near(got, want, 1e-8) || !near(volume, naive.Volume(v), 1e-12) {
					t.Fatalf("round %d: node %d shares %v times its edge's weight, want %v", round, v, got, want)
				}
			}
		}
	}
}
