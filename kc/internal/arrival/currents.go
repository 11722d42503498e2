package arrival

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/core"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// With random signs z, let currents of √w·z flow along the edges. The potentials y that they set up have
// the covariance L†, so E y(v)² is v's hitting time over the volume. Two parts of that are known, and only
// the rest is sampled (after Sidén and others, "Efficient Covariance Approximations for Large Sparse
// Precision Matrices", 2018). With m the mean of y over v's neighbours, and d the weight of its edges,
//
//	E y(v)² = (1 − 2π(v))/d + E m(v)².
//
// And y is a sum of independent parts, along any modes that are orthonormal under L and off them.
// What is sampled is a square of a sum of signs, so its relative deviation is at most √2, whatever the graph.

const (
	mostModes = 64
	// modesStream is no sample's.
	modesStream = -1
	// slack is for the rounding of what is computed, which may be nearly all of a value.
	slack = 1e-7
)

type currents struct {
	*batch.Solver
	monitor   *task.Monitor
	tolerance float64 // of a solve; any bias that it leaves is under a tenth of an interval
	ones      []float64
	inverses  []float64 // of the degrees that the edges give
	y, spare  kernel.Block
	modes     []kernel.Block
}

// byCurrents scores every node of a graph at once. What the bridges add is known, so only the core is sampled.
func byCurrents(ctx context.Context, g *graph.Graph, o walk.Effort) (walk.Scores, error) {
	samples := kernel.Lanes * o.Blocks(usualSamples)
	c, places, err := core.NewWithPlaces(ctx, g)
	if err != nil {
		return walk.Scores{}, err
	}
	inCore := walk.NewSampled(1, samples)
	if c.Nodes() > 1 {
		if inCore, err = onCore(ctx, c, samples, o); err != nil {
			return walk.Scores{}, err
		}
	}
	s, volume := walk.NewSampled(g.Nodes(), samples), g.Volume()
	for u, merged := range places.Merged {
		bridges := places.Bridges[u]
		s.Values[u], s.Low[u], s.High[u] = max(inCore.Values[merged]+bridges, 0), max(inCore.Low[merged]+bridges, 0), max(inCore.High[merged]+bridges, 0)
		s.Kemeny += float64(g.Degree(int32(u)) / volume * s.Values[u])
	}
	s.Note = fmt.Sprintf("The hitting times are estimates from %d samples, so nodes whose intervals overlap may be out of order.", samples)
	return s, nil
}

func onCore(ctx context.Context, g *core.Core, samples int, o walk.Effort) (s walk.Scores, err error) {
	n := g.Nodes()
	solver, err := batch.Iterated(g.Graph, g.Degrees(), o.Limits, modes.LeastBytes(n))
	if err != nil {
		return s, err
	}
	c := &currents{
		Solver: solver, monitor: task.NewMonitor(ctx, nil), ones: slices.Repeat([]float64{1}, n), inverses: make([]float64, n),
		tolerance: min(0.16/math.Sqrt(float64(samples)), 0.01), y: make(kernel.Block, n), spare: make(kernel.Block, n),
	}
	known := make([]float64, n)
	for u := range int32(n) {
		c.inverses[u] = 1 / g.Graph.Degree(u)
		known[u] = float64((1 - 2*c.Degrees[u]/c.Volume) * c.inverses[u])
	}
	if err := c.findModes(o); err != nil {
		return s, err
	}
	for _, block := range c.modes {
		if err := c.laplacian(block, c.inverses, kernel.Mix{Own: 1, Flow: -1}); err != nil {
			return s, err
		}
		for u := range known {
			known[u] += kernel.Dot(c.spare[u][:], c.spare[u][:])
		}
	}
	moments := make([]sampling.Moments, n)
	for first := 0; first < samples; first += kernel.Lanes {
		o.Report("sampling", float64(first)/float64(samples))
		if err := c.draw(random.New(o.Seed, int64(first))); err != nil {
			return s, err
		}
		for u := range moments {
			for lane, mean := range &c.spare[u] {
				moments[u].Add(float64(c.Volume*mean*mean), float64(first+lane+1))
			}
		}
	}
	s = walk.NewSampled(n, samples)
	quantile := sampling.Student(0.95, float64(samples-1))
	for u, m := range moments {
		base, spread := float64(c.Volume*known[u]), 1.0
		if m.Mean > 0 {
			spread = sampling.Spread(quantile * m.Error(float64(samples)) / m.Mean)
		}
		if math.IsNaN(base+spread) || math.IsInf(base+m.Mean+spread, 0) {
			return s, laplacian.ErrRange
		}
		s.Values[u], s.Low[u], s.High[u] = base+m.Mean, float64(base*(1-slack))+m.Mean/spread, float64(base*(1+slack))+float64(m.Mean*spread)
	}
	return s, nil
}

// findModes doubles their number while even the fastest would add much to a typical hitting time, which is above n.
func (c *currents) findModes(o walk.Effort) error {
	const rounds = 2
	n := len(c.y)
	slow, most := max(float64(n)/25, 10), min(max(modes.Fitting(n, o.Limits.Bytes/3), 1), mostModes)
	it := modes.NewIteration(c.monitor, modes.Walk{Graph: c.Graph, Degrees: c.Degrees}, o.Limits.Workers, random.New(o.Seed, modesStream),
		func(m *task.Monitor, x kernel.Block) error { return c.SolveEvenly(m, x, c.tolerance) })
	var found modes.Modes
	for count := min(kernel.Lanes, most); ; count = min(2*count, most) {
		o.Report(modes.Phase, float64(count)/float64(2*most))
		for range rounds {
			var err error
			if found, err = it.Round(count); err != nil {
				return err
			}
		}
		if count == most || len(found.Values) == 0 || 1/found.Values[len(found.Values)-1] < slow {
			break
		}
	}
	if len(found.Values) > 0 && !(1/found.Values[0] < laplacian.LongestTime) {
		return iterative.ErrStalled
	}
	c.modes = found.Slower(slow)
	return nil
}

// laplacian sets spare to a mix of a block and its currents.
func (c *currents) laplacian(x kernel.Block, scale []float64, mix kernel.Mix) error {
	clear(c.spare)
	return laplacian.Apply(c.monitor, 1, laplacian.Arcs(c.Graph), c.spare, x, scale, mix)
}

// draw leaves a block of samples of m, off the modes, in spare.
func (c *currents) draw(source random.Source) error {
	batch.AlongEdges(c.y, c.Graph, &source)
	if err := c.SolveEvenly(c.monitor, c.y, c.tolerance); err != nil {
		return err
	}
	if c.modes != nil {
		if err := c.laplacian(c.y, c.ones, kernel.Mix{Flow: 1}); err != nil {
			return err
		}
	}
	for _, block := range c.modes {
		c.y.Remove(block, c.spare)
	}
	return c.laplacian(c.y, c.inverses, kernel.Mix{Own: 1, Flow: -1})
}
