package figure

import (
	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// composeWork counts what scoring one tree takes, on ever larger grids.
func composeWork(s *script) error {
	for _, part := range []int{16, 8, 4, 2, 1} {
		growth, err := s.gridTree(part)
		if err != nil {
			return err
		}
		w, nodes := growth.Work, widget.Plural((gridRows/part)*(gridColumns/part), "node")
		caption := "On " + nodes + ", the pass with cells saves nothing yet."
		if w.Cells < w.Paths {
			caption = "On " + nodes + ", following every path takes " + draw.Fixed(float64(w.Paths)/float64(w.Cells), 1) + " times as many steps as the pass with cells."
		}
		s.single(read*2/3, caption, func() draw.Panel { return workPanel("Steps to score a tree of a grid of "+nodes, w) })
	}
	return nil
}

func workPanel(title string, w trace.Work) draw.Panel {
	const length = draw.Width - 4
	bars, most := svg.Group(""), max(w.Paths, w.Rows, w.Cells)
	for i, way := range []struct {
		class, name string
		steps       int
	}{{"far", "follow every node’s two paths", w.Paths}, {"fixed", "one pass, with plain totals", w.Rows}, {"near", "one pass, with cells", w.Cells}} {
		y := 48 + 56*float64(i)
		bars.Add(svg.Text("", 2, y, way.name), svg.Text("strong end", draw.Width-2, y, widget.Count(way.steps)),
			svg.Rect("bar groove", svg.Rectangle(2, y+13, length, 14), 3),
			svg.Rect("bar "+way.class, svg.Rectangle(2, y+13, length*float64(way.steps)/float64(most), 14), 3))
	}
	panel := draw.NewPanel(title, bars)
	panel.Height = 200
	return panel
}
