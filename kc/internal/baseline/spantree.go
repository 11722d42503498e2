package baseline

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// SpanTree is the spanning tree estimator of Liao and others (2023), which adds
// up electric currents along each node's path in a reference tree τ0. An edge
// of a random tree that is also in τ0, with weight w and the subtrees S and S0
// below it in the two trees, adds
//
//	± (vol(S ∩ S0) − vol S · vol S0 / V) / w
//
// with a plus where both trees direct it alike. As published, every node walks
// its path, which takes time n·depth: the pass that [score.Naive] makes.
//
// The reference is a tree of the core, whose bridges add the same constant here
// as in the 2-forest estimators.
func SpanTree(c *core.Core, reference *tree.Tree) Estimator {
	table, naive, bridges := c.WalkTable(), score.NewNaive(c, reference), c.Bridges
	var volume float64
	for _, v := range reference.Order {
		volume += c.Degree(v)
	}
	edges := make([]referenceEdge, c.Nodes())
	for _, v := range slices.Backward(reference.Order[1:]) {
		edges[v].weight = c.Weight(v, reference.Parent[v])
		edges[v].share += c.Degree(v) / volume
		edges[reference.Parent[v]].share += edges[v].share
	}
	return func(seed uint64) sampling.Sampler {
		wilson, paths := table.NewWalker(), naive.Fork()
		current := func(v int32, e referenceEdge) float64 {
			return (paths.Shared(v) - float64(paths.Volume(v)*e.share)) / e.weight
		}
		return sampler(func(ctx context.Context, index int64) (float64, error) {
			t, err := wilson.Draw(ctx, random.New(seed, index))
			if err != nil {
				return 0, err
			}
			if _, err := paths.Score(ctx, t); err != nil {
				return 0, err
			}
			sum := bridges
			for _, v := range t.Order[1:] {
				switch paths.Direction(v) {
				case score.Forward:
					sum += current(v, edges[v])
				case score.Reverse:
					sum -= current(v, edges[t.Parent[v]])
				case score.Absent:
				}
			}
			return sum, nil
		})
	}
}

// referenceEdge is the edge above a node in the reference tree.
type referenceEdge struct {
	weight float64
	share  float64 // vol S0 / V
}
