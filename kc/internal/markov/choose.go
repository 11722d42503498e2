package markov

import (
	"errors"

	"github.com/twoforest/twoforest/kc/internal/afford"
)

// HopelessSteps is where iteration is given up if no factor fits.
const HopelessSteps = 50_000

// Iterating makes an iteration the other way in a race. It is to take about so many solves,
// and returns [ErrStalled] if one passes its steps.
func (m *Matrix) Iterating(solves int, iterate func(mostSteps int) error) afford.Other {
	const leastSteps = 150
	return func(work float64, factorFits bool) (float64, error) {
		steps := max(leastSteps, work/m.StepWork()/float64(solves))
		err := iterate(int(min(steps, HopelessSteps)))
		if errors.Is(err, ErrStalled) && (factorFits || steps < HopelessSteps) {
			return 4 * steps * m.StepWork() * float64(solves), afford.ErrOverBudget
		}
		return 0, err
	}
}
