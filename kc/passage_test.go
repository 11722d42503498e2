package kc_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
)

func named(s *kc.Study, nodes ...int32) (names []string) {
	for _, u := range nodes {
		names = append(names, s.Name(u))
	}
	return names
}

func one(int) float64 { return 1 }

// between is the mean time from a set, by the stationary law.
func between(d oracle.Dense, from, to []int32) float64 {
	law, _ := d.Inverse()
	var sum, share float64
	times := d.Until(to, one)
	for _, u := range from {
		sum, share = sum+law[u]*times[u], share+law[u]
	}
	return sum / share
}

func TestSetsInFractions(t *testing.T) {
	s := studyOf(threeStates())
	there := testkit.Must(s.Passage(t.Context(), named(s, 0), named(s, 1, 2), kc.Options{}))
	back := testkit.Must(s.Passage(t.Context(), named(s, 1, 2), named(s, 0), kc.Options{}))
	if !within(there.Time, 2.5, 1e-13) || !within(back.Time, 56./19, 1e-13) {
		t.Errorf("got %v and %v", there, back)
	}
}

func TestPassagesAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 10))
	for number := range 120 {
		c := oracle.Mixed(random, number)
		if number%20 == 0 { // The whole matrix of a larger chain comes another way.
			c = oracle.Strong(random, c.Kind(), 70, 100, 2)
		}
		s, d := studyOf(c), oracle.NewDense(c)
		var from, to []int32
		for i, u := range random.Perm(c.States()) {
			if i%3 == 0 {
				to = append(to, int32(u))
			} else if i < 6 {
				from = append(from, int32(u))
			}
		}
		if got, want := testkit.Must(s.Passage(t.Context(), named(s, from...), named(s, to...), kc.Options{})).Time, between(d, from, to); !within(got, want, 1e-8) {
			t.Fatalf("chain %d: got %v, want %v", number, got, want)
		}
		near := func(got, want float64) bool { return math.Abs(got-want) <= 1e-7*(1+want) }
		if got, want := testkit.Must(s.TimesTo(t.Context(), named(s, to...), kc.Options{})).Values, d.Until(to, one); !slices.EqualFunc(got, want, near) {
			t.Fatalf("chain %d: got %v, want %v", number, got, want)
		}
		table := testkit.Must(s.Passages(t.Context(), kc.Options{}))
		for _, v := range table.Nodes {
			for u, want := range d.Until([]int32{v}, one) {
				if !near(table.Times[u][v], want) {
					t.Fatalf("chain %d, from %d to %d: got %v, want %v", number, u, v, table.Times[u][v], want)
				}
			}
		}
	}
}

func TestASetWithoutAFactor(t *testing.T) {
	s := studyOf(oracle.Strong(rand.New(rand.NewPCG(25, 11)), chain.Rates, 3000, 18000, 1))
	ask := func(o kc.Options) float64 {
		return testkit.Must(s.Passage(t.Context(), named(s, 1, 2, 3), named(s, 7, 8), o)).Time
	}
	if got, want := ask(kc.Options{Memory: 8 << 20}), ask(kc.Options{Method: kc.Exact}); !within(got, want, 1e-7) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// A fair gambler with k of n coins plays k·(n − k) rounds, and wins with the chance k/n.
func TestTheGamblersRuin(t *testing.T) {
	const n = 10
	arcs := []chain.Arc{{From: 0, To: 0, Weight: 1}, {From: n, To: n, Weight: 1}}
	for k := int32(1); k < n; k++ {
		arcs = append(arcs, chain.Arc{From: k, To: k - 1, Weight: 0.5}, chain.Arc{From: k, To: k + 1, Weight: 0.5})
	}
	s := studyOf(fromArcs(chain.Steps, n+1, arcs...))
	a := testkit.Must(s.Absorption(t.Context(), kc.Options{}))
	win := slices.IndexFunc(a.Ends, func(end []int32) bool { return end[0] == n })
	for i, k := range a.Live {
		if !within(a.Times[i], float64(k*(n-k)), 1e-12) || !within(a.Chances[win][i], float64(k)/n, 1e-12) || !within(a.Chances[1-win][i], 1-float64(k)/n, 1e-12) {
			t.Errorf("with %d coins: got %v and %v", k, a.Times[i], a.Chances[win][i])
		}
	}
	// The live states are a path of m = 9 nodes, whose κ is (m − 1)²/3 + 1/6.
	if len(a.Live) != n-1 || !within(a.Estimate.Kemeny, 64./3+1./6, 1e-12) {
		t.Errorf("got %+v", a)
	}
	if _, err := s.Estimate(t.Context(), kc.Options{}); err == nil {
		t.Error("a chain that ends has a κ")
	}
	if _, err := s.Passage(t.Context(), named(s, 3), named(s, n), kc.Options{}); err == nil {
		t.Error("a gambler is sure to win")
	}
	if _, err := studyOf(threeStates()).Absorption(t.Context(), kc.Options{}); !errors.Is(err, kc.ErrIrreducible) {
		t.Errorf("got %v", err)
	}
}

func TestAbsorptionAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 12))
	for number := range 60 {
		n := 4 + number%9
		d := oracle.NewDense(oracle.Strong(random, []chain.Kind{chain.Steps, chain.Rates}[number%2], n, 2*n, 2))
		clear(d.Weights[0]) // One end is a state, and the other a pair.
		clear(d.Weights[1])
		clear(d.Weights[2])
		d.Weights[1][2], d.Weights[2][1] = 1, 1
		if d.Kind == chain.Steps {
			d.Weights[0][0] = 1
		}
		a := testkit.Must(studyOf(d.Chain()).Absorption(t.Context(), kc.Options{}))
		first, ended := slices.IndexFunc(a.Ends, func(end []int32) bool { return end[0] == 0 }), []int32{0, 1, 2}
		times, chances := d.Until(ended, one), d.Until(ended, func(u int) float64 {
			if d.Kind == chain.Rates {
				return d.Weights[u][0]
			}
			return d.Weights[u][0] / d.Chain().Total(int32(u))
		})
		for i, u := range a.Live {
			if !within(a.Times[i], times[u], 1e-9) || math.Abs(a.Chances[first][i]-chances[u]) > 1e-9 || math.Abs(a.Chances[1-first][i]+chances[u]-1) > 1e-9 {
				t.Fatalf("chain %d, state %d: got %+v, want %v and %v", number, u, a, times[u], chances[u])
			}
		}
		if wants, left := without(d, 0, ended...); left > 1 != (a.Estimate != nil) || left > 1 && !slices.ContainsFunc(wants, func(want float64) bool { return within(a.Estimate.Kemeny, want, 1e-9) }) {
			t.Fatalf("chain %d: the live states have %v, want %v", number, a.Estimate, wants)
		}
	}
}
