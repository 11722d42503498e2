package e2e

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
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
	return t.secondsOn(refdata.File(t.tb, name), settings)
}

// serve puts a file where the page can fetch it, and returns its name.
func (t timer) serve(path string) string {
	name := filepath.Base(path)
	content, err := os.ReadFile(path)
	t.check(err)
	t.check(os.WriteFile(filepath.Join(t.project, name), content, 0o644))
	return name
}

func (t timer) secondsOn(path string, settings map[string]any) float64 {
	return eval[float64](t.page, `(async () => {
		const { estimate } = await import("./node_modules/twoforest/index.js");
		return (await estimate(await (await fetch(%s)).blob(), %s)).seconds;
	})()`, t.serve(path), settings)
}

func BenchmarkTargetChromiumAgainstNative(b *testing.B) {
	t := newTimer(b)
	for _, job := range []struct {
		graph   string
		method  kc.Method
		samples int
		target  float64
	}{
		{"powergrid", kc.Cut, 6000, 1.7}, {"hepth", kc.Cut, 3000, 1.7}, {"usroads", kc.Cut, 100, 1.7}, {"hepth", kc.TTF, 3000, 1.7},
		{"enron", kc.Exact, 0, 1.7}, {"roadlike", kc.Exact, 0, 1.7}, {"twins", kc.Auto, 0, 2}, {"clusters", kc.Auto, 0, 2},
	} {
		g, _, err := graphio.ReadFile(refdata.File(b, job.graph))
		t.check(err)
		native, wasm := math.Inf(1), math.Inf(1)
		for range 3 {
			result, err := kc.Estimate(b.Context(), g, kc.Options{Method: job.method, Samples: job.samples, Workers: 1})
			t.check(err)
			native = min(native, result.Seconds)
			wasm = min(wasm, t.seconds(job.graph, map[string]any{"method": job.method, "samples": job.samples, "workers": 1}))
		}
		ratio.AtMost("Chromium against native, one worker, "+string(job.method)+" on "+job.graph, wasm/native, job.target)
	}
}

