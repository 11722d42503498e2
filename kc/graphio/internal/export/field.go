package export

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/annotated"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// field is a score or an attribute, ready to write.
type field struct {
	name string
	kind string // "long", "double", "boolean" or "string", as GraphML and GEXF both say
	// One of these holds its values: scores by edge, or texts by link or by node.
	scores []float64
	texts  []string
}

func (f field) of(l link) string {
	switch {
	case f.scores != nil:
		return formatNumber(f.scores[l.edge])
	case l.index >= 0 && f.texts != nil:
		return f.texts[l.index]
	}
	return ""
}

// plan settles what is written. The links take the place of the graph's edges only
// if they have more to say.
func (w *writing) plan(format string, columns []Column) {
	taken := []string{"source", "target", "weight", "id"}
	for _, c := range columns {
		w.ofEdges = append(w.ofEdges, field{name: c.Name, kind: "double", scores: append([]float64{}, c.Values...)})
	}
	if w.Directed != nil {
		taken = append(taken, "type", "directed")
	}
	if format == "gexf" { // NetworkX passes the attributes beside an argument of this name.
		taken = append(taken, "key")
	}
	stale := func(a reading.Values) bool {
		return slices.ContainsFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, a.Name) })
	}
	if links := slices.DeleteFunc(slices.Clone(w.Links), stale); len(links) > 0 || w.Directed != nil || w.X != nil && w.From != nil || w.IDs != nil && format == "graphml" {
		w.byPair, w.weighted = w.ByPair(), w.Weights != nil
		w.ofEdges = append(w.ofEdges, fields(links, func(name string) bool {
			return slices.Contains(taken, table.Fold(name)) || !w.weighted && table.NamesRole(name, table.Weight)
		})...)
	}
	w.ofNodes = fields(w.Nodes, func(name string) bool { return strings.EqualFold(name, "id") })
}

// fields renames the attributes that a reader would take for something else.
func fields(attributes []reading.Values, reserved func(name string) bool) (list []field) {
	for _, a := range attributes {
		name := a.Name
		for reserved(name) || name != a.Name && slices.Contains(annotated.Names(attributes), name) {
			name = "old_" + name
		}
		list = append(list, field{name: name, kind: kindOf(a.Values), texts: a.Values})
	}
	return list
}

// kindOf keeps as text whatever a number would not spell back, such as 007.
func kindOf(values []string) string {
	every := func(test func(string) bool) bool {
		return !slices.ContainsFunc(values, func(value string) bool { return value != "" && !test(value) })
	}
	switch {
	case every(func(value string) bool { _, ok := names.Integer(strings.TrimPrefix(value, "-")); return ok }):
		return "long"
	case every(isNumber):
		return "double"
	case every(func(value string) bool { return value == "true" || value == "false" }):
		return "boolean"
	}
	return "string"
}

// isNumber accepts what JSON does, but for whole numbers too long for a float64.
func isNumber(value string) bool {
	_, ok := number.Plain(value)
	return ok && json.Valid([]byte(value)) && (len(value) < 16 || strings.ContainsAny(value, ".eE"))
}

// about returns an attribute of the whole graph, or "".
func (w *writing) about(name string) string {
	if i := slices.Index(annotated.Names(w.Whole), name); i >= 0 {
		return w.Whole[i].Values[0]
	}
	return ""
}

// credit returns the attribution as a line of free text, or "".
func (w *writing) credit() string {
	words := strings.FieldsFunc(w.about(reading.Attribution), func(r rune) bool { return r <= ' ' })
	if len(words) == 0 {
		return ""
	}
	return reading.AttributionMark + strings.Join(words, " ")
}

// nodeField returns the place of a node's attribute, or −1.
func (w *writing) nodeField(name string) int {
	return slices.IndexFunc(w.ofNodes, func(f field) bool { return strings.EqualFold(f.name, name) })
}

// label returns what to show for a node.
func (w *writing) label(u int32) string {
	if i := w.nodeField("label"); i >= 0 && w.ofNodes[i].texts[u] != "" {
		return w.ofNodes[i].texts[u]
	}
	return w.g.Name(u)
}

// axes returns the names of the coordinates.
func (w *writing) axes() [2]string {
	if w.Geographic {
		return [2]string{"longitude", "latitude"}
	}
	return [2]string{"x", "y"}
}

// coordinates returns those of some nodes, as fields with a prefix to their names.
func (w *writing) coordinates(prefix string, nodes []int32) (list []field) {
	for axis, values := range [2][]float64{w.X, w.Y} {
		f := field{name: prefix + w.axes()[axis], kind: "double", texts: make([]string, len(nodes))}
		for i, u := range nodes {
			f.texts[i] = formatNumber(values[u])
		}
		list = append(list, f)
	}
	return list
}
