package oracle

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
)

// Dense is a small chain as a table of weights, to be changed at will.
type Dense struct {
	Kind    chain.Kind
	Weights [][]float64
}

// NewDense copies a chain.
func NewDense(c *chain.Chain) Dense {
	d := Dense{c.Kind(), make([][]float64, c.States())}
	for u := range d.Weights {
		d.Weights[u] = make([]float64, c.States())
	}
	for a := range c.All() {
		d.Weights[a.From][a.To] = a.Weight
	}
	return d
}

// Chain copies it back.
func (d Dense) Chain() *chain.Chain { return testkit.Must(chain.FromMatrix(d.Kind, d.Weights)) }

// Among returns a copy with only some states.
func (d Dense) Among(states []int32) Dense {
	part := Dense{d.Kind, make([][]float64, len(states))}
	for i, u := range states {
		for _, v := range states {
			part.Weights[i] = append(part.Weights[i], d.Weights[u][v])
		}
	}
	return part
}

// Largest returns each of the largest sets of states that all reach each other once some are gone, by Warshall's closure.
func (d Dense) Largest(gone ...int32) (sets [][]int32) {
	n := int32(len(d.Weights))
	reach := make([][]bool, n)
	for u := range n {
		for v := range n {
			reach[u] = append(reach[u], (u == v || d.Weights[u][v] > 0) && !slices.Contains(gone, u) && !slices.Contains(gone, v))
		}
	}
	for k := range n {
		for u := range n {
			for v := range n {
				reach[u][v] = reach[u][v] || reach[u][k] && reach[k][v]
			}
		}
	}
	for u := range n {
		var set []int32
		for v := range n {
			if reach[u][v] && reach[v][u] {
				set = append(set, v)
			}
		}
		switch {
		case set == nil || set[0] != u:
		case sets == nil || len(set) > len(sets[0]):
			sets = [][]int32{set}
		case len(set) == len(sets[0]):
			sets = append(sets, set)
		}
	}
	return sets
}

// laplacian returns I − P, or the negated rates.
func (d Dense) laplacian() *mat.Dense {
	l := mat.NewDense(len(d.Weights), len(d.Weights), nil)
	for u, row := range d.Weights {
		total := 1.0
		if d.Kind != chain.Rates {
			total = mat.Sum(mat.NewVecDense(len(row), row))
		}
		for v, weight := range row {
			if v != u && weight > 0 {
				l.Set(u, v, -weight/total)
				l.Set(u, u, l.At(u, u)+weight/total)
			}
		}
	}
	return l
}

// Inverse returns the stationary law and the group inverse of an irreducible chain's Laplacian: (L + 1π)⁻¹ − 1π.
func (d Dense) Inverse() (law []float64, q *mat.Dense) {
	n, l := len(d.Weights), d.laplacian()
	shifted := func(by func(v int) float64) *mat.Dense {
		m := new(mat.Dense)
		m.Apply(func(_, v int, x float64) float64 { return x + by(v) }, l)
		if err := m.Inverse(mat.DenseCopyOf(m)); err != nil {
			panic(err)
		}
		return m
	}
	even := shifted(func(int) float64 { return 1 })
	for v := range n {
		law = append(law, mat.Sum(even.ColView(v)))
	}
	q = shifted(func(v int) float64 { return law[v] })
	q.Apply(func(_, v int, x float64) float64 { return x - law[v] }, q)
	return law, q
}

// Kemeny returns the trace of that.
func (d Dense) Kemeny() float64 {
	_, q := d.Inverse()
	return mat.Trace(q)
}

// Share returns a function that gives the part of κ between the parts that some labels make, over κ.
func (d Dense) Share() func(labels []int) float64 {
	law, q := d.Inverse()
	return func(labels []int) (share float64) {
		sizes := map[int]float64{}
		for u, label := range labels {
			sizes[label] += law[u]
		}
		for u, label := range labels {
			for v, other := range labels {
				if other == label {
					share += law[u] * q.At(u, v) / sizes[label]
				}
			}
		}
		return share / mat.Trace(q)
	}
}

// Until solves L·x = b off some states, with x = 0 on them. With a b of ones that is the time to reach them.
func (d Dense) Until(stops []int32, b func(u int) float64) []float64 {
	n, l := len(d.Weights), d.laplacian()
	right := mat.NewVecDense(n, nil)
	for u := range n {
		right.SetVec(u, b(u))
	}
	for _, u := range stops {
		l.SetRow(int(u), make([]float64, n))
		l.Set(int(u), int(u), 1)
		right.SetVec(int(u), 0)
	}
	var x mat.VecDense
	if err := x.SolveVec(l, right); err != nil {
		panic(err)
	}
	return x.RawVector().Data
}

// Mixed returns one of a variety of small irreducible chains, by its number: of each kind, with loops, periods, strong bridges,
// and some that are reversible.
func Mixed(random *rand.Rand, number int) *chain.Chain {
	n, kind := 2+number%13, []chain.Kind{chain.Steps, chain.Rates, chain.Directed}[number%3]
	d := NewDense(Strong(random, kind, n, []int{0, n / 2, n, 3 * n}[number%4], float64(number%5)/2))
	switch number % 7 {
	case 0: // Every cycle has an even length.
		d = NewDense(Strong(random, kind, 2*n, 0, 1))
		for u := range 2 * n {
			clear(d.Weights[u])
			d.Weights[u][(u+1)%(2*n)] = 1
			d.Weights[u][(u+1+2*random.IntN(n))%(2*n)] += random.Float64()
		}
	case 1:
		d.Weights = NewDense(chain.FromGraph(Connected(random, n, n/3, 10))).Weights
	}
	return d.Chain()
}
