// Package site builds the static site and the ES module from the source tree.
//
// All that a version loads lies in one folder named for its contents, so no
// cache, proxy or service worker can mix the files of two versions.
package site

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/build/serve"
)

// Builder builds from one source tree into its folder dist.
type Builder struct {
	Root string
	Log  io.Writer // hears of each step
}

// Dir returns the folder of the built site.
func (b Builder) Dir() string { return b.path("dist", "site") }

func (b Builder) path(parts ...string) string { return filepath.Join(b.Root, filepath.Join(parts...)) }

func (b Builder) step(what string) { fmt.Fprintln(b.Log, what+"…") }

// warn tells of a step that did not fit this release of Go or of a library, and was left out.
func (b Builder) warn(step, cost string, err error) {
	fmt.Fprintf(b.Log, "Warning: going on without %s, so %s. The reason: %v\n", step, cost, err)
}

// Ensure builds the site if it is missing or older than its sources.
func (b Builder) Ensure(ctx context.Context) error {
	fingerprint, err := Fingerprint(os.DirFS(b.Root))
	if err != nil {
		return err
	}
	stamp := b.path("dist", "work", "fingerprint")
	fingerprint += " " + runtime.Version()
	if _, err := os.Stat(filepath.Join(b.Dir(), "index.html")); err == nil && holds(stamp, fingerprint) {
		return nil
	}
	site, err := b.assemble(ctx)
	if err != nil {
		return err
	}
	if err := b.compress(site); err != nil {
		return err
	}
	if err := site.replace(b.Dir()); err != nil {
		return err
	}
	return os.WriteFile(stamp, []byte(fingerprint), 0o644)
}

func (b Builder) assemble(ctx context.Context) (files, error) {
	if err := b.installPackages(ctx); err != nil {
		return nil, err
	}
	versioned, err := b.compile(ctx, page, engine, fullEngine)
	if err != nil {
		return nil, err
	}
	b.step("Bundling scripts and styles")
	bundler, err := b.newBundler(ctx)
	if err != nil {
		return nil, err
	}
	if err := bundler.page(versioned); err != nil {
		return nil, err
	}
	folder := serve.VersionPrefix + versioned.hash()
	site, err := b.shell(ctx, folder)
	if err != nil {
		return nil, err
	}
	for name, content := range versioned {
		site[folder+"/"+name] = content
	}
	// The service worker lists the notices, and the notices credit its library.
	if _, err := bundler.serviceWorker(nil); err != nil {
		return nil, err
	}
	if site["notices.txt"], err = b.Notices(ctx, bundler.packages(), wasmPrograms); err != nil {
		return nil, err
	}
	if site["service-worker.js"], err = bundler.serviceWorker(site); err != nil {
		return nil, err
	}
	// It comes after the service worker's list, or every visitor would fetch the site twice.
	site[serve.OneFile], err = bundler.oneFile(site, folder)
	return site, err
}

// shell returns the files at the top of the site, with the first paint in the HTML.
func (b Builder) shell(ctx context.Context, folder string) (files, error) {
	b.step("Drawing the first paint")
	firstPaint, err := b.Go(ctx, nil, "run", "-tags", "lite", "./frontend")
	if err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(b.path("public"))
	if err != nil {
		return nil, err
	}
	site := files{}
	for _, entry := range entries {
		if !entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			if site[entry.Name()], err = os.ReadFile(b.path("public", entry.Name())); err != nil {
				return nil, err
			}
		}
	}
	fill := strings.NewReplacer("{{policy}}", serve.Policy, "{{build}}", folder, "{{page}}", firstPaint)
	site["index.html"] = []byte(fill.Replace(string(site["index.html"])))
	return site, nil
}

// Sources lists what the site is built from.
var Sources = []string{"LICENSE", "go.mod", "go.sum", "package.json", "package-lock.json", "frontend", "internal", "kc", "public", "wasm"}

// Fingerprint returns a hash of the Sources in a tree, without their tests.
func Fingerprint(tree fs.FS) (string, error) {
	sources := files{}
	for _, top := range Sources {
		err := fs.WalkDir(tree, top, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && entry.Name() == "testdata":
				return fs.SkipDir
			case !entry.IsDir() && !strings.HasSuffix(path, "_test.go") && !strings.ContainsAny(entry.Name()[:1], "._"):
				sources[path], err = fs.ReadFile(tree, path)
			}
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return sources.hash(), nil
}

// files is a folder in memory, by slash-separated path.
type files map[string][]byte

func (f files) names() []string { return slices.Sorted(maps.Keys(f)) }

func (f files) hash() string {
	hash := sha256.New()
	for _, name := range f.names() {
		fmt.Fprintln(hash, name, len(f[name]))
		hash.Write(f[name])
	}
	return hex.EncodeToString(hash.Sum(nil)[:6])
}

// replace makes dir hold these files and no others. It writes them beside dir
// first, so a failed build leaves the last one in place.
func (f files) replace(dir string) error {
	next := dir + ".next"
	if err := os.RemoveAll(next); err != nil {
		return err
	}
	for name, content := range f {
		path := filepath.Join(next, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, content, 0o644); err != nil {
			return err
		}
	}
	if err := os.RemoveAll(dir); err != nil {
		return err
	}
	return os.Rename(next, dir)
}

// holds reports whether the file exists and has this text.
func holds(path, text string) bool {
	content, err := os.ReadFile(path)
	return err == nil && string(content) == text
}
