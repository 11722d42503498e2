package markov

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Probes estimates the trace of B⁻¹ by random signs x: the mean of xᵀ·A·x is the trace of any
// A (Hutchinson, 1989). Here A = S·B⁻¹·S⁻¹, with S the square roots of the Law, which has
// the same trace and far less variance.
//
// A bottleneck gives A a few huge eigenvalues, which would swamp the rest. So A's part on
// some orthonormal Modes is computed, and only what is left is sampled (Meyer, Musco, Musco
// and Woodruff, "Hutch++", 2021). That is unbiased whatever the modes are.
type Probes struct {
	Seed      uint64
	Tolerance float64 // of each solve
	MostSteps int
	Modes     []kernel.Block // a lane of zeros is no mode
	Count     int            // of the modes
	Known     float64        // the trace on the modes, less 1/σ
	Slack     float64        // what the solves may have left wrong in that
}

// Prober draws the samples. It is for one goroutine.
type Prober struct {
	*solver
	*Probes
	roots       []float64 // of the Law
	signs, x, y kernel.Block
	values      kernel.Row
	block       int64 // of the values
	hasValues   bool
}

// NewProber returns a prober whose probes may still change.
func (s *System) NewProber(p *Probes) *Prober {
	n := s.States()
	prober := &Prober{solver: s.newSolver(), Probes: p, roots: make([]float64, n), signs: make(kernel.Block, n), x: make(kernel.Block, n), y: make(kernel.Block, n)}
	for u, share := range s.Law {
		prober.roots[u] = math.Sqrt(share)
	}
	return prober
}

// Sample returns a value whose mean is κ. One solve gives [kernel.Lanes] in a row.
func (p *Prober) Sample(ctx context.Context, index int64) (float64, error) {
	if block := index / kernel.Lanes; !p.hasValues || block != p.block {
		if err := p.probe(ctx, block); err != nil {
			return 0, err
		}
	}
	return p.values[index%kernel.Lanes], nil
}

// probe draws a block of signs, and leaves A times their part off the modes in y.
func (p *Prober) probe(ctx context.Context, block int64) error {
	source := random.New(p.Seed, block)
	for u := range p.signs {
		bits := source.Uint64()
		for lane := range kernel.Lanes {
			p.signs[u][lane] = float64(int(bits>>(63-lane)&1)*2 - 1)
		}
	}
	copy(p.x, p.signs)
	p.project(p.x)
	p.block, p.hasValues = block, false
	if _, err := p.apply(ctx, p.y, p.x, false); err != nil {
		return err
	}
	for lane, value := range p.x.Dots(p.y) {
		p.values[lane] = value + p.Known
	}
	p.hasValues = true
	return nil
}

// apply sets y to A·x, and returns the tolerance that it has.
func (p *Prober) apply(ctx context.Context, y, x kernel.Block, polished bool) (tolerance float64, err error) {
	for u, root := range p.roots {
		for lane := range kernel.Lanes {
			x[u][lane] /= root
		}
	}
	tolerance = p.Tolerance
	if err = p.solve(ctx, y, x, tolerance, p.MostSteps); err == nil && polished {
		tolerance, err = p.polish(ctx, y, x, tolerance)
	}
	x.Weigh(p.roots, x)
	y.Weigh(p.roots, y)
	return tolerance, err
}

// project takes the modes out of a block.
func (p *Prober) project(x kernel.Block) {
	const lanes = kernel.Lanes
	for _, modes := range p.Modes {
		var parts [lanes * lanes]float64 // by lane and mode
		matrix := kernel.Matrix{Data: parts[:], Step: lanes}
		kernel.AddProduct(matrix, x.Matrix(), modes.Matrix().Transposed(), lanes, lanes, len(x))
		for i := range parts {
			parts[i] = -parts[i]
		}
		kernel.AddProduct(x.Matrix(), matrix, modes.Matrix().View(), lanes, len(x), lanes)
	}
}

