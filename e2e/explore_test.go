package e2e

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"image/png"
	"math"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

// explored waits until the Explore view has all its answers, and a drawing.
func (p *page) explored() {
	p.tb.Helper()
	p.waitFor("#explore-map canvas[data-frames]")
	p.waitFor("#explore-panel:not([data-running])")
	if p.count("#explore-halted, [id^=explore-refused]") > 0 {
		p.tb.Fatal(p.text("#explore-panel"))
	}
}

// pixels is JavaScript for the places, in the window, of the drawing's pixels of just one of the theme's colours.
const pixels = `(token => {
	const canvas = document.querySelector("#explore-map canvas"), box = canvas.getBoundingClientRect(), probe = document.body.appendChild(document.createElement("i"));
	probe.style.color = "var(--" + token + ")";
	const want = getComputedStyle(probe).color.match(/\d+/g).map(Number), found = [];
	probe.remove();
	const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
	for (let i = 0; 4 * i < data.length; i++) {
		if (want.every((x, j) => Math.abs(data[4 * i + j] - x) < 4)) found.push([box.x + i % canvas.width, box.y + Math.floor(i / canvas.width)]);
	}
	return found;
})`

// painted waits until the drawing has some pixels of a colour, and returns their middle.
func (p *page) painted(token string) (x, y float64) {
	p.tb.Helper()
	p.until(pixels+"(%s).length > 30", token)
	middle := eval[[2]float64](p, "(all => [0, 1].map(j => all.reduce((sum, at) => sum + at[j], 0) / all.length))("+pixels+"(%s))", token)
	return middle[0], middle[1]
}

func (p *page) unpainted(token string) {
	p.tb.Helper()
	p.until(pixels+"(%s).length === 0", token)
}

func TestTheTownIsOneClickAwayAndItsPartsAreLinked(t *testing.T) {
	p := open(t, "/estimate")
	p.click("#sample-town")
	p.explored()
	p.waitText("#explore-summary", "with 3 edges to the other")
	for _, name := range []string{"Mill Bridge", "Old Bridge", "Market Bridge"} {
		p.waitText("#explore-across", name)
	}
	_, north := p.painted("walk")
	if _, south := p.painted("tree"); south-north < 100 {
		t.Errorf("the banks lie at %v and %v", north, south)
	}
	p.photograph("explore-town", "#explore-desk")
	p.click("#explore-bottleneck-2")
	p.waitText("#explore-across", "Station Tunnel")
	p.waitText("#explore-legend", "Bottleneck 2")

	// From a search to the drawing, and from the drawing to the table.
	p.press("#explore-name", "Old Brige"+kb.Enter)
	p.click("#explore-missing button")
	p.waitText("#explore-picked", "Old Bridge")
	p.click("#explore-fit")
	p.until("(all => all.length > 30 && all.length < 500)(" + pixels + "('minus'))")
	p.do("scrollTo(0, 0)")
	x, y := p.painted("minus")
	p.press("#explore-map", kb.Escape)
	p.unpainted("minus")
	p.click("#explore-part-table")
	p.click("#explore-kind-nodes")
	p.do("scrollTo(0, 0)")
	run(p, chromedp.MouseClickXY(x, y))
	p.waitText("#explore-table .picked", "Old Bridge")

	p.set("#explore-filter", "tunnel")
	p.waitText("#explore-rows", "1 to 2 of 2")
	p.painted("faded")
	p.click("#explore-table [aria-sort=descending] button")
	p.waitText("#explore-table tbody tr", "Meadow Tunnel")
	p.click("#explore-table tbody button")
	p.waitText("#explore-picked", "Meadow Tunnel")
	p.photograph("explore-table", "#explore-desk")
	p.click("#explore-part-look")
	p.set("#explore-node-colour", "hitting")
	p.waitText("#explore-legend", "Hitting time")
	p.photograph("explore-colours", "#explore-desk")

	p.click("#explore-part-table")
	p.waitFor("#explore-table .picked")
	legend := p.text("#explore-legend")
	p.reload()
	p.explored()
	p.waitText("#explore-legend", legend)
	p.waitText("#explore-table .picked", "Meadow Tunnel")
	x, y = p.painted("minus")
	if midX, midY := p.centre("#explore-map"); math.Abs(x-midX) > 3 || math.Abs(y-midY) > 100 {
		t.Errorf("what was flown to lies at %v, %v, and the middle at %v, %v", x, y, midX, midY)
	}
}

