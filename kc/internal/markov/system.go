package markov

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// ErrStalled is the error of a solve that has used up its steps.
var ErrStalled = errors.New("the iteration does not converge on this chain, which mixes too slowly or runs in cycles: allow the exact method more memory")

// System is B = L + σ·1·sᵀ, where s is the matrix's Law and σ the mean rate of leaving.
// By Brauer's theorem B has the eigenvalues of L, with σ in place of 0. So whatever s is,
//
//	κ = tr B⁻¹ − 1/σ,
//
// and if s is π then B⁻¹ = Q + 1·π/σ. It never changes, so goroutines may share one.
type System struct {
	*Matrix
	sigma float64
	// By state: 1 over its rate of leaving, and that rate times its share of the Law.
	stay, flow []float64
	leak       []float64 // a further diagonal of L, divided by the rate of leaving; mostly nil
}

// NewSystem prepares to solve.
func NewSystem(m *Matrix) *System {
	s := &System{Matrix: m, stay: make([]float64, m.States()), flow: make([]float64, m.States())}
	for u, out := range m.out {
		s.stay[u], s.flow[u] = 1/out, float64(m.Law[u]*out)
	}
	s.sigma = kernel.Sum(s.flow)
	return s
}

// StepWork is about the work of one step of a solve, in the exact method's unit.
func (m *Matrix) StepWork() float64 { return float64(80*len(m.Index) + 500*m.States()) }

// solver runs van der Vorst's BiCGSTAB ("Bi-CGSTAB: A Fast and Smoothly Converging Variant of
// Bi-CG", 1992) on a block of right-hand sides. Each row is divided by its rate of leaving.
// Inner products weigh the states by their flow, which brings B close to a normal matrix
// however uneven the stationary law is. It is for one goroutine.
type solver struct {
	*System
	r, shadow, p, v, t kernel.Block
	steps              int // taken by the last solve
}

func (s *System) newSolver() *solver {
	block := func() kernel.Block { return make(kernel.Block, s.States()) }
	return &solver{System: s, r: block(), shadow: block(), p: block(), v: block(), t: block()}
}

// multiply sets out to B·x, with each row divided by its rate of leaving.
func (s *solver) multiply(out, x kernel.Block, m *task.Monitor) error {
	const rowsAPoll = 1 << 13
	clear(out) // in case a solve that failed has left a NaN
	for from := 0; from < len(x); from += rowsAPoll {
		to := min(from+rowsAPoll, len(x))
		s.Laplacian(out, x, s.stay, kernel.Mix{Flow: 1}, from, to)
		if err := m.Advance(float64(40*int(s.Start[to]-s.Start[from]) + 250*(to-from))); err != nil {
			return err
		}
	}
	out.AddOuter(s.stay, kernel.Scaled(x.Sums(s.Law), s.sigma))
	for u, leak := range s.leak {
		for lane, entry := range x[u] {
			out[u][lane] += float64(leak * entry)
		}
	}
	return nil
}

// solve sets x to B⁻¹·b, to within a residual of the given size in each lane. The error in
// any one mode of x is then about that size, times the mode's time.
func (s *solver) solve(ctx context.Context, x, b kernel.Block, tolerance float64, mostSteps int) error {
	clear(x)
	clear(s.v)
	s.steps = 0
	return s.resume(ctx, x, b, tolerance, mostSteps)
}

// polish goes on from a solve, until the error in any mode of x is a small part of a step, or
// rounding lets it get no better. It returns the tolerance that was reached.
func (s *solver) polish(ctx context.Context, x, b kernel.Block, tolerance float64) (float64, error) {
	squares := weightedDots(s.flow, x, x)
	goal, patience := 10*tolerance/math.Sqrt(slices.Max(squares[:])*s.sigma), s.steps+20
	for best := make(kernel.Block, len(x)); tolerance > goal; tolerance /= 30 {
		copy(best, x)
		if err := s.resume(ctx, x, b, tolerance/30, s.steps+patience); errors.Is(err, ErrStalled) {
			copy(x, best)
			break
		} else if err != nil {
			return 0, err
		}
	}
	return tolerance, nil
}

// resume is solve from the x that it left, whose product with B is in v.
func (s *solver) resume(ctx context.Context, x, b kernel.Block, tolerance float64, mostSteps int) error {
	for m := task.NewMonitor(ctx, nil); ; {
		// The recurrence drifts from the true residual, so each run of it starts from that, and is judged by it.
		s.r.Weigh(s.stay, b)
		s.r.AddScaled(kernel.Every(-1), s.v)
		if !s.anyOpen(weightedDots(s.flow, s.r, s.r), tolerance) {
			return nil
		}
		if s.steps >= mostSteps {
			return ErrStalled
		}
		if err := s.iterate(x, tolerance, mostSteps, m); err != nil {
			return err
		}
		if err := s.multiply(s.v, x, m); err != nil {
			return err
		}
	}
}

func (s *solver) isOpen(square, tolerance float64) bool {
	return !(s.sigma*square <= tolerance*tolerance)
}

func (s *solver) anyOpen(squares kernel.Row, tolerance float64) bool {
	for _, square := range squares {
		if s.isOpen(square, tolerance) {
			return true
		}
	}
	return false
}

