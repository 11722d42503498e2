package e2e

import (
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/kc/graph"
)

func TestAFileMayChangeOnTheDiskOnceItIsPicked(t *testing.T) {
	p := open(t, "/estimate")
	path := writeFile(t, "weather.csv", "0.7,0.3\n0.1,0.9\n")
	p.load(path)
	p.check(os.WriteFile(path, []byte("something else altogether"), 0o600))
	p.typeIn(entry(0, 1), "0.4"+kb.Enter)
	near(t, "after an edit", p.result().Kemeny, 1/(0.4+0.1), 1e-10)
	p.click("#menu summary")
	name, saved := p.download("[data-click='app.save']")

	path = writeFile(t, name, string(saved))
	p.load(writeFile(t, "triangle.csv", triangleCSV))
	p.drop(path)
	p.waitText("#passage-undo", "(1)")
	p.check(os.Remove(path))
	p.typeIn(entry(1, 0), "0.6"+kb.Enter)
	near(t, "after an edit of opened work", p.result().Kemeny, 1/(0.4+0.6), 1e-10)
}

func TestADrawingOutlivesALinkAndOtherWork(t *testing.T) {
	p := open(t, "/estimate")
	p.load(writeFile(t, "tailed.txt", tailedEdges))
	p.load(writeFile(t, "triangle.csv", triangleCSV))
	p.show("learn")
	p.click("#editor-add")
	p.waitText("#editor-summary", "6 nodes")
	const link = "/learn?at=playground&nodes=40.60_140.60&edges=AB&v=1"
	p.visit(link)
	p.waitText("#editor-summary", "2 nodes")
	p.show("estimate")
	p.load(writeFile(t, "pair.txt", "a b\n"))
	p.click("#source-way-recent")
	p.click("#source-recent li:last-child [data-click='source.reopen']")
	p.waitText("#source-name", "tailed.txt")
	p.show("learn")
	p.waitText("#lesson-drawings", "6 nodes")
	p.visit("/learn")
	p.waitText("#editor-summary", "6 nodes")

	p.visit(link)
	p.click("#editor-add")
	p.visit("/learn")
	p.waitText("#editor-summary", "3 nodes")
	p.photograph("playground-drawings", "#editor")
	p.press("#lesson-drawings", "6")
	p.waitText("#editor-summary", "6 nodes")
}

func TestWorkThatAnotherTabHasOpenIsNotForgotten(t *testing.T) {
	for name, script := range map[string]string{"with locks": "", "without": "delete Navigator.prototype.locks"} {
		t.Run(name, func(t *testing.T) {
			first := newPage(t, listen(t, siteHandler(t)).URL+"/")
			first.inject(script)
			first.visit("/change")
			first.load(writeFile(t, "tailed.txt", tailedEdges))
			first.addEdge(0, "a", "e")
			first.waitStored(`"step":1`)
			second, _ := first.sibling()
			second.inject(script)
			second.visit("/estimate")
			second.load(writeFile(t, "triangle.csv", triangleCSV))
			second.click("#source-way-recent")
			second.click("#source-recent li:last-child [data-click='app.confirm-forget']")
			second.click("[data-click='app.forget']")
			second.waitText("#notices", "open in another tab")
			second.click("#menu summary")
			second.click("[data-click='app.confirm-clear']")
			second.click("[data-click='app.clear']")
			second.waitText("#notices", "has been kept")
			first.front()
			first.reload()
			first.expectNear("#change-kemeny", tailed(t, graph.Edge{U: 0, V: 4, Weight: 1}), 1e-8)
		})
	}
}

func TestRecentWorkIsToldApartAndTheLastUsedOpens(t *testing.T) {
	p := newPage(t, listen(t, siteHandler(t)).URL+"/")
	p.inject(`if (navigator.storage) navigator.storage.persist = async () => true`)
	p.visit("/estimate")
	p.waitText("#keeping", "may clear it")
	p.generate("path", "nodes", "10")
	p.typeIn("#passage-from", "0"+kb.Tab+"9"+kb.Enter)
	p.waitText("#passage-answer", "takes 81 steps")
	p.waitText("#keeping", "has agreed")
	p.generate("path", "nodes", "12")
	p.paste("oak elm\nelm ash")
	p.waitText("#source-name", "pasted text")
	p.set("#source-text", "fir yew")
	p.click("#source-paste button")
	p.waitText("#source-name", "pasted text 2")
	p.show("change")
	p.click("#change-show-contacts")
	p.click("#contacts-sample")
	p.waitFor("#contacts-span")

	p.show("estimate")
	p.click("#source-way-recent")
	p.waitText("#source-way-recent", "(3)")
	p.waitText("#source-recent li:first-child", "3 nodes, 2 edges · oak elm / elm ash")
	p.photograph("recent-kinds", "#source")
	p.click("#source-recent li:last-child [data-click='source.reopen']")
	p.waitText("#passage-answer", "takes 81 steps")
	other, _ := p.sibling()
	other.visit("/estimate")
	other.waitText("#source-name", "nodes 10")
	other.waitValue("#passage-to", "9")
	p.front()
	p.show("change")
	p.waitFor("#contacts-span")
}

func TestAFileGoesWhereItBelongsWhereverItLands(t *testing.T) {
	p := open(t, "/learn")
	updates := writeFile(t, "monday.txt", "+ a e\n- a e\n+ b d\n")
	p.drop(updates)
	p.waitText("#notices", "need a graph")
	p.drop(writeFile(t, "tailed.txt", tailedEdges))
	p.drop(updates)
	p.waitText("#change-stream-note", "3 updates of monday.txt")
	p.photograph("dropped-updates", "body")
	p.click("#change-play")
	p.atStep(3)
	p.expectNear("#change-kemeny", tailed(t, graph.Edge{U: 1, V: 3, Weight: 1}), 1e-8)
	p.click("#menu summary")
	_, saved := p.download("[data-click='app.save']")

	p.show("compare")
	p.drop(writeFile(t, "calls.csv", "time,from,to\n1,x,y\n2,y,z\n3,x,y\n"))
	p.waitText("#contacts-name", "calls.csv")
	p.drop(writeFile(t, "later.csv", "time,from,to\n5,x,y\n6,y,z\n"))
	p.waitText("#notice-recent", "the contacts of calls.csv")
	p.click("#notice-arrival [data-click='app.take']")
	p.waitText("#source-name", "later.csv")
	p.load(writeFile(t, "calls.csv", "time,from,to\n1,x,y\n2,y,z\n3,x,y\n")) // By this button it is meant for a graph.
	p.waitText("#notice-arrival", "Follow it over time")
	near(t, "the contacts as one graph", p.result().Kemeny, 1.5, 1e-10)

	p.show("change")
	p.typeIn("#contacts-window", "7")
	if _, table := p.downloadBy(p.tap, "#contacts-csv"); !strings.Contains(string(table), "5,12,") {
		t.Errorf("the window that was typed is not in %s", table)
	}
	x, y := p.centre("#contacts-source")
	p.dropAt(writeFile(t, "renamed.bin", string(saved)), x, y)
	p.click("#change-show-edits")
	p.atStep(3)
	if name := p.text("#source-name"); !strings.HasPrefix(name, "tailed") {
		t.Errorf("the work has opened %s", name)
	}
}