func TestASuggestionIsDrawnAndKeepsItsPromise(t *testing.T) {
	p := open(t, "/explore")
	p.click("#sample-town")
	p.explored()
	p.click("#explore-choose summary")
	p.set("#explore-candidates", "Fish St & Ave 9,Qay St & Ave 9")
	p.click("#explore-suggest")
	p.waitText("#explore-refused-search", `nearest names are "Quay St & Ave 9"`)
	p.set("#explore-candidates", "")
	p.click("#explore-suggest")
	p.waitText("#explore-heuristic", "heuristic")
	p.painted("plus")
	p.photograph("explore-suggestions", "#explore-desk")
	p.click("#explore-propose-3")
	p.unpainted("plus")

	p.click("#explore-part-export")
	_, table := p.download("#explore-save-suggestions-csv")
	rows := testkit.Must(csv.NewReader(bytes.NewReader(table)).ReadAll())
	p.photograph("explore-export", "#explore-desk")
	p.show("estimate")
	want := p.result().Kemeny
	for _, row := range rows[1:] {
		if want += parseNumber(t, row[3]); parseNumber(t, row[4]) > 320 {
			t.Errorf("%q is too long", row)
		}
	}
	p.click("#estimate-explore")
	p.click("#explore-part-")
	p.click("#explore-apply-3")
	p.planned(3)
	p.show("estimate")
	p.waitFor("#estimate-edited")
	near(t, "κ with the suggestions", p.result().Kemeny, want, 1e-9)

	// The next are for the graph as it now is.
	p.show("explore")
	p.waitFor("#explore-apply-1[aria-disabled=false]")
	promised := p.text("#explore-propose-1 .hint")
	p.click("#explore-apply-1")
	p.planned(4)
	p.show("change")
	if made := p.text("#change-made"); !strings.Contains(promised, "falls by "+strings.TrimLeft(made, "-−")) {
		t.Errorf("Explore said %q, and Change made %s", promised, made)
	}
}

func TestPisaShowsItsRiverAndLeavesWithAFigure(t *testing.T) {
	p := open(t, "/estimate")
	p.load(refdata.Path(t, "inputs/wild/pisa_cropped.csv"))
	p.click("#estimate-explore")
	p.explored()
	_, north := p.painted("walk")
	if _, south := p.painted("tree"); south-north < 150 {
		t.Errorf("the banks of the Arno lie at %v and %v", north, south)
	}
	p.prefer("dark", false) // A figure is for paper all the same.
	p.click("#explore-part-export")
	p.set("#explore-size", "1200")
	for _, figure := range []string{"map", "shares", "gauge"} {
		_, picture := p.download("#explore-save-" + figure + "-png")
		decoded := testkit.Must(png.Decode(bytes.NewReader(picture)))
		if red, _, _, _ := decoded.At(1, 1).RGBA(); decoded.Bounds().Dx() != 1200 || red != math.MaxUint16 {
			t.Errorf("%s is %v, on paper of the red %d", figure, decoded.Bounds(), red)
		}
		_, svg := p.download("#explore-save-" + figure + "-svg")
		if texts := svgTexts(t, svg); !strings.Contains(texts, map[string]string{"map": "8 edges across", "shares": "14%", "gauge": "9,500"}[figure]) {
			t.Errorf("%s says %q", figure, texts)
		}
		p.keep("pisa-"+figure+".png", picture)
		p.keep("pisa-"+figure+".svg", svg)
	}
	p.waitText("#explore-citation", "(seed 0)")
	name, scores := p.download("#explore-save-scores-geojson")
	p.load(writeFile(t, name, string(scores)))
	p.explored()
	p.waitText("#explore-summary", "about 9,500 steps")
}

func svgTexts(t *testing.T, svg []byte) string {
	var figure struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(svg, &figure); err != nil {
		t.Fatalf("%v in %.500s", err, svg)
	}
	return strings.Join(figure.Texts, "\n")
}

