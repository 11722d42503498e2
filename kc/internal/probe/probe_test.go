package probe_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/probe"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// estimate samples a graph as a run would, and returns the interval and the plan.
func estimate(tb testing.TB, g *graph.Graph, seed uint64, relativeError float64) (low, high float64, plan *probe.Plan) {
	plan = &probe.Plan{Seed: seed}
	prober := probe.NewProber(testkit.Must(probe.OfGraph(tb.Context(), g, seed, nil)), plan)
	forecast := testkit.Must(prober.Prepare(tb.Context(), relativeError, 16, nil))
	tally := sampling.NewTally(sampling.Rule{RelativeError: relativeError, Confidence: 0.95, Slack: forecast.Slack})
	for met := false; !met; {
		met = tally.Add(sampling.Value{F: testkit.Must(prober.Sample(tb.Context(), tally.Count()))})
	}
	return tally.Mean() - tally.Radius(), tally.Mean() + tally.Radius(), plan
}

func coverage(tb testing.TB, seeds uint64, report func(name string, share, guesses float64)) {
	random := rand.New(rand.NewPCG(24, 4))
	for name, g := range map[string]*graph.Graph{
		"wide": oracle.Wide(random, 300), "cloud": oracle.Cloud(random, 300), "communities": oracle.Clusters(random, 3, slices.Repeat([]int{12}, 30)...),
	} {
		want, held, guesses := testkit.Must(kc.Estimate(tb.Context(), g, kc.Options{Method: kc.Exact})).Kemeny, 0, 0
		for seed := range seeds {
			low, high, plan := estimate(tb, g, seed, 0.005)
			guesses += plan.Guesses
			if low <= want && want <= high {
				held++
			}
		}
		report(name, float64(held)/float64(seeds), float64(guesses)/float64(seeds))
	}
}

// The seeds are fixed. Intervals that hold 96% of the time would fail this once in 50 sets of seeds.
func TestIntervalsOfTwoLevelsHold(t *testing.T) {
	var guesses float64
	coverage(t, 200, func(name string, share, mean float64) {
		guesses += mean
		if share < 0.93 {
			t.Errorf("%s: they hold %v of the time", name, share)
		}
	})
	if guesses < 3 {
		t.Errorf("the first level was hardly used: %v guesses a sample", guesses/3)
	}
}

func BenchmarkTargetTwoLevelCoverage(b *testing.B) {
	coverage(b, 1000, func(name string, share, _ float64) {
		ratio.AtLeast("95% intervals that hold in 1,000 seeds, "+name, share, 0.93)
	})
}
