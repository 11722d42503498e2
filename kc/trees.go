package kc

import (
	"context"
	"sync/atomic"

	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// treeSampler draws a tree of the job's core, and scores it.
// It does not keep the job, so a Remote can free the graph.
type treeSampler struct {
	seed      uint64
	stepLimit int64
	bridges   float64
	walker    *tree.Walker
	scorer    scorer
}

type scorer struct {
	score   func(context.Context, *tree.Tree) (float64, error)
	largest func() float64
}

func treeSamplers(ctx context.Context, j *job) (func() sampling.Sampler, error) {
	network := j.core.Network()
	newScorer, err := scorers(ctx, j)
	return func() sampling.Sampler {
		return &treeSampler{j.Seed, j.StepLimit, j.core.Bridges, network.NewWalker(), newScorer()}
	}, err
}

func scorers(ctx context.Context, j *job) (func() scorer, error) {
	if j.Method == Cut {
		return forks(score.NewCut(j.core), quickScorer), nil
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
	case RandomTree: // No sample has a negative index, so it is independent of them all.
		return j.core.Network().NewWalker().Draw(ctx, random.New(j.Seed, -1))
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
	return s.bridges + f, err
}

func (s *treeSampler) Details() (largest float64, steps int64) {
	return s.scorer.largest(), s.walker.Steps()
}
