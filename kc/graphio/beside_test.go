//go:build !lite

package graphio_test

import (
	"io"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graphio"
)

const nodesPlaces = "node,x,y\n1,5,7\n2,6,8\n"

func nodeXL(tb testing.TB) string {
	return workbook(tb,
		sheet{"Edges", "A1", [][]any{{nil, nil, "Visual Properties"}, {"Vertex 1", "Vertex 2", "Color"}, {1, 2}, {2, 3}}},
		sheet{"Vertices", "A1", [][]any{{nil, "Visual Properties", "Labels", "Layout"}, {"Vertex", "Color", "Label", "X", "Y", "ID"}, {1, nil, "A", 5, 7, 3}, {2, nil, nil, 6, 8, 4}}},
		sheet{"Group Vertices", "A1", [][]any{{"Group", "Vertex", "Vertex ID"}, {"G1", 1, 3}, {"G1", 2, 4}}})
}

const nodeXLNodes = "1@5,7 label=A ID=3; 2@6,8 ID=4; 3@NaN,NaN"

func TestATableOfNodesBesideTheEdges(t *testing.T) {
	two := zipped(t, "a_edges.txt", nodesEdges, "b_edges.txt", nodesEdges, "b_nodes.csv", nodesPlaces)
	checkWith(t, []sample{
		{name: "by names", text: zipped(t, "nodes.csv", nodesPlaces, "edges.csv", nodesEdges), want: placedNodes, note: `Read "nodes.csv" too. The table of nodes matches 2`},
		{name: "by content", text: tarred(t, "stops.csv.gz", gzipped(nodesPlaces), "roads.txt", nodesEdges), want: placedNodes},
		{name: "TNTP", text: zipped(t, "t_net.tntp", tntpHead+"1 2 9 4 ;\n2 3 8 2 ;\n", "t_node.tntp", "Node X Y ;\n1 5 7 ;\n2 6 8 ;\n", "t_trips.tntp", "<NUMBER OF ZONES> 2"), want: placedNodes},
		{name: "NodeXL", text: nodeXL(t), want: nodeXLNodes, note: `Read "Vertices" too`},
		{name: "a sheet of nodes", text: workbook(t, sheet{"nodes", "A1", [][]any{{"id", "kind"}, {1, "oak"}}}, sheet{"notes", "A1", [][]any{{"mine"}}}, sheet{"Data", "A1", [][]any{{1, 2}, {2, 3}}}), want: "1 kind=oak"},
		{name: "its own", text: two, options: options{Member: "b_edges.txt"}, want: placedNodes},
		{name: "another network's", text: two, options: options{Member: "a_edges.txt"}},
		{name: "two", text: zipped(t, "edges.txt", nodesEdges, "a.csv", nodesPlaces, "b.csv", nodesPlaces), note: "several"},
		{name: "a faulty one", text: zipped(t, "edges.txt", nodesEdges, "nodes.csv", nodesPlaces+"3,far,1\n"), note: `Did not use the table of nodes "nodes.csv": on line 4`},
		{name: "placed already", text: zipped(t, "edges.csv", "u,v,x1,y1,x2,y2\n1,2,0,0,1,1\n", "nodes.csv", nodesPlaces), want: "1@0,0; 2@1,1", note: "of its own"},
	}, func(in io.Reader, s sample) (string, graphio.Report, error) {
		n, report, err := graphio.ReadNetwork(t.Context(), in, "", s.options)
		if err != nil {
			return "", report, err
		}
		return ofNodes(n), report, nil
	})
	checkSamples(t, []sample{{name: "a plain reading picks the same file", text: zipped(t, "stops.csv", nodesPlaces, "roads.txt", nodesEdges), want: "1-2 2-3"}})
}

func TestWithNodesPicksTheNodes(t *testing.T) {
	for text, want := range map[string]string{nodeXL(t): nodeXLNodes, zipped(t, "edges.csv", nodesEdges, "nodes.csv", nodesPlaces): placedNodes} {
		n, _, err := readNetwork(t, nodesEdges, options{}).WithNodes(t.Context(), strings.NewReader(text), "", options{})
		if must(t, err); ofNodes(n) != want {
			t.Errorf("got %s, want %s", ofNodes(n), want)
		}
	}
}
