package effect

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
)

// part is one component of a graph.
type part struct {
	graph   *graph.Graph
	nodes   []int32 // their numbers in the whole graph, ascending
	circuit *change.Circuit
}

func (w *WhatIf) newPart(g *graph.Graph, nodes []int32) part {
	circuit := change.NewCircuit(g, w.options.limits())
	circuit.Progress = w.options.reporter(-1)
	return part{g, nodes, circuit}
}

// partAround returns the component of g that holds u.
func (w *WhatIf) partAround(g *graph.Graph, u int32) (part, error) {
	label, _ := g.Components()
	var nodes []int32
	number := make([]int32, len(label))
	for v := range label {
		if label[v] == label[u] {
			number[v], nodes = int32(len(nodes)), append(nodes, int32(v))
		}
	}
	var edges []graph.Edge
	for e := range g.All() {
		if label[e.U] == label[u] {
			edges = append(edges, graph.Edge{U: number[e.U], V: number[e.V], Weight: e.Weight})
		}
	}
	component, err := graph.New(len(nodes), edges)
	if err != nil {
		return part{}, err
	}
	return w.newPart(component, nodes), nil
}

// find returns the number in the part of a node of the whole graph.
func (p part) find(u int32) (int32, bool) {
	i, found := slices.BinarySearch(p.nodes, u)
	return int32(i), found
}

// findDelta follows the largest component through an edit.
func (w *WhatIf) findDelta(ctx context.Context, c *Change, e graph.Edge, old float64) (err error) {
	u, hasU := w.largest.find(e.U)
	v, hasV := w.largest.find(e.V)
	switch {
	case hasU && hasV:
		if c.Delta, err = w.largest.circuit.Delta(ctx, u, v, e.Weight); !errors.Is(err, change.ErrBridge) {
			return err
		}
		c.Bridge = true
	case hasU && int(e.V) == w.graph.Nodes():
		c.NodesAfter++
		c.Delta, err = w.largest.circuit.Delta(ctx, u, int32(c.Nodes), e.Weight)
		return err
	case hasU || hasV:
		var joined int
		c.Delta, joined, err = w.join(ctx, w.largest, w.graph, e)
		c.NodesAfter += joined
		c.Notes = append(c.Notes, fmt.Sprintf("The edge joins another component to the largest, which grows from %d to %d nodes.", c.Nodes, c.NodesAfter))
		return err
	}
	return w.findDeltaByComponents(ctx, c, e, old)
}

// join returns the change in κ of a part of g when the edge ties another part
// to it, and the number of nodes in that one.
func (w *WhatIf) join(ctx context.Context, near part, g *graph.Graph, e graph.Edge) (delta float64, nodes int, err error) {
	u, found := near.find(e.U)
	if !found {
		e.U, e.V = e.V, e.U
		u, _ = near.find(e.U)
	}
	far, err := w.partAround(g, e.V)
	if err != nil {
		return 0, 0, err
	}
	v, _ := far.find(e.V)
	delta, err = near.circuit.JoinDelta(ctx, u, far.circuit, v, e.Weight)
	return delta, len(far.nodes), err
}

// findDeltaByComponents is for a lost bridge, and for an edge outside the
// largest component. After either, another component may be the largest.
func (w *WhatIf) findDeltaByComponents(ctx context.Context, c *Change, e graph.Edge, old float64) error {
	edited, err := change.Edited(w.graph, []graph.Edge{e})
	if err != nil {
		return err
	}
	after := w.newPart(edited.Largest())
	c.NodesAfter = len(after.nodes)
	_, overlaps := w.largest.find(after.nodes[0])
	if c.Bridge {
		c.Notes = append(c.Notes, fmt.Sprintf("The edge is a bridge: without it the component falls in two, and its κ is infinite. The change given is to κ of the largest component that remains, which has %d of %d nodes.", c.NodesAfter, edited.Nodes()))
	}
	switch {
	case overlaps && !c.Bridge:
		c.Notes = append(c.Notes, "The edge lies outside the largest component, so κ stays as it is.")
		return nil
	case overlaps:
		delta, _, err := w.join(ctx, after, edited, graph.Edge{U: e.U, V: e.V, Weight: old})
		c.Delta = -delta
		return err
	}
	c.Notes = append(c.Notes, fmt.Sprintf("Another component, of %d nodes, becomes the largest, so the change compares two different sets of nodes.", c.NodesAfter))
	before, err := w.largest.circuit.Kemeny(ctx)
	if err != nil {
		return err
	}
	kemeny, err := after.circuit.Kemeny(ctx)
	c.Delta = kemeny - before
	return err
}