func TestExploreHasEveryAnswerForAChain(t *testing.T) {
	p := open(t, "/explore")
	p.paste("0.6 0.3 0.1\n0.2 0.3 0.5\n0.4 0.1 0.5")
	p.explored()
	p.waitText("#explore-summary", "about 2.35 steps")
	p.waitText("#explore-critical-list li:nth-child(3)", "0.88844") // 438/493
	p.waitText("#explore-kept", "no clusters")
	p.set("#explore-count", "two")
	p.click("#explore-cluster")
	p.waitText("#explore-miscount", "whole number")
	p.set("#explore-count", "2")
	p.click("#explore-cluster")
	p.waitText("#explore-kept", "55.3% of κ")    // 21/38
	p.waitText("#explore-diagram-times", "2.95") // 56/19
	p.painted("kind-1")
	p.photograph("explore-three", "#explore-desk")
	p.reload()
	p.waitText("#explore-kept", "55.3% of κ")
}

func TestTheMotorHasFourShapesAndChangeFollowsItsArcs(t *testing.T) {
	p := open(t, "/estimate")
	p.click("#sample-motor")
	p.explored()
	p.waitText("#explore-kept", "between 4 clusters")
	p.waitText("#explore-bridges-list", "→")
	p.audit("a chain's findings")
	p.photograph("explore-motor", "#explore-desk")
	p.click("#explore-show-clusters")
	p.painted("kind-3")
	p.photograph("explore-motor-clusters", "#explore-desk")
	if _, figure := p.download("#explore-diagram-svg"); bytes.Count(figure, []byte("→")) != 12 {
		t.Errorf("the diagram is %s", figure)
	}
	p.click("#explore-show-edges")
	p.photograph("explore-motor-arcs", "#explore-desk")
	p.click("#explore-suggest")
	p.waitText("#explore-propose-1", "→")
	promised := p.text("#explore-propose-1 .hint")
	p.click("#explore-apply-1")
	p.planned(1)
	p.show("change")
	if made := p.text("#change-made"); !strings.Contains(promised, strings.TrimLeft(made, "-−")) {
		t.Errorf("Explore said %q, and Change made %s", promised, made)
	}
	p.waitText("#change-legend", "1 new")
	p.photograph("change-motor", "main")
}

// A fair gambler with 1 of 3 coins plays 2 rounds, and wins a third of the time.
func TestAChainThatEndsSaysWhenAndWhere(t *testing.T) {
	p := open(t, "/explore")
	p.paste(",lost,one,two,won\nlost,1,0,0,0\none,.5,0,.5,0\ntwo,0,.5,0,.5\nwon,0,0,0,1\n")
	p.waitText("#explore-ending tbody tr", "33.3%")
	p.waitText("#explore-legend", "Time until it ends")
	p.photograph("explore-ruin", "#explore-desk")
	p.show("estimate")
	p.waitText("#estimate-problem", "no Kemeny constant")
	p.waitText("#passage-ending-live", "κ = 0.5")
	p.set("#passage-to", "lost, won")
	p.click("#passage-ask")
	p.waitText("#passage-answer", "takes 2 steps")
	if _, table := p.download("#passage-each-csv"); !bytes.Contains(table, []byte("\none,2")) {
		t.Errorf("the times are %s", table)
	}
	p.photograph("estimate-ruin", "main")
}

func TestExploreDrawsLargeGraphsAndStops(t *testing.T) {
	p := open(t, "/explore")
	p.load(refdata.File(t, "usroads"))
	p.click("#explore-stop")
	p.click("#explore-resume")
	p.painted("walk")
	p.waitText("#explore-summary", "about 1,820,000 steps")
}

func TestAccessToExplore(t *testing.T) {
	p := open(t, "/explore")
	p.audit("with no graph")
	p.byKeyboard("#sample-town", kb.Enter)
	p.explored()
	x, _ := p.painted("walk")
	p.byKeyboard("#explore-map", kb.ArrowRight)
	p.until("(all => all.reduce((sum, at) => sum + at[0], 0) / all.length < %s)("+pixels+"('walk'))", x-30)
	p.byKeyboard("#explore-across button", kb.Enter)
	p.byKeyboard("#explore-suggest", kb.Enter)
	p.waitFor("#explore-apply-1")
	p.audit("the findings")
	for part, last := range map[string]string{"table": "#explore-table td", "look": "#explore-names", "export": "#explore-cite"} {
		p.press("#explore-part-"+part, kb.Enter)
		p.waitFor(last)
		p.audit(part)
	}
}
