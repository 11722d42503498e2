package e2e

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

func (p *page) paste(text string) {
	p.tb.Helper()
	p.click("#source-way-paste")
	p.set("#source-text", text)
	p.click("#source-paste button")
}

// For two states that swap with the chances a and b, κ is 1/(a + b).
func TestAPastedChainFollowsItsEntriesAndOutlivesAReload(t *testing.T) {
	p := open(t, "/estimate")
	p.paste("0.7 0.3\n0.1 0.9")
	p.waitText("#estimate-kemeny", "2.5")
	p.waitText("#estimate-title", "of the Markov chain")
	p.waitText("#estimate-plus-one", "κ + 1")
	p.waitText("#passage-times tbody tr:last-child", "10")
	p.waitText("#passage-stationary", "0.75")

	p.set("#passage-entry-0-1", "7/10")
	p.waitText("#estimate-kemeny", "1.25")
	p.until(`document.querySelector("#passage-entry-0-0").value === "0.3"`)
	p.set("#passage-entry-1-0", "1.5")
	p.waitText("#passage-refused", "not a probability")
	p.set("#passage-entry-1-0", "0")
	p.waitText("#estimate-problem", "is absorbing")
	p.click("#passage-undo")
	p.waitText("#estimate-kemeny", "1.25")

	p.reload()
	p.waitText("#passage-undo", "(1)")
	p.waitText("#estimate-kemeny", "1.25")
	p.expectExport("#estimate-json", `{"kind": "chain", "nodes": 2, "exact": true}`)
	name, matrix := p.download("#passage-matrix-csv")
	path := filepath.Join(t.TempDir(), name)
	p.check(os.WriteFile(path, matrix, 0o600))
	p.load(path)
	near(t, "the exported matrix", p.result().Kemeny, 1.25, 1e-12)
}

func TestTheSampleChainHasItsBooksValuesAndCompareSaysThatItCannot(t *testing.T) {
	p := open(t, "/estimate")
	p.click("#sample-oz")
	near(t, "κ", p.result().Kemeny, 32.0/15, 1e-9)
	p.waitText("#passage-times tbody tr:first-child", "3.333")
	if arrows := p.count("#estimate-drawing .arrow"); arrows != 8 {
		t.Errorf("the diagram has %d arrows", arrows)
	}
	// A nice day is 4 days away from the other 80%.
	if _, table := p.download("#passage-nodes-csv"); !regexp.MustCompile(`\nnice,0.2,3.(2,|19999999|20000000)`).Match(table) {
		t.Errorf("the hitting times are %s", table)
	}
	p.photograph("chain", "main")
	p.show("compare")
	p.waitText("#source-one-way", "no form for a chain")
	if p.count("#source-undirected") > 0 {
		t.Error("a chain is offered as an undirected graph, which is another walk")
	}
}

// Round a directed cycle of n nodes, κ is (n − 1)/2.
func TestOneClickKeepsAFilesDirections(t *testing.T) {
	for _, n := range []int{20, 61} {
		dot := "digraph { out -> 0;"
		for u := range n {
			dot += fmt.Sprintf(" %d -> %d;", u, (u+1)%n)
		}
		p := open(t, "/estimate")
		p.paste(dot + " }")
		p.waitText("#estimate-title", "undirected graph")
		p.click(`#source-notes [data-option="directed"]`)
		p.waitText("#estimate-title", "the directed graph")
		p.waitText("#source-left-out", "leaves out 1 node")
		near(t, "κ", p.result().Kemeny, float64(n-1)/2, 1e-10)
		if n > 50 {
			p.set("#passage-from", "5")
			p.set("#passage-to", "3")
			p.click("#passage-ask")
			p.waitText("#passage-answer", "takes 59 steps")
			p.set("#passage-weight", "1")
			p.set("#passage-to", "5")
			p.click("#passage-ask")
			p.waitText("#passage-answer", "κ would rise by 0.483871") // 30/62, for a wait of one step
		}
		p.waitFor("#passage")
		p.photograph(fmt.Sprint("directed-", n), "main")
		p.set("#estimate-method", "cut")
		p.waitText("#estimate-problem", "has no directed form")
	}
}

// Version 1 read every matrix as an undirected graph: here, a triangle.
func TestWorkOfFormat1OnATransitionMatrixKeepsItsMeaning(t *testing.T) {
	state, _ := splitWork(t, testkit.Must(os.ReadFile("testdata/format1.twoforest")))
	state["source"], state["views"] = map[string]any{"name": "p.csv", "options": map[string]any{}}, map[string]any{}
	state["files"] = []any{map[string]any{"key": "graph", "id": "file-1", "name": "p.csv"}}
	p := newPage(t, listen(t, siteHandler(t)).URL+"/")
	p.leaveInBrowser(state, map[string][]byte{"graph": []byte("0.8,0.1,0.1\n0.1,0.8,0.1\n0.1,0.1,0.8\n")})
	p.visit("/estimate")
	near(t, "the triangle", p.result().Kemeny, 4.0/3, 1e-10)
	p.click("#preview-toggle")
	p.set("#preview-kind", "")
	p.waitText("#estimate-kemeny", "6.66666")
}

// The factor and the slow modes travel to the Web Workers.
func TestANearlyDecomposableChainIsSampledAsItIsNatively(t *testing.T) {
	path := filepath.Join(refdata.Root(t), "internal", "promise", "testdata", "blocks.txt")
	walk, _, err := graphio.ReadWalk(t.Context(), bytes.NewReader(testkit.Must(os.ReadFile(path))), path, graphio.Options{Directed: true})
	want := testkit.Must(kc.EstimateChain(t.Context(), testkit.Must(walk, err).Chain, kc.Options{Method: kc.ApproxKemeny}))
	p := open(t, "/estimate")
	p.load(path)
	p.readDirected()
	p.set("#estimate-method", "approxkemeny")
	p.waitText("#estimate-certainty", "samples")
	if got := p.result(); got.Kemeny != want.Kemeny || got.High != want.High || got.Modes == 0 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func (p *page) readDirected() {
	p.click("#preview-toggle")
	p.set("#preview-kind", "directed")
	p.waitText("#source-kind", "directed, weighted")
}
