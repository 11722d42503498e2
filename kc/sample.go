package kc

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"

	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// sample runs a method that samples, with the modes found so far if there are any.
// With a budget, it may give up with errOverBudget.
func (r *run) sample(ctx context.Context, method Method, b *budget) (Result, error) {
	e, _ := method.estimator() // Validate has passed the method.
	j, err := r.newJob(ctx, method)
	if err != nil {
		return Result{}, err
	}
	if j.core != nil && j.core.Nodes() == 1 {
		result := r.exactResult(method, j.core.Bridges)
		result.Samples = 1
		result.Notes = append(result.Notes, "The graph is its own only spanning tree, so that one tree gives the exact value.")
		return result, nil
	}
	s := &survey{run: r, method: method, biased: e.biased, modes: r.deflation.Count, budget: b}
	if e.prepare != nil {
		if s.notes, err = e.prepare(ctx, j); err != nil {
			return Result{}, err
		}
	}
	rule := sampling.Rule{RelativeError: r.RelativeError, Confidence: r.Confidence, Samples: int64(r.Samples), Early: method == Cut || method == Deflated}
	if r.Guarantee {
		if rule.Range, err = scoreRange(ctx, j); err != nil {
			return Result{}, err
		}
		s.notes = append(s.notes, r.guaranteeNote())
	}
	s.tally = sampling.NewTally(rule)
	if b != nil {
		b.tally = cmp.Or(b.tally, s.tally)
		s.tally, j.StepLimit = b.tally, b.steps
	}
	r.report("sampling", 0)
	pool := r.pool(j, e)
	pool.First = s.tally.Count()
	return s.conclude(sampling.Run(ctx, pool, s))
}

func (r *run) newJob(ctx context.Context, method Method) (j *job, err error) {
	j = &job{Method: method, Seed: r.Seed, Root: r.root, Reference: r.Reference, RelativeError: r.RelativeError}
	j.deflation = r.deflation
	if !method.scoresTrees() {
		j.graph, err = r.graph.WithNames(nil)
		return j, err
	}
	if err := r.makeCore(ctx); err != nil {
		return nil, err
	}
	j.core, j.Root = r.core, r.core.Root()
	return j, nil
}

func (r *run) makeCore(ctx context.Context) (err error) {
	if r.core == nil {
		r.core, err = core.NewContext(ctx, r.graph, r.root)
	}
	return err
}

// pool sizes the workers to the memory and, where they are dear to start, to the job.
func (r *run) pool(j *job, e estimator) sampling.Pool {
	most := int(max(1, min(int64(r.Workers), r.Memory/r.workerBytes())))
	if r.Samples > 0 {
		most = min(most, r.Samples)
	}
	if r.Remote != nil {
		// Each remote adds its start-up and divides the work, which balances at
		// a square root. Below about 1,500 nodes and edges, one is best.
		worth := 1 + int(math.Sqrt(float64(r.graph.Nodes()+r.graph.Edges())/1500))
		return sampling.Pool{Start: remoteStarter(r.Remote, j.encode), Eager: min(worth, most), Most: most}
	}
	var once sync.Once
	var newSampler func() sampling.Sampler
	err := errors.New("the sampler could not be set up")
	return sampling.Pool{Eager: most, Most: most, Start: func(ctx context.Context) (sampling.Worker, error) {
		once.Do(func() { newSampler, err = e.samplers(ctx, j) })
		if err != nil {
			return nil, err
		}
		return sampling.Local(newSampler()), nil
	}}
}

// workerBytes is about what one more worker costs. A goroutine has only its own
// buffers. A remote has a runtime and a graph too, and keeps the memory that it
// took to build them.
func (r *run) workerBytes() int64 {
	nodes, edges := int64(r.graph.Nodes()), int64(r.graph.Edges())
	switch currents := 8 * nodes * int64(r.deflation.Count); {
	case r.Remote == nil:
		return 64*nodes + min(currents, 12*nodes)
	case r.graph.Weighted():
		return 16<<20 + 128*nodes + 128*edges + 2*currents
	default:
		return 16<<20 + 128*nodes + 48*edges + 2*currents
	}
}
