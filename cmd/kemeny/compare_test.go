package main

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/compare"
)

// raceGraph is a square with a diagonal, whose constant is 47/20, and an edge apart.
const raceGraph = "a b\na c\na d\nb c\nc d\nx y\n"

func callRace(t *testing.T, flags ...string) outcome {
	t.Helper()
	got := call(t, raceGraph, append([]string{"compare", "-", "--budget", "200ms", "--seeds", "2"}, flags...)...)
	if got.code != 0 || !strings.Contains(got.err, "4 of its 6 nodes") {
		t.Fatalf("%+v", got)
	}
	return got
}

func TestCompareTable(t *testing.T) {
	got := callRace(t, "--methods", "forestmc,exact")
	for _, want := range []string{"Truth: 2.35 (exact)", "at 20 ms", "time to 1%", "\nexact ", "\nforestmc (biased) "} {
		if !strings.Contains(got.out, want) {
			t.Errorf("%q is missing from\n%s", want, got.out)
		}
	}
	if !strings.Contains(got.err, "forestmc: Biased") {
		t.Errorf("the notes are %q", got.err)
	}
}

func TestCompareJSON(t *testing.T) {
	var report compare.Report
	if err := json.Unmarshal([]byte(callRace(t, "--methods", "cut", "--seed", "5", "--error", "2%", "--json").out), &report); err != nil {
		t.Fatal(err)
	}
	// Every tree's value is within 4% of κ.
	run := report.Entries[0].Runs[1]
	if report.Version != 1 || report.Target != 0.02 || run.Seed != 6 || math.Abs(run.Kemeny/2.35-1) > 0.04 || math.Abs(report.Truth.Kemeny-2.35) > 1e-12 {
		t.Errorf("got %+v", report)
	}
}

func TestCompareCSVNamesAGivenTruth(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(callRace(t, "--methods", "exact", "--truth", "4.7", "--csv").out)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(rows[len(rows)-1], ","); got != "exact,0.2,0.5,0.5,0.5,2,false,4.7,given,0" {
		t.Errorf("the last row is %s", got)
	}
}

func TestCompareRefusesBadCalls(t *testing.T) {
	for flags, want := range map[string]string{
		"--methods cut,fast": `"fast" is not a method`, "--methods auto": `"auto" is not`, "--methods cut,cut": "twice",
		"--budget 0s": "--budget", "--budget=-1s": "budget", "--seeds 0": "--seeds", "--seeds 5000": "seeds", "--error 2": "--error",
		"--truth 0": "--truth", "--truth NaN": "truth", "--json --csv": "together",
	} {
		got := call(t, raceGraph, append([]string{"compare", "-"}, strings.Fields(flags)...)...)
		if got.code != exitBadCall || got.out != "" || !strings.Contains(got.err, want) {
			t.Errorf("%s: %+v", flags, got)
		}
	}
}

func TestCompareHelpNamesEveryMethod(t *testing.T) {
	help := call(t, "", "compare", "--help").out
	for _, method := range compare.Methods() {
		if !strings.Contains(help, string(method)) {
			t.Errorf("the help lacks %s", method)
		}
	}
}
