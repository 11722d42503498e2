package kc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/score"
)

// Average is the estimate by [Cut] from the first few trees.
type Average struct {
	Point // from one tree, its High is +Inf
	// Added has, for each edge in the order of [graph.Graph.All], its part in the estimate: the mean of its terms.
	Added []float64
}

// sums is what the trees so far have given.
type sums struct {
	tally   *sampling.Tally
	terms   []float64     // by the core's arc
	bridges *SpanningTree // any will do for their terms
	workers []Remote
}

// Average scores the first count trees, on workers that last until [Trees.Close]. It goes on from the last call, if that had fewer.
func (t *Trees) Average(ctx context.Context, count int) (Average, error) {
	if count < 1 {
		return Average{}, fmt.Errorf("an average of %d trees is none: ask for at least 1", count)
	}
	s, r := &t.sums, t.run
	if s.tally == nil || s.tally.Count() > int64(count) {
		s.tally = sampling.NewTally(sampling.Rule{RelativeError: r.RelativeError, Confidence: r.Confidence, Samples: math.MaxInt32, Early: true})
		s.terms, s.bridges = make([]float64, t.core.Arcs()), t.measure(t.fixed)
	}
	for int(s.tally.Count()) < count && t.core.Nodes() > 1 {
		if err := t.add(ctx, min(count-int(s.tally.Count()), mostValues)); err != nil {
			t.Close()
			return Average{}, err
		}
	}
	a := Average{Point: (&survey{run: r, tally: s.tally}).point()}
	if t.core.Nodes() == 1 {
		only := t.core.Bridges * r.walk.Step
		a.Point = Point{count, only, only, only}
	}
	for e := range r.graph.All() {
		var added float64
		switch arc := t.core.ArcOf(e.U, e.V); {
		case arc >= 0:
			added = (s.terms[arc] + s.terms[t.core.ArcOf(e.V, e.U)]) / float64(count) * r.walk.Step
		case t.fixed[e.U] == e.V:
			added = s.bridges.Terms[e.U]
		case t.fixed[e.V] == e.U:
			added = s.bridges.Terms[e.V]
		}
		a.Added = append(a.Added, added)
	}
	return a, nil
}

// add deals the next trees out to the workers, and merges their values in order.
func (t *Trees) add(ctx context.Context, count int) error {
	s, r := &t.sums, t.run
	j := &job{Method: Cut, Seed: r.Seed, Root: r.core.Root(), Terms: true, core: r.core}
	start := r.Remote
	if start == nil {
		start = func(context.Context) (Remote, error) { return Serve(), nil }
	}
	if s.workers == nil {
		s.workers = make([]Remote, r.pool(j, estimator{}).Eager)
	}
	var running sync.WaitGroup
	hire, replies, errs := remoteStarter(start, j.encode), make([][]byte, len(s.workers)), make([]error, len(s.workers))
	share := func(i int) int { return (count*i + len(s.workers) - 1) / len(s.workers) }
	for i := range s.workers {
		running.Go(func() {
			if share(i+1) == share(i) {
				return
			}
			if s.workers[i] == nil {
				var hired sampling.Worker
				if hired, errs[i] = hire(ctx); errs[i] != nil {
					return
				}
				s.workers[i] = hired.(remoteWorker).Remote
			}
			replies[i], errs[i] = s.workers[i].Call(ctx, askValues(requestTerms, s.tally.Count()+int64(share(i)), share(i+1)-share(i)))
		})
	}
	running.Wait()
	if err := errors.Join(errs...); err != nil {
		return err
	}
	for i, reply := range replies {
		if reply == nil {
			continue
		}
		m, values := message.NewReader(reply[min(len(reply), 1):]), make([]sampling.Value, share(i+1)-share(i))
		err, terms := readValues(m.Bytes(), values), m.Floats()
		if err != nil || len(terms) != len(s.terms) {
			return message.ErrGarbled
		}
		for _, value := range values {
			s.tally.Add(value)
		}
		for arc, term := range terms {
			s.terms[arc] += term
		}
	}
	return nil
}

// Close ends the workers. The trees can still be used.
func (t *Trees) Close() {
	for _, worker := range t.sums.workers {
		if worker != nil {
			_ = worker.Close() // Its values are in, or no longer wanted.
		}
	}
	t.sums.workers = nil
}

// termSampler is the cut estimator's sampler, which also adds up each arc's terms.
type termSampler struct {
	treeSampler
	core  *core.Core
	cut   *score.Cut
	terms []float64
}

func newTermSampler(j *job) *termSampler {
	cut := score.NewCut(j.core)
	return &termSampler{treeSampler{j.Seed, mostSteps, j.core.Bridges, j.core.WalkTable().NewWalker(), quickScorer(cut)}, j.core, cut, make([]float64, j.core.Arcs())}
}

func (s *termSampler) Sample(ctx context.Context, index int64) (float64, error) {
	f, err := s.treeSampler.Sample(ctx, index)
	if errors.Is(err, sampling.ErrStalled) {
		return 0, errLongWalk
	}
	for v, p := range s.walker.Tree().Parent {
		if p >= 0 && err == nil {
			s.terms[s.core.Arc(int32(v), p)] += s.cut.Term(int32(v))
		}
	}
	return f, err
}
