package e2e

import (
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/build/serve"
)

func fileURL(path string) string {
	return (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
}

// The file is downloaded from the menu, and opened alone in a folder.
func TestOneFileRunsEveryViewFromADisk(t *testing.T) {
	served := open(t, "/estimate")
	served.click("#menu summary")
	name, content := served.download("#one-file")
	if name != serve.OneFile {
		t.Fatalf("the menu gave %s", name)
	}
	p := newPage(t, fileURL(writeFile(t, "my copy.html", string(content))))
	p.visit("/learn")
	p.waitText("#editor-kemeny", ".")
	if !eval[bool](p, "document.querySelector('.brand img').decode().then(() => true)") || p.count("#one-file") > 0 {
		t.Error("the page lacks its icon, or offers itself")
	}

	p.show("estimate")
	p.load(writeFile(t, "path.graphml", pathGraphML))
	near(t, "a file for the full build", p.result().Kemeny, 1.5, 1e-12)
	p.load(writeFile(t, "grid.txt", gridEdges(60)))
	exact := p.result().Kemeny
	p.waitFor("#estimate-drawing canvas")
	p.set("#estimate-workers", "2")
	p.set("#estimate-method", "cut")
	near(t, "cut", p.result().Kemeny, exact, 0.02)
	p.waitFor("#estimate-plot canvas")
	if got := p.deliveringWorkers(); got != 2 {
		t.Errorf("%d workers delivered trees", got)
	}
	p.photograph("one-file", "body")
	p.show("explore")
	p.explored()

	p.load(writeFile(t, "triangle.csv", triangleCSV))
	p.show("change")
	p.expectNear("#change-kemeny", 35.0/26, 0.02)
	p.show("compare")
	p.click("#compare-race")
	near(t, "the race's truth", p.number("#compare-truth"), 35.0/26, 1e-9)
	p.waitStored("triangle.csv")
	if p.reload(); p.text("#source-name") != "triangle.csv" || p.count("#notices .notice") > 0 {
		t.Errorf("after a reload the page says %q", p.text("#view"))
	}

	p.inject(`Object.defineProperty(window, "indexedDB", {value: undefined})`)
	p.reload()
	p.waitText("#notice-storage", "will not come back after a reload")
}

func TestTheSiteOnADiskSaysWhatToDo(t *testing.T) {
	p := newPage(t, fileURL(filepath.Join(built(t).Dir(), "index.html")))
	for _, blocked := range []string{"CORS", "ERR_FAILED"} {
		p.expectError(blocked)
	}
	p.navigate("/estimate")
	if got := p.text("#from-disk"); !strings.Contains(got, "needs a web server") {
		t.Errorf("the page says %q", got)
	}
	p.photograph("from-disk", "#masthead, #from-disk")
	p.click("#from-disk a")
	p.waitFor(ready + " #view-estimate")
}
