// Package arrival finds the mean times that a walk takes to reach its nodes: from a factor
// where that is cheap, and otherwise from random spanning trees or from iterations.
package arrival

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/sampling"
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
	if errors.Is(err, factor.ErrTooDear) && !o.Exact && w.Chain == nil {
		s, err = byTrees(ctx, w.Graph, o)
	}
	if errors.Is(err, sampling.ErrStalled) || err != nil && ctx.Err() == nil && w.Chain != nil {
		return ofChain(ctx, w, o)
	}
	stationary, volume := batch.Degrees(w.Graph), w.Graph.Volume()
	for u := range stationary {
		stationary[u] /= volume
	}
	return s, stationary, err
}

func byFactor(ctx context.Context, w *walk.Walk, o walk.Effort) (walk.Scores, error) {
	plan, err := w.Plan(ctx, o.UpTo(afford.Hitting), o.Report)
	if err != nil {
		return walk.Scores{}, err
	}
	kemeny, steps, err := w.Invert(ctx, plan, true, nil, o.Report)
	times := make([]float64, len(steps))
	for u, count := range steps {
		times[u] = max(count, 0) * w.Step
	}
	return walk.Exactly(times, kemeny*w.Step), err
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
	sample := func(steps int) (err error) {
		s, err = byProbes(ctx, m, steps, o)
		stationary = m.Law
		return err
	}
	switch {
	case o.Exact:
		err = exact(o.Limits)
	case o.Samples > 0:
		err = sample(markov.HopelessSteps)
	default:
		err = afford.Race(ctx, o.Limits, afford.Hitting, exact, m.Iterating(o.Blocks(usualSamples), sample))
	}
	return s, stationary, err
}

func byProbes(ctx context.Context, m *markov.Matrix, mostSteps int, o walk.Effort) (s walk.Scores, err error) {
	o.Report("finding the stationary law", 0)
	if err := m.Settle(ctx, mostSteps); err != nil {
		return s, err
	}
	samples := kernel.Lanes * o.Blocks(usualSamples)
	prober := markov.NewSystem(m).NewProber(&markov.Probes{Seed: o.Seed, Tolerance: 0.0025, MostSteps: mostSteps})
	means, deviations, err := prober.Diagonal(ctx, samples, m.MostBlocks(o.Limits.Bytes), func(done float64) { o.Report("sampling", done) })
	if err != nil {
		return s, err
	}
	s, quantile := walk.NewSampled(len(means), samples), sampling.Student(0.95, float64(samples-1))
	for u, share := range m.Law {
		s.Set(u, means[u]/share, float64(quantile*deviations[u]/share))
	}
	s.Kemeny = kernel.Sum(means)
	s.Note = fmt.Sprintf("The hitting times are estimates from %d samples, so states whose intervals overlap may be out of order.", samples)
	return s, nil
}
