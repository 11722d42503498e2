package kc

import (
	"cmp"
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/rewire"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Standing sets κ beside what it might have been.
type Standing struct {
	Estimate Result `json:"estimate"`
	// Floor is (n − 1)²/n. No graph of n nodes has less, and the complete one has that. For a chain it is
	// (n − 1)/2, which a walk round a ring in one direction has, and for rates it is 0.
	Floor   float64  `json:"floor"`
	Rewired Rewired  `json:"rewired,omitzero"`
	Notes   []string `json:"notes"`
}

// Rewired is κ of some connected graphs in which each node has as many neighbours as in the
// given one, drawn at random. In those of a chain each has as many arcs in, and as many out.
type Rewired struct {
	Kemeny float64 `json:"kemeny"` // their mean
	// Low and High bound the mean's 95% interval.
	Low    float64   `json:"low"`
	High   float64   `json:"high"`
	Values []float64 `json:"values"` // of each
}

// Floor returns the least κ of any graph of so many nodes.
func Floor(nodes int) float64 {
	n := float64(nodes)
	return (n - 1) * (n - 1) / n
}

// Gauge finds κ as [Study.Estimate] does with the same options, and then that of rewired graphs: 20
// of a small graph, and down to 3 of a large one, where they differ less. An edge keeps its weight
// as it moves, an arc keeps its weight and its source, and a loop stays where it is. There are none
// for a chain in which no arc can move.
func (s *Study) Gauge(ctx context.Context, o Options) (Standing, error) {
	return ask(ctx, s.main, o, func(ctx context.Context, w *subject, e walk.Effort) (standing Standing, err error) {
		if bytes := rewire.Bytes * int64(w.Links()); w.Chain == nil || !afford.Fits(bytes, e.Limits.Bytes) {
			err = batch.Fit(bytes, e.Limits.Bytes)
		}
		if err == nil {
			standing.Estimate, err = w.constant(ctx, o, nil)
		}
		if err != nil {
			return standing, err
		}
		standing.Notes = append([]string{}, standing.Estimate.Notes...)
		switch {
		case w.Kind == chain.Rates:
			standing.Notes = append(standing.Notes, "With rates κ has no floor above 0, since faster rates lower it without end.")
		case w.Chain != nil:
			standing.Floor = float64(len(w.Nodes)-1) / 2
		case w.Graph.Weighted():
			standing.Notes = append(standing.Notes, "In the rewired graphs each node keeps its number of neighbours, and each edge its weight, so a node's total weight may change.")
			fallthrough
		default:
			standing.Floor = Floor(len(w.Nodes))
		}
		standing.Rewired, err = rewirings(ctx, w.Walk, standing.Floor, o, e.Report)
		if standing.Rewired.Values == nil {
			standing.Notes = append(standing.Notes, "There is no comparison with rewired chains: no arc can lead elsewhere while every state keeps its numbers of arcs in and out.")
		}
		return standing, err
	})
}

func rewirings(ctx context.Context, w *walk.Walk, floor float64, o Options, report task.Progress) (r Rewired, err error) {
	const firstStream = -200
	count := max(3, min(20, 400_000/max(w.Links(), 1)))
	each := Options{RelativeError: o.RelativeError, Workers: o.Workers, Memory: o.Memory}
	if o.Remote != nil {
		each.Workers = 1 // Such a graph takes a few trees, which are not worth a worker's start.
	}
	var moments sampling.Moments
	anyMoved := w.Chain == nil
	for i := range count {
		report("rewiring", float64(i)/float64(count))
		source := random.New(o.Seed, int64(firstStream-i))
		each.Seed = source.Uint64()
		var rewired Walk
		var moved bool
		if w.Chain == nil {
			rewired.Graph, err = rewire.Connected(ctx, w.Graph, source)
		} else {
			rewired.Chain, moved, err = rewire.Strong(ctx, w.Chain, source)
		}
		if err != nil {
			return r, err
		}
		result, err := NewStudy(rewired).Estimate(ctx, each)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return r, err
		}
		r.Values, anyMoved = append(r.Values, result.Kemeny), anyMoved || moved
		moments.Add(result.Kemeny, float64(i+1))
	}
	if !anyMoved {
		return Rewired{}, nil
	}
	radius := float64(sampling.Student(0.95, float64(count-1)) * moments.Error(float64(count)))
	r.Kemeny, r.Low, r.High = moments.Mean, math.Max(moments.Mean-radius, min(moments.Mean, floor)), moments.Mean+radius
	return r, nil
}
