package baseline

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
)

// Length is where a truncated method cuts its walks off.
type Length struct {
	Steps int
	// Enough is false if a limit on the work set Steps, before the method's own
	// rule was met. The bias may then be far above the error that was asked for.
	Enough bool
}

// longest is the most steps in a truncated walk.
const longest = 1 << 22

// SpectralLength chooses the length for [RefinedMC] and [ForestMC] from the
// eigenvalues of P, so that the bias is at most half the given relative error.
//
// An eigenvalue λ adds 1/(1 − λ) to κ. Averaging the last two of L partial sums
// loses the share λᴸ·(1 + λ)/2 of that. It is at most λᴸ for the second largest
// eigenvalue, and for a negative one at most both |λ|ᴸ and 1/(2eL).
func SpectralLength(ctx context.Context, g *graph.Graph, relativeError float64) (Length, error) {
	least, second, converged, err := extremeEigenvalues(ctx, g)
	if err != nil {
		return Length{}, err
	}
	bias := relativeError / 2
	stepsFor := func(lambda float64) float64 {
		if lambda >= 1 {
			return math.Inf(1)
		}
		return math.Log(bias) / math.Log(max(lambda, 0))
	}
	steps := math.Ceil(max(2, stepsFor(second), min(stepsFor(-least), 1/(2*math.E*bias))))
	return Length{int(min(steps, longest)), converged && steps <= longest}, nil
}
