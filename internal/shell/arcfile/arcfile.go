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
	return oneWay(network, c), nil
}

// oneWay makes every link an arc. Where the chain has the way back too and no link stands for that, as on a two-way street, it adds one.
func oneWay(n *graphio.Network, c *chain.Chain) *graphio.Network {
	states, listed := component.Namesakes(n.Graph.Nodes(), n.Graph.Name, component.Numbers(c.States(), c.Name)), map[[2]int32]bool{}
	for i, u := range n.From {
		listed[[2]int32{u, n.To[i]}] = true
	}
	for i, u := range n.From {
		v := n.To[i]
		if listed[[2]int32{v, u}] || min(states[u], states[v]) < 0 || c.Weight(states[v], states[u]) == 0 {
			continue
		}
		n.From, n.To = append(n.From, v), append(n.To, u)
		if n.Weights != nil {
			n.Weights = append(n.Weights, n.Weights[i])
		}
		if n.LinkIDs != nil {
			n.LinkIDs = append(n.LinkIDs, n.LinkIDs[i])
		}
		for k, a := range n.LinkAttributes {
			value := a.Values[i]
			if a.Name == "geometry" {
				value = backwards(value)
			}
			n.LinkAttributes[k].Values = append(a.Values, value)
		}
	}
	n.Directed = slices.Repeat([]bool{true}, len(n.From))
	return n
}

// backwards turns a line in well-known text round. It drops any other shape.
func backwards(wkt string) string {
	kind, rest, _ := strings.Cut(wkt, "(")
	points := strings.Split(strings.TrimRight(rest, ") "), ",")
	if !strings.HasPrefix(strings.ToUpper(kind), "LINESTRING") {
		return ""
	}
	for i, point := range points {
		points[i] = strings.TrimSpace(point)
	}
	slices.Reverse(points)
	return kind + "(" + strings.Join(points, ", ") + ")"
}

// NodeNotes returns what reading a network says that reading its graph does not: the notes on a table beside the edges.
func NodeNotes(report graphio.Report) []string {
	return slices.DeleteFunc(slices.Clone(report.Notes), func(note string) bool { return !strings.Contains(note, "table of nodes") })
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

// Edited is [Of] for an edited chain, with what the original's network, from [Read], says of the nodes and arcs that remain.
func Edited(original *graphio.Network, c *chain.Chain) (*graphio.Network, error) {
	n, err := Of(c)
	if err != nil {
		return nil, err
	}
	nodes, links := namesakes(original, c.States(), c.Name), map[[2]int32]int32{}
	for i, u := range slices.Backward(original.From) {
		links[[2]int32{u, original.To[i]}] = int32(i)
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
		a.Values = component.Pick(a.Values, arcs, "")
		for i := 0; i < len(arcs) && strings.EqualFold(a.Name, "oneway"); i++ {
			if c.Weight(n.To[i], n.From[i]) == 0 { // Otherwise a reader would put back a way that was closed.
				a.Values[i] = "True"
			}
		}
		n.LinkAttributes = append(n.LinkAttributes, a)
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
