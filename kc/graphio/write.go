package graphio

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// EdgeColumn is a number for each edge, such as a score, to write beside it.
type EdgeColumn struct {
	Name string
	// Values are in the order of [graph.Graph.All]. NaN is no value.
	Values []float64
}

// Write writes g in the format "edges", "csv", "graphml" or "gexf". [Read] gives
// back the same nodes, edges and weights, and with [Options.Loops] the same
// loops.
//
// In "edges" and "csv", a node with no edge is a row that joins it to itself with
// weight 0. In "csv", a name that a spreadsheet would run as a formula begins
// with an apostrophe, which Read takes off.
func Write(w io.Writer, g *graph.Graph, format string, columns ...EdgeColumn) error {
	var write func(*writing)
	switch format {
	case "edges":
		write = writeEdgeList
	case "csv":
		write = writeCSV
	case "graphml":
		write = writeGraphML
	case "gexf":
		write = writeGEXF
	default:
		return fmt.Errorf("the format %q can't be written: use edges, csv, graphml or gexf", format)
	}
	if err := checkWritable(g, columns); err != nil {
		return err
	}
	out := &writing{Writer: bufio.NewWriter(w), g: g, columns: columns, weighted: g.Weighted()}
	for u := range int32(g.Nodes()) {
		loop := g.Weight(u, u)
		out.weighted = out.weighted || loop != 0 && loop != 1
	}
	write(out)
	return out.Flush()
}

// WriteFormat returns the format for [Write] that a file's name asks for, and
// whether there is one.
func WriteFormat(name string) (format string, found bool) {
	for _, f := range Formats() {
		if slices.Contains([]string{"edges", "csv", "graphml", "gexf"}, f.Name) && slices.Contains(f.Extensions, strings.ToLower(path.Ext(name))) {
			return f.Name, true
		}
	}
	return "", false
}

// checkWritable refuses, before anything is written, what would not read back.
func checkWritable(g *graph.Graph, columns []EdgeColumn) error {
	taken := []string{"", "source", "target", "weight"}
	for _, column := range columns {
		if slices.Contains(taken, strings.ToLower(column.Name)) || !writable(column.Name) {
			return fmt.Errorf("an edge column can't be named %q: give it a name of its own", column.Name)
		}
		if len(column.Values) != g.Edges() {
			return fmt.Errorf("the column %q has %d values for %d edges: give one for each", column.Name, len(column.Values), g.Edges())
		}
		taken = append(taken, strings.ToLower(column.Name))
	}
	var e edgeSet
	for u := range int32(g.Nodes()) {
		if name := g.Name(u); !writable(name) || e.node([]byte(name)) != u {
			return fmt.Errorf("the node name %s is empty, repeated or holds control characters: rename the node", fault.Quote(name))
		}
	}
	return nil
}

// writable reports whether XML can hold a name.
func writable(name string) bool {
	return name != "" && utf8.ValidString(name) && !strings.ContainsFunc(name, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' || r == 0xfffe || r == 0xffff
	})
}

// writing is the state of one call of Write. Its Writer keeps the first error
// for Flush to return.
type writing struct {
	*bufio.Writer
	g        *graph.Graph
	columns  []EdgeColumn
	weighted bool
}

func (w *writing) put(texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text)
	}
}

// eachEdge visits the edges with their places in the columns.
func (w *writing) eachEdge(visit func(i int, e graph.Edge)) {
	i := 0
	for e := range w.g.All() {
		visit(i, e)
		i++
	}
}

// spelled returns the nodes' names as a format spells them.
func (w *writing) spelled(spell func(string) string) []string {
	names := make([]string, w.g.Nodes())
	for u := range names {
		names[u] = spell(w.g.Name(int32(u)))
	}
	return names
}

// formatNumber writes the fewest digits that read back as x, or nothing for NaN.
func formatNumber(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return ""
	case math.IsInf(x, 0):
		return strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+") + "inity"
	case 1 <= size && size < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
