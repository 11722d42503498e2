package modes

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Iteration is inverse iteration for a graph that has a factor. Where a [Finder] stops at
// modes that are good enough to deflate, this goes on to any precision: each round divides
// the error in a mode's time by the square of its ratio to the first time that is left out.
type Iteration struct {
	finder Finder
	solve  func(*task.Monitor, kernel.Block) error
}

// NewIteration takes a function that replaces currents with their potentials.
func NewIteration(m *task.Monitor, w Walk, goroutines int, source random.Source, solve func(*task.Monitor, kernel.Block) error) *Iteration {
	s := newSpace(w, goroutines)
	s.monitor = m
	return &Iteration{Finder{space: s, options: Options{Goroutines: goroutines, Source: source}, spare: s.newBlock()}, solve}
}

// Round improves so many modes, which is no fewer than before and fewer than the nodes.
// The result is good until the next round. It may have fewer, if their times are so far
// apart that the solve has left some vectors alike.
func (it *Iteration) Round(count int) (Modes, error) {
	f := &it.finder
	if err := it.fill(count); err != nil {
		return Modes{}, err
	}
	for _, y := range f.blocks {
		y.Weigh(f.Degrees, y)
		if err := it.solve(f.monitor, y); err != nil {
			return Modes{}, err
		}
	}
	err := f.rayleighRitz()
	return Modes{f.values, f.blocks}, err
}

// fill adds random vectors, and takes out of them the modes that are known.
func (it *Iteration) fill(count int) error {
	f := &it.finder
	known := len(f.values)
	if known >= count {
		return nil
	}
	for len(f.blocks) < kernel.Blocks(count) {
		f.blocks = append(f.blocks, f.newBlock())
	}
	for j := known; j < count; j++ {
		for u, inverse := range f.inverses {
			f.blocks[j/lanes][u][j%lanes] = math.Sqrt(inverse) * (f.options.Source.Float64() - 0.5)
		}
	}
	for _, y := range f.blocks[known/lanes:] {
		f.centre(y)
	}
	if known == 0 {
		return nil
	}
	return f.rayleighRitz()
}

// Slack returns for each mode the part of its time that deflating by it would leave. That is
// 0 for a true mode. For a rough one it is roughly a bound on the error in its time.
func Slack(ctx context.Context, w Walk, m Modes, goroutines int) ([]float64, error) {
	f := NewFinder(w, Options{Goroutines: goroutines})
	f.monitor, f.blocks, f.values = task.NewMonitor(ctx, nil), m.Vectors, m.Values
	if err := f.measure(); err != nil {
		return nil, err
	}
	for j, value := range f.values {
		f.harmonic[j] = 1/value - 1/f.harmonic[j]
	}
	return f.harmonic, nil
}

// Find returns the modes that a [Finder] does, with no limit on its work.
func Find(ctx context.Context, w Walk, o Options, progress task.Progress) (Modes, error) {
	f := NewFinder(w, o)
	if err := f.Improve(ctx, func() bool { return false }, progress); err != nil {
		return Modes{}, err
	}
	return f.Modes(), nil
}
