//go:build !lite

package graphio_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

var graphMLSamples = []sample{
	{name: "keys", text: `<?xml version="1.0"?><!-- x --><graphml><key id="d0" for="edge" attr.name="Weight"><default>2</default></key><key id="d1" for="node" attr.name="name"/>
		<graph edgedefault="directed"><node id="n0"><data key="d1">a &amp; b</data></node><node id="n1"/><node id="n2"/>
		<edge source="n0" target="n1"><data key="d0"> 3 </data></edge><edge source="n1" target="n2"/></graph></graphml>`, want: "a & b-n1:3 n1-n2:2", note: "directed"},
	{name: "groups", text: `<graphml><graph><node id="g"><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node></graph></graphml>`, want: "a-b g"},
	{name: "a node's weight", text: `<graphml><key id="w" for="node" attr.name="weight"><default>5</default></key><graph><edge source="a" target="b"/></graph></graphml>`, want: "a-b"},
	{name: "declared encoding", text: `<?xml version="1.0" encoding="windows-1251"?><graphml><graph><edge source="` + "\xe0" + `" target="b"/></graph></graphml>`, want: "b-а"},
	{name: "false declaration", text: `<?xml version="1.0" encoding="UTF-16"?><graphml><graph><edge source="é" target="b"/></graph></graphml>`, want: "b-é"},
	{name: "entities", text: `<!DOCTYPE graphml [<!ENTITY x "y">]><graphml><graph><edge source="&x;" target="b"/></graph></graphml>`, want: "!entity"},
	{name: "hyperedge", text: `<graphml><graph><hyperedge/></graph></graphml>`, want: "!hyperedge"},
	{name: "cut", text: "<graphml><graph>\n<edge source=\"a\" target=\"b\"/>", want: "!line 2: the XML ends"},
}

var gexfSamples = []sample{
	{name: "weights", text: `<gexf><graph><attributes class="edge"><attribute id="0" title="weight"/></attributes><nodes><node id="1" label="a"/><node id="2" label="b"/><node id="3" label="c"/></nodes>
		<edges><edge source="1" target="2" weight="2"/><edge source="2" target="3"><attvalues><attvalue for="0" value="3"/></attvalues></edge></edges></graph></gexf>`, want: "a-b:2 b-c:3"},
	{name: "weights in time", text: `<gexf><graph mode="dynamic"><edges><edge source="1" target="2"><attvalues><attvalue for="weight" value="3"/><attvalue for="weight" value="4"/></attvalues></edge></edges></graph></gexf>`,
		want: "!several weights", option: "unweighted?"},
	{name: "a default", text: `<gexf><graph><attributes class="edge"><attribute id="0" title="weight"><default>5</default></attribute></attributes><edges><edge source="1" target="2"/><edge source="2" target="3" weight="2"/></edges></graph></gexf>`, want: "1-2:5 2-3:2"},
	{name: "dynamic over static", text: `<gexf><graph><edges><edge source="1" target="2" weight="7"><attvalues><attvalue for="weight" value="3" start="1"/><attvalue for="weight" value="3" start="5"/></attvalues></edge></edges></graph></gexf>`, want: "1-2:3"},
	{name: "mutual", text: `<gexf><graph defaultedgetype="directed"><edges><edge source="1" target="2" type="mutual" weight="4"/><edge source="2" target="3" weight="2"/><edge source="3" target="2" weight="2"/></edges></graph></gexf>`, want: "1-2:4 2-3:2"},
	{name: "negative", text: "<gexf><graph><edges>\n<edge source=\"1\" target=\"2\" weight=\"-1\"/></edges></graph></gexf>", want: "!line 2"},
	{name: "cut", text: `<gexf><graph><edges><edge source="1" target="2"/></edges>`, want: "!cut short"},
}

