//go:build !lite

package graphio_test

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/internal/test/testkit"
	"github.com/twoforest/twoforest/kc/graphio"
	"github.com/twoforest/twoforest/kc/track"
)

func readNetwork(t *testing.T, text string, o options) *graphio.Network {
	t.Helper()
	n, _, err := graphio.ReadNetwork(t.Context(), strings.NewReader(text), "", o)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return n
}

// details lists all that a network holds, but for the attributes that only repeat its coordinates.
func details(n *graphio.Network, ofNodes bool) string {
	with := func(attributes []graphio.Attribute, i int) (text string) {
		for _, a := range slices.SortedFunc(slices.Values(attributes), func(a, b graphio.Attribute) int { return strings.Compare(a.Name, b.Name) }) {
			if a.Values[i] != "" && !regexp.MustCompile(`^(source_|target_)?([xy][12]?|pos|longitude|latitude)$|^(old_)?id$`).MatchString(a.Name) {
				text += " " + a.Name + "=" + a.Values[i]
			}
		}
		return text
	}
	var items []string
	for u := range n.Graph.Nodes() {
		item := ""
		if n.X != nil {
			item = fmt.Sprint("@", n.X[u], ",", n.Y[u], map[bool]string{true: "°"}[n.Geographic])
		}
		if ofNodes {
			item += with(n.NodeAttributes, u)
		}
		if item != "" {
			items = append(items, n.Graph.Name(int32(u))+item)
		}
	}
	for i, u := range n.From {
		item := n.Graph.Name(u) + map[bool]string{true: ">", false: "-"}[n.Directed != nil && n.Directed[i]] + n.Graph.Name(n.To[i])
		if n.Weights != nil && n.Weights[i] != 1 {
			item += fmt.Sprint(":", n.Weights[i])
		}
		items = append(items, item+with(n.LinkAttributes, i))
	}
	slices.Sort(items)
	return strings.Join(items, "; ")
}

var networkSamples = []sample{
	{name: "table", text: "Source,Target,Type,road,weight\nb,a,Directed,\"=A1, north\",2\nb,c,Undirected,,3\nc,c,Directed,ring,1\n", want: "b-c:3; b>a:2 road==A1, north"},
	{name: "repeats", text: "from,to,line\na,b,007\na,b,9\nb,c,9\n", want: "a-b line=007; a-b line=9; b-c line=9"},
	{name: "ids and coordinates", text: "u,v,x1,y1,x2,y2\n1,2,0,0,1,0.5\n2,3,1,0.5,2,2\n", want: "1-2; 1@0,0; 2-3; 2@1,0.5; 3@2,2"},
	{name: "lengths", text: "from,to,km\na,b,4\n", options: options{Length: "km"}, want: "a-b:0.25 km=4"},
	{name: "a matrix", text: ",a,b,c\na,0,2,0\nb,3,0,1\nc,0,0,0\n", want: "a>b:2; b>a:3; b>c"},
	{name: "a symmetric matrix", text: ",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\n", want: "a-b:2; b-c"},
	{name: "GraphML", text: `<graphml><key id="k" for="node" attr.name="kind"><default>oak</default></key><key id="x" attr.name="lon"/><key id="y" attr.name="lat"/><key id="k" for="edge" attr.name="toll"/>
		<graph edgedefault="directed"><node id="a"><data key="x">10</data><data key="y">43</data></node><node id="b"><data key="k">&lt;elm&gt;</data><data key="x">11</data><data key="y">44</data></node>
		<edge source="b" target="a"><data key="k">true</data></edge></graph></graphml>`, want: "a@10,43° kind=oak lat=43 lon=10; b>a toll=true; b@11,44° kind=<elm> lat=44 lon=11"},
	{name: "GEXF", text: `<gexf><graph><attributes class="node"><attribute id="0" title="age"/></attributes><nodes><node id="1" label="x"><attvalues><attvalue for="0" value="7"/></attvalues><position x="1" y="2"/></node>
		<node id="2" label="x"><position x="3" y="4"/></node></nodes><edges><edge source="1" target="2" type="mutual" weight="2"/></edges></graph></gexf>`, want: "1>2:2; 1@1,2 age=7 label=x; 2>1:2; 2@3,4 label=x"},
	{name: "GML", text: `graph [ node [ id 1 label "a" Club "x" graphics [ x 1 y 2 ] ] node [ id 2 label "b" graphics [ x 3 y 4 ] ] edge [ source 1 target 2 Year 1999 ] ]`, want: "a-b Year=1999; a@1,2 Club=x; b@3,4"},
	{name: "DOT", text: `digraph { node [shape=box]; a [pos="1,2!"]; b [pos="3,4" shape=""]; a -> b [color=red] }`, want: "a>b color=red; a@1,2 shape=box; b@3,4"},
	{name: "JSON", text: `{"links":[{"source":"a","target":"b","value":2,"via":"x"}],"nodes":[{"id":"a","x":1,"y":2,"group":3},{"id":"b","x":3,"y":4}],"directed":true}`, want: "a>b:2 via=x; a@1,2 group=3; b@3,4"},
	{name: "Pajek", text: "*Partition kinds\n*Vertices 2\n5\n6\n*Network n\n*Vertices 2\n1 a .1 .2\n2 b .3 .4\n*Arcs :1 \"eats\"\n1 2\n", want: "a>b relation=eats; a@0.1,0.2 kinds=5; b@0.3,0.4 kinds=6"},
	{name: "GeoJSON", text: lineMap(`"name":"Via Roma"`, "[0,0],[0.5,9],[1,0]", "", "[1,0],[1,1]"),
		want: "(0, 0)-(1, 0) geometry=LINESTRING (0 0, 0.5 9, 1 0) name=Via Roma; (0, 0)@0,0°; (1, 0)-(1, 1); (1, 0)@1,0°; (1, 1)@1,1°"},
}

