package kc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/arrival"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Passage is the mean time of a first passage.
type Passage struct {
	Time  float64  `json:"time"`
	Notes []string `json:"notes"`
}

// Reducible reports whether the walk is a Markov chain in which not every state reaches every other. Such a
// chain has no κ, but it has passage times and an [Study.Absorption].
func (s *Study) Reducible() bool {
	c := s.given.Chain
	return c != nil && c.Kind() != chain.Directed && s.Components() > 1
}

// anyStates is the main walk, or all of a chain that is reducible.
func (s *Study) anyStates() (*subject, error) {
	w, err := s.main()
	if err != nil && s.Reducible() {
		return &subject{Walk: walk.Whole(s.given.Chain)}, nil
	}
	return w, err
}

// findAll returns the numbers of some named nodes, ascending and each once.
func (w *subject) findAll(names []string, role string) ([]int32, error) {
	if len(names) == 0 {
		return nil, fmt.Errorf("there is no %s: name at least one node", role)
	}
	nodes := make([]int32, len(names))
	for i, name := range names {
		var err error
		if nodes[i], err = w.Find(name); err != nil {
			return nil, err
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes), nil
}

// Passage returns the mean time that the walk takes from some nodes to the first of some others: in steps, or for
// [chain.Rates] in the unit of the rates. It starts at each of the former in proportion to its stationary probability
// or, in a reducible chain, evenly. The time is exact up to rounding or, where a factor is too dear, to about eight digits.
//
// In a reducible chain it is an error if the walk may never arrive.
func (s *Study) Passage(ctx context.Context, from, to []string, o Options) (Passage, error) {
	return ask(ctx, s.anyStates, o, func(ctx context.Context, w *subject, e walk.Effort) (p Passage, err error) {
		starts, err := w.findAll(from, "start")
		if err != nil {
			return p, err
		}
		targets, err := w.findAll(to, "target")
		if err != nil {
			return p, err
		}
		p.Notes = append([]string{}, w.Notes...)
		switch away := slices.DeleteFunc(slices.Clone(starts), func(u int32) bool { _, there := slices.BinarySearch(targets, u); return there }); {
		case len(away) == 0:
			p.Notes = append(p.Notes, "The walk starts where it is to end, so that takes no time.")
			return p, nil
		case len(away) < len(starts):
			p.Notes = append(p.Notes, "Some of the starts are targets too, and from those it takes no time.")
		}
		var law []float64
		if len(starts) > 1 && w.Reducible {
			p.Notes = append(p.Notes, "The chain is reducible, so it has no one stationary law, and every start counts alike.")
		} else if len(starts) > 1 {
			if law, err = w.Stationary(ctx, e); err != nil {
				return p, err
			}
		}
		times, err := arrival.TimesTo(ctx, w.Walk, targets, starts, e)
		if err != nil {
			return p, err
		}
		if i := slices.IndexFunc(starts, func(u int32) bool { return math.IsInf(times[u], 0) }); i >= 0 && w.Reducible {
			return p, fmt.Errorf("a walk from %q may end up where it can never get there, so the mean time is infinite: name a target in every closed class that it can reach", s.Name(starts[i]))
		}
		if p.Time = arrival.Mean(times, law, starts); math.IsInf(p.Time, 0) || math.IsNaN(p.Time) {
			return p, markov.ErrRange
		}
		return p, nil
	})
}

// TimesTo scores each node by the mean time from there to the first of some targets, as exactly as [Study.Passage]
// does. It is +Inf from where they may never be reached, and where it is too long for a float64. The scores have no Kemeny.
func (s *Study) TimesTo(ctx context.Context, to []string, o Options) (Scores, error) {
	return ask(ctx, s.anyStates, o, func(ctx context.Context, w *subject, e walk.Effort) (Scores, error) {
		targets, err := w.findAll(to, "target")
		if err != nil {
			return Scores{}, err
		}
		times, err := arrival.TimesTo(ctx, w.Walk, targets, nil, e)
		for u, time := range times {
			if math.IsNaN(time) {
				times[u] = math.Inf(1)
			}
		}
		scores := newScores(w, walk.Exactly(times, 0), w.Notes)
		scores.Nodes, scores.order = slices.Clone(w.Nodes), rank.Ascending
		if w.Reducible && slices.Contains(times, math.Inf(1)) {
			scores.Notes = append(scores.Notes, "From some states the walk may never get there, so their mean time is infinite.")
		}
		return scores, err
	})
}

// MostTabled is the most nodes that [Study.Passages] takes.
const MostTabled = 2000

// Passages is the mean time from each node to each.
type Passages struct {
	Nodes []int32
	Times [][]float64 // by start, and then by target; +Inf as for [Study.TimesTo]
	Notes []string
}

// Passages returns them all, exactly.
func (s *Study) Passages(ctx context.Context, o Options) (Passages, error) {
	return ask(ctx, s.anyStates, o, func(ctx context.Context, w *subject, e walk.Effort) (Passages, error) {
		if len(w.Nodes) > MostTabled {
			return Passages{}, fmt.Errorf("the walk has %d nodes, and the whole matrix takes at most %d: name a target, for the times from every node to that", len(w.Nodes), MostTabled)
		}
		times, err := arrival.Table(ctx, w.Walk, e)
		return Passages{slices.Clone(w.Nodes), times, append([]string{}, w.Notes...)}, err
	})
}

// Absorption is how a reducible chain ends.
type Absorption struct {
	// Ends are the closed classes, which nothing leaves. An absorbing state is one by itself. All other states are Live.
	Ends [][]int32
	Live []int32
	// Times has the mean time from each live state to any end. Chances has, for each end, its chance from each live state.
	Times   []float64
	Chances [][]float64
	// Estimate is κ of the largest set of live states that all reach each other, or nil if no two do. Their chances
	// of staying are kept, the arcs that leave the set are dropped, and rows of probabilities are scaled to 1 again.
	Estimate *Result
	Notes    []string
}

// ErrIrreducible is the error of [Study.Absorption] for a walk that is not [Study.Reducible].
var ErrIrreducible = errors.New("the walk never ends: it is not a Markov chain with an absorbing state or a closed class")

// Absorption tells how long a reducible chain takes to end, and where.
func (s *Study) Absorption(ctx context.Context, o Options) (Absorption, error) {
	const mostChances = 1 << 23
	return ask(ctx, s.anyStates, o, func(ctx context.Context, w *subject, e walk.Effort) (a Absorption, err error) {
		if !w.Reducible {
			return a, ErrIrreducible
		}
		a.Ends, a.Notes = w.Chain.Closed(), []string{}
		ended := slices.Sorted(slices.Values(slices.Concat(a.Ends...)))
		a.Live = slices.DeleteFunc(slices.Clone(w.Nodes), func(u int32) bool { _, found := slices.BinarySearch(ended, u); return found })
		switch {
		case len(a.Live) == 0:
			a.Chances, a.Notes = make([][]float64, len(a.Ends)), append(a.Notes, "Every state is in a closed class, so the walk stays in the one where it starts.")
			return a, nil
		case int64(len(a.Live))*int64(len(a.Ends)) > mostChances:
			return a, fmt.Errorf("%d live states and %d ends make too large a table of chances: name the targets, for the times to those", len(a.Live), len(a.Ends))
		}
		if a.Times, a.Chances, err = arrival.Absorption(ctx, w.Chain, a.Live, a.Ends, e); err != nil {
			return a, err
		}
		if !(slices.Max(a.Times) <= math.MaxFloat64) {
			return a, markov.ErrRange
		}
		live, _ := w.Chain.Among(a.Live).Largest()
		if live.States() == 1 {
			a.Notes = append(a.Notes, "No live state is ever returned to from another, so the live states have no κ of their own.")
			return a, nil
		}
		if live.States() < len(a.Live) {
			a.Notes = append(a.Notes, fmt.Sprintf("Not every live state reaches every other. Their κ is that of the largest set that do, which has %d of the %d.", live.States(), len(a.Live)))
		}
		estimate, err := EstimateChain(ctx, live, o)
		a.Estimate = &estimate
		return a, cmp.Or(err, ctx.Err())
	})
}
