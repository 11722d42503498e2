package trace

import (
	"context"
	"errors"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/maintain"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// Change is an edge being added to a tracer's graph, removed from it, or given
// another weight.
type Change struct {
	// After traces the changed graph, with the same root and as many steps as were left.
	After  *Tracer
	before *Tracer
	edge   network.Change
	// choosing is copied for each sample, so that all get the same numbers.
	choosing random.Source
	share    float64 // 0 until [Change.Share] has solved for it
}

var errForeignTree = errors.New("the tree is of another tracer: give one of the tracer that made the change")

// Change sets the weight of the edge between u and v, where 0 is no edge. The
// tracer itself stays as it is. Removing a bridge gives [ErrDisconnected].
func (t *Tracer) Change(u, v int32, weight float64) (*Change, error) {
	if err := t.checkNodes(u, v); err != nil {
		return nil, err
	}
	old := t.edge(u, v)
	if weight == old.Weight {
		return nil, errors.New("the edge has that weight already: give it another, or 0 to remove it")
	}
	edges := slices.DeleteFunc(slices.Collect(t.graph.All()), func(e graph.Edge) bool { return e == old })
	g, err := graph.New(t.graph.Nodes(), append(edges, graph.Edge{U: u, V: v, Weight: weight}))
	if err != nil {
		return nil, err
	}
	source := t.stream()
	after, err := New(g, Options{Root: t.root, Seed: source.Uint64(), Steps: max(t.steps, 1)})
	if err != nil {
		return nil, err
	}
	return &Change{After: after, before: t, edge: network.Change{U: u, V: v, Before: old.Weight, After: weight}, choosing: source}, nil
}

// Move is one thing that can become of a stored tree when the graph changes.
//
// After an edge is added, the tree links it and cuts an edge of the cycle that
// it closes. After one is removed, a tree that held it links an edge across the
// cut. Either way the tree's weight in the sample is multiplied by Factor, which
// makes the moved trees a fair sample of the new graph's.
type Move struct {
	Stays  bool  // the tree keeps its edges
	U, V   int32 // or else: the edge cut after an addition, or linked after a removal
	Chance float64
	Factor float64
	Tree   Tree // the result, which belongs to [Change.After]
}

// Moves returns every move that the method balanced of package track
// may make with a tree of the old graph, and which of them a random draw chose.
func (c *Change) Moves(t Tree) (moves []Move, drawn int, err error) {
	if t.tracer != c.before {
		return nil, 0, errForeignTree
	}
	source := c.before.stream()
	return c.moves(t, maintain.Balanced, source.Float64())
}

// moves lists what a rule may do with a tree, and which of that a draw in [0, 1) picks.
func (c *Change) moves(t Tree, rule maintain.Rule, draw float64) (moves []Move, drawn int, err error) {
	random, _, err := c.move(t, rule, draw)
	if err != nil {
		return nil, 0, err
	}
	// The chances lie end to end, staying last, so the middle of each stretch draws its move.
	options, start := append(random.Candidates, maintain.Candidate{Chance: random.Stay}), 0.0
	for i, option := range options {
		if option.Chance == 0 {
			continue
		}
		made, result, err := c.move(t, rule, start+float64(option.Chance/2))
		if err != nil {
			return nil, 0, err
		}
		stays := i == len(options)-1
		if i == random.Chosen || stays && random.Chosen < 0 {
			drawn = len(moves)
		}
		moves = append(moves, Move{stays, option.U, option.V, option.Chance, made.Factor, result})
		start += option.Chance
	}
	return moves, drawn, nil
}

// move makes the move that a draw in [0, 1) picks, on a copy of the tree.
func (c *Change) move(t Tree, rule maintain.Rule, draw float64) (maintain.Move, Tree, error) {
	editor := maintain.NewEditor(c.before.graph, c.before.root, maintain.Keeps{Cuts: true})
	stored, err := editor.Adopt(context.Background(), t.Parents())
	if err != nil {
		return maintain.Move{}, Tree{}, err
	}
	editor.Begin(c.edge, nil)
	move := editor.Move(stored, rule, draw)
	return move, c.After.withParents(stored.Parent), nil
}
