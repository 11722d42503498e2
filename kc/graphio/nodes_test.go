package graphio_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graphio"
)

const nodesEdges = "1 2\n2 3\n"

// ofNodes lists each node that has a place or an attribute.
func ofNodes(n *graphio.Network) string {
	var items []string
	for u := range n.Graph.Nodes() {
		item := ""
		if n.X != nil {
			item = fmt.Sprint("@", n.X[u], ",", n.Y[u], map[bool]string{true: "°"}[n.Geographic])
		}
		for _, a := range n.NodeAttributes {
			if a.Values[u] != "" {
				item += " " + a.Name + "=" + a.Values[u]
			}
		}
		if item != "" {
			items = append(items, n.Graph.Name(int32(u))+item)
		}
	}
	return strings.Join(items, "; ")
}

const placedNodes = "1@5,7; 2@6,8; 3@NaN,NaN"

var nodeSamples = []sample{
	{name: "Gephi", text: "Id,Label,timeset,class\n3,\"C, c\",,1\n1,A,,2\n9,Z,,0\n", want: "1 label=A class=2; 3 label=C, c class=1", note: `1 row (line 4) with a name that is no node's, such as "9"`},
	{name: "TNTP", text: "Node\tX\tY\t;\n1\t \t5\t7\t;\n2\t6\t8;\n", want: placedNodes, note: "matches 2 of the graph's 3 nodes"},
	{name: "TNTP with spaces", text: "node X Y ;\n1 5 7 ;\n2 6 8 ;\n", want: placedNodes},
	{name: "town_node.tntp", text: "1 5 7 ;\n2 6 8 ;\n", want: placedNodes, note: "no header"},
	{name: "degrees come first", text: "stop_id;x;y;stop_lat;stop_lon\n1;0;1;47,125;8,250\n2;;;;\n3;2;3;-1;2\n", want: "1@8.25,47.125° x=0 y=1; 2@NaN,NaN°; 3@2,-1° x=2 y=3"},
	{name: "pandas", text: ",place,x,y\n0,1.0,5,7\n1,2.0,6,8\n", want: placedNodes},
	{name: "below a title", text: "Our stations\n\nx,y,name\n5,7,1\n6,8,2\n", want: placedNodes},
	{name: "by label", text: "id,label,size\nn7,1,5\n", want: "1 id=n7 size=5", note: `by column "label"`},
	{name: "other words", text: "city,country\n1,Peru\n", want: "1 country=Peru"},
	{name: "a node twice", text: "id,name\n1,A\n1,B\n", want: "1 label=A", note: "1 row (line 3) for a node that an earlier row has"},
	{name: "gzip", text: gzipped("id,x,y\n1,5,7\n2,6,8\n"), want: placedNodes},
	{name: "no match", text: "id,degree\nn1,1\nn2,2\n", want: `!such as "n1", and the graph such as "1"`},
	{name: "edges", text: "Source,Target,Id\n1,2,1\n2,3,2\n", want: "!list of edges"},
	{name: "no coordinate", text: "id,x,y\n1,5,7\n2,six,8\n", want: `!line 3: "six" in column "x"`},
	{name: "half a place", text: "id,x,y\n1,5,\n", want: "!line 2"},
	{name: "swapped", text: "id,lat,lon\n1,-122.3,37.8\n", want: "!off the globe"},
	{name: "a thousand or not", text: "id;x;y\n1;1,234;7\n", want: "!line 2", option: "decimal?"},
	{name: "a stray separator", text: "id,label,x,y\n1,A,5,7\n2,B,b,6,8\n", want: "!line 3: the row has more cells"},
	{name: "cut", text: "id,label,class\n1,A,5\n2,B", want: "!cut short"},
	{name: "only names", text: "1\n2\n", want: "!says nothing"},
	{name: "empty", text: "", want: "!empty"},
}

func TestTablesOfNodes(t *testing.T) {
	n, _, err := graphio.ReadNetwork(t.Context(), strings.NewReader(nodesEdges), "", options{})
	if err != nil {
		t.Fatal(err)
	}
	checkWith(t, nodeSamples, func(in io.Reader, s sample) (string, graphio.Report, error) {
		with, report, err := n.WithNodes(t.Context(), in, s.name, s.options)
		if err != nil {
			return "", report, err
		}
		return ofNodes(with), report, nil
	})
}

