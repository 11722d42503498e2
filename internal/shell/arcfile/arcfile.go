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

// Places returns the coordinates of each of a chain's states, or nil.
func Places(n *graphio.Network, c *chain.Chain) (x, y []float64) {
	if n.X == nil {
		return nil, nil
	}
	numbers := component.Numbers(n.Graph.Nodes(), n.Graph.Name)
	x, y = slices.Repeat([]float64{math.NaN()}, c.States()), slices.Repeat([]float64{math.NaN()}, c.States())
	for u := range int32(c.States()) {
		if was, found := numbers[c.Name(u)]; found {
			x[u], y[u] = n.X[was], n.Y[was]
		}
	}
	return x, y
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
