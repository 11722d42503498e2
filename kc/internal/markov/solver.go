package markov

import (
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// ErrStalled is the error of a solve that has used up its steps.
var ErrStalled = errors.New("the iteration does not converge on this chain, in which some part is all but cut off from the rest: allow the exact method more memory")

const (
	// A solve is given up after so many steps with a factor, and so many without.
	mostSteps, hopelessSteps = 200, 50_000

	// Unless it is patient, a solve with no factor must shrink its residual by this much a step, after the first few.
	slowestRate, freeSteps = 0.72, 4

	// With a factor, rounding may stop a solve at this relative error, but no sooner.
	roundingFloor = 1e-7
)

// solver runs van der Vorst's BiCGSTAB ("Bi-CGSTAB: A Fast and Smoothly Converging Variant of
// Bi-CG", 1992) on a block of right-hand sides, preconditioned on the right. Each row is divided by its
// rate of leaving. Inner products weigh the states by their flow, which brings B close to a normal
// matrix however uneven the stationary law is. It is for one goroutine.
type solver struct {
	*System
	b, r, shadow, p, v, t kernel.Block
	z                     kernel.Block // a preconditioned vector; nil with no factor
	ones                  []float64

	steps     int
	least     float64    // of the worst lane's errors so far
	energies  kernel.Row // of the last residual that was measured
	tolerance float64
	first     [2]kernel.Row // the sizes of the right-hand sides: see errors
}

// NewSolver implements [probe.System].
func (s *System) NewSolver() probe.Solver { return s.newSolver() }

func (s *System) newSolver() *solver {
	block := func() kernel.Block { return make(kernel.Block, s.States()) }
	solver := &solver{System: s, b: block(), r: block(), shadow: block(), p: block(), v: block(), t: block()}
	if s.factor != nil {
		solver.z, solver.ones = block(), ones(s.States())
	}
	return solver
}

// multiply sets out to B·x, with each row divided by its rate of leaving.
func (s *solver) multiply(m *task.Monitor, out, x kernel.Block) error {
	clear(out) // in case a solve that failed has left a NaN
	if err := laplacian.Apply(m, 1, s.Sparse, out, x, s.stay, kernel.Mix{Flow: 1}); err != nil {
		return err
	}
	out.AddOuter(s.stay, kernel.Scaled(x.Sums(s.Law), s.sigma))
	for u, leak := range s.leak {
		kernel.AddScaled(out[u][:], leak, x[u][:])
	}
	return m.Advance(float64(8 * task.WorkPerLookup * len(x))) // for a step's passes over its vectors
}

// Guess implements [probe.Solver].
func (s *solver) Guess(m *task.Monitor, x kernel.Block) error {
	x.AddOuter(s.ones, kernel.Scaled(x.Sums(s.factor.left), -1))
	return s.factor.Solve(m, x, x, s.t)
}

// Split replaces random signs with right-hand sides r, and sets left, so that the mean of r·left(v) is the
// unit vector of v, plus a constant.
func (s *solver) Split(signs, left kernel.Block) {
	copy(s.t, signs)
	s.factor.Split(signs, left, s.t, s.Law)
	left.AddOuter(s.factor.left, kernel.Scaled(left.Sums(s.ones), -1))
}

// precondition returns what the factor makes of a residual, in z, or with no factor the residual itself. It works in t.
func (s *solver) precondition(m *task.Monitor, r kernel.Block) (kernel.Block, error) {
	if s.factor == nil {
		return r, nil
	}
	z := s.z
	z.Weigh(s.out, r)
	means := z.Sums(s.factor.left)
	z.AddOuter(s.ones, kernel.Scaled(means, -1))
	if s.leak != nil {
		z.Weigh(s.Law, z)
	}
	err := s.factor.Solve(m, z, z, s.t)
	for u := range s.leak {
		z[u] = kernel.Scaled(z[u], 1/s.Law[u])
	}
	shift := kernel.Scaled(z.Sums(s.Law), -1)
	kernel.AddScaled(shift[:], 1/s.sigma, means[:])
	z.AddOuter(s.factor.right, shift)
	return z, err
}

// errors returns the square of each lane's error, against the tolerance's, given its residual and that preconditioned.
//
// With no factor that is the residual's size. The error in any one mode of x is then at most that, times the mode's
// time. With a factor, z is about the error itself. It must be small against the solution both in size, which
// the slow modes decide, and in energy, to which every mode adds its time.
func (s *solver) errors(r, z kernel.Block) (squares kernel.Row) {
	sizes := [2]kernel.Row{r.WeightedDots(s.flow, z)}
	if s.factor != nil {
		sizes[1] = z.WeightedDots(s.Law, z)
	}
	s.energies = sizes[0]
	if s.first == [2]kernel.Row{} {
		s.first = sizes
	}
	for lane, energy := range sizes[0] {
		squares[lane] = s.sigma * energy
		if s.factor != nil && s.first[1][lane] != 0 {
			squares[lane] = max(math.Abs(energy/s.first[0][lane]), sizes[1][lane]/s.first[1][lane])
		}
		squares[lane] /= s.tolerance * s.tolerance
	}
	return squares
}

// Solve implements [probe.Solver]. A value is a sum over many modes, so it errs by far less than the
// iteration allows in any one of them.
func (s *solver) Solve(m *task.Monitor, x kernel.Block, tolerance float64) error {
	s.b.Weigh(s.stay, x)
	looser := 12.0 // With a factor, the values that were measured erred by at most a thirtieth of the iteration's tolerance.
	if s.factor == nil {
		// A probe has a part of about 1 in each mode, and its value errs by at most the residual times the values' deviation.
		squares := s.b.WeightedDots(s.flow, s.b)
		looser = max(1, min(math.Sqrt(s.sigma*slices.Max(squares[:])), 20))
	}
	return s.solve(m, x, max(looser*tolerance, 1e-9))
}

// solveWithin is to a relative error, for right-hand sides that are of about one size, or 0.
func (s *solver) solveWithin(m *task.Monitor, x kernel.Block, tolerance float64) error {
	const rough = 1e-4
	s.b.Weigh(s.stay, x)
	if s.factor != nil {
		return s.solve(m, x, tolerance)
	}
	sizeOf := func(x kernel.Block) float64 {
		squares := x.WeightedDots(s.flow, x)
		return math.Sqrt(slices.Max(squares[:]) * s.sigma)
	}
	// A first, rough solve shows how large x is, and so how small rounding lets the residual get.
	size := sizeOf(s.b)
	if err := s.solve(m, x, rough*size); err != nil || tolerance >= rough {
		return err
	}
	return s.solve(m, x, max(tolerance*size, 1e-14*sizeOf(x)))
}

// solveEach is to a relative error in each lane, whatever their sizes.
func (s *solver) solveEach(m *task.Monitor, x kernel.Block, tolerance float64) error {
	s.b.Weigh(s.stay, x)
	var sizes, inverses kernel.Row
	for lane, square := range s.b.WeightedDots(s.flow, s.b) {
		if square > 0 {
			sizes[lane], inverses[lane] = math.Sqrt(square), 1/math.Sqrt(square)
		}
	}
	if sizes == (kernel.Row{}) {
		return nil
	}
	x.Scale(inverses)
	err := s.solveWithin(m, x, tolerance)
	x.Scale(sizes)
	return err
}

// solve sets x to the solution for b. The recurrence drifts from the true residual, so each run
// of it starts from that.
func (s *solver) solve(m *task.Monitor, x kernel.Block, tolerance float64) error {
	clear(x)
	copy(s.r, s.b)
	s.steps, s.least, s.tolerance, s.first = 0, math.Inf(1), tolerance, [2]kernel.Row{}
	for last := math.Inf(1); ; {
		z, err := s.precondition(m, s.r)
		if err != nil {
			return err
		}
		squares := s.errors(s.r, z)
		worst := slices.Max(squares[:])
		if worst <= 1 || s.factor != nil && worst > last/4 && math.Sqrt(worst)*tolerance < roundingFloor {
			return nil
		}
		last = worst
		if err := s.iterate(m, x, z, squares); err != nil {
			return err
		}
		if err := s.multiply(m, s.v, x); err != nil {
			return err
		}
		copy(s.r, s.b)
		s.r.AddScaled(kernel.Every(-1), s.v)
	}
}

// stalled counts a step, and reports whether the solve is to be given up.
func (s *solver) stalled(squares kernel.Row) bool {
	s.steps++
	switch {
	case s.factor != nil:
		return s.steps > mostSteps
	case s.patient:
		return s.steps > hopelessSteps
	}
	allowed := s.sigma * slices.Max(s.first[0][:]) / s.tolerance / s.tolerance
	for range s.steps - freeSteps {
		allowed *= slowestRate * slowestRate
	}
	s.least = min(s.least, slices.Max(squares[:]))
	return s.steps > freeSteps && !(s.least <= max(allowed, 1)) || s.steps > mostSteps
}

// iterate starts from r, which z is preconditioned from. It goes on until every lane has converged or
// broken down. Such a lane stands still.
func (s *solver) iterate(m *task.Monitor, x, z kernel.Block, squares kernel.Row) (err error) {
	copy(s.p, s.r)
	s.shadow.Weigh(s.flow, z)
	rho := s.shadow.Dots(s.r)
	var active [kernel.Lanes]bool
	for lane, square := range squares {
		active[lane] = !(square <= 1)
	}
	for {
		if s.stalled(squares) {
			return ErrStalled
		}
		if err := s.multiply(m, s.v, z); err != nil {
			return err
		}
		var alpha, beta kernel.Row
		for lane, slope := range s.shadow.Dots(s.v) {
			if active[lane] {
				alpha[lane] = safeRatio(rho[lane], slope)
			}
		}
		x.AddScaled(alpha, z)
		s.r.AddScaled(kernel.Scaled(alpha, -1), s.v)
		if z, err = s.precondition(m, s.r); err != nil {
			return err
		}
		half := s.errors(s.r, z)
		squares = half
		if slices.Max(half[:]) <= 0.5 {
			return nil
		}
		if err := s.multiply(m, s.t, z); err != nil {
			return err
		}
		omega := s.smoothing(z, &squares)
		for lane := range omega {
			active[lane] = active[lane] && half[lane] > 0.5
			if !active[lane] {
				omega[lane] = 0
			}
		}
		x.AddScaled(omega, z)
		s.r.AddScaled(kernel.Scaled(omega, -1), s.t)
		next := s.shadow.Dots(s.r)
		for lane, w := range omega {
			beta[lane] = safeRatio(next[lane]*alpha[lane], rho[lane]*w)
			active[lane] = active[lane] && beta[lane] != 0 && squares[lane] > 0.25
		}
		if !slices.Contains(active[:], true) {
			return nil
		}
		rho = next
		turn(s.p, s.r, s.v, beta, omega)
		if z, err = s.precondition(m, s.p); err != nil {
			return err
		}
	}
}

// smoothing returns the length of the second half of a step, along z, whose image is in t. With a factor
// it leaves the least error in energy. With none it leaves the least residual, and updates the squares of that.
func (s *solver) smoothing(z kernel.Block, squares *kernel.Row) (omega kernel.Row) {
	tz, rz := s.t.WeightedDots(s.flow, z), s.energies
	if s.factor != nil {
		for lane := range omega {
			omega[lane] = safeRatio(rz[lane], tz[lane])
		}
		return omega
	}
	for lane, tt := range s.t.WeightedDots(s.flow, s.t) {
		w := stabiliser(tz[lane], tt, rz[lane])
		omega[lane] = w
		squares[lane] *= 1 - safeRatio(w*(float64(2*tz[lane])-float64(w*tt)), rz[lane])
	}
	return omega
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
