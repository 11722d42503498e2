package track_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/track"
)

var sampled = []track.Method{track.Balanced, track.ISM, track.BSM}

func start(tb testing.TB, g *graph.Graph, o track.Options) *track.Tracker {
	tb.Helper()
	tracker, err := track.New(tb.Context(), g, o)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(tracker.Close)
	return tracker
}

func apply(tb testing.TB, tracker *track.Tracker, updates ...track.Update) (step track.Step) {
	tb.Helper()
	for _, u := range updates {
		var err error
		if step, err = tracker.Apply(tb.Context(), u); err != nil {
			tb.Fatalf("%+v: %v", u, err)
		}
	}
	return step
}

func add(u, v any) track.Update { return track.Update{U: fmt.Sprint(u), V: fmt.Sprint(v)} }

func remove(u, v any) track.Update {
	return track.Update{Remove: true, U: fmt.Sprint(u), V: fmt.Sprint(v)}
}

func weighing(weight float64, u track.Update) track.Update {
	u.Weight = weight
	return u
}

// moment is an update, and the largest component after it.
type moment struct {
	track.Update
	nodes, edges int
	kemeny       float64
}

// wander makes a stream on up to the given number of nodes that hovers around
// the given number of edges. It keeps its own list of edges, and takes each κ
// from eigenvalues.
func wander(tb testing.TB, source *rand.Rand, g *graph.Graph, steps, nodes, hover int, weighted bool) (stream []moment) {
	edges, known := slices.Collect(g.All()), int32(g.Nodes())
	for len(stream) < steps {
		e := graph.Edge{U: source.Int32N(known), V: source.Int32N(min(known+1, int32(nodes))), Weight: 1}
		if source.IntN(2*hover) < len(edges) {
			e = edges[source.IntN(len(edges))]
		}
		u := add(e.U, e.V)
		at := slices.IndexFunc(edges, func(o graph.Edge) bool { return o.U == e.U && o.V == e.V || o.U == e.V && o.V == e.U })
		switch kind := source.IntN(6); {
		case at < 0 && weighted:
			u.Weight = 0.2 + 3*source.Float64()
			edges = append(edges, graph.Edge{U: e.U, V: e.V, Weight: u.Weight})
		case at < 0:
			edges = append(edges, e)
		case weighted && kind == 0:
			u.Weight = 2 * source.Float64()
			edges[at].Weight += u.Weight
		case weighted && kind == 1:
			u.Remove, u.Weight = true, 0.7*edges[at].Weight
			edges[at].Weight -= u.Weight
		default:
			u.Remove, edges = true, slices.Delete(edges, at, at+1)
		}
		known = max(known, e.V+1)
		whole, err := graph.New(int(known), edges)
		if err != nil {
			tb.Fatal(err)
		}
		largest, _ := whole.Largest()
		stream = append(stream, moment{u, largest.Nodes(), largest.Edges(), oracle.Kemeny(largest)})
	}
	return stream
}

// The graphs are sparse, so that they keep falling apart and joining. A sampled
// step must be within three times its interval, which is some six standard
// errors: not one of the 15,000 should miss by chance.
func TestFollowsTheLargestComponent(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(4) {
		source := rand.New(rand.NewPCG(seed, 1))
		g := oracle.Connected(source, 8, 2, 1)
		stream := wander(t, source, g, 600, 24, 10+4*int(seed), seed%2 == 1)
		for _, method := range track.Methods() {
			for _, estimator := range []kc.Method{kc.Cut, kc.TTF} {
				tracker := start(t, g, track.Options{Method: method, Estimator: estimator, Samples: 100, Seed: seed, Loops: true, Workers: 1})
				for i, want := range stream {
					step := apply(t, tracker, want.Update)
					if step.Step != i+1 || step.Nodes != want.nodes || step.Edges != want.edges ||
						!(math.Abs(step.Kemeny-want.kemeny) <= 3*(step.High-step.Kemeny)+1e-9*want.kemeny) {
						t.Fatalf("%s, %s, seed %d: got %+v, want %+v", method, estimator, seed, step, want)
					}
					for _, phrase := range []string{"new node", "bridge", "gained", "outside", "Another"} {
						seen[phrase] += strings.Count(strings.Join(step.Notes, ""), phrase)
					}
				}
			}
		}
	}
	for phrase, count := range seen {
		if count < 40 {
			t.Errorf("only %d notes say %q", count, phrase)
		}
	}
}

