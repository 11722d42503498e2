package e2e

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func (p *page) frame(id string) string {
	p.tb.Helper()
	p.waitFor("#" + id + "-caption")
	return eval[string](p, frameScript+"(%s)", id)
}

// shared returns the text that an item of a figure's menu gives out.
func (p *page) shared(id, kind string) string {
	p.tb.Helper()
	p.click("#" + id + "-menu summary")
	p.click("#" + id + "-share-" + kind)
	return p.text("#" + id + "-link")
}

func TestLearnLinkRestoresTheFrame(t *testing.T) {
	p := openLesson(t, "")
	untouched := p.frame("wilson")
	p.tune("share", "wilson")
	p.click("#share-edit")
	p.set("#editor-weight", "2.5")
	p.click("#editor-set")
	p.set("#wilson-graph", "own")
	p.set("#wilson-root", "D")
	p.click("#wilson-reseed")
	p.press("#wilson-panels", kb.Home+strings.Repeat(kb.ArrowRight, 6)+kb.ArrowLeft)
	want := p.frame("wilson")
	if want == untouched || !strings.HasPrefix(p.text("#wilson-place"), "6 of") {
		t.Fatalf("the figure did not move: it is at %s", p.text("#wilson-place"))
	}
	for _, address := range []string{p.shared("wilson", "link"), eval[string](p, "location.href")} {
		other := newPage(t, p.base)
		other.visit(address[strings.Index(address, "#")+1:])
		if other.frame("wilson") != want {
			t.Errorf("%s shows %q", address, other.text("#wilson-caption"))
		}
		other.until(`Math.abs(document.getElementById("wilson").getBoundingClientRect().top) < 50`)
	}
}

func TestLearnDamagedLinkGetsAMessageAndTheDefault(t *testing.T) {
	want := openLesson(t, "embed=ledger").frame("ledger")
	p := openLesson(t, "at=ledger&figure=ledger_graph-diamond_st")
	check := func(cause string) {
		t.Helper()
		p.waitText("#notices", cause)
		if message := p.text("#notices"); !strings.Contains(message, "damaged") || p.frame("ledger") != want {
			t.Errorf("the page says %q, and shows %q", message, p.text("#ledger-caption"))
		}
	}
	check("missing")
	for query, cause := range map[string]string{
		"figure=ledger_graph-diamond&v=7":               `version "7"`,
		"figure=ledger_graph-diamond_step-500&v=1":      "no such step",
		"figure=ledger_graph-own&nodes=%3Cb%3Ebold&v=1": `node "<b>bold"`,
	} {
		if p.count("#ledger-graph") == 0 {
			p.tune("ledger")
		}
		p.set("#ledger-graph", "kite")
		p.do("void (location.hash = %s)", "/learn?"+query)
		check(cause)
	}
}

func TestLearnFigureStandsAloneInAnIframe(t *testing.T) {
	var markup atomic.Value
	site := siteHandler(t)
	p := newPage(t, listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/notes.html" {
			site.ServeHTTP(w, r)
			return
		}
		fmt.Fprintf(w, `<!doctype html><meta charset="utf-8"><title>Notes</title><link rel="icon" href="icon.svg"><main style="width:760px">%s</main>`, markup.Load())
	})).URL+"/")
	p.visit("/learn?embed=share")
	p.press("#share-panels", kb.Home+kb.ArrowRight)
	first := p.text("#share-caption")
	markup.Store(p.shared("share", "embed"))

	run(p, chromedp.Navigate(p.base+"notes.html"))
	const inside = "document.querySelector('iframe').contentDocument"
	p.until(inside + ".querySelector('html[data-ready]')")
	caption := func() string {
		return strings.Join(strings.Fields(eval[string](p, inside+".getElementById('share-caption').textContent")), " ")
	}
	if got := caption(); got != first {
		t.Errorf("the iframe shows %q, want %q", got, first)
	}
	if !eval[bool](p, "(d => d.querySelectorAll('.stage, #masthead, .chapter').length === 1 && d.documentElement.scrollHeight <= d.defaultView.innerHeight)("+inside+")") {
		t.Error("the iframe holds more than the figure, or has to scroll")
	}
	if p.do(inside + ".getElementById('share-forward').click()"); caption() == first {
		t.Error("the figure does not step")
	}
	p.photograph("learn-iframe", "main")
}

func TestLearnFigureExports(t *testing.T) {
	p := openLesson(t, "embed=ledger")
	p.click("#ledger-menu summary")
	name, drawing := p.download("#ledger-export-svg")
	var document struct {
		XMLName xml.Name `xml:"http://www.w3.org/2000/svg svg"`
	}
	if err := xml.Unmarshal(drawing, &document); err != nil || name != "kemeny-ledger.svg" || !bytes.Contains(drawing, []byte(">−7<")) || bytes.Contains(drawing, []byte("color(")) {
		t.Errorf("%s is not the ledger, standing alone (%v):\n%.500s", name, err, drawing)
	}
	if dir := os.Getenv("TWOFOREST_SHOTS"); dir != "" {
		p.check(os.WriteFile(filepath.Join(dir, "tree-to-forest.svg"), drawing, 0o644))
	}
	p.click("#ledger-menu summary")
	name, picture := p.download("#ledger-export-png")
	if size, err := png.DecodeConfig(bytes.NewReader(picture)); err != nil || size.Width < 1500 || size.Width < size.Height {
		t.Errorf("%s is %+v (%v)", name, size, err)
	}
}
