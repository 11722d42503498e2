// Package removal finds what the loss of each arc of a chain does to κ, and the loss of each node of any walk.
//
// Either drops arcs from some rows, and scales those to 1 again unless they hold rates. With Z the changes of those
// rows, and Q and Q² taken at their columns, the formula of Sherman, Morrison and Woodbury gives
//
//	Δκ = tr (I − Z·Q)⁻¹·Z·Q².
//
// A state that nothing leads to any more stays in that trace, with the time that a walk from it would spend
// there. That is then taken off.
//
// All the entries come from one factor, if its pattern can hold them. Otherwise samples
// pick the rows that matter most, and those are solved for.
package removal

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// column is one of Q and Q².
type column = func(u int32) markov.Entry

// Constant returns κ, or an estimate of it. It is called only if no factor gives it.
type Constant func() (kemeny float64, exact bool, err error)

// job is one question about a chain of two states or more.
type job struct {
	walk.Effort
	markov.Mover
	ctx    context.Context
	walk   *walk.Walk
	chain  *chain.Chain
	kemeny float64
	exact  bool    // κ is
	budget float64 // the work left for factors of single entries
	each   float64 // the work of one of the whole chain
}

func newJob(ctx context.Context, w *walk.Walk, o walk.Effort) *job {
	j := &job{Effort: o, ctx: ctx, walk: w, chain: w.AsChain(), budget: afford.Refinement}
	j.Kind = j.chain.Kind()
	if o.Exact {
		j.budget = math.Inf(1)
	}
	return j
}

// spend takes the work of a factor from the budget, and reports whether there was enough.
func (j *job) spend(work float64) bool {
	const overhead, slower = 2e6, 4 // Most such factors are small, and then far from the speed of a large one.
	work = float64(slower*work) + overhead
	if work > j.budget {
		return false
	}
	j.budget -= work
	return true
}

// entries factors the chain with some cliques in its pattern. If that is too dear, it gives nil and no error.
// It first lends the factor to use.
func (j *job) entries(cliques [][]int32, use func(*markov.Exact) error) (*markov.Entries, error) {
	m, err := markov.Of(j.ctx, j.chain)
	if err != nil {
		return nil, err
	}
	m.Cliques = cliques
	var entries *markov.Entries
	e, err := m.Factor(j.ctx, j.UpTo(afford.Centrality), j.Report)
	if err == nil && use != nil {
		err = use(e)
	}
	if err == nil {
		entries, err = e.Entries(j.ctx)
	}
	if errors.Is(err, factor.ErrTooDear) {
		return nil, nil
	}
	if err == nil {
		j.Law, j.exact, j.each = e.Stationary, true, e.Work+afford.Order(j.chain.States(), j.chain.Arcs())
		j.kemeny, err = entries.Kemeny()
	}
	return entries, err
}

// row is the loss of some arcs from one state. It moves the row towards each of their ends, by a negative share.
type row struct {
	state  int32
	ends   []int32
	shares []float64
}

func (j *job) newRow(u int32, dropped func(v int32) bool) row {
	r, kept := row{state: u}, 0.0
	targets, weights := j.chain.Row(u)
	for i, v := range targets {
		if dropped(v) {
			r.ends, r.shares = append(r.ends, v), append(r.shares, -weights[i])
		} else {
			kept += weights[i]
		}
	}
	for i := 0; i < len(r.shares) && j.Kind != chain.Rates; i++ {
		r.shares[i] /= kept
	}
	return r
}

// system holds I − Z·Q and Z·Q² for some rows, with the greatest error in each column.
type system struct {
	rows                  []row
	first, second         []float64
	qErrors, squareErrors []float64
}

func newSystem(rows []row) *system {
	k := len(rows)
	room := make([]float64, 2*k*(k+1))
	return &system{rows, room[:k*k], room[k*k : 2*k*k], room[2*k*k:][:k], room[2*k*k+k:]}
}

// fill takes the column of the state of row k. It stores the matrices transposed, which changes no trace.
func (j *job) fill(s *system, k int, at column) {
	first, second := s.first[k*len(s.rows):], s.second[k*len(s.rows):]
	last, to := int32(-1), markov.Entry{}
	first[k] = 1
	for i, r := range s.rows {
		from := at(r.state)
		for end, v := range r.ends {
			if v != last {
				last, to = v, at(v)
			}
			e, share := j.Toward(r.state, v, s.rows[k].state, from, to), r.shares[end]
			first[i], second[i] = first[i]-float64(share*e.Q), second[i]+float64(share*e.Square)
			s.qErrors[k], s.squareErrors[k] = max(s.qErrors[k], -share*e.QError), max(s.squareErrors[k], -share*e.SquareError)
		}
	}
}

// solve returns the trace, and a rough bound on its error. The trace is the derivative of the first matrix's log
// determinant along the second, so elimination carries both. Each pivot is a ratio of two chains' weights of trees, and so positive.
func (s *system) solve(ctx context.Context) (trace, slack float64, err error) {
	n, least := len(s.rows), 1.0
	for k := range n {
		first, second := s.first[k*n+k:(k+1)*n], s.second[k*n+k:(k+1)*n]
		pivot := first[0]
		if !(pivot > s.qErrors[k]) {
			return math.NaN(), math.Inf(1), nil
		}
		term := second[0] / pivot
		least = min(least, pivot)
		trace, slack = trace+term, slack+(s.squareErrors[k]+float64(math.Abs(term)*s.qErrors[k]))/least
		for i := k + 1; i < n; i++ {
			a, b := s.first[i*n+k:(i+1)*n], s.second[i*n+k:(i+1)*n]
			ratio := a[0] / pivot
			slope := (b[0] - float64(ratio*second[0])) / pivot
			kernel.AddScaled(a, -ratio, first)
			for c := range b {
				b[c] -= float64(ratio*second[c]) + float64(slope*first[c])
			}
		}
		if n > 64 && ctx.Err() != nil {
			return 0, 0, ctx.Err()
		}
	}
	return trace, slack, nil
}

// precise reports whether an error is negligible in a change of κ.
func (j *job) precise(delta, slack float64) bool {
	return slack <= 1e-9*(j.kemeny+math.Abs(delta))
}

// afresh returns κ of another chain, less ours. It gives NaN if that is too dear.
func (j *job) afresh(other *chain.Chain) (float64, error) {
	if other.States() == 1 {
		return -j.kemeny, nil
	}
	if !j.exact || !j.spend(j.each*float64(other.States())/float64(j.chain.States())) {
		return math.NaN(), nil
	}
	kemeny, err := markov.Kemeny(j.ctx, other, j.Limits, nil)
	if errors.Is(err, markov.ErrRange) || errors.Is(err, factor.ErrTooDear) {
		return math.NaN(), nil
	}
	return kemeny - j.kemeny, err
}

// blurred tells of the values that have fewer digits than they should, if there are any.
func (j *job) blurred(values, slacks []float64) (notes []string) {
	count, worst := 0, 0.0
	for i, slack := range slacks {
		if !math.IsNaN(values[i]) && slack > 1e-7*(j.kemeny+math.Abs(values[i])) {
			count, worst = count+1, max(worst, slack)
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The walk is so slow in places that rounding may leave %s off by up to %.1g.", digits.Counted(count, "value"), worst)}
}
