package figure

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// rowList is the fixed tree with its nodes in depth-first order, one a row.
type rowList struct {
	*script
	trace.Pass
}

const rowsTop = 48

// composeRows builds the fixed tree out of fixed paths, and shows that its subtrees are runs of rows.
func composeRows(s *script) error {
	reference := s.tracer.Reference()
	f, parents := rowList{s, reference.Pass()}, reference.Parents()
	reached := make([]bool, len(parents))
	for _, visit := range f.Visits {
		if v := visit.Node; !visit.Leave && f.End[v] == f.First[v]+1 {
			for _, u := range reference.Path(v) {
				reached[u] = true
			}
			f.show("The fixed path of "+sketch.Name(v)+" is "+spell(reference.Path(v))+". Each node on the way takes the rest of it for its own.", slices.Clone(reached), false, None)
		}
	}
	f.show("Together the fixed paths make one tree. List it like folders, with each node’s children right under it.", nil, true, None)
	widest := int32(0)
	for _, visit := range f.Visits {
		if v := visit.Node; !visit.Leave && v != s.root {
			f.show("The nodes whose fixed paths use "+sketch.EdgeName(v, parents[v])+" are "+sketch.Name(v)+" and all below it: "+rows(visit)+", with no gap.", nil, true, v)
			if visit.To-visit.From > widest {
				widest = visit.To - visit.From
				s.poster()
			}
		}
	}
	return nil
}

// show adds a frame with the fixed paths of some nodes or of all, and the subtree of one lit, if any.
func (f rowList) show(caption string, nodes []bool, listed bool, lit int32) {
	f.still(read, caption, func() []draw.Panel {
		scene, height := draw.NewScene(f.sketch), f.rowHeight(266)
		f.routeFixed(scene, nodes)
		scene.Root(f.root)
		band, outline := rowBand("gone", 0, 1, height), svg.Rect("vacant", svg.Rectangle(4, rowsTop, draw.Width-8, 260), 6)
		if listed {
			outline = f.outline(lit, height, 150)
		}
		if lit != None {
			band = rowBand("fixed run", f.First[lit], f.End[lit], height)
			scene.Edge(lit, f.tracer.Reference().Parents()[lit], "fixed marked")
			for u, place := range f.First {
				if f.First[lit] <= place && place < f.End[lit] {
					scene.Node(int32(u), "fixed run")
				}
			}
		}
		legend := draw.Legend(draw.Height-16, draw.Key{Class: "route fixed", Meaning: "fixed paths"})
		return []draw.Panel{draw.NewPanel("The graph", scene.Element(), legend), f.panel("One row for each node", height, 4, band, outline)}
	})
}

// routeFixed draws the first step of the fixed paths of some nodes, or of all.
func (f rowList) routeFixed(scene *draw.Scene, nodes []bool) {
	for v, p := range f.tracer.Reference().Parents() {
		if p >= 0 && (nodes == nil || nodes[v]) {
			scene.Route([]int32{int32(v), p}, "fixed")
		}
	}
}

// rowHeight fits the rows into so much room, as far as they stay legible.
func (f rowList) rowHeight(room float64) float64 { return min(max(room/float64(len(f.First)), 22), 38) }

// panel is as tall as the rows need, with room for a foot below them.
func (f rowList) panel(title string, height, foot float64, parts ...*svg.Element) draw.Panel {
	panel := draw.NewPanel(title, parts...).With(svg.Text("small soft", 4, 34, "fixed tree"))
	panel.Height = max(panel.Height, rowsTop+height*float64(len(f.First))+foot)
	return panel
}

func rowBand(class string, from, to int32, height float64) *svg.Element {
	return svg.Rect("band "+class, svg.Rectangle(0, rowsTop+height*float64(from), draw.Width, height*float64(to-from)), 5)
}

// outline draws the fixed tree like a tree of folders, one node a row.
func (f rowList) outline(current int32, height, width float64) *svg.Element {
	reference := f.tracer.Reference()
	depths := make([]float64, len(f.First))
	for v := range depths {
		depths[v] = float64(len(reference.Path(int32(v))) - 1)
	}
	indent := min(width/4, width/slices.Max(depths))
	at := func(v int32) svg.Point { return svg.Pt(36+indent*depths[v], rowsTop+height*(float64(f.First[v])+0.5)) }
	branches, names := svg.Group(""), svg.Group("")
	for v, p := range reference.Parents() {
		here := at(int32(v))
		if p >= 0 {
			branches.Add(svg.Line("branch", at(p), svg.Pt(at(p).X, here.Y), here))
		}
		names.Add(svg.Text("tiny soft end", 18, here.Y, widget.Count(int(f.First[v])+1)),
			svg.Group("bead"+svg.If(int32(v) == current, "lit"), svg.Circle("", 9.5), svg.Text("mid small", 0, 0, sketch.Name(int32(v)))).At(here))
	}
	return svg.Group("rows", branches, names)
}
