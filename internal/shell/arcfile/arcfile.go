// Package arcfile joins a chain to what its file says, and its arcs' scores to that.
package arcfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Read returns the network of a chain. That of a directed graph comes from read, which takes the file without its
// directions. Any other has only its arcs, since reading it as a network would change them.
func Read(c *chain.Chain, read func() (*graphio.Network, error)) (*graphio.Network, error) {
	if c.Kind() != chain.Directed {
		return Of(c)
	}
	network, err := read()
	if err != nil { // Not every directed file can be read so.
		return Of(c)
	}
	if network.Directed == nil {
		network.Directed = slices.Repeat([]bool{true}, len(network.From))
	}
	return network, nil
}

// Of returns a network with a link for each arc.
func Of(c *chain.Chain) (n *graphio.Network, err error) {
	n, names := &graphio.Network{Directed: slices.Repeat([]bool{true}, c.Arcs())}, make([]string, c.States())
	for u := range names {
		names[u] = c.Name(int32(u))
	}
	for a := range c.All() {
		n.From, n.To, n.Weights = append(n.From, a.From), append(n.To, a.To), append(n.Weights, a.Weight)
	}
	if n.Graph, err = graph.FromArrays(c.States(), n.From, n.To, n.Weights); err == nil {
		n.Graph, err = n.Graph.WithNames(names)
	}
	return n, err
}

// Edited is [Of] for an edited chain, with what the original's network says of the nodes and arcs that remain.
func Edited(original *graphio.Network, c *chain.Chain) (*graphio.Network, error) {
	n, err := Of(c)
	if err != nil {
		return nil, err
	}
	nodes, links := namesakes(original, c.States(), c.Name), map[[2]int32]int32{}
	for i, u := range slices.Backward(original.From) {
		links[[2]int32{u, original.To[i]}] = int32(i)
		if original.Directed != nil && !original.Directed[i] {
			links[[2]int32{original.To[i], u}] = int32(i)
		}
	}
	arcs := slices.Repeat([]int32{-1}, len(n.From))
	for i, u := range n.From {
		if link, found := links[[2]int32{nodes[u], nodes[n.To[i]]}]; found {
			arcs[i] = link
		}
	}
	for _, a := range original.NodeAttributes {
		n.NodeAttributes = append(n.NodeAttributes, graphio.Attribute{Name: a.Name, Values: component.Pick(a.Values, nodes, "")})
	}
	for _, a := range original.LinkAttributes {
		n.LinkAttributes = append(n.LinkAttributes, graphio.Attribute{Name: a.Name, Values: component.Pick(a.Values, arcs, "")})
	}
	n.X, n.Y = Places(original, c.States(), c.Name)
	n.Geographic, n.GraphAttributes, n.Types = original.Geographic, original.GraphAttributes, original.Types
	return n, nil
}

// namesakes returns the network's node for each of so many names, or −1.
func namesakes(n *graphio.Network, count int, name func(int32) string) []int32 {
	return component.Namesakes(count, name, component.Numbers(n.Graph.Nodes(), n.Graph.Name))
}

// Places returns the coordinates for each of so many names, or nil.
func Places(n *graphio.Network, count int, name func(int32) string) (x, y []float64) {
	if n.X == nil {
		return nil, nil
	}
	nodes := namesakes(n, count, name)
	return component.Pick(n.X, nodes, math.NaN()), component.Pick(n.Y, nodes, math.NaN())
}

// Scored returns the network with a value of each column on each link that is one of some arcs, whose ends have the given names.
// A column has a value for each of those arcs, and replaces any attribute of its name.
func Scored(n *graphio.Network, arcs []graph.Edge, name func(int32) string, columns []graphio.EdgeColumn) *graphio.Network {
	numbers, places := component.Numbers(n.Graph.Nodes(), n.Graph.Name), make(map[[2]int32]int, len(arcs))
	for i, a := range arcs {
		u, hasU := numbers[name(a.U)]
		if v, hasV := numbers[name(a.V)]; hasU && hasV {
			places[[2]int32{u, v}] = i
		}
	}
	scored := *n
	for _, c := range columns {
		values := make([]string, len(n.From))
		for link, u := range n.From {
			if i, found := places[[2]int32{u, n.To[link]}]; found && !math.IsNaN(c.Values[i]) {
				values[link] = strconv.FormatFloat(c.Values[i], 'g', -1, 64)
			}
		}
		kept := slices.DeleteFunc(slices.Clone(scored.LinkAttributes), func(a graphio.Attribute) bool { return strings.EqualFold(a.Name, c.Name) })
		scored.LinkAttributes = append(kept, graphio.Attribute{Name: c.Name, Values: values})
	}
	return &scored
}
