package track_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/internal/ratio"
	"github.com/twoforest/twoforest/internal/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

// referenceStream returns the updates that the paper's authors made to a graph.
func referenceStream(tb testing.TB, name string) (updates []track.Update) {
	text, err := os.ReadFile(refdata.Path(tb, "data/"+name+"-updates.txt"))
	if err != nil {
		tb.Fatal(err)
	}
	for words := range slices.Chunk(strings.Fields(string(text)), 3) {
		updates = append(updates, track.Update{Remove: words[0] == "-", U: words[1], V: words[2]})
	}
	return updates
}

func play(tb testing.TB, g *graph.Graph, updates []track.Update, o track.Options) []track.Step {
	tracker := start(tb, g, o)
	defer tracker.Close()
	steps := []track.Step{tracker.Last()}
	for _, u := range updates {
		steps = append(steps, apply(tb, tracker, u))
	}
	return steps
}

// A sampled step must be within twice its interval, or four standard errors.
func TestReferenceStreams(t *testing.T) {
	for _, name := range []string{"powergrid", "hepth"} {
		for _, o := range []track.Options{{Method: track.Exact}, {Samples: 64}} {
			steps := play(t, refdata.Graph(t, name+"-base"), referenceStream(t, name), o)
			for _, row := range refdata.Table(t, "data/"+name+"-updates-expected.tsv") {
				step, want := steps[int(row.Number(t, "step"))], row.Number(t, "kemeny")
				if !(math.Abs(step.Kemeny-want) <= max(1e-8*want, 2*(step.High-step.Kemeny))) {
					t.Errorf("%s, %s, step %d: got %v, want %v", name, step.Method, step.Step, step, want)
				}
			}
		}
	}
}

// BenchmarkTargetUpdate plays 100 insertions and 100 deletions on one core. The
// fresh estimate is asked for the mean width of the tracker's intervals.
func BenchmarkTargetUpdate(b *testing.B) {
	for _, name := range []string{"hepth", "enron"} {
		var g *graph.Graph
		var updates []track.Update
		if name == "hepth" {
			g, updates = refdata.Graph(b, "hepth-base"), referenceStream(b, name)
		} else {
			g = refdata.Graph(b, name)
			updates = track.Generate(g, 100, 100, 1)
		}
		for _, method := range sampled {
			b.Run(name+"/"+string(method), func(b *testing.B) {
				o, rounds := track.Options{Method: method, Estimator: kc.Cut, Workers: 1, Seed: 1}, 3
				if method != track.Balanced {
					o.Estimator, o.Samples, rounds = kc.TTF, 64, 1
				}
				mean, median := speedUp(b, g, updates, o, rounds)
				what := name + ": a fresh " + string(o.Estimator) + " estimate over the "
				if method == track.Balanced {
					ratio.AtLeast(what+"mean balanced update, redraws included", mean, 10)
					ratio.AtLeast(what+"median balanced update", median, 30)
				} else {
					ratio.Figure(what+"mean "+string(method)+" update, redraws included", mean)
					ratio.Figure(what+"median "+string(method)+" update", median)
				}
			})
		}
	}
}

// speedUp returns how many times dearer a fresh estimate is than the mean and
// the median update. A seed repeats the same work, so each side takes its least
// time over some rounds, which a passing load on the machine can't raise.
func speedUp(b *testing.B, g *graph.Graph, updates []track.Update, o track.Options, rounds int) (mean, median float64) {
	const estimates = 6 // their numbers of trees vary with the seed
	seconds, fresh := slices.Repeat([]float64{math.Inf(1)}, len(updates)), math.Inf(1)
	var width float64
	var redraws int
	for range rounds {
		width, redraws = 0, 0
		for i, step := range play(b, g, updates, o)[1:] {
			seconds[i], width = min(seconds[i], step.Seconds), width+(step.High/step.Kemeny-1)/float64(len(updates))
			if step.Restart != "" {
				redraws++
			}
		}
		began := time.Now()
		for seed := range uint64(estimates) {
			if _, err := kc.Estimate(b.Context(), g, kc.Options{Method: o.Estimator, RelativeError: width, Workers: 1, Seed: seed}); err != nil {
				b.Fatal(err)
			}
		}
		fresh = min(fresh, time.Since(began).Seconds()/estimates)
	}
	for _, s := range seconds {
		mean += s / float64(len(seconds))
	}
	slices.Sort(seconds)
	median = seconds[len(seconds)/2]
	b.Logf("±%.2f%%: fresh %.1f ms, mean update %.3f ms, median %.3f ms, %d redraws", 100*width, 1e3*fresh, 1e3*mean, 1e3*median, redraws)
	return fresh / mean, fresh / median
}
