package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Small lists of numbers are where a header, a count or a matrix is easiest to
// imagine. Each must be read as its edges, or else the user must be told.
func TestSmallListsAreNeverMisreadInSilence(t *testing.T) {
	const trials = 3000
	random, doubts := rand.New(rand.NewPCG(1, 1)), 0
	for trial := range trials {
		n, first, separator, weighted := 3+random.IntN(5), int32(trial%2), []string{" ", ",", "\t"}[trial%3], random.IntN(2) == 0
		var text strings.Builder
		var edges []graph.Edge
		for _, pair := range random.Perm(n * n)[:2+random.IntN(2*n)] {
			e := graph.Edge{U: first + int32(pair/n), V: first + int32(pair%n), Weight: 1}
			if e.U >= e.V {
				continue
			}
			if random.IntN(2) == 0 {
				e.U, e.V = e.V, e.U
			}
			if fmt.Fprint(&text, e.U, separator, e.V); weighted {
				e.Weight = float64(1 + random.IntN(4))
				fmt.Fprint(&text, separator, e.Weight)
			}
			text.WriteByte('\n')
			edges = append(edges, e)
		}
		want, err := graph.New(n+1, edges)
		if err != nil || len(edges) == 0 {
			continue
		}
		g, report, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "", options{})
		switch {
		case err != nil || report.Header == "counts":
			doubts++
		case g.Edges() != len(edges) || edgesOf(g) != edgesOf(want):
			t.Fatalf("read as %s, %s:\n%s", report.Format, describe(g), text.String())
		}
	}
	if t.Log(doubts, "in doubt"); doubts > trials/50 {
		t.Errorf("%d of %d plain lists were refused or lost their first line", doubts, trials)
	}
}

// edgesOf is describe without the isolated nodes.
func edgesOf(g *graph.Graph) string {
	var edges []string
	for item := range strings.FieldsSeq(describe(g)) {
		if strings.Contains(item, "-") {
			edges = append(edges, item)
		}
	}
	return strings.Join(edges, " ")
}
