package engine

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

// bowTie is a stray edge, and then graph.Barbell(3, 0) with its nodes named a to f.
const bowTie = `source,target,name,lanes,x1,y1,x2,y2
x,y,Far Lane,1,7,7,8,8
a,b,Ash Road,2,0,0,0,2
a,c,Ash Road,10,0,0,1,1
b,c,=Birch Way,1,0,2,1,1
c,d,Toll Bridge,4,1,1,2,1
d,e,Elm Road,,2,1,3,0
d,f,Elm Road,2,2,1,3,2
e,f,Fir Close,1,3,0,3,2
`

func must[P, U, R any](t *testing.T, e Peer, op protocol.Op[P, U, R], params P) (R, []byte) {
	t.Helper()
	result, data, err := ask(t.Context(), e, op, params, nil, nil)
	if err != nil {
		t.Fatalf("%s: %v", op, err)
	}
	return result, data
}

func explored(t *testing.T, text string, o graphio.Options, questions ...protocol.Question) (e neighbour, found protocol.Findings) {
	e = inProcess()
	if _, _, err := ask(t.Context(), e, protocol.Load, protocol.LoadParams{Name: "roads.csv", Options: o}, Bytes(text), nil); err != nil {
		t.Fatal(err)
	}
	if _, _, err := ask(t.Context(), e, protocol.Paint, protocol.Look{}, nil, nil); !protocol.Has(err, protocol.Behind) {
		t.Fatalf("an atlas that is not open gives %v", err)
	}
	found, _ = must(t, e, protocol.Open, protocol.None{})
	for _, question := range questions {
		found, _ = must(t, e, protocol.Measure, protocol.MeasureParams{Question: question})
	}
	return e, found
}

var allQuestions = []protocol.Question{protocol.AskBottlenecks, protocol.CentralityColumn, protocol.HittingColumn, protocol.AskGauge}

func TestTheAtlasSortsFiltersAndFinds(t *testing.T) {
	e, found := explored(t, bowTie, graphio.Options{}, allQuestions...)
	if !found.Placed || len(found.Sites) != 1 || found.Sites[0].Across[0].Title != "Toll Bridge" || found.Scores[protocol.CentralityColumn].Highest[0].Title != "Toll Bridge" {
		t.Errorf("got %+v", found)
	}
	for table, want := range map[protocol.Table]string{
		{Edges: true, Sort: "file:lanes"}:                                       "ac cd ab df bc ef de",
		{Edges: true, Sort: "file:lanes", Filter: ">= 4"}:                       "ac cd",
		{Edges: true, Ascending: true, Filter: "ELM"}:                           "de df",
		{Edges: true, Sort: "bottleneck", Filter: "bridge"}:                     "cd",
		{Edges: true, Sort: "centrality", Bounded: "file:lanes", Filter: "> 3"}: "cd ac",
		{Sort: "neighbours", Filter: "=3"}:                                      "c d",
		{}:                                                                      "f e d c b a",
	} {
		page, _ := must(t, e, protocol.Rows, protocol.RowsParams{Table: table})
		if got := strings.Join(convert(page.Rows, func(r protocol.Row) string { return r.U + r.V }), " "); got != want {
			t.Errorf("%+v lists %s, want %s", table, got, want)
		}
	}
	if got, _ := must(t, e, protocol.Pick, protocol.PickParams{Search: "toll bridge "}); got.Item != (protocol.Item{U: "c", V: "d"}) {
		t.Errorf("a search finds %+v", got)
	}
	if got, _ := must(t, e, protocol.Pick, protocol.PickParams{Search: "Fir Clsoe"}); got.Nearest[0] != "Fir Close" || got.Outside {
		t.Errorf("a slip finds %+v", got)
	}
	for _, name := range []string{"x", "far lane"} {
		if got, _ := must(t, e, protocol.Pick, protocol.PickParams{Search: name}); !got.Outside {
			t.Errorf("%q, in another piece, gives %+v", name, got)
		}
	}
}

