package e2e

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
)

// What users stored with a release, and the addresses that they linked to, keep
// working. Never regenerate a file that these tests read.

// splitWork returns the state in a file of work, and the files after it by their keys.
func splitWork(t *testing.T, content []byte) (state map[string]any, files map[string][]byte) {
	line, rest, _ := bytes.Cut(content, []byte("\n"))
	length := testkit.Must(strconv.Atoi(strings.TrimPrefix(string(line), "TwoForest work ")))
	if err := json.Unmarshal(rest[:length], &state); err != nil {
		t.Fatal(err)
	}
	rest, files = rest[length:], map[string][]byte{}
	for _, entry := range state["files"].([]any) {
		file := entry.(map[string]any)
		size := int(file["size"].(float64))
		files[file["key"].(string)], rest = rest[:size], rest[size:]
	}
	return state, files
}

// lost lists the parts of a JSON value that another does not have.
func lost(path string, was, is any) (paths []string) {
	switch was := was.(type) {
	case nil:
	case map[string]any:
		now, _ := is.(map[string]any)
		for key, value := range was {
			if key != "id" { // A file gets a new one in each store.
				paths = append(paths, lost(path+"."+key, value, now[key])...)
			}
		}
	case []any:
		now, _ := is.([]any)
		if len(now) != len(was) {
			return []string{path}
		}
		for i := range was {
			paths = append(paths, lost(fmt.Sprint(path, "[", i, "]"), was[i], now[i])...)
		}
	default:
		if was != is {
			return []string{fmt.Sprint(path, " = ", was)}
		}
	}
	return paths
}

// leaveInBrowser stores work as version 1 of the page did.
func (p *page) leaveInBrowser(state map[string]any, files map[string][]byte) {
	p.expectError("favicon.ico") // which a document that is not the page asks for
	run(p, chromedp.Navigate(p.base+"icon.svg"))
	p.do(`((state, contents) => new Promise((resolve, reject) => {
		const opening = indexedDB.open("twoforest:/", 1);
		opening.onupgradeneeded = () => {
			const records = opening.result.createObjectStore("work");
			records.put(JSON.stringify(state), "state");
			for (const {key, id, name} of state.files) records.put(new File([Uint8Array.from(atob(contents[key]), c => c.charCodeAt(0))], name), id);
		};
		opening.onsuccess = () => resolve(opening.result.close());
		opening.onerror = () => reject(opening.error);
	}))(%s, %s)`, state, files)
}

// unplan puts the first scenario and the tracker's settings where formats 1 to 3 had them.
func unplan(state map[string]any) {
	views := state["views"].(map[string]any)
	change, plan := views["change"].(map[string]any), views["plan"].(map[string]any)
	maps.Copy(change, plan)
	maps.Copy(change, plan["scenarios"].([]any)[0].(map[string]any))
}

// openReleasedWork opens work as a file and from the browser's store. Each time
// it saves the work again, to see that nothing is lost, and then calls look.
func openReleasedWork(t *testing.T, path string, look func(*testing.T, *page)) {
	state, files := splitWork(t, testkit.Must(os.ReadFile(path)))
	for _, way := range []string{"as a file", "left in the browser"} {
		t.Run(way, func(t *testing.T) {
			p := newPage(t, listen(t, siteHandler(t)).URL+"/")
			if way == "as a file" {
				p.visit("/estimate")
				p.upload("#open-work", path)
			} else {
				p.leaveInBrowser(state, files)
				p.visit("/estimate")
			}
			p.settle()
			p.click("#menu summary")
			_, saved := p.download("[data-click='app.save']")
			stateNow, filesNow := splitWork(t, saved)
			if options := stateNow["source"].(map[string]any)["options"].(map[string]any); stateNow["version"] != 4.0 || options["undirected"] != true {
				t.Errorf("saved again, the work has the version %v and the options %v", stateNow["version"], options)
			}
			stateNow["version"] = state["version"]
			unplan(stateNow)
			if paths := lost("", state, stateNow); len(paths) > 0 || !maps.EqualFunc(files, filesNow, bytes.Equal) {
				t.Errorf("saved again, the work has other files or lacks %q", paths)
			}
			look(t, p)
			if p.count("#notices .notice") > 0 {
				t.Error(p.text("#notices"))
			}
		})
	}
}

// This file has work in every view.
func TestWorkOfFormat1OpensWhole(t *testing.T) {
	openReleasedWork(t, testkit.Must(filepath.Abs("testdata/format1.twoforest")), func(t *testing.T, p *page) {
		if got := p.result(); got.Seed != 41 || got.Method != "cut" || p.text("#source-name") != "tailed.csv" {
			t.Errorf("the estimate is %+v", got)
		}
		// The reading options are saved too: with its weights the file is another graph.
		p.set("#estimate-method", "exact")
		near(t, "the graph", p.result().Kemeny, tailed(t), 1e-9)

		p.show("compare")
		near(t, "the race's truth", p.number("#compare-truth"), tailed(t), 1e-9)
		p.show("learn")
		p.waitText("#editor-kemeny", "1.333333")
		p.show("change")
		p.click("#change-show-contacts")
		p.waitText("#contacts-span", "2020-01-02 10:00:00")
		p.click("#change-show-edits")
		p.atStep(1)
		p.expectNear("#change-kemeny", tailed(t, graph.Edge{U: 0, V: 4, Weight: 1}), 1e-8)
	})
}

