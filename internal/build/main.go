// Command build is the logic of build.sh.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"

	"github.com/alecthomas/kong"

	"github.com/twoforest/twoforest/internal/build/release"
	"github.com/twoforest/twoforest/internal/build/site"
)

// job is what every subcommand works with.
type job struct {
	ctx context.Context
	site.Builder
}

func main() {
	var commands struct {
		Site    siteCommand    `cmd:"" default:"1" help:"Write the static site to dist/site. This is the default."`
		Test    testCommand    `cmd:"" help:"Run every test, those in a browser too."`
		Lint    lintCommand    `cmd:"" help:"Check the Go, the JavaScript, the Python and their types, and that generated files are fresh."`
		Bench   benchCommand   `cmd:"" help:"Measure each target of speed and memory, as a ratio in one run."`
		Package packageCommand `cmd:"" help:"Write the site, the npm tarball, the wheels and the binaries to dist/release."`
	}
	parsed := kong.Parse(&commands, kong.Name("./build.sh"))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	root, err := os.Getwd()
	parsed.FatalIfErrorf(err)
	parsed.FatalIfErrorf(parsed.Run(job{ctx, site.Builder{Root: root, Log: os.Stderr}}))
}

type siteCommand struct{}

func (siteCommand) Run(j job) error {
	if err := j.Ensure(j.ctx); err != nil {
		return err
	}
	budgets, err := j.Budgets()
	fmt.Println("The site is in dist/site.")
	for _, budget := range budgets {
		fmt.Println(budget)
		switch {
		case budget.Brotli <= budget.Limit:
		case os.Getenv("CI") != "":
			err = errors.Join(err, fmt.Errorf("%s is over its limit", budget.What))
		default:
			fmt.Println("Warning: that is over its limit, which fails CI. It works all the same.")
		}
	}
	return err
}

type packageCommand struct {
	Platforms []string `default:"linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64" help:"The platforms to make binaries for."`
}

func (c packageCommand) Run(j job) error {
	if err := (siteCommand{}).Run(j); err != nil {
		return err
	}
	made, err := release.Make(j.ctx, j.Builder, "dist/release", c.Platforms)
	for _, path := range made {
		fmt.Println(path)
	}
	return err
}

// command returns a command that shares our output.
func (j job) command(env []string, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(j.ctx, name, args...)
	command.Env, command.Stdout, command.Stderr = append(os.Environ(), env...), os.Stdout, os.Stderr
	return command
}
