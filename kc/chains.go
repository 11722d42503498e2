package kc

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// EstimateChain is [Estimate] for a Markov chain or a directed graph. κ is the mean time to
// reach a state drawn from the stationary law, counting 0 if the walk starts there. Some books
// and programs count a return to it, and so report κ + 1.
//
// Of a directed graph it uses the largest strong component, and notes what it left out. Any other
// chain must be irreducible, and the error for one that is not names its closed classes.
//
// A reversible chain is a walk on a weighted graph, and takes every method. Any other takes
// Auto, Exact and ApproxKemeny.
func EstimateChain(ctx context.Context, c *chain.Chain, o Options) (Result, error) {
	if err := o.Validate(); err != nil {
		return Result{}, err
	}
	strong, err := component.OfChain(c)
	if err != nil {
		return Result{}, err
	}
	ctx, cancel := sampling.Derive(ctx, o.Timeout)
	defer cancel()
	r := &run{Options: o.withDefaults(), began: time.Now(), chain: strong.Used, notes: strong.Notes()}
	r.report("preparing", 0)
	result, err := r.computeChain(ctx)
	if err != nil && ctx.Err() != nil && !errors.As(err, new(*stoppedError)) {
		return Result{}, &stoppedError{r.phase, ctx.Err()}
	}
	return result, err
}

func (r *run) computeChain(ctx context.Context) (Result, error) {
	if r.chain.States() == 1 {
		return r.exactResult(Exact, 0), nil
	}
	if g, step, found := markov.Reversible(r.chain); found {
		return r.asGraph(ctx, g, step)
	}
	switch {
	case r.Method != Auto && r.Method != Exact && r.Method != ApproxKemeny:
		return Result{}, fmt.Errorf("the method %s has no directed form here, and this walk is not reversible: use auto, exact or approxkemeny, or ignore the directions with --undirected", r.Method)
	case r.Guarantee && r.Samples > 0:
		return Result{}, errors.New("samples give no guarantee where the walk is not reversible: leave out one of the two")
	case r.Root != "":
		r.notes = append(r.notes, "The root was ignored, since no trees are drawn where the walk is not reversible.")
	}
	m, err := markov.Of(ctx, r.chain)
	if err != nil {
		return Result{}, err
	}
	return (&chainRun{run: r, matrix: m}).choose(ctx)
}

// asGraph estimates on the graph of a reversible chain, whose walk takes the given time a step.
func (r *run) asGraph(ctx context.Context, g *graph.Graph, step float64) (Result, error) {
	asChain := func(result Result) Result {
		result.Kemeny, result.Low, result.High = result.Kemeny*step, result.Low*step, result.High*step
		result.Kind, result.Edges, result.Seconds = r.chain.Kind(), r.chain.Arcs(), time.Since(r.began).Seconds()
		result.Notes = slices.Concat(r.notes, result.Notes)
		return result
	}
	o := r.Options
	o.Timeout = 0
	if r.Progress != nil {
		o.Progress = func(p Progress) {
			p.Result = asChain(p.Result)
			for i, point := range p.Path {
				p.Path[i] = Point{point.Samples, point.Kemeny * step, point.Low * step, point.High * step}
			}
			r.Progress(p)
		}
	}
	result, err := Estimate(ctx, g, o)
	if err != nil {
		return Result{}, err
	}
	return asChain(result), nil
}

// chainRun is a run on a chain that is not reversible.
type chainRun struct {
	*run
	matrix *markov.Matrix
	probes markov.Probes
	work   float64 // that the samples are foretold to take
	answer Result
}