func TestExportsHoldTheScoresAndReadBack(t *testing.T) {
	e, _ := explored(t, bowTie, graphio.Options{}, allQuestions...)
	g := graph.Barbell(3, 0)
	_, table := must(t, e, protocol.Export, "edges")
	rows := testkit.Must(csv.NewReader(bytes.NewReader(table)).ReadAll())
	for _, row := range rows[1:] {
		edge := graph.Edge{U: int32(row[0][0] - 'a'), V: int32(row[1][0] - 'a'), Weight: 1}
		if want := oracle.Centrality(g, edge, oracle.Kemeny); !testkit.Near(number(row[2]), want, 1e-9) || rows[0][2] != "kemeny_centrality" {
			t.Errorf("%q, want the centrality %v", row, want)
		}
	}
	if len(rows) != 8 || !bytes.Contains(table, []byte("'=Birch Way")) {
		t.Errorf("got %s", table)
	}
	for _, format := range []string{"gexf", "graphml", "geojson"} {
		_, file := must(t, e, protocol.Export, format)
		n, _, err := graphio.ReadNetwork(t.Context(), bytes.NewReader(file), "scores."+format, graphio.Options{})
		if err != nil || n.Graph.Edges() != 8 || n.X == nil {
			t.Fatalf("%s: %v in %s", format, err, file)
		}
		named := func(list []graphio.Attribute, name string) []string {
			return list[slices.IndexFunc(list, func(a graphio.Attribute) bool { return a.Name == name })].Values
		}
		c, _ := n.Graph.Find("c")
		bridge := slices.Index(named(n.LinkAttributes, "name"), "Toll Bridge")
		if !testkit.Near(number(named(n.NodeAttributes, "hitting_time")[c]), oracle.Hitting(g)[2], 1e-9) ||
			!testkit.Near(number(named(n.LinkAttributes, "kemeny_centrality")[bridge]), oracle.Centrality(g, graph.Edge{U: 2, V: 3, Weight: 1}, oracle.Kemeny), 1e-9) {
			t.Errorf("%s has other scores: %s", format, file)
		}
	}
}

