package kc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

const (
	// firstModes is the work that modes may take before the exact method gets a
	// second look, against the first limit. Most graphs with bottlenecks need less.
	firstModes = 8

	// leastGain is the number of trees that modes must promise to save. They slow
	// each tree, and a promise from modes with no gap above them is too high.
	leastGain = 64

	// hopelessWork is the limit, against scoring one tree, at which a guarantee is
	// given up where no factor fits. A node or edge has then had some 20,000 steps.
	hopelessWork = 50_000
)

// chooser races the exact method against the samplers, and those against each other.
type chooser struct {
	*run
	first, limit float64
	noFactor     bool // it would not fit in memory
	searched     bool // for slow modes
	trapped      bool // the last trees tried had a walk that stalled

	// trees and solves are the work that each was foretold to take with the present
	// modes. That is 0 if it is unknown, and infinite for trees that are trapped.
	trees, solves float64

	paused  map[Method]*sampling.Tally // what sampling with the present modes had when it was given up
	earlier Result                     // the last such estimate
}

func (r *run) auto(ctx context.Context) (Result, error) {
	c := &chooser{run: r, first: max(afford.Estimate, sampling.MinSamples*scoringWork(r.graph)), paused: map[Method]*sampling.Tally{}}
	if r.Samples > 0 {
		r.reason = "Sampled, because a number of samples was asked for."
		return r.sample(ctx, c.treeMethod(), nil)
	}
	var result Result
	err := afford.Race(ctx, r.limits(), c.first, func(limits factor.Limits) (err error) {
		result, err = c.tryExact(ctx, limits)
		return err
	}, func(work float64, factorFits bool) (next float64, err error) {
		c.setLimit(work, factorFits)
		for err = errAgain; errors.Is(err, errAgain); {
			result, err = c.step(ctx)
		}
		return c.nextLimit(), err
	})
	return c.orEarlier(ctx, result, err)
}

// errAgain says that a step gave no answer, and that there is more to try under the same limit.
var errAgain = errors.New("there is more to try")

// step tries the next way to sample.
func (c *chooser) step(ctx context.Context) (Result, error) {
	solve := treesPerSolve * scoringWork(c.graph)
	canSolve := c.trapped && !c.Guarantee && c.limit > c.first && max(c.solves, sampling.MinSamples*solve) <= c.allowance()
	switch {
	case c.trees <= c.allowance():
		return c.tryTrees(ctx)
	case !c.searched && !c.Guarantee:
		c.finder, c.searched = c.newFinder(), true
		return Result{}, errAgain
	case c.modesPay():
		return Result{}, cmp.Or(c.improveModes(ctx), errAgain)
	case canSolve:
		c.reason = "Sampled by Laplacian solves, because random walks get trapped on this graph, and " + c.exactCost()
		return c.try(ctx, ApproxKemeny, solve, &c.solves)
	case c.trapped && c.noFactor && c.Guarantee && c.limit > hopelessWork*scoringWork(c.graph):
		return Result{}, errors.New("random walks get trapped on this graph, and its factor does not fit in memory: allow more memory, or drop the guarantee")
	}
	return Result{}, afford.ErrOverBudget
}

// allowance is what sampling may cost. That is less while better modes are cheap to get.
func (c *chooser) allowance() float64 {
	switch {
	case !c.searched && !c.Guarantee:
		return 1.5 * c.limit
	case c.finder != nil && !c.trapped:
		return 2 * max(min(c.limit, c.finder.Price()), 2*c.first)
	}
	return 2 * max(c.limit, 2*c.first)
}

// modesPay reports whether better modes would cost less than sampling without them, and fit the limit.
func (c *chooser) modesPay() bool {
	return c.finder != nil && c.finder.Price() <= c.trees && c.finder.Spent() <= max(firstModes*c.first, c.limit)
}

// nextLimit is what sampling was foretold to cost, unless more modes may yet bring that down.
func (c *chooser) nextLimit() float64 {
	next := c.trees
	if c.trapped {
		next = c.solves
	}
	if c.finder != nil {
		next = min(next, 4*max(c.finder.Spent(), c.finder.Price()))
	}
	return next
}

func (c *chooser) setLimit(work float64, factorFits bool) {
	c.limit, c.noFactor = work, !factorFits
	// A tree takes at least the time of its slow modes, so it may be sure to stall again.
	if c.trapped && float64(stepLimit(2*c.limit)) >= c.deflation.Time {
		c.trees = 0
	}
}

func (c *chooser) tryExact(ctx context.Context, limits factor.Limits) (Result, error) {
	plan, err := c.walk.Plan(ctx, limits, c.report)
	if err != nil {
		return Result{}, err
	}
	why := "sampling to this error would cost more"
	if limits.Work == c.first {
		why = "that is cheap here"
	} else if c.trapped {
		why = "random walks take very long to cross this graph"
	}
	c.reason = fmt.Sprintf("Exact, because %s: the graph factors in about %s operations.", why, digits.Roughly(plan.Work()))
	return c.solve(ctx, plan)
}

func (c *chooser) tryTrees(ctx context.Context) (Result, error) {
	if err := c.makeCore(ctx); err != nil {
		return Result{}, err
	}
	c.reason = "Sampled, because that is cheaper here: " + c.exactCost()
	if c.treeMethod() == Deflated {
		c.reason = "Sampled with the slow modes taken out, because walks are slow to pass between parts of this graph. Plain trees would vary widely, and " + c.exactCost()
	}
	result, err := c.try(ctx, c.treeMethod(), scoringWork(c.core.Graph)+float64(workPerMode*c.deflation.Count*c.core.Nodes()), &c.trees)
	c.trapped = math.IsInf(c.trees, 1)
	return result, err
}

// try samples within the allowance, and otherwise notes what it would have cost.
func (c *chooser) try(ctx context.Context, method Method, each float64, forecast *float64) (Result, error) {
	b := &budget{work: c.allowance(), each: each, tally: c.paused[method], steps: stepLimit(2 * c.limit)}
	result, err := c.sample(ctx, method, b)
	*forecast = cmp.Or(b.forecast, math.Inf(1))
	if result.Samples > 0 {
		c.earlier, c.paused[method] = result, b.tally
	}
	if errors.Is(err, afford.ErrOverBudget) {
		err = errAgain
	}
	return result, err
}

func (c *chooser) treeMethod() Method {
	switch {
	case c.Guarantee:
		return TTF // Its values have the tighter bound.
	case c.deflation.Count > 0:
		return Deflated
	}
	return Cut
}

func (c *chooser) exactCost() string {
	if c.noFactor {
		return "an exact answer would not fit in memory."
	}
	return "an exact answer would take more than " + digits.Roughly(c.limit) + " operations."
}

func (c *chooser) improveModes(ctx context.Context) error {
	if err := c.finder.Improve(ctx, func() bool { return !c.modesPay() }, c.report); err != nil {
		return err
	}
	if c.finder.Gain() < leastGain {
		if c.finder.Done() {
			c.finder = nil
		}
		return nil
	}
	clear(c.paused)
	c.solves = 0
	if !c.trapped {
		c.trees = 0
	}
	return c.deflate(ctx)
}

// orEarlier falls back on an earlier estimate if the run was stopped without one.
func (c *chooser) orEarlier(ctx context.Context, result Result, err error) (Result, error) {
	earlier := c.earlier
	if err == nil || ctx.Err() == nil || earlier.Samples == 0 {
		return result, err
	}
	earlier.Short, earlier.Seconds = true, c.result(earlier.Method).Seconds
	earlier.Notes = append(earlier.Notes, c.shortNote(earlier.Samples))
	return earlier, nil
}
