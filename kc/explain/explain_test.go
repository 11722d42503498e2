package explain_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/explain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/hitting"
)

func bottlenecks(t *testing.T, g *graph.Graph, o kc.Options) explain.Explanation {
	t.Helper()
	e := testkit.Must(explain.Bottlenecks(t.Context(), g, o))
	var total float64
	for i, b := range e.Bottlenecks {
		var across []graph.Edge
		for _, u := range b.Side {
			for _, v := range g.Neighbors(u) {
				if _, inside := slices.BinarySearch(b.Side, v); !inside {
					across = append(across, graph.Edge{U: u, V: v, Weight: g.Weight(u, v)})
				}
			}
		}
		_, pieces := testkit.Must(graph.New(g.Nodes(), slices.DeleteFunc(slices.Collect(g.All()), func(e graph.Edge) bool {
			return slices.Contains(across, e) || slices.Contains(across, graph.Edge{U: e.V, V: e.U, Weight: e.Weight})
		}))).Components()
		_, before := g.Components()
		if total += b.Share; !slices.Equal(across, b.Across) || 2*len(b.Side) > e.Estimate.Nodes || len(pieces) != len(before)+1 ||
			i > 0 && b.Share > e.Bottlenecks[i-1].Share+1e-8 || total > 1.02 {
			t.Fatalf("bottleneck %d leaves %d pieces: %+v", i, len(pieces), b)
		}
	}
	return e
}

func TestSharesMatchTheEigenvalues(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 8))
	checked := 0
	for trial := range 90 {
		span := []float64{1, 30, 1e5}[trial%3]
		g := oracle.WithLoop(random, oracle.Connected(random, 1+trial, trial/3, span), span)
		e, spectrum := bottlenecks(t, g, kc.Options{Seed: uint64(trial)}), oracle.Spectrum(g)
		kemeny := oracle.Kemeny(g)
		for j, sigma := range spectrum {
			if share := 1 / sigma / kemeny; j < len(e.Modes) && !testkit.Near(e.Modes[j], share, 1e-6) || j >= len(e.Modes) && share > 0.0101 && sigma < 0.49 {
				t.Fatalf("trial %d: mode %d has the share %v, and the slow ones are said to have %v", trial, j, share, e.Modes)
			}
		}
		if len(e.Bottlenecks) > 0 && spectrum[1] > 2*spectrum[0] && e.Bottlenecks[0].Share > e.Modes[0]/2 {
			if checked++; e.Bottlenecks[0].Share != e.Modes[0] {
				t.Fatalf("trial %d: the first bottleneck has the share %v, and its mode %v", trial, e.Bottlenecks[0].Share, e.Modes[0])
			}
		}
	}
	if checked < 20 {
		t.Errorf("only %d graphs had a mode that stands alone", checked)
	}
}

// plantedCuts counts the groups of clusters that the bottlenecks tell apart, and fails if one cuts through a cluster.
func plantedCuts(tb testing.TB, e explain.Explanation, size int32) int {
	tb.Helper()
	sides := map[int32]string{}
	for i, b := range e.Bottlenecks {
		counts := map[int32]int32{}
		for _, u := range b.Side {
			counts[u/size]++
		}
		for cluster, count := range counts {
			if sides[cluster] += strconv.Itoa(i) + " "; count != size {
				tb.Fatalf("bottleneck %d has %d nodes of cluster %d", i, count, cluster)
			}
		}
	}
	groups := map[string]bool{}
	for cluster := range int32(e.Estimate.Nodes) / size {
		groups[sides[cluster]] = true
	}
	return len(groups)
}

func TestPlantedClustersAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 9))
	for _, clusters := range []int{2, 3, 7, 12} {
		g := oracle.Clusters(random, 3, slices.Repeat([]int{100}, clusters)...)
		exact, sampled := bottlenecks(t, g, kc.Options{}), bottlenecks(t, g, kc.Options{Method: kc.Deflated, Confidence: 0.9999})
		if a, b := plantedCuts(t, exact, 100), plantedCuts(t, sampled, 100); a != clusters || b != clusters {
			t.Fatalf("%d clusters came out as %d, and without a factor as %d", clusters, a, b)
		}
		if b, want := sampled.Bottlenecks[0], exact.Bottlenecks[0].Share; !(b.Low <= want && want <= b.High && b.High < 1.2*b.Low) {
			t.Errorf("%d clusters: the first share is %v, and not in %v to %v", clusters, want, b.Low, b.High)
		}
	}
}

