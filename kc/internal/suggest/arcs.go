package suggest

import (
	"cmp"
	"context"
	"errors"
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
		r.Kemeny = 0
		if g.Exact {
			if r.Kemeny, err = markov.Kemeny(ctx, r.walk.Chain, r.Limits, nil); err != nil {
				return err
			}
		}
		offers, err := r.offers(g, sources)
		switch {
		case err != nil || len(offers) == 0:
		case g.Exact && slices.ContainsFunc(offers, func(o offer) bool { return !(o.slack <= 1e-8*min(math.Abs(o.price), r.Kemeny+o.price)) }):
			best, delta, err = r.refactor(ctx, offers, g.FactorWork)
		default:
			for _, o := range offers { // Of pairs that are alike by symmetry, the first is kept.
				if o.price+o.slack < delta*(1+1e-10) {
					best, delta = o.Edge, o.price
				}
			}
		}
		return err
	})
	return best, delta, err
}

// offer is a new arc with its change, and a rough bound on the error of that.
type offer struct {
	graph.Edge
	price, slack float64
}

// offers returns the new arcs from some sources that may be the best, for all that rounding lets one tell.
func (r *Search) offers(g *walk.Green, sources []int32) (offers []offer, err error) {
	mover, sure := markov.Mover{Kind: r.walk.Kind, Law: g.Stationary}, 0.0
	beaten := func(o offer) bool { return o.price-o.slack > sure*(1-1e-10) }
	err = g.Columns(sources, "", func(string, float64) {}, func(u int32, at func(int32) markov.Entry) {
		own, share := at(u), r.share(u)
		for v := range r.allowed.ends(u) {
			e := mover.Toward(u, v, u, own, at(v))
			o, pivot := offer{graph.Edge{U: u, V: v, Weight: r.weight}, 0, math.Inf(1)}, 1-float64(share*e.Q)
			if pivot > 2*share*e.QError {
				o.price = share * e.Square / pivot
				o.slack = share * (e.SquareError + float64(2*math.Abs(o.price)*e.QError)) / pivot
			}
			if !beaten(o) && (g.Exact || o.price+o.slack < 0) && r.walk.Chain.Weight(u, v) == 0 {
				offers, sure = append(offers, o), min(sure, o.price+o.slack)
			}
		}
	})
	return slices.DeleteFunc(offers, beaten), err
}

// refactor finds κ with each offer afresh, or with an even choice of them if all would be too dear. Each takes so much work.
func (r *Search) refactor(ctx context.Context, offers []offer, work float64) (best graph.Edge, delta float64, err error) {
	stride, least := 1+int(4*work*float64(len(offers))/max(afford.Suggestion, 32*work)), r.Kemeny
	r.Thorough = r.Thorough && stride == 1
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.price+a.slack, b.price+b.slack) })
	for i := 0; i < len(offers); i += stride {
		c, err := r.walk.Chain.With(chain.Arc{From: offers[i].U, To: offers[i].V, Weight: r.weight})
		if err != nil {
			return best, 0, err
		}
		kemeny, err := markov.Kemeny(ctx, c, r.Limits, nil)
		if err = cmp.Or(ctx.Err(), err); err != nil && !errors.Is(err, markov.ErrRange) {
			return best, 0, err
		}
		if err == nil && kemeny < least*(1-1e-10) {
			best, least = offers[i].Edge, kemeny
		}
	}
	return best, least - r.Kemeny, nil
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
