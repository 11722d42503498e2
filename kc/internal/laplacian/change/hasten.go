package change

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// modesRounds of conjugate gradients take about as long as finding the slow modes does.
const modesRounds = 120

// hasten gives rough conjugate gradients the slow modes, once they have spent as much as those cost.
func (c *Circuit) hasten(ctx context.Context) error {
	cg, iterates := c.model.solver.(*iterative.Solver)
	if !c.Rough || !iterates || c.model.hastened || cg.Rounds < modesRounds {
		return nil
	}
	const leastTime, mostModes = 30, 32
	g, bytes := cg.Graph(), factor.Allowed(c.Limits.Bytes)
	most := min(modes.Fitting(g.Nodes(), bytes), mostModes)
	c.model.hastened = true
	if most == 0 {
		return nil
	}
	found, err := modes.Find(ctx, modes.Walk{Graph: g, Degrees: batch.Degrees(g)}, modes.Options{
		Slow: func(float64) float64 { return leastTime }, Most: most, Goroutines: batch.Goroutines(c.Limits.Workers), Source: random.New(0, -1),
	}, nil)
	for j := 0; j < len(found.Values) && 1/found.Values[j] >= leastTime; j++ {
		mode, scale := make([]float64, g.Nodes()), 1/math.Sqrt(found.Values[j])
		for u := range mode {
			mode[u] = scale * found.At(j, int32(u))
		}
		cg.Slow = append(cg.Slow, mode)
	}
	c.model.noSlowModes = err == nil && len(cg.Slow) < len(found.Values)
	c.model.credit += float64(modesRounds * 24 * int64(g.Edges()))
	c.model.configure(c)
	return err
}
