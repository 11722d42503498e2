//go:build !lite

package graphio_test

import "testing"

var gdfSamples = []sample{
	{name: "quotes and defaults", text: "nodedef>name VARCHAR,label VARCHAR(20),x DOUBLE\n1,'Lee, A',0\n2,O'Neil,1\n3,\"c\",2\nedgedef> node1 VARCHAR,node2 VARCHAR,weight DOUBLE default 2,directed BOOLEAN\n1,2,0.5,true\n2,3,,false\n", want: "Lee, A-O'Neil:0.5 O'Neil-c:2", note: "directed"},
	{name: "no types", text: "nodedef>name\na\nedgedef>node1,node2\na,b\n", want: "a-b", note: "lacks"},
	{name: "a comma in a value", text: "edgedef>node1,node2,weight\na,b,0,5\n", want: "!line 2"},
	{name: "cut", text: "edgedef>node1,node2,weight\na,b,1\nb,c", want: "!cut short"},
	{name: "cut among the nodes", text: "nodedef>name\na\nb\n", want: "!no edges"},
}

var tgfSamples = []sample{
	{name: "labels", text: "1 Ash tree\n2 Elm\n3\n#\n1 2 a long label\n2 3\n", want: "3-Elm Ash tree-Elm"},
	{name: "a number for a label", text: "1 a\n2 b\n#\n1 2 5\n", options: options{Weight: "label"}, want: "a-b:5"},
	{name: "a list with an empty comment", text: "1 2\n2 3\n3 1\n#\n3 4\n1 2\n2 3\n", want: numberedPaw},
	{name: "cut.tgf", text: "1 a\n2 b\n", want: "!cut short"},
}

var lglSamples = []sample{
	{name: "weights", text: "# a\nb 1\nc 3\n# b\nc 0.5\n# c\nd 4\n# z\n", want: weightedPaw + " z"},
	{name: "numbers", text: "# 1\n2\n3\n# 2\n3\n# 3\n4\n", want: numberedPaw},
	{name: "numbers.lgl", text: "# 1\n2 5\n3 6\n", want: "1-2:5 1-3:6"},
	{name: "a list with a comment", text: "# edges\n1 2\n2 3\n3 1\n", want: "1-2 1-3 2-3"},
	{name: "a list with a comment for each node", text: "# 1\n1 2\n1 3\n# 2\n2 3\n# 3\n3 4\n", want: numberedPaw},
}

var multilineSamples = []sample{
	{name: "x.adjlist", text: "# x\na 2\nb {}\nc {'weight': 3}\nb 1\nc {'weight': 0.5}\nc 1\nd {'weight': 4}\nd 0\n", want: weightedPaw},
	{name: "bare", text: "a 2\nb\nc\nb 1\nc\nc 1\nd\n", want: paw},
	{name: "bare weights", text: "1 2\n2 1\n3 3\n", options: options{Format: "multiline"}, want: "1-2 1-3:3"},
	{name: "cut", text: "a 2\nb {}\n", want: "!cut short"},
}

var dlSamples = []sample{
	{name: "a matrix", text: "dl n=4\nlabels:\na,b\nc,d\ndata:\n0 1 3 0 1 0\n.5 0 3 .5 0 4\n0 0 4 0\n", want: weightedPaw},
	{name: "embedded", text: "DL N = 3, FORMAT = FULLMATRIX\nLABELS EMBEDDED\nDATA:\na \"b c\" d\nd 1 0 0\nA 0 1 1\n\"b c\" 1 0 0\n", want: "a-b c a-d"},
	{name: "no diagonal", text: "dl n=3 format=fullmatrix diagonal absent\ndata:\n1 0\n1 2\n0 2\n", want: "1-2 2-3:2"},
	{name: "lower half", text: "dl n=4 format=lowerhalf diagonal=absent\ndata:\n1\n1 1\n0 0 1\n", want: numberedPaw},
	{name: "upper half", text: "dl n=4 format=upperhalf diagonal=absent\ndata:\n1 1 0\n1 0\n1\n", want: numberedPaw},
	{name: "upper half and diagonal", text: "dl n=3 format=uh\ndata:\n0 2 0\n0 1\n0\n", want: "1-2:2 2-3"},
	{name: "edges by name", text: "dl n=4 format=edgelist1\nlabels embedded:\ndata:\na b\nb c .5\nc a 3\nc d 4\n", want: weightedPaw},
	{name: "neighbours", text: "dl n=4 format=nodelist1\ndata:\n1 2 3\n3 2 4\n", want: numberedPaw},
	{name: "counted neighbours", text: "dl n=4 format=nodelist1b\ndata:\n2 2 3\n1 3\n1 4\n0\n", want: numberedPaw},
	{name: "two modes", text: "dl nr=2 nc=3\nrow labels:\na b\ncol labels:\nx y z\ndata:\n1 0 1\n0 1 1\n", want: "a-x a-z b-y b-z"},
	{name: "two modes by number", text: "dl nr=2, nc=2 format=edgelist2\ndata:\n1 1\n2 1\n", want: "column 1-row 1 column 1-row 2"},
	{name: "two networks", text: "DL\nN=2 NM=2\nLEVEL LABELS:\nkin\nwork\nDATA:\n0 1\n1 0\n0 5\n5 0\n", want: `!"kin", "work"`, option: "sheet?"},
	{name: "one chosen", text: "DL\nN=2 NM=2\nLEVEL LABELS:\nkin\nwork\nDATA:\n0 1\n1 0\n0 5\n5 0\n", options: options{Sheet: "work"}, want: "1-2:5"},
	{name: "a rank list", text: "dl n=3 format=ranklist1\ndata:\n1 2 3\n", want: "!ranklist1"},
	{name: "outside", text: "dl n=2 format=edgelist1\ndata:\n1 3\n", want: "!line 3"},
	{name: "cut", text: "dl n=3\ndata:\n0 1 0\n1 0", want: "!cut short"},
	{name: "a node named DL", text: "DL n\nn 5\n", want: "5-n DL-n"},
}

