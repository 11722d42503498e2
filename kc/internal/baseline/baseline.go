// Package baseline holds the earlier estimators of the Kemeny constant, which
// Li, Liao, Li and Wang compare their own with. They walk the same tables
// with the same generator as the 2-forest estimators, so a race between them
// is one of ideas and not of programming.
//
// [LEWalk], [SpanTree] and [ApproxKemeny] are unbiased. [ForestMC], [DynamicMC]
// and [RefinedMC] cut an infinite sum off at a [Length].
//
// The graph must be connected and have at least two nodes. V is its volume, P
// the matrix of its random walk, and π(u) = d(u)/V.
package baseline

import (
	"context"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Estimator is a method made ready for one graph. It never changes, and the
// samplers that it returns share its tables.
type Estimator func(seed uint64) sampling.Sampler

// sampler is a function as a [sampling.Sampler].
type sampler func(ctx context.Context, index int64) (float64, error)

func (s sampler) Sample(ctx context.Context, index int64) (float64, error) { return s(ctx, index) }

// Renumber returns g without names and in reverse breadth-first order, so the
// root is its last node. Neighbours are then near in memory, as they are for the
// 2-forest estimators.
func Renumber(g *graph.Graph, root int32) (*graph.Graph, error) {
	position, last := tree.BreadthFirst(g, root).Position, int32(g.Nodes()-1)
	from, to := make([]int32, 0, g.Edges()), make([]int32, 0, g.Edges())
	var weights []float64
	weighted := g.Weighted()
	for u := range last + 1 {
		weighted = weighted || g.Weight(u, u) > 0
	}
	for e := range g.All() {
		from, to = append(from, last-position[e.U]), append(to, last-position[e.V])
		if weighted {
			weights = append(weights, e.Weight)
		}
	}
	return graph.FromArrays(g.Nodes(), from, to, weights)
}
