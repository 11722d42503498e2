package e2e

import (
	"os"
	"path/filepath"
	"testing"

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
