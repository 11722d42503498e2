package score

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// TTF gives the same value as [Naive] in time n·log n. It goes through τ
// depth-first. While it is below an edge that the reference tree τ0 has too, the
// edge's amount ±(V − vol S)/w lies on every node below that edge in τ0. Those
// nodes are an interval of τ0's preorder, so a Fenwick tree keeps the amounts.
// Each node u adds d(u)/V times what lies on it when it is entered.
//
// Score leaves out the moves whose outcome is known. A node under a forward edge
// would read what its parent read plus that edge's amount, and under a reverse
// edge just what its parent read. So only nodes under absent edges read, each
// for all the volume attached to it by shared edges. And an amount is laid only
// if such a node below it may lie in its interval. [TTF.Begin] makes every move.
type TTF struct {
	reference
	spans []span // by node: its subtree in τ0's preorder

	tree   *tree.Tree
	loads  []load   // by node
	counts []uint32 // by node: the moves in its subtree, then kindBits for its own first
	// buffer holds for each node the first and last places of the readers below
	// it, until it is needed for the moves.
	buffer []uint32
	moves  []uint32 // a node, then kindBits
	next   int
	cells  fenwick
	sum    float64
	term   float64 // the most that a forward edge owes to the volume attached below it
	paths  pathSums
}

type span struct{ first, end int32 }

type load struct {
	volume   float64 // vol S
	attached float64 // the part of it that hangs from the node by shared edges
}

// The kinds of move. A node's first is also the number of moves that it makes.
const (
	read  = 1
	enter = 2
	leave = 3

	kindBits = 2
	kindMask = 1<<kindBits - 1
)

// NewTTF returns a scorer for the trees of g that have the reference's root.
func NewTTF(g Graph, reference *tree.Tree) *TTF {
	return (&TTF{reference: newReference(g, reference), spans: spansOf(reference)}).Fork()
}

func spansOf(t *tree.Tree) []span {
	first, end := t.Preorder()
	spans := make([]span, len(first))
	for v := range spans {
		spans[v] = span{first[v], end[v]}
	}
	return spans
}

// Fork returns a scorer for another goroutine.
func (s *TTF) Fork() *TTF {
	n := len(s.degree)
	return &TTF{
		reference: s.reference, spans: s.spans,
		loads: make([]load, n), counts: make([]uint32, n), buffer: make([]uint32, 2*n+1), cells: make(fenwick, n+1),
	}
}

// Accurate reports whether scores keep about seven digits. A very light edge of
// the reference tree has an amount so large that taking it from the Fenwick
// tree again wipes out the others, and the moves of half a billion nodes can't
// be counted. [Naive] has neither limit.
func (s *TTF) Accurate() bool {
	n := float64(len(s.degree))
	return slices.Max(s.resistances)*s.total < 0x1p27*n && 2*n < 1<<(32-kindBits)
}

// Largest returns the most that one rare edge might change the last score by.
func (s *TTF) Largest() float64 {
	if !s.weighted {
		return s.term
	}
	return s.paths.measure(s.tree, func(v int32) float64 {
		forward := zeroOne[one(s.parent[v] == s.tree.Parent[v])]
		return float64(s.loads[v].attached * forward * s.resistance(v) * ((s.total - s.loads[v].volume) / s.total))
	}).largest(true)
}

// Score returns f(t).
func (s *TTF) Score(t *tree.Tree) float64 {
	s.weigh(t)
	s.countMoves()
	s.listMoves()
	cells, share, sum := s.cells, 1/s.total, s.sum
	for _, move := range s.moves {
		v := int32(move >> kindBits)
		if move&kindMask == read {
			sum += float64(s.loads[v].attached * share * cells.read(int(s.spans[v].first)))
			continue
		}
		direction, lower := s.locate(v, t.Parent[v])
		cells.add(int(s.spans[lower].first), int(s.spans[lower].end), s.amount(move, direction, lower))
	}
	return sum
}

func (s *TTF) amount(move uint32, direction Direction, lower int32) float64 {
	sign := int32(direction) * (1 - 2*int32(move&kindMask-enter))
	return float64(float64(sign) * (s.total - s.loads[move>>kindBits].volume) * s.resistance(lower))
}

// The three passes that follow have no branch that depends on the tree, because
// a processor can't guess where a random tree will go.

// weigh finds the loads, and starts the sum with what each forward edge owes to
// the volume attached below it.
func (s *TTF) weigh(t *tree.Tree) {
	loads, order, parent, fixed := s.loads, t.Order, t.Parent, s.parent
	for v, d := range s.degree {
		loads[v] = load{volume: d, attached: d}
	}
	total, share := s.total, 1/s.total
	var sum, largest float64
	for i := len(order) - 1; i > 0; i-- {
		v := order[i]
		p := parent[v]
		here, above := loads[v], &loads[p]
		forward, reverse := one(fixed[v] == p), one(fixed[p] == v)
		above.volume += here.volume
		above.attached += float64(here.attached * zeroOne[forward|reverse])
		term := float64(here.attached * zeroOne[forward] * s.resistance(v) * ((total - here.volume) * share))
		sum += term
		if term > largest {
			largest = term
		}
	}
	s.tree, s.sum, s.term = t, sum, largest
	clear(s.cells)
}

// countMoves decides which nodes read and which lay an amount.
func (s *TTF) countMoves() {
	counts, reach, spans, order, parent, fixed := s.counts, s.buffer, s.spans, s.tree.Order, s.tree.Parent, s.parent
	// The first place is kept inverted, so that zeros mean no reader.
	clear(counts)
	clear(reach)
	for i := len(order) - 1; i > 0; i-- {
		v := order[i]
		p := parent[v]
		reverse := one(fixed[p] == v)
		reads := 1 ^ (one(fixed[v] == p) | reverse)
		interval := spans[v^(v^p)&-int32(reverse)]
		first, end := uint32(interval.first), uint32(interval.end)
		low, high := max(reach[2*v], ^first&-reads), max(reach[2*v+1], first&-reads)
		reach[2*p], reach[2*p+1] = max(reach[2*p], low), max(reach[2*p+1], high)
		// The interval's own first node is under a shared edge, or not below v.
		lays := one(max(^low, first+1) < min(high+1, end)) &^ reads
		own := reads*read + lays*enter
		count := counts[v] + own<<kindBits
		counts[v] = count | own
		counts[p] += count
	}
}

// listMoves puts the counted moves in depth-first order. Once a node has its
// times, its count becomes the time of its next child. Time 0 takes the moves
// that are not made.
func (s *TTF) listMoves() {
	counts, moves, parent := s.counts, s.buffer, s.tree.Parent
	place := func(v int32, time uint32) uint32 {
		count, own := counts[v]>>kindBits, counts[v]&kindMask
		moving := (own + 1) >> 1
		moves[time&-moving] = uint32(v)<<kindBits | own
		moves[(time+count-1)&-(own>>1)] = uint32(v)<<kindBits | leave
		counts[v] = time + moving
		return time + count
	}
	s.moves = moves[1:place(s.tree.Root(), 1)]
	for _, v := range s.tree.Order[1:] {
		next := &counts[parent[v]]
		*next = place(v, *next)
	}
}

var zeroOne = [2]float64{0, 1}

func one(condition bool) uint32 {
	if condition {
		return 1
	}
	return 0
}
