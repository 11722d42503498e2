package e2e

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

var lessonFigures = strings.Fields("walk bottleneck forests wilson uniform ledger cancel fenwick share spread repair weights braess playground")

// shortFigures make one point each, in a few steps.
var shortFigures = strings.Fields("snap thousands cut overcount paths sign term rows pass work bsm linkcut cutlink rescale fair upkeep stream modes chain")

// tune brings out the pickers of some figures.
func (p *page) tune(ids ...string) {
	p.tb.Helper()
	for _, id := range ids {
		p.click("#" + id + "-tune")
	}
}

// unfold opens all that the main path skips.
func (p *page) unfold() {
	p.tb.Helper()
	p.do(`document.querySelectorAll(".fold").forEach(fold => fold.open = true)`)
}

// openLesson opens it without motion, so that a frame is at rest as soon as it is drawn.
func openLesson(t *testing.T, query string) *page {
	t.Helper()
	p := newPage(t, listen(t, siteHandler(t)).URL+"/")
	p.prefer("light", true)
	p.visit("/learn?" + query)
	return p
}

// frameScript is a function that gives what a figure shows, whatever the order
// in which its attributes were set.
const frameScript = `(id => document.getElementById(id + "-caption").textContent + [...document.querySelectorAll("#" + id + "-panels *")]
	.map(e => e.localName + [...e.attributes].map(a => a.name + a.value).sort() + (e.children.length ? "" : e.textContent)).join())`

// collisionScript is a function that lists the labels of a figure that overlap or
// leave their panel. A line's box is taller than its letters, so it is trimmed.
const collisionScript = `(id => [...document.querySelectorAll("#" + id + "-panels > svg")].flatMap(svg => {
	const panel = svg.getBoundingClientRect(), found = [];
	const labels = [...svg.querySelectorAll("text")].filter(t => t.textContent && !t.closest(".gone")).map(t => {
		const {left, right, top, bottom, height} = t.getBoundingClientRect();
		return {text: t.textContent, left, right, top: top + height / 5, bottom: bottom - height / 5};
	});
	labels.forEach((a, i) => {
		if (a.left < panel.left - 1 || a.right > panel.right + 1 || a.top < panel.top - 1 || a.bottom > panel.bottom + 1) found.push(a.text + " is clipped");
		for (const b of labels.slice(0, i)) {
			if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom) found.push(a.text + " overlaps " + b.text);
		}
	});
	return found;
}))`

// stepThrough goes from a figure's first frame to its last and back, by its
// buttons, and returns how many there are and what was wrong.
func (p *page) stepThrough(id string) (steps int, faults []string) {
	p.tb.Helper()
	report := eval[struct {
		Steps  int
		Faults []string
	}](p, `(id => {
		const frame = `+frameScript+`, collisions = `+collisionScript+`;
		const part = name => document.getElementById(id + "-" + name), frames = [], Faults = [];
		part("first").click();
		for (let step = 0; step <= part("seek").max; step++) {
			if (part("seek").value != step) Faults.push("the scrubber is not at " + step);
			if (!part("caption").textContent || part("caption").ariaLive !== "polite") Faults.push("step " + step + " announces nothing");
			if (frame(id) === frames.at(-1)) Faults.push("step " + step + " changes nothing");
			Faults.push(...collisions(id).map(text => "step " + step + ": " + text));
			frames.push(frame(id));
			part("forward").click();
		}
		for (let step = frames.length - 1; step >= 0; step--) {
			if (frame(id) !== frames[step]) Faults.push("step " + step + " differs on the way back");
			part("back").click();
		}
		return {Steps: frames.length, Faults};
	})(%s)`, id)
	return report.Steps, report.Faults
}

func TestLearnStepsThroughEveryChapterAndBack(t *testing.T) {
	p := openLesson(t, "")
	p.unfold()
	if got, known := p.count(".stage:not(#poll)"), len(lessonFigures)+len(shortFigures); got != known {
		t.Fatalf("the lesson has %d figures, and this test knows %d", got, known)
	}
	for least, ids := range map[int][]string{8: lessonFigures, 4: shortFigures} {
		for _, id := range ids {
			p.photograph("learn-"+id, "#"+id+"-stage")
			if steps, faults := p.stepThrough(id); steps < least || len(faults) > 0 {
				t.Errorf("%s, of %d steps: %q", id, steps, faults)
			}
		}
	}
	p.do(`(title => title.after(title.cloneNode(true)))(document.querySelector("#ledger-panels .head"))`)
	if found := eval[[]string](p, collisionScript+`("ledger")`); len(found) != 1 {
		t.Errorf("a label laid on another gave %q", found)
	}
	for _, phone := range []int64{360, 320} {
		p.resize(phone, 740)
		if width := eval[int64](p, "document.documentElement.scrollWidth"); width > phone {
			t.Errorf("on a phone of %d pixels the lesson is %d wide", phone, width)
		}
	}
}

