package kc_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

func watch(t *testing.T, g *graph.Graph, o kc.Options) *kc.Trees {
	trees := testkit.Must(kc.NewStudy(kc.Walk{Graph: g}).Trees(t.Context(), o))
	t.Cleanup(trees.Close)
	return trees
}

func total(values []float64) (sum float64) {
	for _, x := range values {
		sum += x
	}
	return sum
}

// The graphs run from trees, through ones with bridges, to dense ones, with weights and loops.
func TestTheTreesOnShowAreTheEstimatesOwn(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 28))
		g := oracle.Connected(random, 14, int(seed%8*seed%8), 1+float64(seed%3)*20)
		if seed%5 == 0 {
			g = oracle.WithLoop(random, g, 3)
		}
		o := kc.Options{Seed: seed, Workers: 1 + int(seed%3), Root: map[bool]string{true: "7"}[seed%4 == 0]}
		trees, cuts, mapped, added := watch(t, g, o), 0.0, 0.0, map[[2]int32]float64{}
		for count := 1; count <= 4; count++ {
			tree := testkit.Must(trees.Draw(t.Context(), count-1))
			for v, p := range tree.Parents {
				mapped += tree.Paths(int32(v)).Term
				if p < 0 {
					continue
				}
				far, volume, across := tree.Far(int32(v)), 0.0, 0.0
				for u := range far {
					if far[u] {
						volume += g.Degree(int32(u))
					}
				}
				for e := range g.All() {
					if far[e.U] != far[e.V] {
						across += e.Weight
					}
				}
				if term := volume * (g.Volume() - volume) / g.Volume() / across; !testkit.Near(tree.Terms[v], term, 1e-9) || g.Weight(int32(v), p) == 0 {
					t.Fatalf("seed %d: the edge above %d has the term %v, want %v", seed, v, tree.Terms[v], term)
				}
				added[[2]int32{min(int32(v), p), max(int32(v), p)}] += tree.Terms[v]
			}
			cuts, o.Samples = cuts+total(tree.Terms), count
			o.Method = kc.TTF
			if want := testkit.Must(kc.Estimate(t.Context(), g, o)).Kemeny; math.Abs(mapped/float64(count)-want) > 1e-9*cuts {
				t.Errorf("seed %d: the paths of %d trees give %v, and ttf %v", seed, count, mapped/float64(count), want)
			}
			o.Method = kc.Cut
			want, got := testkit.Must(kc.Estimate(t.Context(), g, o)), testkit.Must(trees.Average(t.Context(), count))
			if got.Kemeny != want.Kemeny || got.High != want.High || !testkit.Near(cuts/float64(count), want.Kemeny, 1e-9) {
				t.Errorf("seed %d: %d trees give %v and %v, and cut %v", seed, count, cuts/float64(count), got.Point, want)
			}
			for i, e := range slices.Collect(g.All()) {
				if want := added[[2]int32{e.U, e.V}] / float64(count); math.Abs(got.Added[i]-want) > 1e-9*cuts {
					t.Fatalf("seed %d: %v has added %v, want %v", seed, e, got.Added[i], want)
				}
			}
		}
	}
}

func TestWorkersShareAnAverageAndOneThatFailsIsReplaced(t *testing.T) {
	g, hired := graph.Grid(50, 50), make(chan bool, 9)
	trees := watch(t, g, kc.Options{Seed: 3, Workers: 3, Remote: func(context.Context) (kc.Remote, error) {
		if hired <- true; len(hired) == 1 {
			return nil, errors.New("no memory")
		}
		return kc.Serve(), nil
	}})
	if _, err := trees.Average(t.Context(), 1); err == nil {
		t.Error("a worker that did not start gave a tree")
	}
	for _, count := range []int{2, 11, 5} {
		got, want := testkit.Must(trees.Average(t.Context(), count)), testkit.Must(kc.Estimate(t.Context(), g, kc.Options{Method: kc.Cut, Seed: 3, Samples: count}))
		if got.Kemeny != want.Kemeny || got.Samples != count || !testkit.Near(total(got.Added), want.Kemeny, 1e-9) {
			t.Errorf("%v, whose edges add %v, want %v", got.Point, total(got.Added), want)
		}
	}
	if len(hired) != 4 {
		t.Errorf("%d workers were started", len(hired))
	}
}

