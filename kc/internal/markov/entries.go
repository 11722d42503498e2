package markov

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
)

// Rounding is about the relative error that a factor leaves in each entry of G.
const Rounding = 1e-15

// Entry is one of Q and of Q², each with a rough bound on its error. That of Q² may be off by a
// constant, which is the same for its whole column.
type Entry struct{ Q, Square, QError, SquareError float64 }

// Mover prices changes of a chain's rows.
type Mover struct {
	Kind chain.Kind
	Law  []float64 // the stationary one
}

// Toward returns the products of the columns of Q and Q² for one state with a move of row u towards v. That
// move is e(v) less the row or, for rates, less e(u). It takes those columns' entries for u and for v.
func (m Mover) Toward(u, v, column int32, from, to Entry) (e Entry) {
	if u != v {
		e = Entry{to.Q - from.Q, to.Square - from.Square, to.QError + from.QError, to.SquareError + from.SquareError}
	}
	if m.Kind != chain.Rates { // (I − P)·Q = I − 1π
		e.Q, e.Square, e.SquareError = e.Q-m.Law[column], e.Square+from.Q, e.SquareError+from.QError
		if u == column {
			e.Q, e.QError = e.Q+1, e.QError+Rounding
		}
	}
	return e
}

// Entries has Q and Q² on the factor's pattern. With t = G·1 and s = π·G,
//
//	Q = (I − 1π)·G·(I − 1π)        Q² = (I − 1π)·(G² − t·s)·(I − 1π).
type Entries struct {
	Stationary []float64

	powers                *factor.Powers
	toRoot, twice, visits []float64 // t, G·t and s
	mean                  float64   // π·t
}

// Entries takes about twice as long as the factor and [Exact.Invert] together. The factor is of no use afterwards.
func (e *Exact) Entries(ctx context.Context) (found *Entries, err error) {
	found = &Entries{Stationary: e.Stationary}
	if found.toRoot, err = e.factor.Solve(ctx, ones(len(e.Stationary)), false); err != nil {
		return nil, err
	}
	if found.twice, err = e.factor.Solve(ctx, found.toRoot, false); err != nil {
		return nil, err
	}
	if found.visits, err = e.factor.Solve(ctx, e.Stationary, true); err != nil {
		return nil, err
	}
	found.mean = kernel.Dot(e.Stationary, found.toRoot)
	found.powers, err = e.factor.Powers(ctx, e.progress)
	return found, err
}

// At takes two states that are the same, or are joined by an arc or in one of the matrix's Cliques.
func (e *Entries) At(u, v int32) Entry {
	g, square := e.powers.At(u, v)
	share, t, s := e.Stationary[v], e.toRoot[u], e.visits[v]
	plus, minus := g+float64(share*e.mean), s+float64(share*t)
	squarePlus, squareMinus := square+float64(share*e.mean*t), float64(t*s)+float64(share*e.twice[u])
	return Entry{plus - minus, squarePlus - squareMinus, Rounding * (plus + minus), Rounding * (math.Abs(squarePlus) + squareMinus)}
}

// Kemeny returns κ.
func (e *Entries) Kemeny() (float64, error) {
	var sum float64
	for u := range int32(len(e.Stationary)) {
		sum += max(e.At(u, u).Q, 0)
	}
	return finite(sum)
}

// Commutes returns a function, good once [Exact.Entries] has been called, that gives the mean time of a
// round trip between a state and the given one, times the first's stationary probability.
func (e *Exact) Commutes(ctx context.Context, base int32) (func(*Entries, int32) (value, slack float64), error) {
	unit := make([]float64, len(e.Stationary))
	unit[base] = 1
	column, err := e.factor.Solve(ctx, unit, false)
	if err != nil {
		return nil, err
	}
	row, err := e.factor.Solve(ctx, unit, true)
	return func(entries *Entries, u int32) (value, slack float64) {
		own, _ := entries.powers.At(u, u)
		ratio := e.Stationary[u] / e.Stationary[base]
		plus, minus := own+float64(ratio*column[base]), row[u]+float64(ratio*column[u])
		return plus - minus, Rounding * (plus + minus)
	}, err
}

// Column returns that of Q and Q² for one state, from a factor that is rooted there. It keeps the digits
// of the differences between states near that one, however slow the chain is. It takes the stationary law.
func (m *Matrix) Column(ctx context.Context, v int32, law []float64, limits factor.Limits) (func(u int32) Entry, error) {
	f, err := m.Rooted(ctx, v, limits, nil)
	if err != nil {
		return nil, err
	}
	times, err := f.Solve(ctx, ones(len(law)), false)
	if err != nil {
		return nil, err
	}
	twice, err := f.Solve(ctx, times, false)
	mean := kernel.Dot(law, times)
	return func(u int32) Entry {
		near, far := float64(law[v]*times[u]), float64(law[v]*twice[u])
		return Entry{float64(law[v]*mean) - near, float64(near*mean) - far, Rounding * (near + float64(law[v]*mean)), Rounding * (float64(near*mean) + far)}
	}, err
}