// By symmetry the two slowest modes are equal, and any mix of them is a mode too.
func TestEqualModesAreClusteredTogether(t *testing.T) {
	var edges []graph.Edge
	for first := int32(0); first < 30; first += 10 {
		for e := range graph.Complete(10).All() {
			edges = append(edges, graph.Edge{U: first + e.U, V: first + e.V, Weight: 1})
		}
		edges = append(edges, graph.Edge{U: first, V: (first + 11) % 30, Weight: 0.5})
	}
	g := testkit.Must(graph.New(30, edges))
	e, want := bottlenecks(t, g, kc.Options{}), 2/oracle.Spectrum(g)[0]/oracle.Kemeny(g)/3
	if plantedCuts(t, e, 10) != 3 || len(e.Bottlenecks) != 3 || !testkit.Near(e.Bottlenecks[0].Share, want, 1e-6) || !testkit.Near(e.Bottlenecks[2].Share, want, 1e-6) {
		t.Errorf("got %+v, want three of the share %v", e.Bottlenecks, want)
	}
}

func TestAnEvenGraphHasNoBottleneck(t *testing.T) {
	for name, g := range map[string]*graph.Graph{
		"complete": graph.Complete(9), "star": graph.Star(20), "path": graph.Path(60), "cycle": graph.Cycle(50), "edge": graph.Path(2),
		"grid": graph.Grid(30, 30), "oblong": graph.Grid(5, 8), "random": graph.ErdosRenyi(300, 0.04, 1),
	} {
		if e := bottlenecks(t, g, kc.Options{}); e.Bottlenecks == nil || len(e.Bottlenecks) > 0 {
			t.Errorf("%s: %+v", name, e.Bottlenecks)
		}
	}
}

// Two pairs of cliques, each pair tied as weakly as the other, hang together by a tie that is weaker still.
func TestWeightsFarApartGiveTheRightSharesOrNone(t *testing.T) {
	for _, weak := range []float64{1e-9, 1e-20, 1e-40} {
		var edges []graph.Edge
		for first := int32(0); first < 20; first += 5 {
			for e := range graph.Complete(5).All() {
				edges = append(edges, graph.Edge{U: first + e.U, V: first + e.V, Weight: 1})
			}
		}
		g := oracle.With(testkit.Must(graph.New(20, edges)), graph.Edge{U: 0, V: 5, Weight: 9 * weak}, graph.Edge{U: 6, V: 10, Weight: weak}, graph.Edge{U: 11, V: 15, Weight: 9 * weak})
		// In the limit this is a path of four nodes, whose times are 1/(10 − √82), 1/18 and 1/(10 + √82).
		want := 1 / (10 - math.Sqrt(82)) / (20./18 + 1./18)
		e, err := explain.Bottlenecks(t.Context(), g, kc.Options{})
		if weak < 1e-30 && (err == nil || !strings.Contains(err.Error(), "too far apart")) || weak > 1e-30 && (err != nil || !testkit.Near(e.Bottlenecks[0].Share, want, 1e-6)) {
			t.Errorf("%g: got %+v (%v), want the share %v", weak, e.Bottlenecks, err, want)
		}
	}
}

func TestSidesAreInTheNumbersOfTheWholeGraph(t *testing.T) {
	edges := []graph.Edge{{U: 0, V: 1, Weight: 1}}
	for e := range graph.Lollipop(8, 3).All() {
		edges = append(edges, graph.Edge{U: e.U + 2, V: e.V + 2, Weight: 1})
	}
	if e := bottlenecks(t, testkit.Must(graph.New(13, edges)), kc.Options{}); !slices.Equal(e.Bottlenecks[0].Side, []int32{10, 11, 12}) || len(e.Notes) != 1 {
		t.Errorf("got %+v", e)
	}
}

func TestAChainHasBottlenecksToo(t *testing.T) {
	g := graph.Barbell(5, 0)
	e := testkit.Must(explain.ChainBottlenecks(t.Context(), chain.FromGraph(g), kc.Options{}))
	if want := 1 / oracle.Spectrum(g)[0] / oracle.Kemeny(g); len(e.Bottlenecks) != 1 || !testkit.Near(e.Bottlenecks[0].Share, want, 1e-8) {
		t.Errorf("got %+v, want the share %v", e, want)
	}
	ring := testkit.Must(chain.FromMatrix(chain.Steps, [][]float64{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}))
	e = testkit.Must(explain.ChainBottlenecks(t.Context(), ring, kc.Options{}))
	if s := testkit.Must(explain.GaugeChain(t.Context(), ring, kc.Options{})); e.Bottlenecks == nil || len(e.Bottlenecks) > 0 || s.Rewired.Values != nil || !testkit.Near(s.Floor, oracle.ChainKemeny(ring), 1e-9) {
		t.Errorf("got %+v and %+v", e, s)
	}
}

