package arrival

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Passage returns the mean time from one node to another. A factor that is rooted at the target
// gives that with no subtraction at all, which is worth an ordering of its own.
func Passage(ctx context.Context, w *walk.Walk, from, to int32, o walk.Effort) (time float64, err error) {
	matrix := sync.OnceValues(func() (*markov.Matrix, error) { return w.Matrix(ctx) })
	var planner *factor.Planner
	if w.Graph != nil {
		planner = factor.NewPlanner(w.Graph, to)
	}
	exact := func(limits factor.Limits) (err error) {
		if planner != nil {
			time, err = onGraph(ctx, w, planner, from, limits, o)
			if !errors.Is(err, laplacian.ErrRange) {
				return err
			}
		}
		m, err := matrix()
		if err != nil {
			return err
		}
		times, err := m.TimesTo(ctx, to, limits, o.Report)
		if err == nil {
			time = times[from]
		}
		return err
	}
	iterate := func(work float64, factorFits bool) (float64, error) {
		m, err := matrix()
		if err != nil {
			return 0, err
		}
		return m.Iterating(4, func(steps int) (err error) {
			o.Report("solving", 0)
			time, err = m.PassageTime(ctx, from, to, steps)
			return err
		})(work, factorFits)
	}
	if o.Exact {
		err = exact(o.Limits)
	} else {
		err = afford.Race(ctx, o.Limits, afford.Chain, exact, iterate)
	}
	if err == nil && (math.IsInf(time, 0) || math.IsNaN(time)) {
		err = markov.ErrRange
	}
	return time, err
}

// onGraph uses that, with each degree as a current, a node's potential is its time to the root.
func onGraph(ctx context.Context, w *walk.Walk, planner *factor.Planner, from int32, limits factor.Limits, o walk.Effort) (float64, error) {
	plan, err := planner.Plan(ctx, limits, o.Report)
	if err != nil {
		return 0, err
	}
	f, err := plan.Factor(ctx, o.Report)
	if err != nil {
		return 0, err
	}
	steps := batch.Degrees(w.Graph)
	err = f.Solve(ctx, steps, steps)
	return steps[from] * w.Step, err
}