var dotSamples = []sample{
	{name: "chains", text: "/* x */ // y\ngraph \"my graph\" { a -- b -- c; c:n -- {a \"d\"} }", want: paw},
	{name: "weights", text: "digraph { a -> b; subgraph { edge [weight=3]; c -> a; c -> d [weight=\"4\"] } b -> c [len=9, weight=.5] }", want: weightedPaw, note: "directed"},
	{name: "strict", text: "strict graph { a -- b [weight=2]; b -- a [weight=5]; b -- a; b -- c }", want: "a-b:5 b-c"},
	{name: "accents", text: `graph { Köln -- "a \"b\"" }`, want: `Köln-a "b"`},
	{name: "strings", text: "graph { \"a\" + \"b\" -- <c>; c -- \"a\\\nb\"; x, y -- <<b>\"#</b>> }", want: `<b>"#</b>-x <b>"#</b>-y ab-c`},
	{name: "a subgraph opened twice", text: "graph { subgraph s { edge [weight=2]; a }; x -- y; subgraph s { b -- x }; c -- subgraph s {} }", want: "a-c b-c b-x:2 c-x x-y"},
	{name: "defaults come after", text: "graph { a -- b; edge [weight=2]; { b -- c; edge [weight=3] } c -- d; d -- e [weight=\"\"] }", want: "a-b b-c:2 c-d:2 d-e"},
	{name: "keys", text: "graph { a -- b [key=x]; b -- a [key=x weight=2]; a -- b [key=y weight=3] }", want: "a-b:5"},
	{name: "a number and a letter", text: "graph {\na -- 2b }", want: "!line 2"},
	{name: "an arrow in a graph", text: "graph { a -> b }", want: `!"->"`},
	{name: "a bad weight's line", text: "graph {\n\na -- b [weight=-1] }", want: "!line 3"},
	{name: "a quote in HTML", text: `graph { a [label=<5" disk>]; ` + strings.Repeat("{", 200), want: "!--max-depth"},
	{name: "broken", text: "graph {\na -- ;\n}", want: "!line 2"},
	{name: "cut", text: "graph { a -- b", want: "!cut short"},
}

func TestGraphML(t *testing.T) { checkSamples(t, graphMLSamples) }
func TestGEXF(t *testing.T)    { checkSamples(t, gexfSamples) }
func TestDOT(t *testing.T)     { checkSamples(t, dotSamples) }

// Graphviz writes a graph's attributes as "graph [...]", which is how GML begins.
func TestDOTAndGMLAreToldApart(t *testing.T) {
	var texts []string
	for _, opening := range []string{
		"graph {", "graph{", "graph\n{", "graph G {", "graph G{", "graph G\n{", "graph 1{", `graph "" {`, `graph "a // b #c" {`, `graph "a [1]"{`, `graph "5\" #1" {`,
		"strict graph {", "strict graph{", "strict graph G {", "STRICT Graph\r\n{", "digraph {", "digraph\t{", "strict digraph G\n{",
		"// graph [\ngraph {", "# 1 \"a.gv\"\ndigraph {", "/* { */ strict graph {", strings.Repeat("// a licence\n\n", 1000) + "graph {",
		"graph // roads\n{", "graph /* the roads */ {", "digraph // graph [\n{", "strict /**/ graph \"G\" // \"{\n{", "graph {\n# roads\n", "graph { rankdir = LR",
	} {
		edges := "a -- b -- c -- a; c -- d"
		if strings.Contains(opening, "digraph") {
			edges = strings.ReplaceAll(edges, "--", "->")
		}
		for _, attributes := range []string{"\n\tgraph [rankdir=LR];\n", " graph[label=\"x\"] ", " node [shape=box]\ngraph [] "} {
			texts = append(texts, opening+attributes+edges+"\n}\n")
		}
	}
	for _, opening := range []string{
		"graph [", "graph\n[", "graph[", "# digraph {\ngraph [", "graph [ # {\n", `graph [ label "{a}"`, `graph [label "a" comment "{"`,
		`Creator "digraph {" graph [`, "Creator {x}\nVersion 1\ngraph [", `graph [ comment "http://a/{b}"`,
	} {
		texts = append(texts, opening+` edge [ source "a" target "b" ] edge [ source "b" target "c" ] edge [ source "c" target "a" ] edge [ source "c" target "d" ] ]`)
	}
	var samples []sample
	for _, text := range texts {
		for _, name := range []string{"", "g.txt", "g.dot", "g.gv", "g.gml"} {
			samples = append(samples, sample{name: name, text: text, want: paw})
		}
	}
	checkSamples(t, samples)
}

