package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/refdata"
	"github.com/twoforest/twoforest/kc/track"
)

const pathOfFive = "a b\nb c\nc d\nd e\n"

// trackedSteps reads the output of track --json by the promised names.
func trackedSteps(t *testing.T, got outcome) (steps []map[string]any) {
	t.Helper()
	if got.code != 0 {
		t.Fatalf("%+v", got)
	}
	for line := range strings.Lines(got.out) {
		var step map[string]any
		if err := json.Unmarshal([]byte(line), &step); err != nil {
			t.Fatal(err)
		}
		for _, field := range strings.Fields("kemeny low high method samples nodes edges seed seconds notes step effective_samples") {
			if step[field] == nil {
				t.Fatalf("no %s in %s", field, line)
			}
		}
		steps = append(steps, step)
	}
	return steps
}

func TestTrackPrintsALineForEachStep(t *testing.T) {
	got := call(t, "+ a e\n- b c\n- c d\n", "track", tempFile(t, "path.txt", pathOfFive), "-", "--method", "exact")
	want := `   0  start             5.5 (exact)
   1  + a e             4 (exact)
   2  - b c             5.5 (exact)
   3  - c d             3.166666667 (exact)
`
	if got.code != 0 || got.out != want || !strings.Contains(got.err, "Step 3: The edge was a bridge") {
		t.Errorf("%+v", got)
	}
}

func TestTrackGivesOneAnswerForAnyWorkers(t *testing.T) {
	updates := tempFile(t, "updates.txt", "+ a c\n+ c e 2\n+ e f\n- a c\n+ a e\n- c e\n- e f\n")
	for _, method := range []string{"balanced", "ism", "bsm"} {
		one := call(t, pathOfFive, "track", "-", updates, "--method", method, "--seed", "3", "--workers", "1")
		if three := call(t, pathOfFive, "track", "-", updates, "--method", method, "--seed", "3", "--workers", "3"); one != three {
			t.Errorf("one worker gives %+v, and three %+v", one, three)
		}
		steps := trackedSteps(t, call(t, pathOfFive, "track", "-", updates, "--method", method, "--json"))
		if last := steps[len(steps)-1]; len(steps) != 8 || last["method"] != method || math.Abs(last["kemeny"].(float64)-4) > 1e-9 {
			t.Errorf("%d steps end on %v, want 8 that end on a cycle's 4", len(steps), last)
		}
	}
}

func TestTrackMatchesTheReferenceSteps(t *testing.T) {
	steps := trackedSteps(t, call(t, "", "track", refdata.Path(t, "data/powergrid-base.txt.gz"), refdata.Path(t, "data/powergrid-updates.txt"), "--method", "exact", "--json"))
	for _, row := range refdata.Table(t, "data/powergrid-updates-expected.tsv") {
		if step := steps[int(row.Number(t, "step"))]; math.Abs(step["kemeny"].(float64)/row.Number(t, "kemeny")-1) > 1e-8 {
			t.Errorf("got %v, want %v", step, row)
		}
	}
}

func TestTrackNamesTheLineThatItRefuses(t *testing.T) {
	updates := tempFile(t, "updates.txt", "+ a e\n# closed for good\n- a c\n- a e\n")
	const cause = `updates.txt, line 3: there is no edge between "a" and "c"`
	if got := call(t, pathOfFive, "track", "-", updates); got.code != exitBadInput || strings.Count(got.out, "\n") != 2 || !strings.Contains(got.err, cause) {
		t.Errorf("%+v", got)
	}
	if got := call(t, pathOfFive, "track", "-", updates, "--keep-going"); got.code != 0 || !strings.HasSuffix(got.out, "5.5 (exact)\n") || !strings.Contains(got.err, cause) {
		t.Errorf("%+v", got)
	}
}

// cancelAfter ends a call's context once the call has written some lines.
type cancelAfter struct {
	strings.Builder
	lines  int
	cancel func()
}

func (c *cancelAfter) Write(p []byte) (int, error) {
	if c.lines--; c.lines == 0 {
		c.cancel()
	}
	return c.Builder.Write(p)
}

func TestTrackKeepsTheStepsSoFarWhenInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	out, notes := &cancelAfter{lines: 2, cancel: cancel}, new(strings.Builder)
	code := run(ctx, []string{"track", "-", tempFile(t, "updates.txt", "+ a e\n+ a c\n+ a d\n")}, newConsole(strings.NewReader(pathOfFive), out, notes))
	if code != 0 || strings.Count(out.String(), "\n") != 2 || !strings.Contains(notes.String(), "Stopped short, after 1 update.") {
		t.Errorf("exit code %d, with %q and %q", code, out.String(), notes)
	}
}

func TestTrackRejectsBadCalls(t *testing.T) {
	for _, args := range [][]string{{"-", "-"}, {"g"}, {"g", "u", "--method", "cut"}, {"g", "u", "--estimator", "exact"}, {"g", "u", "--samples", "1"}, {"g", "u", "--timeout=-1s"}} {
		if got := call(t, "", append([]string{"track"}, args...)...); got.code != exitBadCall || got.out != "" {
			t.Errorf("%v: %+v", args, got)
		}
	}
}

func TestTrackAnswersEachLineOfAPipeAsItArrives(t *testing.T) {
	in, feed := io.Pipe()
	answers, out := io.Pipe()
	ended := make(chan int, 1)
	go func() {
		defer func() { _ = out.Close() }()
		ended <- run(t.Context(), []string{"track", tempFile(t, "path.txt", "a b\nb c\n"), "-", "--json"}, newConsole(in, out, io.Discard))
	}()
	steps := json.NewDecoder(answers)
	for i, want := range []float64{1.5, 4.0 / 3, 1.5} {
		if i > 0 {
			fmt.Fprintln(feed, []string{"+ a c", "- a b"}[i-1])
		}
		var step track.Step
		if err := steps.Decode(&step); err != nil || step.Step != i || math.Abs(step.Kemeny-want) > 1e-12 {
			t.Fatalf("got %+v (%v), want %v", step, err, want)
		}
	}
	if _ = feed.Close(); <-ended != 0 {
		t.Error("it failed at the end of the pipe")
	}
}

func TestTrackTakesAShareToRedrawBelow(t *testing.T) {
	grid, updates := tempFile(t, "grid.txt", call(t, "", "generate", "grid", "6", "6").out), "+ 0 35\n+ 1 30\n+ 5 24\n+ 7 29\n"
	for share, redraws := range map[string]int{"0": 0, "1": 4, "100%": 4, "1%": 0} {
		if got := call(t, updates, "track", grid, "-", "--json", "--redraw-below", share); got.code != 0 || strings.Count(got.out, `"restart"`) != redraws {
			t.Errorf("with %s: %+v", share, got)
		}
	}
	if got := call(t, updates, "track", grid, "-", "--redraw-below", "1.5"); got.code != exitBadCall {
		t.Errorf("%+v", got)
	}
}