func TestATreeGrowsByWalksIntoTheOneThatIsDrawn(t *testing.T) {
	for seed := range uint64(12) {
		g := oracle.Connected(rand.New(rand.NewPCG(seed, 1)), 12, int(seed*3), 1+float64(seed%2))
		trees := watch(t, g, kc.Options{Seed: seed})
		whole := testkit.Must(trees.Draw(t.Context(), 2))
		for steps := range whole.Steps + 1 {
			now := testkit.Must(trees.Grow(t.Context(), 2, steps, steps))
			for v, p := range now.Parents {
				if p != whole.Parents[v] && (p >= 0 || steps == whole.Steps) {
					t.Fatalf("seed %d: after %d steps the tree is %v, and in the end %v", seed, steps, now.Parents, whole.Parents)
				}
			}
			for _, e := range now.Walk {
				if !slices.Contains(now.Recent, e) || now.Parents[e.V] >= 0 || e.Weight != g.Weight(e.U, e.V) {
					t.Fatalf("seed %d: the walk %v is not among the steps %v, or meets the tree %v", seed, now.Walk, now.Recent, now.Parents)
				}
			}
			if len(now.Recent) != steps {
				t.Fatalf("seed %d: %d of %d steps are listed", seed, len(now.Recent), steps)
			}
		}
	}
}

// After each edit, every spanning tree must have the share of the weights that its own weight gives it.
func TestMendedTreesHaveTheLawOfTheNewGraph(t *testing.T) {
	const stored = 30_000
	weights := map[[2]int32]float64{{0, 1}: 1, {1, 2}: 1, {2, 3}: 1, {3, 4}: 1, {0, 4}: 1, {1, 4}: 1}
	build := func() *graph.Graph {
		var edges []graph.Edge
		for ends, weight := range weights {
			edges = append(edges, graph.Edge{U: ends[0], V: ends[1], Weight: weight})
		}
		return testkit.Must(graph.New(5, edges))
	}
	store := testkit.Must(watch(t, build(), kc.Options{}).Store(t.Context(), 0, stored))
	for _, edit := range []graph.Edge{{U: 0, V: 2, Weight: 1}, {U: 1, V: 4}, {U: 2, V: 3, Weight: 3}, {U: 2, V: 3, Weight: 0.5}} {
		weights[[2]int32{edit.U, edit.V}] = edit.Weight
		g := build()
		mending := testkit.Must(store.Follow(t.Context(), kc.NewStudy(kc.Walk{Graph: g})))
		shares, sizes, all := map[[5]int32]float64{}, map[[5]int32]float64{}, 0.0
		for i, parents := range store.Parents {
			key := [5]int32(parents)
			shares[key], sizes[key] = shares[key]+store.Weights[i]/stored, 1
			for v, p := range parents {
				if p >= 0 {
					sizes[key] *= g.Weight(int32(v), p)
				}
			}
		}
		for _, size := range sizes {
			all += size
		}
		for key, share := range shares {
			if math.Abs(share-sizes[key]/all) > 0.008 || len(shares) != len(oracle.Trees(g)) {
				t.Errorf("after %v, the tree %v of %d has the share %v, want %v", edit, key, len(shares), share, sizes[key]/all)
			}
		}
		move := mending.Moves[0]
		far, across := move.Far(mending.Edge), -max(mending.Edge.Weight, 0)
		for e := range g.All() {
			if far[e.U] != far[e.V] {
				across += e.Weight
			}
		}
		if !testkit.Near(move.Across, across, 1e-9) {
			t.Errorf("after %v, %+v has %v across", edit, move, across)
		}
	}
	if _, err := store.Follow(t.Context(), kc.NewStudy(kc.Walk{Graph: graph.Complete(5)})); !errors.Is(err, kc.ErrRedraw) {
		t.Errorf("several edits at once give %v", err)
	}
}

func TestOnlyAReversibleChainHasTrees(t *testing.T) {
	oneWay := oracle.Strong(rand.New(rand.NewPCG(1, 1)), chain.Steps, 6, 5, 2)
	if _, err := kc.NewStudy(kc.Walk{Chain: oneWay}).Trees(t.Context(), kc.Options{}); !errors.Is(err, kc.ErrIrreversible) {
		t.Error(err)
	}
	// Rates on a path are always reversible, and its one tree is exact.
	queue := testkit.Must(chain.New(chain.Rates, 3, []int32{0, 1, 1, 2}, []int32{1, 0, 2, 1}, []float64{2, 5, 1, 7}))
	trees := testkit.Must(kc.NewStudy(kc.Walk{Chain: queue}).Trees(t.Context(), kc.Options{}))
	if a, want := testkit.Must(trees.Average(t.Context(), 3)), oracle.ChainKemeny(queue); !testkit.Near(a.Kemeny, want, 1e-9) || !testkit.Near(total(a.Added), want, 1e-9) {
		t.Errorf("%+v, want %v", a, want)
	}
}