// At a true coverage of 95%, fewer than 180 of 200 has a chance of 0.1%.
func TestIntervalHoldsTheLastValue(t *testing.T) {
	source := rand.New(rand.NewPCG(5, 1))
	g := oracle.Connected(source, 20, 25, 1)
	stream := wander(t, source, g, 200, 24, 45, false)
	for _, method := range sampled {
		t.Run(string(method), func(t *testing.T) {
			held, want := 0, stream[len(stream)-1].kemeny
			for seed := range uint64(200) {
				tracker := start(t, g, track.Options{Method: method, Samples: 64, Seed: seed, Loops: true, Workers: 1})
				for _, m := range stream {
					apply(t, tracker, m.Update)
				}
				last := tracker.Last()
				if last.High-last.Low > want/5 {
					t.Fatalf("%v is too wide to tell anything", last)
				}
				if last.Low <= want && want <= last.High {
					held++
				}
			}
			if t.Logf("%d of 200 intervals hold κ", held); held < 180 {
				t.Fail()
			}
		})
	}
}

// With many trees the interval is narrow enough to show a wrong weight or share,
// and no fresh start may hide one. Twice the interval is four standard errors.
func TestMaintainedSampleIsUnbiased(t *testing.T) {
	source := rand.New(rand.NewPCG(8, 1))
	g := oracle.Connected(source, 7, 9, 10)
	stream, kept := wander(t, source, g, 30, 7, 12, true), 0
	for i, method := range append(sampled, track.ISM, track.BSM) {
		// With ttf, R comes from another estimator.
		tracker := start(t, g, track.Options{Method: method, Estimator: []kc.Method{kc.Cut, kc.TTF}[i/3], Samples: 20000 * (1 + 9*(i/3)), Loops: true})
		for _, want := range stream {
			step := apply(t, tracker, want.Update)
			if radius := step.High - step.Kemeny; math.Abs(step.Kemeny-want.kemeny) > 2*radius || radius > 0.005*want.kemeny {
				t.Errorf("%s, step %d: got %v, want %v", method, step.Step, step, want.kemeny)
			}
			if step.Restart == "" {
				kept++
			}
		}
	}
	if kept < 125 {
		t.Errorf("only %d of 150 steps kept their trees", kept)
	}
}

func TestRedrawsWhenTheEffectiveSizeHasHalved(t *testing.T) {
	g := graph.Grid(12, 12)
	for _, o := range []track.Options{{Samples: 100}, {Method: track.Balanced, RelativeError: 0.02}} {
		tracker, redraws := start(t, g, o), 0
		for _, u := range track.Generate(g, 60, 60, 1) {
			step := apply(t, tracker, u)
			if 2*step.EffectiveSamples <= float64(step.Samples) || o.Samples == 0 && step.High > 1.02*step.Kemeny {
				t.Fatalf("step %d is %v", step.Step, step)
			}
			if strings.Contains(step.Restart, "halved") {
				if redraws++; step.EffectiveSamples != float64(step.Samples) {
					t.Errorf("after a redraw: %v", step)
				}
			}
		}
		if redraws == 0 || redraws > 30 {
			t.Errorf("%d redraws in 120 updates", redraws)
		}
	}
}

func TestWeightsChangeByTheAmountGiven(t *testing.T) {
	triangle, _ := graph.New(3, []graph.Edge{{U: 0, V: 1, Weight: 2}, {U: 0, V: 2, Weight: 3}, {U: 1, V: 2, Weight: 4}})
	tracker := start(t, triangle, track.Options{Method: track.Exact, Loops: true})
	for _, c := range []struct {
		update track.Update
		want   float64 // from NetworkX's tests
	}{
		{weighing(1, add(0, 1)), 147.0 / 110},
		{add(1, 0), 147.0 / 110},
		{weighing(1, remove(1, 0)), 35.0 / 26},
		{add(0, 0), 357.0 / 247},
		{remove(0, 0), 35.0 / 26},
		{weighing(2, remove(0, 1)), 1.5},
	} {
		if step := apply(t, tracker, c.update); math.Abs(step.Kemeny-c.want) > 1e-12 {
			t.Errorf("after %+v: got %v, want %v", c.update, step.Kemeny, c.want)
		}
	}
}

