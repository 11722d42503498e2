package explain

import (
	"context"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/markov"
)

// ChainBottlenecks is [Bottlenecks] for a Markov chain or a directed graph. They are defined
// only if the walk is reversible, and the weight of an edge across is then in proportion to how
// often it is taken. For any other walk the Explanation has κ and a note, and Bottlenecks is nil.
func ChainBottlenecks(ctx context.Context, c *chain.Chain, o kc.Options) (Explanation, error) {
	result, err := kc.EstimateChain(ctx, c, o)
	if err != nil {
		return Explanation{}, err
	}
	used, states := c.Largest()
	g, _, reversible := markov.Reversible(used)
	if !reversible {
		const why = "Bottlenecks are not defined here: the walk is not reversible, so its modes need not be real, and give no order in which to cut the nodes. Each node's hitting time is defined."
		return Explanation{Estimate: result, Notes: append(result.Notes, why)}, ctx.Err()
	}
	e, err := Bottlenecks(ctx, g, o)
	for _, b := range e.Bottlenecks {
		for i, u := range b.Side {
			b.Side[i] = states[u]
		}
		for i, edge := range b.Across {
			b.Across[i].U, b.Across[i].V = states[edge.U], states[edge.V]
		}
	}
	e.Estimate, e.Notes = result, append(result.Notes, e.Notes...)
	return e, err
}

// GaugeChain is [Gauge] for a Markov chain or a directed graph. Its floor is (n − 1)/2, which a
// walk round a ring in one direction has. Rates have none, and nothing is rewired.
func GaugeChain(ctx context.Context, c *chain.Chain, o kc.Options) (Standing, error) {
	result, err := kc.EstimateChain(ctx, c, o)
	if err != nil {
		return Standing{}, err
	}
	s := Standing{Estimate: result, Notes: append(result.Notes, "There is no comparison with rewired graphs here: it is defined for an undirected graph.")}
	s.Floor = float64(result.Nodes-1) / 2
	if c.Kind() == chain.Rates {
		s.Floor, s.Notes = 0, append(s.Notes, "With rates κ has no floor above 0, since faster rates lower it without end.")
	}
	return s, ctx.Err()
}
