package main

import (
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twoforest/twoforest/kc/graph"
)

func edgeList(g *graph.Graph) string {
	var text strings.Builder
	for e := range g.All() {
		fmt.Fprintf(&text, "n%d n%d\n", e.U, e.V)
	}
	return text.String()
}

func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// tinyFolder has a file of every role. The ring's constant is (12² − 1)/6.
func tinyFolder(t *testing.T) string {
	return folder(t, map[string]string{
		"ring.txt": edgeList(graph.Cycle(12)), "lolli<&>pop.txt": edgeList(graph.Lollipop(8, 5)),
		"ring-base.txt": edgeList(graph.Path(12)), "ring-updates.txt": "+ n0 n11\n+ n0 n5\n- n0 n5\n",
		"class-contacts.csv": "time,source,target\n0,a,b\n20,b,c\n40,a,c\n400,a,b\n90000,a,b\n",
		"expected.tsv":       "graph\tkemeny\nring\t23.833333333333\n", "README.md": "Not a graph.",
	})
}

// results are the rows of a CSV file, by column.
type results []map[string]string

// number returns a cell of the first row that has the given cells.
func (r results) number(t *testing.T, column string, cells ...string) float64 {
	t.Helper()
	for _, row := range r {
		values := slices.Collect(maps.Values(row))
		if !slices.ContainsFunc(cells, func(cell string) bool { return !slices.Contains(values, cell) }) {
			x, err := strconv.ParseFloat(row[column], 64)
			if err != nil {
				t.Fatalf("%s in %v: %v", column, row, err)
			}
			return x
		}
	}
	t.Fatalf("no row has %q: %v", cells, r)
	return 0
}

func conduct(t *testing.T, name string, flags ...string) (rows results) {
	t.Helper()
	var log strings.Builder
	out := t.TempDir()
	if code := run(t.Context(), append([]string{name, "--data", tinyFolder(t), "--out", out, "--seeds", "1"}, flags...), &log); code != 0 {
		t.Fatalf("exit %d:\n%s", code, &log)
	}
	svg, _ := os.ReadFile(filepath.Join(out, name+".svg"))
	if err := xml.Unmarshal(svg, new(any)); err != nil || !strings.Contains(string(svg), "<path") || strings.Contains(string(svg), "NaN") {
		t.Errorf("the plot is broken (%v): %.300s", err, svg)
	}
	text, _ := os.ReadFile(filepath.Join(out, name+".csv"))
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("the data are %q (%v)", text, err)
	}
	for _, record := range records[1:] {
		row := map[string]string{}
		for i, cell := range record {
			row[records[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Each case bounds a figure that does not depend on the machine's speed.
func TestEveryExperimentMeasuresSomething(t *testing.T) {
	cases := map[string]struct {
		flags, column, row string
		low, high          float64
	}{
		"error":     {"--time=2s --graphs=ring", "error", "ring,cut", 0, 1e-9}, // all its trees are alike
		"reference": {"--time=1s --graphs=ring", "deviation", "ring,dfs", 0.1, 3},
		"root":      {"--time=2s", "degree", "lolli<&>pop,0.2", 2, 2},
		"growth":    {"--nodes=1000", "error", "Chung–Lu,cut", 0, 0.02},
		"workers":   {"--time=3s --graphs=ring", "speed_up", "ttf,1", 1, 1},
		"updates":   {"--graphs=ring", "error", "ring,insertions,balanced + cut", 0, 0.1},
		"memory":    {"", "nodes", "ring,bsm + ttf", 12, 12},
		"kinds":     {"--kind=ring=cycle", "ratio", "ring,cycle", 143.0/72 - 1e-6, 143.0/72 + 1e-6},
		"timeline":  {"", "kemeny", "class,0", 4.0/3 - 1e-6, 4.0/3 + 1e-6},
	}
	for _, e := range experiments {
		t.Run(e.name, func(t *testing.T) {
			c := cases[e.name]
			if x := conduct(t, e.name, strings.Fields(c.flags)...).number(t, c.column, strings.Split(c.row, ",")...); !(c.low <= x && x <= c.high) {
				t.Errorf("%s of %s is %g, want %g to %g", c.column, c.row, x, c.low, c.high)
			}
		})
	}
}

func TestUpdatesAreDrawnForAGraphWithoutAFileOfThem(t *testing.T) {
	rows := conduct(t, "updates", "--graphs=lolli<&>pop")
	if steps := rows.number(t, "steps", "exact", "insertions"); steps != 13*12/2-33 {
		t.Errorf("%g edges were inserted, want all that the graph lacks", steps)
	}
}

func TestTheTimelineEndsWithTheFirstDay(t *testing.T) {
	rows := conduct(t, "timeline")
	if last := rows[len(rows)-1:].number(t, "start"); last != 360 {
		t.Errorf("the last window starts at %g", last)
	}
}

func TestBadCallsAndFoldersAreExplained(t *testing.T) {
	ring := edgeList(graph.Cycle(5))
	for _, c := range []struct {
		args  string
		files map[string]string
		code  int
		want  string
	}{
		{"speed", nil, 2, "must be one of"},
		{"error --seeds=0", nil, 2, "--seeds"},
		{"error", nil, 1, "has no graphs"},
		{"timeline", map[string]string{"a.txt": ring}, 1, "has no contacts"},
		{"kinds --graphs=b", map[string]string{"a.txt": ring}, 1, `no graph "b"`},
		{"kinds", map[string]string{"a.txt": ring, "a.csv": ring}, 1, "both named"},
		{"kinds", map[string]string{"a.txt": ring, "expected.tsv": "graph\tkemeny\na\tfour\n"}, 1, "line 2"},
		{"updates", map[string]string{"a.txt": ring, "a-updates.txt": "+ n0 n2\n- n0 n2\n+ n0 n3\n"}, 1, "update 3 mixes"},
	} {
		var log strings.Builder
		code := run(t.Context(), append(strings.Fields(c.args), "--data", folder(t, c.files), "--out", t.TempDir()), &log)
		if code != c.code || !strings.Contains(log.String(), c.want) {
			t.Errorf("%s: exit %d with\n%s", c.args, code, &log)
		}
	}
}
