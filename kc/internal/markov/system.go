package markov

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// System is B = L + σ·1·sᵀ, where s is the matrix's Law and σ the mean rate of leaving.
// By Brauer's theorem B has the eigenvalues of L, with σ in place of 0. So whatever s is,
//
//	κ = tr B⁻¹ − 1/σ,
//
// and B⁻¹·b differs from Q·b by a constant. It never changes, so goroutines may share one.
type System struct {
	*Matrix
	sigma float64
	// By state: 1 over its rate of leaving, and that rate times its share of the Law.
	stay, flow []float64

	factor *approximation // or nil
	// patient says that a solve with no factor goes on however slowly it converges.
	patient bool

	// leak is nil but for the chain run backwards. It is a further diagonal of L, divided by the rate of leaving.
	leak []float64
}

func newSystem(m *Matrix, factor *approximation, patient bool) *System {
	s := &System{Matrix: m, stay: make([]float64, m.States()), flow: make([]float64, m.States()), factor: factor, patient: patient}
	for u, out := range m.out {
		s.stay[u], s.flow[u] = 1/out, float64(m.Law[u]*out)
	}
	s.sigma = kernel.Sum(s.flow)
	return s
}

// with returns the same rates with a copy of another law.
func (m *Matrix) with(law []float64) *Matrix {
	return &Matrix{Sparse: m.Sparse, out: m.out, Law: slices.Clone(law)}
}

// Scales implements [probe.System].
func (s *System) Scales() (in, out []float64) {
	in, out = make([]float64, s.States()), make([]float64, s.States())
	for u, share := range s.Law {
		out[u] = math.Sqrt(share)
		in[u] = 1 / out[u]
	}
	return in, out
}

// Guesses implements [probe.System].
func (s *System) Guesses() bool { return s.factor != nil }

// Write implements [probe.System].
func (s *System) Write(w *message.Writer) {
	laplacian.WriteLines(w, s.Sparse)
	w.Floats(s.Law)
	cmp.Or(s.factor, new(approximation)).Write(w)
}

// ReadSystem returns what [System.Write] wrote.
func ReadSystem(r *message.Reader) (_ probe.System, fits bool) {
	rates, law := laplacian.ReadLines(r), r.Floats()
	triangle, fits := laplacian.ReadTriangle(r, len(law))
	if !fits || len(law) < 2 || rates.Values == nil || !rates.Fits(len(law)) {
		return nil, false
	}
	var factor *approximation
	if triangle != nil {
		factor, _ = newApproximation(task.NewMonitor(context.Background(), nil), triangle) // Only a context can fail it.
	}
	return newSystem(newMatrix(rates, law), factor, true), true
}

// Hasty reports whether a slow solve is soon given up, because a system with a factor is still to be had.
func (s *System) Hasty() bool { return s.factor == nil && !s.patient }

// Patient returns the system for solves that have nothing else to turn to, such as those of the samples.
func (s *System) Patient() *System {
	patient := *s
	patient.patient = true
	return &patient
}

// tight is the tolerance that leaves about ten digits.
const tight = 1e-11

// Formula makes a number of some solves. Its size is that of the largest terms which cancel in it.
type Formula func(apply func(b []float64) ([]float64, error)) (value, size float64, err error)

// Evaluate gives a formula B⁻¹, to about ten digits. Those are of a whole solution, which a slow mode may
// swamp. So where much cancels it solves again, with other rounding and to a looser tolerance. If the two
// values differ, or rounding leaves too few digits, it returns [ErrStalled].
func (s *System) Evaluate(ctx context.Context, formula Formula, report task.Progress) (float64, error) {
	const safe, hopeless, agreement = 1e3, 1e10, 1e-5
	within := func(tolerance, scale float64) (value, size float64, err error) {
		return formula(func(b []float64) ([]float64, error) {
			return s.apply(task.NewMonitor(ctx, report), "solving", b, tolerance, scale)
		})
	}
	value, size, err := within(tight, 1)
	switch {
	case err != nil || size <= safe*math.Abs(value):
		return value, err
	case !(size <= hopeless*math.Abs(value)):
		return 0, ErrStalled
	}
	again, _, err := within(30*tight, 3)
	if err == nil && !(math.Abs(again-value) <= agreement*math.Abs(value)) {
		err = ErrStalled
	}
	return value, err
}

