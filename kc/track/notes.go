package track

import (
	"fmt"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// describe tells the user which nodes are new, and how the followed component changed.
func (t *Tracker) describe(e network.Event, newNames []string) (notes []string) {
	for _, name := range newNames {
		notes = append(notes, fmt.Sprintf("%q is a new node.", name))
	}
	size := digits.Counted(e.Size.Nodes, "node")
	if kindOf(t.graph) != "" && e.Kind == network.Overtaken {
		return append(append(notes, fmt.Sprintf("The largest strong component now has %s.", size)), t.graph.LeftOut()...)
	}
	switch e.Kind {
	case network.Elsewhere:
		return append(notes, "The edge lies outside the largest component, so κ is as it was.")
	case network.Joined:
		return append(notes, fmt.Sprintf("The largest component gained %s and now has %s.", digits.Counted(len(e.Piece), "node"), size))
	case network.Split:
		return append(notes, fmt.Sprintf("The edge was a bridge: the largest component lost %s and now has %s.", digits.Counted(len(e.Piece), "node"), size))
	case network.Overtaken:
		return append(notes, fmt.Sprintf("Another component is now the largest: κ is that of the %s around %q.", size, t.graph.Names()[e.Anchor]))
	default:
		return notes
	}
}
