package e2e

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/kc/graph"
)

// output runs a program in a folder, and returns what it printed. The test fails if the program does.
func output(tb testing.TB, dir string, env []string, name string, args ...string) string {
	tb.Helper()
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(tb.Context(), name, args...)
	command.Dir, command.Stdout, command.Stderr = dir, &stdout, &stderr
	command.Env = append(command.Environ(), env...)
	if err := command.Run(); err != nil {
		tb.Fatalf("%s: %v\n%.4000s%.4000s", command, err, &stdout, &stderr)
	}
	return stdout.String()
}

// start runs a command until the test ends, and then interrupts it through the
// cancel of its context.
func start(tb testing.TB, command *exec.Cmd, cancel context.CancelFunc) {
	tb.Helper()
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	command.WaitDelay = 10 * time.Second
	tb.Cleanup(func() {
		cancel()
		_ = command.Wait() // it tells of the interrupt
	})
	if err := command.Start(); err != nil {
		tb.Fatal(err)
	}
}

// startServer runs a server binary in an empty folder, and returns the address that it prints.
func startServer(t *testing.T, binary string, env []string) string {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	command := exec.CommandContext(ctx, binary, "--addr", "127.0.0.1:0")
	command.Dir = t.TempDir()
	command.Env = append(command.Environ(), env...)
	printed, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	command.Stderr = command.Stdout
	t.Cleanup(func() {
		if state := command.ProcessState; state != nil && !state.Success() {
			t.Errorf("the server did not shut down cleanly: %v", state)
		}
	})
	start(t, command, cancel)
	var said string
	for lines := bufio.NewScanner(printed); lines.Scan(); said += lines.Text() + "\n" {
		if address := regexp.MustCompile(`http://127\S+/`).FindString(lines.Text()); address != "" {
			return address
		}
	}
	t.Fatalf("the server printed no address:\n%s", said)
	return ""
}

// gridEdges returns the edge list of a square grid.
func gridEdges(side int) string {
	var text strings.Builder
	for e := range graph.Grid(side, side).All() {
		fmt.Fprintln(&text, e.U, e.V)
	}
	return text.String()
}

// parseNumber reads a number as the page writes it.
func parseNumber(tb testing.TB, text string) float64 {
	tb.Helper()
	x, err := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(text), 64)
	if err != nil {
		tb.Fatal(err)
	}
	return x
}
