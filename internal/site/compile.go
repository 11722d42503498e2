package site

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/twoforest/twoforest/internal/postlink"
)

// A program is a WebAssembly binary of the site.
type program struct{ name, pkg, tags string }

// The tag "lite" leaves out the heavy readers, and "embedded" the operations
// that the ES module does not use. With "wasmsimd" a program imports its vector kernels.
var (
	page       = program{"page.wasm", "./frontend", "lite"}
	engine     = program{"engine.wasm", "./wasm", "wasmsimd,lite"}
	embedded   = program{"embedded.wasm", "./wasm", "wasmsimd,lite,embedded"}
	fullEngine = program{"engine-full.wasm", "./wasm", "wasmsimd"}

	wasmEnv      = []string{"GOOS=js", "GOARCH=wasm"}
	wasmPrograms = Programs{Env: wasmEnv, Packages: []string{page.pkg, fullEngine.pkg}}
)

func (b Builder) compile(ctx context.Context, programs ...program) (binaries files, err error) {
	binaries = files{}
	for _, p := range programs {
		b.step("Compiling " + p.name)
		if binaries[p.name], err = b.compileOne(ctx, p); err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
	}
	return binaries, nil
}

// AssembleKernels writes the WebAssembly SIMD kernels as a module, at the given path.
func (b Builder) AssembleKernels(ctx context.Context, output string) error {
	if err := errors.Join(b.installPackages(ctx), os.MkdirAll(filepath.Dir(output), 0o755)); err != nil {
		return err
	}
	_, err := b.run(ctx, nil, "npm", "exec", "--no", "--", "wat2wasm", filepath.Join("kc", "internal", "kernel", "kernel.wat"), "-o", output)
	return err
}

// compileOne makes the page small and an engine fast. Its output stays between
// builds, so that go links only what has changed.
func (b Builder) compileOne(ctx context.Context, p program) ([]byte, error) {
	output := b.path("dist", "work", p.name)
	args := []string{"build", "-buildvcs=false", "-trimpath", "-ldflags=-s -w", "-tags=" + p.tags, "-o", output}
	if p == page {
		overlay, err := b.standIns(ctx)
		if err != nil {
			return nil, err
		}
		// Inlining in the views would add a tenth to the download, and they have no hot loops.
		args = append(args, overlay, "-gcflags=./frontend/...=-l")
	}
	if _, err := b.Go(ctx, wasmEnv, append(args, p.pkg)...); err != nil {
		return nil, err
	}
	binary, err := os.ReadFile(output)
	if err == nil && p != page {
		binary, _, err = postlink.Reloop(binary)
	}
	if err != nil {
		return nil, err
	}
	return postlink.JoinData(binary)
}
