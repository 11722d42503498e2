package draw

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/kc/graph"
)

// Radius is that of a node.
const Radius = 13

// stage is the part of a panel that a scene may fill.
var stage = svg.Rectangle(0, 22, Width, 242)

// Scene is a sketch with things marked on it. Call [Scene.Split] first, if at
// all: it moves the nodes to which the other marks attach.
type Scene struct {
	sketch   sketch.Sketch
	home, at []svg.Point       // before and after a split
	nodes    []string          // classes
	rings    map[int32]float64 // the widest around each node
	edges    map[[2]int32]string
	tags     []tag
	signs    []svg.Point
	marks    []*svg.Element // between the edges and the nodes
	senses   []*svg.Element
	tokens   []*svg.Element // above the nodes
	pickable bool
}

// NewScene returns the bare sketch, fitted to a panel.
func NewScene(s sketch.Sketch) *Scene {
	home := spaced(stage.Inset(35).Fit(s.Nodes, 1.1))
	return &Scene{
		sketch: s, home: home, at: slices.Clone(home),
		nodes: make([]string, len(home)), rings: map[int32]float64{}, edges: map[[2]int32]string{},
	}
}

// TreeScene returns the sketch with a tree marked on it.
func TreeScene(s sketch.Sketch, edges []graph.Edge) *Scene {
	scene := NewScene(s)
	scene.Tree(edges)
	return scene
}

func ends(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

// Node adds a class to a node.
func (s *Scene) Node(u int32, class string) { s.nodes[u] += " " + class }

// Edge sets the class of an edge.
func (s *Scene) Edge(u, v int32, class string) { s.edges[ends(u, v)] = class }

// Path sets the class of every edge along a path.
func (s *Scene) Path(path []int32, class string) {
	for i := 1; i < len(path); i++ {
		s.Edge(path[i-1], path[i], class)
	}
}

// Across marks the edges that cross a cut.
func (s *Scene) Across(edges []graph.Edge) {
	for _, e := range edges {
		s.Edge(e.U, e.V, "across")
	}
}

// Tree marks the edges of a tree, and their ends.
func (s *Scene) Tree(edges []graph.Edge) {
	for _, e := range edges {
		s.Edge(e.U, e.V, "near")
		s.nodes[e.U], s.nodes[e.V] = "near", "near"
	}
}

// Split marks a forest, and pulls its two sides apart.
func (s *Scene) Split(edges []graph.Edge, far []bool) {
	s.at = parted(s.home, far)
	for u, isFar := range far {
		s.nodes[u] = "near apart"
		if isFar {
			s.nodes[u] = "far apart"
		}
	}
	for _, e := range edges {
		s.Edge(e.U, e.V, s.nodes[e.U])
	}
}

// Pickable makes the nodes report clicks.
func (s *Scene) Pickable() { s.pickable = true }

// Element draws the scene. Edges and nodes keep their order whatever is marked,
// so that from one frame to the next each glides to its new place and colour. An
// edge is in two layers, so that no plain one crosses over a marked one.
func (s *Scene) Element() *svg.Element {
	auras, plain, marked, nodes := svg.Group("auras"), svg.Group(""), svg.Group(""), svg.Group("")
	for u, class := range s.nodes {
		auras.Add(svg.Line("aura "+class, s.at[u], s.at[u].Plus(speck)))
		node := Node(int32(u), class).At(s.at[u])
		if s.pickable {
			node.On("click", u)
		}
		nodes.Add(node)
	}
	for _, e := range s.sketch.Edges {
		class, a, b := s.edges[ends(e.U, e.V)], s.at[e.U], s.at[e.V]
		auras.Add(svg.Line("aura "+class, a, b))
		plain.Add(svg.Line("edge"+svg.If(class != "", "gone"), a, b))
		marked.Add(svg.Line("edge "+cmp.Or(class, "gone"), a, b))
	}
	labels := newLabeller(s.sketch, stage, s.at, s.rings, s.signs)
	tags, weights := labels.tags(s.tags), labels.weights(func(e graph.Edge) bool { return !strings.Contains(s.edges[ends(e.U, e.V)], "signed") })
	return svg.Group("scene", auras, plain, marked, svg.Group("", s.marks...), weights,
		svg.Group("", s.senses...), nodes, svg.Group("", s.tokens...), tags, labels.names())
}

// speck is the length of a line that is meant as a dot. Some browsers draw no cap
// on a line of no length.
var speck = svg.Pt(0.1, 0)

// Node draws a node around the origin.
func Node(u int32, class string) *svg.Element {
	corner := float64(Radius)
	if strings.Contains(class, "far") {
		corner = 4
	}
	return svg.Group("node "+class,
		svg.Rect("", svg.Rectangle(-Radius, -Radius, 2*Radius, 2*Radius), corner),
		svg.Text("mid", 0, 0, sketch.Name(u)))
}
