package oracle

import (
	"math/big"

	"github.com/twoforest/twoforest/kc/graph"
)

const precision = 1000

func number(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// Precise inverts the Laplacian without node 0 by Gauss and Jordan, with a
// thousand bits.
type Precise struct {
	inverse [][]*big.Float
	degrees []*big.Float
}

// NewPrecise takes a small connected graph.
func NewPrecise(g *graph.Graph) Precise {
	n := g.Nodes()
	p := Precise{make([][]*big.Float, n), make([]*big.Float, n)}
	a := p.inverse
	for u := range n {
		p.degrees[u] = number(0)
		for range n {
			a[u] = append(a[u], number(0))
		}
	}
	for e := range g.All() {
		w := number(e.Weight)
		p.degrees[e.U].Add(p.degrees[e.U], w)
		if e.U != e.V {
			p.degrees[e.V].Add(p.degrees[e.V], w)
			a[e.U][e.U].Add(a[e.U][e.U], w)
			a[e.V][e.V].Add(a[e.V][e.V], w)
			a[e.U][e.V], a[e.V][e.U] = number(-e.Weight), number(-e.Weight)
		}
	}
	for u := range n {
		a[0][u], a[u][0] = number(0), number(0)
	}
	for k := 1; k < n; k++ {
		pivot := a[k][k]
		a[k][k] = number(1)
		for _, entry := range a[k] {
			entry.Quo(entry, pivot)
		}
		for i := 1; i < n; i++ {
			if factor := a[i][k]; i != k {
				a[i][k] = number(0)
				for j, entry := range a[i] {
					entry.Sub(entry, number(0).Mul(factor, a[k][j]))
				}
			}
		}
	}
	return p
}

func (p Precise) resistance(u, v int32) *big.Float {
	r := number(0).Add(p.inverse[u][u], p.inverse[v][v])
	return r.Sub(r, p.inverse[u][v]).Sub(r, p.inverse[v][u])
}

// Resistance returns the effective resistance between u and v.
func (p Precise) Resistance(u, v int32) float64 { return rounded(p.resistance(u, v)) }

// Potential returns the potential of v when a unit current flows from u to ground.
func (p Precise) Potential(u, ground, v int32) float64 {
	twice := number(0).Add(p.resistance(u, ground), p.resistance(v, ground))
	return rounded(twice.Sub(twice, p.resistance(u, v))) / 2
}

// Kemeny returns Σ d(u)·d(v)·R(u,v)/V over all pairs.
func (p Precise) Kemeny() float64 {
	sum, volume := number(0), number(0)
	for u, degree := range p.degrees {
		volume.Add(volume, degree)
		for v := range u {
			term := p.resistance(int32(u), int32(v))
			sum.Add(sum, term.Mul(term, degree).Mul(term, p.degrees[v]))
		}
	}
	if sum.Sign() == 0 {
		return 0
	}
	return rounded(sum.Quo(sum, volume))
}

func rounded(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}
