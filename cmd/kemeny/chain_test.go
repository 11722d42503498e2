package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The passage times of this chain are 0 15/4 50/11; 10/3 0 30/11; 8/3 5 0.
const threeStates = ",a,b,c\na,.6,.3,.1\nb,.2,.3,.5\nc,.4,.1,.5\n"

// A fair gambler with k of 3 coins plays k·(3 − k) rounds, and wins with the chance k/3.
const ruin = ",lost,1,2,won\nlost,1,0,0,0\n1,.5,0,.5,0\n2,0,.5,0,.5\nwon,0,0,0,1\n"

func TestEachArcIsWrittenWithItsOwnScores(t *testing.T) {
	path := filepath.Join(t.TempDir(), "scored.csv")
	got := call(t, "source,target,name\na,b,ab\nb,c,bc\nc,a,ca\na,c,ac\n", "edges", "-", "--directed", "--write", path)
	file, _ := os.ReadFile(path) // Without one, nothing matches.
	if !regexp.MustCompile(`\nc,a,ca,,1,0,`).Match(file) || !regexp.MustCompile(`\na,c,ac,-0.(2|19999)[^,]*,0,`).Match(file) {
		t.Errorf("%+v wrote %s", got, file)
	}
}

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
		{threeStates, "edges -", 0, "a → b       +0.8884381             -0.3788927", ""}, // 438/493 and −219/578
		{threeStates, "edges - --by slope --top 1 --csv", 0, "cut_off,centrality,slope,slope_error\nc,a,0.4,1.60539", ""},
		{cycle, "edges - --directed --json", 0, `"top":[],"bridges":[{"u":"a","v":"b","weight":1,"cut_off":2,"delta":null,"slope":0}`, ""},
		{threeStates, "passage - --from a --to b --to c", 0, "2.5\n", `"b" or "c"`},
		{threeStates, "passage - --from b --from c --to a --json", 0, `"time":2.947368421`, ""}, // 56/19
		{threeStates, "passage - --to b --json", 0, `"times":[{"name":"a","time":3.7`, ""},
		{threeStates, "passage - --csv", 0, ",a,b,c\na,0,3.7", ""},
		{ruin, "passage -", 0, "name  time  ends in lost  ends in won\n1     2     0.6666667     0.3333333", "until the chain ends"},
		{ruin, "passage - --from 2 --json", 0, `"ends":[["lost"],["won"]],"live":{"kemeny":0.5,`, ""},
		{ruin, "passage - --to won --json", 0, `{"name":"1","time":null}`, "infinite"},
		{"a b\nb c\nc d\n", "nodes - --by removal", 0, "b     -2.666667  cuts off 1 other", ""}, // A path of four has 19/6.
		{"a b\nb c\nc d\n", "nodes - --by removal --top 1 --csv", 0, "high,delta,cut_off\na,", ""},
		{threeStates, "whatif - --set a,b,0", 0, "set a → b to 0: Δκ = +0.8884381", ""},
		{"a b\nb c\nc d\n", "whatif - --remove-node d --add a,c --together --json", 0, `"after":1.33333333333`, ""},
		{threeStates, "clusters - --count 2 --csv", 0, "name,cluster\nb,1\nc,1\na,2\n", "heuristic"},
		{threeStates, "clusters - --count 2 --json", 0, `"share":0.55263157894`, ""}, // 21/38
		{threeStates, "clusters - --csv", 0, "a,1\nb,1\nc,1\n", ""},
		{threeStates, "whatif - --set a,b,0.9", 0, "Δκ", "becomes 0.5625"},
		{"a b .5\nb a .5\nb x .5\na y .5\n", "passage - --chain", 0, "a     2     0.3333333", "2 empty rows for absorbing"},
		{threeStates, "clusters -", 0, "There are no clusters.", "give a count"},
		{"- a b\n", "track " + tempFile(t, "chain.csv", threeStates) + " -", 0, "3.24137931", ""}, // 40/17 + 438/493
		{"a b\nb c\nc d\nd a\nb a\n", "suggest - --directed --candidates " + tempFile(t, "arcs.txt", "a b\nc b\n"), 0, "No new edge", "left out 1 of 2"},

		{threeStates, "- --method ttf", 1, "", "use auto, exact or approxkemeny"},
		{threeStates, "edges - --by centrality", 1, "", "by delta or by slope"},
		{threeStates, "compare -", 1, "", "only for an undirected graph"},
		{threeStates, "passage - --from a", 2, "", "--from needs --to"},
		{ruin, "passage - --from 3", 1, "", `no node or state "3"`},
		{ruin, "clusters -", 1, "", "Its passage times say"},
		{threeStates, "clusters - --count 4", 1, "", "ask for 1 to 3"},
		{threeStates, "whatif - --set a,b", 2, "", "has no weight"},
		{"1 0\n.5 .5\n", "-", 1, "", "is absorbing"},
		{threeStates, "passage - --from a --to z", 1, "", `no node or state "z"`},
	} {
		got := call(t, c.in, strings.Fields(c.args)...)
		if got.code != c.code || !strings.Contains(got.out, c.out) || !strings.Contains(got.err, c.err) {
			t.Errorf("kemeny %s: got %+v, want %d, %q and %q", c.args, got, c.code, c.out, c.err)
		}
	}
}
