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
// for all the volume attached to it by shared edges, and the pass need not go
// where no such node is. Begin makes every move.
type TTF struct {
	reference
	first, end []int32 // the preorder of τ0

	tree    *tree.Tree
	visits  []visit // by node
	events  []int32 // v to enter v, ^v to leave it
	next    int
	cells   fenwick
	sum     float64
	largest float64
}

type visit struct {
	volume   float64 // vol S
	attached float64 // the volume for which the node reads
	events   int32   // first how many its subtree has, then the next free one
}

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

// NewTTF returns a scorer for the trees of g that have the reference's root.
func NewTTF(g Graph, reference *tree.Tree) *TTF {
	s := &TTF{reference: newReference(g, reference)}
	s.first, s.end = reference.Preorder()
	return s.Fork()
}

// Fork returns a scorer for another goroutine.
func (s *TTF) Fork() *TTF {
	n := len(s.degree)
	return &TTF{
		reference: s.reference, first: s.first, end: s.end,
		visits: make([]visit, n), events: make([]int32, 2*n), cells: make(fenwick, n+1),
	}
}

// Accurate reports whether scores keep about seven digits. A very light edge of
// the reference tree has an amount so large that taking it from the Fenwick
// tree again wipes out the others; [Naive] has no such limit.
func (s *TTF) Accurate() bool {
	return slices.Max(s.resistance)*s.total < 0x1p27*float64(len(s.degree))
}

// Score returns f(t).
func (s *TTF) Score(t *tree.Tree) float64 {
	s.plan(t, false)
	for _, code := range s.events {
		v := max(code, ^code)
		if direction, lower := s.locate(v, t.Parent[v]); direction != Absent {
			s.lay(code, direction, lower)
		} else if code >= 0 {
			s.read(v)
		}
	}
	return s.sum
}

// Largest returns the most that one forward edge of the tree last scored owes to
// the nodes that hang from it by edges of both trees.
func (s *TTF) Largest() float64 { return s.largest }

// Begin starts a pass over t that enters and leaves every node, the root too.
func (s *TTF) Begin(t *tree.Tree) { s.plan(t, true) }

// plan finds the subtrees' volumes and lists the moves of the pass.
func (s *TTF) plan(t *tree.Tree, every bool) {
	s.tree, s.next, s.sum, s.largest = t, 0, 0, 0
	clear(s.cells)
	for v, d := range s.degree {
		s.visits[v] = visit{d, d, 0}
	}
	for i := len(t.Order) - 1; i > 0; i-- {
		v := t.Order[i]
		here, above := &s.visits[v], &s.visits[t.Parent[v]]
		direction, _ := s.locate(v, t.Parent[v])
		if every || direction == Absent || here.events > 0 {
			here.events += 2
		}
		above.volume += here.volume
		above.events += here.events
		if !every && direction != Absent {
			above.attached += here.attached
		}
		if !every && direction == Forward {
			term := float64(here.attached * s.resistance[v] * ((s.total - here.volume) / s.total))
			s.sum, s.largest = s.sum+term, max(s.largest, term)
		}
	}
	root := &s.visits[t.Root()]
	s.events = s.events[:root.events+2]
	s.events[0], s.events[root.events+1], root.events = t.Root(), ^t.Root(), 1
	for _, v := range t.Order[1:] {
		if here, above := &s.visits[v], &s.visits[t.Parent[v]]; here.events > 0 {
			time := above.events
			above.events += here.events
			s.events[time], s.events[above.events-1], here.events = v, ^v, time+1
		}
	}
}

func (s *TTF) lay(code int32, direction Direction, lower int32) float64 {
	sign := int32(direction) * (code>>31 | 1)
	amount := float64(float64(sign) * (s.total - s.visits[max(code, ^code)].volume) * s.resistance[lower])
	s.cells.add(int(s.first[lower]), int(s.end[lower]), amount)
	return amount
}

func (s *TTF) read(v int32) (reading, term float64) {
	reading = s.cells.read(int(s.first[v]))
	term = float64(s.visits[v].attached / s.total * reading)
	s.sum += term
	return reading, term
}

// Step makes the next move, or returns false if the pass is over.
func (s *TTF) Step() (Event, bool) {
	if s.next == len(s.events) {
		return Event{}, false
	}
	code := s.events[s.next]
	s.next++
	e := Event{Node: max(code, ^code), Leave: code < 0}
	if direction, lower := s.locate(e.Node, s.tree.Parent[e.Node]); direction != Absent {
		e.Direction, e.From, e.To = direction, s.first[lower], s.end[lower]
		e.Amount = s.lay(code, direction, lower)
	}
	if !e.Leave {
		e.Reading, e.Term = s.read(e.Node)
	}
	return e, true
}

// Sum returns the terms so far. At the end of the pass it is f.
func (s *TTF) Sum() float64 { return s.sum }

// Volume returns vol S(v) in the tree of the pass that Begin started.
func (s *TTF) Volume(v int32) float64 { return s.visits[v].volume }

// Interval returns v's place in τ0's preorder, and the place after its subtree.
func (s *TTF) Interval(v int32) (from, to int32) { return s.first[v], s.end[v] }

// Cells returns the Fenwick tree, which the caller must not change. Cell i, for
// i from 1 to n, is an amount that lies on each of the places i − (i & −i) to
// i − 1. Cell 0 is unused.
func (s *TTF) Cells() []float64 { return s.cells }

// Lying returns the total amount that lies on a place of τ0's preorder.
func (s *TTF) Lying(place int32) float64 { return s.cells.read(int(place)) }

// fenwick adds to intervals and reads single places, each in logarithmic time.
type fenwick []float64

// add puts an amount on the places before to and takes it from those before
// from. The two descents meet, and from there on would cancel, so a short
// interval is cheap.
func (f fenwick) add(from, to int, amount float64) {
	for ; to > from; to &= to - 1 {
		f[to] += amount
	}
	for ; from > to; from &= from - 1 {
		f[from] -= amount
	}
}

func (f fenwick) read(place int) (sum float64) {
	for i := place + 1; i < len(f); i += i & -i {
		sum += f[i]
	}
	return sum
}
