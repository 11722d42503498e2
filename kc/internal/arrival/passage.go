package arrival

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// mostCancelled bounds the longest time to the target, against the one that is wanted. An iteration has the digits of the longest.
const mostCancelled = 1e8

// Passage returns the mean time from one node to another.
func Passage(ctx context.Context, w *walk.Walk, from, to int32, o walk.Effort) (time float64, err error) {
	if w.Graph != nil {
		time, err = onGraph(ctx, w.Graph, from, to, o)
		time *= w.Step
	}
	if w.Graph == nil || errors.Is(err, laplacian.ErrRange) || errors.Is(err, factor.ErrTooLarge) {
		time, err = onChain(ctx, w, from, to, o)
	}
	if err == nil && (math.IsInf(time, 0) || math.IsNaN(time)) {
		err = markov.ErrRange
	}
	return time, err
}

// onGraph sends each node's degree into it as a current, and takes all out at the target. A node's potential
// above the target's is then its time to get there. A factor that is rooted at the target gives that with
// no subtraction at all, which is worth an ordering of its own.
func onGraph(ctx context.Context, g *graph.Graph, from, to int32, o walk.Effort) (time float64, err error) {
	planner := factor.NewPlanner(g, to)
	exact := func(limits factor.Limits) error {
		plan, err := planner.Plan(ctx, limits, o.Report)
		if err != nil {
			return err
		}
		f, err := plan.Factor(ctx, o.Report)
		if err != nil {
			return err
		}
		steps := batch.Degrees(g)
		err = f.Solve(ctx, steps, steps)
		time = steps[from]
		return err
	}
	if o.Exact {
		err = exact(o.Limits)
		return time, err
	}
	err = afford.Race(ctx, o.Limits, afford.Solver(g), exact, func(_ float64, factorFits bool) (float64, error) {
		o.Report("solving", 0)
		x := batch.Degrees(g)
		x[to] = 0
		x[to] = -kernel.Sum(x)
		err := iterative.New(g).Solve(ctx, x, x)
		time = x[from] - x[to]
		if err == nil && !(slices.Max(x)-slices.Min(x) <= mostCancelled*time) {
			err = iterative.ErrStalled
		}
		if errors.Is(err, iterative.ErrStalled) && factorFits {
			return math.Inf(1), afford.ErrOverBudget
		}
		return 0, err
	})
	return time, err
}

func onChain(ctx context.Context, w *walk.Walk, from, to int32, o walk.Effort) (time float64, err error) {
	m, err := w.Matrix(ctx)
	if err != nil {
		return 0, err
	}
	exact := func(limits factor.Limits) error {
		times, err := m.TimesTo(ctx, to, limits, o.Report)
		if err == nil {
			time = times[from]
		}
		return err
	}
	if o.Exact {
		err = exact(o.Limits)
		return time, err
	}
	err = afford.Race(ctx, o.Limits, afford.Chain, exact, m.Iterating(ctx, 6, o.Seed, o.Limits.Bytes, o.Report, func(s *markov.System) (err error) {
		time, err = s.PassageTime(ctx, from, to, o.Report)
		return err
	}))
	return time, err
}
