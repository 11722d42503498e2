package export

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/internal/text/safe"
)

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// allDirected reports whether every link is an arc, which is then the default.
func (w *writing) allDirected() bool { return w.Directed != nil && !slices.Contains(w.Directed, false) }

func (w *writing) edgeDefault() string {
	if w.allDirected() {
		return "directed"
	}
	return "undirected"
}

// xmlNodeFields adds the coordinates where no attribute has them. Before any
// attribute that a reader would take for the label, it puts the right one.
func (w *writing) xmlNodeFields() []field {
	list, all := slices.Clone(w.ofNodes), make([]int32, w.g.Nodes())
	labels := make([]string, len(all))
	for u := range all {
		all[u], labels[u] = int32(u), w.label(int32(u))
	}
	if i := w.nodeField("label"); i >= 0 || w.nodeField("name") >= 0 {
		if i >= 0 {
			list = slices.Delete(list, i, i+1)
		}
		list = slices.Insert(list, 0, field{name: "label", kind: "string", texts: labels})
	}
	if w.X != nil && w.nodeField(w.axes()[0]) < 0 {
		list = append(list, w.coordinates("", all)...)
	}
	return list
}

// values fills in a form with the prefix, the place and the value of each field that has one.
func values(form, prefix string, list []field, value func(field) string) string {
	var all []byte
	for i, f := range list {
		if text := value(f); text != "" {
			all = fmt.Appendf(all, form, prefix, i, xmlText(text))
		}
	}
	return string(all)
}

// xmlText marks the place of any character that XML can't hold. Only a name is worth a refusal.
func xmlText(text string) string {
	return safe.XML(strings.Map(func(r rune) rune {
		if !writable(string(r)) {
			return unicode.ReplacementChar
		}
		return r
	}, text))
}

// close ends an open tag, and gives its element any content.
func (w *writing) close(element, content string) {
	if content == "" {
		w.put("/>\n")
	} else {
		w.put(">", content, "</", element, ">\n")
	}
}

// writeGEXF writes version 1.2, the newest that NetworkX reads.
func writeGEXF(w *writing) {
	w.put(xmlDeclaration, `<gexf xmlns="http://www.gexf.net/1.2draft"`)
	if w.X != nil {
		w.put(` xmlns:viz="http://www.gexf.net/1.2draft/viz"`)
	}
	w.put(` version="1.2">`, "\n")
	if credit := w.credit(); credit != "" {
		w.put("  <meta><description>", xmlText(credit), "</description></meta>\n")
	}
	w.put(`  <graph defaultedgetype="`, w.edgeDefault(), `">`, "\n")
	ofNodes := slices.DeleteFunc(w.xmlNodeFields(), func(f field) bool { return f.name == "label" })
	declareGEXF(w, "d", "edge", w.ofEdges)
	declareGEXF(w, "n", "node", ofNodes)
	attributes := func(prefix string, list []field, value func(field) string) string {
		if all := values(`<attvalue for="%s%d" value="%s"/>`, prefix, list, value); all != "" {
			return "<attvalues>" + all + "</attvalues>"
		}
		return ""
	}
	w.put("    <nodes>\n")
	names := w.spelled(safe.XML)
	for u, name := range names {
		w.put(`      <node id="`, name, `" label="`, xmlText(w.label(int32(u))), `"`)
		content := attributes("n", ofNodes, func(f field) string { return f.texts[u] })
		if w.X != nil && !math.IsNaN(w.X[u]) {
			content += `<viz:position x="` + formatNumber(w.X[u]) + `" y="` + formatNumber(w.Y[u]) + `" z="0"/>`
		}
		w.close("node", content)
	}
	w.put("    </nodes>\n    <edges>\n")
	id := 0
	w.eachLink(func(l link) {
		w.put(`      <edge id="`, strconv.Itoa(id), `" source="`, names[l.U], `" target="`, names[l.V], `"`)
		id++
		if l.directed && !w.allDirected() {
			w.put(` type="directed"`)
		}
		if w.weighted {
			w.put(` weight="`, formatNumber(l.Weight), `"`)
		}
		w.close("edge", attributes("d", w.ofEdges, func(f field) string { return f.of(l) }))
	})
	w.put("    </edges>\n  </graph>\n</gexf>\n")
}

func declareGEXF(w *writing, prefix, class string, list []field) {
	if len(list) == 0 {
		return
	}
	w.put(`    <attributes class="`, class, `">`, "\n")
	for i, f := range list {
		w.put(`      <attribute id="`, prefix, strconv.Itoa(i), `" title="`, xmlText(f.name), `" type="`, f.kind, `"/>`, "\n")
	}
	w.put("    </attributes>\n")
}
