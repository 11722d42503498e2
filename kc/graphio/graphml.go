//go:build !lite

package graphio

import (
	"cmp"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// graphML reads the first graph of a file, with any graphs within its nodes.
type graphML struct {
	*reading
	keys     map[string]string // the names of attributes, by id
	defaults []attribute       // of edges; only one that can be a weight is kept
	key      string            // the id of the open key or data element
	forEdges bool              // the open key describes edges
	graphs   int
	nodes    []graphMLNode // the open ones, outermost first
	edge     *xmlEdge
}

type graphMLNode struct{ id, label string }

func readGraphML(r *reading) error {
	return r.walkXML("graphml", &graphML{reading: r, keys: map[string]string{}})
}

func (g *graphML) start(name, parent string, attributes []attribute) error {
	get := func(name string) string { return takeAttribute(&attributes, name) }
	if name == "graph" && parent == "graphml" {
		if g.graphs++; g.graphs == 2 {
			g.noteOtherGraphs()
		}
	}
	switch {
	case g.graphs > 1:
	case name == "key" && parent == "graphml":
		domain := get("for")
		g.key, g.forEdges = get("id"), domain == "edge" || domain == "all" || domain == ""
		g.keys[g.key] = cmp.Or(get("attr.name"), g.key)
	case name == "graph":
		g.edges.directed = g.edges.directed || get("edgedefault") == "directed"
	case name == "node" && parent == "graph":
		g.nodes = append(g.nodes, graphMLNode{id: get("id")})
		return g.declare(0, g.nodes[len(g.nodes)-1].id, "")
	case name == "edge" && parent == "graph":
		if g.edge != nil {
			return fault.At(0, "an edge lies within an edge").Fix("Move it out to the graph")
		}
		g.edges.directed = g.edges.directed || get("directed") == "true"
		g.edge = &xmlEdge{line: g.text.Number(), source: get("source"), target: get("target")}
		g.edge.attributes = attributes
	case name == "hyperedge":
		return fault.At(0, "a hyperedge joins more than two nodes").Fix("Replace it with plain edges")
	case name == "data":
		if g.key = ""; parent == "node" || parent == "edge" {
			g.key = get("key")
		}
	}
	return nil
}

func (g *graphML) end(name, text string) error {
	key := cmp.Or(g.keys[g.key], g.key)
	switch {
	case g.graphs > 1:
	case name == "default" && g.forEdges && text != "" && strings.EqualFold(key, cmp.Or(g.options.Weight, "weight")):
		g.defaults = []attribute{{key, text}}
	case name == "edge" && g.edge != nil:
		e := g.edge
		g.edge = nil
		if len(g.defaults) > 0 && findAttribute(e.attributes, g.defaults[0].name) < 0 {
			e.attributes = append(e.attributes, g.defaults...)
		}
		return g.record(e.line, e.source, e.target, e.attributes)
	case g.edge != nil:
		if name == "data" && key != "" && text != "" {
			return g.with(g.edge, key, text)
		}
	case len(g.nodes) == 0:
	case name == "node":
		node := g.nodes[len(g.nodes)-1]
		g.nodes = g.nodes[:len(g.nodes)-1]
		return g.declare(0, node.id, node.label)
	case name == "NodeLabel" || name == "data" && (strings.EqualFold(key, "label") || strings.EqualFold(key, "name")): // the first is yEd's
		node := &g.nodes[len(g.nodes)-1]
		node.label = cmp.Or(node.label, text)
	}
	return nil
}
