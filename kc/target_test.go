package kc

import (
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"

	"bytes"
	"context"
	"errors"
	"math/rand/v2"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/tree"
)

// newTreeSampler returns what one worker of a run holds.
func newTreeSampler(tb testing.TB, g *graph.Graph, method Method) *treeSampler {
	tb.Helper()
	r := &run{Options: Options{}.withDefaults(), graph: g, root: tree.Heaviest(g)}
	if method == Deflated {
		if err := r.findModes(tb.Context()); err != nil {
			tb.Fatal(err)
		}
	}
	j, err := r.newJob(tb.Context(), method)
	if err != nil {
		tb.Fatal(err)
	}
	newSampler, err := treeSamplers(tb.Context(), j)
	if err != nil {
		tb.Fatal(err)
	}
	return newSampler().(*treeSampler)
}

// sampleInto returns a job that draws the first values of a sampler.
func sampleInto(tb testing.TB, s sampling.Sampler, values []sampling.Value) func() {
	worker := sampling.Local(s)
	return func() {
		if err := worker.Fill(tb.Context(), 0, values); err != nil {
			tb.Fatal(err)
		}
	}
}

func walks(tb testing.TB, walker *tree.Walker, trees int) func() {
	return func() {
		for index := range int64(trees) {
			if _, err := walker.Draw(tb.Context(), random.New(0, index)); err != nil {
				tb.Fatal(err)
			}
		}
	}
}

func estimating(tb testing.TB, g *graph.Graph, o Options) func() {
	return func() {
		if _, err := Estimate(tb.Context(), g, o); err != nil {
			tb.Fatal(err)
		}
	}
}

// treesTo returns how many trees reach a relative error at 95%, with no floor,
// going by the variance of some values.
func treesTo(relativeError float64, values []sampling.Value) float64 {
	tally := sampling.NewTally(sampling.Rule{Confidence: 0.95, Samples: int64(len(values))})
	for _, value := range values {
		tally.Add(value)
	}
	return math.Pow(1.96*tally.Deviation()/tally.Mean()/relativeError, 2)
}

func BenchmarkTargetCutAgainstTTF(b *testing.B) {
	for _, c := range []struct {
		name   string
		target float64
	}{{"powergrid", 4}, {"hepth", 20}} {
		g, values := refdata.Graph(b, c.name), make([]sampling.Value, 5000)
		var trees []float64
		var jobs []func()
		for _, method := range []Method{TTF, Cut} {
			s := newTreeSampler(b, g, method)
			sampleInto(b, s, values)()
			trees, jobs = append(trees, treesTo(0.01, values)), append(jobs, sampleInto(b, s, values[:40]))
		}
		seconds := ratio.Fastest(25, jobs...)
		ratio.Figure("variance, ttf against cut, "+c.name, trees[0]/trees[1])
		ratio.AtLeast("time to ±1%, ttf against cut, "+c.name, trees[0]*seconds[0]/(trees[1]*seconds[1]), c.target)
	}
}

func BenchmarkTargetTwoWorkers(b *testing.B) {
	g := refdata.Graph(b, "hepth")
	seconds := ratio.Fastest(3,
		estimating(b, g, Options{Method: Cut, Samples: 1500, Workers: 1}), estimating(b, g, Options{Method: Cut, Samples: 1500, Workers: 2}))
	ratio.AtLeast("two goroutines against one, cut, hepth", seconds[0]/seconds[1], 1.7)
}

