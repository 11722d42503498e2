package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
)

var (
	hurrySteps = flag.Int("hurry.steps", 70, "how many things the hurried user does")
	hurrySeed  = flag.Uint64("hurry.seed", 1, "the seed of their order")
)

const modelNodes = 6

// deeds is what the user has done with one file: a graph's or a chain's.
type deeds struct {
	name    string
	graphs  []map[[2]int]bool // as loaded and after each edit; nil for a chain
	rows    [][]float64       // of a chain
	seed    string
	passage string // the node that a question leads to, from node 0
}

func (d *deeds) kemeny(step int) float64 {
	if d.graphs == nil {
		return chainKemeny(d.rows)
	}
	var edges []graph.Edge
	for ends := range d.graphs[step] {
		edges = append(edges, graph.Edge{U: int32(ends[0]), V: int32(ends[1]), Weight: 1})
	}
	return oracle.Kemeny(testkit.Must(graph.New(modelNodes, edges)))
}

// desk is a tab, and what it should show.
type desk struct {
	*page
	view  string
	work  *deeds
	draft string // in the paste box
}

// hurried is a user who does not wait for the page, and a model of what they have done.
// Each tab has work of its own, so that the model need not know of copies.
type hurried struct {
	*desk
	t      *testing.T
	random *rand.Rand
	other  *desk
	recent []*deeds
	files  int
	diary  []string
}

func (h *hurried) did(format string, args ...any) {
	h.diary = append(h.diary, fmt.Sprintf(format, args...))
}

func (h *hurried) goTo(view string) {
	if h.view != view {
		h.show(view)
		h.view = view
	}
}

// load brings a new file: a path, which no edit removes, or a chain that steps anywhere.
func (h *hurried) load() {
	h.files++
	d, text := &deeds{name: "file-" + strconv.Itoa(h.files) + ".csv"}, ""
	if h.random.IntN(3) > 0 {
		d.graphs, text = []map[[2]int]bool{{}}, "source,target\n"
		for u := range modelNodes - 1 {
			d.graphs[0][[2]int{u, u + 1}], text = true, text+fmt.Sprintf("n%d,n%d\n", u, u+1)
		}
	} else {
		for range 3 {
			row, cells := h.row()
			d.rows, text = append(d.rows, row), text+strings.Join(cells, ",")+"\n"
		}
	}
	h.did("drop %s: %q", d.name, text)
	h.drop(writeFile(h.t, d.name, text))
	h.waitText("#source-name", d.name)
	if h.view == "learn" {
		h.view = "estimate"
	}
	if h.work != nil {
		d.seed, h.recent = h.work.seed, append(h.recent, h.work)
	}
	h.work = d
}

func (h *hurried) row() (row []float64, cells []string) {
	a := 1 + h.random.IntN(8)
	b := 1 + h.random.IntN(9-a)
	for _, tenths := range []int{a, b, 10 - a - b} {
		row, cells = append(row, float64(tenths)/10), append(cells, "0."+strconv.Itoa(tenths))
	}
	return row, cells
}

// ending is how the typing in a field ends, if it does: the next action must commit it anyway.
func (h *hurried) ending() string { return []string{"", kb.Enter, kb.Tab}[h.random.IntN(3)] }

func (h *hurried) edit() {
	d := h.work
	if d.graphs == nil {
		h.goTo("estimate")
		u := h.random.IntN(3)
		row, cells := h.row()
		h.did("type %v in row %d", cells, u)
		h.typeIn(entry(u, 0), strings.Join(cells, kb.Tab)+h.ending())
		d.rows[u] = row
		return
	}
	h.goTo("change")
	for range 1 + h.random.IntN(3) {
		u := h.random.IntN(modelNodes - 2)
		ends, g := [2]int{u, u + 2 + h.random.IntN(modelNodes-u-2)}, maps.Clone(d.graphs[len(d.graphs)-1])
		h.did("toggle %v", ends)
		if h.random.IntN(3) == 0 {
			h.updateByFile(ends, g[ends])
		} else {
			h.toggle("change", fmt.Sprint("n", ends[0]), fmt.Sprint("n", ends[1]))
		}
		if g[ends] {
			delete(g, ends)
		} else {
			g[ends] = true
		}
		d.graphs = append(d.graphs, g)
	}
}

func (h *hurried) updateByFile(ends [2]int, remove bool) {
	h.files++
	name, sign := "updates-"+strconv.Itoa(h.files)+".txt", map[bool]string{true: "-", false: "+"}[remove]
	h.did("by %s", name)
	h.drop(writeFile(h.t, name, fmt.Sprintf("%s n%d n%d\n", sign, ends[0], ends[1])))
	h.waitText("#change-stream-note", name)
	h.click("#change-redo")
}

func (h *hurried) undo() {
	if d := h.work; len(d.graphs) > 1 {
		h.goTo("change")
		h.did("undo")
		h.click("#change-undo")
		d.graphs = d.graphs[:len(d.graphs)-1]
	}
}

func (h *hurried) typeSeed() {
	h.goTo("estimate")
	h.work.seed = strconv.Itoa(1 + h.random.IntN(999))
	h.did("type the seed %s", h.work.seed)
	h.typeIn("#estimate-seed", h.work.seed+h.ending())
}

