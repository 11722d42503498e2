package figure

import (
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// repairFigure keeps a handful of trees while one edge comes and another goes.
type repairFigure struct {
	*script
	kept []trace.Stored
}

var handfulGrid = draw.Grid{Box: svg.Rectangle(0, 26, draw.Width, 290), Columns: 3, Rows: 2}

func composeRepair(s *script) error {
	g, err := s.grow()
	if err != nil {
		return err
	}
	f := &repairFigure{script: s}
	if f.kept, err = s.store(handfulGrid.Columns * handfulGrid.Rows); err != nil {
		return err
	}
	f.show(read, s.sketch, None, "The graph", unmarked(s.sketch, nil),
		"Six random trees are in store, each with weight 1. The graph is about to change, and we would rather mend them than draw new ones.")
	f.show(read, g.sketch, None, "The graph gains "+g.name(), marked(g.sketch, nil, g.edge, "added"),
		"The edge "+g.name()+" is added. No stored tree has it, though a fair share of the new graph’s trees do.")
	for i := range f.kept {
		if err := f.linkCut(g, i); err != nil {
			return err
		}
	}
	return f.shrink(g)
}

// unmarked returns a drawing of a tree, or of none.
func unmarked(s sketch.Sketch, tree []graph.Edge) func() *draw.Scene {
	return func() *draw.Scene { return draw.TreeScene(s, tree) }
}

// marked is [unmarked] with one edge "added" or "severed".
func marked(s sketch.Sketch, tree []graph.Edge, e graph.Edge, class string) func() *draw.Scene {
	return func() *draw.Scene {
		scene := draw.TreeScene(s, tree)
		scene.Edge(e.U, e.V, class)
		scene.Sign(e.U, e.V, map[string]int{"added": +1, "severed": -1}[class])
		return scene
	}
}

// shareAt returns what cutting one of a tree's edges gives.
func shareAt(tree trace.Tree, e graph.Edge) trace.Share {
	shares := tree.Shares()
	return shares[slices.IndexFunc(shares, func(s trace.Share) bool { return min(s.From, s.To) == e.U && max(s.From, s.To) == e.V })]
}

// broke draws a tree that has lost one of its edges, with the edges that could mend it.
func broke(s sketch.Sketch, tree trace.Tree, gone graph.Edge) *draw.Scene {
	scene, share := draw.NewScene(s), shareAt(tree, gone)
	scene.Split(share.Forest.Edges, share.Forest.Far)
	scene.Across(share.Across)
	scene.Edge(gone.U, gone.V, "severed")
	scene.Sign(gone.U, gone.V, -1)
	return scene
}

func (f *repairFigure) linkCut(g growth, i int) error {
	before := f.kept[i].Tree
	moves, drawn, err := g.Moves(before)
	if err != nil {
		return err
	}
	name := "Tree " + widget.Count(i+1)
	f.show(read*2/3, g.sketch, i, name+": link", func() *draw.Scene { return g.linked(before, moves) },
		name+". Link "+g.name()+": it closes a cycle of "+widget.Plural(len(moves), "edge")+", one of which has to go.")
	f.poster()
	move := moves[drawn]
	cut, caption := graph.Edge{U: move.U, V: move.V}, "Chance picks "+sketch.EdgeName(move.U, move.V)+" to cut, and the tree now uses the new edge."
	if move.Stays {
		cut, caption = g.edge, "Chance picks the new edge itself, so the tree stays as it was."
	}
	caption += f.apply(i, move)
	f.show(read*2/3, g.sketch, i, name+": cut", marked(g.sketch, move.Tree.Edges(), cut, "severed"), caption)
	return nil
}

// apply stores a move's result, and says what it did to the weight.
func (f *repairFigure) apply(i int, move trace.Move) string {
	f.kept = slices.Clone(f.kept)
	f.kept[i] = trace.Stored{Tree: move.Tree, Weight: f.kept[i].Weight * move.Factor}
	return " Its weight is multiplied by " + draw.Short(move.Factor) + "."
}

// shrink deletes the first of the old edges that the graph can do without. There
// is one, since the new edge closed a cycle.
func (f *repairFigure) shrink(g growth) error {
	change, e, err := removeFirst(g.After, f.sketch.Edges)
	if change == nil {
		return err
	}
	name, rest := sketch.EdgeName(e.U, e.V), g.sketch.WithoutEdge(e.U, e.V)
	f.show(read, g.sketch, None, "The graph loses "+name, marked(g.sketch, nil, e, "severed"), "Now the edge "+name+" is deleted. Every tree that holds it breaks in two.")
	for i := range f.kept {
		if err := f.cutLink(change, g.sketch, e, i); err != nil {
			return err
		}
	}
	f.show(read, rest, None, "The new graph", unmarked(rest, nil),
		"All six are spanning trees of the new graph, and none was drawn again. The estimate of κ is the mean of their scores, by these weights.")
	return nil
}

func (f *repairFigure) cutLink(change *trace.Change, s sketch.Sketch, gone graph.Edge, i int) error {
	before, name := f.kept[i].Tree, "Tree "+widget.Count(i+1)
	moves, drawn, err := change.Moves(before)
	if err != nil {
		return err
	}
	move := moves[drawn]
	if move.Stays {
		caption := name + " does not use that edge, and keeps its shape." + f.apply(i, move)
		f.show(read*2/3, s, i, name, marked(s, before.Edges(), gone, "severed"), caption)
		return nil
	}
	f.show(read*2/3, s, i, name+": cut", func() *draw.Scene { return broke(s, before, gone) }, name+" falls into a 2-forest, with "+widget.Plural(len(moves), "edge")+" left across the gap.")
	caption := "Link " + sketch.EdgeName(min(move.U, move.V), max(move.U, move.V)) + ", drawn from the edges across, and the tree is whole again." + f.apply(i, move)
	f.show(read*2/3, s, i, name+": link", func() *draw.Scene {
		scene := marked(s, move.Tree.Edges(), gone, "severed")()
		scene.Edge(move.U, move.V, "added")
		scene.Sign(move.U, move.V, +1)
		return scene
	}, caption)
	return nil
}

// show adds a frame with the trees as they are now, one of them lit or none.
func (f *repairFigure) show(hold time.Duration, s sketch.Sketch, lit int, title string, scene func() *draw.Scene, caption string) {
	kept := f.kept
	f.add(hold, func(hover int) Frame {
		if hovered(hover, len(kept), lit) == lit {
			return frame(caption, closeUp(title, scene()), handful(s, kept, lit, true))
		}
		return frame(caption, closeUp("Tree "+widget.Count(hover+1), draw.TreeScene(s, kept[hover].Tree.Edges())), handful(s, kept, hover, true))
	})
}

func closeUp(title string, scene *draw.Scene) draw.Panel {
	return draw.NewPanel(title, scene.Element(), draw.Legend(draw.Height-16,
		draw.Key{Class: "edge added", Meaning: "+ linked"}, draw.Key{Class: "edge severed", Meaning: "− cut"}, draw.Key{Class: "edge across", Meaning: "across"}))
}

// handful draws six trees, with their weights or their numbers. Those that a change touched are lit too.
func handful(s sketch.Sketch, kept []trace.Stored, lit int, weighed bool) draw.Panel {
	heaviest := 4.0
	for _, stored := range kept {
		heaviest = max(heaviest, stored.Weight)
	}
	cards := svg.Group("")
	for i, stored := range kept {
		cell := handfulGrid.Cell(i)
		bar := svg.Rectangle(cell.X+14, cell.Y+cell.H-18, cell.W-28, 6)
		label := svg.Text("mid small soft", cell.Centre().X, bar.Y-6, "tree "+widget.Count(i+1))
		if weighed {
			label = svg.Group("", svg.Text("mid small", cell.Centre().X, bar.Y-13, "weight "+draw.Short(stored.Weight)),
				svg.Rect("bar groove", bar, 2), svg.Rect("bar near", svg.Rectangle(bar.X, bar.Y, bar.W*stored.Weight/heaviest, bar.H), 2))
		}
		cards.Add(draw.Card(cell, i == lit || stored.Touched,
			draw.Thumbnail(s, svg.Rectangle(cell.X+14, cell.Y+12, cell.W-28, cell.H-58), stored.Tree.Edges(), nil), label).On("hover", i))
	}
	return draw.NewPanel("The stored trees", cards)
}
