package suggest

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// prices gives any new edge a rough change in κ, for a few operations a mode. It takes the
// potentials of a current from u to v for their part in the slow modes, and a peak at each end.
type prices struct {
	*batch.Solver
	weight  float64
	times   []float64 // of the modes
	places  []float64 // by node, and then by mode: y·√time
	hitting []float64 // by node: H/V
	peaks   []float64 // by node: the part of that which the modes leave
}

const (
	pricedModes = 24
	modeRounds  = 4
)

// pricesBytes is about what the prices of a graph take, with the modes behind them and two copies of the graph.
func pricesBytes(g *graph.Graph) int64 {
	return int64(g.Nodes())*(2*8*pricedModes+4*8*kernel.Lanes) + 64*int64(g.Edges())
}

func newPrices(ctx context.Context, s *batch.Solver, weight float64, o walk.Effort) (*prices, error) {
	found, err := slowModes(ctx, s, o)
	if err != nil {
		return nil, err
	}
	n, k := len(s.Degrees), len(found.Values)
	p := &prices{Solver: s, weight: weight, places: make([]float64, n*k), hitting: make([]float64, n), peaks: make([]float64, n)}
	for j, value := range found.Values {
		p.times = append(p.times, 1/value)
		for u := range int32(n) {
			p.places[int(u)*k+j] = found.At(j, u) / math.Sqrt(value)
		}
	}
	for u := range int32(n) {
		slow := kernel.Dot(p.place(u), p.place(u))
		p.peaks[u] = 1 / s.Degrees[u]
		if s.Exact() {
			p.peaks[u] = max(s.Hitting[u]/s.Volume-slow, 0)
		}
		p.hitting[u] = slow + p.peaks[u]
	}
	return p, nil
}

func slowModes(ctx context.Context, s *batch.Solver, o walk.Effort) (found modes.Modes, err error) {
	w, count := modes.Walk{Graph: s.Graph, Degrees: s.Degrees}, min(pricedModes, len(s.Degrees)-1)
	source, goroutines := random.New(o.Seed, 0), o.Limits.Workers
	if !s.Exact() {
		const slow = 10 // Below this, a mode is hardly slower than any other.
		return modes.Find(ctx, w, modes.Options{
			Slow: func(float64) float64 { return slow }, Most: count, Bytes: o.Limits.Bytes, Goroutines: goroutines, Source: source,
		}, nil)
	}
	it := modes.NewIteration(task.NewMonitor(ctx, nil), w, goroutines, source, s.SolveTightly)
	for round := 0; round < modeRounds && err == nil; round++ {
		found, err = it.Round(count)
	}
	return found, err
}

func (p *prices) place(u int32) []float64 { return p.places[int(u)*len(p.times):][:len(p.times)] }

func (p *prices) price(u, v int32) float64 {
	a, b := p.peaks[u], p.peaks[v]
	resistance, squares := a+b, float64(p.Degrees[u]*a*a)+float64(p.Degrees[v]*b*b)
	from, to := p.place(u), p.place(v)
	for j, time := range p.times {
		drop := from[j] - to[j]
		square := float64(drop * drop)
		resistance += square
		squares += float64(time * square)
	}
	return change.EdgeDelta(laplacian.Response{
		Resistance: resistance, SumOfSquares: squares, EndSum: p.hitting[u] - p.hitting[v], Hitting: p.hitting[u] + p.hitting[v],
	}, p.weight, p.Volume)
}

// offers keeps the pairs of the lowest price. An edge's Weight holds its price here.
type offers struct {
	kept []graph.Edge
	most int
	bar  float64 // the price that a pair must be under
}

func (o *offers) add(u, v int32, price float64) {
	if o.kept = append(o.kept, graph.Edge{U: min(u, v), V: max(u, v), Weight: price}); len(o.kept) >= 2*o.most {
		o.trim()
	}
}

func (o *offers) trim() []graph.Edge {
	slices.SortFunc(o.kept, func(a, b graph.Edge) int { return cmp.Or(cmp.Compare(a.Weight, b.Weight), byEnds(a, b)) })
	if o.kept = slices.Compact(o.kept); len(o.kept) >= o.most {
		o.kept, o.bar = o.kept[:o.most], o.kept[o.most-1].Weight
	}
	return o.kept
}

const (
	// leastPrices may be worked out for each suggestion, or pricesPerNode if that is more.
	leastPrices   = 4e6
	pricesPerNode = 48
	// looksPerPrice are the tests of distance that take as long as one.
	looksPerPrice = 24
)

// shortlist returns so many pairs of the lowest rough price. It takes one node at a time, and
// prices it with all its partners. Where there is no time for every node, it starts at the ends
// of the modes, and goes on from each node to its best partner.
func (p *prices) shortlist(m *task.Monitor, allowed *pairs, most int) ([]graph.Edge, error) {
	o, spent := &offers{most: most, bar: math.Inf(1)}, 0.0
	offer := func(u, v int32) float64 {
		spent++
		price := p.price(u, v)
		if price < o.bar {
			if p.Graph.Weight(u, v) > 0 {
				return math.Inf(1)
			}
			o.add(u, v, price)
		}
		return price
	}
	if allowed.listed != nil {
		for _, e := range allowed.listed {
			offer(e.U, e.V)
		}
		return o.trim(), nil
	}
	done, budget := make([]bool, len(p.Degrees)), max(leastPrices, float64(pricesPerNode*len(p.Degrees)))
	for _, u := range p.starts() {
		for !done[u] && spent < budget {
			before := spent
			done[u] = true
			u = p.bestPartner(u, allowed, offer, &spent)
			if err := m.Advance(float64(8 * pricedModes * (spent - before))); err != nil {
				return nil, err
			}
		}
	}
	return o.trim(), nil
}

// bestPartner returns u itself if it has none.
func (p *prices) bestPartner(u int32, allowed *pairs, offer func(u, v int32) float64, spent *float64) int32 {
	best, lowest, looked := u, math.Inf(1), 0.0
	for v := range allowed.partners(u, &looked) {
		if price := offer(u, v); price < lowest {
			best, lowest = v, price
		}
	}
	*spent += looked / looksPerPrice
	return best
}

// starts lists both ends of each mode, and then every node, evenly spread at any length of the list.
func (p *prices) starts() (starts []int32) {
	n := len(p.Degrees)
	for j := range p.times {
		var low, high int32
		for u := range int32(n) {
			if y := p.place(u)[j]; y < p.place(low)[j] {
				low = u
			} else if y > p.place(high)[j] {
				high = u
			}
		}
		starts = append(starts, low, high)
	}
	const prime = 2654435761 // above any number of nodes
	for i := range int64(n) {
		starts = append(starts, int32(i*prime%int64(n)))
	}
	return starts
}
