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
	moments := make([]sampling.Moments, len(law))
	p.monitor = task.NewMonitor(ctx, nil)
	for first := 0; first < samples; first += kernel.Lanes {
		report("sampling", float64(first)/float64(samples))
		source := random.New(p.Seed, int64(first/kernel.Lanes))
		again := source
		p.draw(&source)
		if err := p.solve(p.y, p.x, tolerance); err != nil {
			return nil, nil, err
		}
		p.centre(p.y)
		drawSigns(p.x, &again)
		for v := range moments {
			for lane, sign := range p.x[v] {
				moments[v].Add(float64(sign*p.y[v][lane]), float64(first+lane+1))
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