func TestEveryPhaseStops(t *testing.T) {
	g := oracle.Clusters(rand.New(rand.NewPCG(16, 10)), 2, 300, 300, 300)
	for _, phase := range []string{"finding the slow modes", "finding the bottlenecks", "rewiring"} {
		stopped, stop := context.WithCancel(t.Context())
		o := kc.Options{Progress: func(p kc.Progress) {
			if p.Phase == phase {
				stop()
			}
		}}
		_, err := explain.Bottlenecks(stopped, g, o)
		if phase == "rewiring" {
			_, err = explain.Gauge(stopped, g, o)
		}
		if stop(); !errors.Is(err, context.Canceled) {
			t.Errorf("stopped while %s: %v", phase, err)
		}
	}
}

// planted gives the clusters of the shared graphs, and the most edges that leave one.
var planted = []struct {
	name                string
	count, nodes, edges int
}{{"twins", 1, 49_999, 5}, {"clusters", 20, 5000, 14}}

func TestThePlantedCutsOfTheSharedGraphs(t *testing.T) {
	for _, want := range planted {
		e := testkit.Must(explain.Bottlenecks(t.Context(), refdata.Graph(t, want.name), kc.Options{}))
		seen := map[int32]bool{}
		for _, b := range e.Bottlenecks {
			if seen[b.Side[0]] = true; len(b.Side) != want.nodes || len(b.Across) > want.edges {
				t.Errorf("%s: %d nodes, with %d edges across", want.name, len(b.Side), len(b.Across))
			}
		}
		if len(seen) != want.count || len(e.Bottlenecks) != want.count {
			t.Errorf("%s: %d bottlenecks", want.name, len(e.Bottlenecks))
		}
	}
}

func BenchmarkTargetAnswers(b *testing.B) {
	ctx := b.Context()
	for _, name := range []string{"powergrid", "facebook", "hepth", "enron", "usroads", "roadlike"} {
		g, _ := refdata.Graph(b, name).Largest()
		seconds := ratio.Fastest(5,
			func() { testkit.Must(kc.Estimate(ctx, g, kc.Options{Method: kc.Exact, Workers: 1})) },
			func() { testkit.Must(hitting.Nodes(ctx, g, hitting.Options{Exact: true, Workers: 1})) },
			func() { testkit.Must(effect.Centrality(ctx, g, effect.Options{Exact: true, Workers: 1})) })
		ratio.AtMost("every node's hitting time against `exact`, "+name, seconds[1]/seconds[0], 1.5)
		ratio.AtMost("every edge's centrality against `exact`, "+name, seconds[2]/seconds[0], 3)
	}
	for _, c := range planted {
		g := refdata.Graph(b, c.name)
		seconds := ratio.Fastest(3,
			func() { testkit.Must(kc.Estimate(ctx, g, kc.Options{Workers: 1})) },
			func() { testkit.Must(explain.Bottlenecks(ctx, g, kc.Options{Workers: 1})) })
		ratio.AtMost("`explain` against the default estimate, "+c.name, seconds[1]/seconds[0], 3)
	}
}

func TestGauge(t *testing.T) {
	// These are the only connected graphs with their degrees.
	for _, g := range []*graph.Graph{graph.Cycle(30), graph.Path(20), graph.Complete(6), graph.Star(9)} {
		s, want := testkit.Must(explain.Gauge(t.Context(), g, kc.Options{})), oracle.Kemeny(g)
		if !testkit.Near(s.Rewired.Low, want, 1e-9) || !testkit.Near(s.Rewired.High, want, 1e-9) || !testkit.Near(s.Floor, oracle.Kemeny(graph.Complete(g.Nodes())), 1e-9) {
			t.Errorf("got %+v, want %v", s, want)
		}
	}
	// A large random graph of degree d has κ/n = (d − 1)/(d − 2), by the law of Kesten and McKay.
	var edges []graph.Edge
	for u := range int32(1000) {
		edges = append(edges, graph.Edge{U: u, V: (u + 1) % 1000, Weight: 1}, graph.Edge{U: u, V: (u + 2) % 1000, Weight: 1})
	}
	if s := testkit.Must(explain.Gauge(t.Context(), testkit.Must(graph.New(1000, edges)), kc.Options{})); !testkit.Near(s.Rewired.Kemeny, 1500, 0.01) {
		t.Errorf("a rewired ring has %+v", s.Rewired)
	}
}
