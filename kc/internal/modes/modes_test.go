package modes

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/message"
	"github.com/twoforest/twoforest/kc/internal/random"
)

func walkOn(g *graph.Graph) Walk {
	degrees := make([]float64, g.Nodes())
	for u := range degrees {
		degrees[u] = g.Degree(int32(u))
	}
	return Walk{g, degrees}
}

// clusters are joined by light edges, so that even small ones have slow modes.
func clusters(sizes ...int) *graph.Graph {
	var cluster []int
	for i, size := range sizes {
		cluster = append(cluster, slices.Repeat([]int{i}, size)...)
	}
	edges := slices.Collect(oracle.Clusters(rand.New(rand.NewPCG(1, 1)), 2, sizes...).All())
	for i, e := range edges {
		if cluster[e.U] != cluster[e.V] {
			edges[i].Weight = 0.02
		}
	}
	g, _ := graph.New(len(cluster), edges)
	return g
}

// wanting returns the options that ask for every mode slower than the given time.
func wanting(g *graph.Graph, time float64) Options {
	return Options{
		Slow: func(float64) float64 { return time },
		Most: Fitting(g.Nodes(), 1<<30), Bytes: 1 << 30, Goroutines: 1, Source: random.New(1, 1),
	}
}

func never() bool { return false }

func find(t *testing.T, g *graph.Graph, o Options) *Finder {
	t.Helper()
	f := NewFinder(walkOn(g), o)
	if err := f.Improve(t.Context(), never, nil); err != nil || !f.Done() {
		t.Fatalf("done: %v, %v", f.Done(), err)
	}
	return f
}

