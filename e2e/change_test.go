package e2e

import (
	"encoding/csv"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

// atStep waits until the Change view has come to rest after so many updates.
func (p *page) atStep(step int) {
	p.tb.Helper()
	p.waitFor(`#change-answer[data-step="` + strconv.Itoa(step) + `"]:not([data-running]) #change-kemeny`)
}

func (p *page) expectNear(selector string, want, tolerance float64) {
	p.tb.Helper()
	if got := p.number(selector); !(math.Abs(got-want) <= tolerance) {
		p.tb.Errorf("%s shows %v, want %v ± %.2g", selector, got, want, tolerance)
	}
}

// tailed is a triangle a b c with the tail c d e, and perhaps more edges among those five.
func tailed(t *testing.T, more ...graph.Edge) float64 {
	g, err := graph.New(5, append(more, []graph.Edge{{U: 0, V: 1, Weight: 1}, {U: 1, V: 2, Weight: 1}, {U: 0, V: 2, Weight: 1}, {U: 2, V: 3, Weight: 1}, {U: 3, V: 4, Weight: 1}}...))
	if err != nil {
		t.Fatal(err)
	}
	return oracle.Kemeny(g)
}

func TestChangeEditsUndoesAndKeepsTheGraph(t *testing.T) {
	before, after := tailed(t), tailed(t, graph.Edge{U: 0, V: 4, Weight: 1})
	p := open(t, "/change")
	p.load(writeFile(t, "tailed.txt", "a b\nb c\nc a\nc d\nd e\n"))
	p.atStep(0)
	p.expectNear("#change-kemeny", before, 1e-8)
	p.set("#change-method", "balanced")
	p.expectNear("#change-kemeny", before, 2*p.number("#change-radius"))

	p.pickPair("change", "a", "e")
	p.expectNear("#change-delta", after-before, 0.001)
	p.click("#change-edit")
	p.atStep(1)
	p.expectNear("#change-kemeny", after, 2*p.number("#change-radius"))
	p.expectNear("#change-made", after-before, 0.001)

	p.set("#change-method", "exact")
	p.waitFor("#change-exact")
	p.typeIn("#change-name", "e"+kb.Enter)
	p.typeIn("#change-to", "<b>new</b>"+kb.Enter)
	p.click("#change-anyway")
	p.click("#change-edit")
	p.atStep(2)
	p.waitText("#change-notes", `"<b>new</b>" is a new node`)
	p.click("#change-undo")
	p.atStep(1)
	p.expectNear("#change-kemeny", after, 1e-8)
	p.waitText("#change-legend", "1 new")

	p.toggle("change", "a", "e")
	p.atStep(2)
	p.expectNear("#change-kemeny", before, 1e-8)
	p.until("!document.querySelector('#change-legend').textContent.includes('1 new')")
	p.click("#change-undo")
	p.waitText("#change-legend", "1 new")

	p.until(storedWork + ".then(state => state && JSON.parse(state).views.plan.scenarios[0].entries?.[1]?.remove && JSON.parse(state).views.plan.scenarios[0].series.length === 2)")
	p.reload()
	p.atStep(1)
	_, file := p.download("#change-graph-csv")
	edited, _, err := graphio.ReadFile(writeFile(t, "edited.csv", string(file)))
	if err != nil || edited.Nodes() != 5 || math.Abs(oracle.Kemeny(edited)-after) > 1e-9 {
		t.Errorf("the exported graph (%v) is:\n%s", err, file)
	}
	p.click("#change-redo")
	p.atStep(2)
	p.expectNear("#change-kemeny", before, 1e-8)
}

func TestChangePlaysAGeneratedStream(t *testing.T) {
	p := open(t, "/change")
	p.click("#source-way-sample")
	p.click("#sample-karate")
	p.atStep(0)
	edges := p.number("#change-edges")
	p.set("#change-insertions", "12")
	p.set("#change-deletions", "5")
	p.click("#change-generate")
	p.waitText("#change-stream-note", "17 updates")
	p.press("", kb.Enter) // the focus has moved to Play
	p.atStep(17)
	p.expectNear("#change-edges", edges+12-5, 0)
	p.pickPair("change", "0", "33")
	p.waitFor("#change-delta")
	p.photograph("change-karate", "#app")
	p.audit("the Change view")

	p.upload("#change-updates", writeFile(t, "works.txt", "+ x y\n- x z\n- x y\n"))
	p.waitText("#change-stream-note", "3 updates")
	p.click("#change-play")
	p.waitText("#change-problem", `works.txt, line 2: there is no node "z"`)
	p.click("#change-skip")
	p.atStep(19)
}

// The page's workers must give the very steps that the library gives here, and
// those must lie within twice their interval of the reference values.
func TestChangePlaysThePowerGridStream(t *testing.T) {
	base := refdata.Path(t, "data/powergrid-base.txt.gz")
	p := open(t, "/change")
	p.load(base)
	p.set("#change-method", "balanced")
	p.set("#change-error", "0.05")
	p.set("#change-pace", "full")
	p.upload("#change-updates", refdata.Path(t, "data/powergrid-updates.txt"))
	p.waitText("#change-stream-note", "200 updates")
	p.click("#change-play")
	p.atStep(200)
	p.waitFor("#change-effective-plot canvas")
	p.waitFor("#change-cost-plot canvas")
	p.photograph("change-powergrid", "#app")

	_, file := p.download("#change-csv")
	rows, err := csv.NewReader(strings.NewReader(string(file))).ReadAll()
	if err != nil || len(rows) != 202 {
		t.Fatalf("the series has %d rows (%v)", len(rows), err)
	}
	g, _, err := graphio.ReadFile(base)
	p.check(err)
	tracker, err := track.New(t.Context(), g, track.Options{Method: track.Balanced, RelativeError: 0.05})
	p.check(err)
	defer tracker.Close()
	steps := []track.Step{tracker.Last()}
	for _, row := range rows[2:] {
		step, err := tracker.Apply(t.Context(), track.Update{Remove: row[1] == "remove", U: row[2], V: row[3]})
		p.check(err)
		if steps = append(steps, step); row[5] != strconv.FormatFloat(step.Kemeny, 'g', -1, 64) {
			t.Fatalf("the page has %v, and the library %+v", row, step)
		}
	}
	for _, row := range refdata.Table(t, "data/powergrid-updates-expected.tsv") {
		if step := steps[int(row.Number(t, "step"))]; math.Abs(step.Kemeny-row.Number(t, "kemeny")) > step.High-step.Low {
			t.Errorf("step %d is %v, want %v", step.Step, step, row["kemeny"])
		}
	}
}

func TestChangeScrubsTheHighSchoolContacts(t *testing.T) {
	contacts := refdata.Path(t, "data/highschool-contacts.csv.gz")
	p := open(t, "/change?show=contacts")
	p.upload("#contacts-file", contacts)
	rows := refdata.Table(t, "data/highschool-expected.tsv") // the first is of the first window
	for _, row := range rows {
		p.set("#contacts-scrub", strconv.Itoa(int(row.Number(t, "start")-rows[0].Number(t, "start"))/60))
		p.waitFor("#contacts-window-card[data-drawn]")
		p.expectNear("#contacts-kemeny", row.Number(t, "kemeny"), 1e-5*row.Number(t, "kemeny"))
		nodes, active, _ := strings.Cut(p.text("#contacts-nodes"), " of ")
		p.until("String(document.querySelectorAll('#contacts-drawing circle').length) === %s", active)
		if nodes != row["nodes"] {
			t.Errorf("window %s has %s nodes, want %s", row["start"], nodes, row["nodes"])
		}
	}
	p.photograph("change-highschool", "#app")
}

func TestChangeScrubsTheSampleContactsByKeyboard(t *testing.T) {
	p := open(t, "/change")
	p.click("#change-show-contacts")
	p.click("#contacts-sample")
	p.waitText("#contacts-span", "08:00:00 to 08:10:00")
	p.press("#contacts-scrub", kb.ArrowRight+kb.ArrowRight)
	p.waitText("#contacts-span", "08:04:00 to 08:14:00")
	p.waitFor("#contacts-drawing circle")
	p.photograph("change-contacts", "#app")
	p.audit("the contacts")
	p.set("#contacts-scrub", "90")
	p.waitFor("#contacts-gap")
	p.waitStored(`"at":90`)
	p.reload()
	p.waitFor("#contacts-gap")
	if _, file := p.download("#contacts-csv"); !strings.Contains(string(file), "\n2025-03-03 11:00:00,2025-03-03 11:10:00,,,,,0,0,0,0,") {
		t.Errorf("the series lacks its gap:\n%s", file)
	}

	p.upload("#contacts-file", writeFile(t, "calls.csv", "when,source,target\n01/02/2020 10:00,a,b\n01/03/2020 10:00,b,c\n"))
	p.waitText("#contacts-problem", "calls.csv")
	p.set("#contacts-dates", "mdy")
	p.click("#contacts-reread")
	p.waitText("#contacts-span", "2020-01-02 10:00:00")
}

func TestChangeFollowsTwinsByExactChanges(t *testing.T) {
	p := open(t, "/change")
	p.load(refdata.File(t, "twins"))
	p.atStep(0)
	before := p.number("#change-kemeny")
	p.expectNear("#change-kemeny", refdata.Expected(t, "twins").Number(t, "kemeny"), 2*p.number("#change-radius"))
	p.pickPair("change", "5", "70005")
	p.click("#change-ask")
	previewed := p.number("#change-delta")
	p.click("#change-edit")
	p.atStep(1)
	p.expectNear("#change-made", previewed, 0)
	p.expectNear("#change-kemeny", before+previewed, 10)
	p.waitText("#change-ran", "deflated")
	p.photograph("change-twins", "#app")
}
