package modes

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Phase is what a [Finder] calls its work in reports of progress.
const Phase = "finding the slow modes"

// Options say which modes are wanted, and what finding them may use.
type Options struct {
	// Slow returns the time from which a mode is wanted, given the sum of the
	// times of those found so far.
	Slow       func(found float64) float64
	Most       int // modes, from 1 to what [Fitting] allows
	Bytes      int64
	Goroutines int
	Source     random.Source
}

// Finder finds all the slow modes, without knowing how many there are. Each round
// either adds random vectors, or filters those that are still rough.
type Finder struct {
	*space
	options Options

	blocks           []kernel.Block
	values, harmonic []float64 // of the modes in them; see measure
	spare, image     kernel.Block
	solver           *iterative.BlockSolver // nil until polynomials prove too slow

	edge    float64 // at which new vectors are filtered
	passing float64 // about how many modes get through that filter
	fastest float64 // the highest σ before the last round, or +Inf if that added vectors
	rounds  int     // since the number of vectors last grew
	left    float64 // the modes' time that was still left to sampling, when last measured
	spent   float64
	metGap  bool
	done    bool
}

const (
	// New vectors are filtered at an edge in this range.
	firstEdge, lowestEdge = 0.25, 0.02

	// A mode has 1/√n of a random vector, so new vectors need the greater gain.
	firstGain, laterGain = 1e5, 1e3

	// A mode is nearly slow if its time, multiplied by this, would make it wanted.
	nearlySlow = 4

	// mostRounds is for vectors that never settle. Most take two to six.
	mostRounds = 12
)

// NewFinder returns a finder that has done no work yet.
func NewFinder(w Walk, o Options) *Finder {
	f := &Finder{space: newSpace(w, o.Goroutines), options: o, edge: firstEdge}
	f.spare, f.image = f.newBlock(), f.newBlock()
	return f
}

// Done reports whether more work would gain nothing.
func (f *Finder) Done() bool { return f.done }

// Price guesses the work that is needed before the modes are much better: three rounds
// like the next, or ten if the rounds so far have found neither a gap nor a very slow mode.
func (f *Finder) Price() float64 {
	blocks, work := len(f.blocks), 0.0
	if wanted := f.wanted(); wanted > len(f.values) {
		blocks = kernel.Blocks(wanted) - len(f.values)/lanes
	} else if f.solver == nil && f.solves(f.values[len(f.values)-1]) {
		work = iterative.BlockSolverWork(f.Graph)
	}
	rounds := 10.0
	if f.metGap || len(f.values) == 0 || 1/f.values[0] >= nearlySlow*gaplessRatio*f.slow() {
		rounds = 3
	}
	return float64(rounds * (work + float64(float64(blocks*solveDegree/2)*laplacian.PassWork(f.arcs))))
}

// Spent returns the work done so far.
func (f *Finder) Spent() float64 { return f.spent }

// Improve does at least one round, and goes on until it is done or enough returns true. It may be
// called again, but not after an error.
func (f *Finder) Improve(ctx context.Context, enough func() bool, progress task.Progress) error {
	f.monitor = task.NewMonitor(ctx, progress)
	before, err := f.spent, f.monitor.Begin(Phase, 0)
	for more := err == nil; more; more = err == nil && !f.done && !enough() {
		f.monitor.Expect(f.Price())
		err = f.round()
		f.spent = before + f.monitor.Done()
	}
	if f.done {
		f.spare, f.image, f.solver = nil, nil, nil
	}
	return err
}

// Modes returns the blocks that have a mode that is slow or nearly so, and at
// least the first. They are good until the next call of Improve.
func (f *Finder) Modes() Modes {
	count, slow := 1, f.slow()
	for count < len(f.values) && 1/f.values[count] >= slow/nearlySlow {
		count++
	}
	blocks := kernel.Blocks(count)
	return Modes{f.values[:min(blocks*lanes, len(f.values))], f.blocks[:blocks]}
}

// Gain returns Σ (time/slow)² over the modes so far: what they save, where a mode
// that is only just slow saves 1.
func (f *Finder) Gain() (gain float64) {
	slow := f.slow()
	for _, value := range f.values {
		gain += 1 / (value * slow * value * slow)
	}
	return gain
}

func (f *Finder) slow() float64 { return f.options.Slow(f.found()) }

// found returns the sum of the modes' times.
func (f *Finder) found() (sum float64) {
	for _, value := range f.values {
		sum += 1 / value
	}
	return sum
}

func (f *Finder) round() (err error) {
	wanted := f.wanted()
	f.rounds++
	if kernel.Blocks(wanted) > len(f.blocks) {
		f.rounds = 0
	}
	if wanted > len(f.values) {
		err = f.fill(wanted)
	} else {
		err = f.refine()
	}
	if err != nil || f.done {
		return err
	}
	if err := f.rayleighRitz(); err != nil {
		return err
	}
	f.metGap = f.metGap || f.atGap()
	return nil
}

// fill adds random vectors until there are so many, and filters them. The squared
// length that is left of one is an estimate of how many modes pass the filter.
func (f *Finder) fill(count int) error {
	const variance = (256*256 - 1) / 12.0 // of a random byte
	first := len(f.values)
	for len(f.blocks) < kernel.Blocks(count) {
		f.blocks = append(f.blocks, f.newBlock())
	}
	f.fastest, f.passing = math.Inf(1), 0
	for block := first / lanes; block < len(f.blocks); block++ {
		from, to := max(first-block*lanes, 0), min(count-block*lanes, lanes)
		for u, inverse := range f.inverses {
			size, bits := math.Sqrt(inverse), f.options.Source.Uint64()
			for lane := from; lane < to; lane++ {
				f.blocks[block][u][lane] = size * (float64(int8(bits>>(8*lane))) + 0.5)
			}
		}
		f.centre(f.blocks[block])
		if err := f.chebyshev(block, f.edge, chebyshevDegree(f.edge, firstGain, mostDegree)); err != nil {
			return err
		}
		f.centre(f.blocks[block])
		f.image.Weigh(f.Degrees, f.blocks[block])
		squares := f.image.Dots(f.blocks[block])
		f.passing += kernel.Sum(squares[from:to]) / variance / float64(count-first)
	}
	return nil
}

// refine filters each block that needs it, and is done if none does.
func (f *Finder) refine() error {
	last := len(f.values) - 1
	if f.done = f.rounds > mostRounds || last == len(f.Degrees)-2; f.done {
		return nil
	}
	if err := f.measure(); err != nil {
		return err
	}
	rough := f.roughBlocks()
	if f.done = len(rough) == 0; f.done {
		return nil
	}
	edge := min(f.harmonic[last], 1)
	f.edge, f.fastest = max(lowestEdge, min(edge, firstEdge)), f.values[last]
	for _, block := range rough {
		if err := f.filter(block, edge); err != nil {
			return err
		}
	}
	return nil
}

// roughBlocks lists the blocks with a mode so rough that deflating by it would still leave
// much of its time to be sampled, compared with the time of a mode that is not deflated.
// It lists none if the last round hardly helped, as when there are more slow modes than vectors.
func (f *Finder) roughBlocks() (rough []int) {
	last, before := len(f.values)-1, f.left
	allowed := max(1/f.values[last]/2, f.slow()/100)
	f.left = 0
	for j, value := range f.values {
		left := 1/value - 1/f.harmonic[j]
		f.left += left
		if left > allowed || j == last && f.falling() {
			rough = append(rough, j/lanes)
		}
	}
	if !f.falling() && f.left < f.found()/4 && math.Abs(f.left-before) < before/3 {
		return nil
	}
	return slices.Compact(rough)
}
