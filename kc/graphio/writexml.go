package graphio

import (
	"strconv"

	"github.com/twoforest/twoforest/internal/safe"
	"github.com/twoforest/twoforest/kc/graph"
)

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

func writeGraphML(w *writing) {
	w.put(xmlDeclaration, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	if w.weighted {
		w.put(`  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>`, "\n")
	}
	for i, column := range w.columns {
		w.put(`  <key id="d`, strconv.Itoa(i), `" for="edge" attr.name="`, safe.XML(column.Name), `" attr.type="double"/>`, "\n")
	}
	w.put(`  <graph edgedefault="undirected">`, "\n")
	names := w.spelled(safe.XML)
	for _, name := range names {
		w.put(`    <node id="`, name, `"/>`, "\n")
	}
	w.eachEdge(func(i int, e graph.Edge) {
		w.put(`    <edge source="`, names[e.U], `" target="`, names[e.V], `">`)
		if w.weighted {
			w.put(`<data key="weight">`, formatNumber(e.Weight), `</data>`)
		}
		for c, column := range w.columns {
			if value := formatNumber(column.Values[i]); value != "" {
				w.put(`<data key="d`, strconv.Itoa(c), `">`, value, `</data>`)
			}
		}
		w.put("</edge>\n")
	})
	w.put("  </graph>\n</graphml>\n")
}

// writeGEXF writes version 1.2, the newest that NetworkX reads.
func writeGEXF(w *writing) {
	w.put(xmlDeclaration, `<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">`, "\n", `  <graph defaultedgetype="undirected">`, "\n")
	if len(w.columns) > 0 {
		w.put(`    <attributes class="edge">`, "\n")
		for i, column := range w.columns {
			w.put(`      <attribute id="d`, strconv.Itoa(i), `" title="`, safe.XML(column.Name), `" type="double"/>`, "\n")
		}
		w.put("    </attributes>\n")
	}
	w.put("    <nodes>\n")
	names := w.spelled(safe.XML)
	for _, name := range names {
		w.put(`      <node id="`, name, `" label="`, name, `"/>`, "\n")
	}
	w.put("    </nodes>\n    <edges>\n")
	w.eachEdge(func(i int, e graph.Edge) {
		w.put(`      <edge id="`, strconv.Itoa(i), `" source="`, names[e.U], `" target="`, names[e.V], `"`)
		if w.weighted {
			w.put(` weight="`, formatNumber(e.Weight), `"`)
		}
		var values string
		for c, column := range w.columns {
			if value := formatNumber(column.Values[i]); value != "" {
				values += `<attvalue for="d` + strconv.Itoa(c) + `" value="` + value + `"/>`
			}
		}
		if values == "" {
			w.put("/>\n")
		} else {
			w.put("><attvalues>", values, "</attvalues></edge>\n")
		}
	})
	w.put("    </edges>\n  </graph>\n</gexf>\n")
}
