package kc_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

// questions has every question, with an answer that holds no time.
var questions = map[string]func(context.Context, *kc.Study, kc.Options) (any, error){
	"estimate": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) {
		r, err := s.Estimate(ctx, o)
		return []any{r.Kemeny, r.High, r.Method, r.Reason, r.Notes}, err
	},
	"bottlenecks": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) {
		e, err := s.Bottlenecks(ctx, o)
		return []any{e.Estimate.Kemeny, e.Bottlenecks, e.Modes, e.Notes}, err
	},
	"gauge": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) {
		g, err := s.Gauge(ctx, o)
		return []any{g.Estimate.Kemeny, g.Floor, g.Rewired, g.Notes}, err
	},
	"hitting":    func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) { return s.Hitting(ctx, o) },
	"centrality": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) { return s.Centrality(ctx, o) },
	"removals":   func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) { return s.Removals(ctx, o) },
	"passage": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) {
		return s.Passage(ctx, []string{"1"}, []string{"2"}, o)
	},
	"suggest": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) {
		return s.Suggest(ctx, kc.Search{}, o)
	},
	"stronger": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) {
		return s.WhatIf(ctx, []kc.Edit{{U: "1", V: "2", Weight: 0.5, Action: kc.Add}}, o)
	},
	"new node": func(ctx context.Context, s *kc.Study, o kc.Options) (any, error) {
		return s.WhatIf(ctx, []kc.Edit{{U: "new", V: "2", Weight: 1}}, o)
	},
}

// inPieces has two clusters with a bottleneck, and one edge apart from them.
func inPieces(source *rand.Rand) *graph.Graph {
	edges := slices.Collect(oracle.Clusters(source, 2, 30, 40).All())
	return testkit.Must(graph.New(72, append(edges, graph.Edge{U: 70, V: 71, Weight: 1})))
}

func TestNoAnswerDependsOnTheOrderOfAsking(t *testing.T) {
	source := rand.New(rand.NewPCG(23, 1))
	walks := map[string]kc.Walk{
		"a graph in pieces":  {Graph: inPieces(source)},
		"a weighted graph":   {Graph: oracle.Connected(source, 60, 90, 100)},
		"a reversible chain": {Chain: chain.FromGraph(oracle.Connected(source, 50, 60, 10))},
		"a chain":            {Chain: oracle.Strong(source, chain.Steps, 50, 100, 10)},
		"rates":              {Chain: oracle.Strong(source, chain.Rates, 30, 50, 10)},
	}
	type call struct {
		question string
		options  int
	}
	options := []kc.Options{{}, {Seed: 1, Samples: 16}, {Memory: 30 << 10, RelativeError: 0.1}, {Method: kc.Exact, Workers: 1}}
	for name, walk := range walks {
		ask := func(s *kc.Study, c call) string {
			answer, err := questions[c.question](t.Context(), s, options[c.options])
			return fmt.Sprint(answer, err)
		}
		var calls []call
		alone := map[call]string{}
		for _, question := range slices.Sorted(maps.Keys(questions)) {
			for o := range options {
				c := call{question, o}
				calls, alone[c] = append(calls, c), ask(kc.NewStudy(walk), c)
			}
		}
		for round := range 4 {
			source.Shuffle(len(calls), func(i, j int) { calls[i], calls[j] = calls[j], calls[i] })
			study := kc.NewStudy(walk)
			var all sync.WaitGroup
			for _, c := range calls {
				all.Go(func() {
					if got := ask(study, c); got != alone[c] {
						t.Errorf("%s, %v: after others\n%.400s\nand alone\n%.400s", name, c, got, alone[c])
					}
				})
				if round > 0 { // The first round asks all at once.
					all.Wait()
				}
			}
			all.Wait()
		}
	}
}

func TestLaterQuestionsReuseWhatIsKnown(t *testing.T) {
	source := rand.New(rand.NewPCG(23, 2))
	for _, c := range []struct {
		walk        kc.Walk
		first, then string
	}{
		{kc.Walk{Graph: inPieces(source)}, "centrality", "hitting estimate"},
		{kc.Walk{Graph: inPieces(source)}, "bottlenecks", "estimate"},
		{kc.Walk{Chain: chain.FromGraph(inPieces(source))}, "hitting", "estimate gauge"},
		{kc.Walk{Chain: oracle.Strong(source, chain.Steps, 50, 100, 10)}, "estimate", "hitting gauge"},
	} {
		study, phases := kc.NewStudy(c.walk), map[string]bool{}
		o := kc.Options{Progress: func(p kc.Progress) { phases[p.Phase] = true }}
		testkit.Must(questions[c.first](t.Context(), study, o))
		if !phases["factoring"] && !phases["scoring"] {
			t.Errorf("%s made no factor: %v", c.first, phases)
		}
		clear(phases)
		for _, question := range strings.Fields(c.then) {
			testkit.Must(questions[question](t.Context(), study, o))
			testkit.Must(questions[question](t.Context(), testkit.Must(study.Largest()), o))
		}
		if phases["factoring"] || phases["inverting"] {
			t.Errorf("after %s, %s went through %v", c.first, c.then, phases)
		}
	}
}

