package kc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/maintain"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Store is a sample of trees that ISM carries from one graph to the next.
type Store struct {
	Parents [][]int32 // of each tree
	Weights []float64 // with a mean of 1

	options Options
	graph   *graph.Graph
	root    int32
	round   int64
}

// Store draws count trees, from the first on.
func (t *Trees) Store(ctx context.Context, first, count int) (*Store, error) {
	if count < 2 {
		return nil, fmt.Errorf("ISM can't keep up %d trees: store at least 2", count)
	}
	s := &Store{Weights: slices.Repeat([]float64{1}, count), options: t.run.Options, graph: t.Graph(), root: t.Root()}
	for i := range count {
		parents, err := t.draw(ctx, first+i)
		if err != nil {
			return nil, err
		}
		s.Parents = append(s.Parents, parents)
	}
	return s, nil
}

// Mending is what ISM did about one edge.
type Mending struct {
	Edge  graph.Edge // its Weight is what it gained, or if negative lost
	Share float64    // of the weight, that the mended trees have together
	Moves []Move     // one for each of those
}

// Move is the mending of one tree. After a gain it links the edge and cuts one of the cycle. After a loss it cuts the edge and links one across the gap.
type Move struct {
	Tree    int
	Before  []int32      // its parents
	Options []graph.Edge // to cut, or to link
	Chosen  int
	Length  int     // of the path between the edge's ends, in whichever tree lacks the edge
	Across  float64 // the weight across the gap, in whichever graph has less
	Factor  float64 // Length · gain / Across, or Across / (Length · loss); the weight is multiplied by it, and then scaled
}

// ErrRedraw is the error for a change that stored trees can't follow.
var ErrRedraw = errors.New("the graphs differ in their nodes, or in other than one edge between two: draw the trees afresh")

// Follow mends the trees for the largest component of a study, which must differ from theirs in one edge. If it fails they are as they were.
func (s *Store) Follow(ctx context.Context, next *Study) (m Mending, err error) {
	w, err := next.main()
	if err != nil {
		return m, err
	}
	c, found := oneChange(s.graph, w.Graph)
	if !found {
		return m, ErrRedraw
	}
	m.Edge = graph.Edge{U: c.U, V: c.V, Weight: c.Delta()}
	source := random.New(seedFor(s.options.Seed, mendingStream), s.round)
	var chosen []int32
	if c.Delta() > 0 {
		circuit := editable.New(w.Graph).Circuit
		circuit.Limits = s.options.effort().Limits
		resistance, err := circuit.Resistance(ctx, c.U, c.V)
		if err != nil {
			return m, err
		}
		m.Share = min(c.Delta()*resistance, 1)
		chosen = maintain.Choose(random.New(source.Uint64(), 0), len(s.Parents), m.Share, true)
	}
	keeps := maintain.Keeps{Cuts: true}
	before, after := maintain.NewEditor(s.graph, s.root, keeps), maintain.NewEditor(s.graph, s.root, keeps)
	after.Begin(c, nil)
	parents, weights, moved := slices.Clone(s.Parents), slices.Clone(s.Weights), make([]bool, len(s.Parents))
	for i, old := range s.Parents {
		if holds := old[c.U] == c.V || old[c.V] == c.U; !slices.Contains(chosen, int32(i)) && (c.Delta() > 0 || !holds) {
			continue
		}
		t, err := before.Adopt(ctx, old)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return m, err
		}
		if move := after.Move(t, maintain.ISM, source.Float64()); move.Chosen >= 0 {
			parents[i], weights[i], moved[i] = t.Parent, weights[i]*move.Factor, true
			m.Moves = append(m.Moves, describeMove(i, old, move, w.Graph, c.Delta()))
		}
	}
	isMoved := func(i int) bool { return moved[i] }
	if c.Delta() < 0 {
		m.Share = maintain.MovedShare(s.Weights, isMoved)
	}
	maintain.Apportion(weights, isMoved, m.Share)
	for i := range weights {
		weights[i] *= float64(len(weights))
	}
	s.Parents, s.Weights, s.graph, s.round = parents, weights, w.Graph, s.round+1
	return m, nil
}

func describeMove(i int, before []int32, made maintain.Move, g *graph.Graph, gain float64) Move {
	m := Move{Tree: i, Before: before, Chosen: made.Chosen, Factor: made.Factor}
	for _, c := range made.Candidates {
		m.Options = append(m.Options, graph.Edge{U: c.U, V: c.V, Weight: g.Weight(c.U, c.V)})
		m.Across += g.Weight(c.U, c.V)
	}
	if m.Length = len(m.Options); gain > 0 {
		m.Across = float64(m.Length) * gain / m.Factor
	} else {
		m.Length = int(math.Round(m.Across / -gain / m.Factor))
	}
	return m
}

// Far marks the nodes that the tree's cut parted from the root.
func (m Move) Far(mended graph.Edge) []bool {
	cut := mended
	if mended.Weight > 0 {
		cut = m.Options[m.Chosen]
	}
	if m.Before[cut.U] != cut.V {
		cut.U = cut.V
	}
	return below(m.Before, tree.FromParents(m.Before).Order, cut.U)
}

// oneChange finds the edge in which two graphs differ. The second may be nil.
func oneChange(before, after *graph.Graph) (c network.Change, found bool) {
	if after == nil || after.Nodes() != before.Nodes() {
		return c, false
	}
	for u := range int32(before.Nodes()) {
		if before.Name(u) != after.Name(u) {
			return c, false
		}
	}
	for _, g := range []*graph.Graph{before, after} {
		for e := range g.All() {
			this := network.Change{U: e.U, V: e.V, Before: before.Weight(e.U, e.V), After: after.Weight(e.U, e.V)}
			if this.Delta() != 0 && found && this != c {
				return c, false
			} else if this.Delta() != 0 {
				c, found = this, true
			}
		}
	}
	return c, found && c.U != c.V
}
