package change

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/kc/internal/network"
)

// Foresee returns what a change would be to the largest component, and by how
// much it would alter κ of the largest. It leaves the network as it is.
func (c *Circuit) Foresee(ctx context.Context, change network.Change) (e network.Event, delta float64, err error) {
	c.net.Try(change, c.anchor, func(tried network.Event) { e = tried })
	if e.Kind == network.Elsewhere {
		return e, 0, nil
	}
	for ; e.Kind != network.Overtaken; c.model = nil {
		if _, err := c.Ready(ctx); err != nil {
			return e, 0, err
		}
		found, err := c.model.delta(ctx, c.newStep(e), c.Limits)
		if !errors.Is(err, errImprecise) {
			return e, found.value, err
		}
		if !c.model.edited { // A fresh solver would do no better.
			break
		}
	}
	if e.Kind == network.Split {
		delta, err = c.undoJoin(ctx, e)
		return e, delta, err
	}
	before, err := c.Kemeny(ctx)
	if err != nil {
		return e, 0, err
	}
	after, err := c.KemenyAfter(ctx, change)
	return e, after - before, err
}

// undoJoin finds the change of a split from the side that remains.
func (c *Circuit) undoJoin(ctx context.Context, split network.Event) (delta float64, err error) {
	c.net.Try(split.Change, c.anchor, func(e network.Event) {
		_, delta, err = c.sibling(e.Anchor).Foresee(ctx, e.Inverse())
	})
	return -delta, err
}

// KemenyAfter returns κ of the largest component after a change, from a factor of its own.
func (c *Circuit) KemenyAfter(ctx context.Context, change network.Change) (kemeny float64, err error) {
	c.net.Try(change, c.anchor, func(e network.Event) { kemeny, err = c.sibling(e.Anchor).Kemeny(ctx) })
	return kemeny, err
}
