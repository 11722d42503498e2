// Package bottleneck finds the narrow places that a walk's κ comes from. It sorts the nodes by
// each slow mode, and cuts them where vol(S)·(V − vol S)/C(S) is largest.
package bottleneck

import (
	"context"
	"errors"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/tree"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Found is where κ lies. Times are in the walk's unit, and nodes have the numbers of what it was made from.
type Found struct {
	Cuts     []Cut
	Together float64 // the part of κ of all the cuts
	Lengths  []Length
	Times    []float64 // of the slow modes
	More     bool      // there was no room for all of those
}

// Cut is a bottleneck.
type Cut struct {
	Time, Slack float64 // its part of κ, and how much more that may be
	Side        []int32 // the smaller
	Across      []graph.Edge
}

// Length is a slow mode that has no narrow place, and the nodes at its two extremes.
type Length struct {
	Time float64
	Ends [2]int32
}

// search is in breadth-first order, in which neighbours are near each other in memory.
type search struct {
	*cutter
	spectrum
	walk  *walk.Walk
	order []int32 // by node: its number in the walk
}

// Find is for a reversible walk. It takes κ, and the graph's factor or nil.
func Find(ctx context.Context, w *walk.Walk, kemeny float64, exact *laplacian.Triangle, o walk.Effort) (Found, error) {
	s, err := newSearch(ctx, w, kemeny, exact, o)
	if err != nil {
		return Found{}, err
	}
	return s.result(w.Step), nil
}

// OfChain is for any other walk. The graph of its flows proposes the cuts, and the chain itself says what part of κ
// lies across each, unless it is to be taken for reversible.
func OfChain(ctx context.Context, w *walk.Walk, kemeny float64, reversible bool, o walk.Effort) (found Found, err error) {
	err = w.Solving(ctx, o, afford.Centrality, 4, func(g *walk.Green) error {
		flows, err := w.BothWays(g.Stationary)
		if err != nil {
			return err
		}
		var exact *laplacian.Triangle
		if g.Exact {
			if exact, err = new(walk.Borrower).Triangle(ctx, flows, o.Limits); err != nil && !errors.Is(err, factor.ErrTooDear) {
				return err
			}
		}
		s, err := newSearch(ctx, flows, kemeny, exact, o)
		if err != nil {
			return err
		}
		if reversible {
			found = s.result(flows.Step)
			return nil
		}
		o.Report("weighing the bottlenecks", 0)
		found, err = s.judged(g, kemeny)
		return err
	})
	return found, err
}

func newSearch(ctx context.Context, w *walk.Walk, kemeny float64, exact *laplacian.Triangle, o walk.Effort) (*search, error) {
	t := tree.BreadthFirst(w.Graph, 0)
	g, err := t.Renumbered(w.Graph)
	if err != nil {
		return nil, err
	}
	if exact != nil {
		exact = exact.Renumbered(t.Position)
	}
	degrees := batch.Degrees(g)
	s := &search{cutter: newCutter(ctx, g, degrees), walk: w, order: t.Order}
	if s.spectrum, err = findSpectrum(ctx, g, degrees, kemeny/w.Step, exact, o); err != nil {
		return nil, err
	}
	return s, s.cutAll(s.spectrum, o.Report)
}

// result takes the unit of the times.
func (s *search) result(step float64) Found {
	nodes, found := make([]int32, len(s.order)), Found{More: s.more}
	for u, old := range s.order {
		nodes[u] = s.walk.Nodes[old]
	}
	for _, c := range s.found {
		side, across := c.smallerSide(s.graph, nodes)
		found.Cuts, found.Together = append(found.Cuts, Cut{c.time * step, c.slack * step, side, across}), found.Together+float64(c.time*step)
	}
	for j, time := range s.times {
		found.Times = append(found.Times, time*step)
		// Round a ring of clusters there are more modes than it takes cuts to part them all.
		const nearlyLevel = 0.85
		switch m := s.uses[j]; {
		case m.cut < 1 && len(s.found) > 0 && s.level(s.spectrum, j, nil) >= nearlyLevel:
			found.Together += float64((1 - m.cut) * time * step)
		case m.long > 0:
			a, b := nodes[m.ends[0]], nodes[m.ends[1]]
			found.Lengths = append(found.Lengths, Length{m.long * time * step, [2]int32{min(a, b), max(a, b)}})
		}
	}
	return found
}

// judged gives each mode and each cut the time that it lasts in the chain, and drops the cuts that the chain crosses with ease.
func (s *search) judged(g *walk.Green, kemeny float64) (Found, error) {
	x := g.NewBlock()
	judge := func(count int, at func(i int, u int32) float64) (times []float64, err error) {
		for first := 0; first < count && err == nil; first += kernel.Lanes {
			lanes := min(kernel.Lanes, count-first)
			clear(x)
			for u, old := range s.order {
				for lane := range lanes {
					x[old][lane] = at(first+lane, int32(u))
				}
			}
			var row kernel.Row
			row, err = g.Lasting(x)
			times = append(times, row[:lanes]...)
		}
		return times, err
	}
	proposed := s.found
	times, err := judge(len(proposed), func(i int, u int32) float64 {
		if proposed[i].inside[u] {
			return 1
		}
		return 0
	})
	if err == nil {
		s.times, err = judge(len(s.times), s.At)
	}
	if err != nil {
		return Found{}, err
	}
	s.forget()
	for i, c := range proposed {
		if times[i] >= min(leastShare*kemeny, c.time*s.walk.Step/2) {
			c.time, c.slack = times[i], 0
			s.keep(c)
		}
	}
	for j, time := range s.times {
		if time < leastShare*kemeny {
			s.uses[j].long = 0
		}
	}
	found, labels := s.result(1), make([]int32, len(s.order))
	if len(found.Cuts) > 0 {
		for u, old := range s.order {
			labels[old] = s.cell[u]
		}
		found.Together, err = g.Kept(labels)
	}
	return found, err
}
