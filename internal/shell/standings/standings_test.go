package standings

import (
	"slices"
	"testing"

	"github.com/twoforest/twoforest/kc/compare"
)

func TestRankingAndWords(t *testing.T) {
	runs := []compare.Run{{Samples: 10}, {Samples: 13}}
	curve := func(last float64) []compare.Point {
		return []compare.Point{{Seconds: 0.1, Error: 0.5}, {Seconds: 1, Error: last, Least: last / 2, Most: last * 2}}
	}
	var got [][]string
	for _, e := range Ranked(compare.Report{Entries: []compare.Entry{
		{Method: "silent", Runs: []compare.Run{{}}},
		{Method: "far", Runs: runs, Curve: curve(0.3)},
		{Method: "near", Runs: runs, Curve: curve(0.02)},
		{Method: "slow", Runs: runs, Curve: curve(0.001), Reached: 0.9996},
		{Method: "quick", Runs: []compare.Run{{}, {}}, Curve: curve(1e-15), Reached: 0.01234, Exact: true},
		{Method: "waiting"},
	}}) {
		got = append(got, []string{string(e.Method), Reached(e), ErrorAt(e, 0.01), ErrorAt(e, 1), Spread(e), Samples(e)})
	}
	want := [][]string{
		{"quick", "12 ms", None, "exact", None, None},
		{"slow", "1 s", None, "0.1%", "0.05% to 0.2%", "12"},
		{"near", "not reached", None, "2%", "1% to 4%", "12"},
		{"far", "not reached", None, "30%", "15% to 60%", "12"},
		{"silent", "no answer", None, None, None, None},
		{"waiting", "not run", None, None, None, None},
	}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestSecondsPicksItsUnit(t *testing.T) {
	for seconds, want := range map[float64]string{0: None, 4.56e-5: "0.046 ms", 0.456: "460 ms", 45.6: "46 s", 456: "7.6 min", 45600: "13 h"} {
		if got := Seconds(seconds); got != want {
			t.Errorf("%g seconds are %q, want %q", seconds, got, want)
		}
	}
}
