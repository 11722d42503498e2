package track

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// Tracker holds a changing graph and the constant of its largest component. It
// is for one goroutine at a time.
type Tracker struct {
	draft   *Draft
	graph   edited // the draft's
	undoes  bool   // edits go in the draft's journal, which grows with them
	options Options

	follower     follower // nil once closed
	followed     int      // the graph's count of edits when the follower last matched it
	startSeconds float64
	last         Step
}

// follower keeps the constant of the largest component of the tracker's graph.
type follower interface {
	// start begins afresh.
	start(ctx context.Context) (notes []string, err error)
	// follow catches up with an event of the kinds Within, Joined and Split,
	// or else says why it would rather start over.
	follow(ctx context.Context, e network.Event) (restart string, err error)
	// report fills in the value and what goes with it.
	report(step *Step)
	close()
}

// New returns a tracker at step 0, which costs one estimate of g. Updates name
// nodes as [graph.Graph.Name] does. Close the tracker to end its workers.
func New(ctx context.Context, g *graph.Graph, o Options) (*Tracker, error) {
	began := time.Now()
	draft, err := NewDraft(g)
	if err = cmp.Or(o.Validate(), err); err != nil {
		return nil, err
	}
	return newTracker(ctx, draft, false, o, began)
}

// NewChain is [New] for a chain or a directed graph, whose largest strong component it follows. Weights are in the
// chain's own units, and unless they are rates each row is scaled to 1. It stores no trees, so the Method is [Auto],
// [Exact], or [Deflated] to start from an estimate even where a factor is cheap.
func NewChain(ctx context.Context, c *chain.Chain, o Options) (*Tracker, error) {
	began := time.Now()
	draft, err := NewChainDraft(c)
	if err = cmp.Or(o.Validate(), err); err != nil {
		return nil, err
	}
	return newTracker(ctx, draft, false, o, began)
}

func newTracker(ctx context.Context, d *Draft, undoes bool, o Options, began time.Time) (*Tracker, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	t := &Tracker{draft: d, graph: d.graph, undoes: undoes, options: o.withDefaults()}
	switch g := d.graph.(type) {
	case *editable.Graph:
		t.follower = newFollower(g, t.options)
	case *editable.Chain:
		if !slices.Contains([]Method{"", Auto, Exact, Deflated}, o.Method) || o.Estimator != "" || o.RedrawBelow != 0 {
			return nil, errors.New("stored trees follow only an undirected graph: for a chain or a directed graph choose the method auto, exact or deflated, and no estimator or share to redraw below")
		}
		t.options.Method = cmp.Or(o.Method, Auto)
		t.follower = &chainValue{options: t.options, chain: g}
	}
	t.takeCircuit()
	notes, err := t.start(ctx)
	if err != nil {
		t.Close()
		return nil, err
	}
	t.record(Step{Notes: append(notes, t.graph.LeftOut()...)}, began)
	return t, nil
}

func newFollower(g *editable.Graph, o Options) follower {
	switch o.Method {
	case Auto:
		return &chooser{options: o, graph: g}
	case Exact:
		return &exactValue{circuit: g.Circuit}
	case Deflated:
		return &carriedValue{options: o, graph: g}
	}
	return &sample{options: o, graph: g}
}

// takeCircuit gives the graph's solver our settings, since a preview brings its own.
func (t *Tracker) takeCircuit() {
	g, undirected := t.graph.(*editable.Graph)
	if !undirected {
		return
	}
	o, circuit := t.options, g.Circuit
	circuit.Limits, circuit.Progress = factor.Limits{Bytes: o.Memory, Workers: o.Workers}, nil
	if o.Progress != nil {
		circuit.Progress = func(phase string, fraction float64) {
			o.Progress(kc.Progress{Phase: phase, Fraction: fraction, SecondsLeft: -1})
		}
	}
}

var errClosed = errors.New("the tracker is closed: make a new one")

// Apply makes one update and returns the next step.
//
// After any error the graph and [Tracker.Last] are as they were, and the tracker
// can go on. A refused update, whose error wraps [ErrRefused], leaves no trace
// at all. One that ctx or a failure interrupts costs the next update a fresh start.
func (t *Tracker) Apply(ctx context.Context, u Update) (Step, error) {
	began := time.Now()
	if t.follower == nil {
		return Step{}, errClosed
	}
	before, after, err := weights(t.graph, u, t.options.Loops)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Step{}, err
	}
	if before == after {
		return t.idle(ctx, whyIdle(u, after), began)
	}
	e, edit := t.graph.Set(u.U, u.V, after)
	step, err := t.advance(ctx, e, t.graph.Names()[edit.Nodes:], began)
	if err != nil {
		t.graph.Undo(edit)
	} else if t.undoes {
		t.draft.journal = append(t.draft.journal, edit)
	}
	return step, err
}

