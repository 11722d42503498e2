package kc_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

func studyOf(c *chain.Chain) *kc.Study { return kc.NewStudy(kc.Walk{Chain: c}) }

// threeStates has its values in closed form.
func threeStates() *chain.Chain {
	return testkit.Must(chain.FromMatrix(chain.Steps, [][]float64{{.6, .3, .1}, {.2, .3, .5}, {.4, .1, .5}}))
}

// agrees allows an error that is small beside κ.
func agrees(got, want, kemeny float64) bool {
	return math.Abs(got-want) <= 1e-7*(kemeny+math.Abs(want))
}

// slope is by central differences.
func slope(kemeny func(scale float64) float64) float64 {
	return (kemeny(1+1e-5) - kemeny(1-1e-5)) / 2e-5
}

func TestAnArcInFractions(t *testing.T) {
	s := testkit.Must(studyOf(threeStates()).Removals(t.Context(), kc.Options{}))
	if !s.Arcs || !within(s.Deltas[1], 438./493, 1e-12) || !within(s.Slopes[1], -219./578, 1e-12) {
		t.Errorf("got %+v", s)
	}
}

func TestEveryArcAgainstDenseAlgebra(t *testing.T) {
	random, bridges := rand.New(rand.NewPCG(25, 2)), 0
	for number := range 200 {
		c := oracle.Mixed(random, number)
		for _, o := range []kc.Options{{}, {Samples: 8}} { // Samples choose all the rows of so small a chain.
			s, d := testkit.Must(studyOf(c).Removals(t.Context(), o)), oracle.NewDense(c)
			kemeny := d.Kemeny()
			for i, a := range s.Edges {
				with := func(scale float64) oracle.Dense {
					d.Weights[a.U][a.V] = scale * a.Weight
					return d
				}
				want := slope(func(scale float64) float64 { return with(scale).Kemeny() })
				if math.Abs(s.Slopes[i]-want) > 1e-5*kemeny {
					t.Fatalf("chain %d, arc %v: the slope is %v, want %v", number, a, s.Slopes[i], want)
				}
				lost := c.States() - len(with(0).Largest()[0])
				if want = math.Inf(1); lost == 0 {
					want = with(0).Kemeny() - kemeny
				}
				if int(s.CutOff[i]) != lost || s.Deltas[i] != want && !(lost == 0 && agrees(s.Deltas[i], want, kemeny)) {
					t.Fatalf("chain %d, arc %v: got %v with %d cut off, want %v with %d", number, a, s.Deltas[i], s.CutOff[i], want, lost)
				}
				bridges += min(lost, 1)
				with(1)
			}
		}
	}
	if bridges < 100 {
		t.Errorf("only %d arcs were bridges", bridges)
	}
}

func TestEveryEdgeHasItsSlope(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 3))
	for trial := range 30 {
		g := oracle.WithLoop(random, oracle.Connected(random, 2+trial/2, trial/3, 30), 30)
		s := testkit.Must(kc.NewStudy(kc.Walk{Graph: g}).Removals(t.Context(), kc.Options{}))
		for i, e := range s.Edges {
			want := slope(func(scale float64) float64 {
				edges := slices.Clone(s.Edges)
				edges[i].Weight *= scale
				return oracle.Kemeny(testkit.Must(graph.New(g.Nodes(), edges)))
			})
			if math.Abs(s.Slopes[i]-want) > 1e-6*s.Kemeny {
				t.Fatalf("trial %d, edge %v: got %v, want %v", trial, e, s.Slopes[i], want)
			}
		}
	}
}

// A false alarm would need the misses to be far more alike than those of one arc and the next are.
func TestSampledSlopesHoldTheirIntervals(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 4))
	for _, walk := range []kc.Walk{
		{Chain: oracle.Strong(random, chain.Steps, 400, 1600, 1)}, {Chain: oracle.Strong(random, chain.Rates, 400, 1600, 1)},
		{Graph: oracle.Connected(random, 400, 800, 10)},
	} {
		study, ask := kc.NewStudy(walk), (*kc.Study).Removals
		if walk.Graph != nil {
			ask = (*kc.Study).Centrality
		}
		exact, held, count := testkit.Must(ask(study, t.Context(), kc.Options{})), 0, 0
		for seed := range uint64(5) {
			s := testkit.Must(ask(study, t.Context(), kc.Options{Samples: 128, Seed: seed}))
			for i, want := range exact.Slopes {
				count++
				if math.Abs(s.Slopes[i]-want) <= s.SlopeErrors[i]+1e-7*exact.Kemeny {
					held++
				}
			}
		}
		if share := float64(held) / float64(count); share < 0.92 {
			t.Errorf("%.3f of the intervals hold", share)
		}
	}
}

// without returns the changes in κ that the loss of some nodes may make: one for each of the largest parts that are left.
func without(d oracle.Dense, kemeny float64, gone ...int32) (deltas []float64, left int) {
	for _, set := range d.Largest(gone...) {
		deltas, left = append(deltas, d.Among(set).Kemeny()-kemeny), len(set)
	}
	return deltas, left
}

func TestEveryNodeAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 5))
	for number := range 260 {
		walk := kc.Walk{Chain: oracle.Mixed(random, number)}
		d := oracle.NewDense(walk.Chain)
		if number >= 200 {
			walk = kc.Walk{Graph: oracle.WithLoop(random, oracle.Connected(random, 2+number%29, number%11, 30), 30)}
			d = oracle.NewDense(chain.FromGraph(walk.Graph))
		}
		kemeny := d.Kemeny()
		for _, o := range []kc.Options{{}, {Samples: 8}} {
			s := testkit.Must(kc.NewStudy(walk).NodeRemovals(t.Context(), o))
			for _, u := range s.Nodes {
				wants, left := without(d, kemeny, u)
				unknown := o.Samples > 0 && math.IsNaN(s.Values[u]) && 2*left <= len(s.Nodes)
				if int(s.CutOff[u]) != len(s.Nodes)-1-left || !unknown && !slices.ContainsFunc(wants, func(want float64) bool { return agrees(s.Values[u], want, kemeny) }) {
					t.Fatalf("walk %d, %+v, node %d: got %v with %d cut off, want %v with %d left", number, o, u, s.Values[u], s.CutOff[u], wants, left)
				}
			}
		}
	}
}
