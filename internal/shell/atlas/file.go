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

// file is all that the graph's file says, of which the atlas has a part.
type file struct {
	*graphio.Network
	origin []int32 // by node of the atlas: its number there, or −1
}

// SetFile adds a column for each of the file's attributes. Of links that repeat a pair, the first counts.
func (a *Atlas) SetFile(n *graphio.Network) {
	a.file = file{n, layout.Namesakes(a.graph, n.Graph)}
	inside := slices.Repeat([]int32{-1}, n.Graph.Nodes())
	for u, was := range a.file.origin {
		if was >= 0 {
			inside[was] = int32(u)
		}
	}
	links := slices.Repeat([]int32{-1}, a.edges.count)
	for i, from := range slices.Backward(n.From) {
		u, v := inside[from], inside[n.To[i]]
		if min(u, v) < 0 {
			continue
		}
		if place := a.place(u, v); place >= 0 {
			links[place] = int32(i)
		}
		if place := a.place(v, u); place >= 0 && (n.Directed == nil || !n.Directed[i]) {
			links[place] = int32(i)
		}
	}
	a.nodes.addAttributes(n.NodeAttributes, a.file.origin)
	a.edges.addAttributes(n.LinkAttributes, links)
}

// has reports whether the file has a node or a link of that name or label, in any case.
func (f file) has(typed string) bool {
	matches := func(name string) bool { return strings.EqualFold(name, typed) }
	for u := range int32(f.Graph.Nodes()) {
		if matches(f.Graph.Name(u)) {
			return true
		}
	}
	return slices.ContainsFunc(slices.Concat(f.NodeAttributes, f.LinkAttributes), func(a graphio.Attribute) bool {
		return isLabel(a.Name) && slices.ContainsFunc(a.Values, matches)
	})
}

// coordinates returns those of the atlas's nodes, or nil.
func (f file) coordinates() (x, y []float64) {
	if f.X == nil {
		return nil, nil
	}
	return pick(f.X, f.origin, math.NaN()), pick(f.Y, f.origin, math.NaN())
}

func pick[T any](values []T, places []int32, blank T) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = blank
		if place >= 0 {
			picked[i] = values[place]
		}
	}
	return picked
}

func (t *table) addAttributes(attributes []graphio.Attribute, places []int32) {
	t.labels = nil
	for _, attribute := range attributes {
		c := &column{key: "file:" + attribute.Name, label: attribute.Name, order: ofFile, texts: pick(attribute.Values, places, "")}
		if attribute.Name == "geometry" || !slices.ContainsFunc(c.texts, func(text string) bool { return text != "" }) {
			continue
		}
		c.numbers = asNumbers(c.texts)
		if t.labels == nil && isLabel(attribute.Name) {
			t.labels, c.order = c.texts, shownElsewhere
		} else if isCoordinate(attribute.Name) {
			c.order = shownElsewhere
		}
		t.put(c)
	}
	t.bearers = map[string]int{}
	for _, label := range t.labels {
		t.bearers[label]++
	}
}

func isLabel(name string) bool {
	return slices.Contains([]string{"label", "name", "street"}, strings.ToLower(name))
}

func isCoordinate(name string) bool {
	return slices.Contains([]string{"x", "y", "lon", "lat", "longitude", "latitude"}, strings.ToLower(strings.TrimRight(name, "12")))
}

// asNumbers returns nil unless each text is a finite number, or says that there is none.
func asNumbers(texts []string) []float64 {
	numbers := make([]float64, len(texts))
	for i, text := range texts {
		x, err := strconv.ParseFloat(text, 64)
		switch {
		case text == "" || text == "NA" || text == "null":
			x = math.NaN()
		case err != nil || math.IsInf(x, 0):
			return nil
		}
		numbers[i] = x
	}
	return numbers
}

// exported returns the columns with all their digits, and an interval's ends as two more.
func (t *table) exported() (columns []column) {
	for _, c := range t.columns {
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

// Write returns the file's whole network in a format, with the scores of what the atlas has of it.
func (a *Atlas) Write(format string) ([]byte, error) {
	n, origin := *a.file.Network, a.file.origin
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
