package score_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// arbitrary returns vectors that owe nothing to any graph. One may be a constant, and one a copy.
func arbitrary(source *rand.Rand, nodes, count int) (vectors []kernel.Block) {
	for range kernel.Blocks(count) {
		vectors = append(vectors, make(kernel.Block, nodes))
	}
	constant, copied := source.IntN(3*count), source.IntN(3*count)
	for j := range count {
		for u := range nodes {
			entry := &vectors[j/kernel.Lanes][u][j%kernel.Lanes]
			switch *entry = source.NormFloat64(); j {
			case constant:
				*entry = 3
			case copied:
				*entry = vectors[0][u][0]
			}
		}
	}
	return vectors
}

// byDefinition averages the cut score over all trees with additions alone, so it
// keeps its digits where eigenvalues would not.
func byDefinition(g *graph.Graph) (kemeny float64) {
	for _, each := range oracle.Trees(g) {
		tau := tree.FromParents(each.Parents(0))
		for _, v := range tau.Order[1:] {
			inside, outside, cut := sides(g, tau, v)
			kemeny += each.Probability * inside / cut * (outside / (inside + outside))
		}
	}
	return kemeny
}

func TestDeflatedMeanIsKemenyForAnyVectors(t *testing.T) {
	source := rand.New(rand.NewPCG(6, 6))
	var bridged, complete int
	for trial := range 900 {
		n, span := 3+source.IntN(6), []float64{1, 50, 1e12}[trial%3]
		g := oracle.Connected(source, n, 1+source.IntN(7), span)
		if trial%4 == 0 {
			g = withLoop(g, source.Int32N(int32(n)), 2.5*span)
		}
		want := byDefinition(g)
		if span < 100 && !near(want, oracle.Kemeny(g), 1e-10) {
			t.Fatalf("trial %d: the definition gives %v, and eigenvalues %v", trial, want, oracle.Kemeny(g))
		}
		c := testkit.Must(core.New(g, source.Int32N(int32(n))))
		if c.Nodes() == 1 {
			continue
		}
		d := testkit.Must(modes.Deflate(t.Context(), modes.Walk{Graph: c.Graph, Degrees: c.Degrees()}, arbitrary(source, c.Nodes(), 1+source.IntN(10)), 1))
		scorer, mean, highest := score.NewDeflated(c, d.Currents), c.Bridges+d.Time, 0.0
		for _, each := range oracle.Trees(c.Graph) {
			f := scorer.Score(tree.FromParents(each.Parents(c.Root())))
			// Nearly dependent vectors come out orthonormal to only six digits, which leaves the mean as it is.
			if f*each.Probability < -1e-5*want {
				t.Fatalf("trial %d: a tree scores %v", trial, f)
			}
			mean, highest = mean+each.Probability*f, max(highest, f)
		}
		if !near(mean, want, 1e-8) {
			t.Errorf("trial %d, with %d vectors: the mean is %v, want %v", trial, d.Count, mean, want)
		}
		if c.Bridges > 0 {
			bridged++
		}
		if d.Count == c.Nodes()-1 && span < 100 {
			if complete++; highest > 1e-8*want {
				t.Errorf("trial %d: with every mode taken out, a tree still scores %v", trial, highest)
			}
		}
	}
	if bridged < 100 || complete < 100 {
		t.Errorf("only %d trials had a bridge, and %d had every mode", bridged, complete)
	}
}

// Trees this large take several batches and blocks, and deep ones outgrow the sums.
func TestDeflatedMatchesItsFormula(t *testing.T) {
	source := rand.New(rand.NewPCG(7, 7))
	g := oracle.Connected(source, 300, 200, 10)
	currents := arbitrary(source, g.Nodes(), 19)
	scorer := score.NewDeflated(g, currents).Fork()
	for _, tau := range []*tree.Tree{tree.Shortest(g, 5), tree.DepthFirst(g, 9), tree.BreadthFirst(g, 0)} {
		var want float64
		sums := make([][]float64, g.Nodes())
		for u := range sums {
			sums[u] = slices.Concat(currents[0][u][:], currents[1][u][:], currents[2][u][:])
		}
		for _, v := range slices.Backward(tau.Order[1:]) {
			inside, outside, cut := sides(g, tau, v)
			want += inside * outside / (inside + outside) / cut
			for j, sum := range sums[v] {
				want -= sum * sum / cut
				sums[tau.Parent[v]][j] += sum
			}
		}
		if got := scorer.Score(tau); !near(got, want, 1e-11) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
