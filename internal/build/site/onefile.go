package site

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/twoforest/twoforest/internal/build/serve"
)

// oneFilePolicy lets the page run its one script, by its hash, and reach nothing
// outside itself. Its workers inherit it.
const oneFilePolicy = "default-src 'none'; script-src 'sha256-%s' 'wasm-unsafe-eval'; worker-src blob:; connect-src data:; " +
	"style-src 'unsafe-inline'; img-src data: blob:; base-uri 'none'; form-action 'none'"

// references are the lines of the HTML that name another file.
var references = regexp.MustCompile(`(?m)^<(link|script) .*\n`)

// oneFile returns the whole page as one document, which runs from a disk.
// frontend/js/assets.js takes the parts out again.
func (b *bundler) oneFile(site files, folder string) ([]byte, error) {
	bundled := files{}
	err := b.bundle(bundled, api.BuildOptions{}, "frontend/js/main.js", "page")
	script := bundled["page.js"] // esbuild writes no "</script" in it
	hash := sha256.Sum256(script)
	icon := "data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(site["icon.svg"])

	var parts strings.Builder
	pack := func(name, text string) {
		fmt.Fprintf(&parts, "<template id=\"packed-%s\">%s</template>\n", name, html.EscapeString(text))
	}
	for _, name := range []string{"icon.svg", "notices.txt"} {
		pack(name, string(site[name]))
	}
	for _, name := range []string{"worker.js", "paint-worker.js"} {
		pack(name, string(site[folder+"/"+name]))
	}
	// The full engine stands for both, which makes the file a fifth smaller.
	for _, p := range [][2]program{{page, page}, {engine, fullEngine}} {
		gzip, encodeErr := b.encode(p[1].name, site[folder+"/"+p[1].name], ".gz")
		pack(p[0].name, base64.StdEncoding.EncodeToString(gzip))
		err = errors.Join(err, encodeErr)
	}
	return []byte(strings.NewReplacer(
		"<html ", "<html data-one-file ",
		serve.Policy, fmt.Sprintf(oneFilePolicy, base64.StdEncoding.EncodeToString(hash[:])),
		`src="icon.svg"`, `src="`+icon+`"`,
		"</head>", fmt.Sprintf("<link rel=\"icon\" href=\"%s\">\n<style>%s</style>\n</head>", icon, site[folder+"/page.css"]),
		"</body>", fmt.Sprintf("%s<script type=\"module\">%s</script>\n</body>", &parts, script),
	).Replace(references.ReplaceAllString(string(site["index.html"]), ""))), err
}
