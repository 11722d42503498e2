package effect

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
)

// Change is what one edit would do to κ of the largest component.
type Change struct {
	Delta float64 `json:"delta"` // κ after, less κ before

	// Known says whether Before and After are given. They are wherever κ itself
	// is cheap to find; Delta never needs it.
	Known  bool    `json:"known"`
	Before float64 `json:"before,omitzero"`
	After  float64 `json:"after,omitzero"`

	// Bridge says that the edit cuts the largest component in two. Its κ then
	// becomes infinite, and Delta and After are for the largest one that remains.
	Bridge bool `json:"bridge"`

	Nodes      int      `json:"nodes"`       // in the largest component before
	NodesAfter int      `json:"nodes_after"` // and after
	Notes      []string `json:"notes"`       // sentences for the user
}

// WhatIf previews edits of one graph, each on its own: none is kept.
//
// The first preview factors the largest component if that is cheap, and
// otherwise prepares conjugate gradients, so the graph may have any size. Each
// preview then costs two solves. A WhatIf is for one goroutine at a time.
type WhatIf struct {
	options Options
	graph   *graph.Graph
	largest part
}

// NewWhatIf prepares to preview edits of g.
func NewWhatIf(g *graph.Graph, o Options) (*WhatIf, error) {
	if g == nil || g.Nodes() == 0 {
		return nil, errNoNodes
	}
	w := &WhatIf{options: o, graph: g}
	w.largest = w.newPart(g.Largest())
	return w, nil
}

// Add previews a new edge between two named nodes, or a loop if they are the
// same. One of the two may be a new node. If the edge is there already, the
// weights add up.
func (w *WhatIf) Add(ctx context.Context, u, v string, weight float64) (Change, error) {
	if !(weight > 0) || math.IsInf(weight, 0) {
		return Change{}, fmt.Errorf("the weight is %v: weights are strengths, and must be positive and finite", weight)
	}
	a, foundA := w.graph.Find(u)
	b, foundB := w.graph.Find(v)
	switch {
	case !foundA && !foundB:
		return Change{}, fmt.Errorf("neither %q nor %q is a node of the graph: at most one may be new", u, v)
	case !foundA:
		return w.Add(ctx, v, u, weight)
	case !foundB:
		return w.preview(ctx, graph.Edge{U: a, V: int32(w.graph.Nodes()), Weight: weight}, 0,
			fmt.Sprintf("%q is not in the graph, so it is added as a new node.", v))
	}
	old := w.graph.Weight(a, b)
	var notes []string
	if old > 0 {
		notes = append(notes, fmt.Sprintf("%q and %q are joined already, so their weight goes from %g to %g.", u, v, old, old+weight))
	}
	return w.preview(ctx, graph.Edge{U: a, V: b, Weight: old + weight}, old, notes...)
}

// Remove previews the removal of the edge between two named nodes.
func (w *WhatIf) Remove(ctx context.Context, u, v string) (Change, error) {
	var ends [2]int32
	for i, name := range []string{u, v} {
		var found bool
		if ends[i], found = w.graph.Find(name); !found {
			return Change{}, fmt.Errorf("%q is not a node of the graph: write its name exactly as the graph has it", name)
		}
	}
	old := w.graph.Weight(ends[0], ends[1])
	if old == 0 {
		return Change{}, fmt.Errorf("there is no edge between %q and %q to remove: name one that the graph has", u, v)
	}
	return w.preview(ctx, graph.Edge{U: ends[0], V: ends[1]}, old)
}

// preview takes the edge with its new weight.
func (w *WhatIf) preview(ctx context.Context, e graph.Edge, old float64, notes ...string) (Change, error) {
	if err := ctx.Err(); err != nil {
		return Change{}, err
	}
	c := Change{Nodes: len(w.largest.nodes), NodesAfter: len(w.largest.nodes), Notes: slices.Concat(leftOut(w.graph, w.largest.graph), notes)}
	if c.Notes == nil {
		c.Notes = []string{}
	}
	if err := w.findDelta(ctx, &c, e, old); err != nil {
		return Change{}, err
	}
	if err := w.findValues(ctx, &c, e); err != nil {
		return Change{}, err
	}
	return c, nil
}

// findValues adds κ before and after, if that is cheap.
func (w *WhatIf) findValues(ctx context.Context, c *Change, e graph.Edge) (err error) {
	if c.Known, err = w.largest.circuit.Cheap(ctx); err != nil || !c.Known {
		return err
	}
	if c.Before, err = w.largest.circuit.Kemeny(ctx); err != nil {
		return err
	}
	c.Delta = settled(c.Delta, c.Before)
	if c.After = c.Before + c.Delta; c.After >= c.Before/1e4 {
		return nil
	}
	// The sum has cancelled.
	edited, err := change.Edited(w.graph, []graph.Edge{e})
	if err != nil {
		return err
	}
	c.After, err = w.newPart(edited.Largest()).circuit.Kemeny(ctx)
	return err
}
