// Package export writes a network, with scores for its edges, in the formats that
// other tools read.
package export

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/annotated"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

// Column is package graphio's EdgeColumn.
type Column struct {
	Name   string
	Values []float64
}

// Write is explained in package graphio.
func Write(w io.Writer, n *annotated.Network, format string, columns []Column) error {
	write := map[string]func(*writing){"edges": writeEdgeList, "csv": writeCSV, "graphml": writeGraphML, "gexf": writeGEXF, "geojson": writeGeoJSON}[format]
	switch {
	case write == nil:
		return fmt.Errorf("the format %q can't be written: use edges, csv, graphml or gexf", format)
	case format == "geojson" && (n.X == nil || slices.ContainsFunc(n.X, math.IsNaN)):
		return errors.New("GeoJSON needs coordinates for every node, which the file does not give: use csv, graphml or gexf")
	}
	if err := cmp.Or(checkWritable(n.Graph, columns), n.Check()); err != nil {
		return err
	}
	out := &writing{Writer: bufio.NewWriter(w), Network: n, g: n.Graph, weighted: annotated.HasWeights(n.Graph)}
	out.plan(format, columns)
	write(out)
	return out.Flush()
}

// checkWritable refuses, before anything is written, what would not read back.
func checkWritable(g *graph.Graph, columns []Column) error {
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
	var seen names.Table
	for u := range int32(g.Nodes()) {
		if name := g.Name(u); !writable(name) || seen.Number([]byte(name)) != u {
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
	*annotated.Network
	g        *graph.Graph
	weighted bool
	// byPair is nil unless the links are written, and not the graph's edges.
	byPair           map[[2]int32][]int
	ofEdges, ofNodes []field
}

// link is one edge to write.
type link struct {
	graph.Edge
	edge, index int // its places among the graph's edges, and among the network's links
	directed    bool
}

func (w *writing) put(texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text)
	}
}

// eachLink visits the links in the order of the graph's edges.
func (w *writing) eachLink(visit func(link)) {
	edge := 0
	for e := range w.g.All() {
		links := w.byPair[[2]int32{min(e.U, e.V), max(e.U, e.V)}]
		if links == nil {
			visit(link{Edge: e, edge: edge, index: -1})
		}
		for _, i := range links {
			l := link{graph.Edge{U: w.From[i], V: w.To[i], Weight: 1}, edge, i, w.Directed != nil && w.Directed[i]}
			if w.Weights != nil {
				l.Weight = w.Weights[i]
			}
			visit(l)
		}
		edge++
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
