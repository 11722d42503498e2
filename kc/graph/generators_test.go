package graph_test

import (
	"hash/crc32"
	"math"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
)

func TestFamiliesHaveTheirClosedForms(t *testing.T) {
	for n := 3; n < 12; n++ {
		x := float64(n)
		for name, test := range map[string]struct {
			graph *graph.Graph
			want  float64
		}{
			"path":     {graph.Path(n), (2*x*x - 4*x + 3) / 6},
			"cycle":    {graph.Cycle(n), (x*x - 1) / 6},
			"star":     {graph.Star(n), x - 1.5},
			"complete": {graph.Complete(n), (x - 1) * (x - 1) / x},
		} {
			if got := oracle.Kemeny(test.graph); math.Abs(got-test.want) > 1e-9 {
				t.Errorf("%s of %d: κ = %v, want %v", name, n, got, test.want)
			}
		}
	}
}

// The counts of trees follow from Cayley's formula, and for the grid from OEIS A007341.
func TestFamiliesHaveTheirSpanningTrees(t *testing.T) {
	for name, test := range map[string]struct {
		graph               *graph.Graph
		nodes, edges, trees int
	}{
		"grid":           {graph.Grid(3, 3), 9, 12, 192},
		"barbell":        {graph.Barbell(4, 2), 10, 15, 16 * 16},
		"barless":        {graph.Barbell(3, 0), 6, 7, 3 * 3},
		"lollipop":       {graph.Lollipop(5, 3), 8, 13, 125},
		"grid of a line": {graph.Grid(1, 4), 4, 3, 1},
	} {
		if g := test.graph; g.Nodes() != test.nodes || g.Edges() != test.edges || len(oracle.Trees(g)) != test.trees {
			t.Errorf("%s: %d nodes, %d edges, %d trees; want %+v", name, g.Nodes(), g.Edges(), len(oracle.Trees(g)), test)
		}
	}
}

// Each count is a sum of independent trials, and may stray by five standard
// deviations: a false alarm has a chance of about 1 in 100,000 over all of them.
func TestRandomGraphsHaveTheirExpectedDegrees(t *testing.T) {
	const n, seeds = 2000, 30
	var total float64
	for u := range n {
		total += math.Pow(float64(u+1), -0.4)
	}
	for _, u := range []int32{0, 1, 40, n - 1} {
		var uniform, skewed float64
		for seed := range uint64(seeds) {
			uniform += graph.ErdosRenyi(n, 0.005, seed).Degree(u)
			skewed += graph.ChungLu(n, 8, 3.5, seed).Degree(u)
		}
		share := math.Pow(float64(u+1), -0.4) / total
		for got, want := range map[float64]float64{uniform: seeds * 0.005 * (n - 1), skewed: seeds * 8 * n * share * (1 - share)} {
			if math.Abs(got-want) > 5*math.Sqrt(want) {
				t.Errorf("node %d has %v edges over all seeds, want about %.0f", u, got, want)
			}
		}
	}
}

// Saved work holds a generator's seed in place of its graph, so a seed must give
// the same graph in every release.
func TestSeedsKeepTheirGraphs(t *testing.T) {
	for want, g := range map[uint32]*graph.Graph{3355789177: graph.ErdosRenyi(200, 0.03, 1), 477840680: graph.ChungLu(200, 6, 2.5, 1)} {
		data, _ := g.MarshalBinary()
		if got := crc32.ChecksumIEEE(data); got != want {
			t.Errorf("a generated graph has the checksum %d, and had %d", got, want)
		}
	}
}
