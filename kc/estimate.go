package kc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/tree"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Estimate returns the Kemeny constant of g. If g is not connected that is
// infinite, so it uses the largest component and notes what it left out.
//
// It is [Study.Estimate] for one question. To ask more, make a [Study].
func Estimate(ctx context.Context, g *graph.Graph, o Options) (Result, error) {
	if g == nil || g.Nodes() == 0 {
		return Result{}, cmp.Or(o.Validate(), errors.New("the graph has no nodes: give it at least one"))
	}
	return NewStudy(Walk{Graph: g}).Estimate(ctx, o)
}

// EstimateChain is [Estimate] for a Markov chain or a directed graph.
func EstimateChain(ctx context.Context, c *chain.Chain, o Options) (Result, error) {
	return NewStudy(Walk{Chain: cmp.Or(c, new(chain.Chain))}).Estimate(ctx, o)
}

// Estimate returns κ: the mean time to reach a node drawn from the stationary law, counting 0 if the
// walk starts there. Some books and programs count a return to it, and so report κ + 1.
//
// A reversible chain is a walk on a weighted graph, and takes every method. Any other takes
// Auto, Exact and ApproxKemeny.
//
// If the context ends or the timeout passes, Estimate returns the estimate so
// far, marked Short, and no error. With no estimate yet, the error wraps the
// context's. If a Remote dies the others take over, and the answer is the same.
func (s *Study) Estimate(ctx context.Context, o Options) (Result, error) {
	if err := o.Validate(); err != nil {
		return Result{}, err
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	r := &run{Options: o.withDefaults(), began: time.Now()}
	r.report("preparing", 0)
	w, err := s.main()
	if err != nil {
		return Result{}, err
	}
	result, err := w.estimate(ctx, r)
	if err == nil && o.Lag > 0 && result.Kind != "" && result.Kind != chain.Rates && result.Kemeny > 0 && !math.IsInf(result.High, 1) {
		s.boundByData(ctx, &result, r.Options)
	}
	return result, err
}

// estimated is a complete result without the walk's own notes, and the options that decide it.
type estimated struct {
	choices string
	result  Result
}

func (o Options) choices() string {
	o.Workers, o.Timeout, o.Lag, o.Progress, o.Remote = 0, 0, 0, nil, nil
	return fmt.Sprint(o)
}

func (w *subject) estimate(ctx context.Context, r *run) (Result, error) {
	r.walk, r.graph, r.notes = w.Walk, w.Graph, slices.Clone(w.Notes)
	result, err := r.compute(ctx)
	if err != nil && ctx.Err() != nil && r.earlier.Samples > 0 {
		return r.stoppedAt(r.earlier), nil
	}
	if err != nil && ctx.Err() != nil {
		return Result{}, &stoppedError{r.timer.Phase, "an estimate", ctx.Err()}
	}
	if err == nil && !result.Short {
		kept := &estimated{r.choices(), result}
		kept.result.Notes = slices.Clone(result.Notes[len(w.Notes):])
		w.last.Store(kept)
	}
	return result, err
}

// constant is κ for another question, which has no use for an estimate that was cut short. It runs
// nothing if the last estimate had the same options. If it makes a factor, it lends that to use.
func (w *subject) constant(ctx context.Context, o Options, use func(*factor.Factor)) (Result, error) {
	r := &run{Options: o.withDefaults(), began: time.Now(), lend: use}
	if last := w.last.Load(); last != nil && last.choices == r.choices() {
		result := last.result
		result.Notes = slices.Concat(w.Notes, result.Notes)
		return result, nil
	}
	r.report("preparing", 0)
	result, err := w.estimate(ctx, r)
	return result, cmp.Or(err, ctx.Err())
}

// stoppedError says in a user's words what the context's error means.
type stoppedError struct {
	phase, wanted string
	cause         error
}

func (e *stoppedError) Unwrap() error { return e.cause }

func (e *stoppedError) Error() string {
	if errors.Is(e.cause, context.DeadlineExceeded) {
		return "time ran out while " + e.phase + ", before there was " + e.wanted + ": allow more time, or try another method"
	}
	return "stopped while " + e.phase + ", before there was " + e.wanted
}

// run is one call of Estimate.
type run struct {
	Options
	began time.Time
	walk  *walk.Walk
	graph *graph.Graph         // the walk's; nil if it is not reversible
	lend  func(*factor.Factor) // nil unless another question has a use for the factor
	root  int32
	core  *core.Core // nil until trees are sampled
	notes []string

	finder    *modes.Finder   // nil unless it has more to do
	deflation modes.Deflation // of the core, by the modes found so far

	earlier Result // the best estimate of those that were given up
	reason  string
	timer   task.Timer
}

func (r *run) compute(ctx context.Context) (Result, error) {
	if err := r.findRoot(); err != nil {
		return Result{}, err
	}
	switch {
	case ctx.Err() != nil:
		return Result{}, ctx.Err()
	case len(r.walk.Nodes) == 1:
		return r.exactResult(Exact, 0), nil
	case r.graph == nil:
		return r.computeChain(ctx)
	case r.Method == Auto:
		return r.auto(ctx)
	case r.Method == Exact:
		return r.exact(ctx)
	case r.Method == Deflated:
		return r.deflated(ctx)
	}
	return r.sample(ctx, r.Method, nil)
}

func (r *run) findRoot() (err error) {
	switch {
	case r.graph == nil:
	case r.Root == "":
		r.root = tree.Heaviest(r.graph)
	default:
		r.root, err = r.walk.Root(r.Root)
	}
	return err
}

// keep remembers an estimate that the run goes on from, if it is the best so far.
func (r *run) keep(result Result) {
	if r.earlier.Samples == 0 || result.High-result.Kemeny <= r.earlier.High-r.earlier.Kemeny {
		r.earlier = result
	}
}

func (r *run) stoppedAt(earlier Result) Result {
	earlier.Short, earlier.Seconds = true, time.Since(r.began).Seconds()
	earlier.Notes = append(earlier.Notes, r.shortNote(earlier.Samples))
	return earlier
}

// result returns what is known of a result whatever its value.
func (r *run) result(method Method) Result {
	return Result{
		Method: method, Seed: r.Seed, Seconds: time.Since(r.began).Seconds(), Notes: slices.Clone(r.notes), Confidence: r.Confidence, Reason: r.reason,
		Kind: r.walk.Kind, Nodes: len(r.walk.Nodes), Edges: r.walk.Links(),
	}
}

// exactResult takes κ in steps.
func (r *run) exactResult(method Method, kemeny float64) Result {
	result := r.result(method)
	kemeny *= r.walk.Step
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
	left := r.timer.Left(phase, fraction)
	if phase == modes.Phase {
		left = -1
	}
	return Progress{Phase: phase, Fraction: fraction, SecondsLeft: left}
}
