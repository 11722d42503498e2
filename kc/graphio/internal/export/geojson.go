package export

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/format/geometry"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// writeGeoJSON writes a line for each link, and then a point for each node.
func writeGeoJSON(w *writing) {
	w.put(`{"type":"FeatureCollection",`)
	if system := w.about("crs"); system != "" && !strings.EqualFold(system, "epsg:4326") {
		w.put(`"crs":{"type":"name","properties":{"name":`, quoteJSON(system), `}},`)
	}
	if credit := w.about(reading.Attribution); credit != "" {
		w.put(`"`, reading.Attribution, `":`, quoteJSON(credit), ",")
	}
	w.put(`"features":[`)
	separator := "\n"
	begin := func(kind, coordinates string) {
		w.put(separator, `{"type":"Feature","geometry":{"type":"`, kind, `","coordinates":`, coordinates, `},"properties":{`)
		separator = ",\n"
	}
	property := func(f field, value string) {
		if value == "" || strings.HasSuffix(value, "inity") && f.kind == "double" {
			return
		}
		if f.kind == "string" {
			value = quoteJSON(value)
		}
		w.put(",", quoteJSON(f.name), ":", value)
	}
	names := w.spelled(quoteJSON)
	course := slices.IndexFunc(w.ofEdges, func(f field) bool { return f.name == reading.Geometry })
	w.eachLink(func(l link) {
		line := "[" + position(w.X[l.U], w.Y[l.U]) + "," + position(w.X[l.V], w.Y[l.V]) + "]"
		if course >= 0 {
			line = cmp.Or(lineOf(w.ofEdges[course].of(l)), line)
		}
		begin("LineString", line)
		w.put(`"source":`, names[l.U], `,"target":`, names[l.V])
		if w.weighted {
			w.put(`,"weight":`, formatNumber(l.Weight))
		}
		if w.Directed != nil {
			w.put(`,"directed":`, strconv.FormatBool(l.directed))
		}
		for i, f := range w.ofEdges {
			if i != course {
				property(f, f.of(l))
			}
		}
		w.put("}}")
	})
	for u, name := range names {
		begin("Point", position(w.X[u], w.Y[u]))
		w.put(`"id":`, name)
		for _, f := range w.ofNodes {
			property(f, f.texts[u])
		}
		w.put("}}")
	}
	w.put("\n]}\n")
}

func position(x, y float64) string { return "[" + formatNumber(x) + "," + formatNumber(y) + "]" }

// lineOf turns a line in well-known text into coordinates, or returns "".
func lineOf(wkt string) string {
	parts, err := geometry.ParseWKT(wkt)
	if err != nil || len(parts) == 0 {
		return ""
	}
	var positions []string
	for _, p := range slices.Concat(parts...) {
		positions = append(positions, position(p.X, p.Y))
	}
	return "[" + strings.Join(positions, ",") + "]"
}

func quoteJSON(text string) string {
	quoted, _ := json.Marshal(text) // a string always has a JSON form
	return string(quoted)
}
