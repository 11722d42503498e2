package site

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/twoforest/twoforest/internal/shell/version"
)

// ModuleDir returns the folder of the built ES module.
func (b Builder) ModuleDir() string { return b.path("dist", "module") }

// Module builds the ES module, as a folder that `npm pack` takes.
func (b Builder) Module(ctx context.Context) error {
	if err := b.installPackages(ctx); err != nil {
		return err
	}
	module, err := b.compile(ctx, engine, fullEngine)
	if err != nil {
		return err
	}
	b.step("Bundling the ES module")
	bundler, err := b.newBundler(ctx)
	if err != nil {
		return err
	}
	bundler.readable = true
	for name, platform := range map[string]api.Platform{
		"index": api.PlatformBrowser, "worker": api.PlatformBrowser,
		"index-node": api.PlatformNode, "worker-node": api.PlatformNode,
	} {
		err = errors.Join(err, bundler.bundle(module, api.BuildOptions{Platform: platform}, "wasm/js/"+name+".js", name))
	}
	for name, source := range map[string]string{
		"index.d.ts": "wasm/js/twoforest.d.ts", "package.json": "wasm/npm/package.json",
		"README.md": "wasm/npm/README.md", "LICENSE": "LICENSE",
	} {
		content, readErr := os.ReadFile(b.path(source))
		module[name], err = []byte(strings.ReplaceAll(string(content), "0.0.0-unreleased", version.Release)), errors.Join(err, readErr)
	}
	if err != nil {
		return err
	}
	if module["notices.txt"], err = b.Notices(ctx, nil, Programs{wasmEnv, []string{fullEngine.pkg}}); err != nil {
		return err
	}
	return module.replace(b.ModuleDir())
}

// PackModule builds the ES module and packs it into dir. It returns the tarball's path.
func (b Builder) PackModule(ctx context.Context, dir string) (string, error) {
	if err := b.Module(ctx); err != nil {
		return "", err
	}
	name, err := b.run(ctx, nil, "npm", "pack", "--silent", "--pack-destination", dir, b.ModuleDir())
	return filepath.Join(dir, strings.TrimSpace(name)), err
}
