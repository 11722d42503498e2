package trace_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

// onRandomGraphs runs a check on small graphs, half of them weighted, each with
// a random root.
func onRandomGraphs(t *testing.T, check func(*testing.T, *graph.Graph, *trace.Tracer, trace.Census)) {
	t.Helper()
	random := rand.New(rand.NewPCG(3, 0))
	for i := range 40 {
		g := oracle.Connected(random, 2+i%6, 5, []float64{1, 20}[i/6%2])
		tracer := testkit.Must(trace.New(g, trace.Options{Root: random.Int32N(int32(g.Nodes())), Seed: uint64(i)}))
		t.Run(fmt.Sprint(i), func(t *testing.T) { check(t, g, tracer, testkit.Must(tracer.Census(1000, 1))) })
	}
}

func TestCensusListsEveryTreeAndItsForestsGiveTheConstant(t *testing.T) {
	onRandomGraphs(t, func(t *testing.T, g *graph.Graph, tracer *trace.Tracer, census trace.Census) {
		same := func(a trace.Tree, b oracle.Tree) bool { return slices.Equal(a.Edges(), b.Edges) }
		if census.Sampled || !slices.EqualFunc(census.Trees, oracle.Trees(g), same) {
			t.Fatalf("%d trees differ from the oracle's %d", len(census.Trees), len(oracle.Trees(g)))
		}
		var trees, forests float64
		for _, tree := range census.Trees {
			trees += tree.Weight()
		}
		for _, f := range census.Forests {
			forests += f.Weight() * f.NearVolume * f.FarVolume
		}
		near(t, "the forests' sum", forests/g.Volume()/trees, oracle.Kemeny(g))
		near(t, "Kemeny", testkit.Must(tracer.Kemeny()), oracle.Kemeny(g))
	})
}

func TestCensusSamplesWhenThereAreTooManyTrees(t *testing.T) {
	tracer := testkit.Must(trace.New(graph.Complete(5), trace.Options{}))
	if census := testkit.Must(tracer.Census(125, 10)); census.Sampled || len(census.Trees) != 125 {
		t.Errorf("at the limit: %d trees, sampled %v", len(census.Trees), census.Sampled)
	}
	if census := testkit.Must(tracer.Census(124, 10)); !census.Sampled || len(census.Trees) > 10 || len(census.Forests) == 0 {
		t.Errorf("past the limit: %d trees, sampled %v", len(census.Trees), census.Sampled)
	}
	if !testkit.Must(testkit.Must(trace.New(graph.Complete(trace.MaxNodes), trace.Options{})).Census(500, 3)).Sampled {
		t.Error("the largest clique was listed in full")
	}
}

func TestWorkedExample(t *testing.T) {
	want := [][2]float64{{5.3, 2.3}, {3.1, 73. / 30}, {2.6, 7. / 3}, {2.6, 7. / 3}, {0.6, 7. / 3}, {3.1, 73. / 30}, {0.9, 2.3}, {0.6, 7. / 3}}
	trees := testkit.Must(testkit.Must(trace.New(diamond(), trace.Options{})).Census(8, 1)).Trees
	for i, scores := range want {
		var ledger, shares float64
		for _, term := range trees[i].Ledger() {
			ledger += term.Value
		}
		for _, share := range trees[i].Shares() {
			shares += share.Value
		}
		near(t, "the ledger", ledger, scores[0])
		near(t, "the shares", shares, scores[1])
	}
}

