package trace

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Census lists a graph's spanning trees and 2-forests, each once, in the order
// of their edges. When it is complete, the Kemeny constant is
//
//	Σ weight·NearVolume·FarVolume over the forests / (V · Σ weight over the trees)
type Census struct {
	Trees   []Tree
	Forests []Forest
	// Sampled reports that there are too many trees to list. Trees then holds
	// some random ones, and Forests what cutting those gives.
	Sampled bool
}

// Census lists every spanning tree, if there are at most limit. If there are
// more, it draws sample trees at random and lists the different ones.
func (t *Tracer) Census(limit, sample int) (Census, error) {
	if limit < 1 || sample < 1 {
		return Census{}, fmt.Errorf("a census needs a limit and a sample of at least 1, not %d and %d", limit, sample)
	}
	trees := t.enumerate(limit)
	census := Census{Sampled: trees == nil}
	if census.Sampled {
		trees = map[string]Tree{}
		for range sample {
			drawn, err := t.Draw()
			if err != nil {
				return Census{}, err
			}
			trees[drawn.ID()] = drawn
		}
	}
	forests := map[string]Forest{}
	for _, tree := range trees {
		for _, v := range tree.rooted.Order[1:] {
			forest := tree.without(v)
			forests[forest.ID()] = forest
		}
	}
	census.Trees, census.Forests = inOrder(trees), inOrder(forests)
	return census, nil
}

// enumerate returns every tree by its ID, or nil if there are more than limit.
// Any tree leads to any other by swapping one edge at a time, so a search over
// swaps finds them all, and stops early on a graph that has very many.
func (t *Tracer) enumerate(limit int) map[string]Tree {
	found := map[string]Tree{t.Reference().ID(): t.Reference()}
	for queue := []Tree{t.Reference()}; len(queue) > 0; queue = queue[1:] {
		for _, v := range queue[0].rooted.Order[1:] {
			for _, next := range queue[0].rejoined(v) {
				id := next.ID()
				if _, seen := found[id]; !seen {
					found[id], queue = next, append(queue, next)
				}
			}
			if len(found) > limit {
				return nil
			}
		}
	}
	return found
}

// rejoined cuts the edge above v and returns every tree that mends the cut, in
// the order of the edges across it.
func (t Tree) rejoined(v int32) []Tree {
	var trees []Tree
	below := t.below(v)
	for _, link := range t.tracer.across(below) {
		trees = append(trees, t.tracer.withParents(t.swapped(v, below, link)))
	}
	return trees
}

func inOrder[T any](byID map[string]T) []T {
	list := make([]T, 0, len(byID))
	for _, id := range slices.SortedFunc(maps.Keys(byID), strings.Compare) {
		list = append(list, byID[id])
	}
	return list
}
