// Package editable is the one owner of a graph or a chain that changes. The tracker, what-if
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
	roll
}

// New copies a graph that has at least one node.
func New(g *graph.Graph) *Graph {
	e := &Graph{Net: network.NewComponents(g), roll: newRoll(g.Nodes(), g.Name)}
	e.Anchor = e.Net.Largest(0)
	e.Circuit = change.NewCircuit(e.Net, e.Anchor)
	return e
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

// Volume returns the sum of all the degrees.
func (g *Graph) Volume() float64 { return g.Net.Volume() }

// Size returns that of the largest component.
func (g *Graph) Size() network.Size { return g.Net.Size(g.Anchor) }

// LeftOut says what is not in that.
func (g *Graph) LeftOut() []string { return LeftOut(g.Net.Total(), g.Size()) }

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
	edit := Edit{network.Change{U: g.number(u), V: g.number(v), Before: before, After: weight}, nodes}
	g.Net.Resize(len(g.names))
	return edit
}

func (g *Graph) perform(c network.Change) network.Event {
	e := g.Net.Perform(c, g.Anchor)
	g.Anchor = e.Anchor
	g.edits++
	g.Circuit.Note(e)
	return e
}

// truncate drops the last nodes, which have no edges.
func (g *Graph) truncate(nodes int) {
	g.forget(nodes)
	g.Net.Resize(nodes)
}