func TestLedgersCountEachSeparatingForestOnce(t *testing.T) {
	minuses := 0
	check := func(t *testing.T, g *graph.Graph, _ *trace.Tracer, census trace.Census) {
		net := map[string]int{}
		for _, tree := range census.Trees {
			var sum float64
			for _, term := range tree.Ledger() {
				near(t, "a term", term.Value, float64(term.Sign)*g.Degree(term.Node)*term.Forest.NearVolume/g.Volume()/g.Weight(term.From, term.To))
				net[fmt.Sprint(term.Node, term.Forest.Edges)] += term.Sign
				sum, minuses = sum+term.Value, minuses+max(-term.Sign, 0)
			}
			ttf, _ := tree.Scores()
			near(t, "the ledger", sum, ttf)
		}
		for _, f := range census.Forests {
			for u, far := range f.Far {
				if count := net[fmt.Sprint(u, f.Edges)]; count != 1 && far || count != 0 && !far {
					t.Fatalf("node %d counts the forest %v %d times", u, f.Edges, count)
				}
			}
		}
	}
	onRandomGraphs(t, check)
	grid := testkit.Must(trace.New(graph.Grid(3, 3), trace.Options{}))
	check(t, graph.Grid(3, 3), grid, testkit.Must(grid.Census(192, 1)))
	if minuses == 0 {
		t.Error("no graph had a reverse edge")
	}
}

func TestPassKeepsItsCellsAndEndsAtTheScore(t *testing.T) {
	onRandomGraphs(t, func(t *testing.T, g *graph.Graph, tracer *trace.Tracer, _ trace.Census) {
		tree := testkit.Must(tracer.Draw())
		pass, lying := tree.Pass(), make([]float64, g.Nodes())
		for _, visit := range pass.Visits {
			fromCells := make([]float64, g.Nodes())
			for i, amount := range visit.Cells {
				for place := i & (i + 1); place <= i; place++ {
					fromCells[place] += amount
				}
			}
			for place := range int32(g.Nodes()) {
				if visit.From <= place && place < visit.To {
					lying[place] += visit.Amount
				}
				near(t, "what lies on a place", visit.Lying[place], lying[place])
				near(t, "what its cells hold", fromCells[place], lying[place])
			}
		}
		var ledger float64
		for _, term := range tree.Ledger() {
			ledger += term.Value
		}
		near(t, "the sum", pass.Visits[2*g.Nodes()-1].Sum, ledger)
	})
}

func TestSharesFollowTheirFormula(t *testing.T) {
	onRandomGraphs(t, func(t *testing.T, g *graph.Graph, _ *trace.Tracer, census trace.Census) {
		var mean float64
		for i, chance := range oracle.Trees(g) {
			for _, share := range census.Trees[i].Shares() {
				var cut float64
				for _, e := range share.Across {
					cut += e.Weight
				}
				near(t, "a cut", share.Cut, cut)
				near(t, "a share", share.Value, share.Forest.NearVolume*share.Forest.FarVolume/g.Volume()/cut)
				mean += chance.Probability * share.Value
			}
		}
		near(t, "the mean", mean, oracle.Kemeny(g))
	})
}

func TestWilsonStepsRebuildTheTreeThatDrawGives(t *testing.T) {
	g := graph.Grid(3, 4)
	for seed := range uint64(20) {
		tree, steps, err := testkit.Must(trace.New(g, trace.Options{Seed: seed})).Wilson()
		if err != nil || tree.ID() != testkit.Must(testkit.Must(trace.New(g, trace.Options{Seed: seed})).Draw()).ID() {
			t.Fatalf("seed %d: watching changed the tree (%v)", seed, err)
		}
		parents := slices.Repeat([]int32{-1}, g.Nodes())
		var path []int32
		for _, step := range steps {
			if path == nil {
				path = []int32{step.From}
			}
			var loop []int32
			if i := slices.Index(path, step.To); i >= 0 {
				loop, path = append(slices.Clone(path[i:]), step.To), path[:i]
			}
			path = append(path, step.To)
			if g.Weight(step.From, step.To) == 0 || !slices.Equal(path, step.Path) || !slices.Equal(loop, step.Loop) {
				t.Fatalf("seed %d: step %+v, want path %v and loop %v", seed, step, path, loop)
			}
			if step.Joins {
				for i, p := range path[1:] {
					parents[path[i]] = p
				}
				path = nil
			}
		}
		if !slices.Equal(parents, tree.Parents()) {
			t.Fatalf("seed %d: the branches make %v, not %v", seed, parents, tree.Parents())
		}
	}
}

