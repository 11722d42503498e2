package recognise

import (
	"bytes"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// Foreign names the kinds of file that people bring and no reader takes, and says
// how to get a graph out of each. An extension counts only if the content is not text.
func Foreign(head []byte, extension string) error {
	const (
		unpack = "Unpack it first, or pack it with gzip, bzip2 or zip"
		export = "Export the graph as CSV, an edge list or GraphML"
		gis    = "Export its lines as GeoJSON, from QGIS or with: ogr2ogr lines.geojson FILE"
	)
	binary := bytes.IndexByte(head, 0) >= 0
	_, text := Glimpse{Head: head}.FirstLine("#")
	for _, kind := range [...]struct{ magics, extensions, what, remedy string }{
		{"RDX2\n|RDX3\n|RDA2\n|RDA3\n|X\n\x00\x00\x00|A\n2\n1|A\n3\n2", ".rds .rda .rdata", "an R data file (.rds or .RData)",
			`Load it in R, and save the graph with igraph::write_graph(g, "g.graphml", "graphml") or a table with write.csv`},
		{"\xfd7zXZ\x00", "", "packed with xz", unpack},
		{"\x28\xb5\x2f\xfd", "", "packed with zstd", unpack},
		{"7z\xbc\xaf", "", "a 7z archive", unpack},
		{"Rar!\x1a", "", "a RAR archive", unpack},
		{"\xd0\xcf\x11\xe0", "", "an old or password-protected Office file", "Save it as .xlsx or CSV, with no password"},
		{"%PDF-", "", "a PDF document", export},
		{"\x89PNG|\xff\xd8\xff", "", "a picture", export},
		{"PAR1\x15", ".parquet", "a Parquet table", `Save it as CSV, in Python with pandas.read_parquet(FILE).to_csv("edges.csv", index=False)`},
		{"ARROW1\x00|FEA1\x00", ".feather", "an Arrow table", `Save it as CSV, in Python with pandas.read_feather(FILE).to_csv("edges.csv", index=False)`},
		{"MATLAB 5|MATLAB 7|# Created by Octave", ".mat", "a MATLAB workspace (.mat)",
			`Save the matrix with writematrix(full(A), "a.csv"), or in Python with scipy.io.mmwrite("a.mtx", scipy.io.loadmat(FILE)["A"])`},
		{"\x80\x02|\x80\x03|\x80\x04|\x80\x05|(dp0\n|(lp0\n|ccopy_reg\n", ".pkl .pickle .gpickle", "a Python pickle",
			"Load it in Python, and save the graph with networkx.write_graphml or scipy.sparse.save_npz"},
		{"\x00\x00\x27\x0a", ".shp .shx .dbf", "part of a shapefile", gis},
		{"SQLite format 3", "", "a GeoPackage or other SQLite database", "Export its edges as CSV, or its lines as GeoJSON"},
		{"", ".pbf", "a vector tile, or OpenStreetMap data that has lost its start", "Download an extract as .osm.pbf or .osm"},
		{"\x89HDF", "", "an HDF5 file", export},
		{"<stata_dta>|$FL2", ".dta .sav", "a Stata or SPSS table", "Export it as CSV"},
		{"\xe2\x9b\xbe gt", "", "a graph-tool file", `Save it with g.save("g.graphml")`},
		{"", ".##h .##d", "a UCINET dataset", "Export it as DL"},
		{"LEDA.GRAPH", "", "a LEDA graph", `Write it as GraphML or an edge list, in Python with networkx.write_graphml(networkx.read_leda(FILE), "g.graphml")`},
		{"(tlp ", "", "a Tulip graph", "Export it as GML"},
		{"*node data|*Node data|*tie data|*Tie data", "", "a NetDraw VNA file", "Export it as DL or Pajek"},
		{`{\rtf`, "", "rich text", "Save it as plain text"},
		{"version https://git-lfs", "", "a Git LFS pointer, not the file it stands for", "Fetch the file with git lfs pull"},
	} {
		begins := func(magic string) bool {
			return magic != "" && (bytes.HasPrefix(head, []byte(magic)) || bytes.HasPrefix(text, []byte(magic)))
		}
		if slices.ContainsFunc(strings.Split(kind.magics, "|"), begins) || binary && slices.Contains(strings.Fields(kind.extensions), extension) {
			return fault.At(0, "this is %s", kind.what).Fix(kind.remedy)
		}
	}
	return nil
}
