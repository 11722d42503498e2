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

	stored  roll   // what the store has been brought up to
	from    uint64 // and from which edits
	first   int    // its first tree
	store   *kc.Store
	mending kc.Mending
}

// roll is all that decides the trees.
type roll struct {
	hash, seed uint64
	root       string
	reference  kc.Reference
}

const workersLinger = 5 * time.Second

// shoot does the work for a frame. A graph that has no trees gets one that says why.
func (e *Engine) shoot(ctx context.Context, l *loaded, shot protocol.Shot) (*atlas.Still, error) {
	r := &l.reel
	if err := r.take(ctx); err != nil {
		return nil, err
	}
	defer r.end()
	still, err := r.shoot(ctx, l, shot, e.options(protocol.Settings{Seed: shot.Seed, Root: shot.Root, Reference: shot.Reference}))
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
	if _, found := linksOf(m.study.Walk()).Find(o.Root); !found { // An edit may have cut it off.
		o.Root = ""
	}
	return m.study.Trees(ctx, o)
}

func (r *reel) shoot(ctx context.Context, l *loaded, shot protocol.Shot, o kc.Options) (s *atlas.Still, err error) {
	if wanted := (roll{l.hash, shot.Seed, shot.Root, shot.Reference}); r.trees == nil || r.now != wanted {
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
		if err = r.mend(ctx, l, shot, o); errors.Is(err, kc.ErrRedraw) && ctx.Err() == nil {
			s.Afresh, err = true, nil
		} else {
			s.Store, s.Mending, s.First = r.store, r.mending, r.first
		}
	}
	return s, err
}

// mend carries stored trees over to this version. They are those that were brought up to the earlier one, or else fresh ones of that.
func (r *reel) mend(ctx context.Context, l *loaded, shot protocol.Shot, o kc.Options) error {
	earlier, known := l.ledger.find(shot.From)
	if !known {
		return kc.ErrRedraw
	}
	count := min(max(4_000_000/sizeOf(l.original.whole).Nodes, 16), 100)
	first, before := shot.Tree/count*count, r.now
	before.hash = shot.From
	if r.store != nil && r.first == first && r.stored == r.now && r.from == shot.From {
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
		r.stored, r.from = r.now, shot.From
	}
	return err
}
