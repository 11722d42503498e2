package e2e

import (
	"encoding/json"
	"math"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// generate loads a graph of a family, with parameters as name and value in turn.
func (p *page) generate(kind string, parameters ...string) {
	p.tb.Helper()
	if p.count("#source-generate") == 0 {
		p.click("#source-way-generate")
	}
	p.set("#generate-kind", kind)
	for i := 0; i < len(parameters); i += 2 {
		p.set("#generate-"+kind+"-"+parameters[i], parameters[i+1])
	}
	p.click("#generate")
	p.until("document.querySelector('#source-name') && !document.querySelector('#source-progress')")
}

// settle waits for the run of the Estimate view to end.
func (p *page) settle() {
	p.tb.Helper()
	p.waitFor("#estimate-answer:not([data-running]) :is(#estimate-kemeny, #estimate-problem)")
	if p.count("#estimate-problem") > 0 {
		p.tb.Fatal(p.text("#estimate-problem"))
	}
}

// result waits for the run to end, and returns what the view's download says.
func (p *page) result() (result kc.Result) {
	p.tb.Helper()
	p.settle()
	_, content := p.download("#estimate-json")
	p.check(json.Unmarshal(content, &result))
	return result
}

func (p *page) deliveringWorkers() int {
	p.tb.Helper()
	return p.count(`#estimate-workers-table tbody tr:not([data-samples="0"])`)
}

func near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		tb.Errorf("%s: got %v, want %v within %g of it", what, got, want, tolerance)
	}
}

func TestEstimateSamplesAndPaste(t *testing.T) {
	p := open(t, "/estimate")
	p.photograph("estimate-empty", "body")
	p.click("#sample-karate")
	near(t, "karate club", p.result().Kemeny, 42.8866827394, 1e-10)
	if got := p.text("#estimate-result .kappa"); got != "κ = 42.88668274 exact" {
		t.Errorf("the page shows %q", got)
	}
	p.until("document.querySelectorAll('#estimate-drawing circle').length === 34")
	p.photograph("estimate-exact", "body")
	if name, svg := p.download("#estimate-save-svg"); name != "Karate-club-graph.svg" || strings.Count(string(svg), "<circle") != 34 {
		t.Errorf("the drawing came as %s: %.200s", name, svg)
	}

	p.click("#estimate-watch-ttf")
	p.waitText("#estimate-against", "The exact value is 42.88668274")
	near(t, "ttf", p.result().Kemeny, 42.8866827394, 0.02)
	p.waitFor("#estimate-plot canvas")
	p.photograph("estimate-sampled", "body")
	for _, button := range []string{"#estimate-save-plot", "#estimate-save-png"} {
		if _, picture := p.download(button); !strings.HasPrefix(string(picture), "\x89PNG") || len(picture) < 10_000 {
			t.Errorf("%s gave %d bytes", button, len(picture))
		}
	}

	p.click("#source-way-paste")
	p.set("#source-text", "<b>x</b> </svg> 2\n<b>x</b> c 3\n</svg> c 4\nfar away 1")
	p.click("#source-paste button")
	p.waitText("#source-left-out", "leaves out 2 nodes (40%) and 1 edge")
	near(t, "triangle", p.result().Kemeny, 35.0/26, 1e-12)
	p.waitText("#estimate-drawing", "<b>x</b>")
}

func TestEstimateGivesOneAnswerForASeed(t *testing.T) {
	p := open(t, "/estimate")
	p.generate("grid", "rows", "90", "columns", "90")
	p.set("#estimate-seed", "7")
	p.set("#estimate-error", "2")
	for _, method := range []kc.Method{kc.Cut, kc.TTF} {
		want, err := kc.Estimate(t.Context(), graph.Grid(90, 90), kc.Options{Method: method, Seed: 7, RelativeError: 0.02})
		p.check(err)
		p.set("#estimate-method", string(method))
		for _, workers := range []int{1, 2, 4} {
			p.set("#estimate-workers", strconv.Itoa(workers))
			if got := p.result(); got.Kemeny != want.Kemeny || got.High != want.High || got.Samples != want.Samples {
				t.Errorf("%s on %d workers gave %v from %d trees, and natively %v from %d", method, workers, got.Kemeny, got.Samples, want.Kemeny, want.Samples)
			}
			if got := p.deliveringWorkers(); got != workers {
				t.Errorf("%s: %d of %d workers delivered trees", method, got, workers)
			}
		}
	}
}

// An error of twice the target is four standard deviations: with these fixed
// seeds, a false alarm had a chance of about 1 in 2,000.
func TestEstimateRealGraphsOnWorkers(t *testing.T) {
	for _, name := range []string{"powergrid", "hepth", "enron"} {
		t.Run(name, func(t *testing.T) {
			want := refdata.Expected(t, name)
			p := open(t, "/estimate")
			p.load(refdata.Path(t, "data/"+name+".txt.gz"))
			p.set("#estimate-workers", "2")
			for _, method := range []kc.Method{kc.Cut, kc.TTF} {
				p.set("#estimate-method", string(method))
				got := p.result()
				near(t, string(method), got.Kemeny, want.Number(t, "kemeny"), 0.02)
				if got.Method != method || got.Nodes != int(want.Number(t, "nodes")) || p.deliveringWorkers() < 2 {
					t.Errorf("%s ran on %d nodes and %d workers", got.Method, got.Nodes, p.deliveringWorkers())
				}
			}
			p.waitFor("#estimate-drawing canvas, #estimate-degrees")
			p.photograph("estimate-"+name, "body")
		})
	}
}