func TestTheLargestComponentIsAStudyOfItsOwn(t *testing.T) {
	// The path 1–3–4 has the times 2.5, 0.5 and 2.5.
	g := testkit.Must(graph.New(5, []graph.Edge{{U: 0, V: 2, Weight: 1}, {U: 1, V: 3, Weight: 1}, {U: 3, V: 4, Weight: 1}}))
	for _, walk := range []kc.Walk{{Graph: g}, {Chain: chain.FromGraph(g)}, {Graph: g, Chain: chain.FromGraph(g)}} {
		whole := kc.NewStudy(walk)
		part := testkit.Must(whole.Largest())
		if edges, err := part.Centrality(t.Context(), kc.Options{}); errors.Is(err, kc.ErrDirected) != (walk.Graph == nil) || err == nil && len(edges.Edges) != 2 {
			t.Errorf("the part's edges are %+v (%v)", edges, err)
		}
		for study, want := range map[*kc.Study]string{whole: "[1 3 4] 1 2", part: "[0 1 2] 0 1"} {
			times, standing := testkit.Must(study.Hitting(t.Context(), kc.Options{})), testkit.Must(study.Gauge(t.Context(), kc.Options{}))
			middle := times.Ranking()[0]
			got := fmt.Sprint(times.Nodes, len(times.Notes), study.Components())
			if got != want || study.Name(times.Nodes[middle]) != "3" || !testkit.Near(times.Values[middle], 0.5, 1e-12) || !slices.Equal(standing.Estimate.Notes, times.Notes) {
				t.Errorf("got %s, want %s: %+v, %+v", got, want, times, standing)
			}
		}
	}
}

func TestAReversibleChainHasItsGraphsAnswers(t *testing.T) {
	source := rand.New(rand.NewPCG(23, 3))
	for trial := range 20 {
		g, from, to, rates := oracle.Connected(source, 3+trial, trial, 100), []int32{}, []int32{}, []float64{}
		for e := range g.All() { // At these rates, a step of the graph's walk takes the time 1/4.
			from, to, rates = append(from, e.U, e.V), append(to, e.V, e.U), append(rates, 4*e.Weight/g.Degree(e.U), 4*e.Weight/g.Degree(e.V))
		}
		c := testkit.Must(chain.New(chain.Rates, g.Nodes(), from, to, rates))
		study := kc.NewStudy(kc.Walk{Chain: c})
		times := testkit.Must(study.Hitting(t.Context(), kc.Options{}))
		var kemeny float64
		for u, want := range oracle.Hitting(g) {
			if !testkit.Near(times.Values[u], want/4, 1e-9) {
				t.Errorf("trial %d: node %d has the time %v, want %v", trial, u, times.Values[u], want/4)
			}
			kemeny += times.Stationary[u] * testkit.Must(study.Passage(t.Context(), []string{"0"}, []string{study.Name(int32(u))}, kc.Options{})).Time
		}
		if want := oracle.Kemeny(g) / 4; !testkit.Near(kemeny, want, 1e-9) {
			t.Errorf("trial %d: the passage times give κ = %v, want %v", trial, kemeny, want)
		}
	}
}

func TestWhatIfSetsAWeight(t *testing.T) {
	source := rand.New(rand.NewPCG(23, 4))
	g := oracle.Connected(source, 12, 20, 10)
	study := kc.NewStudy(kc.Walk{Graph: g})
	for e := range g.All() {
		edges := slices.Collect(g.All())
		edges[slices.Index(edges, e)].Weight /= 3
		got := testkit.Must(study.WhatIf(t.Context(), []kc.Edit{{U: g.Name(e.V), V: g.Name(e.U), Weight: e.Weight / 3}}, kc.Options{}))
		if want := oracle.Kemeny(testkit.Must(graph.New(12, edges))); !testkit.Near(got.After, want, 1e-10) {
			t.Errorf("%v: got %+v, want %v", e, got, want)
		}
	}
	for _, weight := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := study.WhatIf(t.Context(), []kc.Edit{{U: "0", V: "1", Weight: weight}}, kc.Options{}); err == nil {
			t.Errorf("the weight %v was taken", weight)
		}
	}
}
