package engine

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/test/oracle"
	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

// drawing is a scene as the painter gets it.
type drawing struct {
	Metres float64
	Credit string
	places map[string][2]float32 // by title
	bends  []float32
	lines  int
}

func unpackScene(packed []byte) (d drawing) {
	var parts [][]byte
	for len(packed) > 0 {
		size := int(binary.LittleEndian.Uint32(packed))
		parts, packed = append(parts, packed[4:4+size]), packed[4+(size+3)/4*4:]
	}
	floats := func(part []byte) []float32 {
		values := make([]float32, len(part)/4)
		testkit.Must(binary.Decode(part, binary.LittleEndian, values))
		return values
	}
	var names []string
	if json.Unmarshal(parts[0], &d) != nil || json.Unmarshal(parts[1], &names) != nil || len(parts[5]) != len(names) || 8*len(parts[6]) != len(parts[3]) {
		panic("the parts of the scene do not fit each other")
	}
	d.places, d.bends, d.lines = map[string][2]float32{}, floats(parts[7]), len(parts[6])
	for u, name := range names {
		d.places[name] = [2]float32(floats(parts[2])[2*u:])
	}
	return d
}

// column returns one of the table of nodes, by their names.
func column(table []byte, heading string) map[string]float64 {
	rows, values := testkit.Must(csv.NewReader(bytes.NewReader(table)).ReadAll()), map[string]float64{}
	for _, row := range rows[1:] {
		if i := slices.Index(rows[0], heading); i >= 0 && row[i] != "" {
			values[row[0]] = number(row[i])
		}
	}
	return values
}

func hittingByName(g *graph.Graph) map[string]float64 {
	largest, _ := g.Largest()
	times := map[string]float64{}
	for u, time := range oracle.Hitting(largest) {
		times[largest.Name(int32(u))] = time
	}
	return times
}

// Random edits cut nodes off, join them again and bring new ones.
func TestEveryVersionKeepsTheLayoutAndHasItsOwnAnswers(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 27))
		var text strings.Builder
		for e := range oracle.Connected(random, 12, 4, 1).All() {
			fmt.Fprintf(&text, "n%d n%d\n", e.U, e.V)
		}
		e, _ := explored(t, text.String(), graphio.Options{}, allQuestions...)
		base := testkit.Must(e.graph(t.Context()))
		_, packed := must(t, e, protocol.Paint, protocol.Look{})
		original, before := unpackScene(packed), hittingByName(base)
		var edits []track.Update
		for g := base; len(edits) < 8; {
			links := slices.Collect(g.All())
			link := links[random.IntN(len(links))]
			edit := track.Update{Remove: true, U: g.Name(link.U), V: g.Name(link.V)}
			if other := fmt.Sprint("n", random.IntN(14)); random.IntN(2) == 0 && other != edit.U {
				edit = track.Update{U: edit.U, V: other, Weight: 2}
			}
			edits = append(edits, edit)
			g = testkit.Must(track.Edit(base, edits))
			after := hittingByName(g)

			painted, packed := must(t, e, at(protocol.Paint, edits...), protocol.Look{Bottleneck: len(edits) % 2, NodeColour: protocol.HittingColumn, Picked: &protocol.Item{U: edit.U, V: edit.V}})
			if legend := fmt.Sprint(painted.Legend); !strings.Contains(legend, "(before the last edit)") {
				t.Errorf("seed %d: colours that are stale pass for new ones: %s", seed, legend)
			}
			lost, drawn := 0, unpackScene(packed)
			for name, place := range original.places {
				if _, kept := after[name]; !kept {
					lost++
				}
				if drawn.places[name] != place {
					t.Fatalf("seed %d: %s has moved from %v to %v", seed, name, place, drawn.places[name])
				}
			}
			for line := range drawn.lines - 1 { // The last marks what is picked.
				must(t, e, at(protocol.Pick, edits...), protocol.PickParams{Edge: &line})
			}
			if _, table := must(t, e, at(protocol.Export, edits...), "nodes"); painted.Lost != lost || bytes.Contains(table, []byte("hitting_time")) {
				t.Errorf("seed %d: %d nodes are said to be lost, and %d are; the table is\n%s", seed, painted.Lost, lost, table)
			}

			found, _ := must(t, e, at(protocol.Measure, edits...), protocol.MeasureParams{Question: protocol.ContrastColumn})
			_, table := must(t, e, at(protocol.Export, edits...), "nodes")
			changes, worse := column(table, protocol.ContrastColumn), 0
			for name, time := range after {
				was, shared := before[name]
				if change, given := changes[name]; given != shared || shared && math.Abs(change-(time-was)) > 1e-8*was {
					t.Fatalf("seed %d: %s changes by %v, want %v", seed, name, change, time-was)
				}
				if shared && time > was*(1+1e-9) {
					worse++
				}
			}
			if largest, _ := g.Largest(); found.Contrast.Lose != worse || !testkit.Near(found.Contrast.After.Kemeny, oracle.Kemeny(largest), 1e-9) || !testkit.Near(found.Contrast.Before.Kemeny, oracle.Kemeny(base), 1e-9) {
				t.Fatalf("seed %d: the contrast is %+v, and %d lose", seed, found.Contrast, worse)
			}
		}
	}
}

