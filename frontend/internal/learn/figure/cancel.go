package figure

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// cancelFigure goes through every tree, and tallies the forests that each counts
// for one node.
type cancelFigure struct {
	*script
	node    int32
	trees   []trace.Tree
	forests []trace.Forest // those that part the node from the root
	marks   []mark
}

// mark is one count of a forest.
type mark struct {
	tree, forest int
	term         trace.Term
}

var tallyGrid = draw.Grid{Box: svg.Rectangle(0, 24, draw.Width, 260), Columns: 5, Rows: 5}

func composeCancel(s *script) error {
	census, err := s.census(treeLimit)
	if err != nil {
		return err
	}
	f := &cancelFigure{script: s, node: s.chooseNode(), trees: census.Trees}
	place := map[string]int{}
	for _, forest := range census.Forests {
		if forest.Far[f.node] {
			place[forest.ID()], f.forests = len(f.forests), append(f.forests, forest)
		}
	}
	f.show(read, 0, None, fmt.Sprintf("The gallery holds %s with %s on one side and the root on the other. Go through the %s, and mark each forest that one of them counts.",
		widget.Plural(len(f.forests), "forest"), sketch.Name(f.node), widget.Plural(len(f.trees), "tree")))
	for i, tree := range f.trees {
		terms := termsOf(tree, f.node)
		if len(terms) == 0 {
			f.show(glance, i, None, fmt.Sprintf("Tree %d: its path shares no edge with the fixed path, so it counts nothing.", i+1))
		}
		for _, term := range terms {
			f.count(mark{i, place[term.Forest.ID()], term})
		}
	}
	caption, busiest := f.conclude(census.Sampled), f.busiest()
	s.add(read, func(hover int) Frame {
		lit := hovered(hover, len(f.forests), busiest)
		return frame(caption, f.crossings(f.forests[lit]), f.gallery(f.marks, busiest, lit))
	})
	return nil
}

func (f *cancelFigure) count(m mark) {
	f.marks = append(f.marks, m)
	hold, caption := glance*2/3, fmt.Sprintf("Tree %d: the paths cross %s %s, so the forest %s gets a %s.",
		m.tree+1, sketch.EdgeName(m.term.From, m.term.To), way(m.term.Sign), sides(m.term.Forest), draw.SignClass(m.term.Sign))
	if plus, minus := tally(f.marks, m.forest); plus+minus > 1 {
		hold, caption = read, caption+fmt.Sprintf(" It has come up before, and now has %d plus and %d minus.", plus, minus)
	}
	f.show(hold, m.tree, len(f.marks)-1, caption)
}

func tally(marks []mark, forest int) (plus, minus int) {
	for i := range marks {
		switch {
		case marks[i].forest != forest:
		case marks[i].term.Sign > 0:
			plus++
		default:
			minus++
		}
	}
	return plus, minus
}

// busiest returns the first of the forests with the most marks.
func (f *cancelFigure) busiest() int {
	counts := make([]int, len(f.forests))
	for _, m := range f.marks {
		counts[m.forest]++
	}
	return slices.Index(counts, slices.Max(counts))
}

func (f *cancelFigure) conclude(sampled bool) string {
	if sampled {
		return "A sample of trees marks only some of the forests. Over all trees, every one of them would be left with exactly one plus."
	}
	minuses := len(slices.DeleteFunc(slices.Clone(f.marks), func(m mark) bool { return m.term.Sign > 0 }))
	return fmt.Sprintf("All trees are done: %d plus and %d minus, for %s. Each forest is left counted exactly once. Point at any to see where its signs come from.",
		len(f.marks)-minuses, minuses, widget.Plural(len(f.forests), "forest"))
}

// show adds a frame with the marks so far, and with one of them in focus if any.
func (f *cancelFigure) show(hold time.Duration, tree, focus int, caption string) {
	made := len(f.marks)
	f.add(hold, func(hover int) Frame {
		marks, page := f.marks[:made], 0
		if made > 0 {
			page = marks[made-1].forest
		}
		if hovered(hover, len(f.forests), None) != None {
			return frame(caption, f.crossings(f.forests[hover]), f.gallery(marks, page, hover))
		}
		shown, lit := bothPaths(f.trees[tree], f.node), None
		if focus != None {
			shown, lit = atTerm(f.trees[tree], &marks[focus].term), marks[focus].forest
		}
		return frame(caption, shown.panel(fmt.Sprintf("Tree %d of %d", tree+1, len(f.trees)), shown.scene(f.script)), f.gallery(marks, page, lit))
	})
}

// crossings shows why a forest's marks add up to one: the fixed path starts on
// the far side and ends on the near, so it crosses over once more than back.
func (f *cancelFigure) crossings(forest trace.Forest) draw.Panel {
	scene, path := draw.NewScene(f.sketch), f.tracer.Reference().Path(f.node)
	scene.Split(forest.Edges, forest.Far)
	scene.Root(f.root)
	scene.Choose(f.node)
	scene.Route(path, "fixed")
	for i, v := range path[1:] {
		if u := path[i]; forest.Far[u] && !forest.Far[v] {
			scene.Sign(u, v, +1)
		} else if !forest.Far[u] && forest.Far[v] {
			scene.Sign(u, v, -1)
		}
	}
	return draw.NewPanel("Where the fixed path changes sides", scene.Element(), draw.Footer("+ towards the root’s side, − away from it"))
}

func (f *cancelFigure) gallery(marks []mark, page, lit int) draw.Panel {
	cards := svg.Group("")
	for i, end := tallyGrid.Page(page, len(f.forests)); i < end; i++ {
		cell := tallyGrid.Cell(i)
		plus, minus := tally(marks, i)
		picture := draw.Thumbnail(f.sketch, svg.Rectangle(cell.X+5, cell.Y+4, cell.W-10, cell.H-21), f.forests[i].Edges, f.forests[i].Far)
		signs := svg.Text("mid tally", cell.Centre().X, cell.Y+cell.H-11, "").Add(svg.Span("plus", strokes("+", plus)), svg.Span("minus", strokes("−", minus)))
		cards.Add(draw.Card(cell, i == lit, svg.Group(svg.If(plus+minus == 0, "faint"), picture), signs).On("hover", i))
	}
	net := make([]int, len(f.forests))
	for _, m := range marks {
		net[m.forest] += m.term.Sign
	}
	once := len(slices.DeleteFunc(net, func(n int) bool { return n != 1 }))
	title := fmt.Sprintf("Forests that part %s from %s: %s", sketch.Name(f.node), sketch.Name(f.root), tallyGrid.Span(page, len(f.forests)))
	return draw.NewPanel(title, cards, draw.Footer(fmt.Sprintf("counted exactly once: %d of %d", once, len(f.forests))))
}

// strokes writes a sign count times, or with the count if that would not fit.
func strokes(symbol string, count int) string {
	if count > 2 {
		return symbol + widget.Count(count)
	}
	return strings.Repeat(symbol, count)
}
