// Package serve is the small web server of the built site.
package serve

import (
	"io"
	"io/fs"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Policy is the content security policy. The HTML carries it too, so that it
// holds on any static host. Style attributes are allowed because figures place
// things with them; they can load nothing that the other rules forbid.
const Policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
	"img-src 'self' data:; object-src 'none'; frame-src 'none'; base-uri 'none'; form-action 'none'"

// OneFile is the page as one document. It carries a policy of its own.
const OneFile = "twoforest.html"

// VersionPrefix starts the name of the folder whose files never change.
const VersionPrefix = "build-"

// types is all that the site holds. The system's table is not used: on some
// machines it calls a script plain text.
var types = map[string]string{
	".css":         "text/css; charset=utf-8",
	".html":        "text/html; charset=utf-8",
	".js":          "text/javascript; charset=utf-8",
	".png":         "image/png",
	".svg":         "image/svg+xml",
	".txt":         "text/plain; charset=utf-8",
	".wasm":        "application/wasm",
	".webmanifest": "application/manifest+json",
}

// Handler serves the files of a site, compressed where it has a compressed twin
// that the browser takes. It lists no folder.
func Handler(site fs.FS) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			w.Header().Set("Allow", "GET, HEAD")
			http.Error(w, "This server only serves files.", http.StatusMethodNotAllowed)
			return
		}
		name := strings.TrimPrefix(r.URL.Path, "/")
		if name == "" {
			name = "index.html"
		}
		file, encoding := open(site, name, r.Header.Get("Accept-Encoding"))
		if file == nil {
			http.Error(w, "There is no such file. The page is at /.", http.StatusNotFound)
			return
		}
		defer func() { _ = file.Close() }()
		header := w.Header()
		header.Set("Content-Type", types[path.Ext(name)])
		if name != OneFile {
			header.Set("Content-Security-Policy", Policy)
		}
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Vary", "Accept-Encoding")
		header.Set("Cache-Control", "no-cache")
		if strings.HasPrefix(name, VersionPrefix) {
			header.Set("Cache-Control", "max-age=31536000, immutable")
		}
		if encoding != "" {
			header.Set("Content-Encoding", encoding)
		}
		http.ServeContent(w, r, "", time.Time{}, file)
	})
}

// open returns the best form of a file, or nil if the site has no such file.
func open(site fs.FS, name, accepted string) (_ io.ReadSeekCloser, encoding string) {
	if !fs.ValidPath(name) || types[path.Ext(name)] == "" {
		return nil, ""
	}
	for _, form := range []struct{ encoding, suffix string }{{"br", ".br"}, {"gzip", ".gz"}, {"", ""}} {
		if form.encoding != "" && !accepts(accepted, form.encoding) {
			continue
		}
		file, err := site.Open(name + form.suffix)
		if err != nil {
			continue
		}
		content, seekable := file.(io.ReadSeekCloser)
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && seekable {
			return content, form.encoding
		}
		_ = file.Close()
	}
	return nil, ""
}

func accepts(header, encoding string) bool {
	return slices.ContainsFunc(strings.Split(strings.ReplaceAll(header, " ", ""), ","), func(item string) bool {
		name, quality, rated := strings.Cut(item, ";q=")
		q, _ := strconv.ParseFloat(quality, 64)
		return name == encoding && (!rated || q > 0)
	})
}
