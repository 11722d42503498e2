// Package markov solves the linear systems of an irreducible Markov chain.
//
// Chains in discrete and in continuous time are one thing here: rates between
// different states. The Laplacian L has their negatives off its diagonal, and rows that
// sum to 0; for probabilities P it is I − P. With π the stationary law and Q the group
// inverse of L (Meyer, "The Role of the Group Generalized Inverse in the Theory of Finite
// Markov Chains", 1975),
//
//	κ = tr Q        H(u,v) = (Q(v,v) − Q(u,v)) / π(v)        hitting(v) = Q(v,v) / π(v).
//
// [Exact] finds these from a sparse factor. [System] solves by iteration where that is too
// dear, and package probe then estimates Q's trace and diagonal.
package markov

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Matrix is the rates of a chain with two states or more, by rows and without loops.
type Matrix struct {
	kernel.Sparse
	out []float64 // the sum of each row
	// Law is near the stationary law, and never 0. Only the speed of what follows depends on how near.
	Law []float64
}

// Of returns the rates of an irreducible chain.
func Of(ctx context.Context, c *chain.Chain) (*Matrix, error) {
	n := c.States()
	rates, law := kernel.Sparse{Start: make([]int32, 1, n+1), Index: make([]int32, 0, c.Arcs()), Values: make([]float64, 0, c.Arcs())}, make([]float64, n)
	for u := range int32(n) {
		// For an undirected graph, these totals are the stationary law itself.
		law[u] = 1
		if c.Kind() != chain.Rates {
			law[u] = c.Total(u)
		}
		targets, weights := c.Row(u)
		for i, v := range targets {
			if v != u {
				rates.Index, rates.Values = append(rates.Index, v), append(rates.Values, weights[i]/law[u])
			}
		}
		rates.Start = append(rates.Start, int32(len(rates.Index)))
	}
	m := newMatrix(rates, law)
	const sweeps = 12
	return m, m.relax(ctx, sweeps)
}

func newMatrix(rates kernel.Sparse, law []float64) *Matrix {
	m := &Matrix{Sparse: rates, Law: law, out: make([]float64, len(law))}
	for u := range m.out {
		m.out[u] = kernel.Sum(m.Values[m.Start[u]:m.Start[u+1]])
	}
	return m
}

// States returns the number of states.
func (m *Matrix) States() int { return len(m.out) }

// transposed returns the rates by columns.
func (m *Matrix) transposed() kernel.Sparse {
	t := kernel.Sparse{Start: make([]int32, len(m.Start)), Index: make([]int32, len(m.Index)), Values: make([]float64, len(m.Index))}
	for _, v := range m.Index {
		t.Start[v+1]++
	}
	for v := range m.out {
		t.Start[v+1] += t.Start[v]
	}
	next := slices.Clone(t.Start)
	for u := range m.out {
		for arc := m.Start[u]; arc < m.Start[u+1]; arc++ {
			v := m.Index[arc]
			t.Index[next[v]], t.Values[next[v]] = int32(u), m.Values[arc]
			next[v]++
		}
	}
	return t
}

// LeastLaw keeps the squares and the ratios of the law's entries within a float64.
const LeastLaw = 1e-140

// relax improves Law by sweeps of Gauss and Seidel, each of which sets a state's outflow to its
// inflow. They subtract nothing, so the smallest entries come out as well as the largest.
func (m *Matrix) relax(ctx context.Context, sweeps int) error {
	t, monitor := m.transposed(), task.NewMonitor(ctx, nil)
	m.normalise()
	for range sweeps {
		for v, out := range m.out {
			var inflow float64
			for arc := t.Start[v]; arc < t.Start[v+1]; arc++ {
				inflow += float64(t.Values[arc] * m.Law[t.Index[arc]])
			}
			m.Law[v] = min(inflow/out, 1/LeastLaw)
		}
		m.normalise()
		if err := monitor.Advance(4 * float64(len(t.Index))); err != nil {
			return err
		}
	}
	return nil
}

func (m *Matrix) normalise() {
	total := kernel.Sum(m.Law)
	for u, share := range m.Law {
		if m.Law[u] = share / total; !(m.Law[u] > LeastLaw) {
			m.Law[u] = LeastLaw
		}
	}
}

// Reversible returns the weighted graph, with loops, on which a walk is the given chain,
// if there is one. A step of that walk takes the time returned, which is 1 but for rates.
func Reversible(c *chain.Chain) (g *graph.Graph, step float64, found bool) {
	const tolerance, widest = 1e-13, 1e100
	// A state's weights, times its scale, are those of its edges.
	scale, queue := make([]float64, c.States()), make([]int32, 1, c.States())
	scale[0] = 1
	var edges []graph.Edge
	for i := 0; i < len(queue); i++ {
		u := queue[i]
		targets, weights := c.Row(u)
		for k, v := range targets {
			flow, back := float64(scale[u]*weights[k]), c.Weight(v, u)
			if scale[v] == 0 {
				scale[v], queue = flow/back, append(queue, v)
			}
			if back == 0 || !(1/widest < flow && flow < widest) || math.Abs(float64(scale[v]*back)-flow) > tolerance*flow {
				return nil, 0, false
			}
			if u <= v {
				edges = append(edges, graph.Edge{U: u, V: v, Weight: flow})
			}
		}
	}
	names, fastest := make([]string, c.States()), 0.0
	for u := range int32(c.States()) {
		names[u], fastest = c.Name(u), max(fastest, c.Total(u))
	}
	step = 1
	if c.Kind() == chain.Rates { // Loops slow every state to the pace of the fastest.
		step = 1 / fastest
		for u := range int32(c.States()) {
			if rest := fastest - c.Total(u); rest > 0 {
				edges = append(edges, graph.Edge{U: u, V: u, Weight: scale[u] * rest})
			}
		}
	}
	g, err := graph.New(c.States(), edges)
	if err == nil {
		g, err = g.WithNames(names)
	}
	return g, step, err == nil
}
