package atlas

import (
	"slices"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/graph"
)

// lower returns the end of a link that is the other's child in the tree, or −1 if the tree lacks it.
func (s *shooting) lower(place int) int32 {
	if place < 0 || place >= len(s.links) {
		return -1
	}
	switch e := s.links[place]; {
	case s.Tree.Parents[e.U] == e.V:
		return e.U
	case s.Tree.Parents[e.V] == e.U:
		return e.V
	}
	return -1
}

// cut shows the 2-forest of one edge, or the paths of one node.
func (s *shooting) cut() {
	t, v := s.Tree, int32(-1)
	s.Last = len(t.Parents) - 2
	s.At = min(max(s.shot.At, 0), s.Last)
	edge, place := s.locate(s.shot.Item)
	if s.shot.Line != nil {
		v = s.lower(*s.shot.Line)
	}
	switch {
	case v >= 0:
	case !edge && place >= 0:
		s.paths(int32(place))
		return
	case edge && s.lower(place) >= 0:
		v = s.lower(place)
	case s.At == 0:
		v = int32(slices.Index(t.Terms, slices.Max(t.Terms)))
	default:
		v = rank.Descending(t.Terms)[s.At]
	}
	cut, far, across := graph.Edge{U: v, V: t.Parents[v]}, t.Far(v), 0
	s.paintTree(t.Parents, far, treeStyle)
	gap := s.Edges.Number(gapStyle)
	for i, e := range s.links {
		if far[e.U] != far[e.V] {
			s.Edges.Of[i] = gap
		}
		if far[e.U] != far[e.V] && (!s.directed || far[e.U]) {
			across++
		}
	}
	s.Item = new(s.pair(cut))
	s.paintEdges(closedStyle, cut)
	s.note("cut", s.lineOf(*s.Item, closedStyle))
	s.pin(s.Root, pinStyle, "root")
	volume := s.Graph.Volume()
	near, beyond, term := write(volume-t.Volumes[v], 6), write(t.Volumes[v], 6), write(t.Terms[v], 4)
	s.key(s.shot.Tree, ", cut for a term of "+term, entry("volume "+near, treeStyle), entry("volume "+beyond, farStyle), entry(digits.Counted(across, "edge")+" across", gapStyle))
	s.fact("volumes", near+" and "+beyond)
	s.fact("edges across", count(across))
	if s.Graph.Weighted() {
		s.fact("their weight", write(t.Across[v], 6))
	}
	sum := near + " × " + beyond + " ÷ " + write(t.Across[v], 6) + " ÷ " + write(volume, 6)
	if scale := t.Terms[v] / ((volume - t.Volumes[v]) / volume * t.Volumes[v] / t.Across[v]); !alike(rounded(scale, 5), 1) {
		sum += " × " + write(scale, 4) + ", the time of a step,"
	}
	s.fact("its term", sum+" = "+term)
	s.Caption = "Cut " + s.Title(*s.Item) + ", and the tree falls into a 2-forest. Its term is the product of the two volumes, over the " +
		map[bool]string{false: "edges", true: "weight"}[s.Graph.Weighted()] + " across and over the whole volume."
	if edge && s.lower(place) < 0 && s.shot.Line == nil {
		s.Caption, s.Item = "This tree does not have "+s.Title(*s.shot.Item)+": roll again for one that may. "+s.Caption, s.shot.Item
	}
}

var (
	ownStyle   = scene.Style{Colour: "tree", Size: 3, Layer: 5}
	fixedStyle = scene.Style{Colour: "reference", Size: 3, Layer: 6, Dashed: true}
	plusStyle  = scene.Style{Colour: "plus", Size: 4.5, Layer: 7}
	minusStyle = scene.Style{Colour: "minus", Size: 4.5, Layer: 8}
)

// mostSigned is the most shared edges of each sign that have it written beside them.
const mostSigned = 40

func (s *shooting) paths(u int32) {
	p := s.Tree.Paths(u)
	along := func(path []int32) (edges []graph.Edge) {
		for i, v := range path[1:] {
			edges = append(edges, graph.Edge{U: path[i], V: v})
		}
		return edges
	}
	own, signed := along(p.Own), map[int][]graph.Edge{}
	for i, sign := range p.Signs {
		signed[sign] = append(signed[sign], own[i])
	}
	s.paintTree(s.Tree.Parents, nil, behindStyle)
	s.paintEdges(fixedStyle, along(p.Fixed)...)
	s.paintEdges(ownStyle, signed[0]...)
	s.paintEdges(plusStyle, signed[1]...)
	s.paintEdges(minusStyle, signed[-1]...)
	s.pin(s.Root, pinStyle, "root")
	s.pin(u, pickedNode, s.title(u))
	for _, sign := range []int{-1, 1} {
		for _, e := range signed[sign][:min(len(signed[sign]), mostSigned)] {
			s.Notes = append(s.Notes, s.noteAt(map[int]string{1: "+", -1: "−"}[sign], s.lineOf(s.pair(e), fadedStyle)))
		}
	}
	plus, minus := count(len(signed[1])), count(len(signed[-1]))
	s.key(s.shot.Tree, ", and the paths of "+s.title(u), entry("tree path", ownStyle), entry("fixed path", fixedStyle),
		entry("+ "+plus+" shared, the same way", plusStyle), entry("− "+minus+" shared, opposite ways", minusStyle))
	s.fact("tree path", digits.Counted(len(own), "edge"))
	s.fact("fixed path", digits.Counted(len(p.Fixed)-1, "edge"))
	s.fact("shared", plus+" plus, "+minus+" minus")
	s.fact("it adds to the score", write(p.Term, 4))
	s.Item = new(s.item(false, int(u)))
	s.Caption = s.title(u) + " has two paths to the root: this tree’s, and one that is fixed for all trees. Each edge on both counts its 2-forest, with a plus if they cross it the same way, and else a minus."
	if u == s.Root {
		s.Caption = "That is the root, so its paths have no edges. Pick another node."
	}
}
