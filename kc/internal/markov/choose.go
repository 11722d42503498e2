package markov

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/approximate"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Iterating makes an iteration the other way in a race. It is to take about so many solves. It first
// gets the plain system, which needs no preparation and is the quicker where the chain mixes well. If
// it returns [ErrStalled] there, it gets one with an approximate factor.
func (m *Matrix) Iterating(ctx context.Context, solves int, seed uint64, bytes int64, report task.Progress, iterate func(*System) error) afford.Other {
	const bytesPerState = 12 * 8 * kernel.Lanes
	fits := afford.Fits(approximate.Bytes*int64(len(m.Index))+bytesPerState*int64(m.States()), bytes)
	plain := sync.OnceValue(func() error { return iterate(newSystem(m, nil, false)) })
	prepared := sync.OnceValue(func() error {
		if !fits {
			return iterate(newSystem(m, nil, true))
		}
		s, err := m.preconditioned(ctx, seed, report)
		if err != nil {
			return err
		}
		return iterate(s)
	})
	return func(work float64, factorFits bool) (float64, error) {
		if err := plain(); !errors.Is(err, ErrStalled) {
			return 0, err
		}
		if cost := afford.Solves(len(m.Index), solves); factorFits && work < cost {
			return cost, afford.ErrOverBudget
		}
		err := prepared()
		if factorFits && (errors.Is(err, ErrStalled) || errors.Is(err, laplacian.ErrRange)) {
			return math.Inf(1), afford.ErrOverBudget
		}
		return 0, err
	}
}
