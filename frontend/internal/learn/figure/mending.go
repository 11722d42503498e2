package figure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// mendingFigure works out ISM's factor for one tree. The left panel counts what is
// above the fraction's line, and the right one what is below it.
type mendingFigure struct {
	*script
	tree          trace.Tree
	edge          graph.Edge    // that comes or goes
	with, without sketch.Sketch // that edge
}

// startMending draws the tree, and adds the frame that shows it.
func startMending(s *script) (*mendingFigure, error) {
	tree, err := s.tracer.Draw()
	if err != nil {
		return nil, err
	}
	f := &mendingFigure{script: s, tree: tree}
	f.show("The thick edges are a stored tree: "+list(tree.Edges())+". Its weight is 1.", f.stored, awaited)
	return f, nil
}

func composeLinkCut(s *script) error {
	g, err := s.grow()
	if err != nil {
		return err
	}
	f, err := startMending(s)
	if err != nil {
		return err
	}
	f.edge, f.with, f.without = g.edge, g.sketch, s.sketch
	mendings, err := f.examples(g.Change)
	for i, m := range mendings {
		cut := sketch.EdgeName(min(m.U, m.V), max(m.U, m.V))
		left, right := f.path("The old tree, with "+g.name()+" linked", f.tree, m, "added"), f.across("The old graph, cut at "+cut, m)
		mended := f.mended(m, "severed")
		count := fmt.Sprintf("Without %s, the old tree has the sides %s. The old graph, which lacks %s, has %s.", cut, sides(m.Forest), g.name(), f.crossing(m))
		factor := fmt.Sprintf("%d ÷ %s = %s.", len(m.Path)-1, draw.Short(m.Cut), draw.Short(m.Factor))
		if i > 0 {
			f.show("Your turn. What if chance had cut "+cut+" instead?", left, mended)
			f.show(count+" That gives "+factor, left, right)
			break
		}
		f.show("The graph gains "+g.name()+". Link it. Between its ends, the old tree has "+pathEdges(m)+".", left, awaited)
		f.show("Cut one path edge at random: say "+cut+". The tree is mended, and nobody had to walk.", left, mended)
		f.show(count, left, right)
		f.show("The mended tree’s weight is multiplied by path edges ÷ edges across: "+factor, left, right)
		s.poster()
	}
	return err
}

func composeCutLink(s *script) error {
	f, err := startMending(s)
	if err != nil {
		return err
	}
	change, gone, err := removeFirst(s.tracer, f.tree.Edges())
	if change == nil {
		f.show("Deleting any edge would split this graph, and leave nothing to mend a tree with. Choose a graph that has a cycle.", f.stored, awaited)
		return err
	}
	f.edge, f.with, f.without = gone, s.sketch, s.sketch.WithoutEdge(gone.U, gone.V)
	name := sketch.EdgeName(gone.U, gone.V)
	mendings, err := f.examples(change)
	for i, m := range mendings {
		link := sketch.EdgeName(min(m.U, m.V), max(m.U, m.V))
		left, right := f.across("The new graph, without "+name, m), f.path("The mended tree", m.Tree, m, "severed")
		mended := f.mended(m, "added")
		count := "Between the ends of the deleted edge, the mended tree has " + pathEdges(m) + "."
		factor := fmt.Sprintf("%s ÷ %d%s = %s.", draw.Short(m.Cut), len(m.Path)-1, s.ifWeighted(" ÷ "+draw.Short(gone.Weight)), draw.Short(m.Factor))
		if i > 0 {
			f.show("Your turn. What if chance had linked "+link+" instead?", left, mended)
			f.show(count+" That gives "+factor, left, right)
			break
		}
		f.show("The graph loses "+name+", and the tree falls into the sides "+sides(m.Forest)+". The new graph has "+f.crossing(m)+".", left, awaited)
		f.show("Link one edge across at random"+s.ifWeighted(", by its weight")+": say "+link+". The tree is mended.", left, mended)
		f.show(count, left, right)
		f.show("The mended tree’s weight is multiplied by edges across ÷ path edges"+s.ifWeighted(" ÷ the deleted edge’s weight")+": "+factor, left, right)
		s.poster()
	}
	return err
}

// examples returns the tree's mendings, first those whose factor corrects something.
func (f *mendingFigure) examples(change *trace.Change) ([]trace.Mending, error) {
	interest := func(m trace.Mending) int {
		if m.Factor == 1 {
			return 0
		}
		return min(len(m.Across), 2)
	}
	mendings, err := change.Mendings(f.tree)
	slices.SortStableFunc(mendings, func(a, b trace.Mending) int { return cmp.Compare(interest(b), interest(a)) })
	return mendings, err
}

func pathEdges(m trace.Mending) string {
	return widget.Plural(len(m.Path)-1, "path edge") + ": " + spell(m.Path)
}

func (f *mendingFigure) crossing(m trace.Mending) string {
	return widget.Plural(len(m.Across), "edge") + " across" + f.ifWeighted(", which count by their total weight of "+draw.Short(m.Cut)) + ": " + list(m.Across)
}

func (f *mendingFigure) show(caption string, left, right func() draw.Panel) {
	f.still(read*5/4, caption, func() []draw.Panel { return []draw.Panel{left(), right()} })
}

func (f *mendingFigure) stored() draw.Panel {
	return draw.NewPanel("A stored tree", draw.TreeScene(f.sketch, f.tree.Edges()).Element())
}

func awaited() draw.Panel {
	return draw.NewPanel("The mended tree", svg.Rect("vacant", svg.Rectangle(2, 30, draw.Width-4, draw.Height-40), 6), svg.Text("mid soft", draw.Width/2, draw.Height/2, "not yet"))
}

// mended draws the result, with the edge that chance picked "added" or "severed".
func (f *mendingFigure) mended(m trace.Mending, class string) func() draw.Panel {
	return func() draw.Panel {
		s := f.with
		if class == "added" {
			s = f.without
		}
		return draw.NewPanel("The mended tree", marked(s, m.Tree.Edges(), graph.Edge{U: m.U, V: m.V}, class)().Element())
	}
}

// path counts the path edges in a tree, beside the edge that was "added" or "severed".
func (f *mendingFigure) path(title string, tree trace.Tree, m trace.Mending, class string) func() draw.Panel {
	return func() draw.Panel {
		scene := marked(f.with, tree.Edges(), f.edge, class)()
		scene.Path(m.Path, "near marked")
		return counted(title, scene, "near", len(m.Path)-1, "path edge", ", shaded")
	}
}

func (f *mendingFigure) across(title string, m trace.Mending) func() draw.Panel {
	return func() draw.Panel {
		scene := draw.NewScene(f.without)
		scene.Split(m.Forest.Edges, m.Forest.Far)
		scene.Across(m.Across)
		return counted(title, scene, "plus", len(m.Across), "edge", " across, dashed")
	}
}

func counted(title string, scene *draw.Scene, class string, count int, thing, look string) draw.Panel {
	return draw.NewPanel(title, scene.Element(), svg.Text("mid large "+class, draw.Width/2, draw.Height-26, widget.Plural(count, thing)+look))
}
