package site

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// standIns returns the flag that builds the page with the packages under standin
// in place of two of Go's. templ imports them for use on a server, and their
// initialisers alone, TLS among them, would add half a megabyte to the download.
func (b Builder) standIns(ctx context.Context) (flag string, err error) {
	folders, err := b.Go(ctx, nil, "env", "GOROOT", "GOMODCACHE")
	if err != nil {
		return "", err
	}
	goroot, moduleCache, _ := strings.Cut(strings.TrimSpace(folders), "\n")
	if strings.HasPrefix(goroot, moduleCache) {
		// A toolchain that go fetched for itself takes no overlay. The page is then only larger.
		return "-overlay=", nil
	}
	replace := map[string]string{}
	for _, pkg := range []string{"net/http", "html/template"} {
		dir, name := filepath.Join(goroot, "src", pkg), path.Base(pkg)
		originals, globErr := filepath.Glob(filepath.Join(dir, "*.go"))
		for _, original := range originals {
			replace[original] = ""
		}
		replace[filepath.Join(dir, name+".go")] = b.path("internal", "site", "standin", name, name+".go")
		err = errors.Join(err, globErr)
	}
	overlay := b.path("dist", "work", "overlay.json")
	text, marshalErr := json.Marshal(map[string]any{"Replace": replace})
	err = errors.Join(err, marshalErr, os.MkdirAll(filepath.Dir(overlay), 0o755), os.WriteFile(overlay, text, 0o644))
	return "-overlay=" + overlay, err
}