func TestASuggestionIsForTheEditedGraph(t *testing.T) {
	e, _ := explored(t, bowTie, graphio.Options{})
	base, edits := testkit.Must(e.graph(t.Context())), []track.Update{{U: "a", V: "f"}, {U: "b", V: "new"}}
	found, _ := must(t, e, at(protocol.Suggest, edits...), protocol.SuggestParams{Within: 3.5})
	kemeny := func(updates ...track.Update) float64 {
		largest, _ := testkit.Must(track.Edit(base, updates)).Largest()
		return oracle.Kemeny(largest)
	}
	best := found.Top[0]
	if want := kemeny(append(edits, track.Update{U: best.U, V: best.V})...) - kemeny(edits...); !testkit.Near(best.Delta, want, 1e-9) || best.Distance > 3.5 {
		t.Errorf("got %+v, want the change %v", best, want)
	}
}

func TestAChainGoesOnWithoutAStateThatIsTakenOut(t *testing.T) {
	e, _ := explored(t, ",a,b,c\na,.5,.25,.25\nb,.4,.4,.2\nc,.5,.5,0\n", graphio.Options{})
	picked, _ := must(t, e, protocol.Pick, protocol.PickParams{Search: "c"})
	found, _ := must(t, e, at(protocol.Measure, picked.Links...), protocol.MeasureParams{Question: protocol.ContrastColumn})
	painted, _ := must(t, e, at(protocol.Paint, picked.Links...), protocol.Look{NodeColour: protocol.ContrastColumn})
	if len(picked.Links) != 4 || !testkit.Near(found.Explanation.Kemeny, 1/(1.0/3+0.5), 1e-12) || painted.Lost != 1 || painted.Changed != 4 {
		t.Errorf("%+v gives %+v and %+v", picked.Links, found.Explanation, painted)
	}
}

