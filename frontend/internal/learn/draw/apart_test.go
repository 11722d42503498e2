package draw

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
)

func TestAnySplitLeavesClearSpaceBetweenItsSides(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, preset := range sketch.Presets {
		home := NewScene(preset.Sketch).home
		for range 200 {
			far := make([]bool, len(home))
			for _, u := range random.Perm(len(far))[:1+random.IntN(len(far)-1)] {
				far[u] = true
			}
			at, across, within := parted(home, far), math.Inf(1), math.Inf(1)
			for u, p := range at {
				for v, q := range at[:u] {
					if far[u] != far[v] {
						across = min(across, p.Minus(q).Length())
					}
					within = min(within, p.Minus(q).Length())
				}
				if stage.Inset(Radius).Clamp(p) != p {
					t.Fatalf("%s, split as %v, has a node at %v", preset.ID, far, p)
				}
			}
			if across < 3*Radius || within < 2*Radius {
				t.Fatalf("%s, split as %v, has %v between its sides and %v between two nodes", preset.ID, far, across, within)
			}
		}
	}
}
