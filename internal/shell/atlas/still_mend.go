package atlas

import (
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graph"
)

func (s *shooting) mend() {
	m := s.Mending
	if s.Store == nil || len(m.Moves) == 0 {
		s.unmended()
		return
	}
	at := max(slices.IndexFunc(m.Moves, func(move kc.Move) bool { return s.First+move.Tree >= s.shot.Tree }), 0)
	move, gains := m.Moves[at], m.Edge.Weight > 0
	other, edited := move.Options[move.Chosen], s.Title(s.pair(m.Edge))
	s.At, s.Last = min(s.shot.At, 2), 2
	s.Camera = s.sheet.around([]int32{m.Edge.U, m.Edge.V, other.U, other.V})
	linked, cut := m.Edge, other
	if !gains {
		linked, cut = other, m.Edge
	}
	across := write(move.Across, 4) + " edges"
	if s.Graph.Weighted() || math.Abs(m.Edge.Weight) != 1 {
		across = "a weight of " + write(move.Across, 4)
	} else if math.Round(move.Across) == 1 {
		across = "1 edge"
	}
	now, change := s.Graph.Weight(m.Edge.U, m.Edge.V), math.Abs(m.Edge.Weight)
	partial, kept := now > max(m.Edge.Weight, 0), min(other.U, other.V) == m.Edge.U && max(other.U, other.V) == m.Edge.V
	if partial {
		edited = "the weight of " + write(change, 4) + " that " + edited + map[bool]string{true: " gains", false: " loses"}[gains] + ", as an edge of its own"
	}
	entries := []scene.Entry{entry("linked", addedStyle), entry("cut", closedStyle)}
	switch {
	case s.At == 2 && kept:
		s.paintTree(move.Before, nil, treeStyle)
		s.flag(m.Edge, addedStyle, "kept")
		entries, s.Caption = []scene.Entry{entry("kept", addedStyle)}, "That takes the place of the edge beside it, so the tree keeps its shape. Only its weight changes."
	case s.At == 2:
		s.paintTree(s.Store.Parents[move.Tree], nil, treeStyle)
		s.flag(cut, closedStyle, "cut")
		s.flag(linked, addedStyle, "linked")
		s.Caption = "Then cut one of the cycle’s old edges at random, here " + s.Title(s.pair(other)) + "."
		if !gains {
			s.Caption = "Then link a random edge across the gap, here " + s.Title(s.pair(other)) + "."
		}
		s.Caption += " It is a tree again, and nobody had to walk. Its new weight makes up for how often mending gives this tree."
	case gains:
		s.paintTree(move.Before, nil, treeStyle)
		s.paintEdges(walkStyle, move.Options...)
		s.flag(linked, addedStyle, "linked")
		entries = []scene.Entry{entries[0], entry("the cycle that it closes", walkStyle)}
		s.Caption = "First link " + edited + ". With " + digits.Counted(move.Length, "edge") + " of the tree, that closes a cycle."
	default:
		s.paintTree(move.Before, move.Far(m.Edge), treeStyle)
		s.paintEdges(gapStyle, move.Options...)
		s.flag(cut, closedStyle, "cut")
		entries = []scene.Entry{entries[1], entry(count(len(move.Options))+" across the gap", gapStyle)}
		s.Caption = "First cut " + edited + ". The tree falls into a 2-forest."
	}
	if s.First+move.Tree != s.shot.Tree && s.At == 1 {
		s.Caption = "ISM leaves tree " + count(s.shot.Tree+1) + " as it is, and mends tree " + count(s.First+move.Tree+1) + ". " + s.Caption
	}
	ratio := []string{count(move.Length), write(move.Across, 4)}
	if change != 1 {
		ratio[0] = "(" + ratio[0] + " × " + write(change, 4) + ")"
		s.fact("the edit’s weight", write(change, 4))
	}
	if !gains {
		slices.Reverse(ratio)
	}
	weight := write(s.Store.Weights[move.Tree], 3)
	s.touched()
	s.fact("path edges", count(move.Length))
	s.fact("across the gap", across)
	s.fact("its weight is multiplied by", strings.Join(ratio, " ÷ ")+" = "+write(move.Factor, 3))
	s.fact("scaled, where the mean is 1", weight)
	s.key(s.First+move.Tree, map[int]string{1: ", as it is mended", 2: ", mended, with the weight " + weight}[s.At], entries...)
}

func (s *shooting) touched() {
	s.fact("stored trees touched", count(len(s.Mending.Moves))+" of "+count(len(s.Store.Parents)))
}

// flag draws an edge above all else, whether or not the graph still has it.
func (s *shooting) flag(e graph.Edge, style scene.Style, text string) {
	l := s.lineOf(s.pair(e), style)
	s.draw(l)
	s.note(text, l)
}

func (s *shooting) unmended() {
	parents := s.Tree.Parents
	s.Caption = "Pick an edge to close it, or two nodes to join them. ISM then mends the stored trees, in place of drawing new ones."
	switch {
	case s.Store != nil:
		parents, s.Caption = s.Store.Parents[s.shot.Tree-s.First], "That edit touched none of the stored trees, so all stay as they are. Try another."
		s.touched()
	case s.Afresh:
		s.Caption = "Here ISM follows only a change of one edge between two nodes that stay in the graph. That was another, so the trees are drawn afresh. Try an edge on a cycle."
	case s.directed:
		s.Caption += " In a chain an edit is of one arc. If that leaves it no longer reversible, it has no trees until you undo it."
	}
	s.paintTree(parents, nil, treeStyle)
	s.key(s.shot.Tree, "", entry("the tree", treeStyle), entry("other edges", fadedStyle))
}