// The walk to beat is the sampler's own, which skips bridges and cut-off parts.
// The textbook's takes more steps in the same loop.
func BenchmarkTargetSampleAgainstWalk(b *testing.B) {
	for _, c := range []struct {
		name          string
		trees, rounds int
		target        float64
	}{{"powergrid", 40, 30, 1.5}, {"hepth", 40, 30, 3}, {"usroads", 12, 4, 1.5}} {
		g, values := refdata.Graph(b, c.name), make([]sampling.Value, c.trees)
		cut, ttf := newTreeSampler(b, g, Cut), newTreeSampler(b, g, TTF)
		textbook := tree.NewPlainWalkTable(g, tree.Heaviest(g)).NewWalker()
		seconds := ratio.Fastest(c.rounds, sampleInto(b, cut, values), sampleInto(b, ttf, values), walks(b, cut.walker, c.trees), walks(b, textbook, c.trees))
		for i, method := range []Method{Cut, TTF} {
			ratio.AtMost(fmt.Sprintf("one %s sample against its walk alone, %s", method, c.name), seconds[i]/seconds[2], c.target)
			ratio.Figure(fmt.Sprintf("one %s sample against the textbook walk, %s", method, c.name), seconds[i]/seconds[3])
		}
		ratio.Figure("milliseconds for one cut sample, "+c.name, 1000*seconds[0]/float64(c.trees))
	}
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// weighSampler returns a sampler and all the memory that it keeps, its copy of
// the graph included.
func weighSampler(tb testing.TB, g *graph.Graph, method Method) (*treeSampler, float64) {
	before := liveBytes()
	s := newTreeSampler(tb, g, method)
	sampleInto(tb, s, make([]sampling.Value, 1))()
	bytes := liveBytes() - before
	runtime.KeepAlive(g)
	return s, bytes
}

func BenchmarkTargetSamplerMemory(b *testing.B) {
	for _, name := range []string{"luxembourg", "usroads", "astroph"} {
		g := refdata.Graph(b, name)
		for _, method := range []Method{Cut, TTF} {
			s, bytes := weighSampler(b, g, method)
			ratio.AtMost(fmt.Sprintf("a %s sampler's memory against 64 bytes a node and 24 an edge, %s", method, name), bytes/float64(64*g.Nodes()+24*g.Edges()), 1)
			if name == "astroph" {
				ratio.AtMost(fmt.Sprintf("allocations for a %s tree", method), testing.AllocsPerRun(20, sampleInto(b, s, make([]sampling.Value, 1))), 0)
			}
		}
	}
}

func BenchmarkTargetScaling(b *testing.B) {
	const trees = 4
	var jobs []func()
	var bytes []float64
	for _, n := range []int{1e5, 1e6} {
		g, _ := graph.ChungLu(n, 8, 2.5, 1).Largest()
		s, size := weighSampler(b, g, Cut)
		jobs, bytes = append(jobs, sampleInto(b, s, make([]sampling.Value, trees*1e6/n))), append(bytes, size)
	}
	seconds := ratio.Fastest(3, jobs...)
	ratio.AtMost("time for a cut tree, Chung–Lu at 10⁶ nodes against 10⁵", 10*seconds[1]/seconds[0], 20)
	ratio.AtMost("memory for a cut tree, Chung–Lu at 10⁶ nodes against 10⁵", bytes[1]/bytes[0], 11)
}

// peakBytes returns the most memory that a run holds at any report of its progress.
func peakBytes(b *testing.B, g *graph.Graph, o Options) (peak float64) {
	before := liveBytes()
	o.Progress = func(Progress) { peak = max(peak, liveBytes()-before) }
	estimating(b, g, o)()
	return peak
}

func BenchmarkTargetDeflatedScaling(b *testing.B) {
	var jobs []func()
	var bytes []float64
	o := Options{Method: Deflated, RelativeError: 0.001, Workers: 1}
	for _, n := range []int{1e4, 1e5} {
		g := oracle.Clusters(rand.New(rand.NewPCG(1, 1)), 5, 4*n, 3*n, 2*n, n)
		jobs, bytes = append(jobs, estimating(b, g, o)), append(bytes, peakBytes(b, g, o))
	}
	seconds := ratio.Fastest(2, jobs...)
	ratio.AtMost("memory of deflated, four clusters of 6 million edges against 600,000", bytes[1]/bytes[0], 11)
	ratio.Figure("its bytes a node", bytes[1]/1e6)
	ratio.Figure("its time to ±0.1%, the larger against the smaller", seconds[1]/seconds[0])
	ratio.Figure("seconds for the larger", seconds[1])
}

// Preparing is all that comes before the first tree: the components, auto's look at the factor, and the core.
func BenchmarkTargetPreparing(b *testing.B) {
	source := rand.New(rand.NewPCG(1, 1))
	var text []byte
	for range 20_000_000 {
		// Squares give degrees of many sizes, and the sparse end a few small components.
		u, v := source.Float64(), source.Float64()
		text = fmt.Appendf(text, "%d %d\n", int(4e6*u*u), int(4e6*v*v))
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var g *graph.Graph
	seconds := ratio.Fastest(2, func() {
		var err error
		if g, _, err = graphio.Read(b.Context(), bytes.NewReader(text), "edges.txt", graphio.Options{}); err != nil {
			b.Fatal(err)
		}
	}, func() {
		ctx, stop := context.WithCancel(b.Context())
		defer stop()
		_, err := Estimate(ctx, g, Options{Progress: func(p Progress) {
			if p.Phase == "sampling" {
				stop()
			}
		}})
		if !errors.Is(err, context.Canceled) {
			b.Fatalf("it was not stopped at its first tree: %v", err)
		}
	})
	ratio.AtMost("preparing 20 million edges against reading them", seconds[1]/seconds[0], 1)
	ratio.Figure("seconds to read them", seconds[0])
}

// secondsWithin times a run, which is abandoned at the limit unless that is 0.
func secondsWithin(b *testing.B, g *graph.Graph, method Method, limit float64) float64 {
	runtime.GC()
	began := time.Now()
	_, err := Estimate(b.Context(), g, Options{Method: method, Timeout: time.Duration(limit * float64(time.Second))})
	if seconds := time.Since(began).Seconds(); err == nil || limit > 0 && seconds >= limit {
		return seconds
	}
	b.Fatal(err)
	return 0
}

// A method that is still running when auto has finished is slower than auto, and
// counts with the time at which it was stopped. That can only make auto look worse.
func BenchmarkTargetAuto(b *testing.B) {
	for _, row := range refdata.Table(b, "data/expected.tsv") {
		name := row["graph"]
		g := refdata.Graph(b, name)
		auto := secondsWithin(b, g, Auto, 0)
		best := min(secondsWithin(b, g, Exact, 1.2*auto), secondsWithin(b, g, Cut, 1.2*auto))
		ratio.AtMost("auto against 1.5 × the faster of exact and cut, plus 1 s, "+name, auto/(1.5*best+1), 1)
		ratio.Figure("seconds for auto, "+name, auto)
		if trees := map[string]int{"usroads": 150, "roadlike": 40}[name]; trees > 0 {
			values := make([]sampling.Value, trees)
			each := ratio.Fastest(1, sampleInto(b, newTreeSampler(b, g, TTF), values))[0] / float64(trees)
			ttf := each * treesTo(0.03, values) / float64(runtime.GOMAXPROCS(0))
			ratio.AtLeast("time for ttf to ±3% against auto, "+name, ttf/auto, 20)
		}
	}
}

func TestATreeAllocatesNothing(t *testing.T) {
	for _, method := range []Method{Cut, Deflated, TTF, TTFNaive} {
		for _, g := range []*graph.Graph{graph.Grid(9, 9), graph.Lollipop(12, 3)} {
			if count := testing.AllocsPerRun(5, sampleInto(t, newTreeSampler(t, g, method), make([]sampling.Value, 3))); count > 0 {
				t.Errorf("%s: %v allocations", method, count)
			}
		}
	}
}