func TestADirectedGraphKeepsItsArcsInAnExport(t *testing.T) {
	e, found := explored(t, "z a\na b\nb c\nc a\na c\n", graphio.Options{Directed: true}, protocol.DeltaColumn, protocol.HittingColumn)
	_, file := must(t, e, protocol.Export, "graphml")
	walk, _, err := graphio.ReadWalk(t.Context(), bytes.NewReader(file), "scores.graphml", graphio.Options{Directed: true})
	if err != nil || walk.Chain.Arcs() != 5 || found.Scores[protocol.HittingColumn].Highest[0].U != "b" {
		t.Errorf("%v, with %+v and %s", err, found, file)
	}
	// κ is 1.2, and without the arc from a to c it is 1. The way back is a bridge.
	n, _, err := graphio.ReadNetwork(t.Context(), bytes.NewReader(file), "scores.graphml", graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	deltas := n.LinkAttributes[slices.IndexFunc(n.LinkAttributes, func(a graphio.Attribute) bool { return a.Name == "kemeny_delta" })].Values
	for i, delta := range deltas {
		if arc := n.Graph.Name(n.From[i]) + n.Graph.Name(n.To[i]); arc == "ac" && !testkit.Near(number(delta), -0.2, 1e-9) || arc != "ac" && delta != "" {
			t.Errorf("the arc %s has the change %q", arc, delta)
		}
	}
}

func TestADirectedGraphsTableListsItsArcs(t *testing.T) {
	e, _ := explored(t, "source,target,weight,name\nz,a,9,out\na,b,1,ab\nb,c,2,bc\nc,a,3,ca\na,c,4,ac\n", graphio.Options{Directed: true}, protocol.AskBottlenecks, protocol.HittingColumn)
	_, table := must(t, e, protocol.Export, "edges")
	if want := "source,target,weight,name\na,b,1,ab\na,c,4,ac\nb,c,2,bc\nc,a,3,ca\n"; string(table) != want {
		t.Errorf("the table is\n%swant\n%s", table, want)
	}
	for _, arc := range []protocol.Item{{U: "c", V: "a"}, {U: "b", V: "a"}} {
		picked, _ := must(t, e, protocol.Pick, protocol.PickParams{Item: &arc})
		must(t, e, protocol.Paint, protocol.Look{Picked: &arc, EdgeColour: "weight", Table: protocol.Table{Edges: true, Filter: "> 2"}})
		if want := map[string][2]float64{"c": {3, 4}, "b": {0, 1}}[arc.U]; want != [2]float64{picked.Weight, picked.Back} || (picked.Cells != nil) != (arc.U == "c") {
			t.Errorf("picking %v gives %+v", arc, picked)
		}
	}
}

func TestAPartOfTheGraphHasThePlacesOfTheWhole(t *testing.T) {
	e := inProcess()
	must(t, e, protocol.Load, protocol.LoadParams{Generator: &protocol.Recipe{Kind: "erdos-renyi", Values: []float64{900, 0.003}}})
	whole := component.Of(testkit.Must(e.graph(t.Context())))
	lay := func(g *graph.Graph) []float32 {
		_, data, err := ask(t.Context(), e, protocol.Layout, protocol.LayoutParams{}, Bytes(testkit.Must(g.MarshalBinary())), nil)
		places := make([]float32, 2*g.Nodes())
		if _, decodeErr := binary.Decode(data, binary.LittleEndian, places); err != nil || decodeErr != nil {
			t.Fatal(err, decodeErr)
		}
		return places
	}
	part, all := lay(whole.Largest), lay(whole.Whole)
	for u := range int32(whole.Largest.Nodes()) {
		if was, _ := whole.Whole.Find(whole.Largest.Name(u)); !slices.Equal(part[2*u:][:2], all[2*was:][:2]) {
			t.Fatalf("node %d has two places", was)
		}
	}
	if whole.Count < 2 || e.open.Load() != 0 || slices.Max(part) == slices.Min(part) {
		t.Errorf("%d components, and %d workers are left open", whole.Count, e.open.Load())
	}
}

func TestAGraphThatIsTooLargeIsDrawnAsClusters(t *testing.T) {
	e := inProcess()
	must(t, e, protocol.Load, protocol.LoadParams{Generator: &protocol.Recipe{Kind: "barbell", Values: []float64{640, 0}}})
	must(t, e, protocol.Measure, protocol.MeasureParams{Question: protocol.AskBottlenecks})
	found, _ := must(t, e, protocol.Open, protocol.None{})
	painted, packed := must(t, e, protocol.Paint, protocol.Look{Bottleneck: 1})
	legend := painted.Legend
	last := found.Merged - 1
	picked, _ := must(t, e, protocol.Pick, protocol.PickParams{Node: &last})
	if found.Merged < 2 || found.Merged > 300 || len(packed) > 200_000 || legend[len(legend)-1].Title != "Each dot" || picked.U == "" {
		t.Errorf("%d clusters in %d bytes, with the legend %+v", found.Merged, len(packed), legend)
	}
	edits := []track.Update{{U: "0", V: "1279"}, {U: "0", V: "new"}, {Remove: true, U: "639", V: "640"}, {Remove: true, U: "0", V: "1279"}}
	for count, lost := range []int{0, 0, 0, 640} {
		if painted, _ := must(t, e, at(protocol.Paint, edits[:count+1]...), protocol.Look{Bottleneck: 1, Picked: &protocol.Item{U: "0", V: "1279"}}); painted.Lost != lost {
			t.Errorf("after %d edits the map has %+v", count+1, painted)
		}
	}
}

// Such a matrix is both a chain, which has no constant, and a graph, whose largest component has.
func TestASymmetricChainInPiecesHasTheEdgesOfItsLargest(t *testing.T) {
	e := inProcess()
	const matrix = ",x,y,a,b,c\nx,0,1,0,0,0\ny,1,0,0,0,0\na,0,0,0,0.5,0.5\nb,0,0,0.5,0,0.5\nc,0,0,0.5,0.5,0\n"
	if _, _, err := ask(t.Context(), e, protocol.Load, protocol.LoadParams{Name: "m.csv"}, Bytes(matrix), nil); err != nil {
		t.Fatal(err)
	}
	must(t, e, protocol.Open, protocol.None{})
	must(t, e, protocol.Measure, protocol.MeasureParams{Question: protocol.CentralityColumn})
	if page, _ := must(t, e, protocol.Rows, protocol.RowsParams{Table: protocol.Table{Edges: true, Ascending: true}}); page.Total != 3 || page.Rows[0].U != "a" {
		t.Errorf("got %+v", page)
	}
}

func number(text string) float64 { return testkit.Must(strconv.ParseFloat(text, 64)) }
