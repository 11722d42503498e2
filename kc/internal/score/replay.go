package score

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Event is one move of the depth-first pass.
type Event struct {
	Node      int32
	Leave     bool      // or else enter
	Direction Direction // of the edge above Node
	From, To  int32     // the interval of τ0's preorder that changed, To excluded; empty if Absent
	Amount    float64   // what was added to that interval; leaving undoes entering
	Reading   float64   // on entering: what lies on Node, its own edge included
	Term      float64   // on entering: d(Node)·Reading/V, which joins the sum
}

// Begin starts a pass over t that leaves out no move: it enters and leaves every
// node, the root too, and each node reads for itself.
func (s *TTF) Begin(t *tree.Tree) {
	s.weigh(t)
	s.sum, s.next = 0, 0
	clear(s.counts)
	for _, v := range slices.Backward(t.Order) {
		s.counts[v] += enter<<kindBits | enter
		if p := t.Parent[v]; p >= 0 {
			s.counts[p] += s.counts[v] &^ kindMask
		}
	}
	s.listMoves()
}

// Step makes the next move, or returns false if the pass is over.
func (s *TTF) Step() (Event, bool) {
	if s.next == len(s.moves) {
		return Event{}, false
	}
	move := s.moves[s.next]
	s.next++
	e := Event{Node: int32(move >> kindBits), Leave: move&kindMask == leave}
	if direction, lower := s.locate(e.Node, s.tree.Parent[e.Node]); direction != Absent {
		e.Direction, e.From, e.To = direction, s.spans[lower].first, s.spans[lower].end
		e.Amount = s.amount(move, direction, lower)
		s.cells.add(int(e.From), int(e.To), e.Amount)
	}
	if !e.Leave {
		e.Reading = s.Lying(s.spans[e.Node].first)
		e.Term = float64(s.degree[e.Node] / s.total * e.Reading)
		s.sum += e.Term
	}
	return e, true
}

// Sum returns the terms so far. At the end of the pass it is f.
func (s *TTF) Sum() float64 { return s.sum }

// Volume returns vol S(v) in the tree of the pass that Begin started.
func (s *TTF) Volume(v int32) float64 { return s.loads[v].volume }

// Interval returns v's place in τ0's preorder, and the place after its subtree.
func (s *TTF) Interval(v int32) (from, to int32) { return s.spans[v].first, s.spans[v].end }

// Cells returns the Fenwick tree, which the caller must not change. Cell i, for
// i from 1 to n, is an amount that lies on each of the places i − (i & −i) to
// i − 1. Cell 0 is unused.
func (s *TTF) Cells() []float64 { return s.cells }

// Lying returns the total amount that lies on a place of τ0's preorder.
func (s *TTF) Lying(place int32) float64 { return s.cells.read(int(place)) }
