package effect_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
)

func TestAnArcsEffectAgreesWithEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 8))
	for i := range 90 {
		n := 3 + random.IntN(30)
		c := oracle.Strong(random, []chain.Kind{chain.Steps, chain.Rates, chain.Directed}[i%3], n, 3*n, 1)
		u := int32(random.IntN(n))
		arc := chain.Arc{From: u, To: (u + 1) % int32(n), Weight: 2 * random.Float64()}
		before, after := oracle.ChainKemeny(c), oracle.ChainKemeny(testkit.Must(c.With(arc)))
		o := effect.Options{Memory: int64(i % 2)} // one byte leaves only iteration
		got := testkit.Must(effect.Arc(t.Context(), c, c.Name(arc.From), c.Name(arc.To), arc.Weight, o))
		if math.Abs(got.Delta-(after-before)) > 1e-7*before || got.Known != (i%2 == 0) || got.Known && !testkit.Near(got.After, after, 1e-9) {
			t.Errorf("chain %d: got %+v, want %v to %v", i, got, before, after)
		}
	}
}

func TestRemovingAnArcThatAStateDependsOn(t *testing.T) {
	rows := [][]float64{{0, 1, 0}, {1, 0, 1}, {1, 0, 0}}
	got := testkit.Must(effect.Arc(t.Context(), testkit.Must(chain.FromMatrix(chain.Directed, rows)), "1", "2", 0, effect.Options{}))
	if !got.Bridge || got.NodesAfter != 2 || !testkit.Near(got.After, 0.5, 1e-12) {
		t.Errorf("got %+v", got)
	}
	_, err := effect.Arc(t.Context(), testkit.Must(chain.FromMatrix(chain.Steps, rows)), "1", "2", 0, effect.Options{})
	if err == nil || !strings.Contains(err.Error(), "after that change, the chain is reducible") {
		t.Error(err)
	}
}
