package figure

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/kc/trace"
)

// comparison is a tree with a node's two paths to the root, as far as shown.
type comparison struct {
	tree       trace.Tree
	node       int32
	fixed, own bool        // which paths show
	term       *trace.Term // the shared edge in question
	cut        bool        // whether the tree has come apart there
}

func atTerm(tree trace.Tree, term *trace.Term) comparison {
	return comparison{tree, term.Node, true, true, term, true}
}

func bothPaths(tree trace.Tree, node int32) comparison {
	return comparison{tree: tree, node: node, fixed: true, own: true}
}

// scene is [comparison.paths] with the node's degree, and nodes that can be picked.
func (c comparison) scene(s *script) *draw.Scene {
	scene := c.paths(s)
	scene.Pickable()
	if c.fixed {
		scene.Tag(c.node, "strong degree", "degree "+draw.Short(s.graph.Degree(c.node)))
	}
	return scene
}

func (c comparison) paths(s *script) *draw.Scene {
	scene := draw.TreeScene(s.sketch, c.tree.Edges())
	if c.cut {
		scene.Split(c.term.Forest.Edges, c.term.Forest.Far)
		scene.Edge(c.term.From, c.term.To, "gap")
		scene.Sign(c.term.From, c.term.To, c.term.Sign)
	} else if c.term != nil {
		scene.Edge(c.term.From, c.term.To, "near marked")
	}
	scene.Root(s.root)
	if c.fixed {
		scene.Choose(c.node)
		scene.Route(s.tracer.Reference().Path(c.node), "fixed")
	}
	if c.own {
		scene.Route(c.tree.Path(c.node), "own")
	}
	return scene
}

func (c comparison) panel(title string, scene *draw.Scene) draw.Panel {
	var volumes *svg.Element
	if c.cut {
		volumes = draw.Volumes(c.term.Forest.NearVolume, c.term.Forest.FarVolume)
	}
	legend := draw.Legend(draw.Height-46, draw.Key{Class: "route fixed", Meaning: "fixed path"}, draw.Key{Class: "route own", Meaning: "tree path"})
	return draw.NewPanel(title, scene.Element(), legend, volumes)
}

// chooseExample returns the node and the tree that the figures of the mapping share.
func (s *script) chooseExample() (int32, trace.Tree, error) {
	node := s.chooseNode()
	tree, err := s.chooseTree(func(t trace.Tree) int { return variety(termsOf(t, node)) })
	return node, tree, err
}

// factors writes a term as a product, without its sign.
func (s *script) factors(term *trace.Term) string {
	return draw.Short(s.graph.Degree(term.Node)) + " × " + draw.Short(term.Forest.NearVolume) + s.ifWeighted(" ÷ "+draw.Short(s.graph.Weight(term.From, term.To)))
}

func termsOf(tree trace.Tree, node int32) []trace.Term {
	return slices.DeleteFunc(tree.Ledger(), func(t trace.Term) bool { return t.Node != node })
}

// variety is highest for terms with a minus among them, and otherwise grows with
// their number.
func variety(terms []trace.Term) int {
	if slices.ContainsFunc(terms, func(t trace.Term) bool { return t.Sign < 0 }) {
		return sketch.MaxNodes*sketch.MaxNodes + len(terms)
	}
	return len(terms)
}

// forestIcon draws a forest at the start of a table's row.
func forestIcon(s sketch.Sketch, forest trace.Forest) *svg.Element {
	return draw.Thumbnail(s, svg.Rectangle(4, 2, 46, draw.RowHeight-4), forest.Edges, forest.Far)
}