// Undo takes back the last edit of the [Draft] that the tracker came from, as one
// more step. If that is interrupted, the edit is undone all the same, and the next
// update costs a fresh start.
func (t *Tracker) Undo(ctx context.Context) (Step, error) {
	began := time.Now()
	switch {
	case t.follower == nil:
		return Step{}, errClosed
	case t.draft.Edits() == 0:
		return Step{}, refuse("there is no edit to undo: only the tracker of a Draft keeps them")
	}
	return t.advance(ctx, t.draft.undo(), nil, began)
}

// advance follows the event that the graph has just had.
func (t *Tracker) advance(ctx context.Context, e network.Event, newNames []string, began time.Time) (Step, error) {
	t.takeCircuit()
	step := Step{Step: t.last.Step + 1, Notes: t.describe(e, newNames)}
	var err error
	switch {
	case t.graph.Edits() != t.followed+1:
		step.Restart = outOfStep
	case e.Kind == network.Overtaken && kindOf(t.graph) != "":
		step.Restart = "the largest strong component has other states now"
	case e.Kind == network.Overtaken:
		step.Restart = "another component became the largest"
	case e.Kind != network.Elsewhere:
		step.Restart, err = t.follower.follow(ctx, e)
	}
	if err == nil && step.Restart != "" {
		var notes []string
		notes, err = t.start(ctx)
		step.Notes = append(step.Notes, notes...)
	}
	if err != nil {
		t.followed = -1
		return Step{}, err
	}
	t.record(step, began)
	if e.Kind == network.Elsewhere || e.Kind == network.Overtaken || step.Restart == outOfStep {
		t.last.Delta = nil
	}
	return t.last, nil
}

const outOfStep = "the update before was interrupted, or made apart from the tracker"

func (t *Tracker) start(ctx context.Context) (notes []string, err error) {
	began := time.Now()
	if notes, err = t.follower.start(ctx); err == nil {
		t.startSeconds = time.Since(began).Seconds()
	}
	return notes, err
}

func (t *Tracker) record(step Step, began time.Time) {
	size := t.graph.Size()
	step.Seed, step.Nodes, step.Edges = t.options.Seed, size.Nodes, size.Edges
	t.follower.report(&step)
	if step.Notes == nil {
		step.Notes = []string{}
	}
	step.FreshSeconds = t.startSeconds
	if step.Samples > 0 {
		step.FreshSeconds *= step.EffectiveSamples / float64(step.Samples)
	}
	step.Seconds = time.Since(began).Seconds()
	t.last, t.followed = step, t.graph.Edits()
}

// idle counts a step that changed nothing.
func (t *Tracker) idle(ctx context.Context, note string, began time.Time) (Step, error) {
	if t.graph.Edits() != t.followed {
		t.takeCircuit()
		notes, err := t.start(ctx)
		if err != nil {
			return Step{}, err
		}
		t.record(Step{Step: t.last.Step + 1, Notes: append(notes, note), Restart: outOfStep}, began)
	} else {
		t.last.Step++
		t.last.Notes, t.last.Restart, t.last.Seconds = []string{note}, "", time.Since(began).Seconds()
	}
	t.last.Delta = nil
	return t.last, nil
}

// Last returns the latest step.
func (t *Tracker) Last() Step { return t.last }

// Weight returns the weight of the edge between two nodes, or 0 if there is none.
func (t *Tracker) Weight(u, v string) float64 { return t.graph.Weight(u, v) }

// Graph returns a copy of the whole graph as it now is, with names. Nodes keep
// their numbers, new ones come last, and a node stays when its edges are gone.
func (t *Tracker) Graph() (*graph.Graph, error) { return t.draft.Graph() }

// Chain is [Draft.Chain].
func (t *Tracker) Chain() (*chain.Chain, error) { return t.draft.Chain() }

// Close ends the workers and lets go of the trees. Only [Tracker.Apply] stops working.
func (t *Tracker) Close() {
	if t.follower != nil {
		t.follower.close()
		t.follower = nil
	}
}
