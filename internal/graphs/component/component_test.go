package component_test

import (
	"testing"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/graph"
)

func TestCountAgreesWithTheLabels(t *testing.T) {
	for seed := range uint64(200) {
		g := graph.ErdosRenyi(int(seed%40), 0.07, seed)
		_, sizes := g.Components()
		if s := component.Of(g); s.Count != len(sizes) || (s.Notes() == nil) != (len(sizes) < 2) {
			t.Errorf("seed %d: %d components and the notes %q, want %d", seed, s.Count, s.Notes(), len(sizes))
		}
	}
}
