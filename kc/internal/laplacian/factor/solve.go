package factor

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/task"
)

// Solve sets x to G·b. The two may be the same slice.
func (f *Factor) Solve(ctx context.Context, b, x []float64) error {
	nodes, m := f.plan.nodes, task.NewMonitor(ctx, nil)
	y := make([]float64, len(nodes))
	for k, u := range nodes {
		y[k] = b[u]
	}
	if err := f.forwardSubstitute(y, m); err != nil {
		return err
	}
	if err := f.backSubstitute(y, m); err != nil {
		return err
	}
	for k, u := range nodes {
		x[u] = y[k]
	}
	return ctx.Err()
}

// forwardSubstitute replaces y, which is by column, with L⁻¹·y. Each node in turn
// passes its current on to its later neighbours, in proportion to the multipliers.
func (f *Factor) forwardSubstitute(y []float64, m *task.Monitor) error {
	for k := range int32(len(f.pivots)) {
		current := y[k]
		if current == 0 {
			continue
		}
		multipliers := f.plan.column(f.multipliers, k)
		rows := f.plan.rowsFrom(k)[1:][:len(multipliers)]
		for i, multiplier := range multipliers {
			y[rows[i]] += float64(multiplier * current)
		}
		if err := m.Advance(float64(4*len(multipliers) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	return nil
}

// backSubstitute replaces y with (D·Lᵀ)⁻¹·y, the root's entry being 0. After
// forward substitution that gives the potentials.
func (f *Factor) backSubstitute(y []float64, m *task.Monitor) error {
	y[len(f.pivots)] = 0
	for k := int32(len(f.pivots)) - 1; k >= 0; k-- {
		y[k] = y[k]/f.pivots[k] + f.average(k, y)
		if err := m.Advance(float64(4*(f.plan.start[k+1]-f.plan.start[k]) + task.WorkPerLookup)); err != nil {
			return err
		}
	}
	return nil
}

// average returns the mean of y over the rows of column k, weighted by the multipliers.
func (f *Factor) average(k int32, y []float64) float64 { return f.plan.dot(f.multipliers, k, y) }

// dot returns the sum of column k's entries, each times y in its row.
func (p *pattern) dot(entries []float64, k int32, y []float64) float64 {
	column := p.column(entries, k)
	rows := p.rowsFrom(k)[1:][:len(column)]
	var sum float64
	for i, entry := range column {
		sum += float64(entry * y[rows[i]])
	}
	return sum
}
