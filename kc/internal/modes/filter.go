package modes

import (
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
)

// A filter makes the slow modes in a block's vectors stand out from the others.
// Every σ lies between 0 and 2. A filter's edge is the σ above which it damps modes.

// solveDegree is the number of passes that cost about as much as a solve, and
// mostDegree bounds a round where there is no memory for one.
const solveDegree, mostDegree = 40, 400

func (f *Finder) filter(block int, edge float64) (err error) {
	if f.solves(edge) {
		err = f.invert(block)
	} else {
		err = f.chebyshev(block, edge, chebyshevDegree(edge, laterGain, mostDegree))
	}
	f.centre(f.blocks[block])
	return err
}

// solves reports whether inverse iteration is the better filter at an edge.
func (f *Finder) solves(edge float64) bool {
	return chebyshevDegree(edge, laterGain, solveDegree) == solveDegree && iterative.BlockSolverBytes(f.Graph) <= f.options.Bytes
}

// chebyshevDegree returns the least degree, up to most, at which a polynomial
// damps all that is above the edge by the given gain, against a mode of σ = 0.
func chebyshevDegree(edge, gain float64, most int) int {
	at := (2 + edge) / (2 - edge)
	degree, before, value := 1, 1.0, at
	for ; value < gain && degree < most; degree++ {
		before, value = value, float64((at+at)*value)-before
	}
	return degree
}

// chebyshev applies that polynomial of D⁻¹L, scaled to be 1 at 0. It costs one
// pass over the graph for each degree, and needs nothing to be set up.
func (f *Finder) chebyshev(block int, edge float64, degree int) error {
	// The polynomials of t = (centre − σ)/radius obey T(k+1) = 2t·T(k) − T(k−1). With r(k) = T(k−1)/T(k)
	// at σ = 0, the scaled ones obey p(k+1) = r(k+1)·(2t·p(k) − r(k)·p(k−1)).
	centre, radius := 1+float64(edge/2), 1-float64(edge/2)
	ratio := radius / centre
	mix := kernel.Mix{Own: 1, Flow: -1 / centre}
	clear(f.spare)
	for range degree {
		if err := laplacian.Apply(f.monitor, f.goroutines, f.arcs, f.spare, f.blocks[block], f.inverses, mix); err != nil {
			return err
		}
		f.spare, f.blocks[block] = f.blocks[block], f.spare
		next := 1 / (2*centre/radius - ratio)
		mix, ratio = kernel.Mix{Old: -next * ratio, Own: 2 * next * centre / radius, Flow: -2 * next / radius}, next
	}
	return nil
}

// A solve need not be precise: the next starts from what it leaves.
const (
	solveTolerance = 0.01
	solveRounds    = 30
)

// invert is a step of inverse iteration: it sets y to σ·L†·D·y. It solves only for the
// correction to y, so the solver's error shrinks as y converges.
func (f *Finder) invert(block int) (err error) {
	if f.solver == nil {
		if f.solver, err = iterative.NewBlockSolver(f.monitor, f.goroutines, f.Graph); err != nil {
			return err
		}
	}
	var values, minus kernel.Row
	copy(values[:], f.values[min(block*lanes, len(f.values)):])
	y, residual := f.blocks[block], f.spare
	if err := f.currents(residual, y); err != nil {
		return err
	}
	for lane := range lanes {
		values[lane], minus[lane] = -values[lane], -1
	}
	f.image.Weigh(f.Degrees, y)
	residual.AddScaled(values, f.image)
	if err := f.solver.Solve(f.monitor, residual, solveTolerance, solveRounds); err != nil {
		return err
	}
	y.AddScaled(minus, residual)
	return nil
}