// Two streets of 0.01° cross at the equator, where that is 1,112 m, and a third bends from one end to another.
const crossing = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "High St", "osmid": 1}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [0.005, 0]]}},
{"type": "Feature", "properties": {"name": "High St", "osmid": 1}, "geometry": {"type": "LineString", "coordinates": [[0.005, 0], [0.01, 0]]}},
{"type": "Feature", "properties": {"name": "Low Rd", "osmid": 2}, "geometry": {"type": "LineString", "coordinates": [[0.005, 0.005], [0.005, 0]]}},
{"type": "Feature", "properties": {"name": "Low Rd", "osmid": 2}, "geometry": {"type": "LineString", "coordinates": [[0.005, 0], [0.005, -0.005]]}},
{"type": "Feature", "properties": {"name": "Bow", "osmid": 3}, "geometry": {"type": "LineString", "coordinates": [[0.005, 0.005], [0.002, 0.005], [0, 0.003], [0, 0]]}}]}`

func TestStreetsHaveTheirNamesBendsAndScale(t *testing.T) {
	e, found := explored(t, crossing, graphio.Options{Format: "geojson"})
	_, packed := must(t, e, protocol.Paint, protocol.Look{})
	d := unpackScene(packed)
	if want := []float32{-0.5, -0.3, -0.3, -0.5}; !slices.EqualFunc(d.bends, want, func(x, y float32) bool { return math.Abs(float64(x-y)) < 1e-4 }) {
		t.Errorf("the bends are %v, want %v", d.bends, want)
	}
	if math.Abs(d.Metres-1112) > 1 || math.Abs(found.MedianLength-556) > 1 || !strings.Contains(d.Credit, "OpenStreetMap") {
		t.Errorf("the map is %v m across, its median edge %v m, and its credit %q", d.Metres, found.MedianLength, d.Credit)
	}
	for edges, want := range map[bool]string{
		false: "Bow & High St; Bow & Low Rd; end of High St; end of Low Rd; High St & Low Rd",
		true:  "Bow; High St (Bow – Low Rd); High St (Low Rd – its end); Low Rd (High St – Bow); Low Rd (High St – its end)",
	} {
		page, _ := must(t, e, protocol.Rows, protocol.RowsParams{Table: protocol.Table{Edges: edges, Ascending: true}})
		if got := strings.Join(convert(page.Rows, func(r protocol.Row) string { return r.Title }), "; "); got != want {
			t.Errorf("the titles are %q, want %q", got, want)
		}
	}
	var parts []protocol.Item
	for after := (*protocol.Item)(nil); len(parts) < 3; {
		part, _ := must(t, e, protocol.Pick, protocol.PickParams{Search: "high st", After: after})
		if parts, after = append(parts, part.Item), &part.Item; part.Matches != 2 {
			t.Errorf("High St has %d parts", part.Matches)
		}
	}
	if parts[0] == parts[1] || parts[0] != parts[2] {
		t.Errorf("the search goes through %v", parts)
	}
	bow, _ := must(t, e, protocol.Pick, protocol.PickParams{Search: "bow"})
	closed := track.Update{Remove: true, U: bow.U, V: bow.V}
	again, _ := must(t, e, at(protocol.Pick, closed), protocol.PickParams{Search: "bow"})
	if _, packed = must(t, e, at(protocol.Paint, closed), protocol.Look{}); again.Title != "Bow" || again.Weight != 0 || again.Loaded != 1 || !slices.Equal(unpackScene(packed).bends, d.bends) {
		t.Errorf("closed, the street is %+v", again)
	}
}

func TestAContrastMarksTheEditsOfBothScenarios(t *testing.T) {
	e, _ := explored(t, "a b\nb c\nc d\nd a\na c\n", graphio.Options{})
	shared, own := track.Update{U: "b", V: "d"}, track.Update{Remove: true, U: "a", V: "b"}
	against := []track.Update{{U: "d", V: "b"}, {Remove: true, U: "a", V: "c"}}
	must(t, e, at(protocol.Measure, shared, own), protocol.MeasureParams{Question: protocol.ContrastColumn, Against: against, Names: [2]string{"that", "this"}})
	painted, _ := must(t, e, at(protocol.Paint, shared, own), protocol.Look{NodeColour: protocol.ContrastColumn})
	if legend := fmt.Sprint(painted.Legend); !strings.Contains(legend, "Against that [{1 edited only there") || !strings.Contains(legend, "1 new") {
		t.Error(legend)
	}
}

func TestATwoWayStreetHasAnArcEachWayInAnExport(t *testing.T) {
	e, _ := explored(t, strings.Replace(strings.ReplaceAll(crossing, `"osmid"`, `"oneway": "no", "osmid"`), `"no", "osmid": 2`, `"yes", "osmid": 2`, 1), graphio.Options{Format: "geojson", Directed: true}, protocol.DeltaColumn)
	for arcs, edits := range map[int][]track.Update{9: nil, 8: {{Remove: true, U: "(0, 0)", V: "(0.005, 0)"}}} {
		want, _ := must(t, e, at(protocol.Estimate, edits...), protocol.Settings{})
		for _, format := range []string{"geojson", "graphml"} {
			_, file := must(t, e, at(protocol.Export, edits...), format)
			back, _, err := graphio.ReadWalk(t.Context(), bytes.NewReader(file), "scores."+format, graphio.Options{Directed: true})
			if err != nil || back.Chain.Arcs() != arcs || !testkit.Near(oracle.ChainKemeny(back.Chain), want.Kemeny, 1e-9) {
				t.Errorf("%v in\n%s", err, file)
			}
		}
	}
}

func TestATableOfNodesPlacesAndNamesThem(t *testing.T) {
	const edges = "Source,Target\n1,2\n2,3\n"
	load := func(e neighbour, nodes string) error {
		params := protocol.LoadParams{Name: "edges.csv", Nodes: &protocol.NodeTable{Name: "nodes.csv", Size: int64(len(nodes))}}
		_, _, err := ask(t.Context(), e, protocol.Load, params, Bytes(edges+nodes), nil)
		return err
	}
	e := inProcess()
	if err := load(e, "Id,Label,x,y\n1,Quay,0,0\n2,Mill,1,0\n3,Gate,4,0\n"); err != nil {
		t.Fatal(err)
	}
	if err := load(e, "Id,Label,x,y\n7,Quay,0,0\n"); err == nil || !strings.Contains(err.Error(), "nodes.csv") {
		t.Errorf("a table of other nodes gives %v", err)
	}
	must(t, e, protocol.Open, protocol.None{})
	if _, packed := must(t, e, protocol.Paint, protocol.Look{}); unpackScene(packed).places["Mill"] != [2]float32{-0.25, 0} {
		t.Errorf("the places are %v", unpackScene(packed).places)
	}
}
