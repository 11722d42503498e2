// Package refdata finds the real graphs and reference values that tests and
// benchmarks use. They belong to their publishers, so they live outside the
// project: in the folder that TWOFOREST_SHARED names, or else in "shared" beside
// the checkout. Without them a test skips; with CI set, it fails.
package refdata

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Root returns the top folder of the checkout.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	for err == nil && dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	tb.Fatalf("no go.mod above the working directory (%v)", err)
	return ""
}

// Path returns the absolute path of a file such as "data/hepth.txt.gz".
func Path(tb testing.TB, name string) string {
	tb.Helper()
	shared := os.Getenv("TWOFOREST_SHARED")
	if shared == "" {
		shared = filepath.Join(Root(tb), "..", "shared")
	}
	path := filepath.Join(shared, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Unavailable(tb, "the reference file "+name+" is missing: set TWOFOREST_SHARED to the folder that holds it")
	}
	return path
}

// Unavailable skips a test that lacks something from outside the project. In
// CI, where every test must run, it fails the test.
func Unavailable(tb testing.TB, why string) {
	tb.Helper()
	if os.Getenv("CI") != "" {
		tb.Fatal(why)
	}
	tb.Skip(why)
}

// Row is a line of a table of reference values, by column name.
type Row map[string]string

// Number returns a cell as a number.
func (r Row) Number(tb testing.TB, column string) float64 {
	tb.Helper()
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		tb.Fatalf("column %s: %v", column, err)
	}
	return x
}

// Table reads a tab-separated file with a header, such as "data/expected.tsv".
func Table(tb testing.TB, name string) []Row {
	tb.Helper()
	text, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	lines := strings.Split(strings.TrimRight(string(text), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	var rows []Row
	for _, line := range lines[1:] {
		row := Row{}
		for i, cell := range strings.Split(line, "\t") {
			row[header[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// folders hold graphs, and each a table of their values.
var folders = []string{"data", "data/clustered"}

// Expected returns the reference values of a graph such as "hepth" or "twins",
// and in the column "file" its name for [Path].
func Expected(tb testing.TB, name string) Row {
	tb.Helper()
	for _, folder := range folders {
		for _, row := range Table(tb, folder+"/expected.tsv") {
			if row["graph"] == name {
				row["file"] = folder + "/" + name + ".txt.gz"
				return row
			}
		}
	}
	tb.Fatalf("no expected.tsv lists %s", name)
	return nil
}

// File returns the absolute path of a graph such as "hepth".
func File(tb testing.TB, name string) string {
	tb.Helper()
	if strings.HasSuffix(name, "-base") { // the start of a stream, which no table lists
		return Path(tb, "data/"+name+".txt.gz")
	}
	return Path(tb, Expected(tb, name)["file"])
}

// Graph returns the largest component of a graph such as "hepth", without
// loops. It does not use the product's reader, so that a fault there stays out
// of the tests of the mathematics.
func Graph(tb testing.TB, name string) *graph.Graph {
	tb.Helper()
	file, err := os.Open(File(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	text, err := gzip.NewReader(file)
	if err != nil {
		tb.Fatal(err)
	}
	var names []string
	numbers := map[string]int32{}
	number := func(name string) int32 {
		u, seen := numbers[name]
		if !seen {
			u = int32(len(names))
			numbers[name], names = u, append(names, name)
		}
		return u
	}
	var from, to []int32
	var weights []float64 // nil unless the file has them
	lines := bufio.NewScanner(text)
	for lines.Scan() {
		if ends := strings.Fields(lines.Text()); len(ends) >= 2 && ends[0] != "#" && ends[0] != ends[1] {
			from, to = append(from, number(ends[0])), append(to, number(ends[1]))
			if len(ends) > 2 {
				weights = append(weights, Row{"weight": ends[2]}.Number(tb, "weight"))
			}
		}
	}
	if err := lines.Err(); err != nil {
		tb.Fatal(err)
	}
	g, err := graph.FromArrays(len(names), from, to, weights)
	if err == nil {
		g, err = g.WithNames(names)
	}
	if err != nil {
		tb.Fatal(err)
	}
	g, _ = g.Largest()
	return g
}

// Walk reads a file such as "data/directed/berlin.txt.gz".
func Walk(tb testing.TB, name string, o graphio.Options) graphio.Walk {
	tb.Helper()
	data, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	w, _, err := graphio.ReadWalk(tb.Context(), bytes.NewReader(data), name, o)
	if err != nil {
		tb.Fatal(err)
	}
	return w
}
