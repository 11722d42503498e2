package score_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(math.Abs(want), 1)
}

func withLoop(g *graph.Graph, u int32, weight float64) *graph.Graph {
	edges := []graph.Edge{{U: u, V: u, Weight: weight}}
	for e := range g.All() {
		edges = append(edges, e)
	}
	return testkit.Must(graph.New(g.Nodes(), edges))
}

func TestWorkedExample(t *testing.T) {
	g := testkit.Must(graph.FromArrays(4, []int32{0, 0, 0, 1, 2}, []int32{1, 2, 3, 2, 3}, nil))
	star := tree.Shortest(g, 0)
	for _, c := range []struct {
		parent   []int32
		ttf, cut float64
	}{
		{[]int32{-1, 0, 0, 0}, 53. / 10, 23. / 10},
		{[]int32{-1, 0, 0, 2}, 31. / 10, 73. / 30},
		{[]int32{-1, 0, 1, 0}, 13. / 5, 7. / 3},
		{[]int32{-1, 0, 3, 0}, 13. / 5, 7. / 3},
		{[]int32{-1, 0, 1, 2}, 3. / 5, 7. / 3},
		{[]int32{-1, 2, 0, 0}, 31. / 10, 73. / 30},
		{[]int32{-1, 2, 0, 2}, 9. / 10, 23. / 10},
		{[]int32{-1, 2, 3, 0}, 3. / 5, 7. / 3},
	} {
		tau := tree.FromParents(c.parent)
		cut, ttf := score.NewCut(g).Score(tau), score.NewTTF(g, star).Score(tau)
		naive := testkit.Must(score.NewNaive(g, star).Score(t.Context(), tau))
		if !near(cut, c.cut, 1e-14) || !near(ttf, c.ttf, 1e-14) || !near(naive, c.ttf, 1e-14) {
			t.Errorf("parents %v: cut %v, ttf %v, naive %v; want cut %v, ttf %v", c.parent, cut, ttf, naive, c.cut, c.ttf)
		}
	}
}

func TestMeanOverAllTreesIsKemeny(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		n := 2 + source.IntN(6)
		g := oracle.Connected(source, n, source.IntN(9), []float64{1, 5, 1e4}[trial%3])
		if trial%4 == 0 {
			g = withLoop(g, source.Int32N(int32(n)), 2.5)
		}
		root, all := source.Int32N(int32(n)), oracle.Trees(g)
		reference := []*tree.Tree{
			tree.Shortest(g, root), tree.DepthFirst(g, root), tree.FromParents(all[source.IntN(len(all))].Parents(root)),
		}[source.IntN(3)]
		cut, ttf, naive := score.NewCut(g), score.NewTTF(g, reference), score.NewNaive(g, reference)
		bound := score.Bound(g, reference)
		var meanCut, meanTTF float64
		for _, each := range all {
			tau := tree.FromParents(each.Parents(root))
			f := ttf.Score(tau)
			if slow := testkit.Must(naive.Score(t.Context(), tau)); !near(f, slow, 1e-9) {
				t.Fatalf("trial %d: ttf %v, naive %v", trial, f, slow)
			}
			if math.Abs(f) > bound {
				t.Fatalf("trial %d: ttf %v is past the bound %v", trial, f, bound)
			}
			meanCut += each.Probability * cut.Score(tau)
			meanTTF += each.Probability * f
		}
		if want := oracle.Kemeny(g); !near(meanCut, want, 1e-8) || !near(meanTTF, want, 1e-8) {
			t.Errorf("trial %d: cut %v, ttf %v, want %v", trial, meanCut, meanTTF, want)
		}
	}
}

// sides measures the cut below v from its definition, adding only.
func sides(g *graph.Graph, tau *tree.Tree, v int32) (inside, outside, cut float64) {
	below := make([]bool, g.Nodes())
	for _, u := range tau.Order {
		if below[u] = u == v || u != tau.Root() && below[tau.Parent[u]]; below[u] {
			inside += g.Degree(u)
		} else {
			outside += g.Degree(u)
		}
	}
	for e := range g.All() {
		if below[e.U] != below[e.V] {
			cut += e.Weight
		}
	}
	return inside, outside, cut
}

