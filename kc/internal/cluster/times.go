package cluster

import (
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/arrival"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// number puts the likeliest part first, and returns the nodes of each.
func (s *search) number(labels []int32) [][]int32 {
	count := int(slices.Max(labels)) + 1
	numbers, members := make([]int32, count), make([][]int32, count)
	for u := range slices.Backward(labels) { // Of parts that are as likely, the one with the first node comes first.
		numbers[labels[u]] = int32(u)
	}
	firsts, shares := slices.Sorted(slices.Values(numbers)), sharesOf(labels, s.law, count)
	ordered := make([]float64, count)
	for i, u := range firsts {
		ordered[i] = shares[labels[u]]
	}
	for number, i := range rank.Greatest(ordered) {
		numbers[labels[firsts[i]]] = int32(number)
	}
	for u, label := range labels {
		labels[u], members[numbers[label]] = numbers[label], append(members[numbers[label]], int32(u))
	}
	return members
}

// describe finds what the parts keep, and the times between them.
//
// With h = Q·1_B/π(B), the time from u to B is h where the walk enters B, less h(u). In a true cluster h is nearly level, so its range over
// the ways in bounds that time closely. A part takes a solve of its own where all those are cheap, and else as far as a budget goes, the widest bounds first.
func (s *search) describe(labels []int32) (p Parts, err error) {
	const closeEnough = 1e-3
	members := s.number(labels)
	count, entering := len(members), s.entering(labels)
	p = Parts{Labels: labels, Stationary: sharesOf(labels, s.green.Stationary, count)}
	for range count {
		p.Times = append(p.Times, make([]float64, count))
	}
	x, column, slacks := s.green.NewBlock(), make([]float64, len(labels)), make([]float64, count)
	for to, inside := range members {
		if to%kernel.Lanes == 0 {
			s.Report("solving", float64(to)/float64(count))
			walk.Indicate(x, labels, int32(to))
			if err := s.green.Right(x, walk.Tight); err != nil {
				return p, err
			}
		}
		low, high := math.Inf(1), math.Inf(-1)
		for u := range column {
			column[u] = x[u][to%kernel.Lanes]
			if labels[u] == int32(to) && entering[u] > 0 {
				low, high = min(low, column[u]), max(high, column[u])
			}
		}
		p.Kept += max(arrival.Mean(column, s.law, inside), 0)
		level := arrival.Mean(column, entering, inside)
		for from, starts := range members {
			if gap := level - arrival.Mean(column, s.law, starts); from != to {
				p.Times[from][to] = gap / p.Stationary[to]
				slacks[to] = max(slacks[to], (max(high-level, level-low)+float64(s.green.Precision()*math.Abs(high)))/max(gap, 0))
			}
		}
	}
	each := s.green.FactorWork
	if !s.green.Exact {
		each = afford.Solves(s.walk.Links(), 12)
	}
	cheap := s.Exact || float64(count)*each <= afford.Chain
	for i, to := range rank.Descending(slacks) {
		s.Report("timing the passages", float64(i)/float64(count))
		// A time that its bounds may more than double is no answer.
		if !cheap && (slacks[to] <= closeEnough || slacks[to] < 1 && float64(i+1)*each > afford.Refinement/2) {
			p.TimesError = max(p.TimesError, slacks[to])
		} else if err := s.solveFor(int(to), members, p.Times); err != nil {
			return p, err
		}
	}
	return p, nil
}

// solveFor fills in the times to one part. One that is too long for a float64 is +Inf.
func (s *search) solveFor(to int, members [][]int32, table [][]float64) error {
	quiet := s.Effort
	quiet.Report = func(string, float64) {}
	times, err := arrival.TimesTo(s.ctx, s.walk, members[to], nil, quiet)
	for from, starts := range members {
		if err == nil {
			table[from][to] = arrival.Mean(times, s.law, starts)
		}
		if from != to && (err != nil || math.IsNaN(table[from][to])) {
			table[from][to] = math.Inf(1)
		}
	}
	if errors.Is(err, markov.ErrRange) {
		return nil
	}
	return err
}