func TestCodePagesAndAccents(t *testing.T) {
	checkSamples(t, []sample{
		{name: "Shift JIS", text: "\x93\x8c\x8b\x9e,b\n", options: options{Encoding: "cp932"}, want: "b-東京"},
		{name: "unknown", text: "a b", options: options{Encoding: "morse"}, want: "!morse", option: "encoding"},
		{name: "combining", text: "a Jos\u00e9\nJose\u0301 b\n", want: "José-a José-b"},
	})
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// zipped packs files, given as name and content in turn.
func zipped(tb testing.TB, files ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		member, err := w.Create(file[0])
		must(tb, err)
		_, err = io.WriteString(member, file[1])
		must(tb, err)
	}
	must(tb, w.Close())
	return b.String()
}

// zippedWith makes an archive of a file that is packed already, by some method.
func zippedWith(tb testing.TB, method uint16, packed, content string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	member, err := w.CreateRaw(&zip.FileHeader{
		Name: "x", Method: method, CRC32: crc32.ChecksumIEEE([]byte(content)), CompressedSize64: uint64(len(packed)), UncompressedSize64: uint64(len(content)),
	})
	must(tb, err)
	_, err = io.WriteString(member, packed)
	must(tb, err)
	must(tb, w.Close())
	return b.String()
}

func tarred(tb testing.TB, files ...string) string {
	var b bytes.Buffer
	w := tar.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		must(tb, w.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))}))
		_, err := io.WriteString(w, file[1])
		must(tb, err)
	}
	must(tb, w.Close())
	return b.String()
}

const pawInBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x96\x67\x13\xaf\x00\x00\x04\xd1\x00\x00\x10\x40\x00\x3c\x00\x20\x00\x22\x1e\x93\x6a\x0c\x01\xaa\x12\x28\x06\x1e\x2e\xe4\x8a\x70\xa1\x21\x2c\xce\x27\x5e"

func archiveSamples(tb testing.TB) []sample {
	const list = "a b\nb c\nc a\nc d\n"
	two := zipped(tb, "x/2023.txt", "a b", "x/2024.txt", list)
	return []sample{
		{name: "with a readme", text: zipped(tb, "readme.html", "<html>", "__MACOSX/._x", "?", "x.txt", list), want: paw, note: "x.txt"},
		{name: "nodes and edges", text: zipped(tb, "nodes.csv", "id,label\na,A\n", "edges.csv", list), want: paw},
		{name: "labelled edges", text: zipped(tb, "stations.csv", "a,A\n", "edge_labels.txt", "1\n", "labelled_edges.csv", list), want: paw},
		{name: "bzip2 within", text: zippedWith(tb, 12, pawInBzip2, list), want: paw},
		{name: "LZMA within", text: zippedWith(tb, 14, "?", list), want: "!LZMA"},
		{name: "bzip2 padded", text: pawInBzip2 + "\x00\x00\x00\x00", want: paw},
		{name: "two graphs", text: two, want: "!2024.txt", option: "member?"},
		{name: "one chosen", text: two, options: options{Member: "2024.txt"}, want: paw},
		{name: "gzip within", text: zipped(tb, "x.adjlist.gz", gzipped("a b c\nc b d\n")), want: paw},
		{name: "KONECT", text: gzipped(tarred(tb, "x/README.x", "?", "x/meta.x", "?", "x/out.x", list)), want: paw},
		{name: "bzip2", text: pawInBzip2, want: paw},
		{name: "bzip2 cut", text: pawInBzip2[:30], want: "!cut short"},
		{name: "zip cut", text: two[:len(two)-30], want: "!cut short"},
		{name: "tar cut", text: tarred(tb, "x", list)[:520], want: "!cut short"},
		{name: "OpenDocument", text: zipped(tb, "mimetype", "ods"), want: "!.xlsx"},
	}
}

func TestArchives(t *testing.T) { checkSamples(t, archiveSamples(t)) }

type sheet struct {
	name, corner string
	rows         [][]any
}

// workbook shows every number without its fraction, as users' formats may.
func workbook(tb testing.TB, sheets ...sheet) string {
	book := excelize.NewFile()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 1})
	must(tb, err)
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		must(tb, err)
		left, top, err := excelize.CellNameToCoordinates(s.corner)
		must(tb, err)
		for i, row := range s.rows {
			for j, value := range row {
				cell, err := excelize.CoordinatesToCellName(left+j, top+i)
				must(tb, err)
				must(tb, book.SetCellValue(s.name, cell, value))
				if _, isFloat := value.(float64); isFloat {
					must(tb, book.SetCellStyle(s.name, cell, cell, rounded))
				}
			}
		}
	}
	b, err := book.WriteToBuffer()
	must(tb, err)
	return b.String()
}