// apply returns B⁻¹·b. The scale changes only its rounding.
func (s *System) apply(m *task.Monitor, phase string, b []float64, tolerance, scale float64) ([]float64, error) {
	if err := m.Begin(phase, 0); err != nil {
		return nil, err
	}
	m.Expect(float64(50 * laplacian.PassWork(s.Sparse)))
	x := make(kernel.Block, len(b))
	for u, entry := range b {
		x[u][0] = entry * scale
	}
	err := s.newSolver().solveWithin(m, x, tolerance)
	solution := make([]float64, len(b))
	for u := range x {
		solution[u] = x[u][0] / scale
	}
	return solution, err
}

// Stationary returns the stationary law.
func (s *System) Stationary(ctx context.Context, report task.Progress) ([]float64, error) {
	const sweeps = 30
	m := s.with(s.Law)
	if s.factor == nil {
		if err := m.relax(ctx, sweeps); err != nil {
			return nil, err
		}
	}
	ratios, err := newSystem(m, s.factor, s.patient).lawRatios(task.NewMonitor(ctx, report), tight)
	if err != nil {
		return nil, err
	}
	for v, ratio := range ratios {
		m.Law[v] *= ratio
	}
	return m.Law, m.relax(ctx, sweeps)
}

// lawRatios returns the stationary law divided by the Law.
func (s *System) lawRatios(m *task.Monitor, tolerance float64) ([]float64, error) {
	return s.reversed().apply(m, "finding the stationary law", slices.Repeat([]float64{s.sigma}, s.States()), tolerance, 1)
}

// Solvers returns functions that replace each vector b of a block with B⁻¹·b, and with bᵀ·B⁻¹, to a
// relative error. They are for one goroutine.
func (s *System) Solvers() (right, left func(*task.Monitor, kernel.Block, float64) error) {
	forward := s.newSolver()
	backward := sync.OnceValue(func() *solver {
		shared := *forward
		shared.System = s.reversed()
		return &shared
	})
	return forward.solveEach, func(m *task.Monitor, x kernel.Block, tolerance float64) error {
		for u, share := range s.Law {
			x[u] = kernel.Scaled(x[u], 1/share)
		}
		err := backward().solveEach(m, x, tolerance)
		x.Weigh(s.Law, x)
		return err
	}
}

// reversed returns the system of the chain run backwards, whose rate from v to u is Law(u)·rate(u,v)/Law(v).
func (s *System) reversed() *System {
	t := s.transposed()
	for v := range s.out {
		for arc := t.Start[v]; arc < t.Start[v+1]; arc++ {
			t.Values[arc] *= s.Law[t.Index[arc]] / s.Law[v]
		}
	}
	backwards, leak := newMatrix(t, s.Law), make([]float64, s.States())
	for v, out := range s.out {
		leak[v], backwards.out[v] = (out-backwards.out[v])/out, out
	}
	reversed := newSystem(backwards, nil, s.patient)
	reversed.leak = leak
	if s.factor != nil {
		reversed.factor = &approximation{s.factor.Transposed(), s.Law, slices.Clone(s.factor.left)}
		for u, share := range s.Law {
			reversed.factor.right[u] /= share
		}
	}
	return reversed
}

// Rooted returns what a solve of [Matrix.Rooted] does. It takes the stationary law, and makes sure of the
// digits of one number that the caller makes of the solution.
func (s *System) Rooted(ctx context.Context, root int32, law, b []float64, wanted func([]float64) float64, report task.Progress) (solution []float64, err error) {
	if law[root] <= LeastLaw {
		return nil, ErrStalled
	}
	// What the other states take in, the root gives out. A constant is left out, since Q takes it to 0.
	b, level := slices.Clone(b), slices.Min(b)
	for u := range b {
		b[u] -= level
	}
	b[root] = 0
	b[root] = -(kernel.Dot(law, b) + level) / law[root]
	_, err = s.Evaluate(ctx, func(apply func([]float64) ([]float64, error)) (value, size float64, err error) {
		x, err := apply(b)
		if err != nil {
			return 0, 0, err
		}
		ground := x[root]
		for u := range x {
			x[u] = max(x[u]-ground, 0)
		}
		if solution == nil {
			solution = x
		}
		return wanted(x), math.Abs(ground), nil
	}, report)
	return solution, err
}
