// Package trace shows the steps by which package kc finds a Kemeny constant, on
// graphs small enough to draw. It is for teaching, and for checking the method
// by hand.
//
// Nothing here is a second implementation. A [Tracer] runs the library's own
// walker one step at a time, and a [Tree] reads its terms out of the library's
// own estimators, whose loops carry no hooks and so pay nothing for it.
//
//	the definition       [Tracer.Trip]
//	trees and 2-forests  [Tracer.Census]
//	Wilson's algorithm   [Tracer.Wilson], [Tracer.Draw]
//	tree to forest       [Tree.Ledger], [Tree.Pass]
//	the cut estimator    [Tree.Shares]
//	a changing graph     [Tracer.Change], [Change.Moves], [Change.Mendings], [Change.Keep]
//	bottlenecks          [Tracer.Modes]
//	one tree, any size   [Grow]
//
// Throughout, d(u) is a node's weighted degree, the volume of a set of nodes is
// the sum of their degrees, and V is the volume of the graph. The weight of a
// tree or forest is the product of its edges' weights.
package trace

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// MaxNodes is the size of the largest graph that can be traced.
const MaxNodes = 64

const defaultSteps = 1 << 20

var (
	// ErrDisconnected reports a graph in several pieces.
	ErrDisconnected = errors.New("the graph is in several pieces, so its Kemeny constant is infinite: trace one of them")
	// ErrSteps reports that a tracer's walks have used up [Options.Steps].
	ErrSteps = errors.New("the walks have used up their steps: allow more, or make the weights more even")
)

// Options configure a [Tracer]. The zero value is ready to use.
type Options struct {
	// Root is the root of every tree.
	Root int32
	// Seed fixes every random choice: the same calls give the same steps.
	Seed uint64
	// Steps bounds the steps of all the tracer's walks together, since a light
	// edge can hold a walk up for any length of time. Zero means about a million.
	Steps int
}

// Tracer runs the library's algorithms on one graph. Neither it nor its trees
// may be used by two goroutines at once.
type Tracer struct {
	graph   *graph.Graph
	volumes []float64 // volumes[u] adds the degrees up to u's
	root    int32
	seed    uint64
	streams int64 // how many of the seed's random streams are taken
	steps   int   // how many are left

	table     *tree.WalkTable
	walker    *tree.Walker
	reference *tree.Tree
	naive     *score.Naive
	ttf       *score.TTF
	cut       *score.Cut
}

// New returns a tracer for a connected graph of 2 to [MaxNodes] nodes.
func New(g *graph.Graph, o Options) (*Tracer, error) {
	if n := g.Nodes(); n < 2 || n > MaxNodes {
		return nil, fmt.Errorf("a trace takes a graph of 2 to %d nodes, not %d", MaxNodes, n)
	}
	return newTracer(g, o)
}

func newTracer(g *graph.Graph, o Options) (*Tracer, error) {
	if _, sizes := g.Components(); len(sizes) > 1 {
		return nil, ErrDisconnected
	}
	if o.Steps < 0 {
		return nil, fmt.Errorf("a trace can't take %d steps: give a positive number, or 0 for the default", o.Steps)
	}
	t := &Tracer{graph: g, volumes: tree.RunningVolumes(g), root: o.Root, seed: o.Seed, steps: cmp.Or(o.Steps, defaultSteps)}
	if err := t.checkNodes(o.Root); err != nil {
		return nil, err
	}
	t.table, t.reference = tree.NewPlainWalkTable(g, o.Root), tree.Shortest(g, o.Root)
	t.walker = t.table.NewWalker()
	t.naive, t.ttf, t.cut = score.NewNaive(g, t.reference), score.NewTTF(g, t.reference), score.NewCut(g)
	return t, nil
}

// Reference returns the tree of shortest paths to the root, an edge's length
// being 1/weight. The tree-to-forest estimator compares every tree with it.
func (t *Tracer) Reference() Tree { return Tree{t, t.reference} }

func (t *Tracer) stream() random.Source {
	t.streams++
	return random.New(t.seed, t.streams-1)
}

func (t *Tracer) checkNodes(nodes ...int32) error {
	for _, u := range nodes {
		if u < 0 || int(u) >= t.graph.Nodes() {
			return fmt.Errorf("there is no node %d: the nodes are numbered 0 to %d", u, t.graph.Nodes()-1)
		}
	}
	return nil
}
