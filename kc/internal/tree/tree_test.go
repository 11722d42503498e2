package tree_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

func withLoop(g *graph.Graph, u int32, weight float64) *graph.Graph {
	return testkit.Must(graph.New(g.Nodes(), append(slices.Collect(g.All()), graph.Edge{U: u, V: u, Weight: weight})))
}

func checkTree(t *testing.T, g *graph.Graph, tau *tree.Tree, root int32) {
	t.Helper()
	if tau.Root() != root || tau.Parent[root] != -1 {
		t.Fatalf("rooted at %d, want %d", tau.Root(), root)
	}
	for i, v := range tau.Order {
		if p := tau.Parent[v]; tau.Position[v] != int32(i) || i > 0 && (tau.Position[p] >= int32(i) || g.Weight(v, p) == 0) {
			t.Fatalf("node %d is out of place in %+v", v, tau)
		}
	}
}

// Each of the 24 laws is rejected by chance once in 10⁵.
func TestTreesFollowTheirLaw(t *testing.T) {
	const draws = 30_000
	source := rand.New(rand.NewPCG(1, 1))
	bowtie := testkit.Must(graph.FromArrays(7, []int32{0, 1, 2, 2, 3, 4, 4, 5}, []int32{1, 2, 0, 3, 4, 2, 5, 6}, nil))
	graphs := []*graph.Graph{bowtie, graph.Complete(6), graph.Grid(2, 4), withLoop(graph.Barbell(3, 1), 1, 1), withLoop(graph.Cycle(5), 2, 3)}
	graphs = append(graphs, oracle.Connected(source, 6, 60, 1.5))
	for range 6 {
		graphs = append(graphs, oracle.Connected(source, 6, 10, 4))
	}
	for i, g := range graphs {
		root := source.Int32N(int32(g.Nodes()))
		for _, table := range []*tree.WalkTable{tree.NewWalkTable(g, root), tree.NewPlainWalkTable(g, root)} {
			walker, seen := table.NewWalker(), map[[8]int32]float64{}
			key := func(parent []int32) (k [8]int32) { copy(k[:], parent); return k }
			for index := range int64(draws) {
				seen[key(testkit.Must(walker.Draw(t.Context(), random.New(2, index))).Parent)]++
			}
			checkTree(t, g, walker.Tree(), root)
			var chi2, matched float64
			all := oracle.Trees(g)
			for _, each := range all {
				got, want := seen[key(each.Parents(root))], draws*each.Probability
				chi2, matched = chi2+(got-want)*(got-want)/want, matched+got
			}
			if p := (distuv.ChiSquared{K: float64(len(all) - 1)}).Survival(chi2); p < 1e-5 || matched != draws {
				t.Errorf("graph %d: χ² = %.1f over %d trees, p = %.2g; %v draws were trees", i, chi2, len(all), p, matched)
			}
		}
	}
}

// The bound of 5 standard errors is passed by chance once in 10⁶.
func TestPlainStepsAverageToTheTrace(t *testing.T) {
	const n, draws = 7, 40_000
	g := withLoop(oracle.Connected(rand.New(rand.NewPCG(3, 3)), n, 4, 5), 3, 2)
	for _, roots := range [][]int32{{0}, {0, 1}} {
		skip := len(roots)
		a := mat.NewDense(n-skip, n-skip, nil)
		a.Apply(func(i, j int, _ float64) float64 {
			entry := -g.Weight(int32(i+skip), int32(j+skip)) / g.Degree(int32(i+skip))
			if i == j {
				entry++
			}
			return entry
		}, a)
		if err := a.Inverse(a); err != nil {
			t.Fatal(err)
		}
		walker := tree.NewPlainWalkTable(g, roots...).NewWalker()
		var sum, squares float64
		for index := range int64(draws) {
			testkit.Must(walker.Draw(t.Context(), random.New(4, index)))
			sum, squares = sum+float64(walker.Steps()), squares+math.Pow(float64(walker.Steps()), 2)
		}
		if mean := sum / draws; math.Abs(mean-a.Trace()) > 5*math.Sqrt((squares/draws-mean*mean)/draws) {
			t.Errorf("roots %v: %v steps, want %v", roots, mean, a.Trace())
		}
	}
}

