package site

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// bundler runs esbuild, and remembers which npm packages went into its output.
type bundler struct {
	Builder
	aliases  map[string]string // the files that our scripts import by a bare name
	used     map[string]bool
	readable bool // not minified, for a programmer who steps into it
}

func (b Builder) newBundler(ctx context.Context) (*bundler, error) {
	goroot, err := b.Go(ctx, nil, "env", "GOROOT")
	kernels, pathErr := filepath.Abs(b.path("dist", "work", "kernels.wasm"))
	if err := errors.Join(err, pathErr); err != nil {
		return nil, err
	}
	aliases := map[string]string{
		"go-wasm-exec":   filepath.Join(strings.TrimSpace(goroot), "lib", "wasm", "wasm_exec.js"), // It must match the compiler.
		"vector-kernels": kernels,
	}
	return &bundler{Builder: b, aliases: aliases, used: map[string]bool{}}, b.AssembleKernels(ctx, kernels)
}

// page adds the page's scripts and its style sheet. A worker is one file, but
// the page is split so that each library loads when it is first needed.
func (b *bundler) page(out files) error {
	styles, err := b.styles()
	classic := api.BuildOptions{Format: api.FormatIIFE} // runs as a module or as a plain script
	return errors.Join(err,
		b.bundle(out, api.BuildOptions{Splitting: true, ChunkNames: "[name]-[hash]"}, "frontend/js/main.js", "page"),
		b.bundle(out, classic, "wasm/js/worker.js", "worker"),
		b.bundle(out, classic, "frontend/js/paint/worker.js", "paint-worker"),
		b.bundle(out, classic, "frontend/js/from-disk.js", "from-disk"),
		b.bundle(out, api.BuildOptions{Stdin: styles, Engines: oldestBrowsers}, "", "page.css"),
	)
}

// styles returns a style sheet that imports all the others, the general ones first.
func (b *bundler) styles() (*api.StdinOptions, error) {
	sheets, err := filepath.Glob(b.path("public", "styles", "*.css"))
	names := []string{"tokens.css", "base.css", "controls.css", "shell.css", "widgets.css"}
	for _, sheet := range sheets {
		if name := filepath.Base(sheet); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	imports := `@import "uplot/dist/uPlot.min.css";`
	for _, name := range names {
		imports += `@import "./` + name + `";`
	}
	tokens, readErr := os.ReadFile(b.path("public", "styles", names[0]))
	return &api.StdinOptions{Contents: imports + withoutLightDark(string(tokens)), ResolveDir: b.path("public", "styles"), Loader: api.LoaderCSS}, errors.Join(err, readErr)
}

// oldestBrowsers are those that docs/page.md names. esbuild adds the prefixes that they need.
var oldestBrowsers = []api.Engine{
	{Name: api.EngineChrome, Version: "111"}, {Name: api.EngineFirefox, Version: "121"}, {Name: api.EngineSafari, Version: "16.4"}, {Name: api.EngineIOS, Version: "16.4"},
}

var (
	colourToken = regexp.MustCompile(`--[\w-]+: (light-dark|var)\(.*\);`)
	lightDark   = regexp.MustCompile(`light-dark\((#\w+), (#\w+)\)`)
)

// withoutLightDark returns rules that give the same colours where there is no light-dark(), as in
// Safari before 17.5. The page chooses a theme by an inline color-scheme, on the root or on a figure.
func withoutLightDark(tokens string) string {
	colours := strings.Join(colourToken.FindAllString(tokens, -1), "")
	light, dark := lightDark.ReplaceAllString(colours, "$1"), lightDark.ReplaceAllString(colours, "$2")
	return `@supports not (color: light-dark(red, red)) {
		:root, [style*="color-scheme: light"] {` + light + `}
		@media screen { :root[style*="color-scheme: dark"] {` + dark + `} }
		@media screen and (prefers-color-scheme: dark) { :root:not([style*="color-scheme: light"]) {` + dark + `} }
	}`
}

// serviceWorker returns the script that keeps these files for use offline.
func (b *bundler) serviceWorker(site files) ([]byte, error) {
	list := []map[string]string{}
	for _, name := range site.names() {
		list = append(list, map[string]string{"url": name, "revision": files{"": site[name]}.hash()})
	}
	text, err := json.Marshal(list)
	if err != nil {
		return nil, err
	}
	out := files{}
	options := api.BuildOptions{Format: api.FormatIIFE, Define: map[string]string{"globalThis.SITE_FILES": string(text)}}
	err = b.bundle(out, options, "frontend/js/service-worker.js", "service-worker")
	return out["service-worker.js"], err
}

// bundle builds one entry, or options.Stdin if there is none, into out.
func (b *bundler) bundle(out files, options api.BuildOptions, entry, name string) error {
	root, err := filepath.Abs(b.Root)
	if err != nil {
		return err
	}
	if entry == "" {
		options.Outfile = name
	} else {
		options.Outdir, options.EntryPointsAdvanced = ".", []api.EntryPoint{{InputPath: entry, OutputPath: name}}
	}
	if options.Format == api.FormatDefault {
		options.Format = api.FormatESModule
	}
	options.AbsWorkingDir, options.Alias = root, b.aliases
	options.Target = api.ES2022 // or esbuild decodes the kernels with a method that Node 20 lacks
	options.Loader = map[string]api.Loader{".wasm": api.LoaderBinary}
	options.Bundle, options.Metafile = true, true
	options.MinifyWhitespace, options.MinifySyntax, options.MinifyIdentifiers = !b.readable, !b.readable, !b.readable
	result := api.Build(options)
	if len(result.Errors) > 0 {
		return fmt.Errorf("bundling %s:\n%s", name, strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}), ""))
	}
	for _, file := range result.OutputFiles {
		out[filepath.Base(file.Path)] = file.Contents
	}
	var meta struct{ Inputs map[string]json.RawMessage }
	if err := json.Unmarshal([]byte(result.Metafile), &meta); err != nil {
		return err
	}
	for input := range meta.Inputs {
		if folder := packageFolder(input); folder != "" {
			b.used[folder] = true
		}
	}
	return nil
}

// packages returns the folders of the npm packages bundled so far.
func (b *bundler) packages() []string { return slices.Sorted(maps.Keys(b.used)) }

// packageFolder returns the folder of the npm package that holds a file, if one does.
func packageFolder(path string) string {
	const marker = "node_modules/"
	at := strings.LastIndex(path, marker)
	if at < 0 {
		return ""
	}
	parts, depth := strings.Split(path[at+len(marker):], "/"), 1
	if strings.HasPrefix(parts[0], "@") {
		depth = 2
	}
	return path[:at] + marker + strings.Join(parts[:depth], "/")
}
