//go:build !lite

package graphio_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio"
)

// osmPoints has the nodes 1 to 9 in three rows of three, a thousandth of a degree apart, from the origin.
var osmPoints = func() (text string) {
	for i := range 9 {
		text += fmt.Sprintf(`<node id="%d" lat="0.00%d" lon="0.00%d"/>`, i+1, i/3, i%3)
	}
	return text + "\n"
}()

// osmWays writes a way on each line, from words such as "1 2 3 oneway=yes". It is residential unless they say otherwise.
func osmWays(ways ...string) (text string) {
	for i, way := range ways {
		text += fmt.Sprintf(`<way id="%d">`, i+1)
		if !strings.Contains(way, "highway=") {
			way += " highway=residential"
		}
		for word := range strings.FieldsSeq(way) {
			if key, value, isTag := strings.Cut(word, "="); isTag {
				text += fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, value)
			} else {
				text += `<nd ref="` + word + `"/>`
			}
		}
		text += "</way>\n"
	}
	return text
}

func osmFile(parts ...string) string { return "<osm>\n" + strings.Join(parts, "") + "</osm>\n" }
func osmMap(ways ...string) string   { return osmFile(osmPoints, osmWays(ways...)) }

const residential = `<tag k="highway" v="residential"/>`

var osmSamples = []sample{
	{name: "a crossing", text: osmMap("4 5 6", "2 5 8 9"), want: "2-5 4-5 5-6 5-9", note: "© OpenStreetMap contributors"},
	{name: "ways end to end", text: osmMap("1 2", "3 2", "3 3 6"), want: "1-6", note: "Used 3 ways for driving, of 3 in the file. For others, use --streets walk, --streets bike or --streets all."},
	{name: "a path is no junction", text: osmMap("1 2 3", "2 5 highway=footway"), want: "1-3"},
	{name: "on foot it is", text: osmMap("1 2 3", "2 5 highway=footway"), options: options{Streets: "Walk"}, want: "1-2 2-3 2-5"},
	{name: "the direction changes", text: osmMap("1 2", "2 3 oneway=yes", "3 6 oneway=1", "9 6 oneway=yes"), want: "1-2 2-6 6-9", note: "--directed"},
	{name: "two streets between two junctions", text: osmMap("1 2 5 8", "2 3 6 5"), want: "1-2 2-5 5-8", note: "Merged 1 repeat"},
	{name: "counted", text: osmMap("1 2 5 8", "5 6 3 2"), options: options{Repeats: "count"}, want: "1-2 2-5:2 5-8"},
	{name: "a loop", text: osmMap("1 2 3 6 5 2"), want: "1-2", note: "1 loop"},
	{name: "a loop, kept", text: osmMap("1 2 3 6 5 2"), options: options{Loops: true}, want: "1-2 2-2"},
	{name: "out and back", text: osmMap("1 2 3", "2 5 2"), want: "1-2 2-3 2-5"},
	{name: "a ring apart", text: osmMap("7 8", "1 2 5", "1 4 5"), want: "7-8", note: "1 ring (line 4)"},
	{name: "only a ring", text: osmMap("1 2 5 4 1"), want: "!only rings"},
	{name: "past the border", text: osmMap("1 2 77 3 6 78 9"), want: "1-2 3-6", note: "Cut 1 way (line 3)"},
	{name: "ways first, and twice", text: osmFile(osmWays("1 2 3"), osmWays("1 2 3"), osmPoints, osmPoints), want: "1-3"},
	{name: "out geom", text: osmFile(`<way id="1"><bounds/><nd ref="1" lat="1" lon="1"/><nd ref="2" lat="1" lon="2"/><nd ref="3"/>`, residential,
		`</way><relation id="1"><member type="way"><nd lat="1" lon="1"/></member><tag k="highway" v="x"/></relation>`), want: "1-2", note: "Cut 1 way"},
	{name: "geometry with no ids", text: osmFile(`<way id="1"><nd lat="1" lon="1"/><nd lat="1" lon="2"/>`, residential, `</way>`), want: "!line 2: way 1 does not give the ids"},
	{name: "JOSM", text: osmFile(osmPoints, `<node id='-1' action='modify' lat='1' lon='1'/><node id='10' action='delete' lat='1' lon='2'/>`, osmWays("10 1 2 -1"),
		`<way id='-2' action='delete'><nd ref='2'/><nd ref='5'/>`, residential, `</way>`), want: "-1-1"},
	{name: "no nodes", text: osmFile(osmWays("1 2")), want: "!out geom"},
	{name: "no roads", text: osmMap("1 2 highway=steps"), want: "!no way for driving", option: "streets"},
	{name: "no streets", text: osmMap("1 2 highway=proposed"), want: `!"highway"`},
	{name: "no ways", text: osmFile(osmPoints), want: "!no ways"},
	{name: "an unknown choice", text: osmMap("1 2"), options: options{Streets: "fly"}, want: "!drive, walk, bike, all", option: "streets"},
	{name: "history", text: osmFile(`<node id="1" version="1" lat="1" lon="1"/><node id="1" version="2" visible="false"/>`), want: "!history"},
	{name: "a node that moved", text: osmFile(osmPoints, `<node id="1" lat="1" lon="1"/>`, osmWays("1 2")), want: "!node 1 is in two places"},
	{name: "a way that moved", text: osmFile(osmPoints, osmWays("1 2"), osmWays("1 3")), want: "!line 4: way 1 has two courses"},
	{name: "changes", text: `<?xml version="1.0"?><osmChange><create/></osmChange>`, want: "!file of changes"},
	{name: "an augmented diff", text: osmFile(`<action type="create"/>`), want: "!file of changes"},
	{name: "a query that timed out", text: osmFile(osmPoints, osmWays("1 2"), "<remark> runtime error: Query timed out </remark>"), want: "!timed out"},
	{name: "off the globe", text: osmFile(`<node id="1" lat="91" lon="1"/>`), want: "!line 2: node 1"},
	{name: "a bad id", text: osmMap("1 x"), want: `!line 3: the id "x"`},
	{name: "cut", text: strings.TrimSuffix(osmMap("1 2"), "</osm>\n"), want: "!cut short"},
	{name: "two nodes in one place", text: osmFile(osmPoints, `<node id="10" lat="0" lon="0"/>`, osmWays("1 10")), options: options{Length: "length"}, want: "1-10:100", note: "1 cm"},
}

