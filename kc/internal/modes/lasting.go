package modes

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Lasting is inverse iteration for any walk, with the symmetric part of its Q. The times of those modes are real and
// positive, and add up to κ. If the walk is reversible they are its own modes.
type Lasting struct {
	*space
	source random.Source
	apply  func(kernel.Block) error
	blocks []kernel.Block
	count  int
}

// NewLasting takes the stationary law, and a function that multiplies by that part.
func NewLasting(m *task.Monitor, law []float64, goroutines int, source random.Source, apply func(kernel.Block) error) *Lasting {
	s := &space{Walk: Walk{Degrees: law}, ones: slices.Repeat([]float64{1}, len(law)), volume: kernel.Sum(law), goroutines: goroutines, monitor: m}
	return &Lasting{space: s, source: source, apply: apply}
}

// Round is as for an [Iteration], but the vectors are only about orthonormal.
func (l *Lasting) Round(count int) (Modes, error) {
	for len(l.blocks) < kernel.Blocks(count) {
		l.blocks = append(l.blocks, l.newBlock())
	}
	spare := l.newBlock()
	for try := 0; try == 0 || try < 3 && l.count < count; try++ {
		if err := l.fill(count, spare); err != nil {
			return Modes{}, err
		}
	}
	products := newMatrix(lanes * len(l.blocks))
	for i, x := range slices.Backward(l.blocks) { // No product with this block is needed again, so its image takes its place.
		image := slices.Clone(x)
		if err := l.apply(image); err != nil {
			return Modes{}, err
		}
		spare.Weigh(l.Degrees, image)
		if err := l.products(products, l.blocks[:i+1], spare); err != nil {
			return Modes{}, err
		}
		copy(x, image)
	}
	times, vectors, err := products.eigen(l.count, l.monitor)
	if err != nil {
		return Modes{}, err
	}
	found, scaled := Modes{Vectors: l.blocks}, newMatrix(products.size())
	for j, time := range slices.Backward(times) {
		if time > 0 {
			kernel.AddScaled(scaled.column(len(found.Values)), 1/time, vectors.column(j))
			found.Values = append(found.Values, 1/time)
		}
	}
	l.count = len(found.Values)
	return found, l.mix(l.blocks, scaled)
}

// fill adds random vectors, and makes them all orthonormal.
func (l *Lasting) fill(count int, spare kernel.Block) error {
	const faint = 1e-9 // A vector must not be all on the states that are hardly ever visited.
	for j := l.count; j < count; j++ {
		for u, share := range l.Degrees {
			l.blocks[j/lanes][u][j%lanes] = (l.source.Float64() - 0.5) / math.Sqrt(share+faint/float64(len(l.Degrees)))
		}
	}
	overlaps := newMatrix(lanes * len(l.blocks))
	for i, y := range l.blocks {
		l.centre(y)
		spare.Weigh(l.Degrees, y)
		if err := l.products(overlaps, l.blocks[:i+1], spare); err != nil {
			return err
		}
	}
	var basis matrix
	basis, l.count = overlaps.orthonormalise(1e-10)
	return l.mix(l.blocks, basis)
}
