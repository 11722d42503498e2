package kc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/nearest"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Edit changes the edge between two named nodes, or the arc from U to V. In an undirected graph one of the two may be a new node.
type Edit struct {
	U      string  `json:"u"`
	V      string  `json:"v,omitempty"`
	Weight float64 `json:"weight,omitempty"`
	Action Action  `json:"action,omitempty"`
}

// Action is what an [Edit] does.
type Action string

// The actions.
const (
	Set        Action = ""            // gives the edge the weight; 0 removes it
	Add        Action = "add"         // adds the weight to any that is there
	Take       Action = "take"        // takes the weight from what is there
	RemoveNode Action = "remove-node" // removes U, with all its edges
)

// after returns the weight that the edit leaves.
func (e Edit) after(before float64) (float64, error) {
	switch {
	case e.Action == Add:
		return before + e.Weight, nil
	case e.Action == Set:
		return e.Weight, nil
	case math.Abs(e.Weight-before) <= editable.SameWeight*before:
		return 0, nil
	case e.Weight > before:
		return 0, fmt.Errorf("the weight from %q to %q is only %v, so %v can't be taken from it: take less, or remove it", e.U, e.V, before, e.Weight)
	}
	return before - e.Weight, nil
}

// needsEdge reports whether the edit makes no sense without one.
func (e Edit) needsEdge() bool { return e.Action == Take || e.Weight == 0 }

func (e Edit) validate() error {
	switch {
	case !slices.Contains([]Action{Set, Add, Take, RemoveNode}, e.Action):
		return fmt.Errorf("there is no action %q: choose add, take, remove-node, or none to set the weight", e.Action)
	case e.Action != RemoveNode && (e.Action != Set || e.Weight != 0) && !(e.Weight > 0 && e.Weight <= math.MaxFloat64):
		return fmt.Errorf("the weight is %v: weights are strengths, and must be positive and finite", e.Weight)
	}
	return nil
}

// Change is what some edits would do to κ of the largest component.
type Change struct {
	Delta float64 `json:"delta"` // κ after, less κ before

	// Known says whether Before and After are given. They are wherever κ itself
	// is cheap to find; Delta never needs it.
	Known  bool    `json:"known"`
	Before float64 `json:"before,omitzero"`
	After  float64 `json:"after,omitzero"`

	// Bridge says that they cut the largest component apart. Its κ then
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

// WhatIf tells exactly what some edits would do to κ, all together, and keeps none. Each sees those before it. That takes
// two solves for each edge that changes, so the walk may have any size. For one edit of an undirected graph the study keeps
// the solver, for the next.
//
// A weight is in the walk's own units. Unless those are rates, a chain's row is scaled to 1
// again afterwards. If the edits change which states reach each other, the
// answer is for the largest strong component. For a Markov chain that is an error, unless they remove a node.
func (s *Study) WhatIf(ctx context.Context, edits []Edit, o Options) (Change, error) {
	err := o.Validate()
	for _, edit := range edits {
		err = cmp.Or(err, edit.validate())
	}
	if len(edits) == 0 {
		err = errors.New("there is no edit: give at least one")
	}
	if err != nil {
		return Change{}, err
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	e, g := o.effort(), s.given.Graph
	switch {
	case s.given.Chain != nil:
		return s.whatIfArcs(ctx, edits, e)
	case g == nil || g.Nodes() == 0:
		return Change{}, walk.ErrNoNodes
	case len(edits) > 1 || edits[0].Action == RemoveNode:
		return s.whatIfTogether(ctx, edits, e)
	}
	p := &s.edits
	p.Lock()
	defer p.Unlock()
	if p.graph == nil || p.graph.Circuit.Limits.Bytes != e.Limits.Bytes { // That limit chooses the solver.
		p.graph = editable.New(g)
	}
	p.graph.Circuit.Limits, p.graph.Circuit.Progress = e.Limits, e.Report
	edit, notes, err := resolve(p.graph, edits[0], nil)
	if err != nil {
		return Change{}, err
	}
	outcome, err := p.graph.Preview(ctx, edit.U, edit.V, edit.Weight, notes...)
	return Change(outcome), err
}

// resolve returns the edit with any new node as V, and with the weight that the edge is to have. Some nodes are gone.
func resolve(g *editable.Graph, e Edit, gone []string) (_ Edit, notes []string, err error) {
	hint := func(name string) string {
		return nearest.Hint(name, len(g.Names()), func(u int32) string { return g.Names()[u] })
	}
	_, foundU := g.Find(e.U)
	_, foundV := g.Find(e.V)
	old := g.Weight(e.U, e.V)
	switch err = e.touches(gone); {
	case err != nil || e.Action == RemoveNode && foundU:
		return e, nil, err
	case !foundU && (e.needsEdge() || e.Action == RemoveNode):
		err = fmt.Errorf("%q is not a node of the graph: %s", e.U, hint(e.U))
	case !foundU && foundV:
		return resolve(g, Edit{e.V, e.U, e.Weight, e.Action}, gone)
	case !foundU:
		err = fmt.Errorf("neither %q nor %q is a node of the graph: at most one may be new. For the first, %s", e.U, e.V, hint(e.U))
	case !foundV && e.needsEdge():
		err = fmt.Errorf("%q is not a node of the graph: %s", e.V, hint(e.V))
	case old == 0 && e.needsEdge():
		err = fmt.Errorf("there is no edge between %q and %q to remove: name one that the graph has", e.U, e.V)
	case math.IsInf(g.Volume()+e.Weight+e.Weight, 0):
		err = fmt.Errorf("the weight %v is out of range: with it the weights add up to more than a float64 holds. Divide them all by one number", e.Weight)
	case !foundV:
		notes = []string{fmt.Sprintf("%q is not in the graph, so it is added as a new node.", e.V)}
	case old > 0 && e.Action == Add:
		notes = []string{fmt.Sprintf("%q and %q are joined already, so their weight goes from %g to %g.", e.U, e.V, old, old+e.Weight)}
	}
	if err == nil {
		e.Weight, err = e.after(old)
	}
	return e, notes, err
}

func (e Edit) touches(gone []string) error {
	if i := slices.IndexFunc(gone, func(name string) bool { return name == e.U || name == e.V && e.Action != RemoveNode }); i >= 0 {
		return fmt.Errorf("%q is removed by an earlier edit: leave out one of the two", gone[i])
	}
	return nil
}

// resize records the components' sizes, given their nodes, ascending, and those that were removed.
func (c *Change) resize(before, after, removed []int32, component string) {
	c.Nodes, c.NodesAfter = len(before), len(after)
	cutOff := 0
	for _, u := range before {
		if _, kept := slices.BinarySearch(after, u); !kept && !slices.Contains(removed, u) {
			cutOff++
		}
	}
	if c.Bridge = cutOff > 0; !slices.Equal(before, after) {
		note := fmt.Sprintf("The largest %s goes from %d nodes to %d.", component, c.Nodes, c.NodesAfter)
		if c.Bridge && removed != nil {
			note += fmt.Sprintf(" That cuts off %s, which alone may lower κ.", digits.Counted(cutOff, "other"))
		}
		c.Notes = append(c.Notes, note)
	}
}

// compare records two values of κ.
func (c *Change) compare(before, after float64) {
	c.Known, c.Before, c.After, c.Delta = true, before, after, editable.Settled(after-before, before)
}
