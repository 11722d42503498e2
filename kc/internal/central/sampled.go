package central

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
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
	exactHead    = 32  // edges
	bytesPerEdge = 180 // its moments, and its entry before and after sorting
)

// sampler has the moments of each edge of a connected graph. A bridge's rise is its whole centrality.
type sampler struct {
	*batch.Solver
	monitor    *task.Monitor
	found      Edges
	rise, room []sampling.Moments // the numerator and the denominator
	hitting    []sampling.Moments // by node: of H/V
	bridges    bridges
	block      kernel.Block
	tolerance  float64 // of a solve
}

// Sampled solves for random currents, and then for the edges that may be the highest. It leaves κ to its caller.
func Sampled(ctx context.Context, g *graph.Graph, o walk.Effort) (Edges, error) {
	solver, err := batch.Iterated(g, batch.Degrees(g), o.Limits, bytesPerEdge*int64(g.Edges()))
	if err != nil {
		return Edges{}, err
	}
	s := &sampler{Solver: solver, monitor: task.NewMonitor(ctx, nil), block: make(kernel.Block, g.Nodes()), tolerance: 0.003}
	if g.Weighted() { // Then 1 − w·R may be tiny.
		s.tolerance = 1e-5
	}
	blocks := o.Blocks(usualSamples)
	o.Report("sampling", 0)
	if err := s.list(); err != nil {
		return Edges{}, err
	}
	for i := range blocks {
		if err := s.draw(random.New(o.Seed, int64(i)), i*kernel.Lanes); err != nil {
			return Edges{}, err
		}
		o.Report("sampling", float64(i+1)/float64(blocks))
	}
	s.found.Scores = walk.NewSampled(g.Edges(), blocks*kernel.Lanes)
	s.found.Note = fmt.Sprintf("The centralities are estimates from %d samples, except the highest, so edges whose intervals overlap may be out of order.", s.found.Samples)
	s.conclude(float64(s.found.Samples))
	err = s.refine(o.Report)
	return s.found, err
}

// list finds the edges and the bridges.
func (s *sampler) list() error {
	// With every degree as its current, a node's potential is its time to the root.
	s.block[laplacian.Root(s.Graph)][0] = -s.Volume
	if err := s.Solve(s.monitor, s.block, batch.Tight); err != nil {
		return err
	}
	s.bridges = findBridges(s.Graph, func(u int32) float64 { return s.block[u][0] })
	s.found = list(s.Graph, s.bridges)
	s.rise, s.room = make([]sampling.Moments, s.Graph.Edges()), make([]sampling.Moments, s.Graph.Edges())
	s.hitting, s.found.SlopeErrors = make([]sampling.Moments, s.Graph.Nodes()), make([]float64, s.Graph.Edges())
	return nil
}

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
	if err := s.SolveEvenly(s.monitor, y, s.tolerance); err != nil {
		return err
	}
	for i, e := range s.found.Edges {
		for lane := 0; lane < kernel.Lanes && s.found.CutOff[i] == 0; lane++ {
			drop := y[e.U][lane] - y[e.V][lane]
			s.rise[i].Add(float64(e.Weight*drop*drop), float64(before+lane+1))
		}
	}
	return s.drawAlongEdges(source, before)
}

func (s *sampler) drawAlongEdges(source random.Source, before int) error {
	y, again := s.block, source
	batch.AlongEdges(y, s.Graph, &source)
	if err := s.SolveEvenly(s.monitor, y, s.tolerance); err != nil {
		return err
	}
	for u := range y {
		for lane, potential := range &y[u] {
			s.hitting[u].Add(float64(potential*potential), float64(before+lane+1))
		}
	}
	for i, e := range s.found.Edges {
		bits, size := again.Uint64(), math.Sqrt(e.Weight)
		near, far, bridge := s.bridges.ends(e)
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
	for i, cutOff := range s.found.CutOff {
		e, rise, room := s.found.Edges[i], s.rise[i], s.room[i]
		r, drawing, easing := laplacian.Response{Hitting: s.hitting[e.U].Mean}, s.hitting[e.U].Error(count), 0.0
		if e.U != e.V {
			r.Hitting, r.SumOfSquares, drawing = r.Hitting+s.hitting[e.V].Mean, rise.Mean/e.Weight, drawing+s.hitting[e.V].Error(count)
		}
		if cutOff == 0 {
			easing = rise.Error(count)
		}
		drawing *= e.Weight
		s.found.Slopes[i], s.found.SlopeErrors[i] = s.bridges.slope(e, r), float64(quantile*math.Sqrt(float64(drawing*drawing)+float64(easing*easing)))
		if cutOff > 0 {
			s.found.Set(i, rise.Mean, float64(quantile*rise.Error(count)))
		} else if rise.Mean > 0 && room.Mean > 0 {
			a, b := rise.Error(count)/rise.Mean, room.Error(count)/room.Mean
			spread := sampling.Spread(float64(quantile * math.Sqrt(float64(a*a)+float64(b*b))))
			ratio := rise.Mean / room.Mean
			s.found.Values[i], s.found.Low[i], s.found.High[i] = ratio, ratio/spread, ratio*spread
		}
	}
}

// refine solves for the edges that may be the highest.
func (s *sampler) refine(report task.Progress) error {
	highs := s.found.High
	head := slices.DeleteFunc(rank.Descending(highs)[:min(exactHead, len(highs))], func(i int32) bool { return highs[i] == 0 })
	for first := 0; first < len(head); first += kernel.Lanes {
		report("refining", float64(first)/float64(len(head)))
		chunk := head[first:min(first+kernel.Lanes, len(head))]
		var pairs []graph.Edge
		for _, i := range chunk {
			pairs = append(pairs, s.found.Edges[i])
		}
		responses, err := s.Responses(s.monitor, s.block, pairs, true)
		if err != nil {
			return err
		}
		for lane, r := range responses {
			e, i := pairs[lane], chunk[lane]
			s.found.Slopes[i], s.found.SlopeErrors[i] = s.bridges.slope(e, r), 0
			var value float64
			if near, far, bridge := s.bridges.ends(e); bridge && near == e.U {
				value = s.bridges.centrality(far, e.Weight, (r.Hitting+r.EndSum)/2)
			} else if bridge {
				value = s.bridges.centrality(far, e.Weight, (r.Hitting-r.EndSum)/2)
			} else if 1-float64(e.Weight*r.Resistance) > 1e4*batch.Tight {
				value = change.Centrality(r, e.Weight)
			} else {
				continue // It is too steep for a solve to tell more.
			}
			s.found.Values[i], s.found.Low[i], s.found.High[i] = value, value, value
		}
	}
	return nil
}
