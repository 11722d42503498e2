// Package format lists the formats, and chooses the reader for a file. Each format,
// or family, has a package below this one, which exports a [reading.Reader].
//
// To add a format, list it in [All], give it a test in package recognise and a
// place in Choose, and name its reader in full.go.
package format

import (
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/tabular"
	"github.com/twoforest/twoforest/kc/graphio/internal/nodetable"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/recognise"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Format is that of package graphio, which explains it.
type Format struct {
	Name, Title string
	Extensions  []string
}

// All lists the formats. It names no reader, so that a program can list them and link none.
func All() []Format {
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
		{"geojson", "GeoJSON", []string{".geojson"}},
		{"segments", "Table of segments", nil},
		{"osm", "OpenStreetMap", []string{".osm", ".pbf"}},
		{"tntp", "TNTP", []string{".tntp"}},
		{"numpy", "NumPy or SciPy", []string{".npy", ".npz"}},
		{"sif", "Cytoscape SIF", []string{".sif"}},
		{"multiline", "Multiline adjacency list", nil},
		{"gdf", "GDF", []string{".gdf"}},
		{"tgf", "TGF", []string{".tgf"}},
		{"lgl", "LGL", []string{".lgl"}},
		{"dl", "UCINET DL", []string{".dl"}},
		{"graph6", "graph6", []string{".g6", ".s6", ".d6"}},
		{"tra", "PRISM or Storm", []string{".tra"}},
		{"matpower", "MATPOWER", []string{".m"}},
	}
}

// Names lists the values that the option for the format may have.
func Names() (names []string) {
	for _, f := range All() {
		names = append(names, f.Name)
	}
	return names
}

func named(name string) Format { return All()[slices.Index(Names(), name)] }

// Choose returns the reader that the options ask for, or else the one that the content shows.
func Choose(r *reading.Reading) (reading.Reader, error) {
	name := r.Options.Format
	switch {
	case r.Arrays != nil:
		name = "numpy"
	case r.Options.Sequence:
		return tabular.Sequence, nil
	case r.PBF != nil:
		name = "osm"
	case name == "xlsx" && !r.Sheet:
		return nil, fault.At(0, "this is text, not a workbook").Use("Leave out %s", remedy.Set("format", ""))
	case name == "" && !r.Sheet:
		var err error
		if name, err = byContent(r); err != nil {
			return nil, err
		}
	}
	if o := r.Options; name == "" && o.Source == "" && o.Target == "" && o.TwoMode == "" && o.Header != "no" && nodetable.Recognise(r) == nodetable.Sure {
		return tabular.RefuseNodes, nil
	}
	r.SetFormat(cmp.Or(name, "edges"))
	switch name {
	case "", "edges", "csv", "tsv", "xlsx":
		return tabular.Table, nil
	case "adjlist":
		return tabular.AdjacencyList, nil
	case "sif":
		return tabular.SIF, nil
	case "matrix":
		return tabular.Matrix, nil
	case "segments":
		return tabular.Segments, nil
	}
	return heavyReader(name), nil
}

// byContent returns "" for what no format claims, which is a table. The formats
// that declare themselves come first, and then those known by how their lines agree.
func byContent(r *reading.Reading) (string, error) {
	head, whole, err := r.Text.Head()
	if err != nil {
		return "", err
	}
	glimpse := recognise.Glimpse{Head: head, Whole: whole}
	if rows, name, found := recognise.Bracketed(glimpse, r.Options.AsksForChain()); found {
		r.Text = text.Of(rows)
		return name, nil
	}
	for _, f := range []struct {
		name      string
		recognise func(recognise.Glimpse) bool
	}{
		{"graphml", recognise.GraphML}, {"gexf", recognise.GEXF}, {"osm", recognise.OSM},
		{"graph6", recognise.Graph6}, {"json", recognise.JSON}, {"tra", recognise.Transitions}, {"matpower", recognise.MATPOWER},
		{"mtx", recognise.MatrixMarket},
		{"pajek", recognise.Pajek}, {"dot", recognise.DOT}, {"gml", recognise.GML}, {"dimacs", recognise.DIMACS},
		{"tntp", recognise.TNTP}, {"gdf", recognise.GDF}, {"dl", recognise.DL},
		{"metis", recognise.METIS}, {"lgl", recognise.LGL}, {"tgf", recognise.TGF}, {"multiline", recognise.Multiline},
		{"adjlist", func(g recognise.Glimpse) bool { return g.Hinted }},
	} {
		if f.recognise(recognise.Glimpse{Head: head, Whole: whole, Hinted: slices.Contains(named(f.name).Extensions, r.Extension())}) {
			return f.name, nil
		}
	}
	if recognise.OSMChange(glimpse) {
		return "", fault.Changes()
	}
	if recognise.XGMML(glimpse) {
		return "", fault.At(0, "this is XGMML, which is not read").Fix("In Cytoscape, export the network as GraphML")
	}
	if recognise.OtherMarkup(glimpse) {
		return "", fault.At(0, "this is a web page or other XML, not GraphML or GEXF").
			Fix("If it came from a link, download the file itself and not the page that shows it")
	}
	return "", nil
}
