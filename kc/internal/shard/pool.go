package shard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/twoforest/twoforest/kc"
)

// ErrLost is wrapped by the error of a shard that ran elsewhere and failed.
var ErrLost = errors.New("a worker that held stored trees failed")

// worker is a shard, here or elsewhere. Its outcomes are good until its next call.
type worker interface {
	do(ctx context.Context, p *part) ([]Outcome, error)
	close()
}

// Pool is a set of shards. After an error, close it and start another.
type Pool struct {
	workers  []worker
	trees    int
	outcomes []Outcome
}

// Start returns a pool of count shards: goroutines, if start is nil. It makes
// do with as many as will start, and fails only if none does.
func Start(ctx context.Context, count int, start func(context.Context) (kc.Remote, error)) (*Pool, error) {
	workers, failures := make([]worker, count), make([]error, count)
	each(count, func(i int) {
		if start == nil {
			workers[i] = new(store)
		} else if far, err := start(ctx); err != nil {
			failures[i] = err
		} else {
			workers[i] = &remote{far: far}
		}
	})
	workers = slices.DeleteFunc(workers, func(w worker) bool { return w == nil })
	if len(workers) == 0 {
		return nil, fmt.Errorf("no worker could be started: %w", failures[0])
	}
	return &Pool{workers: workers}, nil
}

// each runs count jobs at once, the first on the calling goroutine.
func each(count int, job func(i int)) {
	var others sync.WaitGroup
	for i := 1; i < count; i++ {
		others.Go(func() { job(i) })
	}
	job(0)
	others.Wait()
}

// Shards returns the number of shards.
func (p *Pool) Shards() int { return len(p.workers) }

// Do gives every shard the request, and returns the outcomes in the order of
// the trees. They are good until the next call.
func (p *Pool) Do(ctx context.Context, r Request) ([]Outcome, error) {
	count := len(p.workers)
	replies, failures := make([][]Outcome, count), make([]error, count)
	each(count, func(i int) {
		replies[i], failures[i] = p.workers[i].do(ctx, &part{r, int32(i), int32(count)})
	})
	if err := cmp.Or(failures...); err != nil {
		return nil, err
	}
	from := 0
	switch r.Kind {
	case Load:
		p.trees = 0
	case Grow:
		from, p.trees = p.trees, int(r.Trees)
	}
	p.outcomes = p.outcomes[:0]
	for i := from; i < p.trees; i++ {
		reply := replies[i%count]
		if len(reply) == 0 {
			return nil, errGarbled
		}
		p.outcomes, replies[i%count] = append(p.outcomes, reply[0]), reply[1:]
	}
	return p.outcomes, nil
}

// Close ends the shards.
func (p *Pool) Close() {
	for _, w := range p.workers {
		w.close()
	}
}
