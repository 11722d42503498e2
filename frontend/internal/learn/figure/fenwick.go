package figure

import (
	"fmt"
	"math/bits"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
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

// fenwickFigure replays the depth-first pass, beside its Fenwick tree or plain totals.
type fenwickFigure struct {
	rowList
	plain       bool
	tree        trace.Tree
	posterDepth int // the poster shows the deepest shared edge, where most cells are in use
}

// passMoment is a line of the pseudocode being run for a visit.
type passMoment struct {
	trace.Visit
	line   int
	before []float64 // the cells before the line
}

func composeFenwick(s *script) error { return replayPass(s, false) }

func composePass(s *script) error { return replayPass(s, true) }

func replayPass(s *script, plain bool) error {
	tree, err := s.chooseTree(func(t trace.Tree) int { return variety(t.Ledger()) })
	if err != nil {
		return err
	}
	f := &fenwickFigure{rowList: rowList{s, tree.Pass()}, plain: plain, tree: tree}
	last := f.Visits[0]
	f.show(read, passMoment{last, passBegins, last.Cells}, "Every row’s total starts at zero. Tour the tree from the root, down each branch and back.")
	for _, visit := range f.Visits[1 : len(f.Visits)-1] {
		if visit.Leave {
			f.leave(visit, last)
		} else {
			f.enter(visit, last)
		}
		last = visit
	}
	last = f.Visits[len(f.Visits)-1]
	f.show(read, passMoment{last, passEnds, last.Cells}, "One pass, and every row is back at zero. The score is f = "+draw.Number(denoise(last.Sum, s.kemeny))+", just what this tree’s ledger gives.")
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
		f.show(read, passMoment{entering, passAdds, last.Cells}, "Enter "+name+". Both trees go towards the root along "+edge+": add "+amount+", on "+rows(visit)+".")
	default:
		f.show(read, passMoment{entering, passSubtracts, last.Cells}, "Enter "+name+". This tree goes towards the root along "+edge+", and the fixed tree the opposite way: subtract "+amount+", on "+rows(visit)+".")
	}
	if visit.Sign != 0 && len(f.tree.Path(visit.Node)) > f.posterDepth {
		f.posterDepth = len(f.tree.Path(visit.Node))
		f.poster()
	}
	reading := "The cells that cover %s’s row total %s."
	if f.plain {
		reading = "%s’s row has the total %s."
	}
	f.show(read, passMoment{visit, passReads, visit.Cells}, fmt.Sprintf(reading+" Times its degree, %s, that adds %s to the sum.",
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
		if f.plain {
			return frame(caption, f.scene(m), f.totals(m))
		}
		code := draw.NewPanel("The pass", draw.Listing(passCode, m.line), f.score(m.Sum, m.line == passEnds))
		return frame(caption, f.scene(m), f.cells(m), code)
	})
}

func (f *fenwickFigure) scene(m passMoment) draw.Panel {
	scene, path := draw.TreeScene(f.sketch, f.tree.Edges()), f.tree.Path(m.Node)
	scene.Root(f.root)
	f.routeFixed(scene, nil)
	scene.Route(path, "own")
	if m.Sign != 0 {
		scene.Sign(path[0], path[1], m.Sign)
	}
	scene.Choose(m.Node)
	return draw.NewPanel(f.treeTitle(), scene.Element(), draw.Legend(draw.Height-16,
		draw.Key{Class: "route fixed", Meaning: "fixed tree"}, draw.Key{Class: "route own", Meaning: "way back to the root"}))
}

// band marks the rows that a moment changes or reads.
func (f *fenwickFigure) band(m passMoment, height float64) *svg.Element {
	place := f.First[m.Node]
	switch {
	case m.line == passReads:
		return rowBand("", place, place+1, height)
	case m.From == m.To:
		return rowBand("gone", place, place+1, height)
	}
	return rowBand("fixed", m.From, m.To, height)
}

// totals draws each row's total, and the sum so far.
func (f *fenwickFigure) totals(m passMoment) draw.Panel {
	height, totals := f.rowHeight(draw.Height-rowsTop-38), svg.Group("totals")
	for i, amount := range m.Lying {
		totals.Add(f.amount("end strong", svg.Pt(draw.Width-6, rowsTop+height*(float64(i)+0.5)), amount))
	}
	panel := f.panel("A total for each row", height, 38, f.band(m, height), f.outline(m.Node, height, 150), totals, svg.Text("small soft end", draw.Width-6, 34, "total"))
	return panel.With(f.score(m.Sum, m.line == passEnds).At(svg.Pt(0, panel.Height-draw.Height)))
}

// cells draws each Fenwick cell across the rows that it covers.
func (f *fenwickFigure) cells(m passMoment) draw.Panel {
	const left, span = 124, 180
	place, height := int(f.First[m.Node]), f.rowHeight(266)
	width := span / float64(bits.Len(uint(len(f.First))))
	y := func(row int) float64 { return rowsTop + height*float64(row) }
	cells, totals := svg.Group(""), svg.Group("")
	for i, amount := range m.Cells {
		first := i & (i + 1)
		box := svg.Rectangle(left+width*float64(bits.TrailingZeros(uint(i+1))), y(first), width, y(i+1)-y(first)).Inset(2)
		lit := amount != m.before[i] || m.line == passReads && first <= place && place <= i
		cells.Add(svg.Group("cell"+svg.If(lit, "lit"), svg.Rect("", box, 4), f.amount("mid"+svg.If(width < 50, "tiny"), box.Centre(), amount)))
		totals.Add(f.amount("end strong"+svg.If(f.graph.Weighted(), "tiny"), svg.Pt(draw.Width-6, y(i)+height/2), m.Lying[i]))
	}
	return f.panel("The Fenwick tree", height, 4, f.band(m, height), f.outline(m.Node, height, 72), cells, totals,
		svg.Text("small soft mid", left+span/2, 34, "cells"), svg.Text("small soft end", draw.Width-6, 34, "total"))
}

func (f *fenwickFigure) amount(class string, at svg.Point, amount float64) *svg.Element {
	amount = f.clean(amount)
	return svg.Text(class+svg.If(amount == 0, "later"), at.X, at.Y, draw.Short(amount))
}
