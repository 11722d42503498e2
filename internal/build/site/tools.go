package site

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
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
