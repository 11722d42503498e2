package hitting

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Nodes is [States] for the largest component of an undirected graph, and quicker. The times
// come from one factor, at little more than the cost of the exact κ, or else from random
// spanning trees with the slow modes taken out.
func Nodes(ctx context.Context, g *graph.Graph, o Options) (Ranking, error) {
	if g == nil || g.Nodes() == 0 {
		return Ranking{}, errors.New("the graph has no nodes: give it at least one edge")
	}
	split := component.Of(g)
	r, err := rankNodes(ctx, split.Largest, o)
	if errors.Is(err, sampling.ErrStalled) {
		r, err = States(ctx, chain.FromGraph(split.Largest), o)
	}
	if err != nil {
		return Ranking{}, err
	}
	r.Notes = append(append([]string{}, split.Notes()...), r.Notes...)
	return r, nil
}

func rankNodes(ctx context.Context, g *graph.Graph, o Options) (r Ranking, err error) {
	if g.Nodes() == 1 {
		return Ranking{Top: []State{{Name: g.Name(0), Stationary: 1}}, Exact: true}, nil
	}
	times, radii := []float64(nil), make([]float64, g.Nodes())
	if o.Exact || o.Samples <= 0 {
		r.Kemeny, times, err = solveNodes(ctx, g, o)
	}
	if r.Exact = times != nil; !r.Exact && !o.Exact && (err == nil || errors.Is(err, factor.ErrTooDear)) {
		r.Samples = o.samples()
		r.Notes = []string{fmt.Sprintf("The hitting times are estimates from %d random spanning trees, so nodes whose intervals overlap may be out of order.", r.Samples)}
		times, err = sampleNodes(ctx, g, radii, o)
	}
	if err != nil {
		return r, err
	}
	volume := g.Volume()
	r.Top = make([]State, len(times))
	for place, u := range rank.Ascending(times) {
		time, share := times[u], g.Degree(u)/volume
		r.Top[place] = State{g.Name(u), share, max(time, 0), max(time-radii[u], 0), max(time+radii[u], 0)}
		if !r.Exact {
			r.Kemeny += float64(share * time)
		}
	}
	return r, nil
}

func solveNodes(ctx context.Context, g *graph.Graph, o Options) (kemeny float64, times []float64, err error) {
	limits := o.limits()
	if !o.Exact {
		limits.Work, limits.Hasty = exactWork, true
	}
	plan, err := factor.Analyze(ctx, g, limits, o.Progress)
	if err != nil {
		return 0, nil, err
	}
	f, err := plan.Factor(ctx, o.Progress)
	if err != nil {
		return 0, nil, err
	}
	return f.Hitting(ctx, o.Progress)
}

const (
	// mostModes bounds a tree's cost, which grows with the square of their number.
	mostModes = 64
	// modesStream is no tree's.
	modesStream = -1
)

// treeWorker draws and scores trees on one goroutine.
type treeWorker struct {
	walker *tree.Walker
	scorer *score.Hitting
	times  []float64
	err    error
}

// sampleNodes fills in the half-widths. It returns [sampling.ErrStalled] if walks get trapped.
func sampleNodes(ctx context.Context, g *graph.Graph, radii []float64, o Options) ([]float64, error) {
	workers, err := newTreeWorkers(ctx, g, o)
	if err != nil {
		return nil, err
	}
	moments, samples := make([]sampling.Moments, g.Nodes()), o.samples()
	for first := 0; first < samples; first += len(workers) {
		o.report("sampling", float64(first)/float64(samples))
		busy := workers[:min(len(workers), samples-first)]
		var others sync.WaitGroup
		for i := 1; i < len(busy); i++ {
			others.Go(func() { busy[i].sample(ctx, g, random.New(o.Seed, int64(first+i))) })
		}
		busy[0].sample(ctx, g, random.New(o.Seed, int64(first)))
		others.Wait()
		for i, w := range busy { // In order, so that the number of workers changes no bit.
			if w.err != nil {
				return nil, w.err
			}
			for u, time := range w.times {
				moments[u].Add(time, float64(first+i+1))
			}
		}
	}
	times, quantile := workers[0].times, sampling.Student(0.95, float64(samples-1))
	for u, m := range moments {
		times[u], radii[u] = m.Mean, quantile*m.Error(float64(samples))
		if math.IsNaN(m.Mean) || math.IsInf(radii[u], 0) {
			return nil, laplacian.ErrRange
		}
	}
	return times, nil
}

func newTreeWorkers(ctx context.Context, g *graph.Graph, o Options) ([]treeWorker, error) {
	n, bytes, goroutines := int64(g.Nodes()), o.limits().Bytes, batch.Goroutines(o.Workers)
	if err := batch.Fit(modes.LeastBytes(g.Nodes())+32*int64(g.Edges()), bytes); err != nil {
		return nil, err
	}
	// A mode adds about its own time to a tree's deviation, and a typical hitting time is above n.
	slow := max(float64(n)/200, 10)
	found, err := modes.Find(ctx, modes.Walk{Graph: g, Degrees: batch.Degrees(g)}, modes.Options{
		Slow: func(float64) float64 { return slow }, Most: min(max(modes.Fitting(g.Nodes(), bytes/3), 1), mostModes),
		Bytes: bytes, Goroutines: goroutines, Source: random.New(o.Seed, modesStream),
	}, o.Progress)
	if err != nil {
		return nil, err
	}
	if 1/found.Values[0] < slow {
		found = modes.Modes{}
	}
	root := laplacian.Root(g)
	table := tree.NewGatedWalkTable(g, root, tree.FindBlocks(g, root).Gates())
	each := n * int64(100+16*kernel.Lanes*len(found.Vectors))
	workers := make([]treeWorker, max(1, min(int64(goroutines), bytes/2/each)))
	for i := range workers {
		workers[i] = (treeWorker{walker: table.NewWalker(), times: make([]float64, n)})
		if i == 0 {
			workers[i].scorer = score.NewHitting(g, found.Vectors, found.Values)
		} else {
			workers[i].scorer = workers[0].scorer.Fork()
		}
	}
	return workers, ctx.Err()
}

func (w *treeWorker) sample(ctx context.Context, g *graph.Graph, source random.Source) {
	trapped := 1e7 + 1000*int64(g.Nodes()) // steps that cost more than a solve
	for w.walker.Begin(source); !w.walker.Advance(tree.StepsPerPoll); {
		if w.walker.Steps() > trapped {
			w.err = sampling.ErrStalled
		}
		if w.err = cmp.Or(ctx.Err(), w.err); w.err != nil {
			return
		}
	}
	w.scorer.Score(w.walker.Tree(), w.times)
	w.err = ctx.Err()
}
