package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/twoforest/twoforest/kc"
)

// diamond has the constant 47/20.
const diamond = "0 1\n0 2\n0 3\n1 2\n2 3\n"

func estimated(t *testing.T, got outcome) kc.Result {
	t.Helper()
	var result kc.Result
	if err := json.Unmarshal([]byte(got.out), &result); err != nil || got.code != 0 {
		t.Fatalf("%+v: %v", got, err)
	}
	return result
}

func TestEstimatePrintsOnlyTheResult(t *testing.T) {
	path := tempFile(t, "diamond.txt", diamond)
	for _, args := range [][]string{{path}, {"-"}, {"estimate", path}, {"--method=exact", "--", path}} {
		if got := call(t, diamond, args...); got.code != 0 || got.out != "2.35 (exact)\n" || !strings.Contains(got.err, "4 nodes and 5 edges") {
			t.Errorf("%v: %+v", args, got)
		}
	}
}

func TestEstimateAsJSON(t *testing.T) {
	got := call(t, diamond+"7 8\n3 3\n", "-", "--json", "--method", "ttf", "--error", "5%", "--confidence", "0.99", "--seed", "3",
		"--workers", "2", "--root", "1", "--reference", "dfs", "--memory", "1GiB")
	r := estimated(t, got)
	if r.Method != kc.TTF || r.Seed != 3 || r.Nodes != 4 || r.Edges != 5 || r.Confidence != 0.99 || r.Low > 2.35 || r.High < 2.35 ||
		math.Abs((r.High-r.Kemeny)/r.Kemeny-0.05) > 0.002 {
		t.Errorf("%+v", r)
	}
	for _, want := range []string{"loop", "2 components"} {
		if !strings.Contains(strings.Join(r.Notes, " "), want) || !strings.Contains(got.err, want) {
			t.Errorf("no note of %q in %+v", want, got)
		}
	}
	if r := estimated(t, call(t, diamond, "-", "--json", "--samples", "1e2")); r.Samples != 100 || r.Method != kc.Cut {
		t.Errorf("%+v", r)
	}
}

func TestTimeoutPrintsTheEstimateSoFar(t *testing.T) {
	got := call(t, diamond, "-", "--method", "cut", "--error", "1e-9", "--timeout", "300ms")
	if got.code != 0 || !strings.HasPrefix(got.out, "2.3") || !strings.Contains(got.out, "short of its target") {
		t.Errorf("%+v", got)
	}
	if got := call(t, diamond, "-", "--timeout", "1ns"); got.code != exitBadInput || got.out != "" || !strings.Contains(got.err, "allow more time") {
		t.Errorf("%+v", got)
	}
}

func TestInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(300*time.Millisecond, cancel)
	if r := estimated(t, callIn(ctx, diamond, "-", "--json", "--method", "cut", "--error", "1e-9")); !r.Short {
		t.Errorf("%+v", r)
	}
	if got := callIn(ctx, diamond, "-"); got.code != exitInterrupted || got.out != "" {
		t.Errorf("%+v", got)
	}
	silent, writer := io.Pipe()
	defer func() { _ = writer.Close() }()
	if _, err := io.ReadAll(interruptible(ctx, silent)); !errors.Is(err, context.Canceled) {
		t.Errorf("waiting for input: %v", err)
	}
}

func TestBadCalls(t *testing.T) {
	for want, args := range map[string][]string{
		"start with one of": {"trak", "a", "b"},
		"not a share":       {"-", "--error", "-1"},
		"name a file":       {},
		"choose from auto":  {"-", "--method", "magic"},
		"--error":           {"-", "--error", "0"},
		"--confidence":      {"-", "--confidence", "95"},
		"--samples":         {"-", "--samples", "0"},
		"--workers":         {"-", "--workers", "1.5"},
		"--timeout":         {"-", "--timeout", "soon"},
		"--memory":          {"-", "--memory", "8"},
		"add --method ttf":  {"-", "--reference", "dfs"},
		"no guarantee":      {"-", "--method", "lewalk", "--guarantee"},
		"must come first":   {"--json", "generate", "path"},
		"choose from path":  {"generate", "blob"},
		"no place":          {"generate", "grid", "big=3"},
		"twice":             {"generate", "grid", "3", "rows=4"},
		"not a number":      {"generate", "grid", "many"},
		"at most":           {"generate", "complete", "1e6"},
		"crayon":            {"generate", "path", "--format", "crayon"},
	} {
		if got := call(t, diamond, args...); got.code != exitBadCall || got.out != "" || !strings.Contains(got.err, want) {
			t.Errorf("%v: %+v", args, got)
		}
	}
}

func TestBadInputIsExitOne(t *testing.T) {
	for want, got := range map[string]outcome{
		"line 2":     call(t, "a b 1\nb c -3\n", "-"),
		"absent.txt": call(t, "", "absent.txt"),
		"not a node": call(t, diamond, "-", "--root", "x"),
	} {
		if got.code != exitBadInput || got.out != "" || !strings.Contains(got.err, want) {
			t.Errorf("%s: %+v", want, got)
		}
	}
}

func TestGeneratedGraphsHaveTheirConstants(t *testing.T) {
	for want, args := range map[string][]string{
		"16.5 (exact)\n": {"generate", "cycle", "10"},
		"8.5 (exact)\n":  {"generate", "star", "nodes=10", "--format", "csv"},
		"2.5 (exact)\n":  {"generate", "grid", "columns=2", "2"},
	} {
		if got := call(t, call(t, "", args...).out, "-"); got.out != want {
			t.Errorf("%v: %+v", args, got)
		}
	}
	random := func(seed string) string {
		return call(t, "", "generate", "erdos-renyi", "30", "0.2", "--seed", seed).out
	}
	if first := random("1"); first != random("1") || first == random("2") {
		t.Error("the seed does not decide the graph")
	}
}

func TestHelpAndVersion(t *testing.T) {
	help := call(t, "", "--help")
	for _, method := range kc.Methods() {
		if help.code != 0 || !strings.Contains(help.out, string(method)) || !strings.Contains(help.out, "kemeny generate  ") {
			t.Fatalf("%s: %+v", method, help)
		}
	}
	if got := call(t, "", "help"); got != help {
		t.Errorf("%+v", got)
	}
	if got := call(t, "", "--version"); got.code != 0 || got.out != "kemeny "+versionText()+"\n" {
		t.Errorf("%+v", got)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

func TestLostOutputIsAnError(t *testing.T) {
	var notes strings.Builder
	code := run(t.Context(), []string{"-"}, newConsole(strings.NewReader(diamond), fullDisk{}, &notes))
	if code != exitBadInput || !strings.Contains(notes.String(), "disk is full") {
		t.Errorf("exit %d: %s", code, &notes)
	}
}

func TestBarFitsTheLineAndClearsIt(t *testing.T) {
	var screen strings.Builder
	c := newConsole(nil, &screen, &screen)
	c.bar = &bar{to: &screen, columns: func() int { return 60 }}
	c.progress("reading \x1b[2J"+strings.Repeat("x", 99), 0.5)
	c.printf("done")
	frames := strings.Split(screen.String(), "\r")
	if !strings.Contains(screen.String(), "50%") || strings.Contains(screen.String(), "\x1b[2J") || frames[len(frames)-1] != "done" {
		t.Errorf("%q", &screen)
	}
	for _, frame := range frames {
		if len([]rune(frame)) >= 60 {
			t.Errorf("%q would wrap", frame)
		}
	}
}
