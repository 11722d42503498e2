package e2e

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/ratio"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/internal/text/digits"
)

// filmed waits until the film of the method is at rest.
func (p *page) filmed() {
	p.tb.Helper()
	p.waitFor("#trees-bar:not([data-running])")
}

func (p *page) fact(label string) string {
	return eval[string](p, `[...document.querySelectorAll("#trees-facts dt")].find(term => term.textContent === %s)?.nextElementSibling.textContent ?? ""`, label)
}

func TestTheMethodRunsOnATownsOwnMap(t *testing.T) {
	p := open(t, "/explore")
	p.click("#sample-town")
	p.explored()
	p.show("estimate")
	p.settle()
	for _, setting := range [][2]string{{"method", "cut"}, {"seed", "5"}, {"samples", "1000"}} {
		p.set("#estimate-"+setting[0], setting[1])
	}
	want := p.result()
	p.click("#estimate-watch-map")
	p.until(`Number(document.querySelector("#trees-bar")?.dataset.at) > 1500`)
	p.click("#trees-play")
	p.filmed()
	at := testkit.Must(strconv.Atoi(p.attribute("#trees-bar", "data-at")))
	p.click("#trees-forth")
	p.waitFor(fmt.Sprintf(`#trees-bar[data-at="%d"]`, at+1))
	p.photograph("trees-grow", "#explore-desk")
	p.press("#trees-seek", kb.End)
	p.waitText("#trees-facts", "498 of 498")

	p.click("#trees-cut")
	p.waitText("#trees-caption", "2-forest")
	p.photograph("trees-cut", "#explore-desk")
	p.audit("a cut")
	p.prefer("light", false)
	largest := p.fact("its term")
	x, y := p.centre("#explore-map")
	run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x-60, y+110))
	p.until(`!document.querySelector("#trees-facts").textContent.includes(%s)`, largest)
	p.typeIn("#explore-name", "Meadow St & Ave 22"+kb.Enter)
	p.waitText("#trees-caption", "Meadow St & Ave 22 has two paths")
	p.photograph("trees-paths", "#explore-desk")
	if p.count("#explore-picked") > 0 {
		t.Error("the card for edits is open")
	}
	p.press("#explore-map", kb.Escape)
	p.waitText("#trees-facts", largest)

	p.click("#trees-average")
	p.waitFor(`#trees-bar[data-at="1000"]:not([data-running])`)
	p.photograph("trees-average", "#explore-desk")
	if top := p.text("#trees-top"); strings.Count(top, "Bridge")+strings.Count(top, "Tunnel") != 5 {
		t.Errorf("the edges that glow most are %s", top)
	}
	_, figure := p.download("#trees-svg")
	if !strings.Contains(string(figure), "So far, κ = "+p.fact("κ so far")) || !strings.Contains(string(figure), "Bridge") {
		t.Errorf("the figure ends with %s", figure[len(figure)-900:])
	}
	if _, picture := p.download("#trees-png"); !strings.HasPrefix(string(picture), "\x89PNG") {
		t.Error("the picture is no PNG")
	}
	shown := p.fact("κ so far")
	if value, radius := digits.Round(want.Kemeny, want.High-want.Kemeny); want.Seed != 5 || shown != digits.Group(value)+" ± "+radius {
		t.Errorf("the map has %s, and the estimate %v", shown, want)
	}

	p.click("#trees-mend")
	p.waitText("#trees-caption", "Pick an edge")
	p.find("explore", "Old Bridge")
	p.click("#explore-close")
	p.waitText("#trees-caption", "First cut Old Bridge")
	p.waitText("#trees-caption", "Then link")
	p.photograph("trees-mended", "#explore-desk")
	p.toggle("explore", "Fish St & Ave 26", "Quay St & Ave 26")
	p.waitText("#trees-caption", "First link")
	p.click("#trees-back")
	p.photograph("trees-link", "#explore-desk")
	p.click("#trees-forth")
	if p.waitText("#trees-caption", "Then cut"); !strings.HasSuffix(p.fact("stored trees touched"), " of 100") {
		t.Error(p.text("#trees-facts"))
	}

	p.click("#plan-undo")
	p.waitText("#trees-caption", "First cut Fish St & Ave 26")

	p.reload()
	p.waitFor(`#trees-mend[aria-pressed="true"]`)
	p.click("#explore-part-")
	p.until(`!document.querySelector("#trees-bar") && !document.querySelector("#explore-legend").textContent.includes("of seed")`)
	p.click("#explore-part-trees")
	p.click("#trees-chapter a")
	p.waitFor("#linkcut")
}