// Prepare adds modes as long as they save more solves than they cost, in at most so many
// blocks. It returns about how many samples the relative error will then take, and the steps of
// a solve. Its own probes are none of the samples, so its choices can't bias those. visit, if
// not nil, sees each new block of modes, and A times it.
func (p *Prober) Prepare(ctx context.Context, relativeError float64, mostBlocks int, visit func(modes, images kernel.Block)) (samples float64, steps int, err error) {
	p.Known = -1 / p.sigma
	for round := 0; ; round++ {
		if err := p.probe(ctx, int64(-1-round)); err != nil {
			return 0, 0, err
		}
		samples, steps = forecast(p.values, relativeError), max(steps, p.steps)
		if spent := float64(3 * kernel.Lanes * (round + 1)); round >= mostBlocks || samples < 4*spent || p.Count >= p.States() {
			return samples, steps, nil
		}
		// The probes' images lean towards the slow modes already, and one more solve sharpens that.
		modes := slices.Clone(p.y)
		p.orthonormalise(modes)
		if _, err := p.apply(ctx, p.y, modes, false); err != nil {
			return 0, 0, err
		}
		copy(modes, p.y)
		p.Count += p.orthonormalise(modes)
		// The samples' spread shows no error in this solve, and the modes may be nearly all of κ.
		tolerance, err := p.apply(ctx, p.y, modes, true)
		if err != nil {
			return 0, 0, err
		}
		parts := modes.Dots(p.y)
		p.Slack += float64(tolerance * math.Abs(kernel.Sum(parts[:])))
		p.Modes, p.Known = append(p.Modes, modes), p.Known+kernel.Sum(parts[:])
		if visit != nil {
			visit(modes, p.y)
		}
	}
}

// forecast returns the number of such values whose mean is within a relative error, at about 95%.
func forecast(values kernel.Row, relativeError float64) float64 {
	mean, squares := float64(kernel.Sum(values[:])/kernel.Lanes), 0.0
	for _, value := range values {
		deviation := (value - mean) / (mean * relativeError)
		squares += float64(deviation * deviation)
	}
	return 4 * squares / (kernel.Lanes - 1)
}

// orthonormalise makes a block orthonormal, to itself and to the modes, by Gram and Schmidt
// twice over. It clears the lanes that add nothing, and returns the number of the others.
func (p *Prober) orthonormalise(x kernel.Block) (count int) {
	for range 2 {
		before := x.Dots(x)
		p.project(x)
		count = 0
		for lane := range kernel.Lanes {
			var parts kernel.Row
			for u := range x {
				for other := lane; other < kernel.Lanes; other++ {
					parts[other] += float64(x[u][lane] * x[u][other])
				}
			}
			scale := 0.0
			if parts[lane] > 1e-20*before[lane] {
				scale, count = 1/math.Sqrt(parts[lane]), count+1
			}
			for u := range x {
				unit := float64(x[u][lane] * scale)
				for other := lane + 1; other < kernel.Lanes; other++ {
					x[u][other] -= float64(unit * scale * parts[other])
				}
				x[u][lane] = unit
			}
		}
	}
	return count
}

// Diagonal returns the mean and the standard error of so many estimates of each Q(v,v), a
// multiple of [kernel.Lanes]. The Law must be the stationary law.
func (p *Prober) Diagonal(ctx context.Context, samples, mostBlocks int, report func(done float64)) (mean, spread []float64, err error) {
	known := make([]float64, p.States())
	_, _, err = p.Prepare(ctx, 0.01, mostBlocks, func(modes, images kernel.Block) {
		for v := range known {
			known[v] += kernel.Dot(modes[v][:], images[v][:])
		}
	})
	moments := make([]sampling.Moments, len(known))
	for block := 0; err == nil && block*kernel.Lanes < samples; block++ {
		report(float64(block*kernel.Lanes) / float64(samples))
		err = p.probe(ctx, int64(block))
		for v := range moments {
			for lane, sign := range p.signs[v] {
				moments[v].Add(float64(sign*p.y[v][lane]), float64(block*kernel.Lanes+lane+1))
			}
		}
	}
	for v, m := range moments {
		mean, spread = append(mean, m.Mean+(known[v]-p.Law[v]/p.sigma)), append(spread, m.Error(float64(samples)))
	}
	return mean, spread, err
}

// MostBlocks returns the number of blocks of modes that are worth their memory.
func (m *Matrix) MostBlocks(bytes int64) int {
	const most = 16
	return int(min(most, bytes/4/int64(8*kernel.Lanes*m.States())))
}