func BenchmarkTargetChromiumOnAChain(b *testing.B) {
	t, path := newTimer(b), refdata.Path(b, "data/directed/slashdot.txt.gz")
	walk, _, err := graphio.ReadWalk(b.Context(), bytes.NewReader(testkit.Must(os.ReadFile(path))), path, graphio.Options{Directed: true})
	t.check(err)
	native, wasm := math.Inf(1), math.Inf(1)
	for range 3 {
		native = min(native, testkit.Must(kc.EstimateChain(b.Context(), walk.Chain, kc.Options{Workers: 1})).Seconds)
		wasm = min(wasm, t.secondsOn(path, map[string]any{"read": map[string]bool{"directed": true}, "workers": 1}))
	}
	ratio.AtMost("Chromium against native, one worker, auto on the directed slashdot", wasm/native, 2)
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

func BenchmarkTargetPageOnLargeGraphs(b *testing.B) {
	for _, name := range []string{"roadlike", "twins"} {
		timePage(b, name)
	}
}

func timePage(b *testing.B, name string) {
	path := refdata.File(b, name)
	p := open(b, "/estimate")
	p.waitFor("#app[data-offline]")
	p.watchThread()
	p.load(path)
	p.settle()
	ratio.AtMost("the page's longest main-thread task, in ms, "+name, eval[float64](p, "watch.longest"), 200)
	ratio.Figure("seconds from picking a file to its value on the page, "+name, eval[float64](p, "(performance.now() - watch.start) / 1000"))
}

// watchThread starts a timer. A task delays it by at most its own length, so its longest gap bounds the longest task.
func (p *page) watchThread() {
	p.do(`window.watch = {start: performance.now(), last: performance.now(), longest: 0};
		setInterval(() => {
			watch.longest = Math.max(watch.longest, performance.now() - watch.last);
			watch.last = performance.now();
		}, 4)`)
}

func BenchmarkTargetExplore(b *testing.B) {
	for _, name := range []string{"usroads", "enron"} {
		p := open(b, "/explore")
		p.waitFor("#app[data-offline]")
		p.watchThread()
		seconds := func() float64 { return eval[float64](p, "(performance.now() - watch.start) / 1000") }
		p.load(refdata.File(b, name))
		p.waitFor("#explore-map canvas[data-frames]")
		ratio.Figure("seconds from picking a file to its drawing in Explore, "+name, seconds())
		p.explored()
		ratio.Figure("seconds to all of Explore's answers, "+name, seconds())
		p.click("#explore-show-nodes")
		p.waitText("#explore-legend", "Hitting time")
		p.click("#explore-part-table")
		p.click("#explore-table tbody button")
		p.waitFor("#explore-picked")
		p.click("#explore-fit")
		p.click("#explore-part-export")
		p.download("#explore-save-map-svg")
		p.download("#explore-save-edges-csv")
		ratio.AtMost("the longest main-thread task in Explore, in ms, "+name, eval[float64](p, "watch.longest"), 200)
	}
}

// secondsTo runs some JavaScript, and times it until the page has a text that it did not have, and has drawn that.
const secondsTo = `((start, selector) => new Promise(resolve => {
	const began = performance.now(), text = () => document.querySelector(selector)?.textContent, was = text();
	const watcher = new MutationObserver(() => {
		if (!text() || text() === was) return;
		watcher.disconnect();
		requestAnimationFrame(() => resolve((performance.now() - began) / 1000));
	});
	watcher.observe(document.body, {subtree: true, childList: true, characterData: true});
	document.querySelector(start).click();
}))(%s, %s)`

func BenchmarkTargetPlan(b *testing.B) {
	for _, job := range []struct {
		name, path string
		target     float64
	}{{"Pisa", refdata.Path(b, "inputs/wild/pisa_cropped.csv"), 1}, {"usroads", refdata.File(b, "usroads"), 3}} {
		p := open(b, "/explore")
		p.waitFor("#app[data-offline]")
		p.load(job.path)
		p.explored()
		p.watchThread()
		var previewed, hasty []float64
		for i := range 7 {
			// The first edit brings the bar. After that, every other one is made before its preview, while the findings are on their way.
			p.click("#explore-critical-list li:nth-child(" + strconv.Itoa(1+i%5) + ") button")
			if p.waitFor("#explore-close"); i%2 == 1 || i == 0 {
				p.waitFor("#explore-delta")
				p.until("!document.querySelector('#plan[data-running]')")
			}
			p.set("#explore-edge-weight", strconv.Itoa(2+i))
			if i%2 == 1 || i == 0 {
				p.waitText("#explore-outlook", "With the weight "+strconv.Itoa(2+i)+": Δ")
			}
			seconds := eval[float64](p, secondsTo, "#explore-edit", "#plan-change")
			if i%2 == 1 || i == 0 {
				previewed = append(previewed, seconds)
			} else {
				hasty = append(hasty, seconds)
			}
			if i%2 == 0 {
				p.explored()
			}
		}
		x, y := p.centre("#explore-map")
		run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
		for step := range 60 {
			run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x+float64(4*step), y+float64(step), chromedp.ButtonLeft))
		}
		run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x+240, y+60, chromedp.ButtonLeft, chromedp.ClickCount(1)))
		ratio.AtMost("the longest main-thread task while editing and panning, in ms, "+job.name, eval[float64](p, "watch.longest"), 200)

		fresh, inEngine := math.Inf(1), math.Inf(1)
		for range 3 {
			other := open(b, "/compare")
			other.waitFor("#app[data-offline]")
			other.load(job.path)
			fresh = min(fresh, eval[float64](other, secondsTo, `#masthead a[href="#/estimate"]`, "#estimate-kemeny"))
			inEngine = min(inEngine, other.result().Seconds)
		}
		ratio.Figure("seconds for an estimate from nothing, in the engine alone, "+job.name, inEngine)
		ratio.Figure("seconds from its click to κ on screen, "+job.name, fresh)
		ratio.AtLeast("that against the slowest edit, from its click to κ on screen, "+job.name, fresh/slices.Max(previewed), job.target)
		ratio.AtLeast("that against the slowest edit made before its preview, "+job.name, fresh/slices.Max(hasty), job.target)
	}
}