// lastScore chooses one of a figure's trees, goes to the end, and returns its f.
func (p *page) lastScore(id string, tree int) float64 {
	p.tb.Helper()
	p.set("#"+id+"-tree", strconv.Itoa(tree))
	p.press("#"+id+"-panels", kb.End)
	p.waitText("#"+id+"-panels .total", "f = ")
	return p.number("#" + id + "-panels .total .large")
}

// closeAsShown compares to the four digits that a figure shows.
func closeAsShown(got, want float64) bool { return math.Abs(got-want) <= 5e-4*math.Abs(want)+1e-9 }

func TestLearnLedgerMatchesTheWorkedExample(t *testing.T) {
	p := openLesson(t, "at=ledger&v=1")
	p.unfold()
	for id, scores := range map[string][]float64{
		"ledger":  {5.3, 3.1, 2.6, 2.6, 0.6, 3.1, 0.9, 0.6},
		"pass":    {5.3, 3.1, 2.6, 2.6, 0.6, 3.1, 0.9, 0.6},
		"fenwick": {5.3, 3.1, 2.6, 2.6, 0.6, 3.1, 0.9, 0.6},
		"share":   {2.3, 73. / 30, 7. / 3, 7. / 3, 7. / 3, 73. / 30, 2.3, 7. / 3},
	} {
		p.tune(id)
		p.set("#"+id+"-graph", "diamond")
		for i, want := range scores {
			if got := p.lastScore(id, i+1); !closeAsShown(got, want) {
				t.Errorf("%s scores tree %d as %v, want %v", id, i+1, got, want)
			}
		}
	}
	if got := p.text("#forests-panels .total"); got != "κ = 188 ÷ (10 × 8) = 2.35" {
		t.Errorf("the forests give %s", got)
	}
}

// sheetPoint returns where a point of the editor's sheet is in the window.
func (p *page) sheetPoint(x, y float64) (float64, float64) {
	p.tb.Helper()
	p.centre("#editor-sheet")
	at := eval[[2]float64](p, `(({x, y}) => [x, y])(new DOMPoint(%s, %s).matrixTransform(document.getElementById("editor-sheet").getScreenCTM()))`, x, y)
	return at[0], at[1]
}

func nodeLetter(u int32) string { return string('A' + u) }

func TestLearnLedgerMatchesTheLibraryOnAnEditedGraph(t *testing.T) {
	const nodes, root = 7, 2
	random := rand.New(rand.NewPCG(11, 0))
	edges := slices.Collect(oracle.Connected(random, nodes, 5, 1).All())
	p := openLesson(t, "embed=playground")
	p.click("#editor-clear")
	for u := range nodes {
		sin, cos := math.Sincos(2 * math.Pi * float64(u) / nodes)
		run(p, chromedp.MouseClickXY(p.sheetPoint(180+140*sin, 130-105*cos)))
	}
	p.waitText("#editor-infinite", "7 pieces")
	for i, e := range edges {
		edges[i].Weight = float64(1+random.IntN(8)) / 2
		p.click("#editor-sheet-" + nodeLetter(e.U))
		p.click("#editor-sheet-" + nodeLetter(e.V))
		p.set("#editor-weight", fmt.Sprint(edges[i].Weight))
		p.press("#editor-weight", kb.Enter)
	}
	g, err := graph.New(nodes, edges)
	p.check(err)
	result, err := kc.Estimate(context.Background(), g, kc.Options{Method: kc.Exact})
	p.check(err)
	if got := p.number("#editor-kemeny"); math.Abs(got/result.Kemeny-1) > 1e-6 {
		t.Errorf("the editor says κ = %v, and the library %v", got, result.Kemeny)
	}
	tracer, err := trace.New(g, trace.Options{Root: root})
	p.check(err)
	census, err := tracer.Census(300, 1)
	p.check(err)
	p.set("#playground-root", nodeLetter(root))
	var mean float64
	for i, chance := range oracle.Trees(g) {
		got := p.lastScore("playground", i+1)
		if want, _ := census.Trees[i].Scores(); !closeAsShown(got, want) {
			t.Errorf("the ledger of tree %d gives %v, and the library %v", i+1, got, want)
		}
		mean += chance.Probability * got
	}
	if !closeAsShown(mean, oracle.Kemeny(g)) {
		t.Errorf("the ledgers average %v, and the eigenvalues give %v", mean, oracle.Kemeny(g))
	}
	p.photograph("learn-edited", ".alone")
	p.audit("the playground, alone")
}

