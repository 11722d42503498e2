//go:build !lite

package graphio_test

import (
	"bytes"
	"encoding/csv"
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// awkwardNames are those that a reader or a spreadsheet could take for something else.
var awkwardNames = strings.Split("0|1|2|3|4|1.0|007|1e3|1e+05|-1|2024|source|target|weight|u|v|NA|#N/A|#x|%|//|=1+1|'=1|'|@a|+|-|---|{}|(|(0, 1)|"+
	"a b| a|a |\"|\\|a\\\"|a,b|a;b|a\tb|a\nb|a\n#b|<b>|&amp;|]]>|```|graph|digraph|{|*Vertices|c|p|é|東京|sep=;|1,5|2024-03-01|TRUE", "|")

func anyGraph(t *rapid.T) *graph.Graph {
	name := rapid.OneOf(rapid.SampledFrom(awkwardNames), rapid.SampledFrom(awkwardNames[:5]), rapid.StringMatching(`[ -~]{1,5}`))
	names := rapid.SliceOfNDistinct(name, 2, 7, rapid.ID).Draw(t, "names")
	node, weight := rapid.Int32Range(0, int32(len(names)-1)), rapid.Just(1.0)
	if rapid.Bool().Draw(t, "weighted") {
		weight = rapid.OneOf(rapid.Float64Range(1e-300, 1e300), rapid.SampledFrom([]float64{1, 2, 1.234, 2024, 1.5e9}))
	}
	edges := rapid.SliceOfNDistinct(rapid.Custom(func(t *rapid.T) graph.Edge {
		return graph.Edge{U: node.Draw(t, "u"), V: node.Draw(t, "v"), Weight: weight.Draw(t, "w")}
	}), 1, 10, func(e graph.Edge) [2]int32 { return [2]int32{min(e.U, e.V), max(e.U, e.V)} }).Draw(t, "edges")
	g, err := graph.New(len(names), edges)
	if err == nil {
		g, err = g.WithNames(names)
	}
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "1000", "rapid.nofailfile": "true"} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			must(t, f.Value.Set(value))
		}
	}
	for _, format := range []string{"edges", "csv", "graphml", "gexf"} {
		t.Run(format, rapid.MakeCheck(func(t *rapid.T) {
			g := anyGraph(t)
			var columns []graphio.EdgeColumn
			if rapid.Bool().Draw(t, "scored") {
				values := rapid.SliceOfN(rapid.SampledFrom([]float64{0, -1.5, 7, math.NaN(), math.Inf(1)}), g.Edges(), g.Edges()).Draw(t, "scores")
				columns = append(columns, graphio.EdgeColumn{Name: rapid.SampledFrom([]string{"value", "Δκ, if <cut>"}).Draw(t, "column"), Values: values})
			}
			var b bytes.Buffer
			if err := graphio.Write(&b, g, format, columns...); err != nil {
				t.Fatal(err)
			}
			text := b.String()
			back, _, err := graphio.Read(t.Context(), &b, "", options{Loops: true})
			if err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
			if got, want := describe(back), describe(g); got != want {
				t.Fatalf("got %q, want %q, from\n%s", got, want, text)
			}
		}))
	}
}

func star(t *testing.T, names ...string) *graph.Graph {
	var edges []graph.Edge
	for v := range int32(len(names) - 1) {
		edges = append(edges, graph.Edge{V: v + 1, Weight: 1})
	}
	g, err := graph.New(len(names), edges)
	must(t, err)
	g, err = g.WithNames(names)
	must(t, err)
	return g
}

func TestCSVHoldsNoFormula(t *testing.T) {
	var b bytes.Buffer
	must(t, graphio.Write(&b, star(t, "a", "=1+1", "+x", "-x", "@x", " =x", "\t=x"), "csv"))
	rows, err := csv.NewReader(&b).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		if !strings.HasPrefix(row[1], "'") {
			t.Errorf("a spreadsheet would run %q", row[1])
		}
	}
	if len(rows) != 7 {
		t.Errorf("got %d rows", len(rows))
	}
}

func TestScoresAreWrittenBesideTheirEdges(t *testing.T) {
	for _, format := range []string{"edges", "csv", "graphml", "gexf"} {
		var b bytes.Buffer
		must(t, graphio.Write(&b, star(t, "a", "b", "c"), format, graphio.EdgeColumn{Name: "effect", Values: []float64{2.5, 1e-9}}))
		g, _, err := graphio.Read(t.Context(), &b, "", options{Weight: "effect"})
		must(t, err)
		if got := describe(g); got != "a-b:2.5 a-c:1e-09" {
			t.Errorf("%s: got %s", format, got)
		}
	}
}

func TestWriteRefusesWhatWouldNotReadBack(t *testing.T) {
	var b bytes.Buffer
	errs := []error{
		graphio.Write(&b, star(t, "a", "b"), "gml"),
		graphio.Write(&b, star(t, "a", "a"), "csv"),
		graphio.Write(&b, star(t, "a", "\x01"), "gexf"),
		graphio.Write(&b, star(t, "a", "b"), "csv", graphio.EdgeColumn{Name: "Weight", Values: []float64{1}}),
		graphio.Write(&b, star(t, "a", "b"), "csv", graphio.EdgeColumn{Name: "x"}),
	}
	if i := slices.Index(errs, nil); i >= 0 || b.Len() > 0 {
		t.Errorf("case %d was written as %q", i, b.String())
	}
}
