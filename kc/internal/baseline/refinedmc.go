package baseline

import (
	"context"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// stepsPerSample is about the work in a sample of RefinedMC, where its walks are short.
const stepsPerSample = 1 << 17

// RefinedMC is the estimator of Xia and Zhang (2024) that takes the sum of
// [DynamicMC] from only some of the nodes. A sample is one walk of the given
// length out of each of a few nodes, drawn afresh and uniformly, so the interval
// covers the choice of nodes too.
func RefinedMC(g *graph.Graph, length int) Estimator {
	table := tree.NewPlainWalkTable(g)
	// Most walks never return. Enough of them in a sample keep its value from
	// being so skewed that Student's interval fails.
	walks := max(abreast, min(g.Nodes(), stepsPerSample/length))
	return func(seed uint64) sampling.Sampler {
		return &refinedMC{returnCounter{table: table, length: length}, g.Nodes(), walks, seed}
	}
}

type refinedMC struct {
	returns      returnCounter
	nodes, walks int
	seed         uint64
}

func (s *refinedMC) Sample(ctx context.Context, index int64) (float64, error) {
	s.returns.source = random.New(s.seed, index)
	returns, err := s.returns.count(ctx, s.walks, func(int) int32 { return s.returns.source.Int32N(int32(s.nodes)) })
	return s.returns.fromTraces(s.nodes, returns*float64(s.nodes)/float64(s.walks)), err
}
