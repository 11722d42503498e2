package e2e

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestNamesStayTextOnThePageAndInAFigure(t *testing.T) {
	p := open(t, "/change")
	p.load(writeFile(t, "names.json", `{"nodes": [{"id": "<b>x</b>"}, {"id": "\u001b[31m"}, {"id": "a\u202eb"}],
		"links": [{"source": "<b>x</b>", "target": "\u001b[31m"}, {"source": "\u001b[31m", "target": "a\u202eb"}]}`))
	p.atStep(0)
	// The edit shows that the page reads the names back as they are.
	p.typeIn("#change-name", "<b>x</b>"+kb.Enter)
	p.typeIn("#change-to", "a-b"+kb.Enter)
	p.click(`#change-missing [data-arg^="a"]`)
	p.click("#change-edit")
	p.atStep(1)
	p.expectNear("#change-kemeny", 4.0/3, 0.05)
	if shown := p.text("#view"); strings.ContainsAny(shown, "\x1b\u202e") || !strings.Contains(shown, `a\u202eb`) || p.count("#view b") > 0 {
		t.Errorf("the page shows %q", shown)
	}
	_, figure := p.download("#change-svg")
	var labels struct {
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(figure, &labels); err != nil || !slices.Contains(labels.Texts, "<b>x</b>") {
		t.Errorf("%v in %.500s", err, figure)
	}

	p.show("explore")
	p.explored()
	p.click("#explore-critical-list button")
	p.waitFor("#explore-picked")
	if shown := p.text("#view"); strings.ContainsAny(shown, "\x1b\u202e") || p.count("#view b") > 0 {
		t.Errorf("Explore shows %q", shown)
	}
	p.click("#explore-part-export")
	if _, figure = p.download("#explore-save-map-svg"); !strings.Contains(svgTexts(t, figure), "<b>x</b>") {
		t.Errorf("got %s", figure)
	}
}
