package kc

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// computeChain is for a walk that is not reversible.
func (r *run) computeChain(ctx context.Context) (Result, error) {
	switch {
	case r.Method != Auto && r.Method != Exact && r.Method != ApproxKemeny:
		return Result{}, remedy.Errorf("the method %s has no directed form here, and this walk is not reversible: use auto, exact or approxkemeny, or ignore the directions with %s", r.Method, remedy.Set("undirected", true))
	case r.Guarantee && r.Samples > 0:
		return Result{}, errors.New("samples give no guarantee where the walk is not reversible: leave out one of the two")
	case r.Root != "":
		r.notes = append(r.notes, "The root was ignored, since no trees are drawn where the walk is not reversible.")
	}
	m, err := r.walk.Matrix(ctx)
	if err != nil {
		return Result{}, err
	}
	return (&chainRun{run: r, matrix: m}).choose(ctx)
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
	limits := c.limits()
	exact := func(limits factor.Limits) error { return c.exact(ctx, limits) }
	prepare := func(steps int) error { return c.prepare(ctx, steps) }
	var err error
	switch {
	case c.Method == Exact || c.Guarantee:
		err = exact(limits)
	case c.Method == ApproxKemeny || c.Samples > 0:
		err = prepare(markov.HopelessSteps)
	default:
		err = afford.Race(ctx, limits, afford.Chain, exact, c.matrix.Iterating(solves, prepare))
		if err == nil && !c.answer.Exact && c.work > 2*afford.Chain {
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
	found, err := c.matrix.Invert(ctx, c.walk.Memo, limits, c.report)
	if err != nil {
		return err
	}
	if c.Method == Auto {
		c.reason = "Exact, because that is cheaper here than sampling: the chain factors in about " + digits.Roughly(found.Work) + " operations."
	}
	c.answer = c.exactResult(Exact, found.Kemeny)
	return nil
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
	states, arcs := int64(len(c.walk.Nodes)), int64(c.walk.Links())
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
