package track

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/twoforest/twoforest/internal/digits"
	"github.com/twoforest/twoforest/kc/graph"
)

// Tracker holds a changing graph and the constant of its largest component. It
// is for one goroutine at a time.
type Tracker struct {
	*namedGraph
	options Options
	anchor  int32 // a node of the followed component

	follower     follower // nil once closed
	stale        bool     // an update was interrupted, so the follower must start over
	startSeconds float64
	last         Step
}

// follower keeps the constant of one component of the tracker's network.
type follower interface {
	// start begins afresh on anchor's component.
	start(ctx context.Context, anchor int32) (notes []string, err error)
	// follow catches up with an event of the kinds within, joined and split,
	// or else says why it would rather start over.
	follow(ctx context.Context, e event) (restart string, err error)
	// report fills in the value and what goes with it.
	report(step *Step)
	close()
}

// New returns a tracker at step 0, which costs one estimate of g. Updates name
// nodes as [graph.Graph.Name] does. Close the tracker to end its workers.
func New(ctx context.Context, g *graph.Graph, o Options) (*Tracker, error) {
	began := time.Now()
	if err := o.Validate(); err != nil {
		return nil, err
	}
	named, err := newNamedGraph(g, o.Loops)
	if err != nil {
		return nil, err
	}
	t := &Tracker{namedGraph: named, options: o.withDefaults()}
	if t.anchor = t.net.Largest(0); t.options.Method == Exact {
		t.follower = &exactValue{options: t.options, net: t.net}
	} else {
		t.follower = &sample{options: t.options, net: t.net}
	}
	notes, err := t.start(ctx, t.anchor)
	if err != nil {
		t.Close()
		return nil, err
	}
	if size := t.net.Size(t.anchor); size.Nodes < g.Nodes() {
		notes = append(notes, fmt.Sprintf("The graph is not connected. κ is that of its largest component, which leaves out %d of %s and %d of %s.",
			g.Nodes()-size.Nodes, digits.Counted(g.Nodes(), "node"), g.Edges()-size.Edges, digits.Counted(g.Edges(), "edge")))
	}
	t.record(Step{Notes: notes}, began)
	return t, nil
}

// Apply makes one update and returns the next step.
//
// After any error the graph and [Tracker.Last] are as they were, and the tracker
// can go on. A refused update, whose error wraps [ErrRefused], leaves no trace
// at all. One that ctx or a failure interrupts costs the next update a fresh start.
func (t *Tracker) Apply(ctx context.Context, u Update) (Step, error) {
	began := time.Now()
	if t.follower == nil {
		return Step{}, errors.New("the tracker is closed: make a new one")
	}
	before, after, err := t.weights(u)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Step{}, err
	}
	step := Step{Step: t.last.Step + 1}
	if before == after {
		return t.repeat(whyIdle(u, after), began), nil
	}
	nodes := len(t.names)
	change := t.change(u, before, after)
	e, anchor := t.perform(change)
	var notes []string
	if step.Restart, err = t.follow(ctx, e); err == nil && step.Restart != "" {
		notes, err = t.start(ctx, anchor)
	}
	if t.stale = err != nil; t.stale {
		t.revert(change, nodes)
		return Step{}, err
	}
	t.anchor = anchor
	step.Notes = append(t.describe(e, t.names[nodes:]), notes...)
	return t.record(step, began), nil
}

func (t *Tracker) follow(ctx context.Context, e event) (restart string, err error) {
	switch {
	case t.stale:
		return "the update before was interrupted", nil
	case e.kind == overtaken:
		return "another component became the largest", nil
	case e.kind == elsewhere:
		return "", nil
	}
	return t.follower.follow(ctx, e)
}

func (t *Tracker) start(ctx context.Context, anchor int32) (notes []string, err error) {
	began := time.Now()
	if notes, err = t.follower.start(ctx, anchor); err == nil {
		t.startSeconds = time.Since(began).Seconds()
	}
	return notes, err
}

func (t *Tracker) record(step Step, began time.Time) Step {
	size := t.net.Size(t.anchor)
	step.Method, step.Seed, step.Nodes, step.Edges = t.options.Method, t.options.Seed, size.Nodes, size.Edges
	if step.Notes == nil {
		step.Notes = []string{}
	}
	t.follower.report(&step)
	if step.FreshSeconds = t.startSeconds; step.Samples > 0 {
		step.FreshSeconds *= step.EffectiveSamples / float64(step.Samples)
	}
	step.Seconds = time.Since(began).Seconds()
	t.last = step
	return step
}

// repeat counts a step that changed nothing.
func (t *Tracker) repeat(note string, began time.Time) Step {
	t.last.Step++
	t.last.Notes, t.last.Restart, t.last.Seconds = []string{note}, "", time.Since(began).Seconds()
	return t.last
}

// Last returns the latest step.
func (t *Tracker) Last() Step { return t.last }

// Weight returns the weight of the edge between two nodes, or 0 if there is none.
func (t *Tracker) Weight(u, v string) float64 { return t.weight(u, v) }

// Graph returns a copy of the whole graph as it now is, with names. Nodes keep
// their numbers, new ones come last, and a node stays when its edges are gone.
func (t *Tracker) Graph() (*graph.Graph, error) { return t.copy() }

// Close ends the workers and lets go of the trees. Only [Tracker.Apply] stops working.
func (t *Tracker) Close() {
	if t.follower != nil {
		t.follower.close()
		t.follower = nil
	}
}
