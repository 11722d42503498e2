package markov

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/random"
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

// approximation is an approximate factor, and the vectors that its matrix takes to 0 from the left and from the right.
type approximation struct {
	*laplacian.Triangle
	left, right []float64
}

func newApproximation(m *task.Monitor, t *laplacian.Triangle) (*approximation, error) {
	law, err := t.Transposed().Null(m)
	own := &Matrix{Law: law}
	own.normalise()
	return &approximation{t, own.Law, ones(len(law))}, err
}

func newSystem(m *Matrix, factor *approximation, patient bool) *System {
	s := &System{Matrix: m, stay: make([]float64, m.States()), flow: make([]float64, m.States()), factor: factor, patient: patient}
	for u, out := range m.out {
		s.stay[u], s.flow[u] = 1/out, float64(m.Law[u]*out)
	}
	s.sigma = kernel.Sum(s.flow)
	return s
}

// preconditioned factors the chain approximately. A good factor takes a law near the stationary one, and its own
// law is then much the same. While the two are far apart, it solves for a better law, and factors again.
func (m *Matrix) preconditioned(ctx context.Context, seed uint64, report task.Progress) (*System, error) {
	const firstStream, mostFactors, sweeps, tolerance, nearEnough = -300, 6, 10, 1e-4, 2
	monitor, given := task.NewMonitor(ctx, report), m.with(m.Law)
	for round := 1; ; round++ {
		if err := cmp.Or(monitor.Begin(approximate.Phase, approximate.Work*float64(len(m.Index))), given.relax(ctx, sweeps)); err != nil {
			return nil, err
		}
		triangle, err := approximate.Directed(monitor, m.Sparse, given.Law, largest(given.Law), random.New(seed, int64(firstStream-round)))
		if err != nil {
			return nil, err
		}
		factor, err := newApproximation(monitor, triangle)
		apart := 1.0
		for u, share := range factor.left {
			apart = max(apart, share/given.Law[u], given.Law[u]/share)
		}
		if err != nil || apart < nearEnough || round == mostFactors {
			return newSystem(given, factor, false), err
		}
		ratios, err := newSystem(given, factor, false).lawRatios(ctx, tolerance)
		if err != nil && !errors.Is(err, ErrStalled) {
			return nil, err
		}
		for u, ratio := range ratios {
			// A solve can't tell a ratio that is below its tolerance, and the factor subtracts nothing.
			if !(ratio > 10*tolerance) || err != nil {
				ratio = max(min(factor.left[u]/given.Law[u], 10*tolerance), 1e-12)
			}
			given.Law[u] *= ratio
		}
	}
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

// Apply returns B⁻¹·b, to about ten digits.
func (s *System) Apply(ctx context.Context, b []float64) ([]float64, error) {
	return s.apply(ctx, b, tight)
}

func (s *System) apply(ctx context.Context, b []float64, tolerance float64) ([]float64, error) {
	x := make(kernel.Block, len(b))
	for u, entry := range b {
		x[u][0] = entry
	}
	err := s.newSolver().solveFirst(task.NewMonitor(ctx, nil), x, tolerance)
	solution := make([]float64, len(b))
	for u := range x {
		solution[u] = x[u][0]
	}
	return solution, err
}

// Stationary returns the stationary law.
func (s *System) Stationary(ctx context.Context) ([]float64, error) {
	const sweeps = 30
	m := s.with(s.Law)
	if s.factor == nil {
		if err := m.relax(ctx, sweeps); err != nil {
			return nil, err
		}
	}
	ratios, err := newSystem(m, s.factor, s.patient).lawRatios(ctx, tight)
	if err != nil {
		return nil, err
	}
	for v, ratio := range ratios {
		m.Law[v] *= ratio
	}
	return m.Law, m.relax(ctx, sweeps)
}

// lawRatios returns the stationary law divided by the Law. That solves a system of the
// chain run backwards, whose rate from v to u is Law(u)·rate(u,v)/Law(v).
func (s *System) lawRatios(ctx context.Context, tolerance float64) ([]float64, error) {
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
	return reversed.apply(ctx, slices.Repeat([]float64{s.sigma}, s.States()), tolerance)
}

// PassageTime returns the mean time from u to v.
func (s *System) PassageTime(ctx context.Context, u, v int32) (float64, error) {
	law, err := s.Stationary(ctx)
	if err != nil {
		return 0, err
	}
	if law[v] <= leastLaw {
		return 0, ErrRange
	}
	b := make([]float64, s.States())
	b[v] = 1
	x, err := s.Apply(ctx, b)
	return (x[v] - x[u]) / law[v], err
}
