package network

import "slices"

// Kind says what a change does to the largest component.
type Kind int

// The kinds of event.
const (
	Elsewhere Kind = iota // nothing
	Within                // changes one of its edges, and leaves its nodes
	Joined                // a bridge from its node U brings it a piece
	Split                 // the loss of a bridge at its node U takes a piece away
	Overtaken             // makes another component the largest
)

// Event is a change as the largest component sees it.
type Event struct {
	Change
	Kind  Kind
	Piece []int32 // in breadth-first order from V
	// Bridge says that the change cuts that component in two, whichever is then the largest.
	Bridge bool
	Anchor int32 // a node of the largest component afterwards
	Size   Size  // of that component
}

// Perform applies a change. The anchor is a node of the largest component.
func (c *Components) Perform(change Change, anchor int32) Event {
	if !c.Together(change.U, anchor) {
		change.U, change.V = change.V, change.U
	}
	e, inside := Event{Change: change, Kind: Within, Anchor: change.U}, c.Together(change.U, anchor)
	if inside && !c.Together(e.U, e.V) {
		e.Kind, e.Piece = Joined, slices.Clone(c.Reach(e.V))
	}
	c.Apply(change)
	switch {
	case !inside:
		e.Kind, e.Anchor = Elsewhere, c.Largest(anchor)
		if !c.Together(e.Anchor, anchor) {
			e.Kind = Overtaken
		}
	case !c.Together(e.U, e.V):
		c.describeSplit(&e)
	}
	e.Size = c.Size(e.Anchor)
	return e
}

func (c *Components) describeSplit(e *Event) {
	if c.Size(e.U).Nodes < c.Size(e.V).Nodes {
		e.U, e.V = e.V, e.U
	}
	if e.Anchor = c.Largest(e.U); c.Together(e.Anchor, e.V) {
		e.U, e.V = e.V, e.U
	}
	e.Kind, e.Bridge = Overtaken, true
	if c.Together(e.Anchor, e.U) {
		e.Kind, e.Piece = Split, slices.Clone(c.Reach(e.V))
	}
}

// Try performs a change, calls look, and then puts everything back, even the
// order of the arcs and the last bits of the degrees.
func (c *Components) Try(change Change, anchor int32, look func(Event)) {
	ends := [2]int32{change.U, change.V}
	places, degrees, volume := [2]int{c.find(ends[0], ends[1]), c.find(ends[1], ends[0])}, [2]float64{c.degree[ends[0]], c.degree[ends[1]]}, c.volume
	look(c.Perform(change, anchor))
	c.Apply(change.Inverse())
	for i, u := range ends {
		if arcs := c.arcs[u]; change.After == 0 && places[i] >= 0 {
			arcs[places[i]], arcs[len(arcs)-1] = arcs[len(arcs)-1], arcs[places[i]]
		}
		c.degree[u] = degrees[i]
	}
	c.volume = volume
}

// mostParts is about how many single changes cost as much as starting over.
const mostParts = 32

// Parts breaks an event of the kinds Within and Joined into changes that each
// leave the component connected: first those that add a leaf V, then the others.
// It gives up if they are many.
func (e Event) Parts(net *Components) (leaves, others []Change, small bool) {
	if e.Kind == Within {
		return nil, []Change{e.Change}, true
	}
	leaves = []Change{e.Change}
	for i, v := range e.Piece {
		for _, arc := range net.Arcs(v) {
			change := Change{U: arc.To, V: v, After: arc.Weight}
			switch {
			case len(leaves)+len(others) > mostParts:
				return nil, nil, false
			case !slices.Contains(e.Piece[:i], arc.To):
			case len(leaves) == i:
				leaves = append(leaves, change)
			default:
				others = append(others, change)
			}
		}
		if loop := net.Weight(v, v); loop > 0 {
			others = append(others, Change{U: v, V: v, After: loop})
		}
	}
	return leaves, others, true
}
