package editable

import (
	"context"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// Outcome has the fields of kc.Change, which describes them.
type Outcome struct {
	Delta         float64
	Known         bool
	Before, After float64
	Bridge        bool
	Nodes         int
	NodesAfter    int
	Notes         []string
}

// Preview tells exactly what [Graph.Set] would do to κ of the largest component.
// Its notes follow the given ones.
func (g *Graph) Preview(ctx context.Context, u, v string, weight float64, notes ...string) (Outcome, error) {
	size := g.Net.Size(g.Anchor)
	o := Outcome{Nodes: size.Nodes, NodesAfter: size.Nodes, Notes: append(LeftOut(g.Net.Total(), size), notes...)}
	edit := g.prepare(u, v, weight)
	defer g.truncate(edit.Nodes)
	err := ctx.Err()
	if err == nil && edit.change.Delta() != 0 {
		var e network.Event
		e, o.Delta, err = g.Circuit.Foresee(ctx, edit.change)
		o.Bridge, o.NodesAfter = e.Bridge, e.Size.Nodes
		o.explain(e, edit.Nodes)
	}
	if err == nil {
		err = g.findValues(ctx, &o, edit.change)
	}
	if err != nil {
		return Outcome{}, err
	}
	return o, nil
}

func (o *Outcome) explain(e network.Event, nodes int) {
	note := func(format string, args ...any) { o.Notes = append(o.Notes, fmt.Sprintf(format, args...)) }
	if e.Bridge {
		note("The edge is a bridge: without it the component falls in two, and its κ is infinite. The change given is to κ of the largest component that remains, which has %d of %d nodes.", o.NodesAfter, nodes)
	}
	switch {
	case e.Kind == network.Elsewhere:
		note("The edge lies outside the largest component, so κ stays as it is.")
	case e.Kind == network.Overtaken:
		note("Another component, of %d nodes, becomes the largest, so the change compares two different sets of nodes.", o.NodesAfter)
	case e.Kind == network.Joined && int(e.V) < nodes:
		note("The edge joins another component to the largest, which grows from %d to %d nodes.", o.Nodes, o.NodesAfter)
	}
}

// findValues adds κ before and after, if that is cheap.
func (g *Graph) findValues(ctx context.Context, o *Outcome, change network.Change) (err error) {
	if o.Known, err = g.Circuit.Cheap(ctx); err != nil || !o.Known {
		return err
	}
	if o.Before, err = g.Circuit.Kemeny(ctx); err != nil {
		return err
	}
	o.Delta = Settled(o.Delta, o.Before)
	if o.After = o.Before + o.Delta; o.After < o.Before/1e4 { // The sum has cancelled.
		o.After, err = g.Circuit.KemenyAfter(ctx, change)
	}
	return err
}

// Settled turns a change that is only rounding into 0, so that its sign is not
// taken for a finding.
func Settled(delta, kemeny float64) float64 {
	if math.Abs(delta) <= 1e-14*kemeny {
		return 0
	}
	return delta
}

// LeftOut says what of a graph is not in its largest component, if anything.
func LeftOut(whole, largest network.Size) []string {
	if whole.Nodes == largest.Nodes {
		return []string{}
	}
	return []string{fmt.Sprintf("The graph is not connected. κ is that of its largest component, which leaves out %d of %s and %d of %s.",
		whole.Nodes-largest.Nodes, digits.Counted(whole.Nodes, "node"), whole.Edges-largest.Edges, digits.Counted(whole.Edges, "edge"))}
}
