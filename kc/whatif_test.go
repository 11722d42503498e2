package kc_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

// randomEdits makes some in the table too, and returns the nodes that they remove.
func randomEdits(random *rand.Rand, study *kc.Study, d oracle.Dense, count int) (edits []kc.Edit, gone []int32) {
	for n := int32(len(d.Weights)); len(edits) < count && len(gone)+2 <= int(n); {
		u, v, weight := random.Int32N(n), random.Int32N(n), 0.1+random.Float64()
		e, before := kc.Edit{U: study.Name(u), V: study.Name(v), Weight: weight}, d.Weights[u][v]
		switch choice := random.IntN(8); {
		case u == v || slices.Contains(gone, u) || slices.Contains(gone, v):
			continue
		case choice == 0:
			edits, gone = append(edits, kc.Edit{U: e.U, Action: kc.RemoveNode}), append(gone, u)
			continue
		case choice < 4 && before > 0:
			e.Weight, weight = 0, 0
		case choice < 6 && before > 0:
			e.Action, e.Weight, weight = kc.Take, before/4, before-before/4
		case choice%2 == 0:
			e.Action, weight = kc.Add, before+weight
		}
		edits, d.Weights[u][v] = append(edits, e), weight
		if study.Walk().Graph != nil {
			d.Weights[v][u] = weight
		}
	}
	return edits, gone
}

func TestEditsTogetherAgainstDenseAlgebra(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 6))
	for number := range 900 {
		c := oracle.Mixed(random, number)
		study := studyOf(c)
		if number%4 == 0 {
			g := oracle.Connected(random, 2+number%17, number%9, 10)
			study, c = kc.NewStudy(kc.Walk{Graph: g}), chain.FromGraph(g)
		}
		d := oracle.NewDense(c)
		kemeny := d.Kemeny()
		edits, gone := randomEdits(random, study, d, 1+number%5)
		wants, left := without(d, kemeny, gone...)
		got, err := study.WhatIf(t.Context(), edits, kc.Options{})
		if left < c.States() && gone == nil && study.Walk().Chain != nil && (c.Kind() != chain.Directed || left == 1) {
			if err == nil || !strings.Contains(err.Error(), "no Kemeny constant") {
				t.Fatalf("walk %d, %v: got %+v (%v) for a reducible chain", number, edits, got, err)
			}
		} else if err != nil || got.NodesAfter != left || got.Bridge != (left+len(gone) < c.States()) ||
			!slices.ContainsFunc(wants, func(want float64) bool {
				return agrees(got.Delta, want, kemeny) && (want == 0 || agrees(got.After, kemeny+want, kemeny))
			}) {
			t.Fatalf("walk %d, %v: got %+v (%v), want %v with %d left", number, edits, got, err, wants, left)
		}
	}
}

// These are too dear to factor unasked, so the changes are added up from solves.
func TestEditsTogetherWithoutAFactor(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 7))
	c, g := oracle.Strong(random, chain.Directed, 3000, 18000, 1), oracle.Connected(random, 6000, 24000, 3)
	targets, _ := c.Row(5)
	for _, walk := range []struct {
		kc.Walk
		next int32
	}{{kc.Walk{Chain: c}, targets[0]}, {kc.Walk{Graph: g}, g.Neighbors(5)[0]}} {
		study := kc.NewStudy(walk.Walk)
		name := study.Name
		edits := []kc.Edit{{U: name(5), V: name(walk.next)}, {U: name(5), V: name(77), Weight: 2, Action: kc.Add}, {U: name(9), Action: kc.RemoveNode}}
		got, want := testkit.Must(study.WhatIf(t.Context(), edits, kc.Options{})), testkit.Must(study.WhatIf(t.Context(), edits, kc.Options{Method: kc.Exact}))
		if got.Known || !want.Known || !within(got.Delta, want.Delta, 1e-6) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestSuggestedArcsAreTheBestOfAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 8))
	for number := range 60 {
		c := oracle.Mixed(random, number)
		found, d := testkit.Must(studyOf(c).Suggest(t.Context(), kc.Search{Edges: 3, Weight: 0.5}, kc.Options{})), oracle.NewDense(c)
		for step := 0; step < 3 && c.States() > 2; step++ {
			kemeny, best := d.Kemeny(), 0.0
			for u, row := range d.Weights {
				for v := range row {
					if row[v] == 0 && u != v {
						row[v] = 0.5
						best, row[v] = min(best, d.Kemeny()-kemeny), 0
					}
				}
			}
			if step == len(found.Top) && agrees(0, best, kemeny) {
				break
			}
			if step == len(found.Top) {
				t.Fatalf("chain %d stopped at %d arcs, with %v to gain", number, step, best)
			}
			u, _ := c.Find(found.Top[step].U)
			v, _ := c.Find(found.Top[step].V)
			d.Weights[u][v] = 0.5
			if got := found.Top[step].Delta; !agrees(got, best, kemeny) || !agrees(got, d.Kemeny()-kemeny, kemeny) {
				t.Fatalf("chain %d, arc %d: got %+v, want %v", number, step, found.Top[step], best)
			}
		}
	}
}

