package graphio_test

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"
)

func utf16Of(text string, bigEndian bool) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

// path lists the edges from 1 to n+1.
func path(n int) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintln(&b, i, i+1)
	}
	return b.String()
}

var textSamples = []sample{
	{name: "byte-order mark", text: "\ufeffsource,target\na,b\nb,c\nc,a\nc,d", want: paw},
	{name: "UTF-16", text: utf16Of("\ufeffa\tb\r\nb\t東京\r\n", false), want: "a-b b-東京"},
	{name: "UTF-16 unmarked", text: utf16Of("a b\nb c\nc a\nc d\n", true), want: paw},
	{name: "UTF-16 cut", text: utf16Of("\ufeffa b\nb cd", false)[:17], want: "!line 2", option: "encoding"},
	{name: "Windows-1252", text: "a,b\nb,K\xf6ln \x80\n", want: "Köln €-b a-b", note: "Line 2 is not UTF-8"},
	{name: "unassigned bytes stay apart", text: "x\x81 x\x8d\n", want: "x\u0081-x\u008d"},
	{name: "not the UTF-8 asked for", text: "a b\nb \xf6\n", options: options{Encoding: "utf-8"}, want: "!line 2", option: "encoding"},
	{name: "any line end", text: "a b\rb c\r\nc a\n\rc d\r", want: paw},
	{name: "line numbers with CRLF", text: "a b 1\r\n\r\nb c -1\r\n", want: "!line 3"},
	{name: "invisible spaces", text: "a,b\u00a0\n\ufeffb,c\nc,\u200ba\nc,d\n\x1a", want: paw},
	{name: "binary", text: "\x01\x02\x03\x00\x00\x05\x06\x07", want: "!not text"},
	{name: "PDF", text: "%PDF-1.7\n1 0 obj\n", want: "!PDF"},
	{name: "web page", text: "<!DOCTYPE html>\n<html lang=en>\n", want: "!web page"},
	{name: "empty", text: " \n\n", want: "!empty"},
	{name: "prose", text: "Dear all,\nthe meeting is on Monday at ten.\nPlease bring the figures.\nThanks\n", want: "!line"},
	{name: "one column", text: "a\nb\nc\n", want: "!one column", option: "separator"},
	{name: "bad option", text: "a b", options: options{Header: "maybe"}, want: `!--header can't be "maybe"`},
}

