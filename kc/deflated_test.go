package kc_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// holds allows for the doubt in the wanted value.
func holds(r kc.Result, want, doubt float64) bool { return r.Low-doubt <= want && want <= r.High+doubt }

// sure is a confidence at which a test's intervals all hold, for all but one seed in 10⁴.
const sure = 1 - 1e-6

func TestSlowModesMakeNearlyAllTheVariance(t *testing.T) {
	g := clusters(3, 400, 150, 150, 30)
	o := kc.Options{Method: kc.Cut, Samples: 200, Confidence: sure}
	cut := estimate(t, g, o)
	o.Method = kc.Deflated
	if r := estimate(t, g, o); !holds(r, oracle.Kemeny(g), 0) || r.Modes < 3 || cut.Modes != 0 || 30*(r.High-r.Low) > cut.High-cut.Low {
		t.Errorf("%v with %d modes, and by cut %v; want %v", r, r.Modes, cut, oracle.Kemeny(g))
	}
}

// Eigenvalues lose their digits here, so the exact method is the reference. Light
// edges lie only beside heavier ones, since walks would not pass them otherwise.
func TestDeflatedWithWeightsOverTwelveDecades(t *testing.T) {
	for seed := range uint64(20) {
		source := rand.New(rand.NewPCG(seed, 8))
		base := oracle.Clusters(source, 2, 50, 25)
		edges, n := slices.Collect(base.All()), base.Nodes()
		for u := n; u < n+30; u++ {
			weight := math.Pow(1e-12, float64(u-n+1)/30)
			edges = append(edges, edge(u, source.IntN(u), weight), edge(u, source.IntN(n), weight), edge(source.IntN(n), source.IntN(n), weight))
		}
		g := build(t, n+30, edges...)
		want := estimate(t, g, kc.Options{Method: kc.Exact}).Kemeny
		if r := estimate(t, g, kc.Options{Method: kc.Deflated, RelativeError: 0.002, Confidence: sure, Seed: seed}); !holds(r, want, 0) {
			t.Errorf("seed %d: %v, want %v", seed, r, want)
		}
	}
}

func TestModesReachEachRemoteOnce(t *testing.T) {
	g := clusters(2, slices.Repeat([]int{50}, 12)...)
	o := kc.Options{Method: kc.Deflated, Samples: 300, Workers: 1}
	want := estimate(t, g, o)
	var requests [][]byte
	o.Remote = func(context.Context) (kc.Remote, error) { return recorder{kc.Serve(), &requests}, nil }
	if got := estimate(t, g, o); !sameAnswer(got, want) || got.Modes < 11 {
		t.Errorf("%+v, want %+v", got, want)
	}
	if len(requests[0]) < 8*want.Modes*g.Nodes() || len(slices.Concat(requests[1:]...)) > g.Nodes()*len(requests) {
		t.Errorf("the first of %d requests has %d bytes, and the others %d", len(requests), len(requests[0]), len(slices.Concat(requests[1:]...)))
	}
}

func TestStoppingWhileModesAreFound(t *testing.T) {
	for _, method := range []kc.Method{kc.Deflated, kc.Auto} {
		ctx, cancel := context.WithCancel(t.Context())
		r, err := kc.Estimate(ctx, bottlenecked(), kc.Options{Method: method, Progress: func(p kc.Progress) {
			if p.Phase == "finding the slow modes" {
				cancel()
			}
		}})
		cancel()
		if method == kc.Auto && (err != nil || !r.Short || r.Method != kc.Cut || r.Modes != 0) {
			t.Errorf("auto did not keep its first trees: %+v, %v", r, err)
		}
		if method == kc.Deflated && (!errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "while finding the slow modes")) {
			t.Errorf("deflated: %+v, %v", r, err)
		}
	}
}

func TestDeflatedRefuses(t *testing.T) {
	for want, o := range map[string]kc.Options{"allow more memory": {Memory: 1000}, "no guarantee": {Guarantee: true}} {
		o.Method = kc.Deflated
		if _, err := kc.Estimate(t.Context(), graph.Grid(9, 9), o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestModesInJSON(t *testing.T) {
	for _, c := range []struct {
		g      *graph.Graph
		method kc.Method
		end    string
	}{{graph.Grid(2, 3), kc.Deflated, `"modes":5}`}, {graph.Path(5), kc.Deflated, `"modes":0}`}, {graph.Grid(2, 3), kc.Cut, `"biased":false}`}} {
		r := estimate(t, c.g, kc.Options{Method: c.method})
		data, err := json.Marshal(r)
		var back kc.Result
		if err != nil || !strings.HasSuffix(string(data), c.end) || json.Unmarshal(data, &back) != nil || back.Modes != r.Modes {
			t.Errorf("%s, want it to end in %s: %v", data, c.end, err)
		}
	}
}

// The seed is fixed; an estimate misses by twice its radius once in 10⁴ seeds.
func TestClusteredReferenceValues(t *testing.T) {
	for _, name := range []string{"twins", "clusters", "neighbours"} {
		g, want := refdata.Graph(t, name), refdata.Expected(t, name)
		r := estimate(t, g, kc.Options{RelativeError: 0.001})
		checkChoice(t, r, kc.Deflated, "slow modes")
		if !holds(r, want.Number(t, "kemeny"), r.High-r.Kemeny+want.Number(t, "uncertainty")) || r.High > 1.001*r.Kemeny || r.Samples > 50 {
			t.Errorf("%s: %v, want %s", name, r, want["kemeny"])
		}
	}
}
