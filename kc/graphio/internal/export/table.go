package export

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/internal/text/safe"
	"github.com/twoforest/twoforest/kc/graphio/internal/annotated"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// writeEdgeList writes columns parted by spaces, under comments in SNAP's style,
// which let a reader see that the file is whole and what each column is.
func writeEdgeList(w *writing) {
	count := 0
	w.eachLink(func(link) { count++ })
	w.put("# Nodes: ", strconv.Itoa(w.g.Nodes()), " Edges: ", strconv.Itoa(count), "\n# ")
	if credit := w.credit(); credit != "" {
		w.put(credit, "\n# ")
	}
	writeRows(w, " ", "NaN", func(name string) string {
		if name[0] == '\'' { // so that it is not taken for a spreadsheet's guard
			name = safe.Cell(name)
		}
		return quoteCell(name)
	})
}

// writeCSV writes the table that Gephi imports. A byte-order mark makes Excel
// read UTF-8, and is left out where it is not needed.
func writeCSV(w *writing) {
	texts := w.spelled(func(name string) string { return name })
	for _, f := range w.ofEdges {
		texts = append(append(texts, f.name), f.texts...)
	}
	if slices.ContainsFunc(texts, func(text string) bool {
		return strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
	}) {
		w.put("\ufeff")
	}
	writeRows(w, ",", "", func(name string) string { return quoteCell(safe.Cell(name)) })
}

func writeRows(w *writing, separator, blank string, spell func(string) string) {
	var isolated []int32
	for u := range int32(w.g.Nodes()) {
		if w.g.Degree(u) == 0 {
			isolated = append(isolated, u)
		}
	}
	columns := w.tableFields()
	// Weights of 1 would add up where a pair is repeated.
	repeats := w.repeats()
	weighted := w.weighted || !repeats && (len(isolated) > 0 || slices.ContainsFunc(columns, func(f field) bool { return f.scores != nil }))
	w.put("source", separator, "target")
	if weighted {
		w.put(separator, "weight")
	}
	for _, column := range columns {
		w.put(separator, spell(strings.ReplaceAll(column.name, "\n", " ")))
	}
	w.put("\n")
	names := w.spelled(spell)
	w.eachLink(func(l link) {
		w.put(names[l.U], separator, names[l.V])
		if weighted {
			w.put(separator, formatNumber(l.Weight))
		}
		for _, column := range columns {
			value := column.of(l)
			if value != "" && column.kind == "string" {
				value = spell(value)
			}
			w.put(separator, cmp.Or(value, blank))
		}
		w.put("\n")
	})
	for _, u := range isolated {
		w.put(names[u], separator, names[u])
		if weighted {
			w.put(separator, "0")
		}
		w.put(strings.Repeat(separator+blank, len(columns)), "\n")
	}
}

// repeats reports whether some pair has more links than count once.
func (w *writing) repeats() bool {
	mirrored := w.Mirrored()
	for pair, links := range w.byPair {
		if len(links) > 2 || len(links) == 2 && (!mirrored || pair[0] == pair[1]) {
			return true
		}
	}
	return false
}

// tableFields adds to the edges' fields their directions, as Gephi has them, and the coordinates of their ends.
func (w *writing) tableFields() []field {
	columns := slices.Clone(w.ofEdges)
	if w.Directed != nil {
		kinds := make([]string, len(w.Directed))
		for i, directed := range w.Directed {
			kinds[i] = map[bool]string{true: "Directed", false: "Undirected"}[directed]
		}
		columns = append(columns, field{name: "Type", texts: kinds})
	}
	if _, placed := table.PlacesIn(annotated.Names(w.Links)); w.X != nil && !placed {
		columns = slices.Concat(columns, w.coordinates("source_", w.From), w.coordinates("target_", w.To))
	}
	return columns
}

// quoteCell quotes any name that a reader could take for something else.
func quoteCell(name string) string {
	if table.IsInteger(name) {
		return name
	}
	_, whole := names.Whole(name)
	special := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' }
	if whole || table.IsMissing(name) || table.NamesEnd(name) || strings.ContainsFunc(name, special) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
