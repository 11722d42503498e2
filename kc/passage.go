package kc

import (
	"cmp"
	"context"

	"github.com/twoforest/twoforest/kc/internal/arrival"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Passage is the mean time of a first passage.
type Passage struct {
	Time  float64  `json:"time"`
	Notes []string `json:"notes"`
}

// Passage returns the mean time that the walk takes from one node to another: in steps, or for
// [chain.Rates] in the unit of the rates. That is 0 if they are the same. It is exact up to
// rounding or, where a factor is too dear, to about eight digits.
func (s *Study) Passage(ctx context.Context, from, to string, o Options) (Passage, error) {
	return ask(ctx, s.main, o, func(ctx context.Context, w *subject, e walk.Effort) (p Passage, err error) {
		u, fromErr := w.Find(from)
		v, toErr := w.Find(to)
		p.Notes, err = append([]string{}, w.Notes...), cmp.Or(fromErr, toErr)
		switch {
		case err != nil:
		case u == v:
			p.Notes = append(p.Notes, "The walk starts where it is to end, so that takes no time.")
		default:
			p.Time, err = arrival.Passage(ctx, w.Walk, u, v, e)
		}
		return p, err
	})
}
