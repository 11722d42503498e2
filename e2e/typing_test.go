package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
)

func chainKemeny(rows [][]float64) float64 {
	return oracle.ChainKemeny(testkit.Must(chain.FromMatrix(chain.Steps, rows)))
}

func TestARowCanBeTypedOrPasted(t *testing.T) {
	p := open(t, "/estimate")
	p.click("#sample-oz")
	p.typeIn(entry(2, 0), "0.3"+kb.Tab)
	p.waitValue(entry(2, 1), "0.23333") // The redraw comes between the keys.
	p.press("", "0.2"+kb.Enter)
	p.waitRow(2, "0.3", "0.2", "0.5")
	p.typeIn(entry(0, 0), "0.2"+kb.Tab+"0.3"+kb.Tab+"0.5"+kb.Enter)
	p.waitRow(0, "0.2", "0.3", "0.5")
	p.pasteIn(entry(1, 1), "10%\t0.6\t3/10\n")
	p.waitRow(1, "0.1", "0.6", "0.3")
	near(t, "κ", p.result().Kemeny, chainKemeny([][]float64{{.2, .3, .5}, {.1, .6, .3}, {.3, .2, .5}}), 1e-10)

	p.typeIn(entry(0, 0), "0.8"+kb.Tab+"0.5"+kb.Tab)
	p.waitText("#passage-refused", "sums to 1.3")
	p.photograph("chain-unfinished", "#passage-matrix")
	p.reload()
	p.waitRow(0, "0.8", "0.5")
	p.click("#passage-matrix-csv")
	p.waitText("#passage-misfit", "not finished")
	p.click("#passage-discard-0")
	p.waitRow(0, "0.8", "0.075", "0.125")

	p.pasteIn(entry(1, 0), "0,1,0\n0,0,1\n1,0,0")
	p.waitRow(2, "1", "", "")
	near(t, "a ring", p.result().Kemeny, 1, 1e-10)
	p.click("#passage-undo")
	p.waitRow(0, "0.8", "0.075", "0.125")
}

func TestALateRedrawLeavesWhatIsBeingTyped(t *testing.T) {
	p := open(t, "/estimate")
	p.paste(strings.Repeat(strings.Repeat("0.025 ", 40)+"\n", 40))
	p.typeIn(entry(3, 0), "0.5"+kb.Tab+"0.1")
	p.waitText("#passage-undo", "(1)")
	p.settle()
	p.press("", "25"+kb.Enter)
	p.waitRow(3, "0.5", "0.125", fmt.Sprintf("%.5g", 0.375/38))
	p.resize(360, 700)
	if clipped := eval[int](p, `[...document.querySelectorAll(".matrix input")].filter(field => field.scrollWidth > field.clientWidth).length`); clipped > 0 {
		t.Errorf("on a phone, %d cells clip their digits", clipped)
	}
}

// For two states that swap with the chances a and b, κ is 1/(a + b).
func TestWhatWasTypedIsInTheNextDownload(t *testing.T) {
	p := open(t, "/estimate")
	p.load(writeFile(t, "weather.v2.csv", "0.7,0.3\n0.1,0.9\n"))
	for _, c := range []struct{ typed, button, name, holds string }{
		{"0.25", "#passage-matrix-csv", "matrix.csv", "0.75,0.25"},
		{"0.4", "#estimate-json", "kemeny.json", `"kemeny": 2,`},
		{"0.5", "#passage-times-csv", "passage-times.csv", ",0,2\n"},
		{"0.15", "#estimate-csv", "kemeny.csv", "after 4 changes to the matrix"},
		{"0.9", "#passage-nodes-csv", "hitting-times.csv", "\n1,0.1,9,"},
		{"0.7", "#estimate-json", "kemeny.json", `"value": 0.7`},
	} {
		p.settle()
		p.typeIn(entry(0, 1), c.typed)
		if name, content := p.downloadBy(p.tap, c.button); name != "weather.v2-edited-"+c.name || !strings.Contains(string(content), c.holds) {
			t.Errorf("after %s, %s holds %s", c.typed, name, content)
		}
	}
	p.typeIn(entry(0, 1), "0.15")
	p.reload()
	near(t, "after a reload", p.result().Kemeny, 4, 1e-10)
}

func TestFormsKeepWhatWasTypedInThem(t *testing.T) {
	p := open(t, "/estimate")
	p.click("#source-way-paste")
	p.typeIn("#source-text", "oak elm"+kb.Enter+"elm ash")
	p.click("#source-way-sample")
	p.show("change")
	p.reload()
	p.click("#source-way-paste")
	p.waitValue("#source-text", "oak elm\nelm ash")
	p.click("#source-paste button")
	p.atStep(0)
	p.typeIn("#change-insertions", "7")
	p.show("explore")
	p.click("#explore-choose summary")
	p.typeIn("#explore-candidates", "oak, ash")
	p.click("#explore-part-table")
	p.click("#explore-part-")
	p.waitFor("#explore-choose[open]")
	p.waitValue("#explore-candidates", "oak, ash")
	p.show("change")
	p.waitValue("#change-insertions", "7")

	p.show("learn")
	p.press("#editor-from", "C"+kb.Tab+"E"+kb.Tab+"heavy"+kb.Enter)
	p.waitFor("#editor-problem")
	p.typeIn("#editor-weight", "3"+kb.Enter)
	p.waitFor("#editor-sheet-CE[aria-label$='weight 3']")
}

func TestStopAndRunAreTwoButtons(t *testing.T) {
	p := open(t, "/estimate")
	p.generate("grid", "rows", "18", "columns", "18")
	p.set("#estimate-method", "cut")
	p.settle()
	p.typeIn("#estimate-error", "0.0001")
	p.tap("#estimate-run")
	p.waitFor("#estimate-answer[data-running] #estimate-result:not(.earlier)")
	p.doubleClick("#estimate-stop")
	p.waitFor("#estimate-short")
	kept := p.text("#estimate-certainty")
	time.Sleep(300 * time.Millisecond)
	if p.count("#estimate-answer[data-running]") > 0 || p.text("#estimate-certainty") != kept {
		t.Error("a double click on Stop began another run")
	}

	p.set("#estimate-samples", "5")
	p.waitText("#estimate-more summary", "number of samples")
	p.paste("0.6 0.3 0.1\n0.2 0.3 0.5\n0.4 0.1 0.5")
	p.waitText("#estimate-title", "Markov chain")
	if got := p.result(); !got.Exact {
		t.Errorf("the last graph's method has followed to this one: %v", got)
	}
	p.set("#estimate-method", "cut")
	p.waitText("#estimate-earlier", "earlier run, by exact")
	p.photograph("estimate-earlier", "#estimate-answer")
}

// Here the second click would land on whatever the first has put in its place.
func TestADoubleClickActsOnce(t *testing.T) {
	p := open(t, "/change")
	p.load(writeFile(t, "tailed.txt", tailedEdges))
	p.atStep(0)
	p.pickPair("change", "a", "e")
	p.waitFor("#change-delta")
	p.doubleClick("#change-edit")
	p.atStep(1)
	p.click("#change-generate")
	p.waitText("#change-stream-note", "Play goes")
	p.set("#change-pace", "slow")
	p.doubleClick("#change-play")
	p.atStep(3)
	if p.count("#change-edit-problem") > 0 {
		t.Error(p.text("#change-edit-problem"))
	}
}
