package main

import (
	"strings"
	"testing"
)

// The passage times of this chain are 0 15/4 50/11; 10/3 0 30/11; 8/3 5 0.
const threeStates = ",a,b,c\na,.6,.3,.1\nb,.2,.3,.5\nc,.4,.1,.5\n"

func TestChainsAtTheCommandLine(t *testing.T) {
	const twoStates, cycle = ".7 .3\n.1 .9\n", "a b\nb c\nc a\nc d\n"
	for _, c := range []struct {
		in, args string
		code     int
		out, err string
	}{
		{threeStates, "-", 0, "2.352941176 (exact) for the Markov chain\n", "plus 1"},
		{threeStates, "- --json", 0, `"kind":"chain"`, ""},
		{"-3 3\n5 -5\n", "-", 0, "0.125 (exact) for the Markov chain in continuous time", ""},
		{cycle, "- --directed", 0, "1 (exact) for the directed graph", "leaves out 1 of 4 nodes"},
		{twoStates, "- --undirected", 0, "0.5 (exact)\n", "an undirected graph"},
		{threeStates, "passage - --from a --to c", 0, "4.5454545\n", "Markov chain"},
		{threeStates, "passage - --from b --to a --json", 0, `"time":3.33333333333`, ""},
		{"a b\nb c\n", "passage - --from a --to c", 0, "4\n", "undirected graph"},
		{twoStates, "nodes - --top 1", 0, "0.75        0.8333333\n", ""},
		{"a b\nb c\n", "nodes - --csv", 0, "name,stationary,hitting,low,high\nb,0.5,0.5,0.5,0.5\n", ""},
		{",x,y\nx,.7,.3\ny,.1,.9\n", "whatif - --add x,y,0.4", 0, "1.666666667", ""},

		{threeStates, "- --method ttf", 1, "", "use auto, exact or approxkemeny"},
		{threeStates, "edges -", 1, "", "no directed form"},
		{threeStates, "compare -", 1, "", "no directed form"},
		{cycle, "track - updates.txt --directed", 2, "", "no directed form"},
		{"1 0\n.5 .5\n", "-", 1, "", "is absorbing"},
		{threeStates, "passage - --from a --to z", 1, "", `no node or state "z"`},
	} {
		got := call(t, c.in, strings.Fields(c.args)...)
		if got.code != c.code || !strings.Contains(got.out, c.out) || !strings.Contains(got.err, c.err) {
			t.Errorf("kemeny %s: got %+v, want %d, %q and %q", c.args, got, c.code, c.out, c.err)
		}
	}
}
