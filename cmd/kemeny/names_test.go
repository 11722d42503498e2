package main

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/twoforest/twoforest/kc/graphio"
)

const steeringNames = `{"links": [{"source": "＝1", "target": "\u001b]0;x\u0007"}, {"source": "\u001b]0;x\u0007", "target": "a\u202eb"},
	{"source": "a\u202eb", "target": "\u009b1m"}, {"source": "\u009b1m", "target": "＝1"}]}`

const steering = "\x1b\a\u009b\u202e"

func TestNoNameSteersAReadersScreen(t *testing.T) {
	file := tempFile(t, "names.json", steeringNames)
	for _, args := range [][]string{
		{"edges", file}, {"edges", file, "--json"}, {"whatif", file, "--add", "＝1,a\u202eb"}, {"whatif", file, "--remove", "＝1,a\u202eb"},
		{"track", file, tempFile(t, "updates.txt", "+ ＝1 a\u202eb\n")},
	} {
		if got := call(t, "", args...); strings.ContainsAny(got.out+got.err, steering) || !strings.Contains(got.out+got.err, `a\u202eb`) {
			t.Errorf("%q gives %+q", args, got.out+got.err)
		}
	}
}

func TestCSVReadsBackFromAPipeAndIsHarmlessOnATerminal(t *testing.T) {
	piped := call(t, "", "edges", tempFile(t, "names.json", steeringNames), "--csv").out
	g, _, err := graphio.ReadFile(tempFile(t, "edges.csv", piped))
	if err != nil || !strings.Contains(piped, "'＝1") {
		t.Fatalf("%v in %q", err, piped)
	}
	var names []string
	for u := range int32(g.Nodes()) {
		names = append(names, g.Name(u))
	}
	if slices.Sort(names); !slices.Equal(names, []string{"\x1b]0;x\a", "a\u202eb", "\u009b1m", "＝1"}) || g.Edges() != 4 {
		t.Errorf("it reads back with the names %q and %d edges", names, g.Edges())
	}
	var shown strings.Builder
	if _, err := io.Copy(&screen{to: &shown}, iotest.OneByteReader(strings.NewReader(piped))); err != nil ||
		strings.ContainsAny(shown.String(), steering+"\ufffd") || !strings.Contains(shown.String(), "＝1") {
		t.Errorf("%v, and a terminal gets %q", err, &shown)
	}
}
