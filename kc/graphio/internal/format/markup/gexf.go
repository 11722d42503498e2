package markup

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// gexf reads Gephi's format. A graph that changes in time is read as the union
// of all its moments.
type gexf struct {
	*reading.Reading
	titles         map[[2]string]string // of the attributes, by class and id
	dynamic        map[string]bool      // the ids of the edges' attributes that change in time
	ofNode, ofEdge defaults
	class, title   string  // of the open list of attributes, and of the open one in it
	changing       bool    // that list is dynamic
	edgeType       string  // the default
	nodes          []*item // the open ones, outermost first
	edge           *item
	mutual         bool   // the open edge stands for an arc each way
	weight         string // the value that it has given for the weight, among its values
}

// GEXF follows the "GEXF 1.3 Primer", of the GEXF Working Group.
func GEXF(r *reading.Reading) error {
	g := &gexf{Reading: r, titles: map[[2]string]string{}, dynamic: map[string]bool{}}
	return Walk(r, "gexf", g.start, g.end)
}

func (g *gexf) start(name, parent string, attributes []reading.Attribute) error {
	get := func(names ...string) string { return reading.TakeAttribute(&attributes, names...) }
	switch {
	case name == "graph":
		g.edgeType = get("defaultedgetype")
		if get("mode") == "dynamic" && parent == "gexf" {
			g.Note("The graph changes in time. Every edge that it ever has was read.")
		}
	case name == "attributes":
		g.class, g.changing = get("class"), get("mode") == "dynamic"
	case name == "attribute":
		id := get("id")
		g.title = cmp.Or(get("title"), id)
		g.titles[[2]string{g.class, id}] = g.title
		if g.class == "edge" {
			g.dynamic[id] = g.changing
		}
	case name == "node" && parent == "nodes":
		node := &item{id: get("id"), label: get("label")}
		g.nodes = append(g.nodes, node)
		return g.Declare(0, node.id, node.label)
	case name == "edge" && parent == "edges":
		kind := cmp.Or(get("type"), g.edgeType)
		g.mutual, g.weight = kind == "mutual", ""
		g.Edges.Direct(kind == "directed" || g.mutual)
		g.edge = &item{line: g.Text.Number(), source: get("source"), target: get("target")}
		get("id")
		g.edge.attributes = attributes
	case name == "attvalue" && g.edge != nil:
		id := get("for", "id")
		timed := g.dynamic[id] || get("start", "end", "startopen", "endopen", "timestamp") != ""
		return g.addValue(cmp.Or(g.titles[[2]string{"edge", id}], id), get("value"), timed)
	case g.edge != nil || len(g.nodes) == 0 || !g.Keeps():
	case name == "attvalue":
		id := get("for", "id")
		return g.nodes[len(g.nodes)-1].with(g.Reading, cmp.Or(g.titles[[2]string{"node", id}], id), get("value"))
	case name == "position":
		node := g.nodes[len(g.nodes)-1]
		return cmp.Or(node.with(g.Reading, "x", get("x")), node.with(g.Reading, "y", get("y")))
	}
	return nil
}

func (g *gexf) addValue(title, value string, timed bool) error {
	if g.isWeight(title) {
		if g.weight != "" && g.weight != value && g.WantsWeights() {
			return fault.At(0, "an edge has several weights, for different times").
				Settle("Export one moment of the graph, or use %s", remedy.Set("unweighted", true))
		}
		g.weight = value
		g.dropOwnWeight(timed)
	}
	return g.edge.with(g.Reading, title, value)
}

func (g *gexf) isWeight(title string) bool {
	return strings.EqualFold(title, cmp.Or(g.Options.Weight, "weight"))
}

// dropOwnWeight lets an attribute take the place of the edge's own weight. A dynamic
// one always does; beside another, Gephi writes weight="1.0" for no weight.
func (g *gexf) dropOwnWeight(timed bool) {
	g.edge.attributes = slices.DeleteFunc(g.edge.attributes, func(a reading.Attribute) bool {
		return g.isWeight(a.Name) && (timed || a.Value == "1" || a.Value == "1.0")
	})
}

func (g *gexf) end(name, text string) error {
	switch e := g.edge; {
	case name == "description":
		g.FindAttribution(text)
	case name == "default" && g.class == "edge":
		g.ofEdge.add(g.Reading, g.title, text)
	case name == "default":
		g.ofNode.add(g.Reading, g.title, text)
	case name == "node" && len(g.nodes) > 0:
		node := g.nodes[len(g.nodes)-1]
		g.nodes = g.nodes[:len(g.nodes)-1]
		return g.Declare(0, node.id, node.label, reading.WithDefaults(node.attributes, g.ofNode)...)
	case name == "edge" && e != nil:
		if g.weight == "" && slices.ContainsFunc(g.ofEdge, func(a reading.Attribute) bool { return g.isWeight(a.Name) }) {
			g.dropOwnWeight(false)
		}
		g.edge = nil
		attributes := reading.WithDefaults(e.attributes, g.ofEdge)
		err := g.Record(e.line, e.source, e.target, attributes)
		if err == nil && g.mutual && e.source != e.target {
			err = g.Record(e.line, e.target, e.source, attributes)
		}
		return err
	}
	return nil
}
