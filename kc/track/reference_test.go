package track_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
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
