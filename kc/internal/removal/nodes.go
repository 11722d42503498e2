package removal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/strong"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Nodes has an entry of each list for every node.
type Nodes struct {
	Kemeny float64
	Deltas []float64 // κ of the largest component that is left, less κ; NaN where it is not known
	CutOff []int32   // the other nodes that are outside that
	Drawn  int       // samples that chose which to solve for; 0 if there was no need to choose
	Notes  []string
}

type nodeJob struct {
	*job
	Nodes
	strong *strong.Map
	slacks []float64
	// cliques has, by node, the states whose rows change without it, and then those that they no longer lead to.
	// It is nil for one that takes half of all with it, since the rest is then as quickly factored.
	cliques [][]int32
	rows    []int32 // by node: how many of its clique are the former
}

// OfNodes scores every node of a walk.
func OfNodes(ctx context.Context, w *walk.Walk, o walk.Effort, constant Constant) (Nodes, error) {
	n := len(w.Nodes)
	if bytes := bytesPerArc * int64(w.Links()); !afford.Fits(bytes, o.Limits.Bytes) {
		return Nodes{}, batch.Fit(bytes, o.Limits.Bytes)
	}
	j := &nodeJob{job: newJob(ctx, w, o), Nodes: Nodes{Deltas: make([]float64, n), CutOff: make([]int32, n)}, slacks: make([]float64, n)}
	if n == 1 {
		return j.Nodes, nil
	}
	pairs, work, err := j.survey()
	done := false
	const bytesPerPair = 40
	if err == nil && o.MayFactor() && work <= j.budget && afford.Fits(int64(bytesPerPair*pairs), o.Limits.Bytes/4) {
		done, err = j.byFactor()
	}
	if err == nil && !done {
		if j.kemeny, j.exact, err = constant(); err == nil {
			err = w.Solving(ctx, o, afford.Centrality, 4*o.Blocks(usualSamples), j.bySolves)
		}
	}
	if err == nil {
		err = j.refine()
	}
	j.Kemeny, j.Notes = j.kemeny, append(j.Notes, j.blurred(j.Deltas, j.slacks)...)
	return j.Nodes, err
}

// systemWork is that of filling and solving the system of so many rows.
func systemWork(rows int32) float64 {
	k := float64(rows)
	return float64(k * k * (float64(6*k) + 200))
}

// survey finds what each node cuts off. It returns the pairs in all the cliques, and the work of all the systems.
func (j *nodeJob) survey() (pairs, work float64, err error) {
	n := len(j.Deltas)
	j.strong, j.cliques, j.rows = strong.New(j.chain), make([][]int32, n), make([]int32, n)
	for v := range int32(n) {
		loss := j.strong.Without(v)
		j.CutOff[v], j.Deltas[v], j.slacks[v] = int32(loss.Count-1), math.NaN(), math.Inf(1)
		if (v%(1<<10) == 0 || loss.Count > 64) && j.ctx.Err() != nil {
			return 0, 0, j.ctx.Err()
		}
		if 2*loss.Count >= n {
			continue
		}
		var rows, ends []int32
		lost := []int32{v}
		if !loss.Pendant {
			lost = loss.List()
		}
		for _, end := range lost {
			before := len(rows)
			for _, u := range j.strong.Into(end) {
				if !loss.Holds(u) {
					rows = append(rows, u)
				}
			}
			if len(rows) > before {
				ends = append(ends, end)
			}
		}
		slices.Sort(rows)
		rows = slices.Compact(rows)
		j.cliques[v], j.rows[v] = append(rows, ends...), int32(len(rows))
		size := float64(len(j.cliques[v]))
		pairs, work = pairs+float64(size*size/2), work+systemWork(j.rows[v])
	}
	return pairs, work, nil
}

func (j *nodeJob) system(v int32) *system {
	rows, ends := make([]row, j.rows[v]), j.cliques[v][j.rows[v]:]
	for i, u := range j.cliques[v][:len(rows)] {
		rows[i] = j.newRow(u, func(end int32) bool { return slices.Contains(ends, end) })
	}
	return newSystem(rows)
}

// byFactor reports whether the pattern with all the cliques was affordable.
func (j *nodeJob) byFactor() (bool, error) {
	var commute func(*markov.Entries, int32) (value, slack float64)
	entries, err := j.entries(j.cliques, func(e *markov.Exact) (err error) {
		commute, err = e.Commutes(j.ctx, j.strong.Root)
		return err
	})
	if entries == nil || err != nil {
		return false, err
	}
	pendants := j.sumPendants(func(u int32) (float64, float64) { return commute(entries, u) })
	for v := range int32(len(j.Deltas)) {
		if v%(1<<8) == 0 {
			j.Report("scoring the nodes", float64(v)/float64(len(j.Deltas)))
			if err := j.ctx.Err(); err != nil {
				return false, err
			}
		}
		if j.cliques[v] == nil {
			continue
		}
		s := j.system(v)
		for k, r := range s.rows {
			j.fill(s, k, func(u int32) markov.Entry { return entries.At(u, r.state) })
		}
		if err := j.conclude(v, s, pendants); err != nil {
			return false, err
		}
	}
	return true, nil
}

