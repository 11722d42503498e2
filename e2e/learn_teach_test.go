package e2e

import (
	"fmt"
	"math"
	"math/rand/v2"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

func TestLearnLabelsDoNotOverlapOnACrowdedGraph(t *testing.T) {
	// A huddle as tight as the editor allows, with two corners that make a figure shrink it.
	places, query := []string{"20.20", "340.240"}, url.Values{"v": {"1"}, "embed": {"playground"}}
	for u := range 18 {
		places = append(places, fmt.Sprintf("%d.%d", 100+u%6*32, 100+u/6*32))
	}
	var edges []string
	random := rand.New(rand.NewPCG(5, 0))
	for e := range oracle.Connected(random, len(places), 14, 1).All() {
		edges = append(edges, fmt.Sprint(nodeLetter(e.U), nodeLetter(e.V), float64(1+random.IntN(15))/4))
	}
	for u := range places {
		query.Add("name", []string{"Wimmelmann", "東京都", "Al"}[u%3])
	}
	query.Set("nodes", strings.Join(places, "_"))
	query.Set("edges", strings.Join(edges, "_"))
	p := openLesson(t, query.Encode())
	p.resize(360, 740)
	figures := eval[[]string](p, `[...document.getElementById("playground-show").options].map(o => o.value)`)
	if len(figures) < len(lessonFigures) {
		t.Fatalf("the playground offers only %q", figures)
	}
	for _, id := range figures {
		p.set("#playground-show", id)
		faults := eval[[]string](p, `(() => {
			const seek = document.getElementById("playground-seek");
			return [0, 0.1, 0.35, 0.5, 0.8, 1].flatMap(share => {
				seek.value = Math.round(share * seek.max);
				seek.dispatchEvent(new Event("input", {bubbles: true}));
				return `+collisionScript+`("playground").map(text => "step " + seek.value + ": " + text);
			});
		})()`)
		if len(faults) > 0 {
			t.Errorf("%s: %q", id, faults)
		}
	}
	p.set("#playground-show", "term")
	p.photograph("learn-crowded", ".alone")
}

func TestLearnEstimateClosesOnTheConstantOfTheLargeGrid(t *testing.T) {
	exact, err := kc.Estimate(t.Context(), graph.Grid(48, 64), kc.Options{Method: kc.Exact})
	p := openLesson(t, "")
	p.check(err)
	p.click("#poll-run")
	p.waitText("#poll-caption", "After 5,000 trees")
	p.waitFor("#poll-run[aria-disabled=false]")
	caption := p.text("#poll-caption")
	var numbers []float64 // the average, its interval, and the exact value
	for _, text := range regexp.MustCompile(`\d{5}`).FindAllString(caption, -1) {
		number, _ := strconv.ParseFloat(text, 64)
		numbers = append(numbers, number)
	}
	if len(numbers) != 4 || !closeAsShown(numbers[3], exact.Kemeny) || math.Abs(numbers[0]-exact.Kemeny) > numbers[2]-numbers[1] || numbers[2]/numbers[1] > 1.1 {
		t.Errorf("κ is %v, and the page says %q", exact.Kemeny, caption)
	}
	p.photograph("learn-poll", "#poll")
}

func TestLearnCutsTheClickedEdgeAndDragsTheChain(t *testing.T) {
	p := openLesson(t, "")
	p.click(`#cut-panels .sense[data-arg="20"]`)
	p.waitText("#cut-panels .gathered", "63")
	for i := range 6 {
		p.set("#chain-chance"+strconv.Itoa(i), "1")
	}
	p.press("#chain-chance0", kb.ArrowRight+kb.ArrowLeft)
	// Both eigenvalues besides 1 are 0.97.
	p.waitText("#chain-caption", "66.67 days")
}

func TestLearnPresentsAndPrints(t *testing.T) {
	p := openLesson(t, "")
	p.click("#lesson-present")
	p.until("document.fullscreenElement !== null")
	p.press("", kb.ArrowDown+kb.ArrowRight+kb.ArrowRight)
	p.waitText("#walk-place", "3 of")
	p.audit("a presentation")
	p.do("document.exitFullscreen()")
	p.waitFor("#masthead ~ * #walk")

	p.do(`dispatchEvent(new Event("beforeprint"))`)
	if closed, total := p.count(".fold:not([open])"), p.text("#forests-panels .total"); closed > 0 || !strings.HasPrefix(total, "κ =") {
		t.Errorf("in print, %d folds are shut, and the forests give %q", closed, total)
	}
	if p.do(`dispatchEvent(new Event("afterprint"))`); p.count(".fold[open]") > 0 {
		t.Error("the folds stay open")
	}
	p.visit("/learn?at=fenwick&v=1")
	p.until(`Math.abs(document.getElementById("fenwick").getBoundingClientRect().top) < 50 && document.getElementById("fenwick").checkVisibility()`)
}

func TestLearnKeepsAnswersOverAReload(t *testing.T) {
	p := openLesson(t, "")
	p.photograph("learn-held", "#chapter-bottleneck")
	p.click("#modes-option1")
	p.waitText("#modes-caption", "65.7% of κ")
	p.visit("/learn")
	p.waitFor("#modes-option1[aria-pressed=true]")
	p.waitText("#modes-caption", "65.7% of κ")
	if answered := p.count(".answer:not(.withheld)"); answered != 1 {
		t.Errorf("%d predictions are answered", answered)
	}
}

func TestLearnLinksOpenWithTheirFrameInSight(t *testing.T) {
	p := openLesson(t, "at=bsm&v=1")
	p.photograph("learn-change", "#chapter-bsm")
	for _, place := range strings.Fields("wilson cut share linkcut upkeep weights stream repair playground") {
		p.do("void (location.hash = %s)", "/learn?at="+place+"&edges=AB_BC&figure=playground_step-2&nodes=40.60_140.60_90.160&v=1")
		p.until(`(e => e.checkVisibility() && e.getBoundingClientRect().top >= 0 && e.getBoundingClientRect().bottom <= innerHeight + 1)(document.getElementById(%s))`, place+"-screen")
	}
}

func TestLearnTakesALetteredGraphWithHeavyEdges(t *testing.T) {
	p := open(t, "/estimate")
	p.load(writeFile(t, "roads.csv", "source,target,weight\nC,A,80\nA,D,1200\nD,B,300\nB,C,450\n"))
	want := p.result().Kemeny
	p.click("#estimate-playground")
	p.waitText("#editor-summary", "divided by 100")
	near(t, "the playground's constant", p.number("#editor-kemeny"), want, 1e-6)
	if address := eval[string](p, "location.hash"); !strings.Contains(address, "edges=AC0.8_AD12_BC4.5_BD3&") || strings.Contains(address, "name=") {
		t.Errorf("the playground holds %s", address)
	}
}

func TestLearnTakesASmallGraphFromEstimateWithItsNames(t *testing.T) {
	p := open(t, "/estimate")
	p.click("#sample-florentine")
	want := p.result().Kemeny
	p.click("#estimate-playground")
	p.waitText("#playground-names", "Medici")
	// The key has every name. The sheet has those that can't be taken for a neighbour's.
	if key, sheet := p.count("#playground-names li"), p.count("#editor-sheet .tag"); key != 15 || sheet < 10 {
		t.Errorf("of 15 names, the key has %d and the sheet %d", key, sheet)
	}
	near(t, "the playground's constant", p.number("#editor-kemeny"), want, 1e-6)
	p.photograph("learn-names", "#playground")
}
