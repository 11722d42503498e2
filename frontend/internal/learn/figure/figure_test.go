package figure

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// hardSketches are at the limits of what the editor allows.
func hardSketches() map[string]sketch.Sketch {
	uneven := func(g *graph.Graph, heavy func(i int) bool) sketch.Sketch {
		s := sketch.Ring(g)
		for i := range s.Edges {
			if s.Edges[i].Weight = sketch.MinWeight; heavy(i) {
				s.Edges[i].Weight = sketch.MaxWeight
			}
		}
		return s
	}
	return map[string]sketch.Sketch{
		"one edge":      sketch.Ring(graph.Path(2)),
		"long path":     sketch.Ring(graph.Path(sketch.MaxNodes)),
		"long cycle":    sketch.Ring(graph.Cycle(sketch.MaxNodes)),
		"nearly clique": sketch.Ring(graph.Complete(sketch.MaxNodes)).WithoutEdge(0, 5),
		"sticky path":   uneven(graph.Path(sketch.MaxNodes), func(i int) bool { return i%2 == 1 }),
		"sticky grid":   uneven(graph.Grid(4, 5), func(i int) bool { return i%5 == 4 }),
		"many forests":  sketch.Ring(oracle.Connected(rand.New(rand.NewPCG(2, 0)), sketch.MaxNodes, 4, 1)),
	}
}

func preset(id string) sketch.Sketch {
	p, _ := sketch.Find(id)
	return p.Sketch
}

func film(t *testing.T, id string, s sketch.Sketch, choice Choice) *Film {
	t.Helper()
	f, _ := Find(id)
	film, err := f.Film(s, choice)
	if err != nil {
		t.Fatalf("%s: %v", id, err)
	}
	return film
}

func markup(frame Frame) string {
	var text strings.Builder
	_ = draw.Sheet(frame.Panels, "").Component("").Render(context.Background(), &text) // a builder takes every write
	return text.String()
}

func ending(f *Film) string { return f.Frame(f.Steps()-1, None).Caption }

var idAttribute = regexp.MustCompile(` id="[^"]*"`)

func TestEveryFigureDrawsOnEveryGraph(t *testing.T) {
	sketches := hardSketches()
	for _, p := range sketch.Presets {
		sketches[p.ID] = p.Sketch
	}
	for name, s := range sketches {
		for _, f := range All {
			if f.Preset == "" && name != "kite" {
				continue // it brings its own graph
			}
			film, err := f.Film(s, Choice{})
			if _, explained := errors.AsType[remark](err); explained && (strings.HasPrefix(name, "sticky") || len(s.Missing()) == 0) {
				continue
			} else if err != nil {
				t.Fatalf("%s on %s: %v", f.ID, name, err)
			}
			last := film.Steps() - 1
			for _, step := range []int{0, 1, last / 3, last / 2, last - 1, last, film.Poster} {
				frame := film.Frame(min(step, last), []int{None, 0, 1 << 20}[step%3])
				text := markup(frame)
				ids := slices.Sorted(slices.Values(idAttribute.FindAllString(text, -1)))
				if text += frame.Caption; frame.Caption == "" || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "%!") || len(slices.Compact(ids)) < len(ids) {
					t.Fatalf("%s on %s, step %d, is malformed:\n%s", f.ID, name, step, text)
				}
			}
		}
	}
}

func TestFiguresEndOnTheOraclesConstant(t *testing.T) {
	for _, id := range []string{"diamond", "weighted", "barbell", "grid"} {
		g, _ := preset(id).Graph()
		want := draw.Number(oracle.Kemeny(g))
		for _, f := range []string{"walk", "bottleneck", "forests", "ledger", "share", "modes"} {
			if got := ending(film(t, f, preset(id), Choice{})); !strings.Contains(got, " "+want) {
				t.Errorf("%s on %s ends %q, without %s", f, id, got, want)
			}
		}
		if got, _ := Kemeny(preset(id)); math.Abs(got-oracle.Kemeny(g)) > 1e-9 {
			t.Errorf("κ of %s = %v, want %v", id, got, oracle.Kemeny(g))
		}
	}
}

func TestDefaultsMakeTheirPoints(t *testing.T) {
	for id, want := range map[string]string{
		"ledger":    "in opposite directions",
		"cancel":    "22 plus and 1 minus, for 21 forests", // the ladder has 15 trees and a resistance of 7/5 from corner to corner
		"wilson":    "is erased",
		"uniform":   "goes flat",
		"weights":   "exactly its fair share",
		"braess":    "raises κ",
		"linkcut":   "3 ÷ 2 = 1.5", // B–A–C–E, and C–E and one more across
		"cutlink":   "2 ÷ 4 = 0.5", // B–C and D–E across, and A–C–E–D–B
		"rescale":   "R = 47.6%",   // the house has 11 trees, and 21 with B–E
		"fair":      "exactly its fair share",
		"overcount": "once and the second 3 times",
		"term":      "2 + 2 + 3 = 7",
		"modes":     "65.7% of κ",
		"work":      "times as many steps",
		"chain":     "κ = 2.885", // the eigenvalues besides 1 have the sum 0.5 and the product 0.02, so κ = 1.5 ÷ 0.52
	} {
		f, _ := Find(id)
		film := film(t, id, preset(f.Preset), Choice{Seed: f.Roll})
		if got := film.Frame(film.Poster, None).Caption; !strings.Contains(got, want) || film.Notice != "" {
			t.Errorf("%s opens on %q (notice %q), want %q", id, got, film.Notice, want)
		}
	}
}

