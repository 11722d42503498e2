package oracle

import (
	"cmp"
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/twoforest/twoforest/kc/chain"
)

// Strong returns a random irreducible chain: a cycle through all its states, and extra arcs
// and loops. The weights spread over span powers of ten.
func Strong(random *rand.Rand, kind chain.Kind, n, extra int, span float64) *chain.Chain {
	var from, to []int32
	var weights []float64
	order := random.Perm(n)
	for i := range n + extra {
		u, v := order[i%n], order[(i+1)%n]
		if i >= n {
			u, v = random.IntN(n), random.IntN(n)
		}
		from, to, weights = append(from, int32(u)), append(to, int32(v)), append(weights, math.Pow(10, -span*random.Float64()))
	}
	c, err := chain.New(kind, n, from, to, weights)
	if err != nil {
		panic(err)
	}
	return c
}

// ChainKemeny returns Σ 1/σ over the non-zero eigenvalues of I − P, or of the negated rates.
func ChainKemeny(c *chain.Chain) (kemeny float64) {
	laplacian := mat.NewDense(c.States(), c.States(), nil)
	for a := range c.All() {
		u, v, rate := int(a.From), int(a.To), a.Weight
		if c.Kind() != chain.Rates {
			rate /= c.Total(a.From)
		}
		laplacian.Set(u, v, laplacian.At(u, v)-rate)
		laplacian.Set(u, u, laplacian.At(u, u)+rate)
	}
	var eigen mat.Eigen
	if !eigen.Factorize(laplacian, mat.EigenNone) {
		panic("oracle: the eigenvalues did not converge")
	}
	values := eigen.Values(nil)
	slices.SortFunc(values, func(a, b complex128) int { return cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)) })
	for _, sigma := range values[1:] {
		kemeny += real(1 / sigma)
	}
	return kemeny
}

// Rational is what exact fractions say of a small chain, each rounded once.
type Rational struct {
	Kemeny              float64
	Stationary, Hitting []float64
	Times               [][]float64 // from, to
}

// NewRational solves the equations of the first step, for each target in turn.
func NewRational(c *chain.Chain) (r Rational) {
	n := c.States()
	rates, times, law := make([][]big.Rat, n), make([][]big.Rat, n), make([]big.Rat, n)
	for u := range n {
		rates[u] = make([]big.Rat, n)
		var total big.Rat
		for v := range n {
			total.Add(&total, rates[u][v].SetFloat64(c.Weight(int32(u), int32(v))))
		}
		for v := 0; v < n && c.Kind() != chain.Rates; v++ {
			rates[u][v].Quo(&rates[u][v], &total)
		}
	}
	for v := range n {
		times[v] = timesTo(rates, v)
		cycle := big.NewRat(1, 1) // the length of a round trip, over the stay at v
		for u := range n {
			cycle.Add(cycle, new(big.Rat).Mul(&rates[v][u], &times[v][u]))
		}
		law[v].Inv(cycle)
	}
	rounded := func(x *big.Rat) float64 { f, _ := x.Float64(); return f }
	var kemeny big.Rat
	for v := range n {
		var hitting big.Rat
		r.Times = append(r.Times, make([]float64, n))
		for u := range n {
			hitting.Add(&hitting, new(big.Rat).Mul(&law[u], &times[v][u]))
			r.Times[v][u] = rounded(&times[u][v])
		}
		kemeny.Add(&kemeny, new(big.Rat).Mul(&law[v], &times[v][0]))
		r.Stationary, r.Hitting = append(r.Stationary, rounded(&law[v])), append(r.Hitting, rounded(&hitting))
	}
	r.Kemeny = rounded(&kemeny)
	return r
}

// timesTo solves Σ rate(u,v)·(t(u) − t(v)) = 1 with t(target) = 0, by Gauss and Jordan.
func timesTo(rates [][]big.Rat, target int) []big.Rat {
	n := len(rates)
	rows := make([][]big.Rat, n)
	for u := range rows {
		rows[u] = make([]big.Rat, n+1)
		if u == target {
			rows[u][u].SetInt64(1)
			continue
		}
		for v := range n {
			rows[u][v].Sub(&rows[u][v], &rates[u][v])
			rows[u][u].Add(&rows[u][u], &rates[u][v])
		}
		rows[u][n].SetInt64(1)
	}
	for k := range rows {
		for u := range rows {
			multiple := new(big.Rat).Quo(&rows[u][k], &rows[k][k])
			for v := k; v <= n && u != k; v++ {
				rows[u][v].Sub(&rows[u][v], new(big.Rat).Mul(multiple, &rows[k][v]))
			}
		}
	}
	times := make([]big.Rat, n)
	for u := range times {
		times[u].Quo(&rows[u][n], &rows[u][u])
	}
	return times
}
