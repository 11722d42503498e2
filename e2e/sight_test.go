package e2e

import (
	"bytes"
	"image/png"
	"io/fs"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/twoforest/twoforest/internal/test/testkit"
)

func TestAnAnswerComesIntoSight(t *testing.T) {
	p := open(t, "/estimate")
	p.resize(360, 640)
	p.click("#sample-town")
	p.explored()
	p.waitInSight("#explore-map")
	p.click("#explore-suggest")
	p.waitFor("#explore-apply-3")
	p.waitInSight("#explore-apply-3")
	p.resize(1280, 700)
	p.typeIn("#explore-edges", "5"+kb.Enter)
	p.waitFor("#explore-apply-5")
	p.waitInSight("#explore-apply-5")
	p.typeIn("#explore-edges", "many"+kb.Enter)
	p.waitInSight("#explore-refused-search")
	if p.count("#explore-earlier:not([open]) #explore-suggested") != 1 {
		t.Error("the earlier suggestions pass for the answer")
	}
	p.typeIn("#explore-edges", "2"+kb.Enter)
	p.click("#explore-found #explore-apply-1")
	p.planned(1)
	p.command("z")
	p.planned(0)
	p.show("change")
	p.atStep(0)

	p.centre("#change-export")
	p.drop(writeFile(t, "broken.txt", "1 2\n2 3\n3\n3 1\n"))
	p.waitInSight("#source-error")
}

func TestTheKeyboardKeepsItsPlace(t *testing.T) {
	p := open(t, "/explore")
	p.generate("path", "nodes", "30")
	p.explored()
	p.click("#explore-part-table")
	p.waitText("#explore-rows", "1 to 20")
	p.press("#explore-next", kb.Enter)
	p.waitText("#explore-rows", "21 to 29")
	p.waitFor("#explore-next:focus")

	p.show("estimate")
	p.endless()
	p.press("#estimate-stop", kb.Enter)
	p.waitFor("#estimate-answer:not([data-running]):focus")

	p.show("learn")
	p.click("#lesson-present")
	p.waitText("#snap-place", "1 of")
	p.click("#snap-menu summary")
	p.click("#snap-share-link")
	p.waitFor("#snap-link")
	p.press("", kb.ArrowRight)
	p.waitText("#snap-place", "2 of")
	p.press("#snap-seek", kb.PageDown)
	p.waitText("#snap-place", "3 of")
}

func TestExploreSaysWhatItShows(t *testing.T) {
	p := open(t, "/explore")
	p.load(writeFile(t, "towns.csv", "source,target,km\nOld Town,Mill End,3\nMill End,New Quay,9\nNew Quay,Far Point,4\nIsle,Skerry,1\n"))
	p.explored()
	p.waitText("#explore-scope", "leaves out 2 nodes (33%)")
	p.typeIn("#explore-name", "skerry"+kb.Enter)
	p.waitText("#explore-missing", "not among the nodes that are drawn")
	p.click("#explore-choose summary")
	p.typeIn("#explore-candidates", "Old Town, Far Point")
	p.click("#explore-suggest")
	p.waitText("#explore-suggested", "Old Town – Far Point")

	p.click("#explore-part-table")
	p.click("#explore-kind-nodes")
	p.click("#explore-table [data-arg=neighbours]")
	p.typeIn("#explore-filter", "> 1")
	p.tap("#explore-table [data-arg=hitting]")
	p.waitText("#explore-table-controls", "Filter on: Neighbours")
	p.waitFor("#explore-table th[aria-sort=descending] [data-arg=hitting]")
	p.click("#explore-kind-edges")
	p.waitText("#explore-rows", "of 3")
	p.click("#explore-kind-nodes")
	p.waitText("#explore-rows", "of 2")
	p.photograph("explore-scope", "#explore-desk")
}

func TestAFigureHasTheWholeDrawingUnlessItSaysOtherwise(t *testing.T) {
	p := open(t, "/explore")
	p.generate("grid", "rows", "12", "columns", "12")
	p.explored()
	p.click("#explore-part-export")
	_, centred := p.download("#explore-save-map-svg")
	x, y := p.centre("#explore-map")
	for i, kind := range []input.DispatchMouseEventType{input.DispatchMouseEventTypeMousePressed, input.DispatchMouseEventTypeMouseMoved, input.DispatchMouseEventTypeMouseReleased} {
		run(p, chromedp.MouseEvent(kind, x+300*float64(min(i, 1)), y, chromedp.ButtonLeft))
	}
	p.waitStored(`"camera":{"x":-`)
	if _, dragged := p.download("#explore-save-map-svg"); !bytes.Equal(dragged, centred) {
		t.Error("dragging has changed the figure")
	}
	p.set("#explore-size", "4800")
	_, poster := p.download("#explore-save-map-png")
	if size := testkit.Must(png.DecodeConfig(bytes.NewReader(poster))); size.Width*size.Height > 1<<24 || size.Width < 3500 {
		t.Errorf("the poster has %d × %d pixels", size.Width, size.Height)
	}
	p.click("#explore-in")
	if _, detail := p.download("#explore-save-map-svg"); !bytes.Contains(detail, []byte("A detail")) || bytes.Contains(centred, []byte("A detail")) {
		t.Error("a figure does not say rightly whether it is a detail")
	}
}

func TestTheOneFileDownloadSaysWhenItFails(t *testing.T) {
	server := listen(t, siteHandler(t))
	p := newPage(t, server.URL+"/")
	p.visit("/estimate")
	p.waitFor("#app[data-offline]")
	shutDown(server)
	p.expectError("twoforest.html")
	p.click("#menu summary")
	p.click("#one-file")
	p.waitText("#notices", "Try again with a connection")
}

// The site is served as to a browser that has never heard of light-dark().
func TestTheColoursAreTheSameWithoutLightDark(t *testing.T) {
	const colours = `["paper", "ink", "accent", "kind-4"].map(token => {
		document.body.style.color = "var(--" + token + ")";
		return getComputedStyle(document.body).color;
	}).join()`
	site := siteHandler(t)
	older := listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, ".css") {
			site.ServeHTTP(w, r)
			return
		}
		sheet := string(testkit.Must(fs.ReadFile(os.DirFS(built(t).Dir()), r.URL.Path[1:])))
		if !strings.Contains(sheet, "-webkit-user-select") {
			t.Error("user-select has no prefix")
		}
		w.Header().Set("Content-Type", "text/css")
		_, _ = w.Write([]byte(strings.ReplaceAll(sheet, "light-dark(", "unheard-of(")))
	}))
	now, then := open(t, "/estimate"), newPage(t, older.URL+"/")
	then.visit("/estimate")
	for _, system := range []string{"light", "dark"} {
		for _, theme := range []string{"", "light", "dark"} {
			for _, p := range []*page{now, then} {
				p.prefer(system, false)
				p.do("twoforest.applyTheme(%s)", theme)
			}
			if got, want := eval[string](then, colours), eval[string](now, colours); got != want {
				t.Errorf("with a %s system and the theme %q, the colours are %s, want %s", system, theme, got, want)
			}
		}
	}
}