func TestCutsMatchTheirDefinition(t *testing.T) {
	source := rand.New(rand.NewPCG(2, 2))
	for trial := range 60 {
		n := 2 + source.IntN(400)
		g := oracle.Connected(source, n, source.IntN(3*n), []float64{1, 10, 1e6, 1e12, 1e40, 1e250}[trial%6])
		// Trees drawn without regard to weight have the lightest cuts.
		_, targets, _ := g.Adjacency()
		from := make([]int32, 0, len(targets))
		for u := range int32(n) {
			for range g.Neighbors(u) {
				from = append(from, u)
			}
		}
		walker := tree.NewWalkTable(testkit.Must(graph.FromArrays(n, from, targets, nil)), source.Int32N(int32(n))).NewWalker()
		cut := score.NewCut(g)
		for index := range int64(2) {
			tau := testkit.Must(walker.Draw(t.Context(), random.New(3, index)))
			f, want := cut.Score(tau), 0.0
			for _, v := range tau.Order[1:] {
				inside, outside, weight := sides(g, tau, v)
				term := inside / weight * (outside / (inside + outside))
				if !near(cut.Volume(v), inside, 1e-12) || !near(cut.Weight(v), weight, 1e-6) || !near(cut.Term(v), term, 1e-6) {
					t.Fatalf("trial %d, node %d: volume %v, cut %v, term %v; want %v, %v, %v",
						trial, v, cut.Volume(v), cut.Weight(v), cut.Term(v), inside, weight, term)
				}
				want += term
			}
			if !near(f, want, 1e-6) {
				t.Fatalf("trial %d: f = %v, want %v", trial, f, want)
			}
		}
	}
}

func TestFormsOfTTFAgreeOnLargerGraphs(t *testing.T) {
	source := rand.New(rand.NewPCG(4, 4))
	for trial := range 40 {
		n := 2 + source.IntN(2000)
		g := oracle.Connected(source, n, source.IntN(2*n)>>(trial%5), []float64{1, 100}[trial%2])
		root := source.Int32N(int32(n))
		reference := []func(*graph.Graph, int32) *tree.Tree{tree.Shortest, tree.DepthFirst, tree.BreadthFirst}[trial%3](g, root)
		ttf, naive, walker := score.NewTTF(g, reference), score.NewNaive(g, reference), tree.NewWalkTable(g, root).NewWalker()
		for index := range int64(3) {
			tau := testkit.Must(walker.Draw(t.Context(), random.New(5, index)))
			want := testkit.Must(naive.Score(t.Context(), tau))
			if got := ttf.Score(tau); !near(got, want, 1e-9) {
				t.Fatalf("trial %d: ttf %v, naive %v", trial, got, want)
			}
			checkPass(t, ttf, tau, want)
		}
	}
}

// checkPass replays the events on a plain array in place of the Fenwick tree.
func checkPass(t *testing.T, ttf *score.TTF, tau *tree.Tree, want float64) {
	t.Helper()
	lying, at, entered := make([]float64, len(tau.Order)), int32(-1), 0
	ttf.Begin(tau)
	for e, ok := ttf.Step(); ok; e, ok = ttf.Step() {
		for place := e.From; place < e.To; place++ {
			lying[place] += e.Amount
		}
		if e.Leave {
			if e.Node != at {
				t.Fatalf("left %d while at %d", e.Node, at)
			}
			at = tau.Parent[at]
			continue
		}
		place, _ := ttf.Interval(e.Node)
		if tau.Parent[e.Node] != at || math.Abs(e.Reading-lying[place]) > 1e-5 || e.Reading != ttf.Lying(place) {
			t.Fatalf("at %d with %v lying: %+v", at, lying[place], e)
		}
		at = e.Node
		entered++
	}
	if at != -1 || entered != len(lying) || !near(ttf.Sum(), want, 1e-9) {
		t.Fatalf("the pass ended at %d after %d nodes with %v, want %v", at, entered, ttf.Sum(), want)
	}
}
