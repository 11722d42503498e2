package kc

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Costs are in the exact method's unit of work: Σ c² over the factor's column
// counts, about one multiplication each. They come from counts and never from a
// clock or the number of workers, so that one seed gives one answer.
const (
	cheapWork = 5e8 // takes under a second, so it is always worth an exact answer

	workPerStep = 12 // of a walk
	workPerNode = 30 // scoring a tree
	workPerEdge = 15

	// pilotSamples are enough to forecast the cost of sampling within a small factor.
	pilotSamples = 8

	// hopelessSteps is how many steps a node or edge may take in one tree before
	// walking is given up, where no factor fits either. Most graphs need under 50.
	hopelessSteps = 20_000
)

var errOverBudget = errors.New("sampling would cost more than its budget")

// auto runs whichever of the exact method and sampling is cheaper, without
// knowing either cost beforehand. It tries them in turn under a limit that at
// least quadruples, so all that is given up costs less than what succeeds.
func (r *run) auto(ctx context.Context) (Result, error) {
	method := Cut
	if r.Guarantee {
		method = TTF // Its values have the tighter bound.
	}
	if r.Samples > 0 {
		r.reason = "Sampled, because a number of samples was asked for."
		return r.sample(ctx, method, nil)
	}
	limit := max(cheapWork, sampling.MinSamples*scoringWork(r.graph))
	why := "Exact, because that is cheap here"
	var earlier Result // from sampling that was given up
	for {
		plan, err := r.analyze(ctx, limit)
		switch {
		case err == nil:
			r.reason = fmt.Sprintf("%s: the graph factors in about %s operations.", why, roughly(plan.Work()))
			result, err := r.solve(ctx, plan)
			return r.orEarlier(ctx, result, err, earlier)
		case errors.Is(err, laplacian.ErrTooLarge):
			return r.withoutFactor(ctx, method)
		case !errors.Is(err, laplacian.ErrTooDear):
			return r.orEarlier(ctx, Result{}, err, earlier)
		}
		r.reason = fmt.Sprintf("Sampled, because that is cheaper here: an exact answer would take more than %s operations.", roughly(limit))
		b := &budget{run: r, work: 2 * limit}
		result, err := r.sample(ctx, method, b)
		if !errors.Is(err, errOverBudget) {
			return r.orEarlier(ctx, result, err, earlier)
		}
		why = "Exact, because sampling to this error would cost more"
		if b.forecast == 0 {
			why = "Exact, because random walks take very long to cross this graph"
		}
		earlier, limit = result, max(4*limit, b.forecast)
	}
}

// orEarlier falls back on an earlier estimate if the run was stopped without one.
func (r *run) orEarlier(ctx context.Context, result Result, err error, earlier Result) (Result, error) {
	if err == nil || ctx.Err() == nil || earlier.Samples == 0 {
		return result, err
	}
	earlier.Short, earlier.Seconds = true, r.result(earlier.Method).Seconds
	earlier.Notes = append(earlier.Notes, r.shortNote(earlier.Samples))
	return earlier, nil
}

// withoutFactor samples at any cost, unless the walks are trapped. Conjugate
// gradients then still get through.
func (r *run) withoutFactor(ctx context.Context, method Method) (Result, error) {
	r.reason = "Sampled, because the exact method's factor would not fit in memory."
	steps := hopelessSteps * int64(r.graph.Nodes()+r.graph.Edges())
	result, err := r.sample(ctx, method, &budget{run: r, work: math.Inf(1), steps: steps})
	if !errors.Is(err, errOverBudget) {
		return result, err
	}
	if r.Guarantee {
		return Result{}, errors.New("random walks get trapped on this graph, and its factor does not fit in memory: allow more memory, or drop the guarantee")
	}
	r.reason = "Sampled by Laplacian solves, because random walks get trapped on this graph and the exact method's factor would not fit in memory."
	return r.sample(ctx, ApproxKemeny, nil)
}

// budget is what sampling may cost before the exact method gets another try.
type budget struct {
	run      *run
	work     float64
	steps    int64   // for one tree; 0 for a share of work
	forecast float64 // the work that was over budget, or 0 if a walk stalled
}

// stepLimit lets one tree take four times its share.
func (b *budget) stepLimit() int64 {
	if b.steps > 0 {
		return b.steps
	}
	return int64(min(4*b.work/sampling.MinSamples/workPerStep, 1<<52))
}

// exceeded looks each time that the count doubles, and forgives what is spent.
func (b *budget) exceeded(t *sampling.Tally) bool {
	count := t.Count()
	if count < pilotSamples || count&(count-1) != 0 {
		return false
	}
	each := workPerStep*float64(t.Steps())/float64(count) + scoringWork(b.run.core.Graph)
	if left := each * (t.Forecast() - float64(count)); left > max(b.work, 2*each*float64(count)) {
		b.forecast = left
	}
	return b.forecast > 0
}

func scoringWork(g *graph.Graph) float64 {
	return float64(workPerNode*int64(g.Nodes()) + workPerEdge*int64(g.Edges()))
}

// roughly writes a count to two digits, as "960 million".
func roughly(count float64) string {
	scale := ""
	for _, next := range []string{" thousand", " million", " billion", " trillion"} {
		if count < 995 {
			break
		}
		count, scale = count/1000, next
	}
	if count >= 99.5 {
		return fmt.Sprintf("%.0f%s", 10*math.Round(count/10), scale)
	}
	return fmt.Sprintf("%.2g%s", count, scale)
}