const tntpHead = "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<END OF METADATA>\n\n~ \tInit node \tTerm node \tCapacity (veh/h) \tLength\t;\n"

var tntpSamples = []sample{
	{name: "links", text: tntpHead + "\t1\t2\t900\t4\t;\n\t2\t3\t800\t2;\n", want: "1-2 2-3", note: `"Capacity", "Length"`},
	{name: "lengths", text: tntpHead + "1 2 900 4 ;\n2 3 800 2 ;\n", options: options{Length: "length"}, want: "1-2:0.25 2-3:0.5"},
	{name: "flows", text: "<NUMBER OF LINKS> -1\n~ Tail Head : Volume Cost ;\n1 2 : 7 1 ;\n", options: options{Weight: "volume"}, want: "1-2:7"},
	{name: "trips", text: "<NUMBER OF ZONES> 3\n<END OF METADATA>\nOrigin 1\n1 : 0.0; 2 : 5;\n3 : 0;\nOrigin \t2\n3 : 7;\n", want: "1-2:5 2-3:7", note: "trips"},
	{name: "cut", text: tntpHead + "1 2 900 4 ;\n", want: "!cut short"},
	{name: "cut in a row", text: tntpHead + "1 2 900 4 ;\n2 3 800 2", want: "!line 7"},
}

// The first three are the examples in the formats' description.
var graph6Samples = []sample{
	{name: "graph6", text: "DQc\n", want: "0-2 0-4 1-3 3-4"},
	{name: "x.s6", text: ":Fa@x^\n", want: "0-1 0-2 1-2 3 4 5-6"},
	{name: "digraph6", text: ">>digraph6<<&DI?AO?\n", want: "0-2 0-4 1-3 3-4", note: "directed"},
	{name: "several.g6", text: ">>graph6<<Bw\nDQc\n", want: "0-1 0-2 1-2", note: "first"},
	{name: "cut.g6", text: "DQ", want: "!cut short"},
}

func TestGDF(t *testing.T)       { checkSamples(t, gdfSamples) }
func TestTGF(t *testing.T)       { checkSamples(t, tgfSamples) }
func TestLGL(t *testing.T)       { checkSamples(t, lglSamples) }
func TestMultiline(t *testing.T) { checkSamples(t, multilineSamples) }
func TestDL(t *testing.T)        { checkSamples(t, dlSamples) }
func TestTNTP(t *testing.T)      { checkSamples(t, tntpSamples) }
func TestGraph6(t *testing.T)    { checkSamples(t, graph6Samples) }

func TestFormatsThatAreOnlyNamed(t *testing.T) {
	checkSamples(t, []sample{
		{name: "LEDA", text: "# x\nLEDA.GRAPH\nstring\nint\n-2\n", want: "!LEDA"},
		{name: "shapefile", text: zipped(t, "roads.dbf", "\x03\x00", "roads.shp", "\x00\x00\x27\x0a\x00", "roads.prj", "GEOGCS"), want: "!shapefile"},
		{name: "R", text: gzipped("X\n\x00\x00\x00\x03"), want: "!.rds"},
		{name: "x.rds", text: "\xfd7zXZ\x00\x00", want: "!.rds"},
		{name: "MATLAB", text: "MATLAB 5.0 MAT-file", want: "!writematrix"},
		{name: "pickle", text: "\x80\x04\x95\x00", want: "!pickle"},
		{name: "Parquet", text: "PAR1\x15\x04", want: "!read_parquet"},
		{name: "text.mat", text: "a b\n", want: "a-b"},
	})
}
