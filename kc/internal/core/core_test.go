package core_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

func TestCoreKeepsTheConstant(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for trial := range 600 {
		n := 2 + source.IntN(10)
		edges := slices.Collect(oracle.Connected(source, n, source.IntN(6), []float64{1, 1e3}[trial%2]).All())
		g, err := graph.New(n, append(edges, graph.Edge{Weight: float64(trial % 3)}))
		if err != nil {
			t.Fatal(err)
		}
		c := sent(t, g, source.Int32N(int32(n)))
		cut, ttf := score.NewCut(c), score.NewTTF(c, tree.Shortest(c.Graph, c.Root()))
		byCut, byTTF := c.Bridges, c.Bridges
		for _, each := range oracle.Trees(c.Graph) {
			tau := tree.FromParents(each.Parents(c.Root()))
			byCut, byTTF = byCut+each.Probability*cut.Score(tau), byTTF+each.Probability*ttf.Score(tau)
		}
		if want := oracle.Kemeny(g); math.Abs(byCut/want-1) > 1e-9 || math.Abs(byTTF/want-1) > 1e-9 {
			t.Errorf("trial %d: cut %v, ttf %v, want %v", trial, byCut, byTTF, want)
		}
		if !reflect.DeepEqual(c.WalkTable(), tree.NewWalkTable(c.Graph, c.Root())) {
			t.Errorf("trial %d: the gates carried over are not the core's own", trial)
		}
		if blocks := tree.FindBlocks(c.Graph, 0); slices.ContainsFunc(blocks.Search.Order, blocks.Bridge) {
			t.Errorf("trial %d: a bridge is left", trial)
		}
	}
}

// sent returns a graph's core as a remote sampler gets it.
func sent(t *testing.T, g *graph.Graph, root int32) *core.Core {
	t.Helper()
	c, err := core.New(g, root)
	if err != nil {
		t.Fatal(err)
	}
	if c, err = core.Read(message.NewReader(message.Build(0, c.Write)[1:])); err != nil {
		t.Fatal(err)
	}
	return c
}
