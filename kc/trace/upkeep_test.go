package trace_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEveryUpkeepLeavesAFairSample(t *testing.T) {
	const trees = 6000
	house := []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 0, V: 2, Weight: 2}, {U: 1, V: 2, Weight: 1}, {U: 1, V: 3, Weight: 1}, {U: 2, V: 4, Weight: 3}, {U: 3, V: 4, Weight: 1}}
	tracer := must(trace.New(must(graph.New(5, house)), trace.Options{Seed: 4}))
	var sample []trace.Stored
	for range trees {
		sample = append(sample, trace.Stored{Tree: must(tracer.Draw()), Weight: 1})
	}
	for _, e := range []graph.Edge{{U: 0, V: 4, Weight: 2}, {U: 1, V: 2}, {U: 2, V: 4, Weight: 1}} {
		edges := slices.DeleteFunc(slices.Clone(house), func(old graph.Edge) bool { return old.U == e.U && old.V == e.V })
		law := oracle.Trees(must(graph.New(5, append(edges, e))))
		change := must(tracer.Change(e.U, e.V, e.Weight))
		touched := map[trace.Upkeep][]bool{}
		for _, way := range []trace.Upkeep{trace.BSM, trace.ISM, trace.Balanced} {
			kept := must(change.Keep(way, sample))
			size := trace.EffectiveSize(kept)
			if even := math.Abs(size-trees) < 1e-6; even != (way == trace.BSM) {
				t.Errorf("%s over %v leaves an effective size of %v", way, e, size)
			}
			var holding float64
			for _, want := range law {
				var share float64
				for _, s := range kept {
					if slices.Equal(s.Tree.Edges(), want.Edges) {
						share += s.Weight / trees
					}
				}
				if math.Abs(share-want.Probability) > 5*math.Sqrt(want.Probability/size) {
					t.Errorf("%s over %v gives %v a share of %v, want %v", way, e, want.Edges, share, want.Probability)
				}
				if slices.Contains(want.Edges, e) {
					holding += want.Probability
				}
			}
			if got := must(change.Share()); e.U == 0 && math.Abs(got-holding) > 1e-12 {
				t.Errorf("R = %v, want %v", got, holding)
			}
			for _, s := range kept {
				touched[way] = append(touched[way], s.Touched)
			}
		}
		if e.Weight != 1 && !slices.Equal(touched[trace.BSM], touched[trace.ISM]) {
			t.Errorf("over %v, BSM and ISM touch different trees", e)
		}
	}
	change := must(tracer.Change(0, 4, 1))
	for _, bad := range []struct {
		way    trace.Upkeep
		sample []trace.Stored
	}{{"exact", sample}, {trace.ISM, sample[:1]}, {trace.BSM, []trace.Stored{sample[0], {Tree: sample[1].Tree}}}, {trace.ISM, must(change.Keep(trace.ISM, sample[:2]))}} {
		if _, err := change.Keep(bad.way, bad.sample); err == nil {
			t.Errorf("%s took a wrong sample of %d", bad.way, len(bad.sample))
		}
	}
}

func TestModesAreEigenvectorsWhoseTimesMakeTheConstant(t *testing.T) {
	for seed := range uint64(20) {
		g := oracle.Connected(rand.New(rand.NewPCG(seed, 1)), 2+int(seed), 6, 5)
		var sum float64
		for _, mode := range must(must(trace.New(g, trace.Options{})).Modes()) {
			sum += mode.Time
			for u := range int32(g.Nodes()) {
				var next float64
				for v := range int32(g.Nodes()) {
					next += g.Weight(u, v) / g.Degree(u) * mode.Shape[v]
				}
				if want := (1 - 1/mode.Time) * mode.Shape[u]; math.Abs(next-want) > 1e-9 || slices.Max(mode.Shape) != 1 {
					t.Fatalf("seed %d: a step takes %v at node %d to %v, want %v", seed, mode.Shape, u, next, want)
				}
			}
		}
		if want := oracle.Kemeny(g); math.Abs(sum/want-1) > 1e-9 {
			t.Errorf("seed %d: the times add up to %v, want %v", seed, sum, want)
		}
	}
}

func TestGrowRetellsWilsonsWalks(t *testing.T) {
	g, o := graph.Grid(6, 7), trace.Options{Root: 17, Seed: 3}
	growth := must(trace.Grow(g, o))
	tree, steps, err := must(trace.New(g, o)).Wilson()
	if err != nil {
		t.Fatal(err)
	}
	var want [][]int32
	for _, step := range steps {
		if step.Joins {
			want = append(want, step.Path)
		}
	}
	if !slices.EqualFunc(growth.Branches, want, slices.Equal) {
		t.Errorf("the branches are %v, want %v", growth.Branches, want)
	}
	for _, share := range tree.Shares() {
		if f := share.Forest; f.NearVolume*f.FarVolume > growth.Forest.NearVolume*growth.Forest.FarVolume {
			t.Errorf("cutting above %d is more even than above %d", share.From, growth.From)
		}
	}
	// On a path of 4 from its end: both paths have 0 + 1 + 2 + 3 edges; the pass makes 8 moves and
	// 4 readings, and puts on and takes off runs of 3, 2 and 1 places. With cells, the readings
	// take 3 + 2 + 2 + 1 and the runs 2 + 2 + 3.
	if got, want := must(trace.Grow(graph.Path(4), trace.Options{})).Work, (trace.Work{Paths: 12, Rows: 24, Cells: 8 + 8 + 2*7}); got != want {
		t.Errorf("the work on a path is %+v, want %+v", got, want)
	}
}
