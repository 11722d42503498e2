package kc_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fmt"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

var study = flag.Bool("study", false, "measure the intervals' coverage on more and larger graphs")

type subject struct {
	name string
	g    *graph.Graph
}

// reweighted spreads g's weights evenly, in logarithm, between 1 and span.
func reweighted(tb testing.TB, g *graph.Graph, span float64) *graph.Graph {
	source, edges := rand.New(rand.NewPCG(1, 1)), slices.Collect(g.All())
	for i := range edges {
		edges[i].Weight = math.Pow(span, source.Float64())
	}
	edges[0].Weight, edges[len(edges)-1].Weight = 1, span
	return build(tb, g.Nodes(), edges...)
}

func chungLu(n int) *graph.Graph {
	g, _ := graph.ChungLu(n, 6, 2.5, 1).Largest()
	return g
}

func clusters(links int, sizes ...int) *graph.Graph {
	return oracle.Clusters(rand.New(rand.NewPCG(1, 1)), links, sizes...)
}

// The rare tree that has the light edge differs from the others in every term.
func ringWithALightEdge(tb testing.TB, n int, weight float64) *graph.Graph {
	return build(tb, n, append(slices.Collect(graph.Path(n).All()), edge(0, n-1, weight))...)
}

// routineSubjects is how many of the subjects every test run takes.
const routineSubjects = 5

func coverageSubjects(t *testing.T) []subject {
	subjects := []subject{
		{"grid 4 × 4", graph.Grid(4, 4)},
		{"lollipop 12 + 12", graph.Lollipop(12, 12)},
		{"two cliques of 6, two edges", joined(t, graph.Complete(6), 2, 1)},
		{"Chung–Lu 60", chungLu(60)},
		{"weights over 10⁴, clique of 8", reweighted(t, graph.Complete(8), 1e4)},
		{"grid 12 × 12", graph.Grid(12, 12)},
		{"lollipop 40 + 40", graph.Lollipop(40, 40)},
		{"two cliques of 30, two edges", joined(t, graph.Complete(30), 2, 1)},
		{"two cliques of 100, two edges", joined(t, graph.Complete(100), 2, 1)},
		{"two cliques of 40, 40 edges", joined(t, graph.Complete(40), 40, 1)},
		{"Chung–Lu 1000", chungLu(1000)},
		{"weights over 10⁴, grid 6 × 6", reweighted(t, graph.Grid(6, 6), 1e4)},
		{"weights over 10⁴, Chung–Lu 100", reweighted(t, chungLu(100), 1e4)},
		{"cycle 30", graph.Cycle(30)},
		{"ring of 20, one edge of weight 0.0005", ringWithALightEdge(t, 20, 5e-4)},
		{"ring of 60, one edge of weight 0.0002", ringWithALightEdge(t, 60, 2e-4)},
		{"clusters of 400, 150 and 30, 1 edge", clusters(1, 400, 150, 30)},
		{"clusters of 400, 150 and 30, 2 edges", clusters(2, 400, 150, 30)},
		{"clusters of 400, 150 and 30, 10 edges", clusters(10, 400, 150, 30)},
		{"clusters of 400, 150 and 30, 60 edges", clusters(60, 400, 150, 30)},
	}
	if *study {
		return subjects
	}
	return subjects[:routineSubjects]
}

// A wider target is a harder test, since the rule then stops on fewer trees. It
// is also much quicker for ttf, which takes thousands to reach the default.
const wideTarget = 0.04

func TestIntervalsCover(t *testing.T) {
	for i, s := range coverageSubjects(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			want := oracle.Kemeny(s.g)
			for _, method := range []kc.Method{kc.Cut, kc.Deflated} {
				checkCoverage(t, s.g, want, kc.Options{Method: method, RelativeError: 0.01})
				checkCoverage(t, s.g, want, kc.Options{Method: method, RelativeError: wideTarget})
			}
			if s.g.Edges() < 5000 {
				checkCoverage(t, s.g, want, kc.Options{Method: kc.TTF, RelativeError: wideTarget})
			}
			if *study && i < routineSubjects {
				checkCoverage(t, s.g, want, kc.Options{Method: kc.TTF, RelativeError: 0.01})
			}
		})
	}
}

// These need the allowances for a whole path of terms, and for stopping early.
func TestIntervalsCoverWhatFewTreesHide(t *testing.T) {
	for _, g := range []*graph.Graph{ringWithALightEdge(t, 60, 2e-4), clusters(30, 300, 60)} {
		checkCoverage(t, g, oracle.Kemeny(g), kc.Options{Method: kc.Cut, RelativeError: 0.02})
	}
}

// On the other subjects auto is exact. These are about the smallest that it samples.
func TestIntervalsCoverWhateverAutoChooses(t *testing.T) {
	if !*study {
		t.Skip("it takes minutes: run it with -study")
	}
	for _, links := range []int{1, 2, 5, 20, 60} {
		t.Run(fmt.Sprint(links, " edges"), func(t *testing.T) {
			t.Parallel()
			g := clusters(links, 3000, 1000, 200)
			want := estimate(t, g, kc.Options{Method: kc.Exact}).Kemeny
			checkCoverage(t, g, want, kc.Options{Method: kc.Auto, RelativeError: 0.01})
			checkCoverage(t, g, want, kc.Options{Method: kc.Auto, RelativeError: 0.001})
		})
	}
}

// If the true coverage is 95%, a count below 930 of 1,000 has a chance of 0.2%.
func checkCoverage(t *testing.T, g *graph.Graph, want float64, o kc.Options) {
	const seeds = 1000
	held, trees, used := 0, 0, map[kc.Method]int{}
	for o.Seed = range uint64(seeds) {
		o.Workers = 1
		r := estimate(t, g, o)
		if trees += r.Samples; r.Low <= want && want <= r.High {
			held++
		}
		used[r.Method]++
	}
	t.Logf("%s to ±%g%%: held %.1f%% of the time, with %d trees on average, by %v", o.Method, 100*o.RelativeError, 100*float64(held)/seeds, trees/seeds, used)
	if held < 930 {
		t.Fail()
	}
}