func TestLearnEditorWorksByKeyboardAndTouch(t *testing.T) {
	p := openLesson(t, "embed=playground&nodes=60.60_160.60&edges=AB&v=1")
	p.press("#editor-sheet-B", kb.Enter+"n"+kb.ArrowUp)
	p.press("#editor-sheet-A", kb.Enter)
	p.press("#editor-sheet-C", kb.Enter)
	p.waitText("#editor-kemeny", "1.333333")
	p.press("#editor-sheet-AB", kb.Delete)
	p.waitText("#editor-kemeny", "1.5")
	p.until("document.activeElement.id === 'editor-sheet'")

	p.resize(360, 740)
	touch := func(kind input.DispatchTouchEventType, at ...float64) {
		points := []*input.TouchPoint{}
		if at != nil {
			x, y := p.sheetPoint(at[0], at[1])
			points = append(points, &input.TouchPoint{X: x, Y: y})
		}
		_, err := chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points})
		p.check(err)
	}
	touch("touchStart", 60, 60)
	touch("touchMove", 60, 130)
	touch("touchMove", 60, 200)
	touch("touchEnd")
	touch("touchStart", 300, 200)
	touch("touchEnd")
	p.until("location.hash.includes('nodes=60.200_160.50_220.90_300.200')")
}

func TestLearnHoverLinksTermsAndForests(t *testing.T) {
	p := openLesson(t, "at=forests&v=1")
	hover := func(selector string) {
		x, y := p.centre(selector)
		run(p, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	}
	lit := `[...document.querySelectorAll("#forests-panels .tile.lit")].map(e => e.textContent).join() === %s`
	hover(`#forests-panels .tile[data-arg="11"]:has(.thumbnail)`)
	p.until(lit, "5 × 5,+ 25")
	hover(`#forests-panels .tile[data-arg="9"]:not(:has(.thumbnail))`)
	p.until(lit, "7 × 3,+ 21")

	hover(`#ledger-panels .tile[data-arg="0"]`)
	p.until(`document.querySelectorAll("#ledger-panels .node.far").length === 1`)
	hover(`#ledger-panels .sense[data-arg="3"]`)
	p.waitFor(`#ledger-panels .tile.lit[data-arg="3"]`)

	hover(`dfn[data-hover="paths-term"][data-arg="root"]`)
	p.until(`[...document.querySelectorAll("#paths-panels .node")].filter(n => getComputedStyle(n).opacity === "1").map(n => n.textContent).join() === "A"`)
}

func TestLearnOpensPlayingAndGlidesUnlessAskedNotTo(t *testing.T) {
	p := open(t, "/learn")
	p.waitText("#snap-caption", "two trees")
	if !eval[bool](p, `(({top, bottom}) => top >= 0 && bottom < innerHeight)(document.querySelector(".dropzone").getBoundingClientRect())`) {
		t.Error("the place to drop a file is not on the first screen")
	}
	// As one event, like a real key. Typing it sends the character apart, which scrolls whatever the page does.
	p.do(`document.getElementById("snap-panels").focus()`)
	_, err := chromedp.Call(p.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: " ", Code: "Space", Text: " ", WindowsVirtualKeyCode: 32})
	p.check(err)
	p.waitText("#snap-toggle", "Play")
	if eval[float64](p, `new Promise(done => setTimeout(() => done(scrollY), 500))`) != 0 {
		t.Error("Space scrolled the page")
	}

	// One step after the poster the tree comes apart at another edge.
	gliding := `(document.getElementById("ledger-forward").click(), document.getElementById("ledger-panels").getAnimations({subtree: true}).map(a => a.transitionProperty ?? ""))`
	p.centre("#ledger-panels")
	if moving := eval[[]string](p, gliding); !slices.Contains(moving, "d") || !slices.Contains(moving, "transform") {
		t.Errorf("edges and nodes do not glide: %q", moving)
	}
	p.prefer("light", true)
	p.until(`document.getElementById("ledger-panels").getAnimations({subtree: true}).length === 0`)
	if moving := eval[[]string](p, gliding); len(moving) > 0 {
		t.Errorf("with reduced motion, these still move: %q", moving)
	}
	p.audit("the lesson")
}
