package markup

import (
	"cmp"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// graphML reads the first graph of a file, with any graphs within its nodes.
type graphML struct {
	*reading.Reading
	keys           map[[2]string]string // the names of attributes, by domain and id
	ofNode, ofEdge defaults
	key, domain    string // of the open key or data element
	graphs         int
	directed       []bool  // the default of each open graph, outermost first
	nodes          []*item // the open ones, likewise
	edge           *item
}

// GraphML follows the "GraphML Primer", by Ulrik Brandes, Markus Eiglsperger and Jürgen Lerner.
func GraphML(r *reading.Reading) error {
	if r.Keeps() {
		r.Kept.Types = map[string]string{}
	}
	g := &graphML{Reading: r, keys: map[[2]string]string{}}
	return Walk(r, "graphml", g.start, g.end)
}

func (g *graphML) start(name, parent string, attributes []reading.Attribute) error {
	get := func(name string) string { return reading.TakeAttribute(&attributes, name) }
	if name == "graph" && parent == "graphml" {
		if g.graphs++; g.graphs == 2 {
			g.NoteOtherGraphs()
		}
	}
	switch {
	case g.graphs > 1:
	case name == "key" && parent == "graphml":
		g.key, g.domain = get("id"), cmp.Or(get("for"), "all")
		title := cmp.Or(get("attr.name"), g.key)
		g.keys[[2]string{g.domain, g.key}], g.keys[[2]string{"", g.key}] = title, title
		if g.Keeps() && len(g.Kept.Types) < 3*reading.MostKept {
			g.Kept.Types[g.domain+" "+title] = cmp.Or(get("attr.type"), "string")
		}
	case name == "graph":
		g.directed = append(g.directed, get("edgedefault") == "directed")
	case name == "node" && parent == "graph":
		g.nodes = append(g.nodes, &item{id: get("id")})
		return g.Declare(0, g.nodes[len(g.nodes)-1].id, "")
	case name == "edge" && parent == "graph":
		if g.edge != nil {
			return fault.At(0, "an edge lies within an edge").Fix("Move it out to the graph")
		}
		own := get("directed")
		g.Edges.Direct(own == "true" || own == "1" || own == "" && g.directed[len(g.directed)-1])
		g.edge = &item{line: g.Text.Number(), source: get("source"), target: get("target"), id: get("id")}
		g.edge.attributes = attributes
	case name == "hyperedge":
		return fault.At(0, "a hyperedge joins more than two nodes").Fix("Replace it with plain edges")
	case name == "data":
		g.key, g.domain = "", parent
		if parent == "node" || parent == "edge" || parent == "graph" && len(g.nodes) == 0 {
			g.key = get("key")
		}
	case name == "Geometry" && g.edge == nil && len(g.nodes) > 0 && g.Keeps(): // yEd's
		node := g.nodes[len(g.nodes)-1]
		return cmp.Or(node.with(g.Reading, "x", get("x")), node.with(g.Reading, "y", get("y")))
	}
	return nil
}

func (g *graphML) end(name, text string) error {
	key := cmp.Or(g.keys[[2]string{g.domain, g.key}], g.keys[[2]string{"", g.key}], g.key)
	switch {
	case g.graphs > 1:
	case name == "graph":
		g.directed = g.directed[:len(g.directed)-1]
	case name == "default":
		if g.domain == "edge" || g.domain == "all" {
			g.ofEdge.add(g.Reading, key, text)
		}
		if g.domain == "node" || g.domain == "all" {
			g.ofNode.add(g.Reading, key, text)
		}
	case name == "edge" && g.edge != nil:
		e := g.edge
		g.edge = nil
		g.Identify(e.id)
		return g.Record(e.line, e.source, e.target, reading.WithDefaults(e.attributes, g.ofEdge))
	case g.edge != nil:
		if name == "data" && key != "" && text != "" {
			return g.edge.with(g.Reading, key, text)
		}
	case len(g.nodes) > 0:
		return g.endInNode(name, key, text)
	case name == "data":
		g.DescribeGraph(key, text)
	}
	return nil
}

func (g *graphML) endInNode(name, key, text string) error {
	node := g.nodes[len(g.nodes)-1]
	switch {
	case name == "node":
		g.nodes = g.nodes[:len(g.nodes)-1]
		return g.Declare(0, node.id, node.label, reading.WithDefaults(node.attributes, g.ofNode)...)
	case node.label == "" && (name == "NodeLabel" || name == "data" && (strings.EqualFold(key, "label") || strings.EqualFold(key, "name"))): // the first is yEd's
		node.label = text
	case name == "data" && g.Keeps():
		return node.with(g.Reading, key, text)
	}
	return nil
}
