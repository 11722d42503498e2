package e2e

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/twoforest/twoforest/internal/ratio"
	"github.com/twoforest/twoforest/internal/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

// timer times the ES module in Chromium, on the reference graphs.
type timer struct {
	*page
	project string
}

func newTimer(b *testing.B) timer {
	project := installModule(b)
	return timer{consumerPage(b, project), project}
}

// seconds is what the engine reports for a run: the start of its workers is in
// it, and the reading of the file is not.
func (t timer) seconds(name string, settings map[string]any) float64 {
	content, err := os.ReadFile(refdata.Path(t.tb, "data/"+name+".txt.gz"))
	t.check(err)
	t.check(os.WriteFile(filepath.Join(t.project, name), content, 0o644))
	return eval[float64](t.page, `(async () => {
		const { estimate } = await import("./node_modules/twoforest/index.js");
		return (await estimate(await (await fetch(%s)).blob(), %s)).seconds;
	})()`, name, settings)
}

func BenchmarkTargetChromiumAgainstNative(b *testing.B) {
	t := newTimer(b)
	for _, job := range []struct {
		graph   string
		method  kc.Method
		samples int
	}{
		{"powergrid", kc.Cut, 6000}, {"hepth", kc.Cut, 3000}, {"usroads", kc.Cut, 100}, {"hepth", kc.TTF, 3000},
		{"enron", kc.Exact, 0}, {"roadlike", kc.Exact, 0},
	} {
		g, _, err := graphio.ReadFile(refdata.Path(b, "data/"+job.graph+".txt.gz"))
		t.check(err)
		native, wasm := math.Inf(1), math.Inf(1)
		for range 3 {
			result, err := kc.Estimate(b.Context(), g, kc.Options{Method: job.method, Samples: job.samples, Workers: 1})
			t.check(err)
			native = min(native, result.Seconds)
			wasm = min(wasm, t.seconds(job.graph, map[string]any{"method": job.method, "samples": job.samples, "workers": 1}))
		}
		ratio.AtMost("Chromium against native, one worker, "+string(job.method)+" on "+job.graph, wasm/native, 1.7)
	}
}

func BenchmarkTargetChromiumWorkers(b *testing.B) {
	t := newTimer(b)
	seconds := []float64{math.Inf(1), math.Inf(1)}
	for range 3 {
		for i := range seconds {
			seconds[i] = min(seconds[i], t.seconds("hepth", map[string]any{"method": "cut", "samples": 10_000, "workers": i + 1}))
		}
	}
	ratio.AtLeast("two Web Workers against one, cut on hepth", seconds[0]/seconds[1], 1.7)
}

func BenchmarkTargetPageOnAMillionNodes(b *testing.B) {
	path := refdata.Path(b, "data/roadlike.txt.gz")
	p := open(b, "/estimate")
	p.waitFor("#app[data-offline]")
	// A task delays this timer by at most its own length, so the longest gap bounds the longest task.
	p.do(`window.watch = {start: performance.now(), last: performance.now(), longest: 0};
		setInterval(() => {
			watch.longest = Math.max(watch.longest, performance.now() - watch.last);
			watch.last = performance.now();
		}, 4)`)
	p.load(path)
	p.settle()
	ratio.AtMost("the page's longest main-thread task on roadlike, in ms", eval[float64](p, "watch.longest"), 200)
	ratio.Figure("seconds from picking roadlike to its exact value on the page", eval[float64](p, "(performance.now() - watch.start) / 1000"))
}
