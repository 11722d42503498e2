package effect

import (
	"context"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/internal/text/nearest"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/walk"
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
	graph *editable.Graph
	given *graph.Graph
}

// NewWhatIf prepares to preview edits of g.
func NewWhatIf(g *graph.Graph, o Options) (*WhatIf, error) {
	if g == nil || g.Nodes() == 0 {
		return nil, walk.ErrNoNodes
	}
	w := &WhatIf{editable.New(g), g}
	w.graph.Circuit.Limits, w.graph.Circuit.Progress = o.limits(), o.reporter()
	return w, nil
}

// Add previews a new edge between two named nodes, or a loop if they are the
// same. One of the two may be a new node. If the edge is there already, the
// weights add up.
func (w *WhatIf) Add(ctx context.Context, u, v string, weight float64) (Change, error) {
	if !(weight > 0) || math.IsInf(weight, 0) {
		return Change{}, fmt.Errorf("the weight is %v: weights are strengths, and must be positive and finite", weight)
	}
	_, foundU := w.graph.Find(u)
	_, foundV := w.graph.Find(v)
	switch old := w.graph.Weight(u, v); {
	case !foundU && !foundV:
		return Change{}, fmt.Errorf("neither %q nor %q is a node of the graph: at most one may be new. For the first, %s", u, v, w.nearest(u))
	case !foundU:
		return w.Add(ctx, v, u, weight)
	case math.IsInf(w.graph.Net.Volume()+weight+weight, 0):
		return Change{}, fmt.Errorf("the weight %v is out of range: with it the weights add up to more than a float64 holds. Divide them all by one number", weight)
	case !foundV:
		return w.preview(ctx, u, v, weight, fmt.Sprintf("%q is not in the graph, so it is added as a new node.", v))
	case old > 0:
		return w.preview(ctx, u, v, old+weight, fmt.Sprintf("%q and %q are joined already, so their weight goes from %g to %g.", u, v, old, old+weight))
	}
	return w.preview(ctx, u, v, weight)
}

// Remove previews the removal of the edge between two named nodes.
func (w *WhatIf) Remove(ctx context.Context, u, v string) (Change, error) {
	for _, name := range []string{u, v} {
		if _, found := w.graph.Find(name); !found {
			return Change{}, fmt.Errorf("%q is not a node of the graph: %s", name, w.nearest(name))
		}
	}
	if w.graph.Weight(u, v) == 0 {
		return Change{}, fmt.Errorf("there is no edge between %q and %q to remove: name one that the graph has", u, v)
	}
	return w.preview(ctx, u, v, 0)
}

func (w *WhatIf) nearest(name string) string {
	return nearest.Hint(name, w.given.Nodes(), w.given.Name)
}

func (w *WhatIf) preview(ctx context.Context, u, v string, weight float64, notes ...string) (Change, error) {
	outcome, err := w.graph.Preview(ctx, u, v, weight, notes...)
	return Change(outcome), err
}
