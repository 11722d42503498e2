package track

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// The followers here store no trees. They start from a value, and add each update's exact change.

// exactValue follows a component without error.
type exactValue struct {
	circuit *change.Circuit
	thrifty bool // it gives up when a factor is no longer cheap

	kemeny float64
	delta  *float64
}

func (x *exactValue) start(ctx context.Context) (notes []string, err error) {
	x.circuit.Rough = false
	if x.kemeny, err = x.circuit.Kemeny(ctx); err == nil {
		_, err = x.circuit.Ready(ctx)
	}
	return nil, err
}

func (x *exactValue) follow(ctx context.Context, _ network.Event) (restart string, err error) {
	delta, known, err := x.circuit.CatchUp(ctx)
	x.delta = nil
	if err != nil {
		return "", err
	}
	if x.thrifty {
		if cheap, err := x.circuit.Ready(ctx); err != nil || !cheap {
			return "the graph had grown too dear to follow exactly", err
		}
	}
	before := x.kemeny
	_, err = x.start(ctx)
	if !known {
		delta = x.kemeny - before
	}
	delta = editable.Settled(delta, before)
	x.delta = &delta
	return "", err
}

func (x *exactValue) report(step *Step) {
	step.Method, step.Delta = Exact, x.delta
	step.setExact(x.kemeny)
}

func (x *exactValue) close() {}

// carried is an estimate with exact changes added. They leave the width of its interval as it is.
type carried struct {
	estimate kc.Result
	kemeny   float64
	wear     float64 // the sum of the changes' sizes, which bounds their errors
	delta    *float64
}

// roughness is more than the relative error of a change from a rough solve.
const roughness = 1e-6

// add reports whether the interval is still narrow enough.
func (c *carried) add(delta float64, o Options) bool {
	c.delta, c.kemeny, c.wear = &delta, c.kemeny+delta, c.wear+math.Abs(delta)
	return (o.Samples > 0 || c.radius() <= o.RelativeError*c.kemeny) && c.kemeny >= c.estimate.Kemeny/10
}

func (c *carried) radius() float64 {
	return max(c.estimate.High-c.estimate.Kemeny, c.estimate.Kemeny-c.estimate.Low) + float64(roughness*c.wear)
}

func (c *carried) fill(step *Step, o Options) {
	step.Method, step.Delta, step.Confidence = Deflated, c.delta, o.Confidence
	step.Kemeny, step.Low, step.High = c.kemeny, c.kemeny-c.radius(), c.kemeny+c.radius()
	step.Samples, step.EffectiveSamples = c.estimate.Samples, float64(c.estimate.Samples)
}

// carriedValue starts from an estimate of a graph.
type carriedValue struct {
	carried
	options Options
	graph   *editable.Graph
}

func (c *carriedValue) start(ctx context.Context) (notes []string, err error) {
	estimate, err := estimate(ctx, c.graph, c.options, kc.Deflated)
	if err != nil {
		return nil, err
	}
	return nil, c.startFrom(ctx, estimate)
}

func (c *carriedValue) startFrom(ctx context.Context, estimate kc.Result) error {
	c.estimate, c.kemeny, c.wear = estimate, estimate.Kemeny, 0
	c.graph.Circuit.Rough = true
	_, err := c.graph.Circuit.Ready(ctx)
	return err
}

func estimate(ctx context.Context, g *editable.Graph, o Options, method kc.Method) (kc.Result, error) {
	component, err := g.Net.Graph(g.Net.Members(g.Anchor))
	if err != nil {
		return kc.Result{}, err
	}
	return estimateWalk(ctx, kc.Walk{Graph: component}, o, method)
}

// estimateWalk asks for half the error, so that κ can halve before another is needed.
func estimateWalk(ctx context.Context, w kc.Walk, o Options, method kc.Method) (kc.Result, error) {
	options := kc.Options{
		Method: method, RelativeError: o.RelativeError / 2, Confidence: o.Confidence, Samples: o.Samples,
		Seed: o.Seed, Workers: o.Workers, Memory: o.Memory,
	}
	if o.Progress != nil {
		options.Progress = func(p kc.Progress) {
			o.Progress(kc.Progress{Phase: p.Phase, Fraction: p.Fraction, SecondsLeft: p.SecondsLeft})
		}
	}
	result, err := kc.NewStudy(w).Estimate(ctx, options)
	if err == nil {
		err = ctx.Err() // A stopped estimate has no error, but is too rough to keep.
	}
	return result, err
}

func (c *carriedValue) follow(ctx context.Context, _ network.Event) (restart string, err error) {
	delta, known, err := c.graph.Circuit.CatchUp(ctx)
	c.delta = nil
	if err != nil || !known {
		return "the change could not be found exactly", err
	}
	if !c.add(delta, c.options) {
		return outgrown, nil
	}
	_, err = c.graph.Circuit.Ready(ctx)
	return "", err
}

func (c *carriedValue) report(step *Step) {
	c.fill(step, c.options)
	if c.estimate.Exact && step.Edges < step.Nodes { // as the sampled methods say of a tree
		step.setExact(c.kemeny)
	}
}

func (c *carriedValue) close() {}
