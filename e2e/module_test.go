package e2e

import (
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/evanw/esbuild/pkg/api"
)

// installModule packs the ES module and installs the tarball in an empty project,
// with the programs of testdata/consumer. It returns the project's folder.
func installModule(tb testing.TB) string {
	tb.Helper()
	project := tb.TempDir()
	tarball, err := built(tb).PackModule(tb.Context(), tb.TempDir())
	if err = errors.Join(err, os.CopyFS(project, os.DirFS("testdata/consumer"))); err != nil {
		tb.Fatal(err)
	}
	output(tb, project, nil, "npm", "install", "--offline", "--no-audit", "--no-fund", tarball)
	return project
}

// consumerPage opens a blank page of the project.
func consumerPage(tb testing.TB, project string) *page {
	tb.Helper()
	p := newPage(tb, listen(tb, http.FileServer(http.Dir(project))).URL+"/")
	run(p, chromedp.Navigate(p.base))
	return p
}

// Each run of checks.js gives the number of its checks that passed, and throws if one fails.
func TestTheNPMTarball(t *testing.T) {
	project := installModule(t)
	t.Run("in Node", func(t *testing.T) {
		// Node exits by itself, so this also shows that no worker is left to hold it.
		const script = `import * as twoforest from "twoforest"; import { check } from "./checks.js"; console.log(await check(twoforest));`
		if passed := output(t, project, nil, "node", "--input-type=module", "-e", script); parseNumber(t, passed[:len(passed)-1]) == 0 {
			t.Error("no check ran")
		}
	})
	t.Run("in a page", func(t *testing.T) {
		p := consumerPage(t, project)
		if eval[int](p, `import("./checks.js").then(async ({check}) => check(await import("./node_modules/twoforest/index.js")))`) == 0 {
			t.Error("no check ran")
		}
	})
	t.Run("through a bundler", func(t *testing.T) {
		result := api.Build(api.BuildOptions{
			AbsWorkingDir: project, EntryPoints: []string{"bundled.js"}, Outfile: "out/app.js",
			Bundle: true, Write: true, Format: api.FormatESModule,
		})
		if len(result.Errors) > 0 {
			t.Fatal(result.Errors)
		}
		near(t, "κ", eval[float64](consumerPage(t, project), `import("./out/app.js").then(app => app.kemeny)`), 4.0/3, 1e-12)
	})
	t.Run("with TypeScript", func(t *testing.T) {
		tsc := filepath.Join(built(t).Root, "node_modules", ".bin", "tsc")
		output(t, project, nil, tsc, "--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "typed.ts")
	})
}