// iterate goes on until every lane has converged or broken down. Such a lane stands still.
func (s *solver) iterate(x kernel.Block, tolerance float64, mostSteps int, m *task.Monitor) error {
	copy(s.p, s.r)
	s.shadow.Weigh(s.flow, s.r)
	rho := s.shadow.Dots(s.r)
	var active [kernel.Lanes]bool
	for lane, square := range rho {
		active[lane] = s.isOpen(square, tolerance)
	}
	for ; slices.Contains(active[:], true) && s.steps < mostSteps; s.steps++ {
		if err := s.multiply(s.v, s.p, m); err != nil {
			return err
		}
		var alpha, omega, beta kernel.Row
		for lane, slope := range s.shadow.Dots(s.v) {
			if active[lane] {
				alpha[lane] = safeRatio(rho[lane], slope)
			}
		}
		s.r.AddScaled(kernel.Scaled(alpha, -1), s.v)
		if err := s.multiply(s.t, s.r, m); err != nil {
			return err
		}
		tr, tt, rr := weightedDots(s.flow, s.t, s.r), weightedDots(s.flow, s.t, s.t), weightedDots(s.flow, s.r, s.r)
		for lane := range omega {
			if active[lane] {
				omega[lane] = stabiliser(tr[lane], tt[lane], rr[lane])
			}
		}
		x.AddScaled(alpha, s.p)
		x.AddScaled(omega, s.r)
		s.r.AddScaled(kernel.Scaled(omega, -1), s.t)
		next := s.shadow.Dots(s.r)
		for lane, w := range omega {
			beta[lane] = safeRatio(next[lane]*alpha[lane], rho[lane]*w)
			square := rr[lane] - float64(w*(float64(2*tr[lane])-float64(w*tt[lane])))
			active[lane] = active[lane] && beta[lane] != 0 && s.isOpen(square, tolerance/2)
		}
		rho = next
		turn(s.p, s.r, s.v, beta, omega)
	}
	return nil
}

// safeRatio returns 0 for a breakdown.
func safeRatio(above, below float64) float64 {
	if ratio := above / below; !math.IsNaN(ratio) && !math.IsInf(ratio, 0) {
		return ratio
	}
	return 0
}

// stabiliser is the step that makes the residual least, but never one so short that the next
// coefficients lose their digits, as it would be on a chain that nearly runs in cycles (Sleijpen
// and van der Vorst, "Maintaining Convergence Properties of BiCGstab Methods", 1995).
func stabiliser(tr, tt, rr float64) float64 {
	const leastCosine = 0.7
	return math.Copysign(max(math.Abs(safeRatio(tr, tt)), float64(leastCosine*math.Sqrt(safeRatio(rr, tt)))), tr)
}

// Apply returns B⁻¹·b, to about ten digits. For a vector z whose entries sum to 0,
// z·B⁻¹·b is z·Q·b.
func (s *System) Apply(ctx context.Context, b []float64, mostSteps int) ([]float64, error) {
	right, x := make(kernel.Block, len(b)), make(kernel.Block, len(b))
	var square float64
	for u, entry := range b {
		right[u][0] = entry
		square += float64(s.Law[u] * entry * entry * s.stay[u])
	}
	solver, size := s.newSolver(), math.Sqrt(square*s.sigma)
	// A first, rough solve shows how large x is, and so how small rounding lets the residual get.
	err := solver.solve(ctx, x, right, 1e-4*size, mostSteps)
	if err == nil {
		floor := 1e-14 * math.Sqrt(weightedDots(s.flow, x, x)[0]*s.sigma)
		err = solver.solve(ctx, x, right, max(1e-11*size, floor), mostSteps)
	}
	solution := make([]float64, len(b))
	for u := range x {
		solution[u] = x[u][0]
	}
	return solution, err
}

// Settle makes the matrix's Law the stationary law itself. That is Law times the f that solves
// a system of the chain run backwards, whose rate from v to u is Law(u)·rate(u,v)/Law(v).
func (m *Matrix) Settle(ctx context.Context, mostSteps int) error {
	const sweeps = 30
	if err := m.relax(ctx, sweeps); err != nil {
		return err
	}
	t := m.transposed()
	for v := range m.out {
		for arc := t.Start[v]; arc < t.Start[v+1]; arc++ {
			t.Values[arc] *= m.Law[t.Index[arc]] / m.Law[v]
		}
	}
	backwards := NewMatrix(t, m.Law)
	leak := make([]float64, m.States())
	for v, out := range m.out {
		leak[v], backwards.out[v] = (out-backwards.out[v])/out, out
	}
	s := NewSystem(backwards)
	s.leak = leak
	f, err := s.Apply(ctx, ones(m.States()), mostSteps)
	if err != nil {
		return err
	}
	for v := range f {
		m.Law[v] *= f[v]
	}
	return m.relax(ctx, sweeps)
}

// PassageTime returns the mean time from u to v, by iteration.
func (m *Matrix) PassageTime(ctx context.Context, u, v int32, mostSteps int) (float64, error) {
	if err := m.Settle(ctx, mostSteps); err != nil {
		return 0, err
	}
	if m.Law[v] <= leastLaw {
		return 0, ErrRange
	}
	b := make([]float64, m.States())
	b[v] = 1
	x, err := NewSystem(m).Apply(ctx, b, mostSteps)
	return (x[v] - x[u]) / m.Law[v], err
}
