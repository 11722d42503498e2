// Package sections reads the small formats that come as headed runs of lines: GDF,
// TGF, LGL, and NetworkX's multiline adjacency lists.
package sections

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// gdf reads a table of nodes and a table of edges, each under the definition of its columns.
type gdf struct {
	*reading.Reading
	columns []reading.Attribute // with their defaults
	edges   bool
}

// GDF reads the format of GUESS, as Gephi and Netvizz write it.
func GDF(r *reading.Reading) error {
	g := gdf{Reading: r}
	return r.Text.Each(func(raw []byte) error {
		line := string(text.Trim(raw))
		kind, definitions, _ := strings.Cut(line, ">")
		switch kind = strings.ToLower(kind); {
		case line == "" || line[0] == '#' && g.columns == nil:
			return nil
		case kind == "nodedef" || kind == "edgedef":
			g.edges = kind == "edgedef"
			return g.define(definitions)
		case g.columns == nil:
			return fault.At(0, "GDF begins with nodedef>").Use("Leave out %s", remedy.Set("format", ""))
		}
		return g.readRow(line)
	})
}

// define reads columns such as "weight DOUBLE default 1".
func (g *gdf) define(line string) error {
	g.columns = []reading.Attribute{}
	for definition := range strings.SplitSeq(line, ",") {
		words, fallback := strings.Fields(definition), ""
		if i := slices.IndexFunc(words, func(word string) bool { return strings.EqualFold(word, "default") }); i > 0 {
			words, fallback = words[:i], strings.Trim(strings.Join(words[i+1:], " "), `'"`)
		}
		if last := len(words) - 1; last > 0 {
			kind, _, _ := strings.Cut(strings.ToLower(words[last]), "(")
			if slices.Contains(strings.Fields("varchar char text string bool boolean int integer tinyint bigint long float double real"), kind) {
				words = words[:last]
			}
		}
		g.columns = append(g.columns, reading.Attr(strings.Trim(strings.Join(words, " "), `'"`), fallback))
	}
	if g.edges && len(g.columns) < 2 {
		return fault.At(0, "edgedef> names fewer than two columns").Fix("Write it as edgedef>node1,node2, or check that the file is not cut short")
	}
	return nil
}

func (g *gdf) readRow(line string) error {
	cells, closed := splitGDF(line)
	for len(cells) > len(g.columns) && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	// A node's later cells can't change the graph, but an edge's can.
	if g.edges && (!closed || len(cells) > len(g.columns) || len(cells) < len(g.columns) && g.Text.Unfinished()) {
		return fault.At(0, "the row has %s where edgedef> has %d", fault.Count(len(cells), "column"), len(g.columns)).
			Fix("Put quotes around a value with a comma, or check that the file is not cut short")
	}
	var attributes []reading.Attribute
	for i, column := range g.columns {
		if i < len(cells) && cells[i] != "" {
			column.Value = cells[i]
		}
		if column.Value != "" || i == 0 || i == 1 && g.edges {
			attributes = append(attributes, column)
		}
	}
	if id, others := attributes[0].Value, attributes[1:]; !g.edges {
		label := reading.TakeAttribute(&others, "label")
		return g.Declare(0, id, label, others...)
	}
	source, target := reading.TakeAttribute(&attributes, "node1", attributes[0].Name), ""
	if len(attributes) > 0 {
		target = reading.TakeAttribute(&attributes, "node2", attributes[0].Name)
	}
	if directed, stated := number.Truth(reading.TakeAttribute(&attributes, "directed")); stated || reading.FindAttribute(g.columns, "directed") >= 0 {
		g.Edges.Direct(stated && directed == 1)
	}
	return g.Record(g.Text.Number(), source, target, attributes)
}

// splitGDF parts a row at commas, outside quotes of either kind. A quote closes
// only before a comma, since names hold apostrophes.
func splitGDF(line string) (cells []string, closed bool) {
	for more := true; more; {
		var cell string
		if line = strings.TrimLeft(line, " \t"); line == "" || line[0] != '"' && line[0] != '\'' {
			cell, line, more = strings.Cut(line, ",")
			cells = append(cells, strings.TrimSpace(cell))
			continue
		}
		quote, end := line[:1], 0
		for after := "x"; after != "" && after[0] != ','; after = strings.TrimLeft(line[end+1:], " \t") {
			next := strings.Index(line[end+1:], quote)
			if next < 0 {
				return append(cells, line), false
			}
			end += next + 1
		}
		cells = append(cells, strings.NewReplacer(quote+quote, quote, `\`+quote, quote).Replace(line[1:end]))
		_, line, more = strings.Cut(line[end:], ",")
	}
	return cells, true
}
