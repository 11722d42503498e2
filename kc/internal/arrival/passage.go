package arrival

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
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

// TimesTo returns the mean time from each node to the first of some targets, which ascend. In a reducible chain that
// is +Inf from where they may never be reached. An iteration makes sure of the digits of the longest time from the
// given starts or, with none, of every time.
func TimesTo(ctx context.Context, w *walk.Walk, targets, starts []int32, o walk.Effort) (times []float64, err error) {
	times = make([]float64, len(w.Nodes))
	single := len(targets) == 1 && !w.Reducible
	var states []int32 // that are solved for, beside the targets
	if w.Reducible {
		states = sureOf(w.Chain, targets, times)
	}
	for u := int32(0); !w.Reducible && int(u) < len(times); u++ {
		if _, target := slices.BinarySearch(targets, u); !target {
			states = append(states, u)
		}
	}
	if len(states) == 0 {
		return times, nil
	}
	wanted := func(times []float64) (time float64) {
		for _, u := range starts {
			time = max(time, times[u])
		}
		if time == 0 {
			time = math.Inf(1)
			for _, u := range states {
				time = min(time, times[u])
			}
		}
		return time
	}
	if single && w.Graph != nil {
		times, err = onGraph(ctx, w.Graph, targets[0], wanted, o)
		if !errors.Is(err, laplacian.ErrRange) && !errors.Is(err, factor.ErrTooLarge) {
			return walk.Exactly(times, 0).Times(w.Step).Values, err
		}
	}
	var m *markov.Matrix
	root, spread := int32(len(states)), func(x []float64) []float64 {
		for i, u := range states {
			times[u] = x[i]
		}
		return times
	}
	if single {
		root, spread = targets[0], func(x []float64) []float64 { return x }
		m, err = w.Matrix(ctx)
	} else {
		m, err = markov.Stopped(ctx, w.AsChain(), states)
	}
	if err != nil {
		return nil, err
	}
	err = rooted(ctx, m, root, o, func(solve solver) error {
		x, err := solve(slices.Repeat([]float64{1}, m.States()), func(x []float64) float64 { return wanted(spread(x)) })
		if err == nil {
			times = spread(x)
		}
		return err
	})
	return times, err
}

// sureOf returns the other states from which some targets are surely reached, and sets the rest's times to +Inf.
func sureOf(c *chain.Chain, targets []int32, times []float64) (states []int32) {
	into, stops := make([][]int32, c.States()), make([]bool, c.States())
	for _, v := range targets {
		stops[v] = true
	}
	for a := range c.All() {
		if !stops[a.From] {
			into[a.To] = append(into[a.To], a.From)
		}
	}
	leadTo := func(marked []bool) []bool {
		var queue []int32
		for u, mark := range marked {
			if mark {
				queue = append(queue, int32(u))
			}
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, u := range into[queue[0]] {
				if !marked[u] {
					marked[u], queue = true, append(queue, u)
				}
			}
		}
		return marked
	}
	hopeless := leadTo(slices.Clone(stops))
	for u := range hopeless {
		hopeless[u] = !hopeless[u]
	}
	for u, unsure := range leadTo(hopeless) {
		if unsure {
			times[u] = math.Inf(1)
		} else if !stops[u] {
			states = append(states, int32(u))
		}
	}
	return states
}

// onGraph sends each node's degree into it as a current, and takes all out at the target. A node's potential
// above the target's is then its time to get there. A factor that is rooted at the target gives that with
// no subtraction at all, which is worth an ordering of its own.
func onGraph(ctx context.Context, g *graph.Graph, to int32, wanted func([]float64) float64, o walk.Effort) (steps []float64, err error) {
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
		steps = batch.Degrees(g)
		return f.Solve(ctx, steps, steps)
	}
	if o.Exact {
		err = exact(o.Limits)
		return steps, err
	}
	err = afford.Race(ctx, o.Limits, afford.Solver(g), exact, func(_ float64, factorFits bool) (float64, error) {
		o.Report("solving", 0)
		steps = batch.Degrees(g)
		steps[to] = 0
		steps[to] = -kernel.Sum(steps)
		err := iterative.New(g).Solve(ctx, steps, steps)
		ground := steps[to]
		for u := range steps {
			steps[u] -= ground
		}
		if err == nil && !(slices.Max(steps)-slices.Min(steps) <= mostCancelled*wanted(steps)) {
			err = iterative.ErrStalled
		}
		if errors.Is(err, iterative.ErrStalled) && factorFits {
			return math.Inf(1), afford.ErrOverBudget
		}
		return 0, err
	})
	return steps, err
}

// solver returns G·b. An iteration makes sure of the digits of one number that is made of that.
type solver func(b []float64, wanted func([]float64) float64) ([]float64, error)

