package trace

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/maintain"
)

// Upkeep is a way to carry stored trees over a change: a method of package track.
type Upkeep string

// The ways, by the names that package track gives them.
const (
	// BSM draws some trees anew, and needs no weights.
	BSM Upkeep = "bsm"
	// ISM mends the trees that BSM would draw anew, and weights them.
	ISM Upkeep = "ism"
	// Balanced offers every tree a swap, which keeps the weights more even.
	Balanced Upkeep = "balanced"
)

// Stored is a tree of a sample, with its weight there.
type Stored struct {
	Tree   Tree
	Weight float64
	// Touched reports that the last change drew the tree anew, or swapped an edge of it.
	Touched bool
}

// EffectiveSize returns how many trees of equal weight are worth as much as a
// sample: the square of the weights' sum, over the sum of their squares.
func EffectiveSize(sample []Stored) float64 {
	var sum, squares float64
	for _, s := range sample {
		sum, squares = sum+s.Weight, squares+float64(s.Weight*s.Weight)
	}
	return sum * sum / squares
}

// Share returns R, the chance that a random spanning tree holds the edge, in the
// graph where it is heavier. If its weight only changes, R is for the difference.
func (c *Change) Share() (float64, error) {
	if c.share != 0 {
		return c.share, nil
	}
	heavier, gain := c.After, c.edge.Delta()
	if gain < 0 {
		heavier, gain = c.before, -gain
	}
	resistance, err := heavier.resistance(c.edge.U, c.edge.V)
	if err != nil {
		return 0, err
	}
	c.share = min(gain*resistance, 1)
	return c.share, nil
}

// Keep carries a sample of at least two trees of the old graph over the change,
// and scales its weights to a mean of 1. The sample itself stays as it is. Among
// the samples that are kept over one change, BSM and ISM pick the same trees.
func (c *Change) Keep(way Upkeep, sample []Stored) ([]Stored, error) {
	if way != BSM && way != ISM && way != Balanced {
		return nil, fmt.Errorf("there is no upkeep %q: choose bsm, ism or balanced", way)
	}
	if c.edge.U == c.edge.V {
		return nil, errors.New("a loop is in no tree, so there is nothing to keep up: change an edge between two nodes")
	}
	if len(sample) < 2 {
		return nil, errors.New("a sample needs at least two trees")
	}
	var share float64
	var chosen []int32
	var err error
	if way != Balanced {
		if share, err = c.Share(); err != nil {
			return nil, err
		}
		chosen = maintain.Choose(c.choosing, len(sample), share, way == ISM)
	}
	editor := maintain.NewEditor(c.before.graph, c.before.root, maintain.Keeps{Cuts: true})
	trees, old := make([]*maintain.Tree, len(sample)), make([]float64, len(sample))
	for i, s := range sample {
		if s.Tree.tracer != c.before {
			return nil, errForeignTree
		}
		if !(s.Weight > 0) || math.IsInf(s.Weight, 0) {
			return nil, fmt.Errorf("tree %d has the weight %v: give each a positive one, such as 1", i, s.Weight)
		}
		if trees[i], err = editor.Adopt(context.Background(), s.Tree.rooted.Parent); err != nil {
			return nil, err
		}
		old[i] = s.Weight
	}
	editor.Begin(c.edge, trees)
	kept, weights := make([]Stored, len(sample)), slices.Clone(old)
	for i, t := range trees {
		picked := slices.Contains(chosen, int32(i))
		if way == BSM {
			if kept[i], err = c.redraw(t, picked); err != nil {
				return nil, err
			}
			continue
		}
		move := maintain.Move{Chosen: -1, Factor: 1}
		source := c.before.stream()
		if way == Balanced {
			move = editor.Move(t, maintain.Balanced, source.Float64())
		} else if picked || c.edge.Delta() < 0 {
			move = editor.Move(t, maintain.ISM, source.Float64())
		}
		kept[i] = Stored{Tree: c.After.withParents(t.Parent), Touched: move.Chosen >= 0}
		weights[i] *= move.Factor
	}
	if way == ISM {
		moved := func(i int) bool { return kept[i].Touched }
		if c.edge.Delta() < 0 {
			share = maintain.MovedShare(old, moved)
		}
		maintain.Apportion(weights, moved, share)
	}
	total := kernel.Sum(weights)
	for i, weight := range weights {
		kept[i].Weight = weight / total * float64(len(kept))
	}
	return kept, nil
}

// redraw is BSM for one tree. It draws until a tree holds an edge that has gained
// weight, which gives the law of the library's shortcut, within the tracer's steps.
func (c *Change) redraw(t *maintain.Tree, picked bool) (Stored, error) {
	e, source := c.edge, c.before.stream()
	if e.Delta() < 0 {
		picked = t.Holds(e.U, e.V) && source.Float64() < -e.Delta()/e.Before
	}
	if !picked {
		return Stored{Tree: c.After.withParents(t.Parent)}, nil
	}
	for {
		tree, err := c.After.Draw()
		if err != nil || e.Delta() < 0 || tree.rooted.Parent[e.U] == e.V || tree.rooted.Parent[e.V] == e.U {
			return Stored{Tree: tree, Touched: true}, err
		}
	}
}
