package track

import (
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/maintain"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// chooser is [Auto]: it picks a follower, and picks again when the graph has changed much.
type chooser struct {
	follower
	options Options
	graph   *editable.Graph

	method Method
	edges  int  // of the component, at the choice
	redraw bool // the restart under way is only for the trees' weights
}

// With stored trees, the first deltaWork/(nodes + edges) updates get their exact change too,
// which takes some seconds in all. If that is fewer than leastDeltas updates, none gets it.
const deltaWork, leastDeltas = 5_000_000, 10

var whyChosen = map[Method]string{
	Exact:    "κ is followed exactly, because the graph is cheap to factor.",
	Balanced: "κ is followed by stored trees (balanced), because the graph is too dear to factor.",
	Deflated: "κ is followed from one estimate by exact changes (deflated), because the graph is too dear to factor, and stored trees would vary too widely or not fit.",
}

func (c *chooser) start(ctx context.Context) (notes []string, err error) {
	size := c.graph.Net.Size(c.graph.Anchor)
	if c.redraw {
		c.redraw = false
		return c.follower.start(ctx)
	}
	method, estimate, err := c.choose(ctx, size)
	if err != nil {
		return nil, err
	}
	if method != c.method {
		c.close()
		if c.method != "" || method != Exact {
			notes = []string{whyChosen[method]}
		}
		c.method, c.follower = method, c.newFollower(method, size)
	}
	c.edges = size.Edges
	if method == Deflated {
		return notes, c.follower.(*carriedValue).startFrom(ctx, estimate)
	}
	more, err := c.follower.start(ctx)
	return append(notes, more...), err
}

// choose takes [Exact] if the graph is cheap to factor. Otherwise it runs [kc.Auto], and
// takes [Balanced] if plain trees served that run and enough of them fit in memory.
func (c *chooser) choose(ctx context.Context, size network.Size) (Method, kc.Result, error) {
	if cheap, err := c.graph.Circuit.Ready(ctx); err != nil || cheap {
		return Exact, kc.Result{}, err
	}
	result, err := estimate(ctx, c.graph, c.options, kc.Auto)
	// The estimate was for half the error, which takes four times the trees. A tracker stores twice the trees.
	fits := int64(max(result.Samples/2, leastTrees))*maintain.Bytes(size.Nodes+size.Nodes/16+16, false) <= c.options.Memory
	if result.Method == kc.Cut && fits {
		return Balanced, result, err
	}
	return Deflated, result, err
}

func (c *chooser) newFollower(method Method, size network.Size) follower {
	o := c.options
	o.Method = method
	switch method {
	case Exact:
		return &exactValue{circuit: c.graph.Circuit, thrifty: true}
	case Deflated:
		return &carriedValue{options: o, graph: c.graph}
	}
	s := &sample{options: o, graph: c.graph}
	if deltas := deltaWork / (size.Nodes + size.Edges); deltas >= leastDeltas {
		s.deltasLeft, c.graph.Circuit.Rough = deltas, true
	}
	return s
}

func (c *chooser) follow(ctx context.Context, e network.Event) (restart string, err error) {
	if c.method != Exact && (e.Size.Edges > 2*c.edges || 3*e.Size.Edges < 2*c.edges) {
		return "the graph had changed enough to choose the method again", nil
	}
	restart, err = c.follower.follow(ctx, e)
	c.redraw = err == nil && restart != "" && c.method == Balanced && e.Kind == network.Within
	return restart, err
}

// report names an estimator whatever the method, so that the fields of a step's
// JSON do not depend on the choice.
func (c *chooser) report(step *Step) {
	c.follower.report(step)
	step.Estimator = c.options.Estimator
}

func (c *chooser) close() {
	if c.follower != nil {
		c.follower.close()
	}
}
