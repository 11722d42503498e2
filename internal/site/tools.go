package site

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/reloop"
)

var howToGet = map[string]string{
	"go":  "Go 1.26 or later, from https://go.dev/dl/",
	"npm": "Node.js 20 or later, which comes with npm, from https://nodejs.org/ or your package manager",
}

// Go runs the go command in the source tree, and returns what it printed.
func (b Builder) Go(ctx context.Context, env []string, args ...string) (string, error) {
	return b.run(ctx, env, "go", args...)
}

func (b Builder) run(ctx context.Context, env []string, tool string, args ...string) (string, error) {
	if _, err := exec.LookPath(tool); err != nil {
		return "", fmt.Errorf("building the site needs %s, which is not on the PATH: install %s", tool, howToGet[tool])
	}
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, tool, args...)
	command.Dir, command.Stdout, command.Stderr = b.Root, &stdout, &stderr
	command.Env = slices.Concat(command.Environ(), []string{"GOWORK=off"}, env)
	if err := command.Run(); err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s%s", tool, strings.Join(args, " "), err, &stdout, &stderr)
	}
	return stdout.String(), nil
}

// installPackages runs `npm ci` unless node_modules matches the lockfile.
func (b Builder) installPackages(ctx context.Context) error {
	lock, err := os.ReadFile(b.path("package-lock.json"))
	if err != nil {
		return err
	}
	stamp, hash := b.path("node_modules", ".twoforest"), files{"": lock}.hash()
	if holds(stamp, hash) {
		return nil
	}
	b.step("Installing npm packages")
	if _, err := b.run(ctx, nil, "npm", "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"); err != nil {
		return err
	}
	return os.WriteFile(stamp, []byte(hash), 0o644)
}

// A program is a WebAssembly binary of the site.
type program struct {
	name, pkg, tags string
	hot             bool // its loops are worth rewriting; see package reloop
}

// The tag "lite" leaves out the heavy readers.
var (
	page       = program{"page.wasm", "./frontend", "lite", false}
	engine     = program{"engine.wasm", "./wasm", "lite", true}
	fullEngine = program{"engine-full.wasm", "./wasm", "", true}

	wasmEnv      = []string{"GOOS=js", "GOARCH=wasm"}
	wasmPrograms = Programs{Env: wasmEnv, Packages: []string{page.pkg, fullEngine.pkg}}
)

// compile keeps its binaries between builds, so that go links only what has changed.
func (b Builder) compile(ctx context.Context, programs ...program) (files, error) {
	binaries := files{}
	for _, p := range programs {
		b.step("Compiling " + p.name)
		output := b.path("dist", "work", p.name)
		_, err := b.Go(ctx, wasmEnv, "build", "-buildvcs=false", "-trimpath", "-ldflags=-s -w", "-tags="+p.tags, "-o", output, p.pkg)
		if err != nil {
			return nil, err
		}
		binary, err := os.ReadFile(output)
		if err == nil && p.hot {
			binary, _, err = reloop.Rewrite(binary)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
		binaries[p.name] = binary
	}
	return binaries, nil
}
