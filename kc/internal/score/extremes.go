package score

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// extremes tells from one tree how far another might score from it. Two trees
// that differ by one edge differ in the terms along one cycle, and all of those
// may change at once. On a long ring that is nearly the whole score, though each
// term is small.
type extremes struct {
	term float64 // the largest
	path float64 // the largest sum, over a path down from the root, of what terms have above usualTerm
}

// usualTerm is about what every edge of every tree adds, on a graph that has no slow mode.
const usualTerm = 1

// add takes a term and the heaviest path below its edge. It returns that path with the edge.
func (e *extremes) add(term, below float64) float64 {
	if term > e.term {
		e.term = term
	}
	excess := term - usualTerm
	return below + float64((excess+math.Abs(excess))/2) // No processor could guess a branch here.
}

// largest returns the most that a rare edge might change. Only a light edge can
// be rare and close a long cycle of heavy terms, so only with weights does the path count.
func (e extremes) largest(weighted bool) float64 {
	if weighted {
		return max(e.term, e.path)
	}
	return e.term
}

// pathSums is the room for finding a tree's extremes in a pass of their own, which
// a scorer can then leave out on a graph without weights.
type pathSums []float64

// measure takes the term of the edge above each node. It asks for a node's children before the node.
func (p *pathSums) measure(t *tree.Tree, term func(v int32) float64) extremes {
	paths := append((*p)[:0], make([]float64, len(t.Order))...)
	var seen extremes
	for _, v := range slices.Backward(t.Order[1:]) {
		paths[t.Parent[v]] = max(paths[t.Parent[v]], seen.add(term(v), paths[v]))
	}
	*p, seen.path = paths, paths[t.Root()]
	return seen
}
