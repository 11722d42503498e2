//go:build !lite

package graphio_test

import (
	"strings"
	"testing"
)

const mtxBanner = "%%MatrixMarket matrix "

var mtxSamples = []sample{
	{name: "symmetric", text: mtxBanner + "coordinate real symmetric\n% x\n5 5 5\n2 1 1\n3 2 .5\n3 1 3\n4 3 4\n4 4 -9\n", want: numberedPawW + " 5"},
	{name: "general", text: mtxBanner + "coordinate integer general\n2 2 2\n1 2 7\n2 1 7\n", want: "1-2:7"},
	{name: "from zero", text: "%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n1 0\n2 1\n", want: "0-1 1-2", note: "from 0"},
	{name: "dense", text: mtxBanner + "array real symmetric\n3 3\n0\n2\n0\n0\n5\n0\n", want: "1-2:2 2-3:5"},
	{name: "rectangular", text: mtxBanner + "coordinate pattern general\n1 2 2\n1 1\n1 2\n", want: "1-2 1-3", note: "bipartite"},
	{name: "Fortran", text: mtxBanner + "coordinate real symmetric\n2 2 1\n2 1 2.5D+01\n", want: "1-2:25"},
	{name: "complex", text: mtxBanner + "coordinate complex hermitian\n2 2 1\n2 1 0 1\n", want: "!complex", option: "unweighted"},
	{name: "outside", text: mtxBanner + "coordinate pattern general\n2 2 1\n1 3\n", want: "!line 3"},
	{name: "cut", text: mtxBanner + "coordinate pattern general\n3 3 3\n1 2\n2 3\n", want: "!cut short"},
	{name: "boastful", text: mtxBanner + "coordinate pattern general\n9000000 9000000 1\n1 2\n", want: "1-2", note: "8,999,998 nodes"},
}

var metisSamples = []sample{
	{name: "plain", text: "% x\n5 4\n2 3\n1 3\n1 2 4\n3\n\n", want: numberedPaw + " 5"},
	{name: "a cycle, with two on each line", text: "4 4\n2 4\n1 3\n2 4\n1 3\n", want: "1-2 1-4 2-3 3-4"},
	{name: "weights on both", text: "3 2 011 2\n7 7 2 5\n7 7 1 5 3 6\n7 7 2 6\n", want: "1-2:5 2-3:6"},
	{name: "cut.graph", text: "5 5\n2 3\n1 3\n1 2 4\n", want: "!cut short"},
	{name: "outside.graph", text: "3 2\n2\n1 9\n2\n", want: "!line 3"},
	{name: "edges.graph", text: "1 2\n2 3\n3 1\n3 4\n", want: numberedPaw},
}

var dimacsSamples = []sample{
	{name: "roads", text: "c x\np sp 3 4\na 1 2 5\na 2 1 5\na 2 3 7\na 3 2 7\n", want: "1-2 2-3", note: `"length"`},
	{name: "lengths asked for", text: "p sp 2 2\na 1 2 5\na 2 1 5\n", options: options{Weight: "length"}, want: "1-2:5"},
	{name: "colouring", text: "p edge 4 4\ne 1 2\ne 2 3\ne 3 1\ne 3 4\n", want: numberedPaw},
	{name: "PACE", text: "p tw 3 2\n1 2\n2 3\n", want: "1-2 2-3"},
	{name: "cut", text: "p sp 3 4\na 1 2 5\na 2 1 5\n", want: "!cut short"},
	{name: "nodes named c and p", text: "c p\np q\n", want: "c-p p-q"},
}