// Each of the five means must lie within 4.5 standard errors: a false alarm has
// a chance of about 3 in 100,000. Targets drawn evenly miss by 6 to 30.
func TestTripsAverageTheConstantFromEveryStart(t *testing.T) {
	const trips = 20_000
	g := oracle.Connected(rand.New(rand.NewPCG(5, 0)), 5, 3, 10)
	tracer := testkit.Must(trace.New(g, trace.Options{Steps: 1 << 24}))
	for start := range int32(g.Nodes()) {
		var sum, squares float64
		for range trips {
			steps := float64(len(testkit.Must(tracer.Trip(start))) - 1)
			sum, squares = sum+steps, squares+steps*steps
		}
		mean := sum / trips
		if miss := math.Abs(mean-oracle.Kemeny(g)) / math.Sqrt((squares/trips-mean*mean)/trips); miss > 4.5 {
			t.Errorf("from %d the mean is %v, %.1f standard errors from %v", start, mean, miss, oracle.Kemeny(g))
		}
	}
}

func TestMovesCarryTheOldLawToTheNew(t *testing.T) {
	onRandomGraphs(t, func(t *testing.T, g *graph.Graph, tracer *trace.Tracer, census trace.Census) {
		for _, weight := range []float64{0, 0.5, 30} {
			change, err := tracer.Change(0, 1, weight)
			if weight == 0 && (g.Weight(0, 1) == 0 || errors.Is(err, trace.ErrDisconnected)) {
				continue
			}
			mass := map[string]float64{}
			for _, tree := range census.Trees {
				moves, drawn, err := testkit.Must(change, err).Moves(tree)
				if err != nil || moves[drawn].Chance <= 0 {
					t.Fatalf("moves %v, drawn %d: %v", moves, drawn, err)
				}
				for _, m := range moves {
					mass[m.Tree.ID()] += tree.Weight() * m.Chance * m.Factor
				}
			}
			for _, tree := range testkit.Must(change.After.Census(5000, 1)).Trees {
				near(t, "a new tree's mass over its weight", mass[tree.ID()]/tree.Weight(), 1)
			}
		}
	})
}

func TestWalksStopAtTheirBudget(t *testing.T) {
	trap := testkit.Must(graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 1e-12}, {U: 1, V: 2, Weight: 1}}))
	tracer := func() *trace.Tracer { return testkit.Must(trace.New(trap, trace.Options{Steps: 1000})) }
	_, drawErr := tracer().Draw()
	_, _, wilsonErr := tracer().Wilson()
	var tripErr error
	for walker := tracer(); tripErr == nil; {
		_, tripErr = walker.Trip(0)
	}
	for _, err := range []error{drawErr, wilsonErr, tripErr} {
		if !errors.Is(err, trace.ErrSteps) {
			t.Errorf("got %v, want ErrSteps", err)
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	path := testkit.Must(trace.New(graph.Path(3), trace.Options{}))
	_, _, foreign := testkit.Must(path.Change(0, 2, 1)).Moves(testkit.Must(trace.New(diamond(), trace.Options{})).Reference())
	for name, err := range map[string]error{
		"one node":       failure(trace.New(graph.Path(1), trace.Options{})),
		"too many nodes": failure(trace.New(graph.Path(trace.MaxNodes+1), trace.Options{})),
		"two pieces":     failure(trace.New(testkit.Must(graph.New(2, nil)), trace.Options{})),
		"no such root":   failure(trace.New(graph.Path(3), trace.Options{Root: 3})),
		"negative steps": failure(trace.New(graph.Path(3), trace.Options{Steps: -1})),
		"no such start":  failure(path.Trip(-1)),
		"no limit":       failure(path.Census(0, 1)),
		"a bridge":       failure(path.Change(0, 1, 0)),
		"no change":      failure(path.Change(0, 2, 0)),
		"a bad weight":   failure(path.Change(0, 2, math.NaN())),
		"a foreign tree": foreign,
	} {
		if err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
