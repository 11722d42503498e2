package atlas

import (
	"bytes"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/draw/layout"
	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/internal/shell/arcfile"
	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc/graphio"
)

// exported returns the columns that are up to date, with all their digits, and an interval's ends as two more.
func (t *table) exported() (columns []column) {
	for _, c := range t.columns {
		if c.stale {
			continue
		}
		name := strings.TrimPrefix(c.key, "file:")
		if m, found := findMeasure(c.key); found {
			name = m.export
		}
		columns = append(columns, column{key: name, order: c.order, numbers: c.numbers, texts: c.texts})
		if c.low != nil {
			columns = append(columns, column{key: name + "_low", numbers: c.low}, column{key: name + "_high", numbers: c.high})
		}
	}
	return columns
}

func (c *column) full(i int) string {
	if c.texts != nil {
		return c.texts[i]
	}
	if math.IsNaN(c.numbers[i]) {
		return ""
	}
	return strconv.FormatFloat(c.numbers[i], 'g', -1, 64)
}

// CSV returns the table of every node or every edge. An attribute that has a score's name is left out, as stale.
func (a *Atlas) CSV(edges bool) []byte {
	var text bytes.Buffer
	t, out, header := a.table(edges), csv.NewWriter(&text), []string{"name"}
	if edges {
		header = []string{"source", "target"}
	}
	columns := slices.DeleteFunc(t.exported(), func(c column) bool {
		taken := slices.Contains(header, c.key)
		if c.key == "name" && taken {
			header = append(header, "label")
			return false
		}
		if !taken {
			header = append(header, safe.Cell(c.key))
		}
		return taken
	})
	_ = out.Write(header) // A buffer takes every write.
	for i := range t.count {
		item := a.item(edges, i)
		row := []string{safe.Cell(item.U)}
		if edges {
			row = append(row, safe.Cell(item.V))
		}
		for _, c := range columns {
			if cell := c.full(i); c.numbers != nil {
				row = append(row, cell)
			} else {
				row = append(row, safe.Cell(cell))
			}
		}
		_ = out.Write(row)
	}
	out.Flush()
	return text.Bytes()
}

// Write returns the whole network of the atlas's version in a format, with the scores of what the atlas has of it.
func (a *Atlas) Write(whole *graphio.Network, format string) ([]byte, error) {
	n, origin := *whole, layout.Namesakes(a.graph, whole.Graph)
	isScore := func(c column) bool { return c.order < ofFile && c.order != plain }
	n.NodeAttributes = slices.Clone(n.NodeAttributes)
	for _, c := range a.nodes.exported() {
		if !isScore(c) {
			continue
		}
		values := make([]string, n.Graph.Nodes())
		for u, was := range origin {
			if was >= 0 {
				values[was] = c.full(u)
			}
		}
		n.NodeAttributes = slices.DeleteFunc(n.NodeAttributes, func(old graphio.Attribute) bool { return strings.EqualFold(old.Name, c.key) })
		n.NodeAttributes = append(n.NodeAttributes, graphio.Attribute{Name: c.key, Values: values})
	}
	var scores []graphio.EdgeColumn
	for _, c := range a.edges.exported() {
		if !isScore(c) {
			continue
		}
		if c.numbers == nil {
			c.numbers = asNumbers(c.texts)
		}
		scores = append(scores, graphio.EdgeColumn{Name: c.key, Values: c.numbers})
	}
	var out bytes.Buffer
	if a.directed {
		err := arcfile.Scored(&n, a.links, a.graph.Name, scores).Write(&out, format)
		return out.Bytes(), err
	}
	place := component.EdgePlaces(n.Graph)
	for k, c := range scores {
		scores[k].Values = slices.Repeat([]float64{math.NaN()}, n.Graph.Edges())
		for i, e := range a.links {
			if u, v := origin[e.U], origin[e.V]; min(u, v) >= 0 && n.Graph.Weight(u, v) > 0 {
				scores[k].Values[place(min(u, v), max(u, v))] = c.Values[i]
			}
		}
	}
	err := n.Write(&out, format, scores...)
	return out.Bytes(), err
}
