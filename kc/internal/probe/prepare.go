package probe

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Phase is what [Prober.Prepare] calls its work in reports of progress.
const Phase = "finding the slow modes"

// Forecast is what a plan's samples will take.
type Forecast struct {
	Work  float64
	Pilot kernel.Row // samples of one level, and of a stream of their own
	Slack float64    // what the solves may leave wrong in every sample
}

const (
	// These streams of random numbers are none of the samples'.
	surveyStream, pilotStream, modesStream = -1, -2, -3

	// quantile is about how many standard errors wide the interval of a short run is.
	quantile = 2.5

	// Before the first solve it is taken to cost so many guesses, and both levels so many times the first.
	guessesPerSolve, bothLevels = 12, 2.5

	pilotGuesses, mostGuesses = 48, 255
)

// MostBlocks returns the number of blocks of modes that are worth their memory.
func MostBlocks(nodes int, bytes int64) int {
	const most = 16
	return int(min(most, bytes/4/int64(8*kernel.Lanes*nodes)))
}

// Prepare fills in the plan that reaches a relative error soonest, with at most so many blocks of modes.
// Its own probes are none of the samples, so its choices can't bias those.
func (p *Prober) Prepare(ctx context.Context, relativeError float64, mostBlocks int, report task.Progress) (Forecast, error) {
	p.Tolerance = min(relativeError, 0.01) / 20
	if err := p.findModes(ctx, relativeError, mostBlocks, report); err != nil {
		return Forecast{}, err
	}
	for _, modes := range p.modes {
		if err := p.solve(p.y, modes, p.Tolerance); err != nil {
			return Forecast{}, err
		}
		parts := modes.Dots(p.y)
		p.Known += kernel.Sum(parts[:])
	}
	return p.pilot(relativeError)
}

// passWork is that of reading or writing a block.
func (p *Prober) passWork() float64 { return 2 * task.WorkPerLookup * float64(len(p.x)) }

// probeWork is what a block of probes takes beside its solve or its guess.
func (p *Prober) probeWork() float64 { return float64(p.passWork() * float64(6+3*len(p.modes))) }

// survey returns the work that the samples would take with the modes so far, and the size of what those leave
// of A. The same probes serve each time, so that sizes compare well.
func (p *Prober) survey(known, relativeError float64) (work, size, each float64, err error) {
	source, before := random.New(p.Seed, surveyStream), p.monitor.Done()
	p.draw(&source)
	if err := p.guess(p.y, p.x); err != nil {
		return 0, 0, 0, err
	}
	values := p.x.Dots(p.y)
	mean, variance := moments(values[:])
	p.project(p.y)
	squares := p.y.Dots(p.y)
	size, each = float64(kernel.Sum(squares[:])/kernel.Lanes), p.monitor.Done()-before+p.probeWork()
	// Eight values tell their variance poorly, and the images' size overrates it.
	variance = min(float64(2*size), float64(3*variance))
	allowed := (mean + known) * relativeError / quantile
	work = variance / allowed / allowed / kernel.Lanes * each
	if p.system.Guesses() {
		work *= bothLevels
	}
	return work, size, each, nil
}

// findModes adds a block of modes while the last one saved more work than it cost. It then keeps those that leave least to do.
func (p *Prober) findModes(ctx context.Context, relativeError float64, mostBlocks int, report task.Progress) error {
	p.monitor = task.NewMonitor(ctx, report)
	if err := p.monitor.Begin(Phase, 0); err != nil {
		return err
	}
	p.monitor.Expect(500 * p.passWork())
	if mostBlocks == 0 {
		return nil
	}
	var known float64
	best, bestCount, leastWork, lastSize := 0, 0, math.Inf(1), math.Inf(1)
	for {
		work, size, each, err := p.survey(known, relativeError)
		if err != nil {
			return err
		}
		solve := each
		if p.system.Guesses() {
			solve *= guessesPerSolve
		}
		if all := work + float64(solve*float64(len(p.modes))); all < leastWork {
			best, bestCount, leastWork = len(p.modes), p.Modes, all
		}
		round, share := float64(5*each)+solve, min(lastSize/size-1, 0.5) // of the work, that the next block may save
		if !(work*share > round) || len(p.modes) >= mostBlocks || p.Modes >= len(p.x)-1 {
			p.modes, p.Modes = p.modes[:best], bestCount
			return nil
		}
		time, err := p.addModes()
		if err != nil {
			return err
		}
		known, lastSize = known+time, size
	}
}