func TestNetworksKeepWhatTheFileSays(t *testing.T) {
	checkWith(t, networkSamples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		n, report, err := graphio.ReadNetwork(t.Context(), in, "", s.options)
		if err != nil {
			return "", report, err
		}
		return details(n, true), report, nil
	})
}

func written(t *testing.T, n *graphio.Network, format string, columns ...graphio.EdgeColumn) *graphio.Network {
	t.Helper()
	var file strings.Builder
	must(t, n.Write(&file, format, columns...))
	return readNetwork(t, file.String(), options{})
}

func TestNetworksReadBack(t *testing.T) {
	for _, s := range networkSamples {
		n := readNetwork(t, s.text, s.options)
		for _, format := range []string{"edges", "csv", "graphml", "gexf", "geojson"} {
			if format == "geojson" && (!n.Geographic || len(n.From) < 2) {
				continue
			}
			t.Run(s.name+" as "+format, func(t *testing.T) {
				hasNodes := format != "edges" && format != "csv"
				if got, want := details(written(t, n, format), hasNodes), details(n, hasNodes); got != want {
					t.Errorf("got  %s\nwant %s", got, want)
				}
				scores := graphio.EdgeColumn{Name: "score", Values: slices.Repeat([]float64{0.25}, n.Graph.Edges())}
				back := written(t, written(t, n, format, scores), format, scores)
				if describe(back.Graph) != describe(n.Graph) || strings.Count(details(back, false), "score=0.25") != len(n.From) {
					t.Errorf("with scores, twice: %s", details(back, true))
				}
			})
		}
	}
}

func TestEditedNetworksReadBackAsTheEditedGraph(t *testing.T) {
	for _, s := range networkSamples {
		n := readNetwork(t, s.text, s.options)
		g := n.Graph
		for _, changes := range [][]track.Update{
			{{U: g.Name(0), V: "new"}},
			{{U: g.Name(0), V: g.Name(1), Weight: 3}},
			{{U: "new", V: g.Name(1), Weight: 0.5}, {Remove: true, U: g.Name(0), V: g.Name(1)}},
		} {
			draft := testkit.Must(track.NewDraft(g))
			for _, change := range changes {
				must(t, draft.Apply(change))
			}
			edited := testkit.Must(draft.Graph())
			for _, format := range []string{"csv", "graphml", "gexf"} {
				back := written(t, n.Edited(edited), format)
				if got, want := describe(back.Graph), describe(edited); got != want {
					t.Errorf("%s as %s after %v: got %s, want %s", s.name, format, changes, got, want)
				}
				if format != "csv" && n.X != nil && back.X[0] != n.X[0] {
					t.Errorf("%s as %s: the first node has moved", s.name, format)
				}
			}
		}
	}
}

// Whatever a file is, keeping more of it must not change its graph.
func TestNetworksHaveTheGraphThatReadGives(t *testing.T) {
	samples := slices.Concat(dialectSamples, headerSamples, weightSamples, countSamples, matrixSamples, mtxSamples, dimacsSamples, pajekSamples, gmlSamples, jsonSamples,
		graphMLSamples, gexfSamples, dotSamples, doubtSamples, marginSamples, lengthSamples, neighbourSamples, gdfSamples, dlSamples, tntpSamples, geoJSONSamples, segmentSamples)
	checkWith(t, samples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		n, report, err := graphio.ReadNetwork(t.Context(), in, s.name, s.options)
		if err != nil {
			return "", report, err
		}
		if back := written(t, n, "csv", graphio.EdgeColumn{Name: "score", Values: make([]float64, n.Graph.Edges())}); !s.options.Loops && describe(back.Graph) != describe(n.Graph) {
			t.Errorf("%s reads back as %s", s.name, describe(back.Graph))
		}
		return describe(n.Graph), report, nil
	})
}

func TestANetworkThatDoesNotFitItsGraphIsNotWritten(t *testing.T) {
	n := readNetwork(t, "from,to,km\na,b,1\nb,c,2\n", options{})
	n.To[0] = 2
	if err := n.Write(io.Discard, "csv"); err == nil {
		t.Error("a link that is no edge was written")
	}
}
