package track

import (
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/internal/digits"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// eventKind says what a change did to the followed component.
type eventKind int

const (
	elsewhere eventKind = iota // nothing
	within                     // changed one of its edges, and left its nodes
	joined                     // a bridge from its node U brought it a piece
	split                      // the loss of a bridge at its node U took a piece away
	overtaken                  // made another component the largest
)

// event is a change as the followed component sees it.
type event struct {
	network.Change
	kind  eventKind
	piece []int32 // in breadth-first order from V
}

// perform applies a change to the graph, and returns a node of the component to
// follow from now on.
func (t *Tracker) perform(c network.Change) (e event, anchor int32) {
	net := t.net
	if !net.Together(c.U, t.anchor) {
		c.U, c.V = c.V, c.U
	}
	inside := net.Together(c.U, t.anchor)
	if inside && !net.Together(c.U, c.V) {
		piece := slices.Clone(net.Reach(c.V))
		net.Apply(c)
		return event{c, joined, piece}, c.U
	}
	net.Apply(c)
	if inside && net.Together(c.U, c.V) {
		return event{Change: c, kind: within}, c.U
	}
	if !inside {
		if anchor = net.Largest(t.anchor); net.Together(anchor, t.anchor) {
			return event{Change: c, kind: elsewhere}, anchor
		}
		return event{Change: c, kind: overtaken}, anchor
	}
	if net.Size(c.U).Nodes < net.Size(c.V).Nodes {
		c.U, c.V = c.V, c.U
	}
	if anchor = net.Largest(c.U); net.Together(anchor, c.V) {
		c.U, c.V = c.V, c.U
	}
	if !net.Together(anchor, c.U) {
		return event{Change: c, kind: overtaken}, anchor
	}
	return event{c, split, slices.Clone(net.Reach(c.V))}, anchor
}

// describe tells the user which nodes are new, and how the followed component changed.
func (t *Tracker) describe(e event, newNames []string) (notes []string) {
	for _, name := range newNames {
		notes = append(notes, fmt.Sprintf("%q is a new node.", name))
	}
	size := digits.Counted(t.net.Size(t.anchor).Nodes, "node")
	switch e.kind {
	case elsewhere:
		return append(notes, "The edge lies outside the largest component, so κ is as it was.")
	case joined:
		return append(notes, fmt.Sprintf("The largest component gained %s and now has %s.", digits.Counted(len(e.piece), "node"), size))
	case split:
		return append(notes, fmt.Sprintf("The edge was a bridge: the largest component lost %s and now has %s.", digits.Counted(len(e.piece), "node"), size))
	case overtaken:
		return append(notes, fmt.Sprintf("Another component is now the largest: κ is that of the %s around %q.", size, t.names[t.anchor]))
	default:
		return notes
	}
}

// mostParts is about how many single changes cost as much as starting over.
const mostParts = 32

const largePiece = "a large component joined"

// parts breaks an event of the kinds within and joined into changes that each
// leave the component connected: first those that add a leaf V, then the others.
// It gives up if they are many.
func (e event) parts(net *network.Components) (leaves, others []network.Change, small bool) {
	if e.kind == within {
		return nil, []network.Change{e.Change}, true
	}
	leaves = []network.Change{e.Change}
	for i, v := range e.piece {
		for _, arc := range net.Arcs(v) {
			change := network.Change{U: arc.To, V: v, After: arc.Weight}
			switch {
			case len(leaves)+len(others) > mostParts:
				return nil, nil, false
			case !slices.Contains(e.piece[:i], arc.To):
			case len(leaves) == i:
				leaves = append(leaves, change)
			default:
				others = append(others, change)
			}
		}
		if loop := net.Weight(v, v); loop > 0 {
			others = append(others, network.Change{U: v, V: v, After: loop})
		}
	}
	return leaves, others, true
}
