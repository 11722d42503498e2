package score

import (
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// TTF gives the same value as [Naive] in time n·log n. It goes through τ
// depth-first. While it is below an edge that the reference tree τ0 has too, the
// edge's amount ±(V − vol S)/w lies on every node below that edge in τ0. Those
// nodes are an interval of τ0's preorder, so a Fenwick tree keeps the amounts.
// Each node u adds d(u)/V times what lies on it when it is entered.
type TTF struct {
	reference
	first, end []int32 // the preorder of τ0

	tree         *tree.Tree
	volume       []float64
	enter, leave []int32
	events       []int32 // v to enter v, ^v to leave it
	next         int
	cells        []float64
	sum          float64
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
func NewTTF(g *graph.Graph, reference *tree.Tree) *TTF {
	s := &TTF{reference: newReference(g, reference)}
	s.first, s.end = reference.Preorder()
	return s.Fork()
}

// Fork returns a scorer for another goroutine.
func (s *TTF) Fork() *TTF {
	n := len(s.degree)
	return &TTF{
		reference: s.reference, first: s.first, end: s.end,
		volume: make([]float64, n), enter: make([]int32, n), leave: make([]int32, n),
		events: make([]int32, 2*n), cells: make([]float64, n+1),
	}
}

// Score returns f(t).
func (s *TTF) Score(t *tree.Tree) float64 {
	s.Begin(t)
	for s.next < len(s.events) {
		s.Step()
	}
	return s.sum
}

// Begin starts a pass over t that enters and leaves every node, the root too.
func (s *TTF) Begin(t *tree.Tree) {
	s.tree, s.next, s.sum = t, 0, 0
	clear(s.cells)
	s.subtreeVolumes(t, s.volume)
	t.Number(s.enter, s.leave)
	for _, v := range t.Order {
		size, time := s.leave[v]-s.enter[v], int32(0)
		if p := t.Parent[v]; p >= 0 {
			time = s.leave[p]
			s.leave[p] += 2 * size
		}
		s.events[time], s.events[time+2*size-1], s.leave[v] = v, ^v, time+1
	}
}

// Step makes the next move, or returns false if the pass is over.
func (s *TTF) Step() (Event, bool) {
	if s.next == len(s.events) {
		return Event{}, false
	}
	code := s.events[s.next]
	s.next++
	e := Event{Node: max(code, ^code), Leave: code < 0}
	direction, lower := s.locate(e.Node, s.tree.Parent[e.Node])
	if direction != Absent {
		e.Direction, e.From, e.To = direction, s.first[lower], s.end[lower]
		e.Amount = float64(float64(direction) * (s.total - s.volume[e.Node]) * s.resistance[lower])
		if e.Leave {
			e.Amount = -e.Amount
		}
		fenwick(s.cells).add(int(e.From), int(e.To), e.Amount)
	}
	if !e.Leave {
		e.Reading = fenwick(s.cells).read(int(s.first[e.Node]))
		e.Term = float64(s.degree[e.Node] / s.total * e.Reading)
		s.sum += e.Term
	}
	return e, true
}

// Sum returns the terms so far. At the end of the pass it is f.
func (s *TTF) Sum() float64 { return s.sum }

// Volume returns vol S(v) in the tree of the pass that Begin started.
func (s *TTF) Volume(v int32) float64 { return s.volume[v] }

// Interval returns v's place in τ0's preorder, and the place after its subtree.
func (s *TTF) Interval(v int32) (from, to int32) { return s.first[v], s.end[v] }

// Cells returns the Fenwick tree, which the caller must not change. Cell i, for
// i from 1 to n, is an amount that lies on each of the places i − (i & −i) to
// i − 1. Cell 0 is unused.
func (s *TTF) Cells() []float64 { return s.cells }

// Lying returns the total amount that lies on a place of τ0's preorder.
func (s *TTF) Lying(place int32) float64 { return fenwick(s.cells).read(int(place)) }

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
