package track_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

// Each edit is previewed, made, and later undone: by the tracker, or apart from it.
func TestADraftPreviewsAndUndoesEveryKindOfEdit(t *testing.T) {
	for _, method := range []track.Method{track.Auto, track.Balanced} {
		source := rand.New(rand.NewPCG(3, 1))
		g := oracle.Connected(source, 8, 2, 3)
		draft := testkit.Must(track.NewDraft(g))
		tracker := testkit.Must(draft.Track(t.Context(), track.Options{Method: method, Samples: map[track.Method]int{track.Balanced: 2000}[method], Loops: true, Workers: 1}))
		defer tracker.Close()
		check := func(step track.Step, want float64) {
			t.Helper()
			if !(math.Abs(step.Kemeny-want) <= 3*(step.High-step.Kemeny)+1e-9*want) {
				t.Fatalf("%s: got %+v, want %v", method, step, want)
			}
		}
		graphs, values := []*graph.Graph{testkit.Must(draft.Graph())}, []float64{oracle.Kemeny(g)}
		for _, m := range wander(t, source, g, 300, 20, 14, true) {
			change, before := testkit.Must(draft.Preview(t.Context(), m.Update, effect.Options{})), values[len(values)-1]
			if math.Abs(change.Delta-(m.kemeny-before)) > 1e-9*(before+m.kemeny) || change.NodesAfter != m.nodes ||
				!reflect.DeepEqual(testkit.Must(draft.Graph()), graphs[len(graphs)-1]) {
				t.Fatalf("%s: the preview of %+v is %+v, from %v", method, m, change, before)
			}
			check(apply(t, tracker, m.Update), m.kemeny)
			graphs, values = append(graphs, testkit.Must(draft.Graph())), append(values, m.kemeny)
		}
		for draft.Edits() > 0 {
			apart := draft.Edits()%7 == 0
			if apart {
				draft.Undo()
			}
			step := testkit.Must(tracker.Undo(t.Context()))
			if check(step, values[draft.Edits()]); apart && step.Restart == "" || !reflect.DeepEqual(testkit.Must(draft.Graph()), graphs[draft.Edits()]) {
				t.Fatalf("%s: back at %d edits the graph is another, or the step is %+v", method, draft.Edits(), step)
			}
		}
		if _, err := tracker.Undo(t.Context()); !errors.Is(err, track.ErrRefused) {
			t.Errorf("with nothing to undo: %v", err)
		}
	}
}

func TestEditsAndUndosCopyNoGraph(t *testing.T) {
	draft := testkit.Must(track.NewDraft(graph.Grid(200, 200)))
	for _, u := range track.Generate(graph.Grid(200, 200), 5000, 5000, 1) {
		if err := draft.Apply(u); err != nil {
			t.Fatal(err)
		}
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range 100 {
		if err := draft.Apply(weighing(2, add(7, 8))); err != nil || draft.Weight("8", "7") < 2 {
			t.Fatal(err)
		}
		draft.Undo()
	}
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("100 edits and undos allocated %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}
