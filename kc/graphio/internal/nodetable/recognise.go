// Package nodetable reads a table that has a row for each node, and gives a network
// the coordinates, labels and other attributes in it.
package nodetable

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

const rowForEach = "Give it a row for each node: its name, and then its coordinates or its label"

// Glance is how many bytes show whether a file is a table of nodes.
const Glance = 64 << 10

// columns says where a header has each thing, or has −1.
type columns struct {
	keys       []int // those that could name the nodes, the likeliest first
	x, y       int
	geographic bool
	label      int
}

func columnsOf(header []string) columns {
	const mostColumns = 2 * reading.MostKept
	c, folded := columns{x: -1, y: -1}, make([]string, min(len(header), mostColumns))
	axes := map[string][2]int{} // by the rest of their names, and from 1
	for i := range folded {
		folded[i] = table.Fold(header[i])
		axis, rest, geographic := table.Axis(header[i])
		if !geographic && rest != "" && rest != "pos" && rest != "position" || axis == 0 {
			continue
		}
		if geographic {
			rest += "°"
		}
		pair := axes[rest]
		pair[axis-'x'] = i + 1
		if axes[rest] = pair; pair[0] > 0 && pair[1] > 0 && !c.geographic {
			c.x, c.y, c.geographic = pair[0]-1, pair[1]-1, geographic
		}
	}
	for word := range strings.FieldsSeq("vertex node nodeid vertexid id osmid key code name label") {
		if i := slices.Index(folded, word); i >= 0 {
			c.keys = append(c.keys, i)
		}
	}
	if c.label = slices.Index(folded, "label"); c.label < 0 {
		c.label = slices.Index(folded, "name")
	}
	return c
}

// headerIn returns the first row that has the words of a header, or −1. NodeXL has a row of other headings above it.
func headerIn(sample table.Sample) int {
	const mostTitleRows = 30
	return slices.IndexFunc(sample[:min(len(sample), mostTitleRows)], func(row table.Row) bool {
		c := columnsOf(row.Cells)
		return len(row.Filled()) > 1 && (c.keys != nil || c.x >= 0)
	})
}

// firstColumn passes over the index that pandas and R write with no heading.
func firstColumn(header []string) int {
	if header[0] == "" {
		return 1
	}
	return 0
}

// open works out the dialect. TNTP parts its columns with blanks, and may end each row with a semicolon.
func open(r *reading.Reading) (s *rows.Reader, tntp bool, err error) {
	head, _, err := r.Text.Head()
	if err != nil {
		return nil, false, err
	}
	line, _, _ := bytes.Cut(bytes.TrimSpace(head), []byte{'\n'})
	if len(line) == 0 && r.Arrays == nil && r.PBF == nil {
		return nil, false, fault.At(0, "the table of nodes is empty").Fix(rowForEach)
	}
	body, ended := bytes.CutSuffix(bytes.TrimSpace(line), []byte{';'})
	tntp = r.Extension() == ".tntp" || ended && !bytes.ContainsAny(body, ";,") && len(bytes.Fields(body)) == 3 && columnsOf(strings.Fields(string(body))).x >= 0
	if tntp = tntp && r.Options.Separator == ""; tntp {
		r.Options.Separator = "space"
		if r.Options.Comment == "" {
			r.Options.Comment = "~<#"
		}
	}
	if s, err = rows.Open(r, false); err != nil {
		return nil, false, err
	}
	for i := 0; tntp && i < len(s.Rows); i++ {
		cells := s.Rows[i].Cells
		last := len(cells) - 1
		if cells[last] = strings.TrimSuffix(cells[last], ";"); cells[last] == "" && last > 0 {
			s.Rows[i].Cells = cells[:last]
		}
	}
	return s, tntp, nil
}

// Certainty is how plainly a file is a table of nodes.
type Certainty int

// The certainties, from the least.
const (
	// No is any file that may well list edges.
	No Certainty = iota
	// Plain is a table that has the headings of one.
	Plain
	// Sure is one that makes no sense as edges too: it has coordinates, or a label of its own for each node.
	Sure
)

