package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// The linter is not in go.mod, so that its many dependencies stay out of ours.
const linter = "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0"

type lintCommand struct{}

func (lintCommand) Run(j job) error {
	if err := j.Ensure(j.ctx); err != nil { // for node_modules, and for the packaged server's embed
		return err
	}
	tools := filepath.Join(j.Root, "dist", "work", "bin")
	if err := j.command([]string{"GOBIN=" + tools}, "go", "install", linter).Run(); err != nil {
		return err
	}
	golangci, wasm := filepath.Join(tools, "golangci-lint"), []string{"GOOS=js", "GOARCH=wasm"}
	inBrowser := []string{"./kc/...", "./wasm/...", "./frontend/...", "./internal/shell/jsbridge/..."}
	python, failed := j.python()
	python = cmp.Or(python, "python3")
	for _, check := range []struct{ env, args []string }{
		{nil, []string{"go", "tool", "templ", "generate", "-check", "-path", "frontend"}},
		{nil, []string{"go", "mod", "tidy", "-diff"}},
		{nil, []string{"go", "vet", "./..."}},
		{nil, []string{"go", "vet", "-tags=packaged", "."}},
		{[]string{"GOARCH=arm64"}, []string{"go", "vet", "./kc/internal/kernel"}},
		{wasm, append([]string{"go", "vet"}, inBrowser...)},
		{wasm, append([]string{"go", "vet", "-tags=lite,wasmsimd"}, inBrowser...)},
		{nil, []string{golangci, "run", "./..."}},
		{nil, []string{golangci, "run", "--build-tags=packaged", "."}},
		{wasm, append([]string{golangci, "run"}, inBrowser...)},
		{wasm, []string{golangci, "run", "--build-tags=wasmsimd", "./kc/internal/kernel"}},
		{nil, []string{"npx", "--no-install", "biome", "ci", "--error-on-warnings"}},
		{nil, []string{"npx", "--no-install", "tsc"}},
		{nil, []string{python, "-m", "ruff", "check", "--no-cache", "python"}},
		{nil, []string{python, "-m", "ruff", "format", "--no-cache", "--check", "python"}},
		{nil, []string{python, "-m", "mypy", "--config-file", "python/pyproject.toml", "--cache-dir", "dist/work/mypy", "python/twoforest"}},
	} {
		line := strings.Join(append(append(check.env, filepath.Base(check.args[0])), check.args[1:]...), " ")
		fmt.Fprintln(os.Stderr, "Checking:", line)
		if err := j.command(check.env, check.args[0], check.args[1:]...).Run(); err != nil {
			failed = errors.Join(failed, fmt.Errorf("%s: %w", line, err))
		}
	}
	return failed
}
