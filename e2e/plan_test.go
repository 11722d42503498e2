package e2e

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// planned waits until the bar of edits has come to rest after so many updates.
func (p *page) planned(step int) {
	p.tb.Helper()
	p.waitFor(`#plan[data-step="` + strconv.Itoa(step) + `"]:not([data-running]) #plan-kemeny`)
}

// find picks something on a view's map, by name.
func (p *page) find(view, name string) {
	p.tb.Helper()
	if p.count("#"+view+"-picked") > 0 {
		p.click("#" + view + "-unpick")
	}
	p.typeIn("#"+view+"-name", name+kb.Enter)
	p.waitFor("#" + view + "-picked")
}

// pickPair picks two nodes by name.
func (p *page) pickPair(view, u, v string) {
	p.tb.Helper()
	p.find(view, u)
	p.typeIn("#"+view+"-to", v+kb.Enter)
	p.waitFor("#" + view + "-edit:focus")
}

// toggle joins two nodes, or closes their edge. It waits neither for the preview nor for the result.
func (p *page) toggle(view, u, v string) {
	p.tb.Helper()
	if p.pickPair(view, u, v); p.count("#"+view+"-close") > 0 {
		p.click("#" + view + "-close")
	} else {
		p.press("", kb.Enter)
	}
	p.until("!document.querySelector(%s)", "#"+view+"-picked")
}

// placeOf returns where Explore draws a node or an edge when all is in sight.
func (p *page) placeOf(name string) (x, y float64) {
	p.tb.Helper()
	p.find("explore", name)
	p.click("#explore-fit")
	p.do("scrollTo(0, 0)")
	p.until("(all => all.length > 30 && all.length < 500)(" + pixels + "('minus'))")
	x, y = p.painted("minus")
	p.click("#explore-unpick")
	p.do("scrollTo(0, 0)")
	p.unpainted("minus")
	return x, y
}

func (p *page) touch(x, y float64) {
	p.tb.Helper()
	for kind, points := range [][]*input.TouchPoint{{{X: x, Y: y}}, {}} {
		_, err := chromedp.Call(p.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: []input.DispatchTouchEventType{"touchStart", "touchEnd"}[kind], TouchPoints: points})
		p.check(err)
	}
}

