package export

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/text/safe"
)

func writeGraphML(w *writing) {
	// OSMnx declares every attribute as text, and fails on any that is not.
	osmnx := w.about("crs") != "" && len(w.Types) > 0 && !slices.ContainsFunc(slices.Collect(maps.Values(w.Types)), func(kind string) bool { return kind != "string" })
	declare := func(id, domain string, f field) {
		declared := cmp.Or(w.Types[domain+" "+f.name], w.Types["all "+f.name])
		if osmnx {
			f.kind = "string"
		} else if f.texts != nil && holds(declared, f.kind) {
			f.kind = declared
		}
		w.put(`  <key id="`, id, `" for="`, domain, `" attr.name="`, xmlText(f.name), `" attr.type="`, f.kind, `"/>`, "\n")
	}
	w.put(xmlDeclaration, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`, "\n")
	if w.weighted {
		declare("weight", "edge", field{name: "weight", kind: "double"})
	}
	ids, ofNodes := w.graphMLNodes(osmnx)
	ofGraph := fields(w.Whole, func(string) bool { return false })
	for i, list := range [][]field{w.ofEdges, ofNodes, ofGraph} {
		for place, f := range list {
			declare("dng"[i:i+1]+strconv.Itoa(place), []string{"edge", "node", "graph"}[i], f)
		}
	}
	const data = `<data key="%s%d">%s</data>`
	w.put(`  <graph edgedefault="`, w.edgeDefault(), `">`, values(data, "g", ofGraph, func(f field) string { return f.texts[0] }), "\n")
	for u, id := range ids {
		w.put(`    <node id="`, id, `"`)
		w.close("node", values(data, "n", ofNodes, func(f field) string { return f.texts[u] }))
	}
	w.eachLink(func(l link) {
		w.put(`    <edge source="`, ids[l.U], `" target="`, ids[l.V], `"`)
		if id := (field{texts: w.IDs}).of(l); id != "" {
			w.put(` id="`, xmlText(id), `"`)
		}
		if l.directed && !w.allDirected() {
			w.put(` directed="true"`)
		}
		w.put(">")
		if w.weighted {
			w.put(`<data key="weight">`, formatNumber(l.Weight), `</data>`)
		}
		w.put(values(data, "d", w.ofEdges, func(f field) string { return f.of(l) }), "</edge>\n")
	})
	w.put("  </graph>\n</graphml>\n")
}

// holds reports whether a declared type can hold values of a kind.
func holds(declared, kind string) bool {
	return declared == "string" || kind == "long" && declared == "int" || (kind == "long" || kind == "double") && (declared == "float" || declared == "double")
}

// graphMLNodes returns ids that the schema allows. If they are not the names, the first field has those as labels.
func (w *writing) graphMLNodes(osmnx bool) (ids []string, list []field) {
	names, list := w.spelled(func(name string) string { return name }), w.xmlNodeFields()
	if slices.ContainsFunc(names, func(name string) bool { return name != strings.TrimSpace(name) }) { // A label would lose the spaces.
		return w.spelled(safe.XML), list
	}
	ids, used := slices.Clone(names), map[string]bool{}
	for _, name := range names {
		used[name] = true
	}
	old := w.nodeField("old_id")
	for u, name := range names {
		if osmnx && old >= 0 { // Its ids must be numbers.
			name = cmp.Or(w.ofNodes[old].texts[u], name)
		}
		id := strings.Map(tokenRune, name)
		for stem, n := id, u; id != names[u] && used[id]; n++ {
			id = stem + "." + strconv.Itoa(n)
		}
		ids[u], used[id] = id, true
	}
	if slices.Equal(ids, names) {
		return ids, list
	}
	label := field{name: "label", kind: "string", texts: names}
	if len(list) > 0 && list[0].name == "label" {
		if slices.Equal(list[0].texts, names) {
			return ids, list
		}
		list[0].name = "old_label"
	}
	return ids, slices.Insert(list, 0, label)
}

// tokenRune keeps to the characters that every edition of XML allows in a name token.
func tokenRune(r rune) rune {
	for _, span := range [][2]rune{{'-', '.'}, {'0', ':'}, {'A', 'Z'}, {'a', 'z'}, {'À', 'Ö'}, {'Ø', 'ö'}, {'ø', 'ı'}, {'Ł', 'ň'}, {'Ŋ', 'ž'}, {'Α', 'Ρ'}, {'Σ', 'ώ'}, {'А', 'я'}, {'一', '龥'}} {
		if span[0] <= r && r <= span[1] {
			return r
		}
	}
	return '_'
}
