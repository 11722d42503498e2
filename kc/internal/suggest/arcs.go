package suggest

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// screenBlocks of samples choose the sources, where not all can be solved for.
const screenBlocks = 4

// nextArc is [Search.Next] for a chain.
func (r *Search) nextArc(ctx context.Context) (best graph.Edge, delta float64, err error) {
	if r.chosen != nil {
		c, err := r.walk.Chain.With(chain.Arc{From: r.chosen.U, To: r.chosen.V, Weight: r.weight})
		if err == nil {
			r.walk, err = walk.OfChain(c)
		}
		if err != nil {
			return best, 0, err
		}
	}
	r.chosen = &best
	quiet := r.Effort
	quiet.Report = func(string, float64) {}
	err = r.walk.Solving(ctx, quiet, afford.Suggestion, 2*(screenBlocks+2), func(g *walk.Green) error {
		best, delta, r.Dear = graph.Edge{}, 0, !g.Exact
		sources, err := r.sources(g, quiet)
		if err != nil {
			return err
		}
		mover := markov.Mover{Kind: r.walk.Kind, Law: g.Stationary}
		var slack float64
		err = g.Columns(sources, "", quiet.Report, func(u int32, at func(int32) markov.Entry) {
			own, share := at(u), r.share(u)
			for v := range r.allowed.ends(u) {
				e := mover.Toward(u, v, u, own, at(v))
				pivot := 1 - float64(share*e.Q)
				price, rounding := share*e.Square/pivot, share*e.SquareError/pivot
				// Of pairs that are alike by symmetry, the first is kept.
				if pivot > 0 && price+rounding < min(delta*(1+1e-10), 0) && r.walk.Chain.Weight(u, v) == 0 {
					best, delta, slack = graph.Edge{U: u, V: v, Weight: r.weight}, price, rounding
				}
			}
		})
		if err == nil && g.Exact && slack > -1e-9*delta { // A factor that is rooted at its source keeps more digits.
			delta, err = r.reprice(ctx, mover, best)
		}
		return err
	})
	return best, delta, err
}

func (r *Search) reprice(ctx context.Context, mover markov.Mover, arc graph.Edge) (float64, error) {
	m, err := r.walk.Matrix(ctx)
	if err != nil {
		return 0, err
	}
	at, err := m.Column(ctx, arc.U, mover.Law, r.Limits)
	if err != nil {
		return 0, err
	}
	e, share := mover.Toward(arc.U, arc.V, arc.U, at(arc.U), at(arc.V)), r.share(arc.U)
	return share * e.Square / (1 - float64(share*e.Q)), nil
}

// share returns how far a new arc moves a state's row towards its end.
func (r *Search) share(u int32) float64 {
	if r.walk.Kind == chain.Rates {
		return r.weight
	}
	return r.weight / (r.walk.Chain.Total(u) + r.weight)
}

// sources returns the states whose new arcs get a price. An arc from u can save about its share of Q²(u,u), which
// is large where the walk is often found and slow to leave.
func (r *Search) sources(g *walk.Green, o walk.Effort) (sources []int32, err error) {
	for u := range int32(len(g.Stationary)) {
		for v := range r.allowed.ends(u) {
			if r.walk.Chain.Weight(u, v) == 0 {
				sources = append(sources, u)
				break
			}
		}
	}
	most := 2 * kernel.Lanes
	if g.Exact {
		most = max(int(kernel.Lanes*afford.Suggestion/g.SolveWork/2), leastPriced)
	}
	if len(sources) <= most {
		return sources, nil
	}
	claims := make([]float64, len(sources))
	err = g.Probe(screenBlocks, o, func(_ int, _, y kernel.Block) {
		for i, u := range sources {
			claims[i] += float64(r.share(u) * kernel.Dot(y[u][:], y[u][:]) / math.Max(g.Stationary[u], markov.LeastLaw))
		}
	})
	chosen := rank.Descending(claims)[:most]
	for i, place := range chosen {
		chosen[i] = sources[place]
	}
	slices.Sort(chosen)
	r.Thorough = false
	return chosen, err
}

// ends yields the states that a new arc from u may lead to.
func (p *pairs) ends(u int32) iter.Seq[int32] {
	if p.listed == nil {
		return p.partners(u, new(float64))
	}
	return func(yield func(int32) bool) {
		i, _ := slices.BinarySearchFunc(p.listed, graph.Edge{U: u}, byEnds)
		for i < len(p.listed) && p.listed[i].U == u && yield(p.listed[i].V) {
			i++
		}
	}
}
