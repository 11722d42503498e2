package markov

import (
	"context"
	"errors"
	"math"

	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
)

const (
	// CheapWork takes well under a second, so it is always worth an exact answer.
	CheapWork = 1e9
	// HopelessSteps is where iteration is given up if no factor fits.
	HopelessSteps = 50_000
)

// Race finds whichever of a factor and an iteration is cheaper, without knowing either's cost. It
// tries each under a limit on work, from first on, and quadruples that until one succeeds. The
// iteration is to take about so many solves, and returns [ErrStalled] if one passes its steps.
func (m *Matrix) Race(ctx context.Context, limits factor.Limits, first float64, solves int, exact func(factor.Limits) error, iterate func(mostSteps int) error) error {
	const leastSteps = 150
	fits := true
	for limits.Work, limits.Hasty = first, true; ctx.Err() == nil; limits.Work, limits.Hasty = 4*limits.Work, false {
		if fits {
			err := exact(limits)
			if !errors.Is(err, factor.ErrTooDear) {
				return err
			}
			fits = !errors.Is(err, factor.ErrTooLarge)
		}
		steps := max(leastSteps, limits.Work/m.StepWork()/float64(solves))
		limits.Work = steps * m.StepWork() * float64(solves)
		if err := iterate(int(math.Min(steps, HopelessSteps))); !errors.Is(err, ErrStalled) || !fits && steps >= HopelessSteps {
			return err
		}
	}
	return ctx.Err()
}
