package kc_test

import (
	"context"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

var baselineIsBiased = map[kc.Method]bool{
	kc.LEWalk: false, kc.SpanTree: false, kc.ApproxKemeny: false,
	kc.ForestMC: true, kc.DynamicMC: true, kc.RefinedMC: true,
}

// At this confidence the 24 intervals give a false alarm about once in 400 seeds.
func TestBaselineIntervalsHoldKemeny(t *testing.T) {
	const relativeError = 0.04
	graphs := map[string]*graph.Graph{
		"lollipop": graph.Lollipop(6, 3), "bipartite": graph.Grid(4, 5), "tree": graph.Star(6),
		"weighted": oracle.Connected(rand.New(rand.NewPCG(5, 6)), 20, 25, 10),
	}
	for kind, g := range graphs {
		want := oracle.Kemeny(g)
		for method, biased := range baselineIsBiased {
			got, err := kc.Estimate(t.Context(), g, kc.Options{Method: method, RelativeError: relativeError, Confidence: 0.9999})
			if err != nil {
				t.Fatalf("%s on %s: %v", method, kind, err)
			}
			allowed := got.High - got.Kemeny
			if biased {
				allowed += relativeError / 2 * want
			}
			if math.Abs(got.Kemeny-want) > allowed {
				t.Errorf("%s on %s gives %v, want %g", method, kind, got, want)
			}
			if said := strings.Contains(strings.Join(got.Notes, " "), "leaves that bias out"); got.Biased != biased || said != biased {
				t.Errorf("%s on %s: Biased is %v, with the notes %q", method, kind, got.Biased, got.Notes)
			}
		}
	}
}

func TestBaselinesGiveOneAnswerOnAnyWorkers(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(7, 8)), 30, 40, 10)
	for method := range baselineIsBiased {
		alone := kc.Options{Method: method, RelativeError: 0.05, Samples: 200, Seed: 9, Workers: 1}
		several, remote, reseeded := alone, alone, alone
		several.Workers, remote.Workers, reseeded.Seed = 3, 2, 10
		remote.Remote = func(context.Context) (kc.Remote, error) { return kc.Serve(), nil }
		var answers []float64
		for _, o := range []kc.Options{alone, several, remote, reseeded} {
			result, err := kc.Estimate(t.Context(), g, o)
			if err != nil {
				t.Fatalf("%s: %v", method, err)
			}
			answers = append(answers, result.Kemeny)
		}
		if answers[1] != answers[0] || answers[2] != answers[0] || answers[3] == answers[0] {
			t.Errorf("%s gives %v alone, on goroutines, on remotes and with another seed", method, answers)
		}
	}
}