func TestWorkOfFormat2OpensWhole(t *testing.T) {
	path := testkit.Must(filepath.Abs("testdata/format2.twoforest"))
	state, files := splitWork(t, testkit.Must(os.ReadFile(path)))
	p := open(t, "/estimate")
	p.upload("#open-work", path)
	p.waitText("#passage-undo", "(1)")
	near(t, "a chain with a changed entry", p.result().Kemeny, 1/(0.7+0.1), 1e-12)
	p.click("#menu summary")
	_, saved := p.download("[data-click='app.save']")
	stateNow, filesNow := splitWork(t, saved)
	state["version"] = 4.0
	unplan(stateNow)
	if paths := lost("", state, stateNow); len(paths) > 0 || !maps.EqualFunc(files, filesNow, bytes.Equal) {
		t.Errorf("saved again, the work has other files or lacks %q", paths)
	}
}

func TestAUsersWorkOfFormat1OpensWhole(t *testing.T) {
	openReleasedWork(t, refdata.Path(t, "released/work-1.twoforest"), func(t *testing.T, p *page) {
		if got := p.result(); got.Nodes != 107 || got.Edges != 352 || p.text("#source-name") != "got-edges.csv" {
			t.Errorf("the estimate is %+v", got)
		}
		p.expectNear("#estimate-kemeny", 163.7610538, 1e-7)
		p.expectExport("#estimate-json", `{"version": 1, "graph": "got-edges.csv", "nodes": 107, "method": "exact", "exact": true}`)
		p.show("change")
		p.atStep(3)
		p.expectNear("#change-kemeny", 168.2054512, 1e-7)
		p.expectExport("#change-json", `{"version": 1, "graph": "got-edges.csv",
			"updates": [{"u": "Jon", "v": "Daenerys"}, {"remove": true, "u": "Robert", "v": "Daenerys"}, {"u": "Arya", "v": "Samwell"}],
			"steps": [{"step": 0, "method": "balanced", "samples": 735}, {"edges": 353}, {"edges": 352}, {"step": 3, "edges": 353}]}`)
		p.click("#change-undo")
		p.atStep(2)
		p.waitText("#change-facts", "352")
	})
}

// expectExport checks that a download has all of the given JSON.
func (p *page) expectExport(button, part string) {
	p.tb.Helper()
	_, content := p.download(button)
	var want, got any
	p.check(errors.Join(json.Unmarshal([]byte(part), &want), json.Unmarshal(content, &got)))
	if paths := lost("", want, got); len(paths) > 0 {
		p.tb.Errorf("%s lacks %q", button, paths)
	}
}

func TestALinkOfFormat1ShowsItsFrame(t *testing.T) {
	link := testkit.Must(os.ReadFile(refdata.Path(t, "released/link-1.txt")))
	p := open(t, strings.TrimPrefix(strings.TrimSpace(string(link)), "#"))
	p.waitText("#editor-kemeny", "5.219298")
	nodes, edges := p.count("#editor-sheet [aria-label^=Node]"), p.count("#editor-sheet [aria-label^=Edge]")
	caption, place := p.text("#playground-caption"), p.text("#playground-place")
	if nodes != 6 || edges != 8 || !strings.Contains(caption, "F–E") || !strings.HasPrefix(place, "5 of") || p.count("#notices .notice") > 0 {
		t.Errorf("%d nodes and %d edges, at step %s: %s", nodes, edges, place, caption)
	}
}

func TestReleasedRoutesLeadWhereTheyDid(t *testing.T) {
	p := open(t, "")
	follow := func(fragment, selector string) {
		t.Helper()
		p.do(`new Promise(done => { addEventListener("hashchange", () => done(), {once: true}); location.hash = %s; })`, fragment)
		if p.count(selector) == 0 || p.count("#notices .notice") > 0 {
			t.Errorf("#%s shows no %s. %s", fragment, selector, p.text("#notices"))
		}
	}
	for _, view := range []string{"estimate", "change", "compare", "learn"} {
		follow("/"+view, "#view-"+view)
	}
	for figure := range strings.FieldsSeq("walk bottleneck forests wilson uniform ledger cancel fenwick share spread repair weights braess") {
		follow("/learn?embed="+figure, "[data-standalone] #"+figure+"-caption")
		follow("/learn?at="+figure+"&figure=playground_show-"+figure+"&v=1", "#masthead ~ * #"+figure)
	}
	for graph := range strings.FieldsSeq("diamond weighted kite ladder tail house fork barbell cycle clique grid") {
		follow("/learn?embed=ledger&figure=ledger_graph-"+graph+"_seed-3_root-B_node-C_tree-1_step-2_speed-0.5&v=1", "#ledger-graph option[value="+graph+"]:checked")
	}
	for _, path := range []string{"", "notices.txt", "icon.svg", "manifest.webmanifest", "service-worker.js"} {
		if !eval[bool](p, "fetch(%s).then(response => response.ok)", "/"+path) {
			t.Errorf("the server has no /%s", path)
		}
	}
}

// The first releases took this table for a complete graph, and asked nothing.
func TestWorkOnATableThatIsNowInDoubtOpensAsItWasSaved(t *testing.T) {
	state, _ := splitWork(t, testkit.Must(os.ReadFile("testdata/format1.twoforest")))
	state["source"], state["views"] = map[string]any{"name": "dyads.csv", "options": map[string]any{}}, map[string]any{}
	state["files"] = []any{map[string]any{"key": "graph", "id": "file-1", "name": "dyads.csv"}}
	p := newPage(t, listen(t, siteHandler(t)).URL+"/")
	p.leaveInBrowser(state, map[string][]byte{"graph": []byte(pawAsDyads)})
	p.visit("/estimate")
	p.waitText("#notices", "an edge in every row")
	near(t, "the complete graph", p.result().Kemeny, 9.0/4, 1e-10)
}
