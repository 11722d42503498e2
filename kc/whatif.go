package kc

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/twoforest/twoforest/internal/text/nearest"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Edit gives a weight to the edge between two named nodes, or to the arc from U to V. A weight of 0
// removes it. In an undirected graph one of the two may be a new node.
type Edit struct {
	U, V   string
	Weight float64
	Add    bool // the weight is added to any that is there
}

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

// previews is a copy of an undirected graph, with a solver, on which edits are tried one at a time.
type previews struct {
	sync.Mutex
	graph *editable.Graph
}

// WhatIf tells exactly what an edit would do to κ, and does not keep it. That takes two solves, so the
// walk may have any size. For an undirected graph the study keeps the solver, for the next edit.
//
// A weight is in the walk's own units. Unless those are rates, the other arcs from a chain's state keep
// their proportions, and share the chance that is left. If the edit changes which states reach each
// other, the largest strong component of a directed graph is factored before and after, and for any
// other chain that is an error.
func (s *Study) WhatIf(ctx context.Context, edit Edit, o Options) (Change, error) {
	if err := o.Validate(); err != nil {
		return Change{}, err
	}
	// A chain checks a new weight itself.
	if (edit.Add || edit.Weight != 0 && s.given.Chain == nil) && !(edit.Weight > 0 && edit.Weight <= math.MaxFloat64) {
		return Change{}, fmt.Errorf("the weight is %v: weights are strengths, and must be positive and finite", edit.Weight)
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	e, g := o.effort(), s.given.Graph
	if s.given.Chain != nil {
		return s.whatIfArc(ctx, edit, e)
	}
	if g == nil || g.Nodes() == 0 {
		return Change{}, walk.ErrNoNodes
	}
	p := &s.edits
	p.Lock()
	defer p.Unlock()
	if p.graph == nil || p.graph.Circuit.Limits.Bytes != e.Limits.Bytes { // That limit chooses the solver.
		p.graph = editable.New(g)
	}
	p.graph.Circuit.Limits, p.graph.Circuit.Progress = e.Limits, e.Report
	edit, notes, err := p.resolve(edit, func(name string) string { return nearest.Hint(name, g.Nodes(), g.Name) })
	if err != nil {
		return Change{}, err
	}
	outcome, err := p.graph.Preview(ctx, edit.U, edit.V, edit.Weight, notes...)
	return Change(outcome), err
}

// resolve returns the edit with any new node as V, and with the weight that the edge is to have.
func (p *previews) resolve(e Edit, hint func(name string) string) (_ Edit, notes []string, err error) {
	_, foundU := p.graph.Find(e.U)
	_, foundV := p.graph.Find(e.V)
	switch old := p.graph.Weight(e.U, e.V); {
	case !foundU && foundV && e.Weight > 0:
		return p.resolve(Edit{e.V, e.U, e.Weight, e.Add}, hint)
	case !foundU && e.Weight > 0:
		err = fmt.Errorf("neither %q nor %q is a node of the graph: at most one may be new. For the first, %s", e.U, e.V, hint(e.U))
	case !foundU:
		err = fmt.Errorf("%q is not a node of the graph: %s", e.U, hint(e.U))
	case !foundV && e.Weight == 0:
		err = fmt.Errorf("%q is not a node of the graph: %s", e.V, hint(e.V))
	case old == 0 && e.Weight == 0:
		err = fmt.Errorf("there is no edge between %q and %q to remove: name one that the graph has", e.U, e.V)
	case math.IsInf(p.graph.Net.Volume()+e.Weight+e.Weight, 0):
		err = fmt.Errorf("the weight %v is out of range: with it the weights add up to more than a float64 holds. Divide them all by one number", e.Weight)
	case !foundV:
		notes = []string{fmt.Sprintf("%q is not in the graph, so it is added as a new node.", e.V)}
	case old > 0 && e.Add:
		e.Weight += old
		notes = []string{fmt.Sprintf("%q and %q are joined already, so their weight goes from %g to %g.", e.U, e.V, old, e.Weight)}
	}
	return e, notes, err
}
