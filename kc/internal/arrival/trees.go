package arrival

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/score"
	"github.com/twoforest/twoforest/kc/internal/tree"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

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

// byTrees scores every node at once on random spanning trees, with the slow modes taken out.
// It returns [sampling.ErrStalled] if walks get trapped.
func byTrees(ctx context.Context, g *graph.Graph, o walk.Effort) (s walk.Scores, err error) {
	workers, err := newTreeWorkers(ctx, g, o)
	if err != nil {
		return s, err
	}
	moments, samples := make([]sampling.Moments, g.Nodes()), kernel.Lanes*o.Blocks(usualSamples)
	for first := 0; first < samples; first += len(workers) {
		o.Report("sampling", float64(first)/float64(samples))
		busy := workers[:min(len(workers), samples-first)]
		var others sync.WaitGroup
		for i := 1; i < len(busy); i++ {
			others.Go(func() { busy[i].sample(ctx, g, random.New(o.Seed, int64(first+i))) })
		}
		busy[0].sample(ctx, g, random.New(o.Seed, int64(first)))
		others.Wait()
		for i, w := range busy { // In order, so that the number of workers changes no bit.
			if w.err != nil {
				return s, w.err
			}
			for u, time := range w.times {
				moments[u].Add(time, float64(first+i+1))
			}
		}
	}
	times, volume, quantile := workers[0].times, g.Volume(), sampling.Student(0.95, float64(samples-1))
	s = walk.NewSampled(g.Nodes(), samples)
	for u, m := range moments {
		radius := float64(quantile * m.Error(float64(samples)))
		if math.IsNaN(m.Mean) || math.IsInf(radius, 0) {
			return s, laplacian.ErrRange
		}
		times[u] = m.Mean
		s.Set(u, m.Mean, radius)
	}
	for _, u := range rank.Ascending(times) { // The small terms first.
		s.Kemeny += float64(g.Degree(u) / volume * times[u])
	}
	s.Note = fmt.Sprintf("The hitting times are estimates from %d random spanning trees, so nodes whose intervals overlap may be out of order.", samples)
	return s, nil
}

func newTreeWorkers(ctx context.Context, g *graph.Graph, o walk.Effort) ([]treeWorker, error) {
	n, bytes, goroutines := int64(g.Nodes()), o.Limits.Bytes, o.Limits.Workers
	if err := batch.Fit(modes.LeastBytes(g.Nodes())+32*int64(g.Edges()), bytes); err != nil {
		return nil, err
	}
	// A mode adds about its own time to a tree's deviation, and a typical hitting time is above n.
	slow := max(float64(n)/200, 10)
	found, err := modes.Find(ctx, modes.Walk{Graph: g, Degrees: batch.Degrees(g)}, modes.Options{
		Slow: func(float64) float64 { return slow }, Most: min(max(modes.Fitting(g.Nodes(), bytes/3), 1), mostModes),
		Bytes: bytes, Goroutines: goroutines, Source: random.New(o.Seed, modesStream),
	}, o.Report)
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