// choose races the factor against the preparation of the samples. Once that has shown what they
// will cost, the factor gets a last look under that limit.
func (c *chainRun) choose(ctx context.Context) (Result, error) {
	const solves = 1 + sampling.MinSamples/kernel.Lanes // the probes, and the fewest samples
	limits := factor.Limits{Bytes: c.Memory, Workers: c.Workers}
	exact := func(limits factor.Limits) error { return c.exact(ctx, limits) }
	prepare := func(steps int) error { return c.prepare(ctx, steps) }
	var err error
	switch {
	case c.Method == Exact || c.Guarantee:
		err = exact(limits)
	case c.Method == ApproxKemeny || c.Samples > 0:
		err = prepare(markov.HopelessSteps)
	default:
		if err = c.matrix.Race(ctx, limits, markov.CheapWork, solves, exact, prepare); err == nil && !c.answer.Exact && c.work > 2*markov.CheapWork {
			limits.Work, limits.Hasty = c.work, true
			if err = exact(limits); errors.Is(err, factor.ErrTooDear) {
				err = nil
			}
		}
	}
	if err != nil || c.answer.Exact {
		return c.answer, err
	}
	if c.Method == Auto && c.Samples == 0 {
		c.reason = "Sampled by linear solves, because that is cheaper here than a factor."
	}
	return c.sample(ctx)
}

func (c *chainRun) exact(ctx context.Context, limits factor.Limits) error {
	e, err := c.matrix.Factor(ctx, limits, c.report)
	if err != nil {
		return err
	}
	kemeny, _, err := e.Invert(ctx)
	if c.Method == Auto {
		c.reason = "Exact, because that is cheaper here than sampling: the chain factors in about " + digits.Roughly(e.Work) + " operations."
	}
	if err == nil {
		c.answer = c.exactResult(Exact, kemeny)
	}
	return err
}

// prepare finds the slow modes, and what the samples will cost.
func (c *chainRun) prepare(ctx context.Context, mostSteps int) error {
	c.report(modes.Phase, 0)
	// A residual of this size errs by far less than the interval, even along the slowest mode.
	c.probes = markov.Probes{Seed: c.Seed, Tolerance: min(c.RelativeError, 0.01) / 4, MostSteps: mostSteps}
	samples, steps, err := markov.NewSystem(c.matrix).NewProber(&c.probes).Prepare(ctx, c.RelativeError, c.matrix.MostBlocks(c.Memory), nil)
	c.work = max(samples, sampling.MinSamples) / kernel.Lanes * float64(steps) * c.matrix.StepWork()
	c.probes.MostSteps = 20*steps + 1000
	return err
}

func (c *chainRun) sample(ctx context.Context) (Result, error) {
	c.deflation.Count = c.probes.Count
	rule := sampling.Rule{RelativeError: c.RelativeError, Confidence: c.Confidence, Samples: int64(c.Samples), Slack: c.probes.Slack}
	s := &survey{run: c.run, method: ApproxKemeny, tally: sampling.NewTally(rule)}
	c.report("sampling", 0)
	return s.conclude(sampling.Run(ctx, c.pool(), s))
}

// pool is as for a graph. Each worker holds eight blocks of vectors, and a remote the chain and its modes too.
func (c *chainRun) pool() sampling.Pool {
	states, arcs := int64(c.chain.States()), int64(c.chain.Arcs())
	bytes, system := 550*states, markov.NewSystem(c.matrix)
	pool := sampling.Pool{Grain: kernel.Lanes, Start: func(context.Context) (sampling.Worker, error) {
		return sampling.Local(system.NewProber(&c.probes)), nil
	}}
	if c.Remote != nil {
		bytes += 16<<20 + 36*arcs + 24*states*int64(c.probes.Count)
		pool.Start = remoteStarter(c.Remote, func() ([]byte, error) { return markov.Encode(requestChain, c.matrix, c.probes) })
	}
	pool.Most = int(max(1, min(int64(c.Workers), c.Memory/bytes)))
	pool.Eager = min(pool.Most, sampling.MinSamples/kernel.Lanes)
	if c.Remote != nil {
		pool.Eager = min(pool.Eager, 1+int(arcs/20_000))
	}
	return pool
}
