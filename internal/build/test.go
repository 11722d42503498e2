package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/build/tools"
)

type testCommand struct {
	Quick bool `help:"Run only the tests that need no browser and no other build. It takes under two minutes."`
}

// slowPackages start browsers, or compile for other platforms.
var slowPackages = regexp.MustCompile(`/(e2e|internal/promise|internal/build/postlink|internal/kernel|cmd/experiments)$`)

func (c testCommand) Run(j job) error {
	if c.Quick {
		packages, err := j.Go(j.ctx, nil, "list", "./...")
		if err != nil {
			return err
		}
		return j.goTest(append([]string{"-timeout=10m"}, slices.DeleteFunc(strings.Fields(packages), slowPackages.MatchString)...)...)
	}
	if err := j.get(tools.Chromium); err != nil {
		return err
	}
	for _, tool := range []tools.Tool{tools.Firefox, tools.QEMU} {
		if err := j.get(tool); err != nil {
			fmt.Println("Some tests will be skipped:", err)
		}
	}
	if _, err := j.python(); err != nil {
		fmt.Println("Some tests will be skipped:", err)
	}
	if err := (siteCommand{}).Run(j); err != nil {
		return err
	}
	// The readers behave otherwise in the build that the browser loads first.
	if err := j.command(nil, "go", "test", "-count=1", "-tags=lite", "./kc/graphio").Run(); err != nil {
		return err
	}
	// One package at a time: the browser tests should not share the cores.
	return j.goTest("-p=1", "-count=1", "-timeout=90m", "./...")
}

func (j job) goTest(args ...string) error {
	command := j.command(nil, "go", append([]string{"test", "-json"}, args...)...)
	command.Stdout = nil
	events, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	return errors.Join(summarise(events, os.Stdout), command.Wait())
}

// get installs a missing tool where that needs no password.
func (j job) get(tool tools.Tool) error {
	_, missing := tool.Find()
	if _, err := exec.LookPath("apt-get"); missing == nil || err != nil || os.Geteuid() != 0 {
		return missing
	}
	fmt.Println("Installing", tool.Name+"…")
	quietly := []string{"DEBIAN_FRONTEND=noninteractive"}
	// An index that is partly stale may still have the package.
	updateErr := j.command(quietly, "apt-get", "update", "-qq").Run()
	if err := j.command(quietly, "apt-get", "install", "-y", "-qq", tool.Debian).Run(); err != nil {
		return errors.Join(updateErr, err, missing)
	}
	_, missing = tool.Find()
	return missing
}

// python returns one that has the tests' packages. If there is none and micromamba is at hand, it makes one.
func (j job) python() (string, error) {
	path, missing := tools.Python()
	if _, err := exec.LookPath("micromamba"); missing == nil || err != nil {
		return path, missing
	}
	fmt.Println("Installing Python and its packages in", tools.PythonHome()+"…")
	create := append([]string{"create", "--quiet", "--yes", "--prefix", tools.PythonHome(), "--channel", "conda-forge", "python=3.12"}, tools.PythonPackages...)
	if err := j.command(nil, "micromamba", create...).Run(); err != nil {
		return "", errors.Join(err, missing)
	}
	return tools.Python()
}

// summarise prints the events of `go test -json`: a line for each package, all
// that a failed or skipped test said, and the counts. Plain `go test` would
// hide the skips.
func summarise(events io.Reader, out io.Writer) error {
	said, counts := map[string]string{}, map[string]int{}
	lines := bufio.NewScanner(events)
	lines.Buffer(nil, 16<<20)
	for lines.Scan() {
		var event struct{ Action, Package, Test, Output string }
		if json.Unmarshal(lines.Bytes(), &event) != nil {
			event.Output = lines.Text() + "\n"
		}
		key := event.Package + " " + event.Test
		switch {
		case event.Test == "":
			if event.Output != "PASS\n" && !strings.Contains(event.Output, "[no test files]") {
				fmt.Fprint(out, event.Output)
			}
		case event.Action == "output":
			said[key] += event.Output
		case event.Action == "fail" || event.Action == "skip":
			fmt.Fprint(out, said[key])
			fallthrough
		case event.Action == "pass":
			counts[event.Action]++
			delete(said, key)
		}
	}
	for _, unfinished := range said { // cut off by a panic or a timeout
		fmt.Fprint(out, unfinished)
	}
	fmt.Fprintf(out, "%d passed, %d failed, %d skipped\n", counts["pass"], counts["fail"], counts["skip"])
	return lines.Err()
}
