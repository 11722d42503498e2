package kc

import (
	"context"
	"errors"
	"fmt"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// computeChain is for a walk that is not reversible.
func (r *run) computeChain(ctx context.Context) (Result, error) {
	switch {
	case r.Method != Auto && r.Method != Exact && r.Method != ApproxKemeny:
		return r.computeRounded(ctx)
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

// roundedNote is for an answer that comes from the reversible chain with the same flows.
const roundedNote = "The chain is reversible but for the rounding of its numbers, so it was taken to be."

// computeRounded is for a method that needs a reversible walk.
func (r *run) computeRounded(ctx context.Context) (Result, error) {
	if !markov.NearlyReversible(r.walk.Chain) {
		return Result{}, fmt.Errorf("the method %s has no directed form here, and this walk is not reversible: use auto, exact or approxkemeny", r.Method)
	}
	law, err := r.walk.Stationary(ctx, r.effort())
	if err == nil {
		r.walk, err = r.walk.BothWays(law)
	}
	if err != nil {
		return Result{}, err
	}
	r.graph, r.notes = r.walk.Graph, append(r.notes, roundedNote)
	return r.compute(ctx)
}

// chainRun is a run on a chain that is not reversible.
type chainRun struct {
	*run
	matrix *markov.Matrix
	solves *solves
	answer Result
}

// choose races the factor against the preparation of the samples. Once that has shown what they
// will cost, the factor gets a last look under that limit.
func (c *chainRun) choose(ctx context.Context) (Result, error) {
	const solves = 2 + sampling.MinSamples/kernel.Lanes // the pilot, and the fewest samples
	limits := c.limits()
	exact := func(limits factor.Limits) error { return c.exact(ctx, limits) }
	prepare := c.matrix.Iterating(ctx, solves, c.Seed, c.Memory, c.report, func(s *markov.System) error { return c.prepare(ctx, s) })
	var err error
	switch {
	case c.Method == Exact || c.Guarantee:
		err = exact(limits)
	case c.Method == ApproxKemeny || c.Samples > 0:
		err = prepare.Alone()
	default:
		err = afford.Race(ctx, limits, afford.Chain, exact, prepare)
		if err == nil && !c.answer.Exact && c.solves.Work > 2*max(afford.Chain, afford.Solves(c.walk.Links(), solves)) {
			limits.Work, limits.Hasty = c.solves.Work, true
			if err = exact(limits); errors.Is(err, factor.ErrTooDear) {
				err = nil
			}
		}
	}
	if err != nil || c.answer.Exact {
		return c.answer, err
	}
	result, err := c.solves.sample(ctx, markov.ErrStalled)
	if errors.Is(err, markov.ErrStalled) && c.Method == Auto && c.Samples == 0 {
		if last := exact(c.limits()); !errors.Is(last, factor.ErrTooLarge) {
			return c.answer, last
		}
	}
	return result, err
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

// prepare gives up a system with no factor if its samples would cost more than one.
func (c *chainRun) prepare(ctx context.Context, s *markov.System) (err error) {
	if c.Method == Auto && c.Samples == 0 {
		c.reason = "Sampled by linear solves, because that is cheaper here than a factor."
	}
	mostBlocks := c.mostBlocks()
	if s.Hasty() {
		mostBlocks = 0
	}
	if c.solves, err = c.prepareSolves(ctx, s, mostBlocks); err != nil {
		return err
	}
	if !s.Hasty() {
		return nil
	}
	if c.solves.Work > 2*afford.Solves(c.walk.Links(), sampling.MinSamples/kernel.Lanes) {
		return markov.ErrStalled
	}
	c.solves.system = s.Patient()
	c.solves.idle.Store(nil)
	return nil
}
