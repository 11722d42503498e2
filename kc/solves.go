package kc

import (
	"context"
	"errors"
	"math"
	"sync/atomic"

	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// solves is the estimator of package probe, made ready for a walk.
type solves struct {
	*run
	system probe.System
	plan   *probe.Plan
	probe.Forecast
	idle atomic.Pointer[probe.Prober] // the one that made the plan, until a worker takes it
}

// prepareSolves keeps its pilot as an estimate, in case the run is stopped.
func (r *run) prepareSolves(ctx context.Context, system probe.System, mostBlocks int) (s *solves, err error) {
	s = &solves{run: r, system: system, plan: &probe.Plan{Seed: r.Seed}}
	prober := probe.NewProber(system, s.plan)
	s.idle.Store(prober)
	if s.Forecast, err = prober.Prepare(ctx, r.RelativeError, mostBlocks, r.report); err != nil {
		return nil, err
	}
	if r.graph != nil && !(math.Abs(s.Pilot[0]) < laplacian.LongestTime) {
		return nil, iterative.ErrStalled
	}
	pilot := s.newSurvey()
	for _, value := range s.Pilot {
		pilot.tally.Add(sampling.Value{F: value})
	}
	r.keep(pilot.result())
	return s, nil
}

func (r *run) mostBlocks() int { return probe.MostBlocks(len(r.walk.Nodes), r.Memory) }

func (s *solves) newSurvey() *survey {
	rule := sampling.Rule{RelativeError: s.RelativeError, Confidence: s.Confidence, Samples: int64(s.Samples), Slack: s.Slack}
	return &survey{run: s.run, method: ApproxKemeny, modes: s.plan.Modes, tally: sampling.NewTally(rule)}
}

// sample returns the given error if a solve stalls. The samples before that can't be trusted either.
func (s *solves) sample(ctx context.Context, stalled error) (Result, error) {
	s.report("sampling", 0)
	survey := s.newSurvey()
	result, err := survey.conclude(sampling.Run(ctx, s.pool(), survey))
	if errors.Is(err, afford.ErrOverBudget) {
		s.earlier = Result{}
		return Result{}, stalled
	}
	return result, err
}

// pool is as for trees. Each worker holds nine blocks of vectors, and a remote the system and its modes too.
func (s *solves) pool() sampling.Pool {
	nodes, links := int64(len(s.walk.Nodes)), int64(s.walk.Links())
	bytes := 620 * nodes
	pool := sampling.Pool{Grain: kernel.Lanes, Start: func(context.Context) (sampling.Worker, error) {
		prober := s.idle.Swap(nil)
		if prober == nil {
			prober = probe.NewProber(s.system, s.plan)
		}
		return sampling.Local(prober), nil
	}}
	if s.Remote != nil {
		s.idle.Store(nil)
		bytes += 16<<20 + 36*links + 24*nodes*int64(s.plan.Modes)
		if s.system.Guesses() {
			bytes += approximate.Bytes * links
		}
		pool.Start = remoteStarter(s.Remote, s.encode)
	}
	pool.Most = int(max(1, min(int64(s.Workers), s.Memory/bytes)))
	pool.Eager = min(pool.Most, sampling.MinSamples/kernel.Lanes)
	if s.Remote != nil {
		pool.Eager = min(pool.Eager, 1+int(links/20_000))
	}
	return pool
}

func (s *solves) encode() ([]byte, error) {
	head := byte(requestGraph)
	if s.graph == nil {
		head = requestChain
	}
	return message.Build(head, func(w *message.Writer) {
		s.system.Write(w)
		s.plan.Write(w)
	}), nil
}
