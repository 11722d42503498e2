package atlas

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

// Still is what the library gave for one frame of the method. Its graph has the atlas's nodes.
type Still struct {
	Refusal error // in place of all else

	Graph   *graph.Graph
	Root    int32
	Tree    *kc.SpanningTree
	Growth  kc.Growth
	Average kc.Average

	Store   *kc.Store // nil unless an edit has been followed
	First   int       // the number of its first tree
	Mending kc.Mending
	Afresh  bool // the edit could not be followed
}

// Each colour means what it does in the lesson.
var (
	treeStyle   = scene.Style{Colour: "tree", Size: 1.7, Layer: 1}
	farStyle    = scene.Style{Colour: "walk", Size: 1.7, Layer: 2}
	walkStyle   = scene.Style{Colour: "walk", Size: 3.5, Layer: 6}
	erasedStyle = scene.Style{Colour: "loss-1", Size: 2, Layer: 0}
	gapStyle    = scene.Style{Colour: "ink", Size: 2.5, Layer: 99, Mark: true}
	behindStyle = scene.Style{Colour: "edge", Size: 1}
	pinStyle    = scene.Style{Colour: "ink", Size: 4.5, Layer: 102, Mark: true}
)

// A drawing with more nodes than these has no names, and then no colours of its nodes: they would hide the tree.
const mostNamed, mostDotted = 60, 5000

// shooting is the painting of a still.
type shooting struct {
	*painting
	*Still
	shot protocol.Shot
	protocol.Frame
}

// PaintStill is [Atlas.Paint] with a still in place of the look's colours, if there is one.
func (a *Atlas) PaintStill(look protocol.Look, still *Still) (*scene.Scene, *protocol.Frame) {
	switch {
	case still == nil:
		return a.Paint(look), nil
	case errors.Is(still.Refusal, kc.ErrIrreversible):
		return a.Paint(look), &protocol.Frame{Refusal: "There are no trees to show. Spanning trees stand for a walk that is reversible: one that takes each edge as often one way as the other. " +
			"This one does not, so its κ comes from solving equations."}
	case still.Refusal != nil:
		return a.Paint(look), &protocol.Frame{Refusal: "There are no trees to show: " + still.Refusal.Error() + "."}
	case a.sheet.cluster != nil:
		return a.Paint(look), &protocol.Frame{Refusal: "This graph is too large to draw node by node, so a tree would not show. Estimate still samples it."}
	}
	s := &shooting{painting: &painting{Atlas: a}, Still: still, shot: *look.Shot}
	s.Nodes.Of, s.Edges.Of = make([]byte, a.nodes.count), make([]byte, len(a.links))
	s.Nodes.Number(scene.Style{Colour: "node", Size: 1})
	s.Edges.Number(fadedStyle)
	if !s.shot.Restyle {
		s.lay(classify(nil, a.nodes.count), look.NoNames || a.nodes.count > mostNamed)
	}
	s.drawLost()
	switch s.shot.Stage {
	case protocol.Grow:
		s.grow()
	case protocol.Average:
		s.average()
	case protocol.Mend:
		s.mend()
		if look.Picked != nil {
			s.mark(*look.Picked)
		}
	default:
		s.cut()
	}
	return &s.Scene, &s.Frame
}

// drawLost draws faintly what the edits have left outside the graph.
func (s *shooting) drawLost() {
	for _, name := range s.edits.outside {
		if s.Nodes.Add(fadedStyle); !s.shot.Restyle {
			s.Names = append(s.Names, s.Title(protocol.Item{U: name}))
		}
	}
	for _, l := range s.edits.lines {
		if s.Edges.Add(fadedStyle); !s.shot.Restyle {
			s.Line(l.u, l.v, l.bends)
		}
	}
}

// paintTree colours a tree's edges and nodes by their side. With no far nodes it has one side.
func (s *shooting) paintTree(parents []int32, far []bool, near scene.Style) {
	lines := [2]byte{s.Edges.Number(near), s.Edges.Number(farStyle)}
	side := func(u int32) int {
		if far != nil && far[u] {
			return 1
		}
		return 0
	}
	for i, e := range s.links {
		if parents[e.U] == e.V || parents[e.V] == e.U {
			s.Edges.Of[i] = lines[side(e.U)]
		}
	}
	if len(parents) > mostDotted {
		return
	}
	dots := [2]byte{s.Nodes.Number(scene.Style{Colour: near.Colour, Size: 1}), s.Nodes.Number(scene.Style{Colour: farStyle.Colour, Size: 1})}
	outside := s.Nodes.Number(scene.Style{Colour: "edge", Size: 0.7})
	for u, p := range parents {
		if s.Nodes.Of[u] = dots[side(int32(u))]; p < 0 && int32(u) != s.Root {
			s.Nodes.Of[u] = outside
		}
	}
}

// paintEdges gives some edges a style, or in a chain their arcs both ways.
func (s *shooting) paintEdges(style scene.Style, edges ...graph.Edge) {
	number := s.Edges.Number(style)
	for _, e := range edges {
		for _, place := range [2]int{s.place(e.U, e.V), s.place(e.V, e.U)} {
			if place >= 0 {
				s.Edges.Of[place] = number
			}
		}
	}
}

func (s *shooting) pair(e graph.Edge) protocol.Item {
	return protocol.Item{U: s.graph.Name(e.U), V: s.graph.Name(e.V)}
}

func (s *shooting) pin(u int32, style scene.Style, text string) {
	if s.Nodes.Of[u] = s.Nodes.Number(style); text != "" {
		s.note(text, line{u: u, v: u})
	}
}

