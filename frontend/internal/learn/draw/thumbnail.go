package draw

import (
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
)

// Thumbnail draws a tree in a small box, or a forest if far marks one side. Any
// links are drawn as edges across a cut.
func Thumbnail(s sketch.Sketch, box svg.Box, edges []graph.Edge, far []bool, links ...graph.Edge) *svg.Element {
	at := box.Inset(3).Fit(s.Nodes, 1)
	segments := func(edges []graph.Edge) (lines [][]svg.Point) {
		for _, e := range edges {
			lines = append(lines, []svg.Point{at[e.U], at[e.V]})
		}
		return lines
	}
	sides, dots := map[bool][]graph.Edge{}, map[bool][][]svg.Point{}
	for _, e := range edges {
		isFar := far != nil && far[e.U]
		sides[isFar] = append(sides[isFar], e)
	}
	for u, p := range at {
		isFar := far != nil && far[u]
		dots[isFar] = append(dots[isFar], []svg.Point{p, p.Plus(speck)})
	}
	return svg.Group("thumbnail"+svg.If(box.H < 34 || len(at) > 9, "fine"),
		svg.Lines("rest", segments(s.Edges)...), svg.Lines("across", segments(links)...),
		svg.Lines("near", segments(sides[false])...), svg.Lines("far", segments(sides[true])...),
		svg.Lines("dots near", dots[false]...), svg.Lines("dots far", dots[true]...))
}

// Grid lays out a list in pages of equal cells.
type Grid struct {
	Box           svg.Box
	Columns, Rows int
}

// Page returns the range of the page that holds the given item of count.
func (g Grid) Page(item, count int) (from, to int) {
	size := g.Columns * g.Rows
	from = max(item, 0) / size * size
	return from, min(from+size, count)
}

// Span says which part of the list is on the page with the item: "8", or "9–15 of 15".
func (g Grid) Span(item, count int) string {
	from, to := g.Page(item, count)
	if to-from == count {
		return widget.Count(count)
	}
	return widget.Count(from+1) + "–" + widget.Count(to) + " of " + widget.Count(count)
}

// Cell returns the place of an item on its page.
func (g Grid) Cell(item int) svg.Box {
	w, h := g.Box.W/float64(g.Columns), g.Box.H/float64(g.Rows)
	return svg.Rectangle(g.Box.X+w*float64(item%g.Columns), g.Box.Y+h*float64(item/g.Columns%g.Rows), w, h)
}

// Card returns parts on a background that shows when they are lit.
func Card(box svg.Box, lit bool, parts ...*svg.Element) *svg.Element {
	return svg.Group("tile"+svg.If(lit, "lit"), svg.Rect("backing", box.Inset(1), 5)).Add(parts...)
}