func TestEditGivesTheTrackersGraph(t *testing.T) {
	source := rand.New(rand.NewPCG(4, 4))
	g := oracle.Connected(source, 8, 4, 3)
	tracker, stream := start(t, g, track.Options{Method: track.Exact, Loops: true}), wander(t, source, g, 200, 16, 30, true)
	var updates []track.Update
	for _, m := range stream {
		updates = append(updates, m.Update)
	}
	apply(t, tracker, updates...)
	want, _ := tracker.Graph()
	got, err := track.Edit(g, updates)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("got %v (%v), want %v", got, err, want)
	}
	if largest, _ := got.Largest(); math.Abs(oracle.Kemeny(largest)-stream[199].kemeny) > 1e-9 {
		t.Errorf("the edited graph has κ = %v, want %v", oracle.Kemeny(largest), stream[199].kemeny)
	}
	if _, err := track.Edit(g, []track.Update{add(0, "x"), remove(1, "x")}); !errors.Is(err, track.ErrRefused) || !strings.HasPrefix(err.Error(), "update 2:") {
		t.Errorf("got the error %v", err)
	}
}

func TestSkipsLoopsUnlessAsked(t *testing.T) {
	step := apply(t, start(t, graph.Path(3), track.Options{}), add(1, 1), add("x", "x"))
	if step.Step != 2 || step.Edges != 2 || step.Kemeny != 1.5 || !strings.Contains(step.Notes[0], "loop") {
		t.Errorf("got %+v", step)
	}
}

func TestGrowsFromOneNodeAndBack(t *testing.T) {
	for _, method := range track.Methods() {
		tracker := start(t, graph.Path(1), track.Options{Method: method})
		got := []float64{tracker.Last().Kemeny}
		for _, u := range []track.Update{add(0, "a"), add("b", "a"), remove(0, "a"), remove("a", "b"), add("b", "c")} {
			step := apply(t, tracker, u)
			if got = append(got, math.Round(step.Kemeny*1e9)/1e9); !step.Exact {
				t.Errorf("%s: %v is not marked exact", method, step)
			}
		}
		if want := []float64{0, 0.5, 1.5, 0.5, 0, 0.5}; !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", method, got, want)
		}
	}
}

func TestSurvivesWeightsFarApart(t *testing.T) {
	for _, method := range track.Methods() {
		tracker := start(t, graph.Complete(6), track.Options{Method: method, Samples: 200})
		step := apply(t, tracker, weighing(1e20, add(0, "heavy")), add(1, "heavy"), remove(0, "heavy"), remove(1, "heavy"),
			weighing(1e20, add(0, "heavy")), remove(0, "heavy"), weighing(1e-20, add(0, "light")), remove(0, "light"), remove(2, 3), add(2, 3))
		if want := 25.0 / 6; !(math.Abs(step.Kemeny-want) < 0.02*want) {
			t.Errorf("%s: got %v, want %v", method, step, want)
		}
	}
}

func TestFewTreesAndWildWeightsStayFinite(t *testing.T) {
	for _, method := range sampled {
		source := rand.New(rand.NewPCG(6, 6))
		g := graph.Cycle(9)
		tracker := start(t, g, track.Options{Method: method, Samples: 4})
		for range 400 {
			u := weighing(math.Pow(10, 6*source.Float64()-3), add(source.IntN(9), source.IntN(9)))
			if tracker.Weight(u.U, u.V) > 0 {
				u = remove(u.U, u.V)
			}
			if step := apply(t, tracker, u); !(step.Kemeny > 0 && step.High >= step.Kemeny && step.High < 1e12) {
				t.Fatalf("%s: got %+v", method, step)
			}
		}
	}
}

// timeless drops what depends on the clock.
func timeless(step track.Step) track.Step {
	step.Seconds, step.FreshSeconds = 0, 0
	return step
}

