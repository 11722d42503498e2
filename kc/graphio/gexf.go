//go:build !lite

package graphio

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// gexf reads Gephi's format. A graph that changes in time is read as the union
// of all its moments.
type gexf struct {
	*reading
	titles   map[string]string // of the edges' attributes, by id
	forEdges bool              // the open list of attributes describes edges
	edge     *xmlEdge
	weights  int // the values that the open edge has given for the weight
}

func readGEXF(r *reading) error {
	return r.walkXML("gexf", &gexf{reading: r, titles: map[string]string{}})
}

func (g *gexf) start(name, parent string, attributes []attribute) error {
	get := func(names ...string) string { return takeAttribute(&attributes, names...) }
	switch {
	case name == "graph":
		g.edges.directed = get("defaultedgetype") == "directed"
		if get("mode") == "dynamic" && parent == "gexf" {
			g.note("The graph changes in time. Every edge that it ever has was read.")
		}
	case name == "attributes":
		g.forEdges = get("class") == "edge"
	case name == "attribute" && g.forEdges:
		id := get("id")
		g.titles[id] = cmp.Or(get("title"), id)
	case name == "node" && parent == "nodes":
		return g.declare(0, get("id"), get("label"))
	case name == "edge" && parent == "edges":
		g.edges.directed = g.edges.directed || get("type") == "directed"
		g.edge, g.weights = &xmlEdge{line: g.text.Number(), source: get("source"), target: get("target")}, 0
		get("id")
		g.edge.attributes = attributes
	case name == "attvalue" && g.edge != nil:
		id := get("for", "id")
		return g.addValue(cmp.Or(g.titles[id], id), get("value"))
	}
	return nil
}

func (g *gexf) addValue(title, value string) error {
	if strings.EqualFold(title, cmp.Or(g.options.Weight, "weight")) && g.wantsWeights() {
		if g.weights++; g.weights > 1 {
			return fault.At(0, "an edge has several weights, for different times").
				Settle("unweighted", "Export one moment of the graph, or use --unweighted")
		}
		// Gephi writes weight="1.0" beside an attribute of that name.
		g.edge.attributes = slices.DeleteFunc(g.edge.attributes, func(a attribute) bool {
			return strings.EqualFold(a.name, title) && (a.value == "1" || a.value == "1.0")
		})
	}
	return g.with(g.edge, title, value)
}

func (g *gexf) end(name, _ string) error {
	e := g.edge
	if name != "edge" || e == nil {
		return nil
	}
	g.edge = nil
	return g.record(e.line, e.source, e.target, e.attributes)
}
