package kc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/internal/machine"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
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
	unsolvable   bool // by conjugate gradients
	trapped      bool // the last trees tried had a walk that stalled

	// trees is the work that they were foretold to take with the present
	// modes. That is 0 if it is unknown, and infinite if they are trapped.
	trees  float64
	paused *sampling.Tally // what they had when they were given up
	solves *solves         // nil until they are prepared
}

func (r *run) auto(ctx context.Context) (Result, error) {
	c := &chooser{run: r, first: max(afford.Estimate, sampling.MinSamples*scoringWork(r.graph))}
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
	return result, err
}

// errAgain says that a step gave no answer, and that there is more to try under the same limit.
var errAgain = errors.New("there is more to try")

// step tries the next way to sample.
func (c *chooser) step(ctx context.Context) (Result, error) {
	switch solves := c.solvesWork(); {
	case c.trees <= min(c.allowance(), solves):
		return c.tryTrees(ctx)
	case !c.searched && !c.Guarantee && !c.trapped:
		c.finder, c.searched = c.newFinder(), true
		return Result{}, errAgain
	case c.modesPay():
		return Result{}, cmp.Or(c.improveModes(ctx), errAgain)
	case c.limit > c.first && solves <= 2*c.limit:
		result, err := c.trySolves(ctx)
		c.unsolvable = errors.Is(err, iterative.ErrStalled) || errors.Is(err, laplacian.ErrRange)
		if c.unsolvable {
			err = errAgain
		}
		return result, err
	case c.trapped && c.noFactor && c.unsolvable:
		return Result{}, errors.New("the weights are too far apart for any way to sample, and the graph's factor does not fit in memory: allow more memory")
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
	return c.finder != nil && !c.trapped && c.finder.Price() <= min(c.trees, 2*c.solvesWork()) && c.finder.Spent() <= max(firstModes*c.first, c.limit)
}

// nextLimit is what sampling was foretold to cost, unless more modes may yet bring that down.
func (c *chooser) nextLimit() float64 {
	next := min(c.trees, c.solvesWork())
	if math.IsInf(next, 1) {
		return 0
	}
	if c.finder != nil {
		next = min(next, 4*max(c.finder.Spent(), c.finder.Price()))
	}
	return next
}

func (c *chooser) setLimit(work float64, factorFits bool) {
	c.limit, c.noFactor = work, !factorFits
	if c.trapped && c.Guarantee { // Only trees give one, so they get another try with more steps.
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
	c.reason = fmt.Sprintf("Exact, because %s: the graph factors in about %s operations.", why, digits.Roughly(max(plan.Work(), 2)))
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
	b := &budget{
		work: min(c.allowance(), c.solvesWork()), each: scoringWork(c.core.Graph) + float64(workPerMode*c.deflation.Count*c.core.Nodes()),
		tally: c.paused, steps: stepLimit(2 * c.limit),
	}
	result, err := c.sample(ctx, c.treeMethod(), b)
	c.trees, c.trapped = cmp.Or(b.forecast, math.Inf(1)), b.forecast == 0
	if result.Samples > 0 {
		c.paused = b.tally
		c.keep(result)
	}
	if errors.Is(err, afford.ErrOverBudget) {
		err = errAgain
	}
	return result, err
}

// solvesWork is what sampling by solves has still to cost. Until they are prepared, that is a low guess.
func (c *chooser) solvesWork() float64 {
	switch {
	case c.Guarantee || c.unsolvable || !c.trapped && !afford.Fits(iterative.BlockSolverBytes(c.graph), c.Memory):
		return math.Inf(1)
	case c.solves != nil:
		return c.solves.Work / 3 // A unit of their work takes about a third as long as one of a tree's, which waits on cache misses.
	}
	// No graph's probes vary by much less than 1/√n.
	blocks := 1 / (float64(c.graph.Nodes()) * c.RelativeError * c.RelativeError) / kernel.Lanes
	return afford.Solves(c.graph.Edges(), 6+int(min(blocks, 1e9)))
}

// trySolves prepares them, or else samples.
func (c *chooser) trySolves(ctx context.Context) (result Result, err error) {
	c.reason = "Sampled by Laplacian solves, because random spanning trees vary widely here, and " + c.exactCost()
	if c.trapped {
		c.reason = "Sampled by Laplacian solves, because random walks get trapped on this graph, and " + c.exactCost()
	}
	if c.solves != nil {
		return c.solves.sample(ctx, iterative.ErrStalled)
	}
	// Trapped walks leave no other way, so only the process's own limit counts.
	if bytes, room := iterative.BlockSolverBytes(c.graph), machine.Have().Room; !afford.Fits(bytes, room/2) {
		return result, batch.Fit(bytes, room/2)
	}
	c.finder = nil
	if c.trapped {
		c.core, c.deflation = nil, modes.Deflation{}
	}
	g, _, err := tree.Local(c.graph)
	if err != nil {
		return result, err
	}
	system, err := probe.OfGraph(ctx, g, c.Seed, c.report)
	if err == nil {
		c.solves, err = c.prepareSolves(ctx, system, c.mostBlocks())
	}
	return result, cmp.Or(err, errAgain)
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
	c.paused, c.trees = nil, 0
	return c.deflate(ctx)
}