// Recognise looks at the start of a reading's text, and consumes none.
func Recognise(r *reading.Reading) Certainty {
	head, _, err := r.Text.Head()
	if err != nil {
		return No
	}
	if len(head) > Glance {
		head = head[:bytes.LastIndexByte(head[:Glance], '\n')+1]
	}
	trial := reading.New(r.Ctx, r.Name, r.Options)
	trial.Text = text.Of(head)
	s, _, err := open(trial)
	if err != nil {
		return No
	}
	return Judge(s.Rows, r.Name)
}

// Judge goes by a table's first rows, and by the name of its file or sheet.
func Judge(sample table.Sample, name string) Certainty {
	name = strings.ToLower(path.Base(name))
	if len(sample) > 1 && strings.HasSuffix(name, "node.tntp") && sample.Width() == 3 {
		return Sure
	}
	at := headerIn(sample)
	if at < 0 || at == len(sample)-1 {
		return No
	}
	header, below := sample[at].Cells, sample[at+1:]
	c, first := columnsOf(header), firstColumn(header)
	_, segments := table.PlacesIn(header)
	if segments || slices.ContainsFunc(sample[:at+1], func(row table.Row) bool { return row.NamesColumns(nil) }) {
		return No
	}
	placed := c.x >= 0 && below.Most(c.x, number.Is) && below.Most(c.y, number.Is)
	key := first
	if c.keys != nil && !slices.Contains(c.keys, first) {
		key = c.keys[0]
	}
	keys, distinct := valuesOf(below, key)
	if !distinct || key == c.x || key == c.y || !slices.Contains(c.keys, key) && !c.geographic || leadsOn(header, below, c, key, keys) {
		return No
	}
	stem := strings.TrimSuffix(name, path.Ext(name))
	named := strings.Contains(stem, "node") && !strings.Contains(stem, "edge") || strings.Contains(stem, "vertices")
	switch paired := hasEnds(header, below, c); {
	case paired && (key != first || !named && c.label != key+1):
		return No
	case paired: // Degrees in and out look so too.
		return Plain
	case placed && !c.geographic && c.label < 0 && table.IsIndexName(header[key]) && below.All(c.x, table.IsInteger) && below.Overlap(c.x, c.y) > 0 && !named:
		return No // Numbered edges may join an x to a y.
	case placed:
		return Sure
	case key != first:
		return No
	case c.label == key+1:
		if _, distinct := valuesOf(below, c.label); distinct && len(header) == first+2 && len(below) > 1 {
			return Sure
		}
		return Plain
	case named:
		return Plain
	}
	return No
}

// valuesOf reports too whether each row has a value of its own.
func valuesOf(sample table.Sample, column int) (values map[string]bool, distinct bool) {
	values = map[string]bool{}
	for _, row := range sample {
		values[row.Cell(column)] = true
	}
	return values, len(values) == len(sample) && !values[""]
}

// hasEnds reports whether two of the first columns draw on one set of names, and seldom agree within a row.
func hasEnds(header []string, below table.Sample, c columns) bool {
	const mostColumns = 12
	for a := range min(len(header), mostColumns) {
		for b := range a {
			agree := 0
			for _, row := range below {
				if row.Cell(a) == row.Cell(b) {
					agree++
				}
			}
			if a != c.x && a != c.y && b != c.x && b != c.y && header[b] != "" && 2*agree < len(below) && below.Overlap(a, b) >= 0.2 {
				return true
			}
		}
	}
	return false
}

// leadsOn reports whether the header or another column names the rows' own nodes, as in a matrix or a list of parents.
// Numbers agree by chance, so a column of them must be named for it, or be the only other one.
func leadsOn(header []string, below table.Sample, c columns, key int, keys map[string]bool) bool {
	for i, heading := range header[:min(len(header), reading.MostKept)] {
		if keys[heading] {
			return true
		}
		others := 0
		for _, row := range below {
			if keys[row.Cell(i)] && row.Cell(i) != row.Cell(key) {
				others++
			}
		}
		if 2*others < len(below) || heading == "" {
			continue
		}
		folded := table.Fold(heading)
		linking := table.NamesEnd(heading) || slices.ContainsFunc([]string{"parent", "next", "neighbo"}, func(word string) bool { return strings.HasPrefix(folded, word) })
		if _, distinct := valuesOf(below, i); linking || !below.Numeric(i) || len(header) == 2 && (distinct || i != c.label) {
			return true
		}
	}
	return false
}
