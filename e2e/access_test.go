package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// audit fails the test if axe-core finds anything serious on the page as it is,
// light or dark, or if the page is wider than a phone of 360 pixels.
func (p *page) audit(what string) {
	p.tb.Helper()
	if eval[bool](p, "typeof axe === 'undefined'") {
		script, err := os.ReadFile(filepath.Join(built(p.tb).Root, "node_modules", "axe-core", "axe.min.js"))
		p.check(err)
		p.do(string(script))
	}
	for _, look := range []struct {
		scheme string
		width  int64
	}{{"dark", 360}, {"light", 1280}} {
		p.resize(look.width, 800)
		p.prefer(look.scheme, true) // or a colour would be judged in the middle of its transition
		findings := eval[[]string](p, `axe.run({resultTypes: ["violations"]}).then(({violations}) => violations
			.filter(({impact}) => impact === "serious" || impact === "critical")
			.flatMap(({id, nodes}) => nodes.slice(0, 3).map(node => id + " at " + node.target + ": " + node.failureSummary)))`)
		for _, finding := range findings {
			p.tb.Errorf("%s, %s: %s", what, look.scheme, finding)
		}
		if width := eval[int64](p, "document.documentElement.scrollWidth"); width > look.width {
			p.tb.Errorf("%s is %d pixels wide in a window of %d", what, width, look.width)
		}
	}
}

// tabTo presses Tab until an element has the focus.
func (p *page) tabTo(selector string) {
	p.tb.Helper()
	p.until("document.querySelector(%s)?.matches(':not(:disabled)')", selector)
	for range 400 {
		if eval[bool](p, "document.activeElement.matches(%s)", selector) {
			return
		}
		p.press("", kb.Tab)
	}
	p.tb.Fatalf("the Tab key never reaches %s", selector)
}

// byKeyboard tabs to an element and types.
func (p *page) byKeyboard(selector, keys string) {
	p.tb.Helper()
	p.tabTo(selector)
	p.press("", keys)
}

func TestAccessToEstimate(t *testing.T) {
	p := open(t, "/estimate")
	p.audit("with no graph")
	p.byKeyboard("#sample-florentine", kb.Enter)
	p.settle()
	p.byKeyboard("#estimate-watch-cut", kb.Enter)
	p.waitFor("#estimate-plot canvas")
	p.byKeyboard("#estimate-seed", "12"+kb.Enter)
	if got := p.result(); got.Seed != 12 {
		t.Errorf("the seed is %d", got.Seed)
	}
	p.click("#estimate-watch-cut")
	p.settle()
	p.byKeyboard("#estimate-more summary", kb.Enter)
	p.byKeyboard("#estimate-samples", "x"+kb.Enter)
	p.byKeyboard("#source-way-generate", kb.Enter)
	p.byKeyboard("#menu summary", kb.Enter)
	p.waitFor("#estimate-refused")
	p.audit("with a result")
}

func TestAccessToLearn(t *testing.T) {
	p := openLesson(t, "")
	p.byKeyboard("#ledger-first", kb.Enter)
	p.byKeyboard("#ledger-forward", kb.Enter+kb.Enter)
	if step := eval[string](p, "document.querySelector('#ledger-seek').value"); step != "2" {
		t.Errorf("two presses lead to step %s", step)
	}
	p.byKeyboard("#modes-option1", kb.Enter)
	p.waitText("#modes-answer", "More than half")
	p.unfold()
	p.audit("the lesson")
}

func TestAccessToChange(t *testing.T) {
	p := open(t, "/estimate")
	p.byKeyboard("#sample-karate", kb.Enter)
	p.settle()
	p.byKeyboard(`#masthead nav a[href="#/change"]`, kb.Enter)
	p.atStep(0)
	p.byKeyboard("#change-name", "0"+kb.Enter)
	p.byKeyboard("#change-to", "26"+kb.Enter)
	p.waitFor("#change-edit:focus")
	p.waitFor("#change-delta")
	p.audit("a pair of nodes")
	p.press("", kb.Enter)
	p.atStep(1)
	p.byKeyboard("#change-undo", kb.Enter)
	p.atStep(0)
	p.byKeyboard("#preview-toggle", kb.Enter)
	p.waitFor("#preview-rows")
	p.audit("an edit, and the preview")
}

func TestAccessToCompare(t *testing.T) {
	p := open(t, "/compare")
	p.byKeyboard("#sample-florentine", kb.Enter)
	p.byKeyboard("#compare-budget", kb.Home)
	p.byKeyboard("#compare-seeds", kb.Home)
	p.byKeyboard("#compare-race", kb.Enter)
	p.waitFor("#compare-plot canvas")
	p.waitFor("#compare-settings:not([data-running])")
	p.audit("a race")
}