func TestSlicingDoesNotChangeTheWalk(t *testing.T) {
	for _, span := range []float64{1, 9} {
		table := tree.NewPlainWalkTable(oracle.Connected(rand.New(rand.NewPCG(5, 5)), 60, 40, span), 7)
		whole, sliced, source := table.NewWalker(), table.NewWalker(), random.New(6, 0)
		testkit.Must(whole.Draw(t.Context(), source))
		for sliced.Begin(source); !sliced.Done(); {
			from := sliced.At()
			sliced.Advance(1)
			if want := table.Step(from, source.Uint64()); sliced.Tree().Parent[from] != want {
				t.Fatalf("the walker went from %d to %d, and Step to %d", from, sliced.Tree().Parent[from], want)
			}
		}
		if fmt.Sprint(sliced.Tree()) != fmt.Sprint(whole.Tree()) || sliced.Steps() != whole.Steps() || sliced.Source() != source {
			t.Errorf("span %v: one step at a time gave another tree", span)
		}
	}
}

func TestBridgesNeedNoWalk(t *testing.T) {
	const n = 1_000_000
	walker := tree.NewWalkTable(graph.Path(n), n/2).NewWalker()
	if testkit.Must(walker.Draw(t.Context(), random.New(1, 1))); walker.Steps() != n-1 {
		t.Errorf("%d steps for a path of %d nodes", walker.Steps(), n)
	}
}

func TestDrawStopsInsideATree(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := tree.NewWalkTable(graph.Cycle(100_000), 0).NewWalker().Draw(ctx, random.New(1, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestReferenceTrees(t *testing.T) {
	source := rand.New(rand.NewPCG(7, 7))
	for trial := range 40 {
		g := oracle.Connected(source, 30, source.IntN(40), []float64{1, 100}[trial%2])
		root := source.Int32N(30)
		shortest, deep := tree.Shortest(g, root), tree.DepthFirst(g, root)
		for _, tau := range []*tree.Tree{shortest, deep, tree.BreadthFirst(g, root), tree.FromParents(deep.Parent)} {
			checkTree(t, g, tau, root)
		}
		distance := make([]float64, 30)
		for _, v := range shortest.Order[1:] {
			distance[v] = distance[shortest.Parent[v]] + 1/g.Weight(v, shortest.Parent[v])
		}
		first, end := deep.Preorder()
		for e := range g.All() {
			if math.Abs(distance[e.U]-distance[e.V]) > 1/e.Weight+1e-12 {
				t.Fatalf("trial %d: %v is a short cut", trial, e)
			}
			if first[e.U] >= end[e.V] || first[e.V] >= end[e.U] {
				t.Fatalf("trial %d: %v crosses the depth-first tree", trial, e)
			}
		}
	}
}

func TestBridgesAreTheEdgesInEveryTree(t *testing.T) {
	source := rand.New(rand.NewPCG(8, 8))
	for trial := range 100 {
		g := oracle.Connected(source, 8, source.IntN(4), 1)
		blocks, all := tree.FindBlocks(g, source.Int32N(8)), oracle.Trees(g)
		for _, u := range blocks.Search.Order[1:] {
			e := graph.Edge{U: min(u, blocks.Search.Parent[u]), V: max(u, blocks.Search.Parent[u]), Weight: 1}
			if avoidable := slices.ContainsFunc(all, func(each oracle.Tree) bool { return !slices.Contains(each.Edges, e) }); blocks.Bridge(u) == avoidable {
				t.Fatalf("trial %d: Bridge says %v of %v", trial, avoidable, e)
			}
		}
	}
}

// reaches reports whether u reaches the root without passing a node.
func reaches(g *graph.Graph, u, root, avoided int32) bool {
	seen := map[int32]bool{u: true, avoided: true}
	for queue := []int32{u}; len(queue) > 0; queue = queue[1:] {
		for _, v := range g.Neighbors(queue[0]) {
			if !seen[v] {
				seen[v], queue = true, append(queue, v)
			}
		}
	}
	return seen[root]
}

func TestGatesAreTheNearestNodesThatMustBePassed(t *testing.T) {
	source := rand.New(rand.NewPCG(8, 8))
	for trial := range 400 {
		n := 1 + source.IntN(60)
		g, root := oracle.Connected(source, n, source.IntN(2*n)>>(trial%4), 1), source.Int32N(int32(n))
		blocks := tree.FindBlocks(g, root)
		for u, gate := range blocks.Gates() {
			want := blocks.Search.Parent[u]
			for want >= 0 && want != root && reaches(g, int32(u), root, want) {
				want = blocks.Search.Parent[want]
			}
			if gate != want {
				t.Fatalf("trial %d: node %d has the gate %d, want %d", trial, u, gate, want)
			}
		}
	}
}
