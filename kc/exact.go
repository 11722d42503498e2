package kc

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/modes"
)

func (r *run) exact(ctx context.Context) (Result, error) {
	plan, err := r.analyze(ctx, 0, false)
	if err != nil {
		return Result{}, err
	}
	return r.solve(ctx, plan)
}

// analyze gives up past the given work, unless that is 0.
func (r *run) analyze(ctx context.Context, work float64, hasty bool) (*factor.Plan, error) {
	return factor.Analyze(ctx, r.graph, factor.Limits{Work: work, Bytes: r.Memory, Workers: r.Workers, Hasty: hasty}, r.report)
}

func (r *run) solve(ctx context.Context, plan *factor.Plan) (Result, error) {
	r.core, r.finder, r.deflation = nil, nil, modes.Deflation{} // The factor may need their memory.
	kemeny, err := plan.Kemeny(ctx, r.report)
	if err != nil {
		return Result{}, err
	}
	return r.exactResult(Exact, kemeny), nil
}
