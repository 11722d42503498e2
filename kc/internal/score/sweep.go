package score

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Overlaps finds the intersections of [Naive], edge by edge, in time n·log n
// however deep the reference tree is. It goes through τ in preorder and puts each
// node's degree at its place in τ0's preorder. What an interval gains while the
// sweep is below an edge is the volume in both subtrees.
type Overlaps struct {
	*Naive
	spans   []span // by node: its subtree in τ0's preorder; nil if the sweep would lose digits
	byPlace []int32
	open    []int32 // the nodes above the sweep whose edges are in both trees
	cells   fenwick
}

// NewOverlaps is like [NewNaive].
func NewOverlaps(g Graph, reference *tree.Tree) *Overlaps {
	s := &Overlaps{Naive: NewNaive(g, reference)}
	// An intersection is a difference of sums as large as the volume, and its term
	// divides it by a weight. Sums of whole numbers are exact.
	if n := g.Nodes(); !g.Weighted() || s.total*slices.Max(s.resistances) < 0x1p24 {
		s.spans, s.byPlace, s.cells = spansOf(reference), make([]int32, n), make(fenwick, n+1)
	}
	return s
}

// Measure makes Direction and Shared tell of t.
func (s *Overlaps) Measure(ctx context.Context, t *tree.Tree) error {
	if s.spans == nil {
		_, err := s.Score(ctx, t)
		return err
	}
	s.tree = t
	t.Number(s.first, s.end)
	for v, place := range s.first {
		s.byPlace[place] = int32(v)
	}
	clear(s.shared)
	clear(s.cells)
	for place, v := range s.byPlace {
		s.closeUpTo(int32(place))
		if s.Direction(v) != Absent {
			s.shared[v], s.open = -s.gathered(v), append(s.open, v)
		}
		s.cells.put(int(s.spans[v].first), s.degree[v])
	}
	s.closeUpTo(int32(len(s.byPlace)))
	return ctx.Err()
}

// closeUpTo finishes the open nodes whose subtrees end before the place.
func (s *Overlaps) closeUpTo(place int32) {
	for top := len(s.open) - 1; top >= 0 && s.end[s.open[top]] <= place; top-- {
		s.shared[s.open[top]] += s.gathered(s.open[top])
		s.open = s.open[:top]
	}
}

// gathered returns the volume so far that is below v's edge in τ0.
func (s *Overlaps) gathered(v int32) float64 {
	_, lower := s.locate(v, s.tree.Parent[v])
	return s.cells.total(int(s.spans[lower].first), int(s.spans[lower].end))
}
