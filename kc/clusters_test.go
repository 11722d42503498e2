package kc_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

func labelsOf(n int, sets ...[]int32) []int {
	labels := make([]int, n)
	for i, set := range sets {
		for _, u := range set {
			labels[u] = i + 1
		}
	}
	return labels
}

func setsOf(c kc.Clustering) (sets [][]int32) {
	for _, part := range c.Clusters {
		sets = append(sets, part.Nodes)
	}
	return sets
}

// planted reports whether the clusters are so many runs of consecutive nodes.
func planted(c kc.Clustering, count, size int) bool {
	return len(c.Clusters) == count && !slices.ContainsFunc(c.Clusters, func(part kc.Cluster) bool {
		return len(part.Nodes) != size || int(part.Nodes[0])%size != 0 || int(part.Nodes[size-1]-part.Nodes[0]) != size-1
	})
}

func TestClustersAgainstEveryPartition(t *testing.T) {
	if share := oracle.NewDense(threeStates()).Share()([]int{0, 1, 1}); !within(share, 21./38, 1e-12) {
		t.Fatalf("the oracle gives %v", share)
	}
	random := rand.New(rand.NewPCG(25, 13))
	for number := range 150 {
		c := oracle.Mixed(random, number)
		n, count, d := c.States(), min(2+number%2, c.States()), oracle.NewDense(c)
		found, share := testkit.Must(studyOf(c).Clusters(t.Context(), count, kc.Options{})), d.Share()
		sets := setsOf(found)
		if want := share(labelsOf(n, sets...)); len(sets) != count || len(slices.Concat(sets...)) != n || !within(found.Share, want, 1e-8) {
			t.Fatalf("chain %d: got %+v, whose share is %v", number, found, want)
		}
		for i, from := range sets {
			for j, to := range sets {
				if want := between(d, from, to); math.Abs(found.Times[i][j]-want) > 1e-8*(1+want) {
					t.Fatalf("chain %d, from %v to %v: got %v, want %v", number, from, to, found.Times[i][j], want)
				}
			}
		}
		labels := make([]int, n)
		for code := 0; n <= 8 && code < int(math.Pow(float64(count), float64(n-1))); code++ {
			for u, rest := 1, code; u < n; u, rest = u+1, rest/count {
				labels[u] = rest % count
			}
			if better := share(labels); better > found.Share+1e-8 {
				t.Fatalf("chain %d: got %v with %v, and %v has %v", number, sets, found.Share, labels, better)
			}
		}
	}
}

func TestTheClustersOfCourtois(t *testing.T) {
	s := kc.NewStudy(kc.Walk(refdata.Walk(t, "inputs/wild/Courtois_matrix.csv", graphio.Options{})))
	c := testkit.Must(s.Clusters(t.Context(), 0, kc.Options{}))
	if got := fmt.Sprint(setsOf(c)); got != "[[5 6 7] [3 4] [0 1 2]]" || !within(c.Share, 0.9982043302, 1e-9) {
		t.Errorf("got %s with %v", got, c.Share)
	}
}

func TestPlantedBlocksAreFoundAndCounted(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 14))
	for _, want := range []struct {
		count, size int
		leak        float64
	}{{2, 30, 0.5}, {3, 50, 1e-9}, {5, 100, 1}, {7, 300, 1e-3}, {20, 100, 0.01}, {45, 40, 1e-4}, {3, 2500, 1e-3}} {
		s := studyOf(oracle.Blocks(random, want.count, want.size, want.leak))
		for _, count := range []int{0, want.count} {
			c := testkit.Must(s.Clusters(t.Context(), count, kc.Options{}))
			if !planted(c, want.count, want.size) {
				t.Fatalf("%+v, asked for %d: got %d clusters with %v", want, count, len(c.Clusters), c.Share)
			}
			time := testkit.Must(s.Passage(t.Context(), named(s, c.Clusters[0].Nodes...), named(s, c.Clusters[1].Nodes...), kc.Options{})).Time
			if !within(c.Times[0][1], time, c.TimesError+1e-7) {
				t.Errorf("%+v: got the time %v within %v, want %v", want, c.Times[0][1], c.TimesError, time)
			}
		}
	}
}

