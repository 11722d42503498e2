package e2e

import (
	"bytes"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/shell/standings"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/compare"
	"github.com/twoforest/twoforest/kc/graph"
)

// raceReport waits for the race to end, and returns what the view's download says.
func (p *page) raceReport() (report compare.Report) {
	p.tb.Helper()
	p.waitFor("#compare-settings:not([data-running])")
	if p.count("#compare-problem") > 0 {
		p.tb.Fatal(p.text("#compare-problem"))
	}
	_, content := p.download("#compare-json")
	p.check(json.Unmarshal(content, &report))
	return report
}

func (p *page) startRace() {
	p.tb.Helper()
	p.press("#compare-race", kb.Enter)
	p.waitFor("#compare-settings[data-running]")
}

// A slow machine fits fewer samples in the budget, so each estimate is held to
// its own standard error. Six of them are no false alarm in practice.
func TestCompareOnPowergridAgreesWithTheReference(t *testing.T) {
	want := refdata.Expected(t, "powergrid").Number(t, "kemeny")
	p := open(t, "/compare")
	p.photograph("compare-empty", "body")
	p.load(refdata.Path(t, "data/powergrid.txt.gz"))
	p.set("#compare-budget", "0.5")
	p.set("#compare-seeds", "2")
	p.startRace()
	p.waitFor("#compare-plot canvas")
	if p.count("#compare-settings[data-running]") == 0 {
		t.Error("the plot came only once the race was over")
	}
	report := p.raceReport()
	near(t, "the truth", p.number("#compare-truth"), want, 1e-9)

	for _, e := range report.Entries {
		if len(e.Curve) == 0 {
			if e.Method != kc.DynamicMC && e.Method != kc.RefinedMC && e.Method != kc.ForestMC {
				t.Errorf("%s has no answer: %q", e.Method, e.Notes)
			}
			continue
		}
		var squares float64
		for _, run := range e.Runs {
			squares += (run.Kemeny/want - 1) * (run.Kemeny/want - 1)
			if e.Deviation > 0 {
				near(t, string(e.Method), run.Kemeny, want, 6*e.Deviation/math.Sqrt(float64(run.Samples))+report.Target/2)
			}
		}
		rms, shown := math.Sqrt(squares/float64(len(e.Runs))), p.text("#compare-row-"+string(e.Method)+" .last-error")
		if math.Abs(standings.Last(e).Error-rms) > 1e-9 || shown != standings.Percent(rms) && !e.Exact {
			t.Errorf("%s: its runs are %g off the reference, but the report says %+v and the table %s", e.Method, rms, standings.Last(e), shown)
		}
	}
	p.photograph("compare-powergrid", "body")

	if name, png := p.download("#compare-save-plot"); name != "powergrid-race.png" || !bytes.HasPrefix(png, []byte("\x89PNG")) {
		t.Errorf("the plot came as %s, of %d bytes", name, len(png))
	}
	if _, csv := p.download("#compare-csv"); !strings.Contains(string(csv), "\ncut,0.5,") {
		t.Errorf("the CSV is %.300s", csv)
	}
	p.resize(360, 700)
	p.until("document.documentElement.scrollWidth <= 360")
}

func TestCompareOnWorkersKeepsItsRunsWhenStopped(t *testing.T) {
	p := open(t, "/compare")
	p.generate("cycle", "nodes", "40")
	for _, method := range compare.Methods() {
		if method != kc.TTFNaive && method != kc.LEWalk {
			p.press("#compare-method-"+string(method), " ")
		}
	}
	p.set("#compare-budget", "2")
	p.set("#compare-seeds", "20")
	p.set("#compare-workers", "2")
	p.startRace()
	p.waitFor("#compare-plot canvas")
	p.click("#compare-stop")
	report := p.raceReport()
	if !report.Short || len(report.Entries) != 1 || report.Workers != 2 {
		t.Fatalf("the report is %+v", report)
	}
	run := report.Entries[0].Runs[0]
	native, err := kc.Estimate(t.Context(), graph.Cycle(40), kc.Options{Method: kc.LEWalk, Samples: run.Samples})
	p.check(err)
	near(t, "lewalk on workers", run.Kemeny, native.Kemeny, 1e-12)
	p.waitFor("#compare-short")
}
