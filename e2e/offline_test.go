package e2e

import (
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/twoforest/twoforest/internal/build/serve"
	"github.com/twoforest/twoforest/internal/build/site"
)

const (
	triangleCSV = "source,target,weight\na,b,2\na,c,3\nb,c,4\n"                                                                                                                     // κ = 35/26
	pathGraphML = `<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/><edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>` // κ = 3/2
)

func TestOfflineAfterOneVisit(t *testing.T) {
	plain := http.StripPrefix("/courses/graphs/", http.FileServer(http.Dir(built(t).Dir())))
	for name, host := range map[string]struct {
		handler http.Handler
		folder  string
	}{
		"our server":                    {siteHandler(t), "/"},
		"a subfolder of a plain server": {plain, "/courses/graphs/"},
	} {
		t.Run(name, func(t *testing.T) {
			server := listen(t, host.handler)
			p := newPage(t, server.URL+host.folder)
			p.visit("")
			p.waitFor("#app[data-offline]")
			shutDown(server)

			p.reload()
			p.upload("#view input[type=file][data-change='source.file']", writeFile(t, "triangle.csv", triangleCSV))
			near(t, "a table", p.result().Kemeny, 35.0/26, 1e-12)
			p.waitFor("#estimate-drawing circle")
			p.click("#estimate-watch-cut")
			p.waitFor("#estimate-plot canvas")
			near(t, "a sampled run", p.result().Kemeny, 35.0/26, 0.02)
			p.load(writeFile(t, "path.graphml", pathGraphML))
			near(t, "a file for the full build", p.result().Kemeny, 1.5, 1e-12)
			p.show("explore")
			p.explored()
			for _, view := range []string{"change", "compare", "learn"} {
				p.show(view)
			}
		})
	}
}

func TestThePolicyStopsRequestsToOtherOrigins(t *testing.T) {
	var reached atomic.Bool
	other := listen(t, http.HandlerFunc(func(http.ResponseWriter, *http.Request) { reached.Store(true) }))
	// A plain server sends no policy, so this is the one in the HTML.
	p := newPage(t, listen(t, http.FileServer(http.Dir(built(t).Dir()))).URL+"/")
	p.expectError("Content Security Policy")
	p.visit("/estimate")
	outcomes := eval[[]string](p, `Promise.all([
		fetch(%s, {mode: "no-cors"}),
		Object.assign(new Image(), {src: %s}).decode(),
		import(%s),
	].map(request => request.then(() => "sent", () => "blocked")))`, other.URL, other.URL, other.URL)
	if reached.Load() || strings.Join(outcomes, " ") != "blocked blocked blocked" {
		t.Errorf("the requests were %q, and the other server was reached: %v", outcomes, reached.Load())
	}
}

// nextBuild builds the site again from sources that differ in a style.
func nextBuild(t *testing.T) site.Builder {
	t.Helper()
	current, next := built(t), site.Builder{Root: t.TempDir(), Log: io.Discard}
	for _, top := range append([]string{"dist/work"}, site.Sources...) {
		err := fs.WalkDir(os.DirFS(current.Root), top, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return os.MkdirAll(filepath.Join(next.Root, path), 0o755)
			}
			content, err := os.ReadFile(filepath.Join(current.Root, path))
			if path == "public/styles/tokens.css" {
				content = append(content, ":root{--build:next}"...)
			}
			if err != nil {
				return err
			}
			return os.WriteFile(filepath.Join(next.Root, path), content, 0o644)
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink(filepath.Join(current.Root, "node_modules"), filepath.Join(next.Root, "node_modules")); err != nil {
		t.Skip("this system makes no symbolic links:", err)
	}
	if err := next.Ensure(t.Context()); err != nil {
		t.Fatal(err)
	}
	return next
}

func TestUpgradeKeepsTheWorkAndWaitsForTheUser(t *testing.T) {
	next := serve.Handler(os.DirFS(nextBuild(t).Dir()))
	var mu sync.Mutex
	current := siteHandler(t)
	server := listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		handler := current
		mu.Unlock()
		handler.ServeHTTP(w, r)
	}))
	const isNext = `getComputedStyle(document.documentElement).getPropertyValue("--build") === "next"`

	p := newPage(t, server.URL+"/")
	p.visit("/estimate")
	p.waitFor("#app[data-offline]")
	p.load(writeFile(t, "triangle.csv", triangleCSV))
	p.set("#estimate-seed", "41")
	p.set("#estimate-method", "cut")
	before := p.result()
	p.waitStored(`"short":false`)

	mu.Lock()
	current = next
	mu.Unlock()
	other, closeOther := p.sibling()
	other.visit("/learn")
	p.waitFor("#notice-upgrade")
	if eval[bool](other, isNext) || eval[bool](p, isNext) {
		t.Fatal("a tab took files of the new version before it was asked to")
	}
	// The server has none of the old files now, and the old version still works.
	p.click("#estimate-run")
	p.settle()
	before.Seconds = p.result().Seconds
	p.click("#notice-upgrade [data-click='app.upgrade']")
	p.waitText("#notice-upgrade", "open in another tab")

	closeOther()
	p.click("#notice-upgrade [data-click='app.upgrade']")
	p.until(isNext)
	after := p.result()
	if after.Kemeny != before.Kemeny || after.Seconds != before.Seconds || p.text("#source-name") != "triangle.csv" || p.attribute("#estimate-seed", "value") != "41" {
		t.Errorf("after the upgrade the result is %+v, and was %+v", after, before)
	}
	p.click("#estimate-run")
	if again := p.result(); again.Kemeny != before.Kemeny {
		t.Errorf("the restored graph and seed give %v, and gave %v", again, before)
	}
}

// counted adds what a response sends to a total.
type counted struct {
	http.ResponseWriter
	total *atomic.Int64
}

func (c counted) Write(p []byte) (int, error) {
	c.total.Add(int64(len(p)))
	return c.ResponseWriter.Write(p)
}

func TestTheOpeningPageShowsTextFirstAndIsSmall(t *testing.T) {
	var sent atomic.Int64
	handler, release := siteHandler(t), make(chan struct{})
	letGo := sync.OnceFunc(func() { close(release) })
	server := listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".wasm") {
			<-release
		}
		handler.ServeHTTP(counted{w, &sent}, r)
	}))
	t.Cleanup(letGo)
	p := newPage(t, server.URL+"/")
	// The download for offline use starts once the page is interactive, and is not part of the wait.
	p.inject("delete Navigator.prototype.serviceWorker")
	run(p, chromedp.Navigate(p.base))
	if words := len(strings.Fields(eval[string](p, "document.querySelector('#view').innerText"))); words < 300 || p.count("html[data-ready]") > 0 {
		t.Errorf("the page shows %d words before its WebAssembly", words)
	}
	letGo()
	if p.waitFor("html[data-ready]"); sent.Load() > 2_500_000 && os.Getenv("CI") != "" { // A size fails only CI.
		t.Errorf("%d bytes were sent before the page was interactive", sent.Load())
	}
}