func TestRefusalLeavesNoTrace(t *testing.T) {
	g := graph.Grid(3, 3)
	tracker, twin := start(t, g, track.Options{Method: track.Balanced}), start(t, g, track.Options{Method: track.Balanced})
	for cause, u := range map[string]track.Update{
		`no edge between "0" and "8"`: remove(0, 8),
		`no node "x"`:                 remove(0, "x"),
		"weight -1":                   weighing(-1, add(0, "x")),
		"weight NaN":                  weighing(math.NaN(), add(0, 8)),
		"weight +Inf":                 weighing(math.Inf(1), add(0, 8)),
		"more than a float64":         weighing(1e308, add(0, 8)),
		"weighs only 1":               weighing(2, remove(0, 1)),
		"no name":                     add(0, ""),
	} {
		if _, err := tracker.Apply(t.Context(), u); !errors.Is(err, track.ErrRefused) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%+v: got the error %v, want one with %q", u, err, cause)
		}
	}
	got, want := timeless(apply(t, tracker, add(0, "x"), add(0, 8))), timeless(apply(t, twin, add(0, "x"), add(0, 8)))
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// fuse is a context that ends at a given call of Err.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptedUpdateLeavesTheGraph(t *testing.T) {
	g, _ := graph.New(60, slices.Collect(graph.Grid(3, 3).All()))
	for _, method := range track.Methods() {
		tracker, interrupted := start(t, g, track.Options{Method: method, Samples: 200, Workers: 1}), 0
		for left, u := range []track.Update{add(0, 8), add(0, 8), add(2, "new"), add(9, 10), remove(0, 1)} {
			before, _ := tracker.Graph()
			last := tracker.Last()
			if _, err := tracker.Apply(&fuse{t.Context(), min(left, 1)}, u); err == nil {
				continue
			}
			after, _ := tracker.Graph()
			if interrupted++; !reflect.DeepEqual(before, after) || !reflect.DeepEqual(last, tracker.Last()) {
				t.Errorf("%s: %+v was interrupted, but left a trace", method, u)
			}
		}
		step := apply(t, tracker, add(3, "other"), add(5, "other"))
		whole, _ := tracker.Graph()
		largest, _ := whole.Largest()
		if want := oracle.Kemeny(largest); interrupted < 2 || math.Abs(step.Kemeny-want) > 3*(step.High-step.Kemeny)+1e-9 {
			t.Errorf("%s, after %d interruptions: got %v, want %v", method, interrupted, step, want)
		}
	}
}

func TestStaysWithinItsMemory(t *testing.T) {
	const budget = 400_000
	g := graph.Grid(15, 15)
	tracker := start(t, g, track.Options{Method: track.Balanced, RelativeError: 0.001, Memory: budget})
	first := tracker.Last()
	if !first.Short || len(first.Notes) != 1 || first.Bytes > budget || first.Bytes < budget/2 {
		t.Errorf("got %+v", first)
	}
	for i := range 150 {
		if step := apply(t, tracker, add(i, fmt.Sprint("leaf", i))); step.Bytes > budget {
			t.Fatalf("step %d takes %d bytes", step.Step, step.Bytes)
		}
	}
	if tracker.Last().Samples >= first.Samples {
		t.Errorf("the graph grew, but the trees went from %d to %d", first.Samples, tracker.Last().Samples)
	}
	if _, err := track.New(t.Context(), g, track.Options{Method: track.Balanced, Memory: 1000}); err == nil || !strings.Contains(err.Error(), "allow more memory") {
		t.Errorf("with no room for the trees: %v", err)
	}
}

func TestRejectsBadOptionsAndGraphs(t *testing.T) {
	for _, o := range []track.Options{{Method: "best"}, {Estimator: kc.LEWalk}, {Samples: 2}, {Samples: -1}, {Confidence: 95}, {RedrawBelow: 2}} {
		if _, err := track.New(t.Context(), graph.Path(3), o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	twins, _ := graph.Path(2).WithNames([]string{"a", "a"})
	for _, g := range []*graph.Graph{nil, {}, twins} {
		if _, err := track.New(t.Context(), g, track.Options{}); err == nil {
			t.Errorf("%+v was accepted", g)
		}
	}
}

// With no room for a factor, the changes come from conjugate gradients, which soon learn the slow modes.
func TestRoughChangesKeepSixDigits(t *testing.T) {
	g := oracle.Clusters(rand.New(rand.NewPCG(24, 6)), 3, 900, 700, 600)
	rough := testkit.Must(track.New(t.Context(), g, track.Options{Method: track.Deflated, Memory: 1200 << 10}))
	exact := testkit.Must(track.New(t.Context(), g, track.Options{Method: track.Exact}))
	defer rough.Close()
	defer exact.Close()
	for _, u := range track.Generate(g, 12, 12, 1) {
		got, want := testkit.Must(rough.Apply(t.Context(), u)), testkit.Must(exact.Apply(t.Context(), u))
		if got.Delta == nil || math.Abs(*got.Delta-*want.Delta) > 1e-6*max(math.Abs(*want.Delta), 0.1) {
			t.Fatalf("step %d changes κ by %v, want %v", got.Step, got.Delta, *want.Delta)
		}
	}
}