func (s *shooting) fact(label, value string) { s.Facts = append(s.Facts, [2]string{label, value}) }

// key heads the legend, so that an exported frame says what it is.
func (s *shooting) key(tree int, about string, entries ...scene.Entry) {
	s.Shown = tree
	s.Legend = append(s.Legend, scene.Key{Title: "Tree " + count(tree+1) + " of seed " + strconv.FormatUint(s.shot.Seed, 10) + about, Entries: entries})
}

func entry(label string, style scene.Style) scene.Entry {
	return scene.Entry{Label: label, Line: true, Style: style}
}

// stride is the steps from one frame of a growing tree to the next, for about 150 frames in all. The last walks are short and join most nodes, so they get more.
func stride(at, last int) int { return 1 + max((last-at)/45, last/500) }

// Trail returns how many of its last steps a frame shows.
func Trail(at, last int) int { return min(3*stride(at, last), 60_000) }

func (s *shooting) grow() {
	g := s.Growth
	s.Last = s.Tree.Steps
	s.At = min(max(s.shot.At, 0), s.Last)
	s.Stride = stride(s.At, s.Last)
	if s.At < s.Last {
		s.paintEdges(erasedStyle, g.Recent...)
	}
	s.paintTree(g.Parents, nil, treeStyle)
	s.paintEdges(walkStyle, g.Walk...)
	s.pin(s.Root, pinStyle, "root")
	if last := len(g.Recent) - 1; last >= 0 && s.At < s.Last {
		s.pin(g.Recent[last].V, scene.Style{Colour: "walk", Size: 5, Layer: 103, Mark: true}, "")
	}
	joined := 1
	for _, p := range g.Parents {
		joined += int(min(p, 0) + 1)
	}
	nodes := count(joined) + " of " + count(len(g.Parents))
	s.key(s.shot.Tree, ": "+nodes+" nodes", entry("the tree", treeStyle), entry("the walk", walkStyle), entry("loops just rubbed out", erasedStyle))
	s.fact("nodes joined", nodes)
	s.fact("steps", count(s.At)+" of "+count(s.Last))
	switch {
	case s.Last == 0:
		s.Caption = "This graph has no cycle, so it is its own only spanning tree, and nobody has to walk."
	case s.At == s.Last:
		s.Caption = "The tree now joins every node, with no cycle. It is one fair draw from all the spanning trees that the graph has."
	default:
		s.Caption = "A walker wanders at random until it meets the tree, and rubs out each loop that it makes. What is left becomes a branch."
	}
}

// glowSteps is the number of colours above that of an ordinary edge.
const glowSteps = 4

// mostTop is the number of edges that an average lists.
const mostTop = 5

func (s *shooting) average() {
	a := s.Average
	s.At, s.Kemeny, s.Radius = a.Samples, a.Kemeny, a.High-a.Kemeny
	s.Stride = min(1+s.At/10, 2+6_000_000/(s.nodes.count+len(s.links)))
	estimate := write(a.Kemeny, 6)
	if math.IsInf(s.Radius, 0) {
		s.Radius, estimate = -1, write(a.Kemeny, 4)
	} else if s.Radius > 0 {
		estimate = writeWithin(a.Kemeny, s.Radius)
	}
	s.paintTree(s.Tree.Parents, nil, behindStyle)
	mean, factor := a.Kemeny/float64(len(a.Added)), 1.5
	if len(a.Added) > 10_000 { // The larger the graph, the further its bottlenecks stand out.
		factor = 1.7
	}
	key := scene.Key{Title: "Added to κ, against the average edge"}
	var bounds []float64
	var styles []scene.Style
	for step := range glowSteps {
		bound := rounded(math.Pow(factor, float64(step+1)), 2)
		style := scene.Style{Colour: []string{"loss-1", "loss-2", "minus", "minus"}[step], Size: []float64{1.6, 2.4, 3.4, 4.5}[step], Layer: 10 + step, Mark: step == glowSteps-1}
		bounds, styles, key.Entries = append(bounds, bound*mean), append(styles, style), append(key.Entries, entry("over "+write(bound, 2)+"×", style))
	}
	var top []graph.Edge // with what each has added for a weight, the most first
	i := 0
	for e := range s.Graph.All() {
		e.Weight, i = a.Added[i], i+1
		if class, _ := slices.BinarySearch(bounds, e.Weight); class > 0 {
			s.paintEdges(styles[class-1], e)
		}
		if at, _ := slices.BinarySearchFunc(top, e, func(a, b graph.Edge) int { return cmp.Compare(b.Weight, a.Weight) }); at < mostTop && e.Weight > 0 {
			top = slices.Insert(top, at, e)[:min(len(top)+1, mostTop)]
		}
	}
	s.fact("trees", count(s.At))
	s.fact("κ so far", estimate)
	for _, e := range top {
		s.Top = append(s.Top, protocol.Ranked{Item: s.pair(e), Title: s.Title(s.pair(e)), Score: write(e.Weight, 3)})
		if label := s.label(s.pair(e)); label != "" {
			s.note(label, s.lineOf(s.pair(e), fadedStyle))
		}
	}
	s.key(s.At-1, ". So far, κ = "+estimate, entry("the latest tree", behindStyle))
	s.Legend = append(s.Legend, key)
	s.Caption = "Cut every edge of every tree, and average the terms: that closes on κ. An edge glows with what its own cuts have added. Where few edges part two large sides, the glow stays: a bottleneck."
}
