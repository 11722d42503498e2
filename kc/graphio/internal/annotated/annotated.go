// Package annotated holds a graph with the attributes, coordinates and directions
// that its file gave, and carries them over to an edited graph.
package annotated

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Network is that of package graphio, which explains it.
type Network struct {
	Graph        *graph.Graph
	Nodes, Links []reading.Values
	X, Y         []float64
	Geographic   bool
	From, To     []int32
	Weights      []float64
	Directed     []bool
	Whole        []reading.Values
	Types        map[string]string
	IDs          []string
}

// Of puts together what a reading kept.
func Of(g *graph.Graph, k *reading.Kept) *Network {
	n := &Network{Graph: g, Nodes: k.Nodes.List, Links: k.Links.List, From: k.From, To: k.To, Weights: k.Weights, Directed: k.Directed,
		Whole: k.Whole.List, Types: k.Types, IDs: k.IDs}
	if !n.placeByNodes(true) && !n.placeByNodes(false) && !n.placeByPosition() {
		n.placeByLinks()
	}
	return n
}

// Names lists the names of some attributes.
func Names(attributes []reading.Values) []string {
	names := make([]string, len(attributes))
	for i, a := range attributes {
		names[i] = a.Name
	}
	return names
}

// place gives a node coordinates, if these are numbers and it has none yet.
func (n *Network) place(u int32, x, y string) {
	a, okX := number.Plain(strings.Replace(x, ",", ".", 1))
	b, okY := number.Plain(strings.Replace(y, ",", ".", 1))
	if !okX || !okY || math.IsNaN(a+b) || math.IsInf(a+b, 0) {
		return
	}
	if n.X == nil {
		n.X = slices.Repeat([]float64{math.NaN()}, n.Graph.Nodes())
		n.Y = slices.Clone(n.X)
	}
	if math.IsNaN(n.X[u]) {
		n.X[u], n.Y[u] = a, b
	}
}

// placeByNodes looks for attributes such as lon and lat, or else x and y.
func (n *Network) placeByNodes(geographic bool) bool {
	find := func(wanted byte) int {
		return slices.IndexFunc(n.Nodes, func(a reading.Values) bool {
			axis, rest, onGlobe := table.Axis(a.Name)
			return axis == wanted && onGlobe == geographic && (rest == "" || rest == "pos")
		})
	}
	x, y := find('x'), find('y')
	for u := int32(0); x >= 0 && y >= 0 && int(u) < n.Graph.Nodes(); u++ {
		n.place(u, n.Nodes[x].Values[u], n.Nodes[y].Values[u])
	}
	n.Geographic = geographic && n.X != nil
	return n.X != nil
}

// placeByPosition looks for Graphviz's pos="x,y".
func (n *Network) placeByPosition() bool {
	if i := slices.Index(Names(n.Nodes), "pos"); i >= 0 {
		for u, position := range n.Nodes[i].Values {
			x, y, _ := strings.Cut(strings.Trim(position, "()[]! "), ",")
			n.place(int32(u), strings.TrimSpace(x), strings.TrimSpace(y))
		}
	}
	return n.X != nil
}

// placeByLinks looks for a table's columns such as x1, y1, x2 and y2.
func (n *Network) placeByLinks() {
	p, found := table.PlacesIn(Names(n.Links))
	for i := 0; found && i < len(n.From); i++ {
		for side, u := range []int32{n.From[i], n.To[i]} {
			n.place(u, n.Links[p.X[side]].Values[i], n.Links[p.Y[side]].Values[i])
		}
	}
	n.Geographic = p.Geographic && n.X != nil
}

// Check refuses a network whose parts, which a caller may have changed, do not fit its graph.
func (n *Network) Check() error {
	nodes, links := n.Graph.Nodes(), len(n.From)
	fits := len(n.To) == links && len(n.X) == len(n.Y) && (n.X == nil || len(n.X) == nodes) &&
		(n.Weights == nil || len(n.Weights) == links) && (n.Directed == nil || len(n.Directed) == links) && (n.IDs == nil || len(n.IDs) == links) &&
		!slices.ContainsFunc(n.Whole, func(a reading.Values) bool { return len(a.Values) != 1 }) &&
		!slices.ContainsFunc(n.Nodes, func(a reading.Values) bool { return len(a.Values) != nodes }) &&
		!slices.ContainsFunc(n.Links, func(a reading.Values) bool { return len(a.Values) != links })
	for i := 0; fits && i < links; i++ {
		u, v := n.From[i], n.To[i]
		fits = min(u, v) >= 0 && int(max(u, v)) < nodes && n.Graph.Weight(u, v) > 0
	}
	if !fits {
		return errors.New("the network's links or attributes do not fit its graph: give a value for each node or link, and use Edited for a changed graph")
	}
	return nil
}

// ByPair lists the links of each pair of nodes, the lower first.
func (n *Network) ByPair() map[[2]int32][]int {
	links := map[[2]int32][]int{}
	for i, u := range n.From {
		pair := [2]int32{min(u, n.To[i]), max(u, n.To[i])}
		links[pair] = append(links[pair], i)
	}
	return links
}

// Mirrored reports whether each link has a mirror image, so that the two count once.
func (n *Network) Mirrored() bool { return reading.Mirrored(n.From, n.To, n.Weights) }
