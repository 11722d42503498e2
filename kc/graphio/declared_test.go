//go:build !lite

package graphio_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graphio"
)

const twoStates = "1>1:0.9 1>2:0.1 2>1:0.5 2>2:0.5"

var transitionSamples = []sample{
	{name: "storm", text: "dtmc\n0 1 1\n1 0 0.5\n1 1 0.5\n", want: "0>1 1>0:0.5 1>1:0.5"},
	{name: "prism.tra", text: "2 2\n0 1 3 go\n1 0 2 back\n", want: "0>1:3 1>0:2"},
	{name: "choices", text: "mdp\n0 0 1 1\n1 0 0 1\n", want: "!has choices"},
	{name: "short.tra", text: "2 3\n0 1 3\n1 0 2\n", want: "!counts 3 transitions"},
	{name: "matlab", text: "P = [0.9 0.1; 0.5 0.5];", want: twoStates},
	{name: "python", text: "import numpy as np\n# by rows\nP = np.array([[.9, .1],\n [.5, .5]])\nprint(P)\n", want: twoStates},
	{name: "a prompt", text: ">>> P\narray([[0.9, 0.1],\n       [0.5, 0.5]])", want: twoStates},
	{name: "a string", text: "P = np.matrix('.9 .1; .5 .5')", want: twoStates},
	{name: "continued", text: "% rain\nP = [.9 ...\n .1; .5 .5];", want: twoStates},
	{name: "rbind", text: `P <- rbind(c(.9,.1),c(.5,.5)); colnames(P) <- c("a","b")`, want: twoStates},
	{name: "byrow by place", text: "P <- matrix(c(9,1,4,6), 2, 2, TRUE)", options: options{Counts: true}, want: "1>1:9 1>2 2>1:4 2>2:6"},
	{name: "more code", text: "import numpy as np\nP = np.array([[.9, .1],\n [.5, .5]])\nP = P @ P\n", want: "!"},
	{name: "fractions", text: "0.9 0.1 3\n0.5 0.25 4\n0.3 0.75 1\n0.2 0.4 2\n", want: "!fractions"},
	{name: "updates", text: "+ a b\n+ b c\n- a b\n", want: "!track"},
}

func TestFilesThatDeclareAChain(t *testing.T) { checkArcs(t, transitionSamples, func(*options) {}) }
func FuzzTransitions(f *testing.F)            { fuzzFormat(f, "tra", transitionSamples) }

const powerCase = "function mpc = c\nmpc.version = '2';\nmpc.bus = [\n1 3 0;\n2 1 0;\n3 1 0;\n];\nmpc.branch = [ % from, to\n1 2 0 .5 0 0 0 0 0 0 1;\n2 3 0 .25 0 0 0 0 0 0 1;\n1 3 0 1 0 0 0 0 0 0 0;\n"

var matpowerSamples = []sample{
	{name: "case", text: powerCase + "];\n", want: "1-2 2-3", note: "out of service"},
	{name: "by reactance", text: powerCase + "];\n", options: options{Length: "x"}, want: "1-2:2 2-3:4"},
	{name: "cut short", text: powerCase, want: "!ends before its branches do"},
}

func TestMATPOWER(t *testing.T) { checkSamples(t, matpowerSamples) }
func FuzzMATPOWER(f *testing.F) { fuzzFormat(f, "matpower", matpowerSamples) }

