package e2e

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/twoforest/twoforest/internal/build/serve"
	"github.com/twoforest/twoforest/internal/build/site"
	"github.com/twoforest/twoforest/internal/build/tools"
	"github.com/twoforest/twoforest/internal/test/refdata"
)

// One site and one Chromium serve all the tests, each started when first needed.
var (
	builder = sync.OnceValues(func() (site.Builder, error) {
		root, err := filepath.Abs("..")
		if err != nil {
			return site.Builder{}, err
		}
		b := site.Builder{Root: root, Log: io.Discard}
		return b, b.Ensure(context.Background())
	})
	chromium     = sync.OnceValues(startChromium)
	stopChromium = func() {}
)

func TestMain(m *testing.M) {
	code := m.Run()
	stopChromium()
	os.Exit(code)
}

// built returns the builder of the site, which is up to date.
func built(tb testing.TB) site.Builder {
	tb.Helper()
	b, err := builder()
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

// siteHandler serves the site as `go run .` does.
func siteHandler(tb testing.TB) http.Handler {
	tb.Helper()
	return serve.Handler(os.DirFS(built(tb).Dir()))
}

// listen serves on loopback until the test ends.
func listen(tb testing.TB, handler http.Handler) *httptest.Server {
	server := httptest.NewServer(handler)
	tb.Cleanup(func() { shutDown(server) })
	return server
}

func shutDown(server *httptest.Server) {
	_ = server.Listener.Close()
	server.CloseClientConnections()
	server.Close()
}

func startChromium() (context.Context, error) {
	path, err := tools.Chromium.Find()
	if err != nil {
		return nil, err
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // it refuses to start as root otherwise
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	browser, closeBrowser := chromedp.NewContext(allocator)
	stopChromium = func() {
		closeBrowser()
		release()
	}
	return browser, chromedp.Do(browser)
}

// browser returns the running Chromium, or skips the test if there is none.
func browser(tb testing.TB) context.Context {
	tb.Helper()
	if _, err := tools.Chromium.Find(); err != nil {
		refdata.Unavailable(tb, err.Error())
	}
	ctx, err := chromium()
	if err != nil {
		tb.Fatal(err)
	}
	return ctx
}

// writeFile writes a file that lasts as long as the test, and returns its path.
func writeFile(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		tb.Fatal(err)
	}
	return path
}