var noon = time.Date(2024, 3, 1, 12, 0, 0, 0, time.UTC)

func workbookSamples(tb testing.TB) []sample {
	edges := [][]any{{"Links"}, {}, {"From", "To", "Weight"}, {"a", "b", 1}, {"b ", "c", 0.5}, {"c", "a", "3"}, {"c", "d", 4}}
	two := workbook(tb, sheet{"A", "A1", [][]any{{1, 2}, {2, 3}}}, sheet{"B", "A1", [][]any{{"x", "y"}, {"y", "z"}}})
	return []sample{
		{name: "a later sheet", text: workbook(tb, sheet{"Notes", "A1", [][]any{{"by", "me"}, {"on", "Monday"}}}, sheet{"Data", "C4", edges}), want: weightedPaw, note: `"Data"`},
		{name: "pasted lines", text: workbook(tb, sheet{"A", "B1", [][]any{{"a;b"}, {"b;c"}, {"c;a"}, {"c;d"}}}), want: paw},
		{name: "matrix", text: workbook(tb, sheet{"A", "A1", [][]any{{nil, "a", "b", "c"}, {"a", nil, 2}, {"b", 2, nil, 1}, {"c", nil, 1}}}), want: "a-b:2 b-c"},
		{name: "dates are not weights", text: workbook(tb, sheet{"A", "A1", [][]any{{"a", "b", noon}, {"b", "c", noon}}}), want: "a-b b-c"},
		{name: "rows are lines", text: workbook(tb, sheet{"A", "A5", [][]any{{"a", "b", 1}, {"b", "c", -1}}}), want: "!line 6"},
		{name: "two sheets", text: two, want: `!"A", "B"`, option: "sheet?"},
		{name: "one chosen", text: two, options: options{Sheet: "b"}, want: "x-y y-z"},
		{name: "empty", text: workbook(tb), want: "!empty"},
	}
}

func TestWorkbooks(t *testing.T) { checkSamples(t, workbookSamples(t)) }

func TestContactsInAWorkbook(t *testing.T) {
	rows := [][]any{{"a", "b", noon}, {"b", "c", noon.Add(20 * time.Second)}}
	checkContacts(t, []sample{{name: "dates", text: workbook(t, sheet{"A", "A1", rows}), want: "a-b@12:00:00 b-c@12:00:20"}})
}

func FuzzGraphML(f *testing.F)  { fuzzFormat(f, "graphml", graphMLSamples) }
func FuzzGEXF(f *testing.F)     { fuzzFormat(f, "gexf", gexfSamples) }
func FuzzDOT(f *testing.F)      { fuzzFormat(f, "dot", dotSamples) }
func FuzzArchives(f *testing.F) { fuzzFormat(f, "", archiveSamples(f), packedSamples) }

// FuzzWorkbook changes a sheet's XML, which the zip's checksums would otherwise shield.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="1"><c r="A1"><v>1</v></c><c r="B1" t="s"><v>0</v></c></row><row r="3"><c t="inlineStr"><is><t>a</t></is></c><c s="1"><v>2.5</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) { readAnything(t, workbookOf(t, rows), options{}) })
}

// workbookOf returns the least that is a workbook, around the XML of some rows.
func workbookOf(tb testing.TB, rows string) string {
	const relations = `http://schemas.openxmlformats.org/officeDocument/2006/relationships`
	return zipped(tb,
		"_rels/.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Type="`+relations+`/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml", `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="`+relations+`"><sheets><sheet name="A" sheetId="1" r:id="s"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="s" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/sharedStrings.xml", `<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><si><t>a</t></si></sst>`,
		"xl/worksheets/sheet1.xml", `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>`+rows+`</sheetData></worksheet>`)
}

func TestWorkbookWithBrokenXML(t *testing.T) {
	const row = `<row><c><v>1</v></c><c><v>2</v></c></row>`
	checkSamples(t, []sample{
		{name: "whole", text: workbookOf(t, row), want: "1-2"},
		{name: "broken", text: workbookOf(t, row+`<row><c><v>2</v></c><c><v>3</v></c></row><<row>`+row), want: "!damaged"},
	})
}
