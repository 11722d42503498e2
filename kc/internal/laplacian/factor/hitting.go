package factor

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/task"
)

// Hitting returns κ and, by node, the mean time to hit it from a node drawn by degree:
//
//	H(v) = V·G(v,v) − 2·(G·d)(v) + dᵀG·d/V
//
// It is the selected inversion of [Factor.KemenyInPlace] and two substitutions more.
// The factor is of no use afterwards.
func (f *Factor) Hitting(ctx context.Context, progress task.Progress) (kemeny float64, times []float64, err error) {
	masses, err := f.masses(ctx)
	if err != nil {
		return 0, nil, err
	}
	r := &Responses{plan: f.plan, volume: f.plan.graph.Volume(), toRoot: make([]float64, len(masses))}
	if err := r.findMeans(f, masses, task.NewMonitor(ctx, nil)); err != nil {
		return 0, nil, err
	}
	offsets, front := make([]float64, len(f.pivots)), f.plan.newFront(task.NewMonitor(ctx, progress))
	multipliers, panel := front.newPanel(), front.newPanel()
	err = front.backward(func() error {
		front.load(multipliers, f.multipliers)
		err := front.invert(f.multipliers, panel, multipliers, f.pivots[front.begin:], offsets[front.begin:])
		for k := front.begin + int32(front.width) - 1; k >= front.begin; k-- {
			r.toRoot[k] = f.average(k, r.toRoot) + offsets[k]
		}
		front.store(f.multipliers, panel)
		return err
	})
	if err != nil {
		return 0, nil, err
	}
	kemeny, err = f.sum(masses, offsets)
	return kemeny, r.Times(), err
}
