package e2e

import (
	"os"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
)

// storedWork is the state of this tab's work in the browser's store, or "".
const storedWork = `new Promise(resolve => {
		const site = "twoforest-2:" + new URL(".", location.href).pathname, opening = indexedDB.open(site);
		opening.onsuccess = () => {
			const reading = opening.result.transaction("parts").objectStore("parts").get(sessionStorage.getItem(site) ?? "");
			reading.onsuccess = () => { opening.result.close(); resolve(reading.result ?? ""); };
		};
	})`

// waitStored waits until the work that the browser keeps has the text in it.
func (p *page) waitStored(text string) {
	p.tb.Helper()
	p.until(storedWork+".then(state => state.includes(%s))", text)
}

func TestWorkIsSavedClearedAndOpenedAsOneFile(t *testing.T) {
	p := open(t, "/estimate")
	graphFile := writeFile(t, "triangle.csv", triangleCSV)
	p.load(graphFile)
	p.set("#estimate-seed", "41")
	p.settle()
	p.waitStored(`"exact":true`)
	p.check(os.Remove(graphFile))
	p.reload()
	near(t, "after a reload", p.result().Kemeny, 35.0/26, 1e-12)

	p.click("#menu summary")
	p.photograph("menu", "body")
	name, saved := p.download("[data-click='app.save']")
	p.click("#menu summary")
	p.click("[data-click='app.confirm-clear']")
	p.click("[data-click='app.clear']")
	p.until(storedWork + ".then(state => state === '')")
	if p.reload(); p.count("#source-name") != 0 {
		t.Fatal("the graph is back after clearing")
	}

	p.upload("#open-work", writeFile(t, "cut.twoforest", string(saved[:len(saved)-1])))
	p.waitText("#notices", "damaged or cut short")
	p.upload("#open-work", writeFile(t, name, string(saved)))
	p.waitText("#source-name", "triangle.csv")
	p.click("#estimate-watch-cut")
	if got := p.result(); got.Seed != 41 || name != "triangle-work.twoforest" {
		t.Errorf("%s gave the seed %d", name, got.Seed)
	}
}

// The write to IndexedDB is held up for good here, as a busy machine holds it up for a while.
func TestAChangeJustBeforeAReloadIsKept(t *testing.T) {
	p := open(t, "/estimate")
	p.load(writeFile(t, "triangle.csv", triangleCSV))
	p.waitStored(`"exact":true`)
	p.do(`IDBFactory.prototype.open = () => ({}); null`)
	p.set("#estimate-seed", "41")
	if p.reload(); p.attribute("#estimate-seed", "value") != "41" || p.text("#source-name") != "triangle.csv" {
		t.Fatalf("the seed is %s", p.attribute("#estimate-seed", "value"))
	}
	p.do(`IDBFactory.prototype.open = () => ({}); null`)
	p.click("#menu summary")
	p.click("[data-click='app.confirm-clear']")
	p.click("[data-click='app.clear']")
	if p.reload(); p.count("#source-name") != 0 {
		t.Error("the graph is back after clearing")
	}
}

func TestBlockedStorageGivesANotice(t *testing.T) {
	for name, sabotage := range map[string]string{
		"blocked": `IDBFactory.prototype.open = () => { throw new DOMException("denied", "SecurityError"); };
			Object.defineProperty(window, "localStorage", {get() { throw new DOMException("denied", "SecurityError"); }});`,
		"full": `IDBObjectStore.prototype.put = function (value) { if (typeof value === "string") this.transaction.abort(); };`,
	} {
		t.Run(name, func(t *testing.T) {
			p := newPage(t, listen(t, siteHandler(t)).URL+"/")
			p.inject(sabotage)
			p.visit("/estimate")
			p.load(writeFile(t, "triangle.csv", triangleCSV))
			p.waitText("#notice-storage", "full or blocked")
			near(t, "with no storage", p.result().Kemeny, 35.0/26, 1e-12)
		})
	}
}

// addEdge joins two nodes in the Change view, which is at the given step. If they are joined, it closes their edge.
func (p *page) addEdge(step int, u, v string) {
	p.tb.Helper()
	p.atStep(step)
	p.toggle("change", u, v)
	p.atStep(step + 1)
}

const tailedEdges = "a b\nb c\nc a\nc d\nd e\n"

func TestAnotherGraphLeavesTheEditsAmongTheRecent(t *testing.T) {
	for name, script := range map[string]string{"stored": "", "with storage blocked": `Object.defineProperty(window, "indexedDB", {value: undefined})`} {
		t.Run(name, func(t *testing.T) {
			p := newPage(t, listen(t, siteHandler(t)).URL+"/")
			p.inject(script)
			p.visit("/change")
			p.load(writeFile(t, "tailed.txt", tailedEdges))
			p.addEdge(0, "a", "e")
			p.load(writeFile(t, "triangle.csv", triangleCSV))
			if p.atStep(0); script == "" {
				p.waitStored("triangle.csv")
				p.reload()
			}
			p.click("#source-way-recent")
			p.waitText("#source-recent", "1 edit")
			p.photograph("recent-"+name[:4], "#view")
			p.click("#source-recent [data-click='source.reopen']")
			p.atStep(1)
			p.expectNear("#change-kemeny", tailed(t, graph.Edge{U: 0, V: 4, Weight: 1}), 1e-8)
			p.addEdge(1, "a", "e")
			p.expectNear("#change-kemeny", tailed(t), 1e-8)

			p.click("#source-way-recent")
			p.waitText("#source-recent", "triangle.csv")
			p.click("#source-recent [data-click='app.confirm-forget']")
			p.click("[data-click='app.forget']")
			p.until("!document.querySelector('#source-way-recent')")
		})
	}
}

// The second tab opens the first's work, and takes back its edit.
func TestTwoTabsKeepTheirOwnWork(t *testing.T) {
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
			second.visit("/change")
			second.atStep(1)
			second.click("#change-undo")
			second.addEdge(0, "b", "d")
			second.waitStored(`"v":"d"`)
			for p, edge := range map[*page]graph.Edge{first: {U: 0, V: 4, Weight: 1}, second: {U: 1, V: 3, Weight: 1}} {
				p.front()
				p.reload()
				p.expectNear("#change-kemeny", tailed(t, edge), 1e-8)
				p.waitText("#source-way-recent", "(1)")
			}
		})
	}
}

func TestVersion1WorkMovesToTheNewStoreOnce(t *testing.T) {
	p := newPage(t, listen(t, siteHandler(t)).URL+"/")
	p.leaveInBrowser(splitWork(t, testkit.Must(os.ReadFile("testdata/format1.twoforest"))))
	p.visit("/change")
	p.addEdge(1, "a", "e")
	p.waitStored(`"step":2`)
	p.load(writeFile(t, "triangle.csv", triangleCSV))
	p.waitStored("triangle.csv")
	p.reload()
	p.click("#source-way-recent")
	if got := p.text("#source-recent"); p.count("#source-recent li") != 1 || !strings.Contains(got, "tailed.csv") || !strings.Contains(got, "2 edits") {
		t.Errorf("the recent graphs are %q", got)
	}
}
