// Package sketch holds the small graphs of the lesson, with a place for each
// node: the presets, the edits a reader can make, and their form in a link.
package sketch

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/internal/text/clip"
	"github.com/twoforest/twoforest/kc/graph"
)

// The limits keep every figure legible, and quick enough for the page's one thread.
const (
	MaxNodes  = 20
	MinWeight = 0.01
	MaxWeight = 100
	MaxName   = 60 // so that a link stays short
)

var errTooLarge = fmt.Errorf("the lesson draws at most %d nodes: for a larger graph, use the Estimate view", MaxNodes)

// The sheet on which nodes lie, and the least distance between two of them.
const (
	Width   = 360
	Height  = 260
	margin  = 20
	spacing = 32
)

// Sketch is a small graph as drawn. Edits return a new one and leave the old as
// it was, which is all that undo needs.
type Sketch struct {
	Nodes []svg.Point  // whole numbers, on the sheet
	Edges []graph.Edge // U < V, ordered by U and then V
	// Names are those of a graph from elsewhere, by node; later nodes have none.
	// Figures speak of nodes by their letters all the same.
	Names []string
}

// Name returns the letter of a node. Letters keep nodes apart from the many
// numbers in a figure.
func Name(u int32) string { return string('A' + u) }

// Label returns the letter of a node, and its name if it has one.
func (s Sketch) Label(u int32) string {
	if int(u) < len(s.Names) && s.Names[u] != "" {
		return Name(u) + ": " + s.Names[u]
	}
	return Name(u)
}

// EdgeName names an edge by its ends, in the order given.
func EdgeName(u, v int32) string { return Name(u) + "–" + Name(v) }

// Node returns the node with the given letter.
func (s Sketch) Node(name string) (u int32, found bool) {
	if len(name) != 1 || name[0] < 'A' || int(name[0]-'A') >= len(s.Nodes) {
		return -1, false
	}
	return int32(name[0] - 'A'), true
}

// Graph returns the sketch without its places, its nodes named by their letters.
func (s Sketch) Graph() (*graph.Graph, error) {
	g, err := graph.New(len(s.Nodes), s.Edges)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(s.Nodes))
	for u := range names {
		names[u] = Name(int32(u))
	}
	return g.WithNames(names)
}

// Weighted reports whether any edge has a weight other than 1.
func (s Sketch) Weighted() bool {
	return slices.ContainsFunc(s.Edges, func(e graph.Edge) bool { return e.Weight != 1 })
}

// Weight returns the weight of the edge between u and v, or 0 if there is none.
func (s Sketch) Weight(u, v int32) float64 {
	if i, found := s.find(u, v); found {
		return s.Edges[i].Weight
	}
	return 0
}

// Missing returns every edge that the sketch lacks, with weight 1.
func (s Sketch) Missing() []graph.Edge {
	var missing []graph.Edge
	for u := range int32(len(s.Nodes)) {
		for v := u + 1; int(v) < len(s.Nodes); v++ {
			if s.Weight(u, v) == 0 {
				missing = append(missing, graph.Edge{U: u, V: v, Weight: 1})
			}
		}
	}
	return missing
}

// Equal reports whether two sketches are the same drawing.
func (s Sketch) Equal(other Sketch) bool {
	return slices.Equal(s.Nodes, other.Nodes) && slices.Equal(s.Edges, other.Edges) && slices.Equal(s.Names, other.Names)
}

// WithNames names the first nodes. A name is cut short after [MaxName] letters.
func (s Sketch) WithNames(names []string) (Sketch, error) {
	if len(names) > len(s.Nodes) {
		return s, fmt.Errorf("there are %d names for %d nodes", len(names), len(s.Nodes))
	}
	s.Names = nil
	for _, name := range names {
		s.Names = append(s.Names, clip.Name(name, MaxName))
	}
	return s, nil
}

// WithNode adds a node at p, or as near to it as there is room.
func (s Sketch) WithNode(p svg.Point) (Sketch, error) {
	if len(s.Nodes) == MaxNodes {
		return s, errTooLarge
	}
	s.Nodes = append(slices.Clone(s.Nodes), s.room(p, -1))
	return s, nil
}

// Moved puts node u at p, or as near to it as there is room.
func (s Sketch) Moved(u int32, p svg.Point) Sketch {
	s.Nodes = slices.Clone(s.Nodes)
	s.Nodes[u] = s.room(p, u)
	return s
}

// WithoutNode removes u and its edges. Later nodes move up one letter.
func (s Sketch) WithoutNode(u int32) Sketch {
	renumber := func(v int32) int32 {
		if v > u {
			return v - 1
		}
		return v
	}
	rest := Sketch{Nodes: slices.Delete(slices.Clone(s.Nodes), int(u), int(u)+1), Names: s.Names}
	if int(u) < len(s.Names) {
		rest.Names = slices.Delete(slices.Clone(s.Names), int(u), int(u)+1)
	}
	for _, e := range s.Edges {
		if e.U != u && e.V != u {
			rest.Edges = append(rest.Edges, graph.Edge{U: renumber(e.U), V: renumber(e.V), Weight: e.Weight})
		}
	}
	return rest
}

// WithEdge adds the edge between u and v, or sets its weight.
func (s Sketch) WithEdge(u, v int32, weight float64) (Sketch, error) {
	if u == v {
		return s, errors.New("an edge needs two different nodes")
	}
	if !(weight >= MinWeight && weight <= MaxWeight) {
		return s, fmt.Errorf("a weight must be a number from %v to %v", MinWeight, MaxWeight)
	}
	s = s.WithoutEdge(u, v)
	i, _ := s.find(u, v)
	s.Edges = slices.Insert(s.Edges, i, graph.Edge{U: min(u, v), V: max(u, v), Weight: weight})
	return s, nil
}

// WithoutEdge removes the edge between u and v, if there is one.
func (s Sketch) WithoutEdge(u, v int32) Sketch {
	s.Edges = slices.Clone(s.Edges)
	if i, found := s.find(u, v); found {
		s.Edges = slices.Delete(s.Edges, i, i+1)
	}
	return s
}

func (s Sketch) find(u, v int32) (int, bool) {
	return slices.BinarySearchFunc(s.Edges, min(u, v)*MaxNodes+max(u, v), func(e graph.Edge, rank int32) int {
		return int(e.U*MaxNodes + e.V - rank)
	})
}

// room searches in widening rings around p for a place on the sheet that is
// clear of every node but the one that moves.
func (s Sketch) room(p svg.Point, moving int32) svg.Point {
	const directions = 24
	for distance := 0.0; distance < Width; distance += 2 {
		for i := range directions {
			q := onSheet(p.Plus(svg.Polar(distance, float64(i)/directions)))
			if s.clear(q, moving) {
				return q
			}
		}
	}
	return onSheet(p)
}

func (s Sketch) clear(p svg.Point, moving int32) bool {
	for u, q := range s.Nodes {
		if int32(u) != moving && p.Minus(q).Length() < spacing {
			return false
		}
	}
	return true
}

func onSheet(p svg.Point) svg.Point {
	return svg.Rectangle(0, 0, Width, Height).Inset(margin).Clamp(svg.Pt(math.Round(p.X), math.Round(p.Y)))
}
