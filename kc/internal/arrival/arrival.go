// Package arrival finds the mean times that a walk takes to reach its nodes: from a factor
// where that is cheap, and otherwise from iterations.
package arrival

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

const usualSamples = 256

// Hitting returns each node's hitting time, and its stationary probability.
func Hitting(ctx context.Context, w *walk.Walk, o walk.Effort) (s walk.Scores, stationary []float64, err error) {
	if len(w.Nodes) == 1 {
		return walk.Exactly([]float64{0}, 0), []float64{1}, nil
	}
	if w.Graph == nil {
		return ofChain(ctx, w, o)
	}
	err = factor.ErrTooDear
	if o.MayFactor() {
		s, err = byFactor(ctx, w, o)
	}
	if errors.Is(err, factor.ErrTooDear) && !o.Exact {
		s, err = byCurrents(ctx, w.Graph, o)
	}
	if errors.Is(err, iterative.ErrStalled) && o.MayFactor() {
		o.Exact = true
		s, err = byFactor(ctx, w, o)
	}
	if err != nil && ctx.Err() == nil && w.Chain != nil {
		return ofChain(ctx, w, o)
	}
	stationary, volume := batch.Degrees(w.Graph), w.Graph.Volume()
	for u := range stationary {
		stationary[u] /= volume
	}
	return s.Times(w.Step), stationary, err
}

func byFactor(ctx context.Context, w *walk.Walk, o walk.Effort) (walk.Scores, error) {
	plan, err := w.Plan(ctx, o.UpTo(afford.Hitting), o.Report)
	if err != nil {
		return walk.Scores{}, err
	}
	kemeny, steps, err := w.Invert(ctx, plan, true, nil, o.Report)
	times := make([]float64, len(steps))
	for u, count := range steps {
		times[u] = max(count, 0)
	}
	return walk.Exactly(times, kemeny), err
}

func ofChain(ctx context.Context, w *walk.Walk, o walk.Effort) (s walk.Scores, stationary []float64, err error) {
	m, err := w.Matrix(ctx)
	if err != nil {
		return s, nil, err
	}
	exact := func(limits factor.Limits) error {
		found, err := m.Invert(ctx, w.Memo, limits, o.Report)
		if err == nil {
			s, stationary = walk.Exactly(slices.Clone(found.Hitting), found.Kemeny), slices.Clone(found.Stationary)
		}
		return err
	}
	sample := m.Iterating(ctx, o.Blocks(usualSamples), o.Seed, o.Limits.Bytes, o.Report, func(system *markov.System) (err error) {
		if stationary, err = system.Stationary(ctx, o.Report); err == nil {
			s, err = byProbes(ctx, system, stationary, o)
		}
		return err
	})
	switch {
	case o.Exact:
		err = exact(o.Limits)
	case o.Samples > 0:
		err = sample.Alone()
	default:
		err = afford.Race(ctx, o.Limits, afford.Hitting, exact, sample)
	}
	return s, stationary, err
}

func byProbes(ctx context.Context, system probe.System, law []float64, o walk.Effort) (s walk.Scores, err error) {
	samples := kernel.Lanes * o.Blocks(usualSamples)
	means, radii, err := probe.NewProber(system, &probe.Plan{Seed: o.Seed}).Diagonal(ctx, law, samples, probe.MostBlocks(len(law), o.Limits.Bytes), o.Report)
	if err != nil {
		return s, err
	}
	s = walk.NewSampled(len(means), samples)
	for u, share := range law {
		s.Set(u, means[u]/share, radii[u]/share)
		if share <= markov.LeastLaw { // Its true share is less, by any amount.
			law[u], s.Values[u], s.Low[u], s.High[u] = 0, math.Inf(1), math.Inf(1), math.Inf(1)
		}
	}
	s.Kemeny = kernel.Sum(means)
	s.Note = fmt.Sprintf("The hitting times are estimates from %d samples, so states whose intervals overlap may be out of order.", samples)
	return s, nil
}
