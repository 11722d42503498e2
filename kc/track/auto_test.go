package track_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

func exactly(t *testing.T, tracker *track.Tracker) float64 {
	return testkit.Must(kc.Estimate(t.Context(), testkit.Must(tracker.Graph()), kc.Options{Method: kc.Exact})).Kemeny
}

// A sampled step must be within twice its interval, which is four standard errors.
func TestAutoChoosesAndGivesExactChanges(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for want, g := range map[track.Method]*graph.Graph{
		track.Exact: graph.Grid(30, 30), track.Balanced: oracle.Clusters(source, 0, 3000), track.Deflated: oracle.Clusters(source, 3, 2200, 2200),
	} {
		tracker := start(t, g, track.Options{})
		before := exactly(t, tracker)
		last := g.Nodes() - 1
		for _, u := range []track.Update{add(0, last), add(1, "leaf"), add("leaf", last-1), remove(0, last), remove(1, "leaf"), remove("leaf", last-1)} {
			step, after := apply(t, tracker, u), exactly(t, tracker)
			if step.Method != want || step.Estimator != kc.Cut || !(math.Abs(step.Kemeny-after) <= 2*(step.High-step.Kemeny)+1e-9*after) {
				t.Fatalf("got %+v, want %v by %s", step, after, want)
			}
			if step.Delta == nil || !testkit.Near(*step.Delta, after-before, 1e-5) {
				t.Fatalf("%s, %+v: got %s, want the change %v", want, u, testkit.Must(json.Marshal(step)), after-before)
			}
			before = after
		}
	}
}

// The memory allows a factor of the path, but not of the graph that it becomes.
func TestAutoChangesItsMindAndSaysSo(t *testing.T) {
	g := graph.Path(400)
	tracker := start(t, g, track.Options{Memory: 700_000, RelativeError: 0.05, Workers: 1})
	for _, u := range track.Generate(g, 3000, 0, 1) {
		if step := apply(t, tracker, u); step.Method != track.Exact {
			if step.Step < 10 || !strings.Contains(step.Restart, "too dear") || !strings.Contains(strings.Join(step.Notes, ""), string(step.Method)) ||
				math.Abs(step.Kemeny-exactly(t, tracker)) > 2*(step.High-step.Kemeny) {
				t.Errorf("got %+v", step)
			}
			return
		}
	}
	t.Error("it stayed exact")
}

func TestOptionsOfStoredTreesMeanSampling(t *testing.T) {
	for _, o := range []track.Options{{Samples: 40}, {Estimator: kc.Cut}, {Method: track.Auto, RedrawBelow: 0.3}} {
		if step := start(t, graph.Grid(4, 4), o).Last(); step.Method != track.Balanced || step.Exact {
			t.Errorf("%+v gives %+v", o, step)
		}
	}
}

func TestRedrawsBelowTheShareGiven(t *testing.T) {
	g := graph.Grid(12, 12)
	for _, share := range []float64{0.2, 0.9} {
		tracker, least := start(t, g, track.Options{Samples: 200, RedrawBelow: share}), 1.0
		for _, u := range track.Generate(g, 100, 100, 1) {
			least = min(least, apply(t, tracker, u).EffectiveSamples/200)
		}
		if least <= share || least > share+0.08 {
			t.Errorf("with %v, the effective share fell to %v", share, least)
		}
	}
}

// At a true coverage of 95%, fewer than 180 of 200 has a chance of 0.1%.
func TestTreesThatAreNeverRedrawnKeepAnHonestInterval(t *testing.T) {
	g := oracle.Connected(rand.New(rand.NewPCG(5, 1)), 60, 120, 1)
	updates := track.Generate(g, 60, 60, 1)
	want := play(t, g, updates, track.Options{Method: track.Exact})
	for _, estimator := range []kc.Method{kc.Cut, kc.TTF} {
		held := map[int]int{}
		for seed := range uint64(200) {
			steps := play(t, g, updates, track.Options{Method: track.ISM, Estimator: estimator, Samples: 64, RedrawBelow: track.NeverRedraw, Seed: seed, Workers: 1})
			for _, at := range []int{3, 20, 60, 120} {
				if steps[at].Low <= want[at].Kemeny && want[at].Kemeny <= steps[at].High {
					held[at]++
				}
			}
			if last := steps[120]; slices.ContainsFunc(steps, func(s track.Step) bool { return s.Restart != "" }) || !(last.High < 1e3*last.Kemeny) {
				t.Fatalf("it redrew, or ended at %+v", last)
			}
		}
		if t.Logf("%s: of 200 intervals, these held κ: %v", estimator, held); min(held[3], held[20], held[60], held[120]) < 180 {
			t.Fail()
		}
	}
}