func TestOSM(t *testing.T) {
	checkSamples(t, append(osmSamples, sample{name: "gzip", text: gzipped(osmMap("1 2")), want: "1-2"}, sample{name: "zip", text: zipped(t, "map.osm", osmMap("1 2")), want: "1-2"}))
}

func TestWhichStreetsAreUsed(t *testing.T) {
	for tags, want := range map[string]string{
		"highway=primary": "drive walk bike all", "highway=motorway_link": "drive all", "highway=service": "walk bike all", "highway=cycleway": "bike all",
		"highway=steps": "walk all", "access=private": "all", "access=delivery;private": "all", "motorcar=no": "walk bike all", "foot=no": "drive bike all",
		"foot=unknown": "drive walk bike all", "bicycle=no": "drive walk all", "sidewalk:left=separate": "drive bike all", "service=alley": "walk bike all",
		"area=yes": "", "highway=construction": "",
	} {
		var got []string
		for _, streets := range []string{"drive", "walk", "bike", "all"} {
			if readNetwork(t, osmMap("1 2", "4 5 "+tags), options{Streets: streets}).Graph.Edges() == 2 {
				got = append(got, streets)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s is in %q, want %q", tags, got, want)
		}
	}
}

func TestOneWayStreets(t *testing.T) {
	const both = "1>3 3>1"
	for tags, want := range map[string]string{
		"": both, "oneway=yes": "1>3", "oneway=true": "1>3", "oneway=1": "1>3", "oneway=-1": "3>1", "oneway=reverse": "3>1", "oneway=reversible": both,
		"junction=roundabout": "1>3", "junction=roundabout oneway=no": both, "highway=motorway": "1>3", "highway=motorway oneway=-1": "3>1", "highway=motorway_link": both,
	} {
		for streets, want := range map[string]string{"drive": want, "walk": both} {
			if streets == "walk" && strings.Contains(tags, "motorway") {
				continue
			}
			walk, _, err := graphio.ReadWalk(t.Context(), strings.NewReader(osmMap("1 2 3 "+tags)), "", options{Directed: true, Streets: streets})
			must(t, err)
			var arcs []string
			for a := range walk.Chain.All() {
				arcs = append(arcs, walk.Chain.Name(a.From)+">"+walk.Chain.Name(a.To))
			}
			if slices.Sort(arcs); strings.Join(arcs, " ") != want {
				t.Errorf("%s, to %s: got %v, want %s", tags, streets, arcs, want)
			}
		}
	}
}

// A thousandth of a degree along a great circle is 111.195 m.
func TestWhatAStreetKeeps(t *testing.T) {
	text := osmMap("1 2 oneway=-1 name=Short", "9 6 3 2 oneway=yes ref=B7 highway=primary", "1 4")
	const want = "1-4 highway=residential length=111.195; 1@0,0°; 4@0,0.001°; " +
		"9>1 geometry=LINESTRING (0.002 0.002, 0.002 0.001, 0.002 0, 0.001 0, 0 0) highway=primary length=444.78 name=B7; 9@0.002,0.002°"
	n, report, err := graphio.ReadNetwork(t.Context(), strings.NewReader(text), "", options{})
	must(t, err)
	if got := details(n, true); got != want || report.Suits != chain.Directed {
		t.Errorf("got %s, which suits %q; want %s", got, report.Suits, want)
	}
	for _, format := range []string{"graphml", "gexf", "geojson", "edges", "csv"} {
		var out bytes.Buffer
		must(t, n.Write(&out, format))
		back := readNetwork(t, out.String(), options{})
		credited := slices.ContainsFunc(back.GraphAttributes, func(a graphio.Attribute) bool {
			return a.Name == "attribution" && a.Values[0] == "© OpenStreetMap contributors"
		})
		if describe(back.Graph) != describe(n.Graph) || credited != (format != "csv") {
			t.Errorf("%s reads back as %s with %v:\n%s", format, describe(back.Graph), back.GraphAttributes, &out)
		}
	}
}

// The two halves of a dual carriageway are two streets, even if they are equally long.
func TestParallelStreetsAddUp(t *testing.T) {
	for _, length := range []string{"length", "geometry"} {
		n := readNetwork(t, osmMap("1 2 5 oneway=yes", "5 4 1 oneway=yes", "5 8", "1 7"), options{Length: length})
		if got := n.Graph.Weight(0, 1); !testkit.Near(got, 2/222.39, 1e-9) {
			t.Errorf("by %s: got %s", length, describe(n.Graph))
		}
	}
}

func TestOSMLimits(t *testing.T) {
	for _, text := range []string{osmMap("4 5 6", "2 5 8"), string(gridPBF(4))} {
		for _, limits := range []graphio.Limits{{Nodes: 3}, {Edges: 3}, {Document: 200}, {Bytes: 100}} {
			if _, _, err := graphio.Read(t.Context(), strings.NewReader(text), "", options{Limits: limits}); !errors.Is(err, graphio.ErrLimit) {
				t.Errorf("%.10q with %+v: got %v", text, limits, err)
			}
		}
	}
}