// kemenyOf is that of the largest component of a file, from its eigenvalues.
func kemenyOf(t *testing.T, file []byte) float64 {
	g, _, err := graphio.Read(t.Context(), bytes.NewReader(file), "edges.csv", graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	largest, _ := g.Largest()
	return oracle.Kemeny(largest)
}

func TestAPlannerClosesABridgeBuildsAnotherAndLeavesWithAFigure(t *testing.T) {
	p := open(t, "/explore")
	p.click("#sample-town")
	p.explored()
	bridgeX, bridgeY := p.placeOf("Old Bridge")
	northX, northY := p.placeOf("Fish St & Ave 26")
	southX, southY := p.placeOf("Quay St & Ave 26")

	run(p, chromedp.MouseClickXY(bridgeX, bridgeY))
	p.waitText("#explore-picked", "Old Bridge")
	closing := p.number("#explore-delta")
	p.photograph("plan-close", "#explore-desk")
	p.click("#explore-unpick")
	p.do("scrollTo(0, 0)")
	run(p, chromedp.MouseClickXY(northX, northY))
	p.waitText("#explore-outlook", "Taking it out")
	run(p, chromedp.MouseClickXY(southX, southY))
	p.waitText("#explore-picked", "Fish St & Ave 26 – Quay St & Ave 26")
	p.waitText("#explore-verdict", "shorter")
	p.photograph("plan-join", "#explore-desk")
	p.find("explore", "Old Bridge")
	p.click("#explore-close")
	p.planned(1)
	p.expectNear("#plan-kemeny", 2397.455887+closing, 0.06)
	p.toggle("explore", "Fish St & Ave 26", "Quay St & Ave 26")
	p.planned(2)
	p.click("#explore-fit")

	p.click("#explore-who")
	p.explored()
	p.painted("gain-2")
	p.waitText("#explore-changes", "Old Bridge")
	p.typeIn("#plan-name-1", "Footbridge <i>"+kb.Enter)
	p.waitText("#explore-comparison", "Footbridge <i>")
	p.explored()
	p.audit("a scenario")
	p.photograph("plan-gains", "#explore-desk")
	_, figure := p.download("#explore-save-who-gains-svg")
	for _, want := range []string{"2,397.5 in the original", "in “Footbridge <i>”", "1 closed", "1 new", "Old Bridge", " later", " sooner", "0 m\n"} {
		if !strings.Contains(svgTexts(t, figure), want) {
			t.Errorf("the figure lacks %q:\n%s", want, svgTexts(t, figure))
		}
	}
	_, picture := p.download("#explore-save-who-gains-png")
	p.keep("plan-figure.png", picture)
	_, table := p.download("#explore-save-comparison-csv")
	name, updates := p.download("#plan-download")

	p.show("change")
	_, edited := p.download("#change-graph-csv")
	want := kemenyOf(t, edited)
	p.expectNear("#change-kemeny", want, 1e-6)
	p.photograph("plan-change", "#app")
	p.show("estimate")
	near(t, "Estimate's κ with the edits", p.result().Kemeny, want, 1e-9)
	p.photograph("plan-estimate", "#app")
	p.click("#plan-original")
	p.waitText("#estimate-kemeny", "2,397.455887")
	p.command("z")
	p.planned(1)
	p.waitFor("#estimate-edited")
	near(t, "κ after an undo in Estimate", p.result().Kemeny, 2397.455887+closing, 1e-4)
	if !bytes.Contains(table, []byte(`κ,"2,397.46",`)) {
		t.Errorf("the table is\n%s", table)
	}

	// The scenario's file makes a second one, to compare with what is left of the first.
	p.show("explore")
	p.drop(writeFile(t, name, string(updates)))
	p.planned(2)
	p.expectNear("#plan-kemeny", want, 0.01)
	p.set("#explore-against", "1")
	p.waitText("#explore-gains-text", "Against “Footbridge <i>”")
	p.waitStored(`"against":1`)
	p.reload()
	p.waitText("#explore-gains-text", "Against “Footbridge <i>”")
	if p.count("#plan-scenarios li") != 2 || p.count("#view i:not(.map-legend *, .explore-list *)") > 0 {
		t.Errorf("the scenarios are %s", p.text("#plan-scenarios"))
	}
}

func TestWhatIsCutOffIsSaidAndCanBeJoinedAgainByTouch(t *testing.T) {
	p := open(t, "/explore")
	run(p, chromedp.EmulateViewport(390, 800, chromedp.EmulateTouch))
	p.load(writeFile(t, "tailed.txt", tailedEdges))
	p.explored()
	aX, aY := p.placeOf("a")
	cX, cY := p.placeOf("c")
	dX, dY := p.placeOf("d")
	eX, eY := p.placeOf("e")
	p.touch((cX+dX)/2+5, (cY+dY)/2+5)
	p.waitText("#explore-verdict", "cuts off 2 nodes")
	p.touch(p.centre("#explore-close"))
	p.planned(1)
	p.waitText("#plan-cut", "2 nodes")
	p.waitText("#explore-summary", "about 1.33 steps")
	p.do("scrollTo(0, 0)")
	p.painted("cut-off")
	p.touch(eX+4, eY-4)
	p.waitFor("#explore-to")
	p.touch(aX-4, aY+4)
	p.waitText("#explore-verdict", "brings in 2 nodes")
	p.photograph("plan-cut", "#explore-desk")
	p.typeIn("#explore-edge-weight", "2.5"+kb.Enter)
	p.planned(2)
	joined := testkit.Must(graph.New(5, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: 1}, {U: 3, V: 4, Weight: 1}, {U: 0, V: 4, Weight: 2.5}}))
	if p.expectNear("#plan-kemeny", oracle.Kemeny(joined), 1e-5); p.count("#plan-cut") > 0 {
		t.Error(p.text("#plan-cut"))
	}
}

