package kc_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
)

var oneCore = kc.Options{Workers: 1}

func BenchmarkTargetRemovals(b *testing.B) {
	against := func(what string, walk kc.Walk, target float64, ask func(*kc.Study) (kc.Scores, error)) {
		var s kc.Scores
		seconds := ratio.Fastest(5,
			func() {
				testkit.Must(kc.NewStudy(walk).Estimate(b.Context(), kc.Options{Method: kc.Exact, Workers: 1}))
			},
			func() { s = testkit.Must(ask(kc.NewStudy(walk))) })
		if !s.Exact() || slices.ContainsFunc(s.Values, math.IsNaN) {
			b.Errorf("%s: not all are known: %v", what, s.Notes)
		}
		ratio.Figure("seconds for "+what, seconds[1])
		ratio.AtMost(what+", against `exact`", seconds[1]/seconds[0], target)
	}
	for _, name := range []string{"chicago", "berlin"} {
		against("every arc of "+name, kc.Walk{Chain: directedGraph(b, name)}, 5, func(s *kc.Study) (kc.Scores, error) { return s.Removals(b.Context(), oneCore) })
	}
	for _, name := range []string{"powergrid", "usroads"} {
		against("every node of "+name, kc.Walk{Graph: refdata.Graph(b, name)}, 15, func(s *kc.Study) (kc.Scores, error) { return s.NodeRemovals(b.Context(), oneCore) })
	}
}

// The true ten come from the change of every node, and each of those from a factor of what is left.
func BenchmarkTargetCriticalNodes(b *testing.B) {
	for _, name := range []string{"facebook", "hepth"} {
		study := kc.NewStudy(kc.Walk{Graph: refdata.Graph(b, name)})
		var found kc.Scores
		seconds := ratio.Fastest(1, func() { found = testkit.Must(study.NodeRemovals(b.Context(), oneCore)) })[0]
		truth := testkit.Must(study.NodeRemovals(b.Context(), kc.Options{Method: kc.Exact})).Ranking()[:10]
		hits := 0.0
		for _, i := range found.Ranking()[:10] {
			want := testkit.Must(study.WhatIf(b.Context(), []kc.Edit{{U: study.Name(found.Nodes[i]), Action: kc.RemoveNode}}, kc.Options{Method: kc.Exact}))
			if !within(found.Values[i], want.Delta, 1e-7) {
				b.Errorf("%s, node %d: got %v, want %v", name, i, found.Values[i], want.Delta)
			}
			if slices.Contains(truth, i) {
				hits++
			}
		}
		ratio.Figure("seconds for the critical nodes of "+name, seconds)
		ratio.AtLeast("of the ten most critical nodes of "+name, hits, 9)
	}
}

func BenchmarkTargetClusters(b *testing.B) {
	c := oracle.Blocks(rand.New(rand.NewPCG(25, 21)), 20, 7500, 1e-3)
	for _, count := range []int{20, 0} {
		seconds := ratio.Fastest(1, func() { ofChain(b, c, oneCore) }, func() {
			if found := testkit.Must(studyOf(c).Clusters(b.Context(), count, oneCore)); !planted(found, 20, 7500) {
				b.Errorf("got %d clusters, with %v", len(found.Clusters), found.Share)
			}
		})
		what := map[int]string{20: "20 blocks", 0: "20 blocks, with the count left open"}[count]
		ratio.Figure("seconds for "+what, seconds[1])
		ratio.AtMost(what+", against the default estimate", seconds[1]/seconds[0], 5)
	}
}

// Every pair is priced from a dense inverse, five times over.
func BenchmarkTargetSuggestedArcs(b *testing.B) {
	c, _ := directedGraph(b, "eu-core").Largest()
	var found kc.Suggestions
	seconds := ratio.Fastest(1, func() { found = testkit.Must(studyOf(c).Suggest(b.Context(), kc.Search{Edges: 5}, oneCore)) })[0]
	d, gain := oracle.NewDense(c), 0.0
	before := d.Kemeny()
	for _, s := range found.Top {
		law, q := d.Inverse()
		var square mat.Dense
		square.Mul(q, q)
		best, least := [2]int{}, 0.0
		for u, row := range d.Weights {
			share := 1 / (1 + mat.Sum(mat.NewVecDense(len(row), row)))
			for v, weight := range row {
				delta := share * (square.At(v, u) - square.At(u, u) + q.At(u, u)) / (1 - share*(q.At(v, u)-q.At(u, u)+1-law[u]))
				if weight == 0 && u != v && delta < least {
					best, least = [2]int{u, v}, delta
				}
			}
		}
		d.Weights[best[0]][best[1]], gain = 1, gain-s.Delta
	}
	ratio.Figure("seconds for five arcs on eu-core", seconds)
	ratio.AtLeast("five arcs on eu-core, against the gain of trying every pair", gain/(before-d.Kemeny()), 0.95)
}
