package kc

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/modes"
)

func (r *run) limits() factor.Limits { return factor.Limits{Bytes: r.Memory, Workers: r.Workers} }

func (r *run) exact(ctx context.Context) (Result, error) {
	plan, err := r.walk.Plan(ctx, r.limits(), r.report)
	if err != nil {
		return Result{}, err
	}
	return r.solve(ctx, plan)
}

func (r *run) solve(ctx context.Context, plan *factor.Plan) (Result, error) {
	r.core, r.finder, r.deflation = nil, nil, modes.Deflation{} // The factor may need their memory.
	kemeny, _, err := r.walk.Invert(ctx, plan, false, r.lend, r.report)
	if err != nil {
		return Result{}, err
	}
	return r.exactResult(Exact, kemeny), nil
}
