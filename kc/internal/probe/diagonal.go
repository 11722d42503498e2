package probe

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Diagonal returns the mean of so many estimates of each Q(v,v), a multiple of [kernel.Lanes], and the
// half-width of its 95% interval. It is for a chain, and takes its stationary law.
func (p *Prober) Diagonal(ctx context.Context, law []float64, samples, mostBlocks int, report task.Progress) (means, radii []float64, err error) {
	// No spread shows the error of the modes' solves, and the modes may be nearly all of a state's value.
	const tolerance, modesTolerance, slack = 1e-4, 1e-10, 1e-7
	for u, share := range law {
		p.out[u] = math.Sqrt(share)
		p.in[u] = 1 / p.out[u]
	}
	p.Tolerance = tolerance
	if err := p.findModes(ctx, 0.003, mostBlocks, report); err != nil {
		return nil, nil, err
	}
	means, radii = make([]float64, len(law)), make([]float64, len(law))
	for _, modes := range p.modes {
		if err := p.solve(p.y, modes, modesTolerance); err != nil {
			return nil, nil, err
		}
		p.centre(p.y)
		for v := range means {
			means[v] += kernel.Dot(modes[v][:], p.y[v][:])
		}
	}
	moments, left := make([]sampling.Moments, len(law)), make(kernel.Block, len(law))
	p.monitor = task.NewMonitor(ctx, nil)
	for first := 0; first < samples; first += kernel.Lanes {
		report("sampling", float64(first)/float64(samples))
		source := random.New(p.Seed, int64(first/kernel.Lanes))
		p.drawPair(left, &source)
		if err := p.solve(p.y, p.x, tolerance); err != nil {
			return nil, nil, err
		}
		p.centre(p.y)
		for v := range moments {
			for lane, entry := range left[v] {
				moments[v].Add(float64(entry*p.y[v][lane]), float64(first+lane+1))
			}
		}
	}
	quantile := sampling.Student(0.95, float64(samples-1))
	for v, m := range moments {
		means[v] += m.Mean
		radii[v] = float64(quantile*m.Error(float64(samples))) + float64(slack*math.Abs(means[v]))
	}
	return means, radii, nil
}

// splitter is a Solver whose factor can make probes for single states.
type splitter interface {
	Split(signs, left kernel.Block)
}

// drawPair sets x, which is off the modes, and left, so that the mean of x·leftᵀ is the projection off the modes.
// Plain signs would do for both. But then a state's estimate has noise from every state that shares a slow mode with it.
func (p *Prober) drawPair(left kernel.Block, source *random.Source) {
	drawSigns(p.x, source)
	copy(left, p.x)
	if s, ok := p.solver.(splitter); ok && p.system.Guesses() {
		s.Split(p.x, left)
		p.x.Weigh(p.out, p.x)
		left.Weigh(p.in, left)
	}
	p.project(p.x)
}
