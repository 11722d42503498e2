package kc

import (
	"context"
	"fmt"

	"github.com/twoforest/twoforest/kc/internal/baseline"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// baselines are the methods that the paper compares its estimator with.
var baselines = map[Method]estimator{
	LEWalk: {prepare: renumber, samplers: seeded(func(_ context.Context, j *job) (baseline.Estimator, error) {
		return baseline.LEWalk(j.graph, j.Root), nil
	})},
	ForestMC: {biased: true, prepare: truncate(spectralLength, "high"), samplers: seeded(func(_ context.Context, j *job) (baseline.Estimator, error) {
		return baseline.ForestMC(j.graph, j.Root, j.Length), nil
	})},
	SpanTree: {samplers: seeded(spanTree)},
	DynamicMC: {biased: true, prepare: truncate(settledLength, "low"), samplers: seeded(func(_ context.Context, j *job) (baseline.Estimator, error) {
		return baseline.DynamicMC(j.graph, j.Length), nil
	})},
	RefinedMC: {biased: true, prepare: truncate(spectralLength, "low"), samplers: seeded(func(_ context.Context, j *job) (baseline.Estimator, error) {
		return baseline.RefinedMC(j.graph, j.Length), nil
	})},
	ApproxKemeny: {samplers: seeded(func(ctx context.Context, j *job) (baseline.Estimator, error) {
		return baseline.ApproxKemeny(ctx, j.graph)
	})},
}

// seeded turns a baseline's constructor into an estimator's samplers.
func seeded(build func(context.Context, *job) (baseline.Estimator, error)) func(context.Context, *job) (func() sampling.Sampler, error) {
	return func(ctx context.Context, j *job) (func() sampling.Sampler, error) {
		newSampler, err := build(ctx, j)
		return func() sampling.Sampler { return newSampler(j.Seed) }, err
	}
}

func spanTree(_ context.Context, j *job) (baseline.Estimator, error) {
	c, err := core.New(j.graph, j.Root)
	if err != nil {
		return nil, err
	}
	return baseline.SpanTree(c, tree.Shortest(c.Graph, c.Root())), nil
}

func renumber(_ context.Context, j *job) (notes []string, err error) {
	root := j.Root
	j.Root = int32(j.graph.Nodes() - 1)
	j.graph, err = baseline.Renumber(j.graph, root)
	return nil, err
}

func spectralLength(ctx context.Context, j *job) (baseline.Length, error) {
	return baseline.SpectralLength(ctx, j.graph, j.RelativeError)
}

func settledLength(ctx context.Context, j *job) (baseline.Length, error) {
	return baseline.SettledLength(ctx, j.graph, j.RelativeError, j.Seed)
}

// truncate prepares a method whose walks are cut off, which leaves its estimate
// too "low" or too "high".
func truncate(choose func(context.Context, *job) (baseline.Length, error), side string) func(context.Context, *job) ([]string, error) {
	return func(ctx context.Context, j *job) ([]string, error) {
		if _, err := renumber(ctx, j); err != nil {
			return nil, err
		}
		length, err := choose(ctx, j)
		if err != nil {
			return nil, err
		}
		j.Length = length.Steps
		notes := []string{fmt.Sprintf("Biased: walks are cut off after %d steps, so the estimate tends to be too %s. The interval covers the sampling noise and leaves that bias out.", length.Steps, side)}
		if !length.Enough {
			notes = append(notes, "Walks on this graph mix too slowly for that length, so the bias may be far above the error asked for. Use cut or exact.")
		}
		return notes, nil
	}
}