var pajekSamples = []sample{
	{name: "sections", text: "% x\n*Network n\n*Vertices 4\n1 \"a\" 0.1 0.2\n2 b\n3 \"c\"\n4 \"d\"\n*Arcs\n2 3 0.5 c Red\n*Edges :2 \"r\"\n1 2 c Blue\n3 1 3\n3 4 4\n*Partition p\n*Vertices 4\n1\n1\n2\n2\n", want: weightedPaw},
	{name: "a project", text: "*Partition p\n*Vertices 2\n1\n2\n*Network n\n*Vertices 2\n*Arcs\n1 2\n*Vector v\n*Vertices 2\n.5\n.5\n*Network m\n*Vertices 3\n*Edges\n1 3\n", want: "1-2", note: "first"},
	{name: "lists", text: "*vertices 5\n*edgeslist\n1 2 3\n3 2 4\n", want: numberedPaw + " 5"},
	{name: "matrix", text: "*Vertices 3\n*Matrix\n0 2 0\n2 0 1\n0 1 0\n", want: "1-2:2 2-3"},
	{name: "two modes", text: "*Vertices 3 1\n*Matrix\n1 1\n", want: "1-2 1-3"},
	{name: "labels repeat", text: "*Vertices 2\n1 x\n2 x\n*Edges\n1 2\n", want: "1-2", note: "ids"},
	{name: "outside", text: "*Vertices 2\n*Edges\n1 3\n", want: "!line 3"},
	{name: "cut", text: "*Vertices 3\n*Matrix\n0 1 0\n", want: "!cut short"},
	{name: "cut in an edge", text: "*Vertices 3\n*Edges\n1 2\n2", want: "!line 4"},
}

var gmlSamples = []sample{
	{name: "labels and values", text: "Creator \"x\"\n# y\ngraph\n[ directed 1 node [ id 1 label \"a &amp; &#233;\" graphics [ id 9 ] ] node [ id 2 label \"b ]\" ]\nedge [ source 1 target 2 value 2.5 ]]", want: "a & é-b ]:2.5", note: "directed"},
	{name: "on one line", text: `Creator "a graph [ x" Version 1 graph [ edge [ source 1 target 2 ] ]`, want: "1-2"},
	{name: "a creator without quotes", text: "Creator yEd 3.2 beta\nVersion 1\ngraph [ edge [ source 1 target 2 ] ]", want: "1-2"},
	{name: "many comments", text: strings.Repeat("comment \"x\"\n", 30) + "graph [ edge [ source 1 target 2 ] ]", want: "1-2"},
	{name: "entities", text: `graph [ edge [ source "K&ouml;ln" target "R&D&copy" ] ]`, want: "Köln-R&D&copy"},
	{name: "weight before value", text: "graph [ edge [ source 1 target 2 value 9 weight 2 ] ]", want: "1-2:2"},
	{name: "weight and value", text: "graph [ edge [ source 1 target 2 value 9 ] edge [ source 2 target 3 weight 2 ] ]", want: "!others", option: "weight?"},
	{name: "no such attribute", text: "graph [ edge [ source 1 target 2 n 9 ] ]", options: options{Weight: "m"}, want: `!"n"`, option: "weight"},
	{name: "stray node", text: "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", want: "1-2", note: "lacks"},
	{name: "two graphs", text: "graph [ edge [ source 1 target 2 ] ] graph [ edge [ source 2 target 3 ] ]", want: "1-2", note: "first"},
	{name: "no target", text: "graph [\nedge [ source 1 ] ]", want: "!line 2"},
	{name: "cut", text: "graph [ edge [ source 1 target 2 ]\n", want: "!cut short"},
}

