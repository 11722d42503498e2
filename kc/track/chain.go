package track

import (
	"context"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/network"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// chainValue follows a chain from its exact κ, or from an estimate. An update changes one row, and takes two solves.
type chainValue struct {
	carried
	options Options
	chain   *editable.Chain

	green  *walk.Green // nil for one state
	edited markov.Edited
	slack  float64 // what rounding may have added to κ
}

func (c *chainValue) start(ctx context.Context) (notes []string, err error) {
	part, method := c.chain.Component(), map[Method]kc.Method{Exact: kc.Exact, Deflated: kc.ApproxKemeny}[c.options.Method]
	c.wear, c.slack = 0, 0
	if c.estimate.Exact && c.green != nil && c.green.Kemeny != nil && 10*part.States() <= 11*c.edited.States { // One factor then serves for κ too.
		if err = c.renew(ctx, part); err == nil && c.green != nil && c.green.Kemeny != nil {
			c.kemeny, err = c.green.Kemeny()
			return nil, err
		}
	}
	if c.estimate, err = estimateWalk(ctx, kc.Walk{Chain: part}, c.options, method); err != nil {
		return nil, err
	}
	c.kemeny = c.estimate.Kemeny
	return nil, c.renew(ctx, part)
}

// renew makes a solver of the component as it is.
func (c *chainValue) renew(ctx context.Context, part *chain.Chain) error {
	c.green, c.edited = nil, markov.Edited{States: part.States()}
	w, err := walk.OfChain(part)
	if err != nil || part.States() == 1 {
		return err
	}
	o := walk.Effort{Limits: factor.Limits{Bytes: c.options.Memory, Workers: c.options.Workers}, Seed: c.options.Seed, Report: func(string, float64) {}}
	work := afford.Chain
	if c.estimate.Exact {
		work = math.Inf(1)
	}
	return w.Solving(ctx, o, work, 64, func(g *walk.Green) (err error) {
		c.green, c.edited.Apply = g, g.Vectors()
		if !g.Exact { // If it is going to stall, let that be now.
			unit := make([]float64, part.States())
			unit[0] = 1
			_, err = c.edited.Apply(unit)
		}
		return err
	})
}

func (c *chainValue) follow(ctx context.Context, _ network.Event) (restart string, err error) {
	if c.green == nil {
		c.delta = new(0.0)
		return "", nil
	}
	c.green.Watch(ctx)
	delta, size, err := c.edited.Change(c.chain.Moved)
	c.delta, c.slack = nil, c.slack+float64(size*c.green.Precision())
	allowed := 1e-9
	if !c.estimate.Exact {
		allowed = c.options.RelativeError / 100
	}
	before := c.kemeny
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case err == nil && c.slack <= allowed*(before+delta):
	case c.estimate.Exact: // A new factor is as exact, and tells the change too.
		if _, err = c.start(ctx); c.estimate.Exact {
			c.delta = new(editable.Settled(c.kemeny-before, before))
		}
		return "", err
	default:
		return "the change could not be found exactly", nil
	}
	if !c.add(editable.Settled(delta, before), c.options) && !c.estimate.Exact {
		return outgrown, nil
	}
	// The corrections so far have cost about so many passes over the states.
	const mostBytes = 128 << 20
	count, states := float64(c.edited.Changes()), float64(c.edited.States)
	if 8*count*count*states > max(c.green.FactorWork, c.green.SolveWork) || 8*count*states > mostBytes {
		err = c.renew(ctx, c.chain.Component())
	}
	return "", err
}

func (c *chainValue) report(step *Step) {
	if c.fill(step, c.options); c.estimate.Exact {
		step.Method = Exact
		step.setExact(c.kemeny)
	}
}

func (c *chainValue) close() {}

// previewArc goes on with the largest strong component of any kind of chain, as a tracker does.
func previewArc(ctx context.Context, c *editable.Chain, u Update, weight float64, o effect.Options) (effect.Change, error) {
	size := c.Size()
	change := effect.Change{Nodes: size.Nodes, NodesAfter: size.Nodes, Notes: c.LeftOut()}
	if c.Weight(u.U, u.V) == weight {
		return change, nil
	}
	whole, err := c.Copy()
	if err != nil {
		return change, err
	}
	before, _ := whole.Largest()
	trial := editable.NewChain(whole)
	e, _ := trial.Set(u.U, u.V, weight)
	switch e.Kind {
	case network.Within:
		notes := change.Notes
		change, err = effect.Arc(ctx, before, u.U, u.V, weight, o)
		change.Notes = notes
	case network.Elsewhere:
		change.Notes = append(change.Notes, "The arc lies outside the largest strong component, so κ stays as it is.")
	default:
		limits := factor.Limits{Bytes: o.Memory, Workers: o.Workers}
		if change.Before, err = markov.Kemeny(ctx, before, limits, nil); err == nil {
			change.After, err = markov.Kemeny(ctx, trial.Component(), limits, nil)
		}
		change.Known, change.Delta, change.NodesAfter, change.Bridge = true, change.After-change.Before, e.Size.Nodes, weight == 0
		change.Notes = append(change.Notes, fmt.Sprintf("The largest strong component goes from %d nodes to %d.", size.Nodes, e.Size.Nodes))
	}
	return change, err
}
