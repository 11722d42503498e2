package score

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Overlaps finds the parts of [Naive] edge by edge, for a tree that is to be stored.
//
// Nodes that edges of both trees join are on the same side of every other edge of
// either. So, as in [TTF], only a reader, which is a node under an edge that τ0 lacks,
// has to find the intersections that it is in, for all the volume attached below it.
type Overlaps struct {
	reference
	order []int32 // of τ0, parents first
	spans []span  // by node: its subtree in τ0's preorder; nil if readers climb
	cells fenwick

	loads   []overlap // by node
	rungs   []rung    // by node: its edge in τ0
	readers []int32
	open    []int32
}

type overlap struct {
	volume, attached float64
	first, size      int32 // the subtree in τ's preorder
	next             int32 // the number for its next child
}

type rung struct {
	parent      int32
	first, size uint32  // the subtree below this edge in τ; empty if τ lacks it
	read        float64 // the volume of the readers that are in both subtrees
}

// deep is the mean depth of τ0 from which a Fenwick tree is quicker than climbing.
const deep = 40

// NewOverlaps is like [NewNaive].
func NewOverlaps(g Graph, reference *tree.Tree) *Overlaps {
	n := g.Nodes()
	s := &Overlaps{reference: newReference(g, reference), order: reference.Order, loads: make([]overlap, n), rungs: make([]rung, n), readers: make([]int32, n)}
	spans, depths := spansOf(reference), int64(0)
	for _, subtree := range spans {
		depths += int64(subtree.end - subtree.first)
	}
	// The sweep takes differences of sums as large as the volume, and a share
	// divides them by a weight. Sums of whole numbers are exact.
	if depths > deep*int64(n) && (!g.Weighted() || s.total*slices.Max(s.resistances) < 0x1p24) {
		s.spans, s.cells = spans, make(fenwick, n+1)
	}
	return s
}

// Measure makes [Overlaps.Edge] tell of t.
func (s *Overlaps) Measure(ctx context.Context, t *tree.Tree) error {
	s.weigh(t)
	s.number(t)
	if s.spans != nil {
		s.sweep(t)
		return ctx.Err()
	}
	// In τ0's order, readers in a row climb about as far, which a processor can guess.
	count := 0
	for _, v := range s.order[1:] {
		s.readers[count] = v
		count += int(one(s.parent[v] != t.Parent[v]) & one(s.parent[t.Parent[v]] != v))
	}
	for readers := range slices.Chunk(s.readers[:count], 1<<10) {
		s.climb(readers)
		if ctx.Err() != nil {
			break
		}
	}
	return ctx.Err()
}

func (s *Overlaps) weigh(t *tree.Tree) {
	loads, order, parent, fixed := s.loads, t.Order, t.Parent, s.parent
	for v, d := range s.degree {
		loads[v] = overlap{volume: d, attached: d, size: 1}
		s.rungs[v] = rung{parent: fixed[v]}
	}
	for i := len(order) - 1; i > 0; i-- {
		v := order[i]
		p := parent[v]
		here, above := &loads[v], &loads[p]
		above.volume += here.volume
		above.attached += float64(here.attached * zeroOne[one(fixed[v] == p)|one(fixed[p] == v)])
		above.size += here.size
	}
}

// number finds τ's preorder, and gives each edge of both trees its interval.
func (s *Overlaps) number(t *tree.Tree) {
	loads, rungs, parent, fixed, root := s.loads, s.rungs, t.Parent, s.parent, t.Root()
	loads[root].next = 1
	for _, v := range t.Order[1:] {
		p := parent[v]
		here, above := &loads[v], &loads[p]
		here.first, here.next = above.next, above.next+1
		above.next += here.size
		// An absent edge goes to the root's rung, which nobody reads.
		lower := root ^ (root^v)&-int32(one(fixed[v] == p)) ^ (root^p)&-int32(one(fixed[p] == v))
		rungs[lower].first, rungs[lower].size = uint32(here.first), uint32(here.size)
	}
}

func (s *Overlaps) climb(readers []int32) {
	rungs := s.rungs
	for _, v := range readers {
		place, volume := uint32(s.loads[v].first), s.loads[v].attached
		for r := &rungs[v]; r.parent >= 0; r = &rungs[r.parent] {
			r.read += float64(volume * zeroOne[one(place-r.first < r.size)])
		}
	}
}

// sweep goes through τ in preorder, and puts each reader's volume at its place in
// τ0's preorder. What an interval gains while the sweep is below an edge is in both subtrees.
func (s *Overlaps) sweep(t *tree.Tree) {
	byPlace := s.readers
	for v, load := range s.loads {
		byPlace[load.first] = int32(v)
	}
	clear(s.cells)
	gathered := func(lower int32) float64 { return s.cells.total(int(s.spans[lower].first), int(s.spans[lower].end)) }
	closeUpTo := func(place uint32) {
		for top := len(s.open) - 1; top >= 0 && s.rungs[s.open[top]].first+s.rungs[s.open[top]].size <= place; top-- {
			s.rungs[s.open[top]].read += gathered(s.open[top])
			s.open = s.open[:top]
		}
	}
	for place, v := range byPlace[1:] {
		closeUpTo(uint32(place + 1))
		if direction, lower := s.locate(v, t.Parent[v]); direction == Absent {
			s.cells.put(int(s.spans[v].first), s.loads[v].attached)
		} else {
			s.rungs[lower].read, s.open = -gathered(lower), append(s.open, lower)
		}
	}
	closeUpTo(uint32(len(byPlace)))
}

// Edge returns vol S(v) in the tree last measured, and ± vol(S(v) ∩ S0)/w for the
// edge from v to its parent p. That share is 0 if the reference tree lacks the edge.
func (s *Overlaps) Edge(v, p int32) (volume, share float64) {
	load := &s.loads[v]
	forward := float64((load.attached + s.rungs[v].read) * s.resistance(v) * zeroOne[one(s.parent[v] == p)])
	return load.volume, forward - float64(s.rungs[p].read*s.resistance(p)*zeroOne[one(s.parent[p] == v)])
}