// pendant sums over a state and those that the root reaches only through it. Their round trips are those to that state.
type pendant struct{ share, trips, slack float64 }

// sumPendants takes π(u) times the round trip between u and the root. Such trips add up along the way.
func (j *nodeJob) sumPendants(commute func(int32) (value, slack float64)) []pendant {
	sums, order := make([]pendant, len(j.Law)), j.strong.Order()
	for _, u := range slices.Backward(order[1:]) {
		value, slack := commute(u)
		sum, above := &sums[u], &sums[j.strong.Above(u)]
		all := pendant{sum.share + j.Law[u], sum.trips + value, sum.slack + slack}
		*above = pendant{above.share + all.share, above.trips + all.trips, above.slack + all.slack}
		ratio := sum.share / j.Law[u]
		*sum = pendant{all.share, sum.trips - float64(ratio*value), sum.slack + float64(ratio*slack)}
	}
	return sums
}

// conclude solves a node's system. The pendants may be nil.
func (j *nodeJob) conclude(v int32, s *system, pendants []pendant) error {
	trace, slack, err := s.solve(j.ctx)
	if err != nil {
		return err
	}
	loss := j.strong.Without(v)
	var exit, stay float64 // the rate from v to the rest, and the time that walks from the lost states spend where they began
	targets, weights := j.chain.Row(v)
	for i, end := range targets {
		if !loss.Holds(end) {
			exit += weights[i]
		}
	}
	exit /= markov.Unit(j.chain, v)
	switch {
	case loss.Count == 1:
		stay = 1 / exit
	case loss.Pendant && pendants != nil:
		stay, slack = pendants[v].trips+pendants[v].share/j.Law[v]/exit, slack+pendants[v].slack
	default:
		stay, err = j.stay(slices.Sorted(slices.Values(loss.List())))
	}
	j.Deltas[v], j.slacks[v] = editable.Settled(trace-stay, j.kemeny), slack+float64(markov.Rounding*stay)
	if math.IsNaN(j.Deltas[v] + j.slacks[v]) {
		j.Deltas[v], j.slacks[v] = math.NaN(), math.Inf(1)
	}
	return err
}

// stay is [markov.Stay], but gives NaN if that is too dear.
func (j *nodeJob) stay(states []int32) (float64, error) {
	if !j.spend(afford.Order(len(states), 3*len(states))) {
		return math.NaN(), nil
	}
	time, err := markov.Stay(j.ctx, j.chain, states, j.UpTo(afford.Chain))
	if errors.Is(err, markov.ErrRange) || errors.Is(err, factor.ErrTooDear) {
		return math.NaN(), nil
	}
	return time, err
}

// refine factors what is left without each node that has no precise value yet, as far as the budget goes.
func (j *nodeJob) refine() error {
	unknown := 0
	for _, v := range worst(j.slacks, func(v int) bool { return j.precise(j.Deltas[v], j.slacks[v]) }) {
		skipped := j.Drawn > 0 && j.cliques[v] != nil && math.IsNaN(j.Deltas[v])
		if left := len(j.Deltas) - 1 - int(j.CutOff[v]); left == 1 && j.exact {
			j.Deltas[v], j.slacks[v] = -j.kemeny, 0
		} else if j.exact && !skipped && j.budget > 8*j.each {
			j.Report("refining", 1-j.budget/afford.Refinement)
			delta, err := j.afresh(without(j.chain, j.strong.Without(int32(v))))
			if err != nil {
				return err
			}
			if !math.IsNaN(delta) {
				j.Deltas[v], j.slacks[v] = editable.Settled(delta, j.kemeny), 0
			}
		}
		if !skipped && math.IsNaN(j.Deltas[v]) {
			unknown++
		}
	}
	if unknown > 0 {
		j.Notes = append(j.Notes, fmt.Sprintf("This leaves out %s that would each need a factor of their own. Ask about one of those with whatif.", digits.Counted(unknown, "node")))
	}
	return j.ctx.Err()
}

func without(c *chain.Chain, loss strong.Loss) *chain.Chain {
	var kept []int32
	for u := range int32(c.States()) {
		if !loss.Holds(u) {
			kept = append(kept, u)
		}
	}
	return c.Among(kept)
}
