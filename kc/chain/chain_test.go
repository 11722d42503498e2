package chain_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
)

func TestComponentsAgreeWithReachability(t *testing.T) {
	random := rand.New(rand.NewPCG(15, 9))
	for range 300 {
		n := 1 + random.IntN(12)
		var from, to []int32
		var reach [12]uint
		for range random.IntN(2 * n) {
			from, to = append(from, random.Int32N(int32(n))), append(to, random.Int32N(int32(n)))
		}
		for u := range n {
			reach[u] = 1 << u
		}
		for range n {
			for i, u := range from {
				reach[u] |= reach[to[i]]
			}
		}
		c := testkit.Must(chain.New(chain.Directed, n, from, to, nil))
		label, sizes := c.Components()
		closed := slices.Concat(c.Closed()...)
		for u := range n {
			returns := true
			for v := range n {
				if (label[u] == label[v]) != (reach[u] == reach[v]) {
					t.Fatalf("%v to %v has the labels %v", from, to, label)
				}
				returns = returns && (reach[u]>>v&1 == 0 || reach[v]>>u&1 == 1)
			}
			if returns != slices.Contains(closed, int32(u)) {
				t.Fatalf("%v to %v has the closed states %v", from, to, closed)
			}
		}
		if largest, _ := c.Largest(); largest.States() != int(slices.Max(sizes)) {
			t.Fatalf("the largest of %v has %d states", sizes, largest.States())
		}
	}
}

func TestRepeatsAddUpOnlyIfWeighted(t *testing.T) {
	from, to := []int32{1, 0, 1}, []int32{0, 1, 0}
	if weighted, plain := testkit.Must(chain.New(chain.Steps, 2, from, to, []float64{1, 2, 3})), testkit.Must(chain.New(chain.Steps, 2, from, to, nil)); weighted.Weight(1, 0) != 4 || plain.Weight(1, 0) != 1 {
		t.Error(slices.Collect(weighted.All()), slices.Collect(plain.All()))
	}
}

func TestWhatIsNoChainIsRefused(t *testing.T) {
	for _, rows := range [][][]float64{{{1, 0}}, {{1, -1}, {1, 0}}, {{math.NaN()}}, {{1e308, 1e308}, {1, 0}}} {
		if _, err := chain.FromMatrix(chain.Steps, rows); err == nil {
			t.Errorf("took %v", rows)
		}
	}
}
