package graphio

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/internal/safe"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// writeEdgeList writes columns parted by spaces, under comments in SNAP's style,
// which let a reader see that the file is whole and what each column is.
func writeEdgeList(w *writing) {
	w.put("# Nodes: ", strconv.Itoa(w.g.Nodes()), " Edges: ", strconv.Itoa(w.g.Edges()), "\n# ")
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
	for u := range int32(w.g.Nodes()) {
		if strings.ContainsFunc(w.g.Name(u), func(r rune) bool { return r > unicode.MaxASCII }) {
			w.put("\ufeff")
			break
		}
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
	weighted := w.weighted || len(isolated) > 0 || len(w.columns) > 0
	w.put("source", separator, "target")
	if weighted {
		w.put(separator, "weight")
	}
	for _, column := range w.columns {
		w.put(separator, spell(strings.ReplaceAll(column.Name, "\n", " ")))
	}
	w.put("\n")
	names := w.spelled(spell)
	w.eachEdge(func(i int, e graph.Edge) {
		w.put(names[e.U], separator, names[e.V])
		if weighted {
			w.put(separator, formatNumber(e.Weight))
		}
		for _, column := range w.columns {
			w.put(separator, cmp.Or(formatNumber(column.Values[i]), blank))
		}
		w.put("\n")
	})
	for _, u := range isolated {
		w.put(names[u], separator, names[u], separator, "0", strings.Repeat(separator+blank, len(w.columns)), "\n")
	}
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
