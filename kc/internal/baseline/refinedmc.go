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
	table, nodes := tree.NewPlainWalkTable(g), g.Nodes()
	// Most walks never return. Enough of them in a sample keep its value from
	// being so skewed that Student's interval fails.
	walks := max(abreast, min(nodes, stepsPerSample/length))
	return func(seed uint64) sampling.Sampler {
		counter := returnCounter{table: table, length: length}
		return sampler(func(ctx context.Context, index int64) (float64, error) {
			counter.source = random.New(seed, index)
			returns, err := counter.count(ctx, walks, func(int) int32 { return counter.source.Int32N(int32(nodes)) })
			return counter.fromTraces(nodes, returns*float64(nodes)/float64(walks)), err
		})
	}
}
