package factor

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
)

// Triangle returns a copy of the factor in the form that solves a block at a time. That
// takes half as much memory again as the factor, and is refused if the two would not fit.
func (f *Factor) Triangle() (*laplacian.Triangle, error) {
	columns, err := f.plan.lines(f.multipliers)
	if err != nil {
		return nil, err
	}
	return laplacian.NewTriangle(f.plan.nodes, columns, f.pivots), nil
}

// lines copies a matrix on the pattern, with the row of each entry.
func (p *Plan) lines(entries []float64) (kernel.Sparse, error) {
	if p.stored > math.MaxInt32 {
		return kernel.Sparse{}, ErrTooLarge
	}
	if err := p.limits.check(0, p.Bytes()+12*p.stored); err != nil {
		return kernel.Sparse{}, err
	}
	columns := kernel.Sparse{Start: make([]int32, len(p.start)), Index: make([]int32, 0, p.stored), Values: slices.Clone(entries)}
	for k := range int32(len(p.nodes)) {
		columns.Index = append(columns.Index, p.rowsFrom(k)[1:]...)
		columns.Start[k+1] = int32(len(columns.Index))
	}
	return columns, nil
}
