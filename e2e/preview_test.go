package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/xuri/excelize/v2"
)

// The constant of a triangle with a tail, by eigenvalues: plain, and with the
// weights 1, 1, 3 and 4.
const (
	pawKemeny         = 61.0 / 24
	weightedPawKemeny = 23.0 / 9
)

func (p *page) textFile(name, text string) string {
	p.tb.Helper()
	path := filepath.Join(p.tb.TempDir(), name)
	p.check(os.WriteFile(path, []byte(text), 0o600))
	return path
}

// choose sets a control of the preview, and waits for the counts to follow.
func (p *page) choose(selector, value, counts string) {
	p.tb.Helper()
	p.set(selector, value)
	p.waitText("#preview-counts", counts)
}

func TestPreviewReassignsTheColumnsOfASemicolonCSV(t *testing.T) {
	p := open(t, "/estimate")
	p.load(p.textFile("trains.csv", "Von;Nach;Umstieg;Züge;km\n"+
		"Köln;Bonn;Mainz;0,5;30\nMainz;Bonn;<img src=x>;0,5;140\n<img src=x>;Bonn;Köln;1,5;160\n<img src=x>;Ulm;Trier;2;310\n"))
	p.waitText("#preview-summary", "Read as CSV, with edges from Von to Nach")
	p.click("#preview-toggle")
	p.waitText("#preview-counts", "5 nodes and 4 edges")
	p.waitText("#source-notes", `"Züge", "km"`)
	if p.text("#preview-rows tbody tr:nth-child(3) td") != "<img src=x>" || p.count("#preview img") > 0 {
		t.Error("a name did not stay text")
	}

	p.choose("#preview-role-3", "target", "4 nodes and 4 edges")
	near(t, "with another target", p.result().Kemeny, pawKemeny, 1e-10)
	p.set("#preview-role-4", "weight")
	p.waitText("#source-notes", "decimal marks")
	near(t, "with weights", p.result().Kemeny, weightedPawKemeny, 1e-10)
	p.photograph("preview-csv", "#source")

	p.click("#preview-reset")
	p.waitText("#preview-counts", "5 nodes and 4 edges")
}

func TestPreviewSettlesWhichSheetOfAWorkbook(t *testing.T) {
	p := open(t, "/estimate")
	book := excelize.NewFile()
	for sheet, rows := range map[string][][]any{
		"Sheet1": {{"from", "to"}, {"a", "b"}, {"b", "c"}},
		"2024":   {{"from", "to", "weight"}, {"a", "b", 1}, {"b", "c", 1}, {"c", "a", 3}, {"c", "d", 4}},
	} {
		_, err := book.NewSheet(sheet)
		p.check(err)
		for i, row := range rows {
			corner, err := excelize.CoordinatesToCellName(1, i+1)
			p.check(err)
			p.check(book.SetSheetRow(sheet, corner, &row))
		}
	}
	path := filepath.Join(t.TempDir(), "years.xlsx")
	p.check(book.SaveAs(path))

	p.upload("#source-file", path)
	p.waitText("#source-error", "several sheets")
	p.waitFor(`#preview-sheet[aria-invalid="true"]`)
	p.photograph("preview-ambiguous", "#source")
	p.choose("#preview-sheet", "2024", "4 nodes and 4 edges")
	near(t, "the second sheet", p.result().Kemeny, weightedPawKemeny, 1e-10)
	p.choose("#preview-sheet", "Sheet1", "3 nodes and 2 edges")
}

func TestPreviewOfGEXF(t *testing.T) {
	p := open(t, "/estimate")
	p.load(p.textFile("paw.gexf", `<gexf><graph><nodes><node id="a"/><node id="b"/><node id="c"/><node id="d"/></nodes><edges>
		<edge source="a" target="b"/><edge source="b" target="c"/><edge source="c" target="a" weight="3"/>
		<edge source="c" target="d" weight="4"/><edge source="d" target="d"/></edges></graph></gexf>`))
	near(t, "as it is", p.result().Kemeny, weightedPawKemeny, 1e-10)
	p.waitText("#source-notes", "use “Keep loops”")
	p.click("#preview-toggle")
	p.photograph("preview-gexf", "#source")
	p.click("#preview-unweighted")
	p.waitText("#source-head", "unweighted")
	near(t, "without weights", p.result().Kemeny, pawKemeny, 1e-10)
	p.click("#preview-loops")
	p.waitText("#preview-counts", "4 nodes and 5 edges")
}

const pawAsDyads = "ego,alter,<b>advice</b>,met\na,b,1,1\na,c,1,1\na,d,0,1\nb,c,1,0\nb,d,0,1\nc,d,1,1\n"

func TestPreviewOffersTheReadingsOfADoubtfulTable(t *testing.T) {
	p := open(t, "/estimate")
	p.upload("#source-file", p.textFile("dyads.csv", pawAsDyads))
	p.waitText("#source-error", "Choose below")
	for i, counts := range []string{"4 nodes, 4 edges", "4 nodes, 5 edges", "4 nodes, 6 edges"} {
		p.waitText("#preview-reading-"+strconv.Itoa(i+1), counts)
	}
	if !strings.Contains(p.text("#preview-reading-1"), "<b>advice</b>") || strings.Contains(p.text("#source"), "--") {
		t.Errorf("the panel says %q", p.text("#source"))
	}
	p.audit("the readings")
	p.photograph("preview-readings", "#source")
	p.click("#preview-reading-1")
	p.waitText("#source-edges", "4 edges")
	near(t, "the chosen reading", p.result().Kemeny, pawKemeny, 1e-10)
}

func TestAMapIsReadMeasuredAndWrittenBack(t *testing.T) {
	p := open(t, "/estimate")
	var features []string
	for _, line := range []string{"[500,0],[503,0]", "[503,0],[503,4]", "[503,4],[500,0]", "[503,4],[503,5]"} {
		features = append(features, `{"properties":{"street":"Via Roma"},"geometry":{"type":"LineString","coordinates":[`+line+`]}}`)
	}
	p.load(p.textFile("town.geojson", `{"features":[`+strings.Join(features, ",")+`]}`))
	near(t, "the map", p.result().Kemeny, pawKemeny, 1e-10)
	p.click("#preview-toggle")
	p.click("#preview-measured")
	p.waitText("#source-notes", "1 over the lengths")
	measured := testkit.Must(graph.New(4, []graph.Edge{{U: 0, V: 1, Weight: 1.0 / 3}, {U: 1, V: 2, Weight: 0.25}, {U: 2, V: 0, Weight: 0.2}, {U: 2, V: 3, Weight: 1}}))
	near(t, "the measured map", p.result().Kemeny, oracle.Kemeny(measured), 1e-10)
	p.photograph("preview-map", "#source")

	p.show("change")
	p.addEdge(0, "(500, 0)", "(503, 5)")
	_, file := p.download("#change-graph-gexf")
	back, _, err := graphio.ReadNetwork(t.Context(), bytes.NewReader(file), "", graphio.Options{})
	if err != nil || back.Graph.Edges() != 5 || back.X[0] != 500 || !slices.Contains(back.LinkAttributes[0].Values, "Via Roma") {
		t.Errorf("got %v from\n%s", err, file)
	}
}