func (h *hurried) ask() {
	if h.work.graphs != nil {
		h.goTo("estimate")
		h.work.passage = strconv.Itoa(1 + h.random.IntN(modelNodes-1))
		h.did("ask the way to %s", h.work.passage)
		h.typeIn("#passage-from", "n0"+kb.Tab+"n"+h.work.passage+kb.Enter)
	}
}

// stop interrupts a run that would never end. There is an estimate at every moment.
func (h *hurried) stop() {
	if h.work.graphs == nil {
		return
	}
	h.goTo("estimate")
	h.did("stop a run")
	h.settle()
	h.set("#estimate-method", "lewalk")
	h.settle()
	h.typeIn("#estimate-error", "0.0001")
	h.tap("#estimate-run")
	h.doubleClick("#estimate-stop")
	h.waitFor("#estimate-answer:not([data-running]) #estimate-kemeny")
	h.set("#estimate-method", "auto")
	h.typeIn("#estimate-error", "1")
}

func (h *hurried) scribble() {
	h.goTo("compare")
	h.openWay("paste")
	h.draft = "a b" + strconv.Itoa(h.random.IntN(99))
	h.did("leave %q in the paste box", h.draft)
	h.typeIn("#source-text", h.draft)
}

func (h *hurried) openWay(way string) {
	if h.attribute("#source-way-"+way, "aria-pressed") != "true" {
		h.click("#source-way-" + way)
	}
}

func (h *hurried) wander() {
	h.goTo([]string{"learn", "estimate", "explore", "change", "compare"}[h.random.IntN(5)])
	h.did("go to %s", h.view)
}

func (h *hurried) refresh() {
	h.did("reload")
	h.reload()
}

func (h *hurried) reopen() {
	if len(h.recent) > 0 {
		h.open(h.recent[h.random.IntN(len(h.recent))])
	}
}

func (h *hurried) open(d *deeds) {
	i := slices.Index(h.recent, d)
	h.work, h.recent[i] = h.recent[i], h.work
	h.did("reopen %s", h.work.name)
	h.goTo("compare")
	h.openWay("paste") // The list is fetched as it opens.
	h.openWay("recent")
	h.click(`#source-recent li:has([aria-label="Forget ` + h.work.name + `"]) [data-click="source.reopen"]`)
	h.waitText("#source-name", h.work.name)
}

func (h *hurried) switchTabs() {
	h.did("turn to the other tab")
	h.desk, h.other = h.other, h.desk
	h.front()
}

// expectEstimate exports the one on show, which must be of the graph after so many edits.
func (h *hurried) expectEstimate(edits int) {
	h.waitFor("#estimate-json")
	_, content := h.download("#estimate-json")
	var got struct {
		Graph  string
		Kemeny float64
	}
	h.check(json.Unmarshal(content, &got))
	if d := h.work; got.Graph != d.name || !testkit.Near(got.Kemeny, d.kemeny(edits), 1e-9) {
		h.t.Fatalf("the page has %+v, and the model %s with κ = %v after %d edits", got, d.name, d.kemeny(edits), edits)
	}
}

// compare fails unless the page agrees with the model.
func (h *hurried) compare() {
	d := h.work
	h.did("compare")
	h.goTo("estimate")
	if edits := len(d.graphs) - 1; edits > 0 {
		h.expectEstimate(edits)
		h.click("#plan-original")
	}
	h.expectEstimate(0)
	h.waitValue("#estimate-seed", d.seed)
	for u, row := range d.rows {
		h.waitRow(u, fmt.Sprint(row[0]), fmt.Sprint(row[1]), fmt.Sprint(row[2]))
	}
	if far, err := strconv.Atoi(d.passage); err == nil {
		h.waitText("#passage-answer", fmt.Sprintf("“n%d” takes %d step", far, far*far))
	}
	if len(d.graphs) > 1 {
		h.click("#plan-edited")
	}
	if h.draft != "" {
		h.openWay("paste")
		h.waitValue("#source-text", h.draft)
	}
	if step := len(d.graphs) - 1; step >= 0 {
		h.goTo("change")
		h.atStep(step)
		h.expectNear("#change-kemeny", d.kemeny(step), 1e-7)
	}
	if h.count("[role=alert]") > 0 {
		h.t.Fatal(h.text("[role=alert]"))
	}
}

func TestAHurriedUserLosesNothing(t *testing.T) {
	h := &hurried{t: t, random: rand.New(rand.NewPCG(*hurrySeed, 0)), desk: &desk{page: open(t, "/estimate"), view: "estimate"}}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the last of %d things done:\n%s", len(h.diary), strings.Join(h.diary[max(0, len(h.diary)-25):], "\n"))
		}
	})
	second, _ := h.sibling()
	second.base, second.downloads = h.base, h.downloads
	second.visit("/estimate")
	h.other = &desk{page: second, view: "estimate"}
	for range 2 {
		h.front()
		h.load()
		h.desk, h.other = h.other, h.desk
	}
	h.front()
	actions := []func(){h.load, h.edit, h.edit, h.edit, h.undo, h.typeSeed, h.ask, h.stop, h.scribble, h.wander, h.refresh, h.refresh, h.reopen, h.switchTabs, h.compare, h.compare}
	for done := 0; done < *hurrySteps && !t.Failed(); done += len(actions) {
		for _, i := range h.random.Perm(len(actions)) {
			actions[i]()
		}
	}
	for _, d := range slices.Clone(h.recent)[max(0, len(h.recent)-3):] {
		h.open(d)
		h.compare()
	}
}
