package serve_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/twoforest/twoforest/internal/build/serve"
)

var site = fstest.MapFS{
	"index.html":           {Data: []byte("home")},
	"build-1/page.wasm":    {Data: []byte("plain")},
	"build-1/page.wasm.gz": {Data: []byte("gzipped")},
	"build-1/page.wasm.br": {Data: []byte("brotlied")},
	"build-1/page.js":      {Data: []byte("script")},
	"folder.js/inside.txt": {Data: []byte("inside")},
	"stray.go":             {Data: []byte("not of the site")},
}

func get(method, path, accept string) *httptest.ResponseRecorder {
	request, response := httptest.NewRequest(method, path, nil), httptest.NewRecorder()
	request.Header.Set("Accept-Encoding", accept)
	serve.Handler(site).ServeHTTP(response, request)
	return response
}

func TestServesEachFileInItsBestForm(t *testing.T) {
	for _, test := range []struct{ path, accept, body, kind, encoding, cache string }{
		{"/", "gzip", "home", "text/html; charset=utf-8", "", "no-cache"},
		{"/build-1/page.js", "br", "script", "text/javascript; charset=utf-8", "", "immutable"},
		{"/build-1/page.wasm", "", "plain", "application/wasm", "", "immutable"},
		{"/build-1/page.wasm", "gzip, deflate", "gzipped", "application/wasm", "gzip", "immutable"},
		{"/build-1/page.wasm", "gzip, br", "brotlied", "application/wasm", "br", "immutable"},
		{"/build-1/page.wasm", "br;q=0, gzip; q=0.5", "gzipped", "application/wasm", "gzip", "immutable"},
	} {
		got := get(http.MethodGet, test.path, test.accept)
		header := got.Header()
		if got.Body.String() != test.body || header.Get("Content-Type") != test.kind || header.Get("Content-Encoding") != test.encoding ||
			!strings.Contains(header.Get("Cache-Control"), test.cache) || header.Get("Content-Security-Policy") != serve.Policy {
			t.Errorf("%+v: got %q with %v", test, got.Body, header)
		}
	}
}

func TestServesOnlyTheSite(t *testing.T) {
	for _, path := range []string{"/build-1/", "/build-1", "/folder.js", "/stray.go", "/missing.js", "/../index.html", "/build-1/../index.html", "//index.html"} {
		if got := get(http.MethodGet, path, "gzip"); got.Code != http.StatusNotFound {
			t.Errorf("%s: status %d, want 404", path, got.Code)
		}
	}
	if got := get(http.MethodPost, "/", ""); got.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST: status %d, want 405", got.Code)
	}
}

func TestRunsUntilCancelledAndExplainsATakenPort(t *testing.T) {
	listener, err := serve.Listen("127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- serve.Run(ctx, listener, site) }()
	address := listener.Addr().String()

	response, err := http.Get("http://" + address)
	if err != nil {
		t.Fatal(err)
	}
	body, _ := io.ReadAll(response.Body)
	if err := response.Body.Close(); err != nil || string(body) != "home" {
		t.Errorf("got %q and %v", body, err)
	}
	if _, err := serve.Listen(address); err == nil || !strings.Contains(err.Error(), address+" is in use") || !strings.Contains(err.Error(), "--addr") {
		t.Errorf("a taken port gave %v", err)
	}
	cancel()
	if err := <-ended; err != nil {
		t.Errorf("shutting down gave %v", err)
	}
}
