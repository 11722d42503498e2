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
	table := tree.NewPlainWalkTable(g, root)
	volumeUpTo := make([]float64, g.Nodes())
	var volume float64
	for u := range volumeUpTo {
		volume += g.Degree(int32(u))
		volumeUpTo[u] = volume
	}
	return func(seed uint64) sampling.Sampler {
		return &leWalk{table, table.NewWalker(), volumeUpTo, root, seed}
	}
}

type leWalk struct {
	table      *tree.WalkTable
	wilson     *tree.Walker
	volumeUpTo []float64 // by node: the degrees of the nodes up to and including it
	root       int32
	seed       uint64
}

func (s *leWalk) Sample(ctx context.Context, index int64) (float64, error) {
	if _, err := s.wilson.Draw(ctx, random.New(s.seed, index)); err != nil {
		return 0, err
	}
	source, steps := s.wilson.Source(), s.wilson.Steps()
	start, _ := slices.BinarySearch(s.volumeUpTo, source.Float64()*s.volumeUpTo[len(s.volumeUpTo)-1])
	var hitting int64
	for at := int32(start); at != s.root; {
		var x uint64
		source, x = source.Next()
		at = s.table.Step(at, x)
		if hitting++; hitting%tree.StepsPerPoll == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	return float64(steps - hitting), nil
}
