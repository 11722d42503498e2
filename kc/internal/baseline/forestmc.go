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
	walks, returnTime := max(4, 2*g.Nodes()/length), g.Volume()/g.Degree(root)
	return func(seed uint64) sampling.Sampler {
		return &forestMC{returnCounter{table: table, length: length}, table.NewWalker(), root, walks, returnTime, seed}
	}
}

type forestMC struct {
	returns    returnCounter
	wilson     *tree.Walker
	root       int32
	walks      int
	returnTime float64 // 1/π(r)
	seed       uint64
}

func (s *forestMC) Sample(ctx context.Context, index int64) (float64, error) {
	if _, err := s.wilson.Draw(ctx, random.New(s.seed, index)); err != nil {
		return 0, err
	}
	s.returns.source = s.wilson.Source()
	returns, err := s.returns.count(ctx, s.walks, func(int) int32 { return s.root })
	visits, terms := 1+returns/float64(s.walks), float64(s.returns.length)+0.5
	return float64(s.wilson.Steps()) - (float64(visits*s.returnTime) - terms), err
}
