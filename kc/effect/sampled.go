package effect

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// A centrality is w·Σ d·x² / (1 − w·R), and both parts are means over random signs z, as in
// Spielman and Srivastava, "Graph sparsification by effective resistances" (2011):
//
//	currents of √d·z into the nodes     w·Σ d·x² = E w·(y(u) − y(v))²
//	currents of √w·z along the edges    1 − w·R  = E (z − √w·(y(u) − y(v)))²     H(u)/V = E y(u)²
//
// Here y is the potentials. Each is a square of a sum of signs, so its relative deviation is at
// most √2 for every edge, whatever bottlenecks the graph has.

const (
	usualSamples = 128
	exactHead    = 32   // edges
	tolerance    = 1e-5 // of a solve; a slow mode has only 1/√n of the currents
	bytesPerEdge = 160  // its moments, and its entry before and after sorting
)

// sampler has the moments of each edge of a connected graph. A bridge's rise is its whole centrality.
type sampler struct {
	*batch.Solver
	monitor    *task.Monitor
	edges      []Central
	rise, room []sampling.Moments // the numerator and the denominator
	bridges    bridges
	block      kernel.Block
}

func (c *Centralities) sample(ctx context.Context, g *graph.Graph, o Options) error {
	solver, err := batch.Iterated(g, o.limits(), bytesPerEdge*int64(g.Edges()))
	if err != nil {
		return err
	}
	s := &sampler{Solver: solver, monitor: task.NewMonitor(ctx, nil), block: make(kernel.Block, g.Nodes())}
	blocks, report := kernel.Blocks(cmp.Or(max(o.Samples, 0), usualSamples)), o.reporter(-1)
	report("sampling", 0)
	if err := s.list(); err != nil {
		return err
	}
	for i := range blocks {
		if err := s.draw(random.New(o.Seed, int64(i)), i*kernel.Lanes); err != nil {
			return err
		}
		report("sampling", float64(i+1)/float64(blocks))
	}
	c.Samples, c.Edges = blocks*kernel.Lanes, s.edges
	s.conclude(float64(c.Samples))
	if err := s.refine(report); err != nil {
		return err
	}
	result, err := kc.Estimate(ctx, g, kc.Options{Seed: o.Seed, Workers: o.Workers, Memory: o.Memory})
	c.Kemeny = result.Kemeny
	c.Notes = append(c.Notes, fmt.Sprintf("The centralities are estimates from %d samples, except the highest, so edges whose intervals overlap may be out of order.", c.Samples))
	return err
}

// list finds the edges and the bridges.
func (s *sampler) list() error {
	// With every degree as its current, a node's potential is its time to the root.
	s.block[laplacian.Root(s.Graph)][0] = -s.Volume
	if err := s.Solve(s.monitor, s.block, batch.Tight); err != nil {
		return err
	}
	s.bridges = findBridges(s.Graph, func(u int32) float64 { return s.block[u][0] })
	s.edges = make([]Central, 0, s.Graph.Edges())
	for e := range s.Graph.All() {
		s.edges = append(s.edges, Central{U: e.U, V: e.V, Weight: e.Weight, CutOff: s.bridges.cutOff(e)})
	}
	s.rise, s.room = make([]sampling.Moments, len(s.edges)), make([]sampling.Moments, len(s.edges))
	return nil
}

func (e Central) edge() graph.Edge { return graph.Edge{U: e.U, V: e.V, Weight: e.Weight} }

// sign returns ±size, by a lane's bit.
func sign(bits uint64, lane int, size float64) float64 {
	return math.Float64frombits(math.Float64bits(size) | bits>>lane<<63)
}

// draw takes a block of samples, after so many.
func (s *sampler) draw(source random.Source, before int) error {
	y := s.block
	for u, d := range s.Degrees {
		bits, size := source.Uint64(), math.Sqrt(d)
		for lane := range y[u] {
			y[u][lane] = sign(bits, lane, size)
		}
	}
	if err := s.Solve(s.monitor, y, tolerance); err != nil {
		return err
	}
	for i, e := range s.edges {
		for lane := 0; lane < kernel.Lanes && e.CutOff == 0; lane++ {
			drop := y[e.U][lane] - y[e.V][lane]
			s.rise[i].Add(float64(e.Weight*drop*drop), float64(before+lane+1))
		}
	}
	return s.drawAlongEdges(source, before)
}

