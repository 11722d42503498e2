package removal

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// So many of the likeliest nodes are solved for even if together they cost more than the budget, and no more if samples were asked for.
const leastHead, sampledHead = 12, 32

// bySolves takes two solves for each row that changes. Where that is too much for all the nodes, samples choose among them.
func (j *nodeJob) bySolves(g *walk.Green) (err error) {
	j.Law, j.exact, j.each, j.Drawn, j.Notes = g.Stationary, j.exact && g.Exact, 2*g.FactorWork, 0, nil
	order := rank.Ascending(make([]float64, len(j.Deltas)))
	chosen, passed := j.choose(g, order)
	if passed >= 0 || !j.MayFactor() {
		if order, err = j.screen(g); err != nil {
			return err
		}
		chosen, passed = j.choose(g, order)
		note := fmt.Sprintf("Samples chose %s of %d whose loss may raise κ most. Their changes are exact, but another node may belong among them.", digits.Counted(len(chosen), "node"), len(order))
		if passed >= 0 && passed < leastHead {
			note += fmt.Sprintf(" One that may is %q, which has too many neighbours for that: ask about it with whatif.", j.chain.Name(order[passed]))
		}
		j.Notes = []string{note}
	}
	type use struct {
		*system
		row int
	}
	var states []int32
	systems, uses := make([]*system, len(chosen)), make([][]use, len(j.Deltas))
	for i, v := range chosen {
		systems[i] = j.system(v)
		for k, r := range systems[i].rows {
			if uses[r.state] == nil {
				states = append(states, r.state)
			}
			uses[r.state] = append(uses[r.state], use{systems[i], k})
		}
	}
	err = g.Columns(states, "solving", j.Report, func(u int32, at column) {
		for _, use := range uses[u] {
			j.fill(use.system, use.row, at)
		}
	})
	for i := 0; i < len(chosen) && err == nil; i++ {
		j.Report("scoring the nodes", float64(i)/float64(len(chosen)))
		err = cmp.Or(j.conclude(chosen[i], systems[i], nil), j.ctx.Err())
	}
	return err
}

// choose takes nodes in order while the budget and the memory last. It returns the place of the first that it passes over, or −1.
func (j *nodeJob) choose(g *walk.Green, order []int32) (chosen []int32, passed int) {
	solved, work, bytes := make([]bool, len(order)), 0.0, int64(0)
	passed, budget := -1, j.budget
	if !g.Exact { // An iteration to all the digits takes several times the usual one.
		budget /= 4
	}
	for place, v := range order {
		if j.cliques[v] == nil {
			continue
		}
		rows := j.cliques[v][:j.rows[v]]
		own, size := systemWork(j.rows[v]), 16*int64(len(rows))*int64(len(rows)+8)
		for _, u := range rows {
			if !solved[u] {
				own += float64(2 * g.SolveWork / kernel.Lanes)
			}
		}
		affordable := work+own <= budget || place < leastHead && own <= j.budget/2
		if !affordable || !afford.Fits(bytes+size, j.Limits.Bytes/4) || !j.MayFactor() && len(chosen) >= sampledHead {
			if passed < 0 {
				passed = place
			}
			if place >= 2*passed+leastHead { // What follows is hardly likelier than any other.
				break
			}
			continue
		}
		for _, u := range rows {
			solved[u] = true
		}
		chosen, work, bytes = append(chosen, v), work+own, bytes+size
	}
	return chosen, passed
}

// screen orders the nodes by the first term of what the loss of the arcs into each, and into those that it cuts off,
// would do, less the time of a step for each node lost.
func (j *nodeJob) screen(g *walk.Green) ([]int32, error) {
	blocks, sums := j.Blocks(usualSamples), make([]float64, j.chain.Arcs())
	j.Drawn = kernel.Lanes * blocks
	if err := j.moves(g, blocks, func(arc, _ int, samples *kernel.Row) { sums[arc] += kernel.Sum(samples[:]) }); err != nil {
		return nil, err
	}
	start, units, pace := make([]int, len(j.Law)+1), make([]float64, len(j.Law)), markov.Pace(j.chain, j.Law)
	for u := range int32(len(j.Law)) {
		targets, _ := j.chain.Row(u)
		start[u+1], units[u] = start[u]+len(targets), markov.Unit(j.chain, u)
	}
	prices := make([]float64, len(j.Law))
	for v, clique := range j.cliques {
		for _, u := range clique[:j.rows[v]] {
			targets, weights := j.chain.Row(u)
			for _, end := range clique[j.rows[v]:] {
				if i, found := slices.BinarySearch(targets, end); found {
					share := weights[i] / units[u]
					if j.Kind != chain.Rates {
						share /= max(1-share, 0.1)
					}
					prices[v] -= float64(share * sums[start[u]+i])
				}
			}
		}
		prices[v] = prices[v]/float64(j.Drawn) - float64(j.CutOff[v])/pace
	}
	return rank.Descending(prices), nil
}
