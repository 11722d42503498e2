package trace_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// Over all trees and all their mendings, chance × factor must give each tree of
// the new graph that a mending can reach its own probability, up to one scale.
func TestMendingsCountWhatMakesTheLawExact(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 7))
		whole := oracle.Connected(random, 5+int(seed%2), 3, 1+3*float64(seed/6))
		edges := slices.Collect(whole.All())
		for i, e := range edges {
			rest := must(graph.New(whole.Nodes(), slices.Delete(slices.Clone(edges), i, i+1)))
			if _, sizes := rest.Components(); len(sizes) == 1 {
				checkMendings(t, rest, whole, e, true)
				checkMendings(t, whole, rest, e, false)
			}
		}
	}
}

func checkMendings(t *testing.T, before, after *graph.Graph, e graph.Edge, inserted bool) {
	t.Helper()
	tracer := must(trace.New(before, trace.Options{Root: 2}))
	change, law := must(tracer.Change(e.U, e.V, after.Weight(e.U, e.V))), map[string]float64{}
	for _, tree := range must(tracer.Census(2000, 1)).Trees {
		mendings := must(change.Mendings(tree))
		if (len(mendings) > 0) != (inserted || slices.Contains(tree.Edges(), e)) {
			t.Fatalf("%v has %d mendings over %v", tree.Edges(), len(mendings), e)
		}
		for _, m := range mendings {
			want := float64(len(m.Path)-1) * e.Weight / m.Cut
			if !inserted {
				want = 1 / want
			}
			if math.Abs(m.Factor/want-1) > 1e-12 || slices.Contains(m.Across, e) || m.Path[0] != e.U || m.Path[len(m.Path)-1] != e.V {
				t.Fatalf("over %v, the path %v and the edges across %v give %v, and the factor is %v", e, m.Path, m.Across, want, m.Factor)
			}
			law[fmt.Sprint(m.Tree.Edges())] += float64(tree.Weight() * m.Chance * m.Factor)
		}
	}
	var total, due float64
	for _, mass := range law {
		total += mass
	}
	trees := oracle.Trees(after)
	for _, want := range trees {
		if slices.Contains(want.Edges, e) == inserted {
			due += want.Probability
		}
	}
	for _, want := range trees {
		if got := law[fmt.Sprint(want.Edges)] / total * due; slices.Contains(want.Edges, e) == inserted && !(math.Abs(got/want.Probability-1) < 1e-9) {
			t.Errorf("over %v, %v has the share %v, want %v", e, want.Edges, got, want.Probability)
		}
	}
}

func TestMendingsRefuseWhatTheyCannotCount(t *testing.T) {
	tracer := must(trace.New(graph.Cycle(4), trace.Options{}))
	if _, err := must(tracer.Change(0, 1, 2)).Mendings(tracer.Reference()); err == nil {
		t.Error("a new weight has mendings")
	}
	change := must(tracer.Change(0, 2, 1))
	if _, err := change.Mendings(change.After.Reference()); err == nil {
		t.Error("a tree of the new graph has mendings")
	}
}
