package engine

import (
	"context"
	"errors"
	"time"

	"github.com/twoforest/twoforest/internal/shell/atlas"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
)

// reel keeps what the last frame of the method was made from, since the next is mostly of the same.
type reel struct {
	turns
	now   roll
	trees *kc.Trees
	index int
	tree  *kc.SpanningTree // nil, or that of the index
	idle  *time.Timer      // ends the workers

	stored  roll // what the store has been brought up to
	first   int  // its first tree
	store   *kc.Store
	mending kc.Mending
}

// roll is all that decides the trees.
type roll struct {
	hash, seed uint64
	root       string
}

const workersLinger = 5 * time.Second

// shoot does the work for a frame. A graph that has no trees gets one that says why.
func (e *Engine) shoot(ctx context.Context, l *loaded, shot protocol.Shot) (*atlas.Still, error) {
	r := &l.reel
	if err := r.take(ctx); err != nil {
		return nil, err
	}
	defer r.end()
	still, err := r.shoot(ctx, l, shot, e.options(protocol.Settings{Seed: shot.Seed, Root: shot.Root}))
	if r.idle != nil {
		r.idle.Stop()
	}
	r.idle = time.AfterFunc(workersLinger, func() {
		_ = r.take(context.Background()) // Nothing stops that.
		defer r.end()
		r.close()
	})
	if err != nil && ctx.Err() == nil {
		return &atlas.Still{Refusal: err}, nil
	}
	return still, err
}

func (r *reel) close() {
	if r.trees != nil {
		r.trees.Close()
	}
}

func treesOf(ctx context.Context, l *loaded, o kc.Options) (*kc.Trees, error) {
	m, err := l.mapped(ctx)
	if err != nil {
		return nil, err
	}
	return m.study.Trees(ctx, o)
}

func (r *reel) shoot(ctx context.Context, l *loaded, shot protocol.Shot, o kc.Options) (s *atlas.Still, err error) {
	if wanted := (roll{l.hash, shot.Seed, shot.Root}); r.trees == nil || r.now != wanted {
		r.close()
		r.now, r.tree = wanted, nil
		if r.trees, err = treesOf(ctx, l, o); err != nil {
			return nil, err
		}
	}
	s, index := &atlas.Still{Graph: r.trees.Graph(), Root: r.trees.Root()}, shot.Tree
	if shot.Stage == protocol.Average {
		index = max(shot.At, 1) - 1
	}
	if r.tree == nil || r.index != index {
		r.index = index
		if r.tree, err = r.trees.Draw(ctx, index); err != nil {
			return nil, err
		}
	}
	switch s.Tree = r.tree; {
	case shot.Stage == protocol.Grow:
		s.Growth, err = r.trees.Grow(ctx, index, max(shot.At, 0), atlas.Trail(shot.At, r.tree.Steps))
	case shot.Stage == protocol.Average:
		s.Average, err = r.trees.Average(ctx, index+1)
	case shot.Stage == protocol.Mend && shot.At > 0:
		if err = r.mend(ctx, l, shot.Tree, o); errors.Is(err, kc.ErrRedraw) && ctx.Err() == nil {
			s.Afresh, err = true, nil
		} else {
			s.Store, s.Mending, s.First = r.store, r.mending, r.first
		}
	}
	return s, err
}

// mend carries stored trees over the last edit. They are those that followed the edit before, or else fresh ones of the graph as it then was.
func (r *reel) mend(ctx context.Context, l *loaded, index int, o kc.Options) error {
	edits, _, err := l.ledger.named(ctx)
	if err != nil || edits.Count == 0 {
		return errors.Join(err, kc.ErrRedraw)
	}
	count := min(max(4_000_000/sizeOf(l.original.whole).Nodes, 16), 100)
	earlier, _ := edits.Back()
	first, before := index/count*count, roll{earlier.Hash, r.now.seed, r.now.root}
	if r.store != nil && r.first == first && r.stored == r.now {
		return nil
	}
	if r.store == nil || r.first != first || r.stored != before {
		r.store, r.first, r.stored = nil, first, before
		was, err := l.version(ctx, earlier)
		if err != nil {
			return err
		}
		trees, err := treesOf(ctx, was, o)
		if err != nil {
			return kc.ErrRedraw
		}
		if r.store, err = trees.Store(ctx, first, count); err != nil {
			return err
		}
	}
	m, err := l.mapped(ctx)
	if err != nil {
		return err
	}
	if r.mending, err = r.store.Follow(ctx, m.study); err == nil {
		r.stored = r.now
	}
	return err
}