func deflate(t *testing.T, g *graph.Graph, vectors []kernel.Block) Deflation {
	t.Helper()
	d, err := Deflate(t.Context(), walkOn(g), vectors, 1)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// checkModes wants the first few modes to be the graph's own, and all to be what [Modes] promises.
func checkModes(t *testing.T, g *graph.Graph, m Modes, slow int, tolerance float64) {
	t.Helper()
	spectrum := oracle.Spectrum(g)
	if len(m.Values) < slow {
		t.Fatalf("%d modes, want %d or more", len(m.Values), slow)
	}
	for j, value := range m.Values {
		if ratio := value / spectrum[j]; ratio < 1-1e-8 || j < slow && ratio > 1+tolerance {
			t.Errorf("mode %d has σ = %v, want %v", j, value, spectrum[j])
		}
		var mean, length, overlap, energy float64
		for u := range int32(g.Nodes()) {
			weighed := g.Degree(u) * m.At(j, u)
			mean, length, overlap = mean+weighed, length+weighed*m.At(j, u), overlap+weighed*m.At((j+1)%len(m.Values), u)
		}
		for e := range g.All() {
			energy += e.Weight * math.Pow(m.At(j, e.U)-m.At(j, e.V), 2)
		}
		if math.Abs(mean) > 1e-3 || math.Abs(length-1) > 1e-4 || math.Abs(overlap) > 1e-4 || math.Abs(energy/value-1) > 1e-4 {
			t.Errorf("mode %d: mean %v, length %v, overlap %v, energy %v for σ = %v", j, mean, length, overlap, energy, value)
		}
	}
}

func TestEveryBottleneckIsFound(t *testing.T) {
	fifty := make([]int, 51)
	for i := range fifty {
		fifty[i] = 12 + i%5*3
	}
	for _, sizes := range [][]int{{200, 200}, {500, 120, 40, 15}, slices.Repeat([]int{40}, 9), fifty} {
		g := clusters(sizes...)
		m := find(t, g, wanting(g, 10)).Modes()
		checkModes(t, g, m, len(sizes)-1, 0.01)
		if len(m.Values) > 2*len(sizes)+lanes {
			t.Errorf("%d modes for %d clusters", len(m.Values), len(sizes))
		}
		var all, slow float64
		for j, sigma := range oracle.Spectrum(g)[:len(m.Values)] {
			if all += 1 / sigma; j < len(sizes)-1 {
				slow = all
			}
		}
		if d := deflate(t, g, m.Vectors); d.Time < 0.99*slow || d.Time > all*(1+1e-9) {
			t.Errorf("%d clusters: %v is taken out, want %v to %v", len(sizes), d.Time, slow, all)
		}
	}
}

// A long strip has no gap in its spectrum, and its slowest modes take solves.
func TestModesWithNoGapAboveThem(t *testing.T) {
	g := graph.Grid(2, 400)
	for _, bytes := range []int64{1 << 30, 0} {
		o := wanting(g, 1000)
		o.Bytes = bytes
		f, solved := NewFinder(walkOn(g), o), false
		if err := f.Improve(t.Context(), func() bool { solved = solved || f.solver != nil; return false }, nil); err != nil {
			t.Fatal(err)
		}
		if solved != (bytes > 0) {
			t.Errorf("with %d bytes, a solver was made: %v", bytes, solved)
		}
		checkModes(t, g, f.Modes(), 4, 0.05)
	}
}

func TestAGraphWithNoSlowModeCostsLittle(t *testing.T) {
	easy, hard := clusters(600), clusters(slices.Repeat([]int{20}, 30)...)
	f, other := find(t, easy, wanting(easy, 10)), find(t, hard, wanting(hard, 10))
	if len(f.Modes().Values) != lanes || f.Gain() > 1 || other.Gain() < 100 || 3*f.Spent() > other.Spent() {
		t.Errorf("%d modes gain %v for %v; with bottlenecks %v for %v", len(f.Modes().Values), f.Gain(), f.Spent(), other.Gain(), other.Spent())
	}
}

func TestTheLimitHolds(t *testing.T) {
	g := clusters(slices.Repeat([]int{20}, 30)...)
	o := wanting(g, 10)
	o.Most = Fitting(g.Nodes(), LeastBytes(g.Nodes())*7/5)
	if m := find(t, g, o).Modes(); len(m.Values) != 2*lanes {
		t.Errorf("%d modes in the memory for %d", len(m.Values), 2*lanes)
	}
	if got := []int{Fitting(1e3, LeastBytes(1e3)-1), Fitting(1e3, LeastBytes(1e3)), Fitting(1e3, 1<<40), Fitting(3, 1<<40)}; !slices.Equal(got, []int{0, lanes, Most, 2}) {
		t.Errorf("these many fit: %v", got)
	}
}

func TestGoroutinesChangeNoBit(t *testing.T) {
	for _, g := range []*graph.Graph{clusters(slices.Repeat([]int{500}, 12)...), graph.Grid(10, 700)} {
		o := wanting(g, 300)
		want := find(t, g, o).Modes()
		o.Goroutines = 3
		if got := find(t, g, o).Modes(); !reflect.DeepEqual(got, want) {
			t.Errorf("σ = %v, and on one goroutine %v", got.Values, want.Values)
		}
	}
}

func TestStopping(t *testing.T) {
	g := clusters(3000, 3000)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	f, heard := NewFinder(walkOn(g), wanting(g, 10)), ""
	if err := f.Improve(ctx, never, func(phase string, _ float64) { heard = phase; cancel() }); !errors.Is(err, context.Canceled) || heard != Phase {
		t.Errorf("after %q: %v", heard, err)
	}
}

func TestADeflationSurvivesAMessage(t *testing.T) {
	g := clusters(slices.Repeat([]int{20}, 10)...)
	want := deflate(t, g, find(t, g, wanting(g, 10)).Modes().Vectors)
	data := message.Build(0, want.Write)[1:]
	if got, err := ReadDeflation(message.NewReader(data), g.Nodes()); err != nil || want.Count <= lanes || !reflect.DeepEqual(got, want) {
		t.Errorf("%d of %d modes came back: %v", got.Count, want.Count, err)
	}
	for _, length := range []int{0, 9, 30, len(data) - 1} {
		if _, err := ReadDeflation(message.NewReader(data[:length]), g.Nodes()); !errors.Is(err, message.ErrGarbled) {
			t.Errorf("the first %d bytes: %v", length, err)
		}
	}
}