func TestEdgesWithDirectionsOfTheirOwn(t *testing.T) {
	street := func(oneway, line string) string {
		return `{"type":"Feature","properties":{"oneway":` + oneway + `},"geometry":{"type":"LineString","coordinates":` + line + `}}`
	}
	const want = "a>b b>a b>c c>a"
	checkArcs(t, []sample{
		{name: "digraph", text: "digraph { a->b [dir=none]; b->c; a->c [dir=back] }", want: want},
		{name: "graph", text: "graph { a--b; edge [dir=forward]; b--c; c--a }", want: want},
		{name: "gdf", text: "nodedef>name\na\nb\nc\nedgedef>node1,node2,directed\nb,c,true\na,b,\nc,a,true\n", want: want},
		{name: "json", text: `{"edges":[{"source":"b","target":"c","directed":true},{"source":"c","target":"a","directed":true},{"source":"a","target":"b"}],"directed":false}`, want: want},
		{name: "a sequence of texts", text: "\x1e" + street(`"no"`, "[[0,0],[1,0]]") + "\n\x1e" + street("-1", "[[0,1],[1,0]]") + "\n\x1e" + street(`"yes"`, "[[0,1],[0,0]]") + "\n",
			want: "(0, 0)>(1, 0) (0, 1)>(0, 0) (1, 0)>(0, 0) (1, 0)>(0, 1)"},
		{name: "streets that share a name", text: "WKT,name\n\"LINESTRING (0 0,1 0)\",High\n\"LINESTRING (1 0,1 1)\",High\n\"LINESTRING (1 1,0 1)\",Mill\n\"LINESTRING (0 1,0 0)\",Mill\n",
			want: "(0, 0)>(1, 0) (0, 1)>(0, 0) (1, 0)>(1, 1) (1, 1)>(0, 1)"},
		{name: "as NumPy prints it", text: "[[0 1 0]\n [0 0 1]\n [1 0 0]]", want: "1>2 2>3 3>1"},
		{name: "transposed", text: "b a\na b\nc b\na c\n", options: options{Transpose: true}, want: want},
		{name: "zones", text: "<NUMBER OF NODES> 2\n<FIRST THRU NODE> 2\n~ from to\n1 2 ;\n2 1 ;\n", want: "1>2 2>1", note: "below 2 are zones"},
	}, func(o *options) { o.Directed = true })
}

func TestExportsKeepWhatTheirOriginNeeds(t *testing.T) {
	const osmnx = `<graphml><key id="c" for="graph" attr.name="crs" attr.type="string"/><key id="l" for="edge" attr.name="length" attr.type="string"/>
		<key id="x" for="node" attr.name="x" attr.type="string"/><key id="y" for="node" attr.name="y" attr.type="string"/>
		<graph edgedefault="directed"><node id="7"><data key="x">1</data><data key="y">2</data></node><node id="8"><data key="x">3</data><data key="y">4</data></node>
		<edge source="7" target="8" id="0"><data key="l">2.5</data></edge><edge source="7" target="8" id="1"><data key="l">3</data></edge><data key="c">epsg:32633</data></graph></graphml>`
	const typed = `<graphml><key id="z" for="edge" attr.name="zip" attr.type="string"/><key id="f" for="edge" attr.name="flow" attr.type="float"/>
		<graph><edge source="a" target="b"><data key="z">10115</data><data key="f">3</data></edge></graph></graphml>`
	for _, c := range []struct{ text, format, has, lacks string }{
		{osmnx, "graphml", `(?s)for="graph" attr.name="crs".*>epsg:32633<.*target="8" id="0".*target="8" id="1"`, `double|long`},
		{osmnx, "geojson", `"crs":{"type":"name","properties":{"name":"epsg:32633"}}`, `old_id`},
		{typed, "graphml", `(?s)"score" attr.type="double".*"zip" attr.type="string".*"flow" attr.type="float"`, `long`},
		{"source,target,key\na,b,k\n", "gexf", `title="old_key"`, `title="key"`},
		{"source,target\nNew York,New_York\n", "graphml", `>New York<`, `(id|source|target)="[^"]* `},
	} {
		var out strings.Builder
		n := readNetwork(t, c.text, options{})
		if err := n.Edited(n.Graph).Write(&out, c.format, graphio.EdgeColumn{Name: "score", Values: []float64{1}}); err != nil {
			t.Fatal(err)
		}
		if !regexp.MustCompile(c.has).MatchString(out.String()) || regexp.MustCompile(c.lacks).MatchString(out.String()) || readNetwork(t, out.String(), options{}).Graph.Nodes() != 2 {
			t.Errorf("want %s and no %s in\n%s", c.has, c.lacks, &out)
		}
	}
}
