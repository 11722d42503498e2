package kc

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Estimate returns the Kemeny constant of g. If g is not connected that is
// infinite, so it uses the largest component and notes what it left out.
//
// If the context ends or the timeout passes, Estimate returns the estimate so
// far, marked Short, and no error. With no estimate yet, the error wraps the
// context's. If a Remote dies the others take over, and the answer is the same.
func Estimate(ctx context.Context, g *graph.Graph, o Options) (Result, error) {
	if err := o.Validate(); err != nil {
		return Result{}, err
	}
	if g == nil || g.Nodes() == 0 {
		return Result{}, errors.New("the graph has no nodes: give it at least one")
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	r := &run{Options: o.withDefaults(), began: time.Now()}
	result, err := r.compute(ctx, g)
	if err != nil && ctx.Err() != nil {
		return Result{}, &stoppedError{r.phase, ctx.Err()}
	}
	return result, err
}

// stoppedError says in a user's words what the context's error means.
type stoppedError struct {
	phase string
	cause error
}

func (e *stoppedError) Unwrap() error { return e.cause }

func (e *stoppedError) Error() string {
	if errors.Is(e.cause, context.DeadlineExceeded) {
		return "time ran out while " + e.phase + ", before there was an estimate: allow more time, or try another method"
	}
	return "stopped while " + e.phase + ", before there was an estimate"
}

// run is one call of Estimate.
type run struct {
	Options
	began time.Time
	graph *graph.Graph // the component
	chain *chain.Chain // in its place, for EstimateChain
	root  int32
	core  *core.Core // nil until trees are sampled
	notes []string

	finder    *modes.Finder   // nil unless it has more to do
	deflation modes.Deflation // of the core, by the modes found so far

	reason     string
	phase      string
	phaseBegan time.Time
}

func (r *run) compute(ctx context.Context, whole *graph.Graph) (Result, error) {
	r.report("preparing", 0)
	if err := r.takeComponent(whole); err != nil {
		return Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	switch {
	case r.graph.Nodes() == 1:
		return r.exactResult(Exact, 0), nil
	case r.Method == Auto:
		return r.auto(ctx)
	case r.Method == Exact:
		return r.exact(ctx)
	case r.Method == Deflated:
		return r.deflated(ctx)
	}
	return r.sample(ctx, r.Method, nil)
}

func (r *run) takeComponent(whole *graph.Graph) (err error) {
	split := component.Of(whole)
	r.graph, r.notes = split.Largest, split.Notes()
	if r.Root == "" {
		r.root = tree.Heaviest(r.graph)
		return nil
	}
	r.root, err = split.Root(r.Root)
	return err
}

// result returns what is known of a result whatever its value.
func (r *run) result(method Method) Result {
	result := Result{Method: method, Seed: r.Seed, Seconds: time.Since(r.began).Seconds(), Notes: slices.Clone(r.notes), Confidence: r.Confidence, Reason: r.reason}
	if r.chain != nil {
		result.Kind, result.Nodes, result.Edges = r.chain.Kind(), r.chain.States(), r.chain.Arcs()
	} else {
		result.Nodes, result.Edges = r.graph.Nodes(), r.graph.Edges()
	}
	return result
}

func (r *run) exactResult(method Method, kemeny float64) Result {
	result := r.result(method)
	result.Kemeny, result.Low, result.High, result.Confidence, result.Exact = kemeny, kemeny, kemeny, 1, true
	return result
}

// report tells of a phase that has no estimate to show.
func (r *run) report(phase string, fraction float64) {
	if progress := r.advance(phase, fraction); r.Progress != nil {
		r.Progress(progress)
	}
}

// advance guesses the time left from the time that the phase has taken. Nobody
// knows how many slow modes are still to be found, so that phase gets no guess.
func (r *run) advance(phase string, fraction float64) Progress {
	if phase != r.phase {
		r.phase, r.phaseBegan = phase, time.Now()
	}
	progress := Progress{Phase: phase, Fraction: fraction, SecondsLeft: -1}
	if seconds := time.Since(r.phaseBegan).Seconds(); fraction > 0 && seconds > 0.1 && phase != modes.Phase {
		progress.SecondsLeft = seconds * (1 - fraction) / fraction
	}
	return progress
}
