package hitting_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/hitting"
)

func node(s hitting.State) int { return testkit.Must(strconv.Atoi(s.Name)) }

func TestNodesAgreeWithDenseSolves(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 1))
	for trial := range 60 {
		g := oracle.WithLoop(random, oracle.Connected(random, 1+trial, trial%7*trial, 1e3), 1e3)
		want, got := oracle.Hitting(g), testkit.Must(hitting.Nodes(t.Context(), g, hitting.Options{}))
		if !got.Exact || len(got.Top) != g.Nodes() || !testkit.Near(got.Kemeny, oracle.Kemeny(g), 1e-9) {
			t.Fatalf("trial %d: %+v", trial, got)
		}
		for i, s := range got.Top {
			if !testkit.Near(s.Hitting, want[node(s)], 1e-8) || s.Low != s.High || i > 0 && s.Hitting < got.Top[i-1].Hitting ||
				!testkit.Near(s.Stationary, g.Degree(int32(node(s)))/g.Volume(), 1e-12) {
				t.Fatalf("trial %d: %+v, want %v", trial, s, want[node(s)])
			}
		}
	}
}

// Each case has thousands of intervals, from 20 seeds. Honest ones would fall under 90% far less than once in 10⁴.
func TestSampledNodesHoldTheirTimes(t *testing.T) {
	random := rand.New(rand.NewPCG(16, 2))
	for name, g := range map[string]*graph.Graph{
		"sparse":   oracle.WithLoop(random, oracle.Connected(random, 300, 150, 30), 30),
		"clusters": oracle.Clusters(random, 2, 150, 100, 200),
		"grid":     graph.Grid(15, 20),
	} {
		want := make([]float64, g.Nodes())
		for _, s := range testkit.Must(hitting.States(t.Context(), chain.FromGraph(g), hitting.Options{})).Top {
			want[node(s)] = s.Hitting
		}
		var held, width, count float64
		for seed := range uint64(20) {
			for _, s := range testkit.Must(hitting.Nodes(t.Context(), g, hitting.Options{Samples: 128, Seed: seed})).Top {
				if count, width = count+1, width+(s.High-s.Hitting)/s.Hitting; s.Low <= want[node(s)] && want[node(s)] <= s.High {
					held++
				}
			}
		}
		t.Logf("%s: %.1f%% hold, and are ±%.1f%% wide", name, 100*held/count, 100*width/count)
		if held < 0.9*count || held > 0.99*count || width > 0.08*count {
			t.Errorf("%s: %.1f%% of the intervals hold, and they are ±%.1f%% wide", name, 100*held/count, 100*width/count)
		}
	}
}

func TestSampledNodesDoNotDependOnTheWorkers(t *testing.T) {
	g := oracle.Clusters(rand.New(rand.NewPCG(16, 3)), 1, 80, 90)
	one := testkit.Must(hitting.Nodes(t.Context(), g, hitting.Options{Samples: 24, Workers: 1}))
	if many := testkit.Must(hitting.Nodes(t.Context(), g, hitting.Options{Samples: 24, Workers: 5})); !reflect.DeepEqual(one, many) || one.Exact {
		t.Errorf("κ = %v with one worker, and %v with five", one.Kemeny, many.Kemeny)
	}
}

func TestNodesSampleByOtherMeansWhereWalksGetTrapped(t *testing.T) {
	g := oracle.With(graph.Cycle(12), graph.Edge{U: 0, V: 1, Weight: 1e8}, graph.Edge{U: 6, V: 7, Weight: 1e8})
	got := testkit.Must(hitting.Nodes(t.Context(), g, hitting.Options{Samples: 64}))
	if want := oracle.NewPrecise(g).Kemeny(); !testkit.Near(got.Kemeny, want, 0.2) || strings.Contains(got.Notes[0], "trees") {
		t.Errorf("κ = %v, want %v: %q", got.Kemeny, want, got.Notes)
	}
}

func TestNodesStopAndRefuse(t *testing.T) {
	g := graph.Grid(150, 150)
	stopped, stop := context.WithCancel(t.Context())
	o := hitting.Options{Samples: 1e6, Progress: func(phase string, _ float64) {
		if phase == "sampling" {
			stop()
		}
	}}
	if _, err := hitting.Nodes(stopped, g, o); !errors.Is(err, context.Canceled) {
		t.Errorf("stopped: %v", err)
	}
	if _, err := hitting.Nodes(t.Context(), g, hitting.Options{Memory: 1e6}); err == nil || !strings.Contains(err.Error(), "allow more memory") {
		t.Errorf("with no memory: %v", err)
	}
}
