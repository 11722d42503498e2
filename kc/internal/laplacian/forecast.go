package laplacian

import "github.com/twoforest/twoforest/kc/internal/laplacian/order"

// forecast watches an order, and tells early that it will pass the limits.
type forecast struct {
	limits Limits
}

func (f *forecast) check(t order.Tally) error {
	// The newest clique must still be eliminated.
	sure := t
	sure.Add(t.Degree, 0)
	d := float64(t.Degree)
	likely := t.Work + float64(t.Left)*d*d/3
	return f.limits.check(max(sure.Work, likely, 8*float64(t.Steps)), 8*sure.Entries)
}