// Links of version 1 name steps, nodes and trees of these films.
func TestReleasedFiguresKeepTheirSteps(t *testing.T) {
	type outline struct {
		preset        string
		steps, poster int
		choice        Choice
	}
	for id, want := range map[string]outline{
		"walk":       {"kite", 53, 52, Choice{Seed: 13, Root: 1, Node: 1}},
		"bottleneck": {"barbell", 86, 85, Choice{Seed: 3, Root: 1}},
		"forests":    {"diamond", 20, 18, Choice{Root: 1}},
		"wilson":     {"grid", 55, 26, Choice{Seed: 17, Root: 1}},
		"uniform":    {"diamond", 36, 35, Choice{Root: 1}},
		"ledger":     {"tail", 11, 6, Choice{Root: 1, Node: 7, Tree: 13}},
		"cancel":     {"ladder", 25, 24, Choice{Root: 1, Node: 6}},
		"fenwick":    {"tail", 20, 11, Choice{Root: 1, Tree: 13}},
		"share":      {"ladder", 12, 10, Choice{Root: 1, Tree: 11}},
		"spread":     {"grid", 30, 29, Choice{Root: 1}},
		"repair":     {"house", 26, 12, Choice{Seed: 1, Root: 1}},
		"weights":    {"cycle", 8, 7, Choice{Root: 1}},
		"braess":     {"fork", 11, 10, Choice{Root: 1}},
		"snap":       {"grid", 13, 2, Choice{Seed: 5, Root: 1}},
		"thousands":  {"", 29, 28, Choice{Seed: 1}},
		"cut":        {"tail", 19, 0, Choice{Root: 1, Node: 7, Tree: 13}},
		"overcount":  {"tail", 7, 6, Choice{Root: 1, Node: 7, Tree: 13}},
		"paths":      {"tail", 8, 3, Choice{Root: 1, Node: 7}},
		"sign":       {"tail", 4, 3, Choice{Root: 1, Node: 7, Tree: 13}},
		"term":       {"tail", 4, 2, Choice{Root: 1, Node: 7, Tree: 13}},
		"rows":       {"tail", 10, 4, Choice{Root: 1}},
		"pass":       {"tail", 20, 11, Choice{Root: 1, Tree: 13}},
		"work":       {"", 5, 4, Choice{Seed: 1}},
		"upkeep":     {"cycle", 12, 6, Choice{Seed: 1, Root: 1}},
		"stream":     {"grid", 13, 12, Choice{Seed: 1, Root: 1}},
		"modes":      {"barbell", 9, 1, Choice{Root: 1}},
		"chain":      {"", 5, 4, Choice{}},
	} {
		f, _ := Find(id)
		film := film(t, id, preset(f.Preset), Choice{Seed: f.Roll})
		if got := (outline{f.Preset, film.Steps(), film.Poster, film.Choice}); got != want {
			t.Errorf("%s is %+v, and was released as %+v", id, got, want)
		}
	}
}

func TestWeightsGiveEachTreeItsFairShare(t *testing.T) {
	s, _ := newScript(preset("weighted"), Choice{})
	f, err := newWeightsFigure(s, trace.Balanced)
	if err != nil {
		t.Fatal(err)
	}
	g, _ := f.growth.sketch.Graph()
	plain, weighted := f.pour(len(f.old))
	for _, want := range oracle.Trees(g) {
		i := slices.IndexFunc(f.histogram.trees, func(tree trace.Tree) bool { return slices.Equal(tree.Edges(), want.Edges) })
		if math.Abs(weighted[i]-100*want.Probability) > 1e-9 || plain[i] == weighted[i] {
			t.Errorf("tree %v has %v%% with weights and %v%% without, want %v%%", want.Edges, weighted[i], plain[i], 100*want.Probability)
		}
	}
}

func TestLimitsAreExplained(t *testing.T) {
	for _, id := range []string{"forests", "uniform", "ledger", "cancel", "fenwick", "share", "weights"} {
		if notice := film(t, id, preset("grid"), Choice{}).Notice; !strings.Contains(notice, "sample") {
			t.Errorf("%s on the grid does not say that it samples: %q", id, notice)
		}
	}
	if notice := film(t, "walk", hardSketches()["long path"], Choice{}).Notice; !strings.Contains(notice, "stops after") {
		t.Errorf("a walk cut short says %q", notice)
	}
	for want, s := range map[string]sketch.Sketch{
		"never reaches E":   preset("barbell").WithoutEdge(3, 4),
		"at least two":      {},
		"weights more even": hardSketches()["sticky path"],
	} {
		wilson, _ := Find("wilson")
		if _, err := wilson.Film(s, Choice{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// BenchmarkFilm shows how long the page's thread is held, at worst, for each figure.
func BenchmarkFilm(b *testing.B) {
	for name, s := range hardSketches() {
		for _, f := range All {
			b.Run(f.ID+"/"+name, func(b *testing.B) {
				for b.Loop() {
					_, _ = f.Film(s, Choice{}) // giving up takes time too
				}
			})
		}
	}
}
