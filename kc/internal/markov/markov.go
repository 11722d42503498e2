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
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// Matrix is the rates of a chain with two states or more, by rows and without loops.
type Matrix struct {
	kernel.Sparse
	out []float64 // the sum of each row
	// Law is near the stationary law, and never 0. Only the speed of what follows depends on how near.
	Law []float64
	// Cliques are sets of states. A factor's pattern holds all the pairs in each, beside the arcs.
	Cliques [][]int32
}

// Of returns the rates of an irreducible chain.
func Of(ctx context.Context, c *chain.Chain) (*Matrix, error) {
	n := c.States()
	rates, law := kernel.Sparse{Start: make([]int32, 1, n+1), Index: make([]int32, 0, c.Arcs()), Values: make([]float64, 0, c.Arcs())}, make([]float64, n)
	for u := range int32(n) {
		// For an undirected graph, these totals are the stationary law itself.
		law[u] = Unit(c, u)
		targets, weights := c.Row(u)
		for i, v := range targets {
			if v != u {
				rates.Index, rates.Values = append(rates.Index, v), append(rates.Values, weights[i]/law[u])
			}
		}
		rates.Start = append(rates.Start, int32(len(rates.Index)))
	}
	m := newMatrix(rates, law)
	return m, m.relax(ctx, firstSweeps)
}

// Unit returns what a state's weights are divided by, to give its rates.
func Unit(c *chain.Chain, u int32) float64 {
	if c.Kind() == chain.Rates {
		return 1
	}
	return c.Total(u)
}

// Pace returns the steps that a chain takes in a unit of time, staying included, under a law.
func Pace(c *chain.Chain, law []float64) (pace float64) {
	for u, share := range law {
		pace += float64(share * c.Total(int32(u)) / Unit(c, int32(u)))
	}
	return pace
}

// Stopped returns the rates among some states, numbered by their places in the ascending list, and one last state that
// stands for all the others. Each of the listed must lead to that in the end, and it leads to each of them.
func Stopped(ctx context.Context, c *chain.Chain, states []int32) (*Matrix, error) {
	last := int32(len(states))
	rates, law := kernel.Sparse{Start: make([]int32, 1, last+2)}, make([]float64, last+1)
	add := func(v int32, rate float64) {
		rates.Index, rates.Values = append(rates.Index, v), append(rates.Values, rate)
	}
	var exits float64
	for i, u := range states {
		var exit float64
		law[i] = Unit(c, u)
		targets, weights := c.Row(u)
		for k, v := range targets {
			if place, listed := slices.BinarySearch(states, v); !listed {
				exit += weights[k] / law[i]
			} else if v != u {
				add(int32(place), weights[k]/law[i])
			}
		}
		if exit > 0 {
			add(last, exit)
		}
		rates.Start, exits = append(rates.Start, int32(len(rates.Index))), exits+exit
	}
	// Its own pace is of no account. This one makes it about as likely as all the rest.
	for i := range last {
		add(i, exits/float64(last)/float64(last))
	}
	rates.Start, law[last] = append(rates.Start, int32(len(rates.Index))), kernel.Sum(law)
	m := newMatrix(rates, law)
	return m, m.relax(ctx, firstSweeps)
}

const firstSweeps = 12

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