// rooted calls use with the cheaper solver for a root, and again with a stronger one if that stalls.
func rooted(ctx context.Context, m *markov.Matrix, root int32, o walk.Effort, use func(solver) error) error {
	exact := func(limits factor.Limits) error {
		f, err := m.Rooted(ctx, root, limits, o.Report)
		if err != nil {
			return err
		}
		return use(func(b []float64, _ func([]float64) float64) ([]float64, error) { return f.Solve(ctx, b, false) })
	}
	if o.Exact {
		return exact(o.Limits)
	}
	return afford.Race(ctx, o.Limits, afford.Chain, exact, m.Iterating(ctx, 6, o.Seed, o.Limits.Bytes, o.Report, func(s *markov.System) error {
		law, err := s.Stationary(ctx, o.Report)
		if err != nil {
			return err
		}
		return use(func(b []float64, wanted func([]float64) float64) ([]float64, error) {
			return s.Rooted(ctx, root, law, b, wanted, o.Report)
		})
	}))
}

// Absorption returns the mean time from each live state, in an ascending list, until the walk comes to one of some closed
// classes, which are all the other states. It also returns the chance of each class, by live state.
func Absorption(ctx context.Context, c *chain.Chain, live []int32, ends [][]int32, o walk.Effort) (times []float64, chances [][]float64, err error) {
	m, err := markov.Stopped(ctx, c, live)
	if err != nil {
		return nil, nil, err
	}
	class := make([]int, c.States()) // from 1
	for e, states := range ends {
		for _, v := range states {
			class[v] = e + 1
		}
	}
	err = rooted(ctx, m, int32(len(live)), o, func(solve solver) (err error) {
		least := func(x []float64) float64 { return slices.Min(x[:len(live)]) }
		if times, err = solve(slices.Repeat([]float64{1}, m.States()), least); err != nil {
			return err
		}
		times, chances = times[:len(live)], make([][]float64, len(ends))
		for e := range chances {
			chances[e] = make([]float64, m.States())
		}
		for i, u := range live {
			targets, weights := c.Row(u)
			unit := markov.Unit(c, u)
			for k, v := range targets {
				if class[v] > 0 {
					chances[class[v]-1][i] += weights[k] / unit
				}
			}
		}
		for e := range chances {
			if len(ends) == 1 {
				chances[e] = slices.Repeat([]float64{1}, len(live))
			} else if slices.Max(chances[e]) > 0 {
				o.Report("solving", float64(e)/float64(len(ends)))
				if chances[e], err = solve(chances[e], slices.Max); err != nil {
					return err
				}
			}
			chances[e] = chances[e][:len(live)]
		}
		return nil
	})
	return times, chances, err
}

// Table returns the mean time from each node to each. Those to v are (Q(v,v) − Q(u,v))/π(v), unless that
// loses digits; then they come from a factor that is rooted at v.
func Table(ctx context.Context, w *walk.Walk, o walk.Effort) ([][]float64, error) {
	n := len(w.Nodes)
	table := make([][]float64, n)
	for u := range table {
		table[u] = make([]float64, n)
	}
	settled := make([]bool, n)
	const few = 64 // A factor for each is then quick, and has all the digits.
	o.Exact = true
	if n > few && !w.Reducible {
		err := w.Solving(ctx, o, 0, 0, func(g *walk.Green) error {
			return g.Columns(w.Alone().Nodes, "solving", o.Report, func(v int32, at func(int32) markov.Entry) {
				own := at(v)
				settled[v] = g.Stationary[v] > markov.LeastLaw
				for u := range int32(n) {
					e := at(u)
					table[u][v] = (own.Q - e.Q) / g.Stationary[v]
					settled[v] = settled[v] && (u == v || own.Q-e.Q > 1e10*(own.QError+e.QError))
				}
			})
		})
		if err != nil && !errors.Is(err, markov.ErrRange) && !errors.Is(err, laplacian.ErrRange) {
			return nil, err
		}
	}
	report := o.Report
	o.Report = func(string, float64) {}
	for v := range int32(n) {
		if settled[v] {
			continue
		}
		report("refining", float64(v)/float64(n))
		times, err := TimesTo(ctx, w, []int32{v}, nil, o)
		if err = cmp.Or(ctx.Err(), err); errors.Is(err, markov.ErrRange) {
			times = slices.Repeat([]float64{math.Inf(1)}, n)
			times[v] = 0
		} else if err != nil {
			return nil, err
		}
		for u, time := range times {
			table[u][v] = time
			if math.IsNaN(time) {
				table[u][v] = math.Inf(1)
			}
		}
	}
	return table, nil
}

// Mean returns the mean of some nodes' times, weighted by a law or, if that is nil or 0 on them all, plainly.
func Mean(times, law []float64, nodes []int32) float64 {
	var sum, total float64
	for _, u := range nodes {
		if law == nil {
			sum, total = sum+times[u], total+1
		} else if law[u] > 0 {
			sum, total = sum+float64(law[u]*times[u]), total+law[u]
		}
	}
	if total == 0 {
		return Mean(times, nil, nodes)
	}
	return sum / total
}
