package kc

import (
	"context"
	"sync/atomic"

	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// No sample has a negative index, so these streams of a seed are independent of them all.
const (
	referenceStream = -1 - iota
	modesStream
	deflatedStream // Auto has seen the plain trees when it chooses the modes, so it may not average them.
	mendingStream
)

// seedFor returns a seed that has nothing in common with the given one.
func seedFor(seed uint64, stream int64) uint64 {
	source := random.New(seed, stream)
	return source.Uint64()
}

// treeSampler draws a tree of the job's core, and scores it.
// It does not keep the job, so a Remote can free the graph.
type treeSampler struct {
	seed      uint64
	stepLimit int64
	constant  float64 // what the bridges and the deflated modes add to every score
	walker    *tree.Walker
	scorer    scorer
}

type scorer struct {
	score   func(context.Context, *tree.Tree) (float64, error)
	largest func() float64
}

func treeSamplers(ctx context.Context, j *job) (func() sampling.Sampler, error) {
	table := j.core.WalkTable()
	newScorer, err := scorers(ctx, j)
	seed := j.Seed
	if j.deflation.Count > 0 {
		seed = seedFor(seed, deflatedStream)
	}
	return func() sampling.Sampler {
		return &treeSampler{seed, j.StepLimit, j.core.Bridges + j.deflation.Time, table.NewWalker(), newScorer()}
	}, err
}

func scorers(ctx context.Context, j *job) (func() scorer, error) {
	switch j.Method {
	case Cut:
		return forks(score.NewCut(j.core), quickScorer), nil
	case Deflated:
		return forks(score.NewDeflated(j.core, j.deflation.Currents), quickScorer), nil
	}
	reference, err := referenceTree(ctx, j)
	if err != nil {
		return nil, err
	}
	if j.Method == TTF {
		if ttf := score.NewTTF(j.core, reference); ttf.Accurate() {
			return forks(ttf, quickScorer), nil
		}
	}
	return forks(score.NewNaive(j.core, reference), func(s *score.Naive) scorer { return scorer{s.Score, s.Largest} }), nil
}

// forks hands out first itself, so that its buffers are not wasted, and then forks of it.
func forks[S interface{ Fork() S }](first S, wrap func(S) scorer) func() scorer {
	var taken atomic.Bool
	return func() scorer {
		if taken.Swap(true) {
			return wrap(first.Fork())
		}
		return wrap(first)
	}
}

// quick is a scorer that takes about linear time, and so needs no context.
type quick interface {
	Score(*tree.Tree) float64
	Largest() float64
}

func quickScorer[S quick](s S) scorer {
	return scorer{func(_ context.Context, t *tree.Tree) (float64, error) { return s.Score(t), nil }, s.Largest}
}

func referenceTree(ctx context.Context, j *job) (*tree.Tree, error) {
	switch j.Reference {
	case DepthFirst:
		return tree.DepthFirst(j.core.Graph, j.Root), nil
	case RandomTree:
		return j.core.WalkTable().NewWalker().Draw(ctx, random.New(j.Seed, referenceStream))
	default:
		return tree.Shortest(j.core.Graph, j.Root), nil
	}
}

func (s *treeSampler) Sample(ctx context.Context, index int64) (float64, error) {
	for s.walker.Begin(random.New(s.seed, index)); !s.walker.Advance(tree.StepsPerPoll); {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if s.stepLimit > 0 && s.walker.Steps() > s.stepLimit {
			return 0, sampling.ErrStalled
		}
	}
	f, err := s.scorer.score(ctx, s.walker.Tree())
	return s.constant + f, err
}

// roundingShare keeps an interval wider than the rounding of the constant, where
// that is all but the whole of κ.
const roundingShare = 1e-9

func (s *treeSampler) Details() (largest float64, steps int64) {
	return max(s.scorer.largest(), roundingShare*s.constant), s.walker.Steps()
}
