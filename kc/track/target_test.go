package track_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

// streamOf returns the stream of the paper's authors, or else 100 insertions and 100 deletions.
func streamOf(b *testing.B, name string) (*graph.Graph, []track.Update) {
	if name == "hepth" {
		return refdata.Graph(b, "hepth-base"), referenceStream(b, name)
	}
	g := refdata.Graph(b, name)
	return g, track.Generate(g, 100, 100, 1)
}

// cost is the mean seconds of a stream's updates, and the mean half-width of their intervals.
type cost struct{ all, mending, redrawing, redraws, width float64 }

// timeStream takes each update's least time over the rounds, which a passing load on the
// machine can't raise. After each round it calls beside, to time the other side of a ratio.
func timeStream(b *testing.B, g *graph.Graph, updates []track.Update, o track.Options, rounds int, beside func(width float64)) (c cost) {
	seconds, count := slices.Repeat([]float64{math.Inf(1)}, len(updates)), float64(len(updates))
	for range rounds {
		c = cost{}
		for i, step := range play(b, g, updates, o)[1:] {
			seconds[i] = min(seconds[i], step.Seconds)
			if c.all, c.width = c.all+seconds[i]/count, c.width+(step.High/step.Kemeny-1)/count; step.Restart == "" {
				c.mending += seconds[i]
			} else {
				c.redrawing, c.redraws = c.redrawing+seconds[i], c.redraws+1
			}
		}
		beside(c.width)
	}
	c.mending, c.redrawing = c.mending/(count-c.redraws), c.redrawing/c.redraws
	return c
}

// timeFresh returns the mean seconds of an estimate, whose number of trees may vary with the seed.
func timeFresh(b *testing.B, g *graph.Graph, o kc.Options) float64 {
	const seeds = 6
	began := time.Now()
	for o.Seed = range uint64(seeds) {
		testkit.Must(kc.Estimate(b.Context(), g, o))
	}
	return time.Since(began).Seconds() / seeds
}

func BenchmarkTargetUpdateAsInThePaper(b *testing.B) {
	for _, name := range []string{"hepth", "enron"} {
		g, updates := streamOf(b, name)
		for _, method := range []track.Method{track.ISM, track.BSM} {
			asMany, asWide := math.Inf(1), math.Inf(1)
			rounds := map[bool]int{true: 3, false: 1}[name == "hepth"]
			c := timeStream(b, g, updates, track.Options{Method: method, Estimator: kc.TTF, Samples: 100, Workers: 1, Seed: 1}, rounds, func(width float64) {
				asMany = min(asMany, timeFresh(b, g, kc.Options{Method: kc.TTF, Samples: 100, Workers: 1}))
				asWide = min(asWide, timeFresh(b, g, kc.Options{Method: kc.TTF, RelativeError: width, Workers: 1}))
			})
			if method == track.BSM {
				ratio.Figure(name+": a fresh `ttf` as wide over a `bsm` update", asWide/c.all)
				continue
			}
			ratio.AtLeast(name+": 100 new trees over an `ism` update that does not redraw", asMany/c.mending, 10)
			ratio.AtMost(name+": an update that redraws over a plain estimate with as many trees", c.redrawing/asMany, 1.5)
			ratio.AtLeast(name+": a fresh `ttf` as wide over an `ism` update, redraws counted", asWide/c.all, 1)
			ratio.Figure(name+": the share of `ism` updates that redraw", c.redraws/float64(len(updates)))
		}
	}
}

func BenchmarkTargetUpdateBalanced(b *testing.B) {
	for _, name := range []string{"hepth", "enron"} {
		g, updates := streamOf(b, name)
		for workers := 1; workers <= 2; workers++ {
			fresh := math.Inf(1)
			c := timeStream(b, g, updates, track.Options{Method: track.Balanced, Workers: workers, Seed: 1}, 3, func(width float64) {
				fresh = min(fresh, timeFresh(b, g, kc.Options{Method: kc.Cut, RelativeError: width, Workers: workers}))
			})
			ratio.AtLeast(fmt.Sprintf("%s, workers %d: a fresh `cut` as wide over a `balanced` update, redraws counted", name, workers), fresh/c.all, float64(20/workers))
		}
	}
}

func BenchmarkTargetUpdateTwins(b *testing.B) {
	g := refdata.Graph(b, "twins")
	seconds := ratio.Fastest(1,
		func() { play(b, g, track.Generate(g, 50, 50, 1), track.Options{Workers: 1}) },
		func() { testkit.Must(kc.Estimate(b.Context(), g, kc.Options{Method: kc.Cut, Workers: 1})) })
	ratio.Figure("twins: seconds for the default to start and follow 100 updates", seconds[0])
	ratio.AtLeast("twins: one `cut` to ±1% over that", seconds[1]/seconds[0], 1)
}

// A round is a preview, the edit and its undo, on a grid whose edits only reweigh it.
func BenchmarkTargetUpdateLate(b *testing.B) {
	draft := testkit.Must(track.NewDraft(graph.Grid(60, 60)))
	tracker := testkit.Must(draft.Track(b.Context(), track.Options{Workers: 1}))
	defer tracker.Close()
	rounds := func() {
		for u := range 300 {
			testkit.Must(draft.Preview(b.Context(), add(u, u+500), effect.Options{Workers: 1}))
			apply(b, tracker, add(u, u+500))
			testkit.Must(tracker.Undo(b.Context()))
		}
	}
	early := ratio.Fastest(3, rounds)[0]
	for i := range 10_000 {
		apply(b, tracker, weighing(0.1, add(i%3500, i%3500+60)))
	}
	ratio.AtMost("a preview, an edit and an undo after 10,000 edits over the same after none", ratio.Fastest(3, rounds)[0]/early, 1.2)
}

// BenchmarkTargetUpdateBias takes R from the stored trees on a small graph, where
// one edge matters most. The bias is in standard deviations of one estimate.
func BenchmarkTargetUpdateBias(b *testing.B) {
	const seeds = 10_000
	g := oracle.Clusters(rand.New(rand.NewPCG(1, 1)), 2, 20, 15)
	updates := track.Generate(g, 3, 0, 1)
	want := play(b, g, updates, track.Options{Method: track.Exact})[3].Kemeny
	for _, method := range []track.Method{track.ISM, track.BSM} {
		for _, estimator := range []kc.Method{kc.Cut, kc.TTF} {
			values := make([]float64, seeds)
			for seed := range values {
				o := track.Options{Method: method, Estimator: estimator, Samples: 100, RedrawBelow: track.NeverRedraw, Seed: uint64(seed), Workers: 1}
				values[seed] = play(b, g, updates, o)[3].Kemeny
			}
			mean, deviation := stat.MeanStdDev(values, nil)
			ratio.Figure(fmt.Sprintf("the bias of `%s` with `%s` and 100 trees, in standard deviations (± 0.02)", method, estimator), (mean-want)/deviation)
		}
	}
}
