package figure

import (
	"fmt"
	"math/bits"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

var passCode = []string{
	"visit(v):",
	"  if the fixed tree has v’s edge too:",
	"    same way: add on the rows below it",
	"    opposite way: subtract on them",
	"  sum += degree(v) × the total on v’s row",
	"  visit each child of v",
	"  take back what v’s edge put on",
	"f = sum ÷ V",
}

// The lines of passCode.
const (
	passBegins = iota
	passCompares
	passAdds
	passSubtracts
	passReads
	_
	passLeaves
	passEnds
)

// fenwickFigure replays the depth-first pass beside its Fenwick tree.
type fenwickFigure struct {
	*script
	trace.Pass
	tree        trace.Tree
	posterDepth int // the poster shows the deepest shared edge, where most cells are in use
}

// passMoment is a line of the pseudocode being run for a visit.
type passMoment struct {
	trace.Visit
	line   int
	before []float64 // the cells before the line
}

func composeFenwick(s *script) error {
	tree, err := s.chooseTree(func(t trace.Tree) int { return variety(t.Ledger()) })
	if err != nil {
		return err
	}
	f := &fenwickFigure{script: s, Pass: tree.Pass(), tree: tree}
	last := f.Visits[0]
	f.show(read, passMoment{last, passBegins, last.Cells}, "The fixed paths make a tree of their own. List its nodes depth-first, and those below any of its edges fill one unbroken run of rows.")
	for _, visit := range f.Visits[1 : len(f.Visits)-1] {
		if visit.Leave {
			f.leave(visit, last)
		} else {
			f.enter(visit, last)
		}
		last = visit
	}
	last = f.Visits[len(f.Visits)-1]
	f.show(read, passMoment{last, passEnds, last.Cells}, "One pass, and every cell is back at zero. The score is f = "+draw.Number(denoise(last.Sum, s.kemeny))+", just what this tree’s ledger gives.")
	return nil
}

func (f *fenwickFigure) enter(visit, last trace.Visit) {
	name, edge := sketch.Name(visit.Node), sketch.EdgeName(visit.Node, f.tree.Parents()[visit.Node])
	entering := visit
	entering.Sum = last.Sum
	amount := "the volume of the root’s side" + f.ifWeighted(" over the edge’s weight") + ", " + draw.Number(visit.Amount*float64(visit.Sign))
	switch visit.Sign {
	case 0:
		f.show(glance, passMoment{entering, passCompares, last.Cells}, "Enter "+name+". The edge "+edge+" is not in the fixed tree, so nothing is added.")
	case 1:
		f.show(read, passMoment{entering, passAdds, last.Cells}, "Enter "+name+". The fixed tree takes "+edge+" the same way: add "+amount+", on "+rows(visit)+".")
	default:
		f.show(read, passMoment{entering, passSubtracts, last.Cells}, "Enter "+name+". The fixed tree takes "+edge+" the opposite way: subtract "+amount+", on "+rows(visit)+".")
	}
	if visit.Sign != 0 && len(f.tree.Path(visit.Node)) > f.posterDepth {
		f.posterDepth = len(f.tree.Path(visit.Node))
		f.poster()
	}
	f.show(read, passMoment{visit, passReads, visit.Cells}, fmt.Sprintf("The cells that cover %s’s row total %s. Times its degree, %s, that adds %s to the sum.",
		name, draw.Number(f.clean(visit.Lying[f.First[visit.Node]])), draw.Number(f.graph.Degree(visit.Node)), draw.Number(f.clean((visit.Sum-last.Sum)*f.volume))))
}

func (f *fenwickFigure) leave(visit, last trace.Visit) {
	hold, caption := beat, "Leave "+sketch.Name(visit.Node)+". Its edge put nothing on, so there is nothing to take back."
	if visit.Sign != 0 {
		hold, caption = glance, "Leave "+sketch.Name(visit.Node)+", and undo its edge: "+draw.Signed(visit.Amount)+" on "+rows(visit)+"."
	}
	f.show(hold, passMoment{visit, passLeaves, last.Cells}, caption)
}

func rows(visit trace.Visit) string {
	if visit.To-visit.From == 1 {
		return fmt.Sprintf("row %d", visit.To)
	}
	return fmt.Sprintf("rows %d to %d", visit.From+1, visit.To)
}

func (f *fenwickFigure) clean(amount float64) float64 { return denoise(amount, f.volume) }

func (f *fenwickFigure) show(hold time.Duration, m passMoment, caption string) {
	f.add(hold, func(int) Frame {
		code := draw.NewPanel("The pass", draw.Listing(passCode, m.line), f.score(m.Sum, m.line == passEnds))
		return frame(caption, f.scene(m), f.cells(m), code)
	})
}

func (f *fenwickFigure) scene(m passMoment) draw.Panel {
	scene, path := draw.NewScene(f.sketch), f.tree.Path(m.Node)
	scene.Tree(f.tree.Edges())
	scene.Root(f.root)
	for v, p := range f.tracer.Reference().Parents() {
		if p >= 0 {
			scene.Route([]int32{int32(v), p}, "fixed")
		}
	}
	scene.Route(path, "own")
	if m.Sign != 0 {
		scene.Sign(path[0], path[1], m.Sign)
	}
	scene.Ring(m.Node, "chosen", draw.Radius+6)
	return draw.NewPanel(f.treeTitle(), scene.Element(), draw.Legend(draw.Height-16,
		draw.Key{Class: "route fixed", Meaning: "fixed tree"}, draw.Key{Class: "route own", Meaning: "way back to the root"}))
}

// cells draws a row for each place of the preorder, and each Fenwick cell across
// the rows that it covers.
func (f *fenwickFigure) cells(m passMoment) draw.Panel {
	const top, left, span = 48, 124, 180
	n, place := len(f.First), int(f.First[m.Node])
	height, width := min(max(266/float64(n), 22), 38), span/float64(bits.Len(uint(n)))
	y := func(row int) float64 { return top + height*float64(row) }
	class, from, to := "fixed", int(m.From), int(m.To)
	if m.line == passReads {
		class, from, to = "", place, place+1
	} else if from == to {
		class, from, to = "gone", place, place+1
	}
	band := svg.Rect("band "+class, svg.Rectangle(0, y(from), draw.Width, y(to)-y(from)), 5)
	cells, totals := svg.Group(""), svg.Group("")
	for i, amount := range m.Cells {
		first := i & (i + 1)
		box := svg.Rectangle(left+width*float64(bits.TrailingZeros(uint(i+1))), y(first), width, y(i+1)-y(first)).Inset(2)
		lit := amount != m.before[i] || m.line == passReads && first <= place && place <= i
		cells.Add(svg.Group("cell"+svg.If(lit, "lit"), svg.Rect("", box, 4), f.amount("mid"+svg.If(width < 50, "tiny"), box.Centre(), amount)))
		totals.Add(f.amount("end strong"+svg.If(f.graph.Weighted(), "tiny"), svg.Pt(draw.Width-6, y(i)+height/2), m.Lying[i]))
	}
	panel := draw.NewPanel("The Fenwick tree", band, f.outline(m.Node, top+height/2, height), cells, totals,
		svg.Text("small soft", 4, 34, "fixed tree"), svg.Text("small soft mid", left+span/2, 34, "cells"), svg.Text("small soft end", draw.Width-6, 34, "total"))
	panel.Height = max(panel.Height, y(n)+4)
	return panel
}

func (f *fenwickFigure) amount(class string, at svg.Point, amount float64) *svg.Element {
	amount = f.clean(amount)
	return svg.Text(class+svg.If(amount == 0, "later"), at.X, at.Y, draw.Short(amount))
}

// outline draws the fixed tree like a tree of folders, one node a row.
func (f *fenwickFigure) outline(current int32, top, height float64) *svg.Element {
	reference := f.tracer.Reference()
	depths := make([]float64, len(f.First))
	for v := range depths {
		depths[v] = float64(len(reference.Path(int32(v))) - 1)
	}
	indent := min(18, 72/slices.Max(depths))
	at := func(v int32) svg.Point { return svg.Pt(36+indent*depths[v], top+height*float64(f.First[v])) }
	branches, names := svg.Group(""), svg.Group("")
	for v, p := range reference.Parents() {
		here := at(int32(v))
		if p >= 0 {
			branches.Add(svg.Line("branch", at(p), svg.Pt(at(p).X, here.Y), here))
		}
		names.Add(svg.Text("tiny soft end", 18, here.Y, widget.Count(int(f.First[v])+1)),
			svg.Group("bead"+svg.If(int32(v) == current, "lit"), svg.Circle("", 9.5), svg.Text("mid small", 0, 0, sketch.Name(int32(v)))).At(here))
	}
	return svg.Group("", branches, names)
}
