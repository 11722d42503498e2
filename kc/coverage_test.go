package kc_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/oracle"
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
		{"ring of 20, one edge of weight 0.0005", build(t, 20, append(slices.Collect(graph.Path(20).All()), edge(0, 19, 5e-4))...)},
	}
	if *study {
		return subjects
	}
	return subjects[:routineSubjects]
}

// A wider target is a harder test, since the rule then stops on fewer trees. It
// is also much quicker for ttf, which takes thousands to reach the default.
const wideTarget = 0.04

// If the true coverage is 95%, a count below 930 of 1,000 has a chance of 0.2%.
func TestIntervalsCover(t *testing.T) {
	for i, s := range coverageSubjects(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			checkCoverage(t, s.g, kc.Options{Method: kc.Cut, RelativeError: 0.01})
			checkCoverage(t, s.g, kc.Options{Method: kc.Cut, RelativeError: wideTarget})
			if s.g.Edges() < 5000 {
				checkCoverage(t, s.g, kc.Options{Method: kc.TTF, RelativeError: wideTarget})
			}
			if *study && i < routineSubjects {
				checkCoverage(t, s.g, kc.Options{Method: kc.TTF, RelativeError: 0.01})
			}
		})
	}
}

func checkCoverage(t *testing.T, g *graph.Graph, o kc.Options) {
	const seeds = 1000
	want, held, trees := oracle.Kemeny(g), 0, 0
	for o.Seed = range uint64(seeds) {
		o.Workers = 1
		r := estimate(t, g, o)
		if trees += r.Samples; r.Low <= want && want <= r.High {
			held++
		}
	}
	t.Logf("%s to ±%g%%: held %.1f%% of the time, with %d trees on average", o.Method, 100*o.RelativeError, 100*float64(held)/seeds, trees/seeds)
	if held < 930 {
		t.Fail()
	}
}