func (s *sampler) drawAlongEdges(source random.Source, before int) error {
	y, again := s.block, source
	clear(y)
	for _, e := range s.edges {
		if bits, size := source.Uint64(), math.Sqrt(e.Weight); e.U != e.V {
			for lane := range kernel.Lanes {
				y[e.U][lane] += sign(bits, lane, size)
				y[e.V][lane] -= sign(bits, lane, size)
			}
		}
	}
	if err := s.Solve(s.monitor, y, tolerance); err != nil {
		return err
	}
	for i, e := range s.edges {
		bits, size := again.Uint64(), math.Sqrt(e.Weight)
		near, far, bridge := s.bridges.ends(e.edge())
		for lane := range kernel.Lanes {
			count := float64(before + lane + 1)
			if bridge {
				s.rise[i].Add(s.bridges.centrality(far, e.Weight, y[near][lane]*y[near][lane]), count)
			} else {
				left := sign(bits, lane, 1) - float64(size*(y[e.U][lane]-y[e.V][lane]))
				s.room[i].Add(float64(left*left), count)
			}
		}
	}
	return nil
}

// conclude gives a ratio an interval that is even in its logarithm, to first order.
func (s *sampler) conclude(count float64) {
	quantile := sampling.Student(0.95, count-1)
	for i := range s.edges {
		e, rise, room := &s.edges[i], s.rise[i], s.room[i]
		if e.CutOff > 0 {
			radius := float64(quantile * rise.Error(count))
			e.Centrality, e.Low, e.High = max(rise.Mean, 0), max(rise.Mean-radius, 0), max(rise.Mean+radius, 0)
		} else if rise.Mean > 0 && room.Mean > 0 {
			a, b := rise.Error(count)/rise.Mean, room.Error(count)/room.Mean
			x := float64(quantile * math.Sqrt(float64(a*a)+float64(b*b)))
			spread := 1 + float64(x*(1+float64(x/2*(1+x/3)))) // eˣ, with the same bits everywhere
			e.Centrality = rise.Mean / room.Mean
			e.Low, e.High = e.Centrality/spread, e.Centrality*spread
		}
	}
}

// refine solves for the edges that may be the highest.
func (s *sampler) refine(report task.Progress) error {
	highs := make([]float64, len(s.edges))
	for i, e := range s.edges {
		highs[i] = e.High
	}
	head := slices.DeleteFunc(rank.Descending(highs)[:min(exactHead, len(highs))], func(i int32) bool { return highs[i] == 0 })
	for first := 0; first < len(head); first += kernel.Lanes {
		report("refining", float64(first)/float64(len(head)))
		chunk := head[first:min(first+kernel.Lanes, len(head))]
		var pairs []graph.Edge
		for _, i := range chunk {
			pairs = append(pairs, s.edges[i].edge())
		}
		responses, err := s.Responses(s.monitor, s.block, pairs, slices.ContainsFunc(chunk, func(i int32) bool { return s.edges[i].CutOff > 0 }))
		if err != nil {
			return err
		}
		for lane, r := range responses {
			e := &s.edges[chunk[lane]]
			if near, far, bridge := s.bridges.ends(pairs[lane]); bridge && near == e.U {
				e.Centrality = s.bridges.centrality(far, e.Weight, (r.Hitting+r.EndSum)/2)
			} else if bridge {
				e.Centrality = s.bridges.centrality(far, e.Weight, (r.Hitting-r.EndSum)/2)
			} else if 1-float64(e.Weight*r.Resistance) > 1e4*batch.Tight {
				e.Centrality = change.Centrality(r, e.Weight)
			} else {
				continue // It is too steep for a solve to tell more.
			}
			e.Low, e.High = e.Centrality, e.Centrality
		}
	}
	return nil
}