// The barrier makes κ 2·10¹⁷, and every arc across takes away all but the last digits of that.
func TestTheBestArcOverADeepBarrier(t *testing.T) {
	var arcs []chain.Arc
	for u := range int32(59) {
		up := map[bool]float64{true: 1, false: 4}[u < 30]
		arcs = append(arcs, chain.Arc{From: u, To: u + 1, Weight: up}, chain.Arc{From: u + 1, To: u, Weight: 5 - up})
	}
	c := fromArcs(chain.Rates, 60, arcs...)
	found := testkit.Must(studyOf(c).Suggest(t.Context(), kc.Search{Edges: 2}, kc.Options{}))
	with := func(c *chain.Chain, s kc.Suggestion) *chain.Chain {
		u, _ := c.Find(s.U)
		v, _ := c.Find(s.V)
		return testkit.Must(c.With(chain.Arc{From: u, To: v, Weight: 1}))
	}
	first := with(c, found.Top[0])
	once, twice := ofChain(t, first, kc.Options{}).Kemeny, ofChain(t, with(first, found.Top[1]), kc.Options{}).Kemeny
	if endToEnd := ofChain(t, with(c, kc.Suggestion{U: "0", V: "59"}), kc.Options{}).Kemeny; once > endToEnd*(1+1e-9) || !within(found.Top[1].Delta, twice-once, 1e-6) {
		t.Errorf("%+v leave %v and %v; one from end to end leaves %v", found.Top, once, twice, endToEnd)
	}
}

// A random digraph with d arcs into and out of each node has its eigenvalues spread evenly round 0, so κ is about n.
func TestARewiredRingOfArcs(t *testing.T) {
	var arcs []chain.Arc
	for u := range int32(500) {
		arcs = append(arcs, chain.Arc{From: u, To: (u + 1) % 500, Weight: 1}, chain.Arc{From: u, To: (u + 499) % 500, Weight: 1}, chain.Arc{From: u, To: (u + 2) % 500, Weight: 1})
	}
	if s := testkit.Must(studyOf(fromArcs(chain.Directed, 500, arcs...)).Gauge(t.Context(), kc.Options{})); !within(s.Rewired.Kemeny, 499, 0.01) || s.Floor != 249.5 {
		t.Errorf("got %+v", s)
	}
}

func TestEveryQuestionOfAChainStopsAndFits(t *testing.T) {
	c := oracle.Blocks(rand.New(rand.NewPCG(25, 9)), 4, 300, 1e-3)
	one := []string{c.Name(1)}
	questions := map[string]func(*kc.Study, context.Context, kc.Options) error{
		"arcs": errorOf((*kc.Study).Removals), "nodes": errorOf((*kc.Study).NodeRemovals), "explain": errorOf((*kc.Study).Bottlenecks),
		"gauge": errorOf((*kc.Study).Gauge), "matrix": errorOf((*kc.Study).Passages),
		"clusters": errorOf(func(s *kc.Study, ctx context.Context, o kc.Options) (kc.Clustering, error) {
			return s.Clusters(ctx, 0, o)
		}),
		"times": errorOf(func(s *kc.Study, ctx context.Context, o kc.Options) (kc.Scores, error) { return s.TimesTo(ctx, one, o) }),
		"suggest": errorOf(func(s *kc.Study, ctx context.Context, o kc.Options) (kc.Suggestions, error) {
			return s.Suggest(ctx, kc.Search{}, o)
		}),
	}
	for name, ask := range questions {
		var phases []string
		if err := ask(studyOf(c), t.Context(), kc.Options{Progress: func(p kc.Progress) { phases = append(phases, p.Phase) }}); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, phase := range slices.Compact(slices.Sorted(slices.Values(phases))) {
			stopped, stop := context.WithCancel(t.Context())
			err := ask(studyOf(c), stopped, kc.Options{Progress: func(p kc.Progress) {
				if p.Phase == phase {
					stop()
				}
			}})
			stop()
			if !errors.Is(err, context.Canceled) {
				t.Errorf("%s, stopped while %s: %v", name, phase, err)
			}
		}
		if err := ask(studyOf(c), t.Context(), kc.Options{Method: kc.Exact, Memory: 1 << 10}); err == nil || !strings.Contains(err.Error(), "memory") {
			t.Errorf("%s, with no room for a factor: %v", name, err)
		}
	}
	if _, err := kc.NewStudy(kc.Walk{Graph: graph.Path(200_000)}).Clusters(t.Context(), 200, kc.Options{Memory: 100 << 20}); err == nil || !strings.Contains(err.Error(), "memory") {
		t.Errorf("200 modes of a long path in 100 MB: %v", err)
	}
}

func errorOf[T any](ask func(*kc.Study, context.Context, kc.Options) (T, error)) func(*kc.Study, context.Context, kc.Options) error {
	return func(s *kc.Study, ctx context.Context, o kc.Options) error {
		_, err := ask(s, ctx, o)
		return err
	}
}