var dialectSamples = []sample{
	{name: "pipes", text: "a|b\nb|c\nc|a\nc|d\n", want: paw},
	{name: "Markdown", text: "```\n| from | to |\n|---|---|\n| a | b |\n| b | c |\n| c | a |\n| c | d |\n```\n", want: paw},
	{name: "sep line", text: "sep=:\na:b\nb:c\nc:a\nc:d\n", want: paw},
	{name: "tabs and spaces", text: "a b\nb\tc\nc\ta\n  c \t d\n", want: paw},
	{name: "space then tab", text: "1 2\t1\n2 3\t0.5\n3 1\t3\n3 4\t4\n", want: numberedPawW},
	{name: "spaces and decimal commas", text: "a b 1,0\nb c 0,5\nc a 3,0\nc d 4,0\n", want: weightedPaw},
	{name: "coordinates", text: "0,0 0,1\n0,1 1,1\n1,1 0,0\n", want: "0,0-0,1 0,0-1,1 0,1-1,1"},
	{name: "commas in names", text: "Lee, A;Roe, B\nRoe, B;Poe, C\n", want: "Lee, A-Roe, B Poe, C-Roe, B"},
	{name: "commas in quotes", text: `"Lee, A" "Roe, B"` + "\n", want: "Lee, A-Roe, B"},
	{name: "spaces in names", text: "New York,El Paso\nEl Paso,La Paz\n", want: "El Paso-La Paz El Paso-New York"},
	{name: "unquoted spaces", text: "Oslo Bern\nBern New York\nRome Oslo\n", want: "!line 2", option: "source?"},
	{name: "unquoted comma", text: "source,target,weight\na,b,1\nb,c,0,5\n", want: "!line 3", option: "separator"},
	{name: "quotes", text: "\"a \"\"x\"\"\",\"b,\nc\"\n\"Red\" Adair, \"b,\nc\" \n", want: "\"Red\" Adair-b,\nc a \"x\"-b,\nc"},
	{name: "open quote", text: "a,b\nb,\"c\nc,a\n", want: "!line 2"},
	{name: "stray quote", text: "a,b\nb,\"c\nc,\"a\"\n", want: "!line 2"},
	{name: "arrows", text: "a -> b\nb -> c\nc -> a\nc -> d\n", want: paw},
	{name: "comments", text: "% one\n// two\na b # three\nb c\n  # four\nc a\nc d\n", want: paw},
	{name: "edge commented out", text: "a,b\n#b,x\nb,c\nc,a\nc,d\n", want: paw, note: "--comment none"},
	{name: "hashtags", text: "# tags\n#go,#rust\n#rust,#zig\n", want: "#go-#rust #rust-#zig"},
	{name: "no comments", text: "#a b\n%c b\n", options: options{Comment: "none"}, want: "#a-b %c-b"},
	{name: "trailing separators", text: "a;b;\nb;c;\n;;\nc;a;\nc;d;\n", want: paw},
	{name: "table set in", text: ",,\n,a,b\n,b,c\n,c,a\n,c,d\n", want: paw},
	{name: "x.sif", text: "a pp b\nb pp c\nc pd a\nc pp d\n", want: paw},
	{name: "x.adjlist", text: "#GMT\na b c\nb c\nc d\nd\ne\n", want: paw + " e"},
	{name: "colons", text: "a: b c\nc: b d\n", want: paw, note: "neighbours"},
	{name: "colons.adjlist", text: "a: b c\nc: b d\n", want: paw},
	{name: "names like dates", text: "1.1.10 1.1.11 5\n1.1.11 1.1.12 7\n", want: "1.1.10-1.1.11:5 1.1.11-1.1.12:7"},
	{name: "adjacency list unnamed", text: "1 2 3\n2 3\n3 4\n4\n", want: numberedPaw, note: "neighbours"},
	{name: "adjacency list unweighted", text: "1 2 3\n2 3 4\n3 4 5 6\n4 5\n", options: options{Unweighted: true}, want: "1-2 1-3 2-3 2-4 3-4 3-5 3-6 4-5"},
}