func TestWithReducedMotionNoTreeMovesByItself(t *testing.T) {
	p := open(t, "/explore")
	p.prefer("light", true)
	p.load(writeFile(t, "kite.txt", "a b\nb c\nc a\nc d\n"))
	p.explored()
	p.press("#explore-part-trees", kb.Enter)
	p.waitText("#trees-facts", "4 of 4")
	p.press("#trees-average", kb.Enter)
	p.waitFor(`#trees-bar[data-at="100"]:not([data-running])`)
	p.waitText("#trees-play", "Play")

	p.click("#explore-part-export")
	p.click("#explore-part-trees")
	p.waitFor(`#trees-bar[data-at="100"]:not([data-running])`)

	p.click("#trees-mend")
	p.pickPair("explore", "c", "d")
	p.typeIn("#explore-edge-weight", "3"+kb.Enter)
	p.waitText("#trees-caption", "the weight of 2 that c – d gains")
	p.waitText("#trees-facts", "(1 × 2) ÷ 1 = 2")

	p.load(writeFile(t, "round.csv", ",a,b,c\na,0,.9,.1\nb,.1,0,.9\nc,.9,.1,0\n"))
	p.waitText("#explore-title", "round.csv")
	p.click("#explore-part-trees")
	p.waitText("#trees-refusal", "reversible")
}

// timePaint is JavaScript that times the next event of a type, until the map's picture has changed, and after a pointer's move its legend too.
const timePaint = `(type => {
	const canvas = document.querySelector("#explore-map canvas"), legend = () => document.querySelector("#explore-legend").textContent, before = legend();
	window.painted = new Promise(resolve => addEventListener(type, ({timeStamp}) => {
		new MutationObserver(() => type === "pointermove" && legend() === before || resolve((performance.now() - timeStamp) / 1000)).observe(canvas, {attributeFilter: ["data-frames"]});
		setTimeout(resolve, 3000, -1);
	}, {once: true, capture: true}));
})(%s)`

func BenchmarkTargetTrees(b *testing.B) {
	p := open(b, "/explore")
	p.waitFor("#app[data-offline]")
	p.load(refdata.File(b, "usroads"))
	p.explored()
	var plain, pointed []float64
	for range 7 {
		p.do(timePaint, "click")
		p.click("#explore-fit")
		plain = append(plain, eval[float64](p, "painted"))
	}
	p.watchThread()
	p.click("#explore-part-trees")
	p.filmed()
	p.click("#trees-cut")
	p.filmed()
	x, y := p.centre("#explore-map")
	for i := range 9 {
		time.Sleep(500 * time.Millisecond)
		p.do(timePaint, "pointermove")
		run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x+float64(9*i), y+float64(4*i)))
		if seconds := eval[float64](p, "painted"); seconds > 0 { // Two cuts may have one legend.
			pointed = append(pointed, seconds)
		}
	}
	if len(pointed) < 5 {
		b.Fatalf("only %d moves gave another cut", len(pointed))
	}
	slices.Sort(plain)
	slices.Sort(pointed)
	ratio.Figure("seconds for a plain repaint, the median", plain[len(plain)/2])
	ratio.AtMost("pointing at an edge against that, the median", pointed[len(pointed)/2]/plain[len(plain)/2], 2)
	ratio.AtMost("pointing at an edge against that, the slowest", slices.Max(pointed)/plain[len(plain)/2], 2)
	began := time.Now()
	p.click("#trees-average")
	p.waitFor(`#trees-bar[data-at="1000"]`)
	ratio.Figure("seconds to average 1,000 trees on the map", time.Since(began).Seconds())
	p.photograph("trees-usroads-average", "#explore-desk")
	p.click("#trees-mend")
	p.toggle("explore", "10", "60000")
	p.waitText("#trees-caption", "Then cut")
	ratio.AtMost("the longest main-thread task in all four steps, in ms", eval[float64](p, "watch.longest"), 200)
}
