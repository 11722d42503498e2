// Package probe estimates κ, and each node's part of it, from linear solves.
//
// With Q the group inverse of the walk's Laplacian and S the square roots of its stationary law,
// κ is the trace of A = S·Q·S⁻¹. That is the mean of xᵀ·A·x over vectors x of random signs (Hutchinson,
// 1989). Q alone has the same trace, and far more variance. Two things lower the variance further,
// and neither adds any bias:
//
//   - A bottleneck gives A a few huge eigenvalues. So A's part on some orthonormal modes is
//     computed, and only what is left is sampled (Meyer, Musco, Musco and Woodruff, "Hutch++", 2021).
//   - An approximate factor gives a guess g at each value f, for a tenth of the cost. A sample is
//     f − β·g, plus β times the mean of g over many more probes. So its spread shows the noise of both levels.
package probe

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// System is a walk's Laplacian, prepared for solves. It never changes, so goroutines may share one.
type System interface {
	// Scales returns the weights by which a vector is multiplied before a solve and after it, to give A.
	// The second are the square roots of a law, which need only be near the stationary one.
	Scales() (in, out []float64)
	// Guesses reports whether its solvers have an approximate factor.
	Guesses() bool
	NewSolver() Solver
	Write(*message.Writer)
}

// Solver replaces a block of right-hand sides, whose mean is 0, with their solutions, up to a constant.
// It is for one goroutine.
type Solver interface {
	// Solve leaves about the given relative error in xᵀ·A·x, or less.
	Solve(m *task.Monitor, x kernel.Block, tolerance float64) error
	// Guess takes the approximate factor for the Laplacian.
	Guess(m *task.Monitor, x kernel.Block) error
}

// symmetric is a Solver that finds the products of right-hand sides with their guesses more quickly than the guesses.
type symmetric interface {
	Energies(m *task.Monitor, x kernel.Block) (kernel.Row, error)
}

// Plan is all that decides the samples, beside the system.
type Plan struct {
	Seed      uint64
	Tolerance float64 // of each solve

	modes []kernel.Block // a lane of zeros is no mode
	Modes int
	Known float64 // A's trace on the modes

	Beta    float64
	Guesses int // the further probes in each sample
}

// Write adds the plan to a message.
func (p *Plan) Write(w *message.Writer) {
	header, _ := json.Marshal(p) // ReadPlan refuses what a NaN would leave.
	w.Bytes(header)
	w.Ints([]int32{int32(len(p.modes))})
	for _, block := range p.modes {
		w.Floats(block.Matrix().Data)
	}
}

// ReadPlan returns what [Plan.Write] wrote for a system.
func ReadPlan(r *message.Reader, s System) (p *Plan, fits bool) {
	err, count := json.Unmarshal(r.Bytes(), &p), r.Ints()
	in, _ := s.Scales()
	fits = err == nil && p != nil && len(count) == 1
	for fits && len(p.modes) < int(count[0]) {
		block := kernel.BlockOf(r.Floats())
		p.modes, fits = append(p.modes, block), len(block) == len(in)
	}
	return p, fits && !r.Failed()
}

// Prober draws the samples. It is for one goroutine.
type Prober struct {
	*Plan
	system  System
	solver  Solver
	in, out []float64
	monitor *task.Monitor

	x, y   kernel.Block
	values kernel.Row
	block  int64 // of the values, or −1
}

// NewProber returns a prober whose plan may still change.
func NewProber(s System, p *Plan) *Prober {
	in, out := s.Scales()
	return &Prober{Plan: p, system: s, solver: s.NewSolver(), in: in, out: out, x: make(kernel.Block, len(in)), y: make(kernel.Block, len(in)), block: -1}
}

// Sample returns a value whose mean is κ. One solve gives [kernel.Lanes] in a row.
func (p *Prober) Sample(ctx context.Context, index int64) (float64, error) {
	if block := index / kernel.Lanes; block != p.block {
		p.monitor, p.block = task.NewMonitor(ctx, nil), -1
		if p.sample(random.New(p.Seed, block)) != nil {
			return 0, cmp.Or(ctx.Err(), sampling.ErrStalled) // A solve fails in no other way.
		}
		p.block = block
	}
	return p.values[index%kernel.Lanes], nil
}

func (p *Prober) sample(source random.Source) error {
	p.draw(&source)
	if err := p.solve(p.y, p.x, p.Tolerance); err != nil {
		return err
	}
	p.values = p.x.Dots(p.y)
	for i := 0; p.Guesses > 0 && i <= p.Guesses; i++ {
		weight := p.Beta / float64(p.Guesses+1)
		if i == 0 {
			weight -= p.Beta
		} else {
			p.draw(&source)
		}
		guesses, err := p.guessValues()
		if err != nil {
			return err
		}
		kernel.AddScaled(p.values[:], weight, guesses[:])
	}
	for lane := range p.values {
		p.values[lane] += p.Known
	}
	return nil
}

func drawSigns(x kernel.Block, source *random.Source) {
	for u := range x {
		x[u] = *kernel.Signs(byte(source.Uint64()))
	}
}

// draw sets x to the part of some random signs that is off the modes.
func (p *Prober) draw(source *random.Source) {
	drawSigns(p.x, source)
	p.project(p.x)
}

// centre takes out of a block the one vector that A has no part on.
func (p *Prober) centre(x kernel.Block) { x.AddOuter(p.out, kernel.Scaled(x.Sums(p.out), -1)) }

// project centres a block, and takes the modes out of it.
func (p *Prober) project(x kernel.Block) {
	p.centre(x)
	for _, modes := range p.modes {
		x.Remove(modes, x)
	}
}

// solve sets y to A·x, but for its centring. They may be one block.
func (p *Prober) solve(y, x kernel.Block, tolerance float64) error {
	y.Weigh(p.in, x)
	err := p.solver.Solve(p.monitor, y, tolerance)
	y.Weigh(p.out, y)
	return err
}

// guess is solve by the approximate factor, if there is one.
func (p *Prober) guess(y, x kernel.Block) error {
	if !p.system.Guesses() {
		return p.solve(y, x, p.Tolerance)
	}
	y.Weigh(p.in, x)
	err := p.solver.Guess(p.monitor, y)
	y.Weigh(p.out, y)
	return err
}

// guessValues returns the guess at xᵀ·A·x.
func (p *Prober) guessValues() (kernel.Row, error) {
	if s, ok := p.solver.(symmetric); ok {
		p.y.Weigh(p.in, p.x)
		energies, err := s.Energies(p.monitor, p.y)
		return kernel.Scaled(energies, p.out[0]/p.in[0]), err // That ratio is the same at every node.
	}
	err := p.guess(p.y, p.x)
	return p.x.Dots(p.y), err
}
