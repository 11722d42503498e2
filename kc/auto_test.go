package kc_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// expander is too dear to factor at once, and easy to sample.
func expander() *graph.Graph {
	g, _ := graph.ErdosRenyi(2600, 0.005, 1).Largest()
	return g
}

// bottlenecked is too dear to factor at once, and slow to sample by cut.
func bottlenecked() *graph.Graph { return clusters(3, 3000, 1000, 200) }

func checkChoice(t *testing.T, r kc.Result, method kc.Method, why string) {
	t.Helper()
	if r.Method != method || !strings.Contains(r.Reason, why) || r.Short {
		t.Errorf("got %+v, want %s because %s", r, method, why)
	}
}

func TestAutoChooses(t *testing.T) {
	checkChoice(t, estimate(t, graph.Grid(40, 40), kc.Options{}), kc.Exact, "cheap here")
	checkChoice(t, estimate(t, graph.Grid(4, 4), kc.Options{Samples: 9}), kc.Cut, "asked for")
	checkChoice(t, estimate(t, graph.Grid(4, 4), kc.Options{Guarantee: true}), kc.Exact, "cheap here")

	g := expander()
	precise := estimate(t, g, kc.Options{RelativeError: 1e-6})
	checkChoice(t, precise, kc.Exact, "would cost more")
	sampled := estimate(t, g, kc.Options{})
	checkChoice(t, sampled, kc.Cut, "cheaper here")
	if !within(sampled.Kemeny, precise.Kemeny, 0.002) || !sameAnswer(sampled, estimate(t, g, kc.Options{Method: kc.Cut, Workers: 3})) {
		t.Errorf("sampled %v, exact %v", sampled, precise)
	}
	checkChoice(t, estimate(t, g, kc.Options{Memory: 2 << 20}), kc.Cut, "would not fit")
}

func TestAutoTakesSlowModesOutOnlyWhereTheyPay(t *testing.T) {
	g := bottlenecked()
	precise := estimate(t, g, kc.Options{RelativeError: 1e-7})
	checkChoice(t, precise, kc.Exact, "would cost more")
	o := kc.Options{Confidence: sure, Workers: 1}
	r := estimate(t, g, o)
	checkChoice(t, r, kc.Deflated, "slow to pass between parts")
	if !holds(r, precise.Kemeny, 0) || r.Modes < 2 || precise.Modes != 0 {
		t.Errorf("sampled %+v, exact %+v", r, precise)
	}
	o.Workers, o.Remote = 3, new(farm).start
	if again := estimate(t, g, o); !sameAnswer(again, r) {
		t.Errorf("%v on remotes, and %v without", again, r)
	}
	checkChoice(t, estimate(t, g, kc.Options{Memory: 1 << 20, RelativeError: 0.05}), kc.Cut, "would not fit")

	estimate(t, expander(), kc.Options{Progress: func(p kc.Progress) {
		if p.Phase == "finding the slow modes" {
			t.Error("it looked for modes on a graph that a few trees settle")
		}
	}})
}

func TestFewTreesOnlyWhereNoRareOneCanMatter(t *testing.T) {
	for _, c := range []struct {
		name   string
		g      *graph.Graph
		method kc.Method
		early  bool
	}{
		{"an expander", expander(), kc.Cut, true},
		{"an expander, by terms that cancel", expander(), kc.TTF, false},
		{"two cliques", joined(t, graph.Complete(100), 2, 1), kc.Cut, false},
		{"a ring with a light edge", ringWithALightEdge(t, 300, 5e-5), kc.Cut, false},
		{"clusters without their modes", bottlenecked(), kc.Deflated, true},
	} {
		if r := estimate(t, c.g, kc.Options{Method: c.method}); r.Samples < 8 || r.Samples < 32 != c.early {
			t.Errorf("%s: %v", c.name, r)
		}
	}
}

func TestAutoGetsPastTrappedWalks(t *testing.T) {
	g := expander()
	n := g.Nodes()
	behindLightEdges := append(slices.Collect(g.All()), edge(n, n+1, 1), edge(n, 0, 1e-12), edge(n+1, 1, 1e-12))
	r := estimate(t, build(t, n+2, behindLightEdges...), kc.Options{})
	checkChoice(t, r, kc.Exact, "very long to cross")
	// The trap holds a volume of 2 behind a cut of 2e-12.
	if !within(r.Kemeny, 1e12, 1e-3) {
		t.Errorf("got %v", r)
	}

	longWayRound := append(slices.Collect(g.All()), edge(0, n, 1), edge(1, n+99_999, 1))
	for u := n; u < n+99_999; u++ {
		longWayRound = append(longWayRound, edge(u, u+1, 1))
	}
	checkChoice(t, estimate(t, build(t, n+100_000, longWayRound...), kc.Options{}), kc.Exact, "very long to cross")
}

func TestTrappedWalksWithNoRoomForAFactor(t *testing.T) {
	g := joined(t, graph.Complete(12), 2, 1e-8)
	want := estimate(t, g, kc.Options{}).Kemeny
	r := estimate(t, g, kc.Options{Memory: 1, RelativeError: 0.1})
	checkChoice(t, r, kc.ApproxKemeny, "trapped")
	if !within(r.Kemeny, want, 0.2) {
		t.Errorf("got %v, want %v", r, want)
	}
	if _, err := kc.Estimate(t.Context(), g, kc.Options{Method: kc.Exact, Memory: 1}); err == nil || !strings.Contains(err.Error(), "cut") {
		t.Errorf("exact with no memory: %v", err)
	}
}

func TestTrappedWalksWithRoomOnlyForModes(t *testing.T) {
	g := joined(t, clusters(0, 1500), 3, 1e-9)
	want := estimate(t, g, kc.Options{Method: kc.Exact}).Kemeny
	o := kc.Options{Memory: 2 << 20, Confidence: sure, Workers: 1}
	r := estimate(t, g, o)
	checkChoice(t, r, kc.ApproxKemeny, "trapped")
	o.Remote = new(farm).start
	if !holds(r, want, 0) || r.Modes == 0 || r.Samples > 100 || !sameAnswer(r, estimate(t, g, o)) {
		t.Errorf("got %+v, want %v", r, want)
	}
}

func TestStoppedAutoKeepsItsPilot(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := kc.Estimate(ctx, expander(), kc.Options{RelativeError: 1e-6, Progress: func(p kc.Progress) {
		if p.Phase == "factoring" {
			cancel()
		}
	}})
	if err != nil || !r.Short || r.Method != kc.Cut || r.Samples == 0 || r.Exact {
		t.Errorf("%+v, %v", r, err)
	}
}

// The seed is fixed; each estimate misses by twice the target once in 10⁴ seeds.
func TestReferenceValues(t *testing.T) {
	for _, name := range []string{"powergrid", "hepth", "enron"} {
		g, want := refdata.Graph(t, name), refdata.Expected(t, name).Number(t, "kemeny")
		for _, method := range []kc.Method{kc.Auto, kc.Cut, kc.TTF} {
			r := estimate(t, g, kc.Options{Method: method})
			if !within(r.Kemeny, want, 0.02) || r.Exact && !within(r.Kemeny, want, 1e-8) || r.High-r.Kemeny > 0.01*r.Kemeny {
				t.Errorf("%s by %s: %v, want %v", name, method, r, want)
			}
		}
	}
}