func TestEstimateAMillionNodes(t *testing.T) {
	p := open(t, "/estimate")
	p.load(refdata.Path(t, "data/roadlike.txt.gz"))
	got := p.result()
	near(t, "roadlike", got.Kemeny, refdata.Expected(t, "roadlike").Number(t, "kemeny"), 1e-8)
	if !got.Exact || p.count("#estimate-degrees") != 1 {
		t.Errorf("got %v, and no summary in place of a drawing", got)
	}
}

// endless starts a run that will not reach its target, and waits for an interval.
func (p *page) endless() {
	p.tb.Helper()
	p.generate("grid", "rows", "18", "columns", "18")
	p.set("#estimate-method", "cut")
	p.set("#estimate-error", "0.0001")
	p.waitText("#estimate-answer[data-running] #estimate-result:not(.earlier) #estimate-certainty", "interval:")
}

func TestEstimateStopKeepsTheEstimate(t *testing.T) {
	p := open(t, "/estimate")
	p.endless()
	p.waitText("#estimate-progress", "left")
	p.photograph("estimate-running", "body")
	p.click("#estimate-stop")
	got := p.result()
	near(t, "the estimate so far", got.Kemeny, oracle.Kemeny(graph.Grid(18, 18)), 0.05)
	if !got.Short || p.count("#estimate-short") != 1 {
		t.Errorf("%v is not marked as short of its target", got)
	}
}

// A factorisation runs in the coordinator itself, which must still hear "stop".
func TestEstimateStopsInsideTheExactMethod(t *testing.T) {
	p := open(t, "/estimate")
	p.generate("erdos-renyi", "nodes", "9000")
	p.settle()
	p.set("#estimate-method", "exact")
	p.waitText("#estimate-progress", "Factor")
	p.click("#estimate-stop")
	p.waitText("#estimate-problem", "Stopped before there was a better estimate")
}

func TestEstimateKeepsItsGraphAfterBadInput(t *testing.T) {
	p := open(t, "/estimate")
	p.load(writeFile(t, "good.txt", "1 2\n2 3\n3 1\n"))
	for name, test := range map[string][2]string{
		"empty.txt":    {"", "empty"},
		"picture.png":  {"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "picture.png"},
		"broken.txt":   {"1 2\n2 3\n3\n3 1\n", "line 3"},
		"negative.csv": {"source,target,weight\na,b,1\nb,c,-3\n", "line 3"},
	} {
		p.upload("#source-file", writeFile(t, name, test[0]))
		p.waitText("#source-error", name)
		if got := p.text("#source-error"); !strings.Contains(got, test[1]) || !strings.Contains(got, "still loaded") {
			t.Errorf("%s gave %q", name, got)
		}
	}
	p.photograph("estimate-bad", "body")
	p.set("#estimate-confidence", "120")
	p.waitText("#estimate-refused", "Give a percentage")
	p.click("#estimate-run")
	near(t, "the graph that was loaded first", p.result().Kemeny, 4.0/3, 1e-12)
}

func TestEstimateGoesOnAfterTheCoordinatorDies(t *testing.T) {
	p := newPage(t, listen(t, siteHandler(t)).URL+"/")
	p.inject(`window.Worker = class extends Worker {
		constructor(url, options) { super(url, options); if (options.name === "coordinator") window.coordinator = this; }
	}`)
	p.visit("/estimate")
	p.endless()
	p.do("coordinator.terminate()")
	p.waitText("#estimate-problem", "A worker stopped")
	if p.count("#estimate-kemeny") != 1 {
		t.Error("the estimate so far is gone")
	}
	p.set("#estimate-error", "1")
	near(t, "the next run", p.result().Kemeny, oracle.Kemeny(graph.Grid(18, 18)), 0.02)
}

func TestEstimateOutlivesASampler(t *testing.T) {
	// The first sampler to get a third message closes itself, without a word.
	const sabotage = `if (self.name === "sampler") {
		let messages = 0;
		addEventListener("message", () => ++messages === 3 && fetch("../first").then(r => r.status === 200 && close()));
	}`
	site, first := siteHandler(t), make(chan bool, 1)
	first <- true
	close(first)
	server := listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/first":
			w.WriteHeader(map[bool]int{true: http.StatusOK, false: http.StatusNoContent}[<-first])
		case strings.HasSuffix(r.URL.Path, "/worker.js"):
			script := httptest.NewRecorder()
			site.ServeHTTP(script, httptest.NewRequest(http.MethodGet, r.URL.Path, nil))
			w.Header().Set("Content-Type", "text/javascript")
			_, _ = w.Write(append([]byte(sabotage), script.Body.Bytes()...))
		default:
			site.ServeHTTP(w, r)
		}
	}))
	p := newPage(t, server.URL+"/")
	p.visit("/estimate")
	p.generate("grid", "rows", "90", "columns", "90")
	p.set("#estimate-workers", "2")
	p.set("#estimate-error", "0.3")
	p.set("#estimate-method", "cut")
	want, err := kc.Estimate(t.Context(), graph.Grid(90, 90), kc.Options{Method: kc.Cut, RelativeError: 0.003})
	p.check(err)
	if got := p.result(); got.Kemeny != want.Kemeny || !strings.Contains(p.text("#estimate-notes"), "A worker stopped") {
		t.Errorf("got %v with the notes %q, want %v", got, got.Notes, want)
	}
}
