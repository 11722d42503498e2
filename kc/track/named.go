package track

import (
	"errors"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// namedGraph is a changing graph whose nodes go by name.
type namedGraph struct {
	net     *network.Components
	names   []string
	numbers map[string]int32
	loops   bool // whether updates may add any
}

func newNamedGraph(g *graph.Graph, loops bool) (*namedGraph, error) {
	if g == nil || g.Nodes() == 0 {
		return nil, errors.New("the graph has no nodes: start from at least one")
	}
	n := &namedGraph{net: network.NewComponents(g), numbers: make(map[string]int32, g.Nodes()), loops: loops}
	for u := range int32(g.Nodes()) {
		name := g.Name(u)
		if _, taken := n.numbers[name]; taken {
			return nil, fmt.Errorf("two nodes are named %q, so an update could not tell them apart: give each its own name", name)
		}
		n.names, n.numbers[name] = append(n.names, name), u
	}
	return n, nil
}

func (n *namedGraph) weight(u, v string) float64 {
	a, knownU := n.numbers[u]
	b, knownV := n.numbers[v]
	if !knownU || !knownV {
		return 0
	}
	return n.net.Weight(a, b)
}

func (n *namedGraph) copy() (*graph.Graph, error) {
	nodes := make([]int32, len(n.names))
	for u := range nodes {
		nodes[u] = int32(u)
	}
	g, err := n.net.Graph(nodes)
	if err != nil {
		return nil, err
	}
	return g.WithNames(slices.Clone(n.names))
}

// change returns an update in node numbers, and makes the nodes that it lacks.
func (n *namedGraph) change(u Update, before, after float64) network.Change {
	return network.Change{U: n.number(u.U), V: n.number(u.V), Before: before, After: after}
}

func (n *namedGraph) number(name string) int32 {
	u, known := n.numbers[name]
	if !known {
		u = int32(len(n.names))
		n.numbers[name], n.names = u, append(n.names, name)
		n.net.Resize(len(n.names))
	}
	return u
}

// revert takes back a change, and the nodes made for it beyond the given count.
func (n *namedGraph) revert(c network.Change, nodes int) {
	n.net.Apply(c.Inverse())
	for _, name := range n.names[nodes:] {
		delete(n.numbers, name)
	}
	n.names = n.names[:nodes]
	n.net.Resize(nodes)
}
