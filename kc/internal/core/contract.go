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
	offsets, places := placeArcs(oldOffsets, blocks, merged, count)
	targets, weights := make([]int32, offsets[count]), []float64(nil)
	if oldWeights != nil {
		weights = make([]float64, len(targets))
	}
	var ends []int32
	for first := 0; first < len(merged); first += nodesPerPoll {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		nodes, base := merged[first:min(first+nodesPerPoll, len(merged))], oldOffsets[first]
		ends = append(ends[:0], oldTargets[base:oldOffsets[first+len(nodes)]]...)
		for i, v := range ends { // In a loop of their own, the cache misses overlap.
			ends[i] = merged[v]
		}
		for i, u := range nodes {
			at := places[first+i]
			for arc := oldOffsets[first+i]; arc < oldOffsets[first+i+1]; arc++ {
				if v := ends[arc-base]; v != u {
					targets[at] = v
					if weights != nil {
						weights[at] = scale(oldWeights[arc])
					}
					at++
				}
			}
		}
	}
	if err := sortArcs(ctx, offsets, targets, weights); err != nil {
		return nil, err
	}
	return graph.FromAdjacency(offsets, targets, weights)
}

// placeArcs returns the merged nodes' offsets, and where the arcs of each old node begin.
func placeArcs(oldOffsets []int32, blocks *tree.Blocks, merged []int32, count int32) (offsets, places []int32) {
	kept := make([]int32, len(merged))
	for old, parent := range blocks.Search.Parent {
		kept[old] += oldOffsets[old+1] - oldOffsets[old]
		if blocks.Bridge(int32(old)) {
			kept[old]--
			kept[parent]--
		}
	}
	// next[u+1] is where u's next arc goes, so that next ends as the offsets.
	next := make([]int32, count+2)
	for old, u := range merged {
		next[u+2] += kept[old]
	}
	for u := range count {
		next[u+2] += next[u+1]
	}
	places = kept
	for old, u := range merged {
		places[old], next[u+1] = next[u+1], next[u+1]+kept[old]
	}
	return next[:count+1], places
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
			sortDistinct(row)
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

// sortDistinct puts each of a few numbers in its place by counting the smaller
// ones, which takes no branch that the processor must guess.
func sortDistinct(row []int32) {
	var few [24]int32
	if len(row) > len(few) {
		slices.Sort(row)
		return
	}
	unsorted := few[:copy(few[:], row)]
	for _, v := range unsorted {
		var smaller uint32
		for _, other := range unsorted {
			smaller += uint32(other-v) >> 31
		}
		row[smaller] = v
	}
}