var headerSamples = []sample{
	{name: "any order", text: "WEIGHT;To;From\n1;a;b\n0,5;b;c\n3;c;a\n4;c;d\n", want: weightedPaw},
	{name: "Gephi", text: "Source,Target,Type,Id,Label,timeset,Weight\na,b,Undirected,0,,,1\nb,c,Undirected,1,,,0.5\nc,a,Undirected,2,,,3\nc,d,Undirected,3,,,4\n", want: weightedPaw},
	{name: "Gephi nodes", text: "Id,Label,degree\n1,a,2\n2,b,2\n3,c,1\n", want: "!table of nodes"},
	{name: "pandas index", text: ",source,target,weight\n0,a,b,1.0\n1,b,c,0.5\n2,c,a,3.0\n3,c,d,4.0\n", want: weightedPaw},
	{name: "pandas defaults", text: ",0,1\n0,1,2\n1,2,3\n2,3,1\n3,3,4\n", want: numberedPaw},
	{name: "pandas defaults with weights", text: ",0,1,2\n0,1,2,1\n1,2,3,0.5\n2,3,1,3\n3,3,4,4\n", want: numberedPaw, note: "--weight"},
	{name: "pandas floats", text: "u,v\n1,2.0\n2,3.0\n3,1.0\n3,4.0\n", want: numberedPaw, note: "1.0"},
	{name: "pandas without header", text: "0,a,b\n1,b,c\n2,c,a\n3,c,d\n", want: paw},
	{name: "pandas numbers without header", text: "0,1,2,1.0\n1,2,3,0.5\n2,3,1,3.0\n3,3,4,4.0\n4,4,1,2.5\n5,4,2,0.1\n", want: "!row numbers", option: "source?"},
	{name: "NumPy", text: "# i j w\n1.000e+00 2.000e+00 1.000e+00\n2.000e+00 3.000e+00 5.000e-01\n3.000e+00 1.000e+00 3.000e+00\n3.000e+00 4.000e+00 4.000e+00\n", want: numberedPawW},
	{name: "R csv", text: "\"\",\"V1\",\"V2\"\n\"1\",1,2\n\"2\",2,3\n\"3\",3,1\n\"4\",3,4\n", want: numberedPaw},
	{name: "R table", text: "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 1\n\"2\" \"b\" \"c\" 0.5\n\"3\" \"c\" \"a\" 3\n\"4\" \"c\" \"d\" 4\n", want: weightedPaw},
	{name: "R table of names", text: "\"who\" \"whom\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n\"3\" \"c\" \"a\"\n\"4\" \"c\" \"d\"\n", want: paw},
	{name: "R table of numbers", text: "\"V1\" \"V2\"\n\"1\" 1 2\n\"2\" 2 3\n\"3\" 3 1\n\"4\" 3 4\n", want: numberedPaw},
	{name: "R backslashes", text: `"a \"x\"" "b"` + "\n", want: `a "x"-b`},
	{name: "R NA", text: "\"from\",\"to\"\n\"a\",\"b\"\n\"b\",NA\n", want: "!line 3", option: "skip_incomplete"},
	{name: "R 1e+05", text: "from,to\n99999,1e+05\n100000,100001\n", want: "100000-100001 100000-99999"},
	{name: "Namibia", text: "ZA,NA\nNA,AO\n", want: "AO-NA NA-ZA", note: "name of a node"},
	{name: "sheet error", text: "from,to\na,b\n#N/A,c\n", want: "!line 3"},
	{name: "incomplete rows skipped", text: "from,to,weight\na,b,1\nb,,2\nb,c,NA\nb,c,\n", options: options{SkipIncomplete: true}, want: "a-b", note: "3 incomplete rows"},
	{name: "unknown words over numbers", text: "Person,Friend\n1,2\n2,3\n3,1\n3,4\n", want: numberedPaw, note: "header"},
	{name: "unknown words over words", text: "Person,Friend\na,b\n", want: "Friend-Person a-b", note: "--header yes"},
	{name: "header asked for", text: "Person,Friend\na,b\n", options: options{Header: "yes"}, want: "a-b"},
	{name: "nodes named like a header", text: "node1 node2\nnode2 node3\n", want: "node1-node2 node2-node3"},
	{name: "u and v are nodes", text: "u v\nv w\n", want: "u-v v-w"},
	{name: "source and target are nodes", text: "source a\nsource b\na target\nb target\nsource target\n", want: "a-source a-target b-source b-target source-target"},
	{name: "STRING", text: "protein1 protein2 score\na b 900\nb c 150\n", want: "a-b b-c", note: `"score"`},
	{name: "ends after other columns", text: "year,kind,boss,aide\n2001,x,a,b\n2002,y,b,c\n2002,x,c,a\n2003,x,c,d\n", want: paw, note: `"boss"`},
	{name: "ends unclear", text: "shop,item,buyer\nx,pen,a\ny,ink,b\nx,ink,c\n", options: options{Header: "yes"}, want: "!which columns", option: "source?"},
	{name: "numbers that agree by chance", text: "user,item,rating\n1,10,5\n2,10,3\n2,11,1\n3,11,6\n4,12,7\n", want: "!which columns", option: "source?"},
	{name: "two by two", text: "x,y\n1,2\n2,3\n", want: "1-2 2-3"},
	{name: "columns chosen", text: "0,1,2\nx,a,b\ny,b,c\n", options: options{Header: "yes", Source: "1", Target: "#3"}, want: "a-b b-c"},
	{name: "no such column", text: "from,to\na,b\n", options: options{Weight: "cost"}, want: `!"from", "to"`, option: "weight"},
	{name: "title and metadata", text: "Rail links of 2020\nExported,2020-01-01\n\nfrom,to\na,b\nb,c\nc,a\nc,d\n", want: paw, note: "2 rows"},
	{name: "title and no header", text: "Rail links of the north\na b\nb c\nc a\nc d\n", want: paw, note: "Rail links"},
	{name: "broken first line", text: "a\na b\nb c\nc a\n", want: "!line 1"},
	{name: "total row", text: "from,to,weight\na,b,2\nTotal,,2\n", want: "a-b:2", note: "line 3"},
	{name: "joined files", text: "from,to\na,b\nb,c\nfrom,to\nc,a\nc,d\n", want: paw, note: "header"},
	{name: "header alone", text: "source,target\n", want: "!no rows"},
	{name: "names are text", text: "7 007\n007 1000000000000\n7 x7.0\n", want: "007-1000000000000 007-7 7-x7.0"},
	{name: "no-break space", text: "El\u00a0Paso,a\nEl Paso,b\n", want: "El Paso-a El Paso-b"},
	{name: "a word among numbers", text: path(5) + "6 ?\n", want: "1-2 2-3 3-4 4-5 5-6 6-?", note: `"?"`},
	{name: "a hashtag first", text: "#go,ann\nbob,ann\n", want: "ann-bob", note: "--comment none"},
	{name: "lookalikes", text: "Oak elm\nelm oak\n", want: "Oak-elm elm-oak", note: "different nodes"},
}

