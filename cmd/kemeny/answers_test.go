package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/graph"
)

// bowTie is graph.Barbell(3, 0), with its nodes 0 to 5 named a to f, on a map.
const bowTie = `source,target,x1,y1,x2,y2
a,b,0,0,0,2
a,c,0,0,1,1
b,c,0,2,1,1
c,d,1,1,2,1
d,e,2,1,3,0
d,f,2,1,9,2
e,f,3,0,9,2
`

func answer[T any](t *testing.T, stdin string, args ...string) (value T) {
	t.Helper()
	got := call(t, stdin, append(args, "--json")...)
	var common struct {
		Notes   []string
		Seconds *float64
	}
	if json.Unmarshal([]byte(got.out), &value) != nil || json.Unmarshal([]byte(got.out), &common) != nil || common.Notes == nil || common.Seconds == nil {
		t.Fatalf("%q: %+v", args, got)
	}
	return value
}

func TestExplainAndGauge(t *testing.T) {
	g := graph.Barbell(3, 0)
	e := answer[answers.Explanation](t, bowTie, "explain", "-")
	if b := e.Bottlenecks; len(b) != 1 || !testkit.Near(b[0].Share, 1/oracle.Spectrum(g)[0]/oracle.Kemeny(g), 1e-8) ||
		b[0].Nodes != 3 || b[0].Edges != 1 || strings.Join(b[0].Side, "") != "abc" || b[0].Across[0] != (answers.Link{U: "c", V: "d", Weight: 1}) {
		t.Errorf("got %+v", e)
	}
	if s := answer[answers.Standing](t, bowTie, "gauge", "-"); s.Floor != 25./6 || !testkit.Near(s.Kemeny, oracle.Kemeny(g), 1e-9) || !(s.Rewired.Kemeny < s.Kemeny) {
		t.Errorf("got %+v", s)
	}
	const triangle = "a b\nb c\nc a\n"
	for want, got := range map[string]outcome{
		"across: c – d":        call(t, bowTie, "explain", "-"),
		"is no bottleneck":     call(t, triangle, "explain", "-"),
		`"bottlenecks":[]`:     call(t, triangle, "explain", "-", "--json"),
		"no part holds a walk": call(t, triangle, "explain", "-", "--directed"),
		"with no narrow place: the way between 0 and 39": call(t, call(t, "", "generate", "path", "40").out, "explain", "-"),
		"1 times its floor, 1":                           call(t, triangle, "gauge", "-", "--directed"),
	} {
		if got.code != 0 || !strings.Contains(got.out, want) {
			t.Errorf("%+v lacks %q", got, want)
		}
	}
}

func TestEdgesHaveTheirCentrality(t *testing.T) {
	g := graph.Barbell(3, 0)
	for _, flags := range []string{"", "--by centrality", "--samples 16"} {
		got := answer[answers.EdgeEffects](t, bowTie, append([]string{"edges", "-"}, strings.Fields(flags)...)...)
		for _, e := range append(got.Top, got.Bridges...) {
			if want := oracle.Centrality(g, graph.Edge{U: int32(e.U[0] - 'a'), V: int32(e.V[0] - 'a'), Weight: 1}, oracle.Kemeny); !testkit.Near(*e.Centrality, want, 1e-7) {
				t.Errorf("%s: %+v, want %v", flags, e, want)
			}
		}
		if len(got.Bridges) != 1 || flags != "" && (len(got.Top) != 7 || got.Top[0].CutOff != 3) {
			t.Errorf("%s: %+v", flags, got)
		}
	}
	large := call(t, "", "generate", "erdos-renyi", "3000", "0.004").out
	if got := call(t, large, "edges", "-", "--memory", "12MB", "--top", "1", "--json"); !strings.Contains(got.out, `"exact":false`) || !strings.Contains(got.err, "centrality alone") {
		t.Errorf("where a factor does not fit: %+v", got)
	}
}

func TestSuggest(t *testing.T) {
	g := graph.Barbell(3, 0)
	got := answer[effect.Suggestions](t, bowTie, "suggest", "-", "--edges", "1", "--within", "3", "--new-weight", "2")
	if want := oracle.Kemeny(oracle.With(g, graph.Edge{U: 0, V: 4, Weight: 2})) - oracle.Kemeny(g); len(got.Top) != 1 ||
		got.Top[0].U+got.Top[0].V != "ae" || got.Top[0].Distance != 3 || !testkit.Near(got.Top[0].Delta, want, 1e-9) {
		t.Errorf("got %+v, want Δκ = %v", got, want)
	}
	if got := call(t, bowTie, "suggest", "-", "--candidates", tempFile(t, "pairs.csv", "b,d\n"), "--csv"); !strings.HasPrefix(got.out, "source,target,weight,delta,distance\nb,d,1,-") {
		t.Errorf("with one candidate: %+v", got)
	}
	for want, got := range map[string]outcome{
		`the nearest names are "d"`: call(t, bowTie, "suggest", "-", "--candidates", tempFile(t, "pairs.csv", "b,D\n")),
		`the nearest names are "f"`: call(t, bowTie, "passage", "-", "--from", "a", "--to", "F"),
		`the nearest names are "e"`: call(t, bowTie, "whatif", "-", "--remove", "d,E"),
		"needs coordinates":         call(t, "a b\nb c\n", "suggest", "-", "--within", "2"),
		"no Kemeny constant":        call(t, bowTie, "suggest", "-", "--directed"),
		"give a positive number":    call(t, bowTie, "suggest", "-", "--within", "0"),
	} {
		if got.code == 0 || got.out != "" || !strings.Contains(got.err, want) {
			t.Errorf("%+v lacks %q", got, want)
		}
	}
}
