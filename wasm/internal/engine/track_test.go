package engine

import (
	"math"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

func TestTrackersWorkersLiveUntilItIsClosed(t *testing.T) {
	e, g := inProcess(), graph.Grid(30, 30)
	if _, _, err := ask(t.Context(), e, protocol.Load, protocol.LoadParams{Generator: &protocol.Recipe{Kind: "grid", Values: []float64{30, 30}}}, nil, nil); err != nil {
		t.Fatal(err)
	}
	settings, updates := protocol.TrackSettings{Samples: 40, Seed: 2}, track.Generate(g, 5, 5, 1)
	for range 2 {
		if _, _, err := ask(t.Context(), e, protocol.TrackStart, protocol.TrackParams{TrackSettings: settings}, nil, nil); err != nil {
			t.Fatal(err)
		}
	}
	tracked, _, err := ask(t.Context(), e, protocol.TrackApply, protocol.TrackUpdates{Updates: append(updates, updates[9], updates[0])}, nil, nil)
	if err != nil || len(tracked.Applied) != 10 || !protocol.Has(tracked.Failure, protocol.Refused) || e.open.Load() != 3 {
		t.Fatalf("got %+v (%v), with %d workers", tracked, err, e.open.Load())
	}
	here, _ := track.New(t.Context(), g, settings.Options())
	defer here.Close()
	for i, u := range updates {
		want, _ := here.Apply(t.Context(), u)
		if got := tracked.Applied[i]; got.Step.Kemeny != want.Kemeny || got.Before+got.After != 1 || (got.After == 0) != u.Remove {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
	if _, _, err := ask(t.Context(), e, protocol.TrackClose, protocol.None{}, nil, nil); err != nil || e.open.Load() != 0 {
		t.Errorf("%d workers are left (%v)", e.open.Load(), err)
	}
}

func TestATrackerStartsFromEditsAndEndsWithItsGraph(t *testing.T) {
	e := inProcess()
	if _, err := e.loadText(t, "a b\nb c\n"); err != nil {
		t.Fatal(err)
	}
	stream, _, err := ask(t.Context(), e, protocol.ReadUpdates, protocol.LoadParams{Name: "u.txt"}, Bytes("+ c \"new one\"\n\n+ a \"new one\"\n"), nil)
	if err != nil || len(stream.Updates) != 2 || stream.Updates[1].Line != 3 {
		t.Fatalf("got %+v (%v)", stream, err)
	}
	edits := protocol.Listed(stream.Updates[0].Update, stream.Updates[1].Update)
	step, _, err := ask(t.Context(), e, protocol.TrackStart, protocol.TrackParams{Edits: &edits}, nil, nil)
	if err != nil || math.Abs(step.Kemeny-2.5) > 1e-12 {
		t.Errorf("a cycle of four gives %v (%v)", step, err)
	}
	pair, _, _ := ask(t.Context(), e, protocol.EditedPair, protocol.PairParams{Edits: edits, U: "new one", V: "a"}, nil, nil)
	_, file, err := ask(t.Context(), e, protocol.Edited, protocol.EditedParams{Edits: edits, Format: "csv"}, nil, nil)
	if err != nil || pair.Weight != 1 || strings.Count(string(file), "new one") != 2 {
		t.Errorf("the pair is %+v, and the file (%v):\n%s", pair, err, file)
	}
	if _, err := e.loadText(t, "a b\n"); err != nil {
		t.Fatal(err)
	}
	if _, _, err := ask(t.Context(), e, protocol.TrackApply, protocol.TrackUpdates{Updates: edits.All}, nil, nil); err == nil {
		t.Error("the tracker of the graph before took an update")
	}
}

func TestTheEngineKeepsTheEditsAndAsksForThoseThatItLacks(t *testing.T) {
	e := inProcess()
	if _, err := e.loadText(t, "a b\nb c\nc d\n"); err != nil {
		t.Fatal(err)
	}
	first, second, other := track.Update{U: "a", V: "d"}, track.Update{U: "a", V: "c"}, track.Update{U: "a", V: "c", Weight: 3}
	weight := func(edits protocol.Edits) (float64, error) {
		pair, _, err := ask(t.Context(), e, protocol.EditedPair, protocol.PairParams{Edits: edits, U: "a", V: "c"}, nil, nil)
		return pair.Weight, err
	}
	apply := func(from protocol.Edits, updates ...track.Update) track.Step {
		tracked, _, err := ask(t.Context(), e, protocol.TrackApply, protocol.TrackUpdates{Edits: &from, Updates: updates}, nil, nil)
		if err != nil || tracked.Failure != nil {
			t.Fatal(err, tracked.Failure)
		}
		return tracked.Applied[len(updates)-1].Step
	}
	if _, _, err := ask(t.Context(), e, protocol.TrackStart, protocol.TrackParams{Edits: &protocol.Edits{}}, nil, nil); err != nil {
		t.Fatal(err)
	}
	one := protocol.Edits{}.Then(first)
	want := apply(protocol.Edits{}, first, first, second)
	if got, err := weight(one.Then(second)); got != 1 || err != nil {
		t.Errorf("by their hash alone, the edits give %v (%v)", got, err)
	}
	if _, _, err := ask(t.Context(), e, protocol.TrackUndo, one, nil, nil); err != nil {
		t.Fatal(err)
	}
	if got := apply(one, second); got.Restart != "" || math.Abs(got.Kemeny-want.Kemeny) > 1e-12 {
		t.Errorf("undone and done again, it gives %+v, and gave %v", got, want)
	}
	if _, err := weight(one.Then(other)); !protocol.Has(err, protocol.Behind) {
		t.Errorf("edits that it never had give %v", err)
	}
	if got, err := weight(protocol.Listed(first, other)); got != 3 || err != nil {
		t.Errorf("listed, they give %v (%v)", got, err)
	}
	if got := apply(one, second); got.Restart == "" || math.Abs(got.Kemeny-want.Kemeny) > 1e-12 {
		t.Errorf("after the draft moved by itself, the tracker gives %+v, want %v", got, want)
	}
}
