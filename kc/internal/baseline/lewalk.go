package baseline

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// LEWalk is the loop-erased walk estimator of Liao and others (2023). With P_r
// the matrix P without the root,
//
//	κ = Tr (I − P_r)⁻¹ − Σ π(u)·H(u, r).
//
// The trace is the mean number of steps of Wilson's algorithm, and the sum the
// mean length of a walk from a node drawn by degree until it hits the root. A
// sample is one of each.
func LEWalk(g *graph.Graph, root int32) Estimator {
	table, volumes := tree.NewPlainWalkTable(g, root), tree.RunningVolumes(g)
	return func(seed uint64) sampling.Sampler {
		wilson := table.NewWalker()
		return sampler(func(ctx context.Context, index int64) (float64, error) {
			if _, err := wilson.Draw(ctx, random.New(seed, index)); err != nil {
				return 0, err
			}
			source := wilson.Source()
			start, _ := slices.BinarySearch(volumes, source.Float64()*volumes[len(volumes)-1])
			hitting, err := stepsToHit(ctx, table, int32(start), root, source)
			return float64(wilson.Steps() - hitting), err
		})
	}
}

func stepsToHit(ctx context.Context, table *tree.WalkTable, at, target int32, source random.Source) (steps int64, err error) {
	for at != target {
		var x uint64
		source, x = source.Next()
		at = table.Step(at, x)
		steps++
		if steps%tree.StepsPerPoll == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	return steps, nil
}
