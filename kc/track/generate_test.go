package track_test

import (
	"math"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

// Each of 15 counts must be within 4.5 standard errors: a false alarm once in 10,000 seeds.
func TestGenerateChoosesByTheProductOfDegrees(t *testing.T) {
	const streams = 20000
	g, counts := graph.Lollipop(4, 2), map[graph.Edge]float64{}
	for seed := range uint64(streams) {
		for _, update := range track.Generate(g, 1, 1, seed) {
			u, _ := g.Find(update.U)
			v, _ := g.Find(update.V)
			if counts[graph.Edge{U: min(u, v), V: max(u, v), Weight: g.Weight(u, v)}]++; update.Remove != (g.Weight(u, v) > 0) {
				t.Fatalf("%+v makes no sense", update)
			}
		}
	}
	total := map[float64]float64{} // by weight: of the edges, and of the pairs without one
	for e := range counts {
		total[e.Weight] += g.Degree(e.U) * g.Degree(e.V)
	}
	for e, count := range counts {
		if want := streams * g.Degree(e.U) * g.Degree(e.V) / total[e.Weight]; math.Abs(count-want) > 4.5*math.Sqrt(want) || len(counts) != 15 {
			t.Errorf("%v, one of %d pairs, came %v times, want about %.0f", e, len(counts), count, want)
		}
	}
}

func TestGenerateStopsWhenNothingIsLeft(t *testing.T) {
	updates := track.Generate(graph.Cycle(5), 100, 100, 1)
	step := apply(t, start(t, graph.Cycle(5), track.Options{Method: track.Exact}), updates...)
	if len(updates) != 10 || math.Abs(step.Kemeny-4) > 1e-9 {
		t.Errorf("%d updates lead to %v, want 10 that lead to the pentagram's 4", len(updates), step)
	}
}