// addModes finds a block of them by inverse iteration, and returns a guess at A's trace on those.
func (p *Prober) addModes() (time float64, err error) {
	const rounds = 3
	source, modes := random.New(p.Seed, int64(modesStream-len(p.modes))), make(kernel.Block, len(p.x))
	drawSigns(modes, &source)
	for range rounds {
		p.orthonormalise(modes)
		if err := p.guess(p.y, modes); err != nil {
			return 0, err
		}
		parts := modes.Dots(p.y)
		time = kernel.Sum(parts[:])
		copy(modes, p.y)
	}
	// The second pass takes out what rounding left in the first.
	p.orthonormalise(modes)
	p.Modes += p.orthonormalise(modes)
	p.modes = append(p.modes, modes)
	return time, nil
}

// pilot solves for one block of probes, and from that divides the work between the levels.
func (p *Prober) pilot(relativeError float64) (f Forecast, err error) {
	source, before := random.New(p.Seed, pilotStream), p.monitor.Done()
	p.draw(&source)
	if err := p.solve(p.y, p.x, p.Tolerance); err != nil {
		return f, err
	}
	values, solve := p.x.Dots(p.y), p.monitor.Done()-before+p.probeWork()
	mean, variance := moments(values[:])
	for lane, value := range values {
		f.Pilot[lane] = value + p.Known
	}
	kemeny := math.Abs(mean + p.Known)
	f.Slack = float64(p.Tolerance * kemeny)
	allowed := (float64(kemeny*relativeError) - f.Slack) / quantile
	allowed = float64(allowed * allowed) // the variance of the mean
	guess := 0.0
	if p.system.Guesses() {
		var guesses []float64
		for before = p.monitor.Done(); len(guesses) < pilotGuesses; p.draw(&source) {
			row, err := p.guessValues()
			if err != nil {
				return f, err
			}
			guesses = append(guesses, row[:]...)
		}
		guess = (p.monitor.Done()-before)*kernel.Lanes/pilotGuesses + p.probeWork()
		variance = p.divide(values[:], guesses, solve/guess, allowed)
	}
	f.Work = max(variance/allowed, sampling.MinSamples) / kernel.Lanes * (solve + float64(guess*float64(p.Guesses)))
	return f, nil
}

// divide sets β, and the number of guesses that goes with a solve which costs so many. The
// first guesses are at the values. It returns a sample's variance.
func (p *Prober) divide(values, guesses []float64, dearer, allowed float64) float64 {
	_, variance := moments(values)
	mean, spread := moments(guesses[:len(values)])
	var covariance float64
	for lane, guess := range guesses[:len(values)] {
		covariance += float64((guess - mean) * (values[lane] - values[0]) / (kernel.Lanes - 1))
	}
	beta := covariance / spread
	if !(beta > 0 && beta < 4) {
		return variance
	}
	own := max(variance-float64(beta*covariance), variance/1e4) * (kernel.Lanes - 1) / (kernel.Lanes - 2)
	_, spread = moments(guesses)
	shared := float64(beta * beta * spread)
	count := math.Sqrt(shared / own * dearer)
	if room := float64(sampling.MinSamples*allowed) - own; room > 0 { // The fewest samples are enough.
		count = min(count, shared/room)
	}
	p.Beta, p.Guesses = beta, int(min(count, mostGuesses))
	return own + shared/float64(p.Guesses+1)
}

func moments(values []float64) (mean, variance float64) {
	mean = float64(kernel.Sum(values) / float64(len(values)))
	for _, value := range values {
		variance += float64((value - mean) * (value - mean) / float64(len(values)-1))
	}
	return mean, variance
}

// orthonormalise makes a block orthonormal, to itself and to the modes, by Gram and Schmidt.
// It clears the lanes that add nothing, and returns the number of the others.
func (p *Prober) orthonormalise(x kernel.Block) (count int) {
	before := x.Dots(x)
	p.project(x)
	for lane := range kernel.Lanes {
		var parts kernel.Row // this lane's products with all
		kernel.AddProduct(kernel.Matrix{Data: parts[:], Step: kernel.Lanes}, x.Matrix(), kernel.View{Data: x.Matrix().Data[lane:], Down: kernel.Lanes}, kernel.Lanes, 1, len(x))
		scale := 0.0
		if parts[lane] > 1e-20*before[lane] {
			scale, count = 1/math.Sqrt(parts[lane]), count+1
		}
		for u := range x {
			row := &x[u]
			unit := float64(row[lane] * scale)
			for other := lane + 1; other < kernel.Lanes; other++ {
				row[other] -= float64(unit * scale * parts[other])
			}
			row[lane] = unit
		}
	}
	return count
}