// Without c, the chain leaves a with the chance 1/3 and b with 1/2.
func TestAChainIsEditedOnTheMapByKeyboard(t *testing.T) {
	p := open(t, "/explore")
	p.paste(",a,b,c\na,.5,.25,.25\nb,.4,.4,.2\nc,.5,.5,0\n")
	p.explored()
	p.byKeyboard("#explore-name", "c"+kb.Enter)
	delta := p.number("#explore-delta")
	p.byKeyboard("#explore-take-out", kb.Enter)
	p.planned(4)
	p.expectNear("#plan-kemeny", 1.2, 1e-9)
	p.waitText("#explore-summary", "about 1.2 steps")
	p.show("estimate")
	p.waitFor("#passage-entry-1-1[readonly]")
	near(t, "κ without c", p.result().Kemeny, 1.2, 1e-9)
	p.command("z")
	p.planned(0)
	p.waitFor("#passage-entry-2-2:not([readonly])")
	near(t, "κ with c again", p.result().Kemeny, 1.2-delta, 1e-3)

	p.show("explore")
	p.explored()
	p.byKeyboard("#explore-critical-list button", kb.Enter)
	p.byKeyboard("#explore-critical-list .map-to-card", kb.Enter)
	p.byKeyboard("#explore-edge-weight", "0.9")
	p.waitText("#explore-outlook", "With the weight 0.9: Δ")
	delta = p.number("#explore-delta")
	p.audit("an arc's card")
	p.press("#explore-edge-weight", kb.Enter)
	p.planned(1)
	if got := strings.Fields(p.text("#plan-change"))[0]; parseNumber(t, got) != delta {
		t.Errorf("κ changed by %s, and %v was promised", got, delta)
	}
}

func TestATownFromOpenStreetMapIsPlannedAsTheCommandHasIt(t *testing.T) {
	town := refdata.Path(t, "inputs/streets/town.osm")
	p := open(t, "/explore")
	p.drop(town)
	p.explored()
	p.waitText("#explore-summary", "about 4.71 steps")
	p.click("#source [data-option=directed]")
	p.waitText("#explore-summary", "about 4.31 steps")
	p.find("explore", "Ring South")
	p.waitFor("#explore-both:checked")
	p.waitFor("#explore-delta")
	p.photograph("plan-osm", "#explore-desk")
	p.click("#explore-close")
	p.planned(2)
	p.click("#explore-who")
	_, figure := p.download("#explore-save-who-gains-svg")
	if texts := svgTexts(t, figure); !strings.Contains(texts, "© OpenStreetMap contributors") || !strings.Contains(texts, "Cross Street & High Street") {
		t.Errorf("the figure says %q", texts)
	}
	_, updates := p.download("#plan-download")
	var change kc.Change
	command := exec.CommandContext(t.Context(), "go", "run", "../cmd/kemeny", "whatif", town, writeFile(t, "plan.txt", string(updates)), "--together", "--directed", "--json")
	p.check(json.Unmarshal(testkit.Must(command.Output()), &change))
	p.expectNear("#plan-kemeny", change.After, 1e-5)
}

func TestATableOfNodesJoinsTheGraphAndItsEditsStay(t *testing.T) {
	edges, nodes := writeFile(t, "edges.csv", "Source,Target\n1,2\n2,3\n3,4\n"), writeFile(t, "nodes.csv", "Id,Label,x,y\n1,Quay,0,0\n2,Mill,1,0\n3,Gate,1,1\n4,Fort,0,1\n")
	p := open(t, "/explore")
	p.drop(nodes)
	p.waitText("#notice-arrival", "lists nodes")
	p.load(edges)
	p.toggle("explore", "1", "4")
	p.planned(1)
	p.drop(nodes)
	p.waitText("#source-node-table", "nodes.csv")
	p.click("#explore-part-plan")
	p.waitText("#explore-changes", "Quay – Fort")
	p.waitStored("nodes.csv")
	p.reload()
	p.waitText("#explore-changes", "Quay – Fort")
	p.expectNear("#plan-kemeny", 2.5, 1e-9)

	p.generate("path", "nodes", "5")
	p.until("!document.querySelector('#source-node-table')")
	run(p, chromedp.SetUploadFiles(chromedp.CSS("#source-file"), []string{nodes, edges}, chromedp.NodeReady))
	p.waitText("#source-node-table", "nodes.csv")
	p.find("explore", "gate")
}
