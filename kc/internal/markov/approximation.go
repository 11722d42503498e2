package markov

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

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

// preconditioned factors the chain approximately. A good factor takes a law near the stationary one, and its own
// law is then much the same. While the two are far apart, it solves for a better law, and factors again.
func (m *Matrix) preconditioned(ctx context.Context, seed uint64, report task.Progress) (*System, error) {
	const firstStream, mostFactors, sweeps, tolerance = -300, 12, 10, 1e-4
	monitor, given := task.NewMonitor(ctx, report), m.with(m.Law)
	deepest := 1.0 // to which a round may lower a share
	for round := 1; round <= mostFactors; round++ {
		deepest *= 1e-12
		if err := cmp.Or(monitor.Begin(approximate.Phase, approximate.Work*float64(len(m.Index))), given.relax(ctx, sweeps)); err != nil {
			return nil, err
		}
		triangle, err := approximate.Directed(monitor, m.Sparse, given.Law, largest(given.Law), random.New(seed, int64(firstStream-round)))
		if err != nil {
			return nil, err
		}
		factor, err := newApproximation(monitor, triangle)
		if err != nil || near(factor.left, given.Law) {
			return newSystem(given, factor, false), err
		}
		ratios, err := newSystem(given, factor, false).lawRatios(monitor, tolerance)
		if err != nil && !errors.Is(err, ErrStalled) {
			return nil, err
		}
		for u, ratio := range ratios {
			// A solve can't tell a ratio that is below its tolerance, and the factor subtracts nothing.
			if !(ratio > 10*tolerance) || err != nil {
				ratio = max(min(factor.left[u]/given.Law[u], 10*tolerance), deepest)
			}
			given.Law[u] *= ratio
		}
	}
	return nil, ErrStalled
}

// near reports whether two laws are within twofold everywhere, or else differ by more only at a few unlikely states.
func near(a, b []float64) bool {
	var ratio, distance float64
	for u := range a {
		ratio, distance = max(ratio, a[u]/b[u], b[u]/a[u]), distance+math.Abs(a[u]-b[u])
	}
	return ratio < 2 || ratio < 50 && distance < 0.03
}
