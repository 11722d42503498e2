package site

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strings"
)

const templ = "github.com/a-h/templ"

// standIns returns the flag that builds the page with a copy of templ that imports
// the packages under standin in place of two of Go's. templ needs those only on a
// server, and their initialisers, TLS among them, would add a third to the download.
func (b Builder) standIns(ctx context.Context) (flag string, err error) {
	const format = `{{if and .Module (eq .Module.Path "` + templ + `")}}{{range .GoFiles}}{{$.ImportPath}}/{{.}} {{end}}` +
		`{{range .EmbedFiles}}{{$.ImportPath}}/{{.}} {{end}}{{end}}`
	used, err := b.Go(ctx, wasmEnv, "list", "-deps", "-tags="+page.tags, "-f", format, page.pkg)
	folder, folderErr := b.Go(ctx, nil, "list", "-m", "-f", "{{.Dir}}", templ)
	if err := errors.Join(err, folderErr); err != nil {
		return "", err
	}
	source, copied := os.DirFS(strings.TrimSpace(folder)), files{}
	for _, name := range append(strings.Fields(strings.ReplaceAll(used, templ+"/", "")), "go.mod") {
		content, readErr := fs.ReadFile(source, name)
		copied[name], err = content, errors.Join(err, readErr)
	}
	for _, pkg := range []string{"net/http", "html/template"} {
		base := path.Base(pkg)
		for name, content := range copied {
			copied[name] = bytes.ReplaceAll(content, []byte(`"`+pkg+`"`), []byte(`"`+templ+"/standin/"+base+`"`))
		}
		content, readErr := os.ReadFile(b.path("internal", "build", "site", "standin", base, base+".go"))
		copied["standin/"+base+"/"+base+".go"], err = content, errors.Join(err, readErr)
	}
	mod, modErr := os.ReadFile(b.path("go.mod"))
	sum, sumErr := os.ReadFile(b.path("go.sum"))
	copied["page.mod"], copied["page.sum"] = fmt.Appendf(mod, "\nreplace %s => ./dist/work/templ\n", templ), sum
	if err := errors.Join(err, modErr, sumErr); err != nil {
		return "", err
	}
	return "-modfile=" + b.path("dist", "work", "templ", "page.mod"), copied.replace(b.path("dist", "work", "templ"))
}
