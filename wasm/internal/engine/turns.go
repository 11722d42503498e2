package engine

import (
	"context"
	"sync"
)

// turns is a lock for which operations wait in the order in which they came, unless they are stopped.
type turns struct {
	once sync.Once
	turn chan struct{}
}

func (t *turns) take(ctx context.Context) error {
	t.once.Do(func() { t.turn = make(chan struct{}, 1) })
	select {
	case t.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (t *turns) end() { <-t.turn }

// lazy is a value that is made once. Those who ask meanwhile wait, and if its maker fails, the next tries.
type lazy[T any] struct {
	turns
	value *T
}

func (l *lazy[T]) get(ctx context.Context, create func() (T, error)) (value T, err error) {
	if err := l.take(ctx); err != nil {
		return value, err
	}
	defer l.end()
	if l.value != nil {
		return *l.value, nil
	}
	if value, err = create(); err == nil {
		l.value = &value
	}
	return value, err
}
