package core

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// nodesPerPoll is some milliseconds of work on a graph that outgrows the cache.
const nodesPerPoll = 1 << 12

// contract builds the graph of the merged nodes. Only a bridge joins a merged
// node to itself, and no two edges become one.
func contract(ctx context.Context, g *graph.Graph, blocks *tree.Blocks, merged []int32, count int32, scale func(float64) float64) (*graph.Graph, error) {
	oldOffsets, oldTargets, oldWeights := g.Adjacency()
	// next[u+1] is where u's next arc goes, so that next ends as the offsets.
	next := make([]int32, count+2)
	for old, u := range merged {
		if next[u+2] += oldOffsets[old+1] - oldOffsets[old]; blocks.Bridge(int32(old)) {
			next[u+2] -= 2
		}
	}
	for u := range count {
		next[u+2] += next[u+1]
	}
	targets, weights := make([]int32, next[count+1]), []float64(nil)
	if oldWeights != nil {
		weights = make([]float64, len(targets))
	}
	// Renumbering has a loop of its own, in which the cache misses overlap.
	var row []int32
	for old, u := range merged {
		row = append(row[:0], oldTargets[oldOffsets[old]:oldOffsets[old+1]]...)
		for i, v := range row {
			row[i] = merged[v]
		}
		at := next[u+1]
		for i, v := range row {
			if v != u {
				if targets[at] = v; weights != nil {
					weights[at] = scale(oldWeights[int(oldOffsets[old])+i])
				}
				at++
			}
		}
		if next[u+1] = at; old%nodesPerPoll == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	offsets := next[:count+1]
	if err := sortArcs(ctx, offsets, targets, weights); err != nil {
		return nil, err
	}
	return graph.FromAdjacency(offsets, targets, weights)
}

// sortArcs puts each node's neighbours in order, and their weights with them.
func sortArcs(ctx context.Context, offsets, targets []int32, weights []float64) error {
	var keys []int64 // a neighbour, and then its place in the unsorted row
	var unsorted []float64
	for u, first := range offsets[:len(offsets)-1] {
		if u%nodesPerPoll == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		row := targets[first:offsets[u+1]]
		if weights == nil {
			slices.Sort(row)
			continue
		}
		keys, unsorted = keys[:0], append(unsorted[:0], weights[first:offsets[u+1]]...)
		for i, v := range row {
			keys = append(keys, int64(v)<<32|int64(i))
		}
		slices.Sort(keys)
		for i, key := range keys {
			row[i], weights[int(first)+i] = int32(key>>32), unsorted[uint32(key)]
		}
	}
	return nil
}
