package baseline

import (
	"context"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// ForestMC is the estimator of Xia and Zhang (2024) that is built on
//
//	κ = Tr (I − P_r)⁻¹ − (1/π(r)) · Σ (Pᵏ(r, r) − π(r)),   k = 0, 1, …
//
// The trace is that of [LEWalk]. The sum comes from the returns of walks of the
// given length out of the root, so it falls short and the estimate is too high.
// A sample is one tree, and walks of about 2n steps in all: as many as the tree
// takes on a well-connected graph. Four walks abreast cost little more than one.
func ForestMC(g *graph.Graph, root int32, length int) Estimator {
	table := tree.NewPlainWalkTable(g, root)
	walks, returnTime := max(4, 2*g.Nodes()/length), g.Volume()/g.Degree(root) // which is 1/π(r)
	return func(seed uint64) sampling.Sampler {
		counter, wilson := returnCounter{table: table, length: length}, table.NewWalker()
		return sampler(func(ctx context.Context, index int64) (float64, error) {
			if _, err := wilson.Draw(ctx, random.New(seed, index)); err != nil {
				return 0, err
			}
			counter.source = wilson.Source()
			returns, err := counter.count(ctx, walks, func(int) int32 { return root })
			visits, terms := 1+returns/float64(walks), float64(length)+0.5
			return float64(wilson.Steps()) - (float64(visits*returnTime) - terms), err
		})
	}
}