var jsonSamples = []sample{
	{name: "d3 by place", text: `{"nodes":[{"name":"a"},{"name":"b"},{"name":"z"}],"links":[{"source":0,"target":1,"value":2}]}`, want: "a-b:2 z"},
	{name: "d3 by place, with ids", text: `{"links":[{"source":0,"target":1}],"nodes":[{"id":"a"},{"id":"b"}]}`, want: "a-b"},
	{name: "d3 after a layout", text: `{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":{"id":"a","x":1},"target":{"id":"b"}}]}`, want: "a-b"},
	{name: "NetworkX", text: `{"directed":true,"graph":{"edges":7,"nodes":3},"nodes":[{"id":2},{"id":1}],"edges":[{"weight":3,"source":1,"target":2}]}`, want: "1-2:3", note: "directed"},
	{name: "NetworkX grid", text: `{"nodes":[{"id":[0,0]},{"id":[0,1]}],"links":[{"source":[0,0],"target":[0,1]}]}`, want: "(0, 0)-(0, 1)"},
	{name: "Python's NaN", text: `{"nodes":[{"id":"N\"I","x":NaN,"y":-Infinity,"z":-1e-3},{"id":-1}],"links":[{"source":"N\"I","target":-1}]}`, want: `-1-N"I`},
	{name: "a weight of NaN", text: `{"links":[{"source":1,"target":2,"weight":NaN}]}`, want: `!weight "NaN"`},
	{name: "graphology", text: `{"nodes":[{"key":"1","attributes":{"label":"a"}},{"key":"2"}],"edges":[{"key":"e","source":"1","target":"2","attributes":{"weight":2}}]}`, want: "2-a:2"},
	{name: "Cytoscape", text: `{"elements":{"nodes":[{"data":{"id":"1","name":"a"}}],"edges":[{"data":{"source":"1","target":"b","weight":"2"}}]}}`, want: "a-b:2"},
	{name: "Cytoscape flat", text: `[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"e","source":"a","target":"b"}}]`, want: "a-b"},
	{name: "JSON Graph Format", text: `{"graph":{"nodes":{"1":{"label":"a"},"2":{"label":"b"}},"edges":[{"source":"1","target":"2"}]}}`, want: "a-b"},
	{name: "pairs", text: `[[1,2],[2,3,0.5],[3,1,{"weight":3}],[3,4,4]]`, want: numberedPawW},
	{name: "an attribute named Source", text: `{"links":[{"Source":"x","Target":"y","source":1,"target":2}]}`, want: "1-2"},
	{name: "an attribute named source", text: `{"edges":[{"attributes":{"source":"x"},"source":1,"target":2},{"source":"x","from":2,"to":3}]}`, want: "1-2 2-3"},
	{name: "an attribute named links", text: `{"graph":{"links":[[7,8],"x"],"nodes":["n"]},"links":[{"source":1,"target":2}],"data":{"edges":[[8,9]]}}`, want: "1-2"},
	{name: "tuples within tuples", text: `{"links":[{"source":[[0,0],[0,1]],"target":[[0,1],[1,1]]}]}`, want: "((0, 0), (0, 1))-((0, 1), (1, 1))"},
	{name: "adjacency first", text: `{"adjacency":[[{"id":"b","weight":2}],[{"id":"a","weight":2}],[]],"nodes":[{"id":"a"},{"id":"b"},{"id":"z"}]}`, want: "a-b:2 z"},
	{name: "other keys", text: `[{"src":1,"dst":2},{"src":2,"dst":3}]`, want: "1-2 2-3"},
	{name: "a number and its text", text: `{"nodes":[{"id":1},{"id":"1"}],"links":[{"source":1,"target":"1"}]}`, want: "!an id of its own"},
	{name: "a matrix", text: `[[0,1,1],[1,0,1],[1,1,0]]`, want: "!matrix"},
	{name: "not a graph", text: `{"a": [1, 2]}`, want: "!no edges"},
	{name: "broken", text: "{\"links\":[\n{\"source\":1,\"target\":2},\n]}", want: "!line 3"},
	{name: "cut", text: `{"links":[{"source":1,"target":2},{"sou`, want: "!cut short"},
	{name: "cut between edges", text: `{"links":[{"source":1,"target":2}`, want: "!cut short"},
}

func TestMatrixMarket(t *testing.T) { checkSamples(t, mtxSamples) }
func TestMETIS(t *testing.T)        { checkSamples(t, metisSamples) }
func TestDIMACS(t *testing.T)       { checkSamples(t, dimacsSamples) }
func TestPajek(t *testing.T)        { checkSamples(t, pajekSamples) }
func TestGML(t *testing.T)          { checkSamples(t, gmlSamples) }
func TestJSON(t *testing.T)         { checkSamples(t, jsonSamples) }
