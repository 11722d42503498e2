// Package explain says why a graph has its Kemeny constant κ: [Gauge] whether that is high, and
// [Bottlenecks] where it comes from. Packages hitting and effect answer for single nodes and edges.
//
// κ is a sum of times, one for each mode of the walk: a way to be out of balance that takes the
// walk that long to even out. A bottleneck makes one slow mode, which is nearly level on either
// side of it. As everywhere, a graph in several pieces stands for its largest component.
//
// Each function here asks one question of a new [kc.Study]. To ask several, make one yourself.
package explain

import (
	"cmp"
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

// Bottleneck is a narrow place that parts the graph into two connected sides.
type Bottleneck kc.Bottleneck

// Explanation is [kc.Explanation].
type Explanation struct {
	Estimate    kc.Result    `json:"estimate"`
	Bottlenecks []Bottleneck `json:"bottlenecks"`
	Modes       []float64    `json:"modes"`
	Notes       []string     `json:"notes"`
}

func explanation(found kc.Explanation, err error) (Explanation, error) {
	e := Explanation{Estimate: found.Estimate, Modes: found.Modes, Notes: found.Notes}
	if found.Bottlenecks != nil {
		e.Bottlenecks = []Bottleneck{}
	}
	for _, b := range found.Bottlenecks {
		e.Bottlenecks = append(e.Bottlenecks, Bottleneck(b))
	}
	return e, err
}

// Rewired is κ of some random graphs with the same degrees.
type Rewired kc.Rewired

// Standing is [kc.Standing].
type Standing struct {
	Estimate kc.Result `json:"estimate"`
	Floor    float64   `json:"floor"`
	Rewired  Rewired   `json:"rewired,omitzero"`
	Notes    []string  `json:"notes"`
}

func standing(s kc.Standing, err error) (Standing, error) {
	return Standing{s.Estimate, s.Floor, Rewired(s.Rewired), s.Notes}, err
}

// Bottlenecks is [kc.Study.Bottlenecks] for a graph.
func Bottlenecks(ctx context.Context, g *graph.Graph, o kc.Options) (Explanation, error) {
	return explanation(kc.NewStudy(kc.Walk{Graph: g}).Bottlenecks(ctx, o))
}

// ChainBottlenecks is [kc.Study.Bottlenecks] for a Markov chain or a directed graph.
func ChainBottlenecks(ctx context.Context, c *chain.Chain, o kc.Options) (Explanation, error) {
	return explanation(kc.NewStudy(kc.Walk{Chain: cmp.Or(c, new(chain.Chain))}).Bottlenecks(ctx, o))
}

// Gauge is [kc.Study.Gauge] for a graph.
func Gauge(ctx context.Context, g *graph.Graph, o kc.Options) (Standing, error) {
	return standing(kc.NewStudy(kc.Walk{Graph: g}).Gauge(ctx, o))
}

// GaugeChain is [kc.Study.Gauge] for a Markov chain or a directed graph.
func GaugeChain(ctx context.Context, c *chain.Chain, o kc.Options) (Standing, error) {
	return standing(kc.NewStudy(kc.Walk{Chain: cmp.Or(c, new(chain.Chain))}).Gauge(ctx, o))
}

// Floor is [kc.Floor].
func Floor(nodes int) float64 { return kc.Floor(nodes) }
