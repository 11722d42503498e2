package graphio

import (
	"bytes"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// Format is a kind of file that [Read] takes.
type Format struct {
	// Name is the value for [Options.Format].
	Name string `json:"name"`
	// Title is what people call it.
	Title string `json:"title"`
	// Extensions are its usual file endings, with the dot.
	Extensions []string `json:"extensions"`
}

// Formats lists the formats that [Read] takes.
func Formats() []Format {
	return []Format{
		{"edges", "Edge list", []string{".txt", ".edges", ".edgelist"}},
		{"csv", "CSV", []string{".csv"}},
		{"tsv", "TSV", []string{".tsv"}},
		{"adjlist", "Adjacency list", []string{".adjlist"}},
		{"matrix", "Adjacency matrix", nil},
		{"xlsx", "Excel workbook", []string{".xlsx", ".xlsm"}},
		{"mtx", "Matrix Market", []string{".mtx"}},
		{"metis", "METIS", []string{".graph", ".metis"}},
		{"dimacs", "DIMACS", []string{".gr", ".col", ".clq"}},
		{"pajek", "Pajek", []string{".net", ".paj"}},
		{"gml", "GML", []string{".gml"}},
		{"graphml", "GraphML", []string{".graphml"}},
		{"gexf", "GEXF", []string{".gexf"}},
		{"dot", "DOT", []string{".dot", ".gv"}},
		{"json", "Node-link JSON", []string{".json", ".cyjs"}},
	}
}

func formatNames() (names []string) {
	for _, f := range Formats() {
		names = append(names, f.Name)
	}
	return names
}

// A parser is how one of the formats is recognised and read. To add a format,
// write its reader in a file of its own and its test in recognise.go, and
// list it here and in Formats.
type parser struct {
	Name      string
	recognise func(glimpse) bool // nil if only the user can choose it
	read      func(*reading) error
}

// parsers are tried in order. What none recognises is a table.
func parsers() []parser {
	return []parser{
		{"graphml", isGraphML, readGraphML},
		{"gexf", isGEXF, readGEXF},
		{"json", isJSON, readJSON},
		{"mtx", isMatrixMarket, readMatrixMarket},
		{"pajek", isPajek, readPajek},
		{"gml", isGML, readGML},
		{"dot", isDOT, readDOT},
		{"dimacs", isDIMACS, readDIMACS},
		{"metis", isMETIS, readMETIS},
		{"adjlist", func(g glimpse) bool { return g.hinted }, readAdjacencyList},
		{"matrix", nil, readMatrix},
	}
}

// glimpse is what a format is recognised by.
type glimpse struct {
	head   []byte // the start of the text
	whole  bool   // the head is all of it
	hinted bool   // the file's extension is one of the format's
}

// firstLine returns the first line that is not blank and does not begin with one
// of the given characters, and the text from there on.
func (g glimpse) firstLine(comments string) (line, rest []byte) {
	for rest = bytes.TrimSpace(g.head); len(rest) > 0; {
		line, after, _ := bytes.Cut(rest, []byte{'\n'})
		if !bytes.ContainsAny(line[:1], comments) {
			return line, rest
		}
		rest = bytes.TrimSpace(after)
	}
	return nil, nil
}

func (r *reading) chooseFormat() (parser, error) {
	head, whole, err := r.text.Head()
	if err != nil {
		return parser{}, err
	}
	chosen := r.options.Format
	if chosen == "xlsx" && !r.sheet {
		return parser{}, fault.At(0, "this is text, not a workbook").Use("format", "Leave out --format")
	}
	for _, p := range parsers() {
		i := slices.IndexFunc(Formats(), func(f Format) bool { return f.Name == p.Name })
		g := glimpse{head, whole, slices.Contains(Formats()[i].Extensions, r.extension())}
		if chosen == p.Name || chosen == "" && !r.sheet && p.recognise != nil && p.recognise(g) {
			return p, nil
		}
	}
	if chosen == "" && isOtherMarkup(glimpse{head: head}) {
		return parser{}, fault.At(0, "this is a web page or other XML, not GraphML or GEXF").
			Fix("If it came from a link, download the file itself and not the page that shows it")
	}
	return parser{Name: "edges", read: readTable}, nil
}
