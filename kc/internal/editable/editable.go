// Package editable is the one owner of a graph that changes. The tracker, what-if
// and the page's engine all edit through it, and its solver hears of every edit.
// An edit, an undo and a preview copy nothing, and cost the same after any number of others.
package editable

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/change"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// Graph is a changing graph whose nodes go by name. It is for one goroutine at a
// time. Read its fields, but change it only by its methods.
type Graph struct {
	Net     *network.Components
	Anchor  int32           // a node of the largest component
	Circuit *change.Circuit // of that component
	Edits   int             // how many it has had, those that undo included

	names   []string
	numbers map[string]int32 // of the first node with each name
}

// New copies a graph that has at least one node.
func New(g *graph.Graph) *Graph {
	e := &Graph{Net: network.NewComponents(g), names: make([]string, g.Nodes()), numbers: make(map[string]int32, g.Nodes())}
	for u := int32(g.Nodes()) - 1; u >= 0; u-- {
		e.names[u] = g.Name(u)
		e.numbers[e.names[u]] = u
	}
	e.Anchor = e.Net.Largest(0)
	e.Circuit = change.NewCircuit(e.Net, e.Anchor)
	return e
}

// Names returns the nodes' names. They are good until the next edit.
func (g *Graph) Names() []string { return g.names }

// Find returns the first node with a name.
func (g *Graph) Find(name string) (u int32, found bool) {
	u, found = g.numbers[name]
	return u, found
}

// Weight returns the weight of the edge between two nodes, or 0 if there is none.
func (g *Graph) Weight(u, v string) float64 {
	a, knownU := g.numbers[u]
	b, knownV := g.numbers[v]
	if !knownU || !knownV {
		return 0
	}
	return g.Net.Weight(a, b)
}

// Copy returns the whole graph as it now is, with names.
func (g *Graph) Copy() (*graph.Graph, error) {
	nodes := make([]int32, len(g.names))
	for u := range nodes {
		nodes[u] = int32(u)
	}
	whole, err := g.Net.Graph(nodes)
	if err != nil {
		return nil, err
	}
	return whole.WithNames(slices.Clone(g.names))
}

// An Edit is what it takes to undo a call of [Graph.Set].
type Edit struct {
	change network.Change
	Nodes  int // that the graph had before
}

// Set gives the edge between two nodes another weight, and makes the nodes if they are new.
func (g *Graph) Set(u, v string, weight float64) (network.Event, Edit) {
	edit := g.prepare(u, v, weight)
	return g.perform(edit.change), edit
}

// Undo takes back the latest edit that is still in force, and the nodes made for it.
func (g *Graph) Undo(edit Edit) network.Event {
	e := g.perform(edit.change.Inverse())
	g.truncate(edit.Nodes)
	return e
}

func (g *Graph) prepare(u, v string, weight float64) Edit {
	nodes, before := len(g.names), g.Weight(u, v)
	return Edit{network.Change{U: g.number(u), V: g.number(v), Before: before, After: weight}, nodes}
}

func (g *Graph) number(name string) int32 {
	u, known := g.numbers[name]
	if !known {
		u = int32(len(g.names))
		g.numbers[name], g.names = u, append(g.names, name)
		g.Net.Resize(len(g.names))
	}
	return u
}

func (g *Graph) perform(c network.Change) network.Event {
	e := g.Net.Perform(c, g.Anchor)
	g.Anchor = e.Anchor
	g.Edits++
	g.Circuit.Note(e)
	return e
}

// truncate drops the last nodes, which have no edges.
func (g *Graph) truncate(nodes int) {
	for _, name := range g.names[nodes:] {
		delete(g.numbers, name)
	}
	g.names = g.names[:nodes]
	g.Net.Resize(nodes)
}
