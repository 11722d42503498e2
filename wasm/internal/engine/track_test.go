package engine

import (
	"math"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/test/testkit"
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
		if _, _, err := ask(t.Context(), e, protocol.TrackStart, settings, nil, nil); err != nil {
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

// at asks an operation of the graph after some updates, and lists those.
func at[P, U, R any](op protocol.Op[P, U, R], updates ...track.Update) protocol.Op[P, U, R] {
	return protocol.Op[P, U, R](protocol.Version{Hash: protocol.Edits{}.Then(updates...).Hash, All: updates}.Address(string(op)))
}

// byHash does not list them.
func byHash[P, U, R any](op protocol.Op[P, U, R], updates ...track.Update) protocol.Op[P, U, R] {
	return protocol.Op[P, U, R](protocol.Version{Hash: protocol.Edits{}.Then(updates...).Hash}.Address(string(op)))
}

func TestATrackerStartsFromEditsAndEndsWithItsGraph(t *testing.T) {
	e := inProcess()
	testkit.Must(e.loadText(t, "a b\nb c\n"))
	stream, _, err := ask(t.Context(), e, protocol.ReadUpdates, protocol.LoadParams{Name: "u.txt"}, Bytes("+ c \"new one\"\n\n+ a \"new one\"\n"), nil)
	if err != nil || len(stream.Updates) != 2 || stream.Updates[1].Line != 3 {
		t.Fatalf("got %+v (%v)", stream, err)
	}
	edits := []track.Update{stream.Updates[0].Update, stream.Updates[1].Update}
	if step, _ := must(t, e, at(protocol.TrackStart, edits...), protocol.TrackSettings{}); math.Abs(step.Kemeny-2.5) > 1e-12 {
		t.Errorf("a cycle of four gives %v", step)
	}
	if _, file := must(t, e, at(protocol.Write, edits...), protocol.WriteParams{Format: "csv"}); strings.Count(string(file), "new one") != 2 {
		t.Errorf("the file is:\n%s", file)
	}
	testkit.Must(e.loadText(t, "a b\n"))
	if _, _, err := ask(t.Context(), e, protocol.TrackApply, protocol.TrackUpdates{Updates: edits}, nil, nil); err == nil {
		t.Error("the tracker of the graph before took an update")
	}
	if change, _ := must(t, e, at(protocol.WhatIf), track.Update{U: "a", V: "c"}); math.Abs(change.Delta-1) > 1e-12 {
		t.Errorf("a preview on the new graph gives %+v", change)
	}
}

func TestTheEngineKeepsTheEditsAndAsksForThoseThatItLacks(t *testing.T) {
	e := inProcess()
	testkit.Must(e.loadText(t, "a b\nb c\nc d\n"))
	first, second, other := track.Update{U: "a", V: "d"}, track.Update{U: "a", V: "c"}, track.Update{U: "a", V: "c", Weight: 3}
	apply := func(from []track.Update, updates ...track.Update) track.Step {
		tracked, _ := must(t, e, byHash(protocol.TrackApply, from...), protocol.TrackUpdates{Updates: updates})
		if tracked.Failure != nil {
			t.Fatal(tracked.Failure)
		}
		return tracked.Applied[len(updates)-1].Step
	}
	must(t, e, at(protocol.TrackStart), protocol.TrackSettings{})
	want := apply(nil, first, first, second)
	if got, _ := must(t, e, byHash(protocol.Estimate, first, second), protocol.Settings{}); math.Abs(got.Kemeny-want.Kemeny) > 1e-12 {
		t.Errorf("by their hash alone, the edits give %v, want %v", got, want)
	}
	if _, _, err := ask(t.Context(), e, byHash(protocol.Estimate, first, other), protocol.Settings{}, nil, nil); !protocol.Has(err, protocol.Behind) {
		t.Errorf("edits that it never had give %v", err)
	}
	must(t, e, at(protocol.Estimate, first, other), protocol.Settings{})
	must(t, e, byHash(protocol.TrackUndo), protocol.None{})
	if got := apply(nil, first, second); got.Restart != "" || math.Abs(got.Kemeny-want.Kemeny) > 1e-12 {
		t.Errorf("undone and done again, with other versions asked about between, it gives %+v, and gave %v", got, want)
	}
	if change, _ := must(t, e, at(protocol.WhatIf, first), track.Update{Remove: true, U: "a", V: "b"}); math.Abs(change.Delta-(19.0/6-2.5)) > 1e-12 {
		t.Errorf("from a cycle of four to a path gives %+v", change)
	}
	if got := apply([]track.Update{first}, second); got.Restart == "" || math.Abs(got.Kemeny-want.Kemeny) > 1e-12 {
		t.Errorf("after the draft moved by itself, the tracker gives %+v, want %v", got, want)
	}
}