func TestOneTableOfNodesOverAnother(t *testing.T) {
	n, _, err := graphio.ReadNetwork(t.Context(), strings.NewReader(nodesEdges), "", options{})
	for _, step := range [][2]string{
		{"id,label,lon,lat\n1,A,1,2\n2,B,3,4\n", "1@1,2° label=A; 2@3,4° label=B; 3@NaN,NaN°"},
		{"id,label,lon,lat\n1,a,,\n3,C,5,6\n", "1@1,2° label=a; 2@3,4° label=B; 3@5,6° label=C"},
		{"id,x,y\n1,5,7\n", "1@5,7 label=a; 2@NaN,NaN label=B; 3@NaN,NaN label=C"}, // A plane and a globe don't mix.
	} {
		if err != nil {
			t.Fatal(err)
		}
		old, before := n, ofNodes(n)
		if n, _, err = old.WithNodes(t.Context(), strings.NewReader(step[0]), "", options{}); err != nil || ofNodes(n) != step[1] || ofNodes(old) != before {
			t.Fatalf("%q: got %v, want %s; the original went from %s to %s", step[0], err, step[1], before, ofNodes(old))
		}
	}
}

func TestWhatIsATableOfNodes(t *testing.T) {
	rows := []byte("id,lon,lat\n")
	for i := range 20_000 {
		rows = fmt.Appendf(rows, "%d,8.%d,47.%d\n", i, i*i, 7*i)
	}
	long := string(rows)
	for want, samples := range map[bool][]sample{
		true: {
			{text: "Id,Label\n0,A\n1,B\n"}, {text: "Id,Label,class\n0,A,1\n1,B,0\n"}, {text: "Id,Label\na,a\nb,b\n"}, {text: "Node\tX\tY\t;\n1\t2\t1\t;\n2\t1\t2\t;\n"},
			{text: "city,lat,lon\nBonn,50.7,7.1\n"}, {name: "nodes.csv", text: "id,age,group\n1,30,2\n2,40,1\n"}, {name: "a_node.tntp", text: "1 5 7\n2 6 8\n"},
			{text: long[:64<<10]}, {text: gzipped(long)[:64<<10]},
		},
		false: {
			{text: ""}, {name: "nodes.txt", text: "1 2 3\n2 3 4\n"}, {name: "nodes.csv", text: "Id,Label,Source,Target\n0,e,a,b\n1,f,b,c\n"}, {text: "id,age,group\n1,30,2\n2,40,1\n"},
			{text: "id,x,y\n1,a,b\n2,b,c\n"}, {text: "id,x,y\n1,1,2\n2,2,3\n"}, {text: "name,x,y\nx,0,1\ny,1,0\n"}, {text: "id,x,y,parent\n1,.5,.5,\n2,.1,.2,1\n3,.3,.3,1\n"},
			{text: "name,label\na,b\nb,c\nc,a\n"}, {text: "id,label\n1,a\n1,b\n2,a\n"}, {text: "id,x1,y1,x2,y2\n1,0,0,1,1\n"}, {name: "nodes.csv", text: "node,friend\n1,2\n2,3\n3,1\n"},
			{text: "<graphml/>"},
		},
	} {
		for _, s := range samples {
			if got := graphio.IsNodeTable(t.Context(), strings.NewReader(s.text), s.name); got != want {
				t.Errorf("%s, %.60q: got %v", s.name, s.text, got)
			}
		}
	}
}

func TestATableOfNodesIsNoGraph(t *testing.T) {
	checkSamples(t, []sample{
		{name: "labels", text: "Id,Label\n0,A\n1,B\n", want: "!--node-table", option: "source?"},
		{name: "places", text: "Node\tX\tY\t;\n1\t50\t51\t;\n2\t32\t51\t;\n", want: "!table of nodes"},
		{name: "unless the user says so", text: "Id,Label\n0,A\n1,B\n", options: options{Source: "Id", Target: "Label"}, want: "0-A 1-B"},
		{name: "edges with a place each", text: "id,person,friend,lat,lon\n1,a,b,1.5,2.5\n2,b,c,1.6,2.6\n3,c,a,1.7,2.7\n4,c,d,1.8,2.8\n", want: paw},
		{name: "members of classes", text: "node,name\n1,a\n2,a\n3,a\n", want: "1-a 2-a 3-a"},
	})
}
