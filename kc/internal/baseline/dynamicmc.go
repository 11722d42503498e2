package baseline

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// DynamicMC is the estimator of Li, Huang and Lee (2021):
//
//	κ = n − 1 + Σ (Tr Pᵏ − 1),   k = 1, 2, …
//
// A sample counts the returns of one walk of the given length out of every
// node. The terms past that length are missing, so the estimate is too low.
func DynamicMC(g *graph.Graph, length int) Estimator {
	table, nodes := tree.NewPlainWalkTable(g), g.Nodes()
	return func(seed uint64) sampling.Sampler {
		counter := returnCounter{table: table, length: length}
		return sampler(func(ctx context.Context, index int64) (float64, error) {
			counter.source = random.New(seed, index)
			returns, err := counter.count(ctx, nodes, func(i int) int32 { return int32(i) })
			return counter.fromTraces(nodes, returns), err
		})
	}
}

const (
	// pilotStream is an index that no sample has.
	pilotStream = -1
	// A sample of DynamicMC takes at most stepsPerPrecision/(relative error) steps.
	// Without a limit, one sample on a road network takes minutes.
	stepsPerPrecision = 2e6
)

// SettledLength chooses the length for [DynamicMC] by that method's own rule:
// lengthen the walks until the estimate settles. Pilot walks double in length
// until a doubling adds less than the given share to their estimate. They are
// not used again, since stopping on them has biased them.
func SettledLength(ctx context.Context, g *graph.Graph, relativeError float64, seed uint64) (Length, error) {
	table, source, n := tree.NewPlainWalkTable(g), random.New(seed, pilotStream), float64(g.Nodes())
	walks := make([]walk, int(min(max(1/(relativeError*relativeError), 1<<12), 1<<16)))
	for i := range walks {
		walks[i] = newWalk(source.Int32N(int32(g.Nodes())))
	}
	limit := min(stepsPerPrecision/relativeError/max(n, float64(len(walks))), longest)
	estimate := n - 1
	// Every stretch has an even number of steps, as a bipartite graph needs.
	for length, stretch := 0, 8; ; stretch = length {
		returns, err := lengthen(ctx, table, walks, stretch, &source)
		if err != nil {
			return Length{}, err
		}
		gain := float64(returns)*n/float64(len(walks)) - float64(stretch)
		length, estimate = length+stretch, estimate+gain
		settled := length > stretch && gain <= relativeError*math.Abs(estimate)
		if settled || float64(2*length) > limit {
			return Length{length, settled}, nil
		}
	}
}

// lengthen moves the walks on, and returns how often they were at their starts.
func lengthen(ctx context.Context, table *tree.WalkTable, walks []walk, steps int, source *random.Source) (returns int, err error) {
	slice := max(tree.StepsPerPoll/len(walks), 1)
	for ; steps > 0 && err == nil; steps, err = steps-slice, ctx.Err() {
		returns += advance(table, walks, min(steps, slice), source)
	}
	return returns, err
}