var weightSamples = []sample{
	{name: "repeats unweighted", text: "a b\nb a\na b\n", want: "a-b"},
	{name: "repeats add", text: "a b 1\nb a 2\nb c 1\nb c 1\n", want: "a-b:3 b-c:2", note: "adding up"},
	{name: "mirrored", text: "a b 2\nb c 3\nb a 2\nc b 3\n", want: "a-b:2 b-c:3", note: "both directions"},
	{name: "nearly mirrored", text: "a b 2\nb c 3\nb a 3\nc b 2\n", want: "a-b:5 b-c:5"},
	{name: "loops dropped", text: "a b\nb b\n", want: "a-b", note: "--loops"},
	{name: "loops kept", text: "a b 1\nb a 1\nb b 2\n", options: options{Loops: true}, want: "a-b b-b:2"},
	{name: "zero", text: "a b 1\nb c 0\n", want: "a-b c", note: "weight 0"},
	{name: "negative", text: "a b 1\nb c −3\n", want: `!line 2: weight "−3" is negative`, option: "negative"},
	{name: "NaN", text: "a b nan\nb c 1\n", want: "!line 1", option: "unweighted"},
	{name: "all NaN", text: "a b NaN\nb c NaN\n", want: "!line 1", option: "unweighted"},
	{name: "infinite", text: "a b 1\nb c 1e999\n", want: "!infinite"},
	{name: "too small", text: "a b 1\nb c 1e-999\n", want: "!too small"},
	{name: "bad first weight", text: "a b x\nb c 1\nc a 2\n", want: "!line 1"},
	{name: "missing weight", text: "a b 1\nb c\nc a 2\n", want: "!line 2", option: "unweighted"},
	{name: "one weight", text: "a b\nb c 2\nc a\n", want: "!line 1", option: "unweighted"},
	{name: "one weight unweighted", text: "a b\nb c 2\nc a\n", options: options{Unweighted: true}, want: "a-b a-c b-c"},
	{name: "unweighted", text: "a b -1\nb c x\nc a 2\nc d\n", options: options{Unweighted: true}, want: paw},
	{name: "no weight column", text: "a b 0\nb c 1\n", options: options{Weight: "none"}, want: "a-b b-c"},
	{name: "labels", text: "a b friend\nb c foe\n", want: "a-b b-c", note: "column 3"},
	{name: "lengths", text: "from,to,length\na,b,5\nb,c,7\n", want: "a-b b-c", note: `"length"`},
	{name: "lengths asked for", text: "from,to,length\na,b,5\n", options: options{Weight: "Length"}, want: "a-b:5"},
	{name: "times", text: "a b 1400000000\nb c 1400000020\n", want: "a-b b-c", note: "times"},
	{name: "times first", text: "1400000000 1 2 x\n1400000020 2 3 y\n", want: "1-2 2-3"},
	{name: "years", text: "a b 1999\nb c 2004\n", want: "!weights or dates", option: "weight?"},
	{name: "thousands", text: "a\tb\t1,234.5\nb\tc\t2,000\nc\td\t1 000\n", want: "a-b:1234.5 b-c:2000 c-d:1000"},
	{name: "German thousands", text: "a;b;1.234\nb;c;0,5\n", want: "a-b:1234 b-c:0.5"},
	{name: "comma or thousands", text: "a;b;1,234\nb;c;5\n", want: "!1234 or 1.234", option: "decimal?"},
	{name: "point or thousands", text: "a;b;1.234\nb;c;850\n", want: "!line 1", option: "decimal?"},
	{name: "decimal settled", text: "a;b;1,234\n", options: options{Decimal: "comma"}, want: "a-b:1.234"},
	{name: "NetworkX", text: "a b {}\nb c {'via': ['x', 'y}'], 'weight': np.float64(0.5)}\nc a {'weight': 3, 'n': 2}\nc d {'weight': 4}\n", want: weightedPaw},
	{name: "NetworkX with commas", text: "a,b,{'n': 2, 'weight': 3}\nb,c,{'n': 5}\n", options: options{Weight: "n"}, want: "a-b:2 b-c:5"},
	{name: "NetworkX grid", text: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", want: "(0, 0)-(0, 1) (0, 1)-(1, 1)"},
	{name: "NetworkX spaces", text: "New York Boston {}\nBoston El Paso {}\n", want: "!line 1"},
	{name: "NetworkX cut", text: "a b {'weight': 3}\nb c {'weight': 1", want: "!line 2"},
}

var countSamples = []sample{
	{name: "n m", text: "4 4\n1 2\n2 3\n3 1\n3 4\n", want: numberedPaw, note: "counts"},
	{name: "n n m", text: "4 4 4\n1 2\n2 3\n3 1\n3 4\n", want: numberedPaw},
	{name: "n m over weights", text: "4 4\n1 2 1\n2 3 0.5\n3 1 3\n3 4 4\n", want: numberedPawW},
	{name: "n m over names", text: "4 4\na b\nb c\nc a\nc d\n", want: paw},
	{name: "n alone", text: "4\n1 2\n2 3\n3 1\n3 4\n", want: numberedPaw},
	{name: "an edge first", text: "3 4\n1 2\n2 3\n3 1\n", want: numberedPaw},
	{name: "a star", text: "2 1\n3 1\n", want: "1-2 1-3"},
	{name: "an edge on request", text: "3 2\n1 2\n1 3\n", options: options{Header: "no"}, want: "1-2 1-3 2-3"},
	{name: "counts that could be an edge", text: "3 2\n1 2\n1 3\n", want: "1-2 1-3", note: "--header no"},
	{name: "counts and cut short", text: "100 300\n" + path(20), want: "!cut short", option: "header?"},
	{name: "counts on request", text: "100 300\n1 2\n", options: options{Header: "counts"}, want: "1-2"},
	{name: "SNAP", text: "# Directed graph: x\n# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n3\t4\n", want: numberedPaw, note: "directed"},
	{name: "SNAP cut", text: "# Nodes: 4 Edges: 4\n1\t2\n2\t3\n3\t1\n", want: "!cut short"},
	{name: "SNAP cut in half", text: "# Nodes: 4 Edges: 4\n1\t2\n2\t3\n", want: "!cut short"},
	{name: "KONECT with times", text: "% asym unweighted\n% 3 3 3\n1 2 1 100\n1 2 1 200\n2 3 1 300\n", want: "1-2 2-3"},
	{name: "KONECT bipartite", text: "% bip posweighted\n1 1 2\n1 2 3\n", want: "left 1-right 1:2 left 1-right 2:3"},
	{name: "KONECT cut", text: "% sym unweighted\n% 3 3 3\n1 2\n2 3\n", want: "!cut short"},
}

var matrixSamples = []sample{
	{name: "bare", text: "0 1 3 0\n1 0 .5 0\n3 .5 0 4\n0 0 4 0\n", want: numberedPawW, note: "matrix"},
	{name: "three by three", text: "0 1 1\n1 0 1\n1 1 0\n", want: "1-2 1-3 2-3"},
	{name: "three weighted edges", text: "1 2 5\n2 3 6\n3 1 7\n", want: "1-2:5 1-3:7 2-3:6"},
	{name: "matrix or list", text: "0 1 2\n2 0 3\n1 2 0\n", want: "!matrix or a list", option: "format?"},
	{name: "directed bits", text: "0,1,1,0\n1,0,1,0\n0,0,0,1\n0,0,0,0\n", want: numberedPaw},
	{name: "labelled", text: "x,a,b,c,d\nb,1,0,0.5,0\na,0,1,3,0\nc,3,0.5,0,4\nd,0,0,4,0\n", want: weightedPaw},
	{name: "numbered, with a corner", text: "id,1,2,3\n1,0,1,0\n2,1,0,2\n3,0,2,0\n", want: "1-2 2-3:2"},
	{name: "no corner", text: "a b c d\na 0 1 1 0\nb 1 0 1 0\nc 1 1 0 1\nd 0 0 1 0\n", want: paw},
	{name: "column labels", text: "a,b,c,d\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n", want: paw},
	{name: "row labels", text: "a,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\nd,0,0,1,0\n", want: paw},
	{name: "triangle with blanks", text: ";a;b;c;d\na;-;1;3;\nb;;-;0,5;\nc;;;-;4\nd;;;;-\n", want: weightedPaw},
	{name: "pandas", text: ",1,2,3,4\n1,0.0,1.0,1.0,0.0\n2,1.0,0.0,1.0,0.0\n3,1.0,1.0,0.0,1.0\n4,0.0,0.0,1.0,0.0\n", want: numberedPaw},
	{name: "pandas with no index", text: "0,1,2,3\n0,1,1,0\n1,0,1,0\n1,1,0,1\n0,0,1,0\n", want: "0-1 0-2 1-2 2-3"},
	{name: "R", text: "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",NA,TRUE,TRUE\n\"2\",TRUE,NA,FALSE\n\"3\",TRUE,FALSE,NA\n", want: "1-2 1-3"},
	{name: "two modes", text: ",x,y,z\na,1,0,1\nb,0,1,1\n", want: "a-x a-z b-y b-z", note: "bipartite"},
	{name: "label misspelled", text: ",a,b,c\na,0,1,1\nb,1,0,1\nC,1,1,0\n", want: `!"C"`},
	{name: "labelled and cut", text: ",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\n", want: "!cut short"},
	{name: "bare and cut", text: "0 1 1 0\n1 0 1 0\n1 1 0 1\n", want: "!cut short"},
	{name: "cut within a row", text: "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0", want: "!line 4"},
	{name: "Laplacian", text: "1 -1 0\n-1 2 -1\n0 -1 1\n", want: "!negative"},
}

func TestText(t *testing.T)     { checkSamples(t, textSamples) }
func TestDialects(t *testing.T) { checkSamples(t, dialectSamples) }
func TestHeaders(t *testing.T)  { checkSamples(t, headerSamples) }
func TestWeights(t *testing.T)  { checkSamples(t, weightSamples) }
func TestCounts(t *testing.T)   { checkSamples(t, countSamples) }
func TestMatrices(t *testing.T) { checkSamples(t, matrixSamples) }

// A fault far below the sample that the guesses come from must still be found.
func TestFaultsPastTheSample(t *testing.T) {
	long := path(1500)
	checkSamples(t, []sample{
		{name: "short row", text: long + "7\n", want: "!line 1501"},
		{name: "long row", text: long + "7 8 9\n", want: "!line 1501"},
		{name: "decimal comma", text: strings.ReplaceAll(long, "\n", " 1.250\n") + "7 8 0,5\n", want: "!1.250", option: "decimal?"},
	})
}
