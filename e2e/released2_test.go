package e2e

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
)

// leaveInStore2 stores work in version 2 of the store's layout, as an earlier visit left it.
// The summary is what the list of recent graphs says of the work.
func (p *page) leaveInStore2(state map[string]any, files map[string][]byte, summary string) {
	p.expectError("favicon.ico") // which a document that is not the page asks for
	run(p, chromedp.Navigate(p.base+"icon.svg"))
	p.do(`((state, contents, summary) => new Promise((resolve, reject) => {
		const opening = indexedDB.open("twoforest-2:/", 1);
		opening.onupgradeneeded = () => {
			const index = opening.result.createObjectStore("index"), parts = opening.result.createObjectStore("parts");
			const id = "2718281828-459045235", text = JSON.stringify(state);
			parts.put(text, id);
			for (const file of state.files) parts.put(new File([Uint8Array.from(atob(contents[file.key]), c => c.charCodeAt(0))], file.name), file.id);
			index.put({
				id, title: state.source.name, summary, time: Date.now() - 86400000,
				bytes: state.files.reduce((sum, file) => sum + file.size, text.length),
				fileIDs: state.files.map(file => file.id), writer: "3141592653-589793238", turn: 7,
			}, id);
		};
		opening.onsuccess = () => resolve(opening.result.close());
		opening.onerror = () => reject(opening.error);
	}))(%s, %s, %s)`, state, files, summary)
}

// openWorkOfFormat2 opens a released work as a file and from the browser's store. It saves
// the work again before and after it calls look, to see that nothing is lost.
func openWorkOfFormat2(t *testing.T, name, summary string, look func(*testing.T, *page)) {
	path := refdata.Path(t, "released/"+name)
	state, files := splitWork(t, testkit.Must(os.ReadFile(path)))
	for _, way := range []string{"as a file", "left in the browser"} {
		t.Run(way, func(t *testing.T) {
			p := newPage(t, listen(t, siteHandler(t)).URL+"/")
			if way == "as a file" {
				p.visit("/estimate")
				p.upload("#open-work", path)
			} else {
				p.leaveInStore2(state, files, summary)
				p.visit("/estimate")
			}
			p.settle()
			expectSavedWhole(t, p, state, files)
			look(t, p)
			expectSavedWhole(t, p, state, files)
			if p.count("#notices .notice") > 0 {
				t.Error(p.text("#notices"))
			}
		})
	}
}

// expectSavedWhole saves the work, which must have all of the given state and just the given files.
func expectSavedWhole(t *testing.T, p *page, state map[string]any, files map[string][]byte) {
	t.Helper()
	p.click("#menu summary")
	_, saved := p.download("[data-click='app.save']")
	stateNow, filesNow := splitWork(t, saved)
	if version, _ := stateNow["version"].(float64); version < 2 {
		t.Errorf("saved again, the work has the version %v", stateNow["version"])
	}
	stateNow["version"] = state["version"]
	unplan(stateNow)
	if paths := lost("", state, stateNow); len(paths) > 0 || !maps.EqualFunc(files, filesNow, bytes.Equal) {
		t.Errorf("saved again, the work has other files or lacks %q", paths)
	}
}

func TestAUsersWorkOfFormat2OpensWhole(t *testing.T) {
	openWorkOfFormat2(t, "work-2.twoforest", "2 edits", func(t *testing.T, p *page) {
		if got, name := p.result(), p.text("#source-name"); got.Nodes != 498 || got.Edges != 845 || name != "River town" {
			t.Errorf("the estimate for %s is %+v", name, got)
		}
		p.expectNear("#estimate-kemeny", 2397.455887, 1e-6)

		p.show("explore")
		p.explored()
		if count := p.count("#explore-suggested li"); count != 3 {
			t.Fatalf("Explore shows %d suggestions", count)
		}
		for i, pair := range []string{
			"Market St & Ave 26 – School St & Ave 27", "Market St & Ave 26 – Willow St & Ave 4", "Tanner St & Ave 6 – Meadow St & Ave 23",
		} {
			if got := p.text(fmt.Sprint("#explore-propose-", i+1)); !strings.Contains(got, pair) {
				t.Errorf("suggestion %d is %q, want %q", i+1, got, pair)
			}
		}

		p.show("change")
		p.atStep(2)
		p.expectNear("#change-kemeny", 1844.703464, 1e-6)
		p.expectExport("#change-json", `{"graph": "River town",
			"updates": [{"u": "Market St & Ave 26", "v": "School St & Ave 27"}, {"u": "Market St & Ave 26", "v": "Willow St & Ave 4"}],
			"steps": [{"step": 0, "edges": 845}, {"edges": 846}, {"step": 2, "edges": 847}]}`)
	})
}

func TestAUsersChainOfFormat2OpensWhole(t *testing.T) {
	openWorkOfFormat2(t, "chain-2.twoforest", "1 change to the matrix", func(t *testing.T, p *page) {
		if name := p.text("#source-name"); name != "machine.csv" {
			t.Errorf("the chain is %s", name)
		}
		p.expectNear("#estimate-kemeny", 2.560386473, 1e-9)
		p.expectExport("#estimate-json", `{"graph": "machine.csv", "kind": "chain", "nodes": 3, "exact": true}`)
		// The estimate is the saved one, so only the matrix shows that the change was made again.
		// The rest of the row keeps its proportions: 0.6 and 0.1 become 4.8/7 and 0.8/7.
		p.waitText("#passage-undo", "(1)")
		if row := p.fieldValues("#passage-entries [id^=passage-entry-0-]"); !slices.Equal(row, []string{"0.68571", "0.2", "0.11429"}) {
			t.Errorf("the changed row is %q", row)
		}
	})
}

func TestALinkOfTheWeatherShowsItsChances(t *testing.T) {
	link := testkit.Must(os.ReadFile(refdata.Path(t, "released/link-2.txt")))
	p := newPage(t, listen(t, siteHandler(t)).URL+"/")
	p.prefer("light", true) // With less motion, a figure shows its last frame.
	p.visit(strings.TrimPrefix(strings.TrimSpace(string(link)), "#"))
	p.waitText("#chain-caption", "κ")
	if caption := p.text("#chain-caption"); !strings.Contains(caption, "κ = 2.983 days") {
		t.Errorf("the caption is %q", caption)
	}
	if chances := p.fieldValues("input[id^=chain-chance]"); !slices.Equal(chances, []string{"10", "20", "30", "15", "25", "35"}) {
		t.Errorf("the chances are %q", chances)
	}
	p.until(`(box => box.top < innerHeight && box.bottom > 0)(document.querySelector("#chain").getBoundingClientRect())`)
	if p.count("#notices .notice") > 0 {
		t.Error(p.text("#notices"))
	}
}

// fieldValues waits for some fields, and returns what they hold.
func (p *page) fieldValues(selector string) []string {
	p.tb.Helper()
	p.waitFor(selector)
	return eval[[]string](p, "[...document.querySelectorAll(%s)].map(field => field.value)", selector)
}