func TestAnEvenWalkHasNoClusters(t *testing.T) {
	walks := map[string]kc.Walk{
		"complete": {Graph: graph.Complete(9)}, "path": {Graph: graph.Path(60)}, "cycle": {Graph: graph.Cycle(50)}, "star": {Graph: graph.Star(12)},
		"grid": {Graph: graph.Grid(40, 40)}, "strip": {Graph: graph.Grid(5, 40)}, "random": {Graph: graph.ErdosRenyi(300, 0.04, 1)}, "node": {Graph: graph.Path(1)},
		"drift": {Chain: oracle.Drift(6)}, "digraph": {Chain: oracle.Strong(rand.New(rand.NewPCG(25, 15)), chain.Directed, 200, 1200, 0)},
	}
	for name, walk := range walks {
		if c := testkit.Must(kc.NewStudy(walk).Clusters(t.Context(), 0, kc.Options{})); len(c.Clusters) > 0 || c.Share != 0 {
			t.Errorf("%s: got %d clusters with %v", name, len(c.Clusters), c.Share)
		}
	}
	if c := testkit.Must(kc.NewStudy(walks["cycle"]).Clusters(t.Context(), 50, kc.Options{})); !within(c.Share, 1, 1e-9) {
		t.Errorf("single nodes keep %v", c.Share)
	}
}

func TestAChainsBottlenecksHaveTheSharesOfTheirSides(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 16))
	for count := 2; count <= 6; count++ {
		d := oracle.NewDense(oracle.Blocks(random, count, 25, 0.01))
		d.Kind = []chain.Kind{chain.Steps, chain.Rates}[count%2]
		e, share := testkit.Must(studyOf(d.Chain()).Bottlenecks(t.Context(), kc.Options{})), d.Share()
		blocks := make([]int, 25*count)
		for u := range blocks {
			blocks[u] = u / 25
		}
		for _, b := range e.Bottlenecks {
			if want := share(labelsOf(len(blocks), b.Side)); len(b.Side)%25 != 0 || !within(b.Share, want, 1e-7) {
				t.Errorf("%d blocks: %d states have the share %v, want %v", count, len(b.Side), b.Share, want)
			}
		}
		if !within(e.Together, share(blocks), 1e-7) || len(e.Lengths) > 0 {
			t.Errorf("%d blocks: %d bottlenecks have %v, want %v; the lengths are %v", count, len(e.Bottlenecks), e.Together, share(blocks), e.Lengths)
		}
	}
}

func TestReversibleToThePrecisionOfTheFile(t *testing.T) {
	written := func(format byte, places, bits int) func(float64) float64 {
		return func(x float64) float64 {
			return testkit.Must(strconv.ParseFloat(strconv.FormatFloat(x, format, places, bits), 64))
		}
	}
	random := rand.New(rand.NewPCG(25, 17))
	for name, round := range map[string]func(float64) float64{
		"six decimals": written('f', 6, 64), "six digits": written('g', 6, 64), "eight decimals": written('f', 8, 64),
		"float32": func(x float64) float64 { return float64(float32(x)) }, "float32 as text": written('g', -1, 32),
	} {
		for trial := range 12 {
			g := oracle.WithLoop(random, oracle.Connected(random, 6+4*trial, 20+8*trial, []float64{3, 300}[trial%2]), 3)
			for _, skew := range []float64{1, 1.05} {
				d := oracle.NewDense(chain.FromGraph(g))
				d.Kind = chain.Steps
				for u, row := range d.Weights {
					for v := range row {
						row[v] = round(row[v] / g.Degree(int32(u)) * math.Pow(skew, float64((u+2*v)%3)))
					}
				}
				r, err := studyOf(d.Chain()).Estimate(t.Context(), kc.Options{Method: kc.Cut, Confidence: 0.99999, RelativeError: 0.05})
				if (err == nil) != (skew == 1) || err == nil && !holds(r, oracle.Kemeny(g), 1e-3*r.Kemeny) {
					t.Errorf("%s, trial %d, skewed by %v: got %v (%v)", name, trial, skew, r, err)
				}
			}
		}
	}
}
