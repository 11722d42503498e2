package site

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/twoforest/twoforest/internal/build/postlink"
)

// A program is a WebAssembly binary of the site.
type program struct{ name, pkg, tags string }

// The tag "lite" leaves out the heavy readers. With "wasmsimd" a program imports its vector kernels.
var (
	page       = program{"page.wasm", "./frontend", "lite"}
	engine     = program{"engine.wasm", "./wasm", "wasmsimd,lite"}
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

// compileOne makes the page small and an engine fast.
func (b Builder) compileOne(ctx context.Context, p program) ([]byte, error) {
	if p != page {
		binary, err := b.link(ctx, p)
		if err != nil {
			return nil, err
		}
		return b.joinData(b.reloop(binary)), nil
	}
	// Inlining in the views would add a tenth to the download, and they have no hot loops.
	const noInlining = "-gcflags=./frontend/...=-l"
	standIns, misfit := b.standIns(ctx)
	var binary []byte
	if misfit == nil {
		binary, misfit = b.link(ctx, p, noInlining, standIns)
	}
	if misfit != nil {
		var err error
		if binary, err = b.link(ctx, p, noInlining); err != nil {
			return nil, err
		}
		b.warn("the stand-ins for templ's server code", "the page is a larger download", misfit)
	}
	return b.joinData(binary), nil
}

// link builds a program. Its output stays between builds, so that go links only what has changed.
func (b Builder) link(ctx context.Context, p program, flags ...string) ([]byte, error) {
	output := b.path("dist", "work", p.name)
	args := append([]string{"build", "-buildvcs=false", "-trimpath", "-ldflags=-s -w", "-tags=" + p.tags, "-o", output}, flags...)
	if _, err := b.Go(ctx, b.withExperiment(ctx, smallJSON), append(args, p.pkg)...); err != nil {
		return nil, err
	}
	return os.ReadFile(output)
}

// smallJSON keeps encoding/json on its own code. From Go 1.27 on it would run on
// encoding/json/v2, which adds a tenth to each download.
const smallJSON = "nojsonv2"

// withExperiment returns the environment for the browser, with a GOEXPERIMENT if this Go knows it.
func (b Builder) withExperiment(ctx context.Context, name string) []string {
	env := append(slices.Clone(wasmEnv), "GOEXPERIMENT="+name+","+os.Getenv("GOEXPERIMENT"))
	if _, err := b.Go(ctx, env, "env", "GOEXPERIMENT"); err != nil {
		b.warn("GOEXPERIMENT="+name, "the download is larger", err)
		return wasmEnv
	}
	return env
}

func (b Builder) reloop(binary []byte) []byte {
	rewritten, changed, err := postlink.Reloop(binary)
	if err == nil && changed == 0 {
		err = errors.New("no function has the layout that it knows")
	}
	if err != nil {
		b.warn("restoring the loops", "the engine is up to twice as slow", err)
		return binary
	}
	return rewritten
}

func (b Builder) joinData(binary []byte) []byte {
	joined, err := postlink.JoinData(binary)
	if err != nil {
		b.warn("joining the data segments", "the download is larger", err)
		return binary
	}
	return joined
}
