package figure

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// composeModes splits κ among the graph's modes, and draws each on the graph.
func composeModes(s *script) error {
	modes, err := s.tracer.Modes()
	if err != nil {
		return err
	}
	show := func(usual int, caption string) {
		s.add(read, func(hover int) Frame {
			lit := hovered(hover, len(modes), usual)
			return frame(caption, s.shape(modes[lit], lit), s.times(modes, lit))
		})
	}
	// The first step waits for a prediction, so it shows no time yet.
	s.still(read, fmt.Sprintf("A graph of %s has %s. Each will get a bar, as tall as its time.", widget.Plural(len(modes)+1, "node"), widget.Plural(len(modes), "mode")), func() []draw.Panel {
		slots, grid := svg.Group("time"), draw.Grid{Box: svg.Rectangle(44, 36, draw.Width-52, 236), Columns: len(modes), Rows: 1}
		for i := range modes {
			cell := grid.Cell(i)
			slots.Add(svg.Rect("vacant", cell.Inset(cell.W/10), 3), svg.Text("mid soft", cell.Centre().X, cell.Centre().Y, "?"))
		}
		return []draw.Panel{draw.NewPanel("The graph", svg.Group("mode", draw.NewScene(s.sketch).Element())), draw.NewPanel("Each mode’s time", slots)}
	})
	for i, mode := range modes {
		account := fmt.Sprintf("Its time is %s, which is %s of κ.", draw.Short(mode.Time), widget.Percent(mode.Time/s.kemeny))
		if i > 0 {
			show(i, fmt.Sprintf("Mode %d. %s", i+1, account))
			continue
		}
		show(i, "The slowest mode has too many walkers on the ■ nodes and too few on the ● nodes, with "+widget.Plural(len(s.between(mode)), "edge")+" between them. "+account)
		s.poster()
	}
	show(0, "The times of all the modes add up to κ = "+draw.Number(s.kemeny)+".")
	return nil
}

// side returns the class of a node in a mode: "far" for too many walkers, "near" for too few, or none.
func side(mode trace.Mode, u int32) string {
	return map[int]string{1: "far", -1: "near"}[cmp.Compare(denoise(mode.Shape[u], 100), 0)]
}

func (s *script) between(mode trace.Mode) []graph.Edge {
	return slices.DeleteFunc(slices.Clone(s.sketch.Edges), func(e graph.Edge) bool { return side(mode, e.U) == side(mode, e.V) })
}

func (s *script) shape(mode trace.Mode, number int) draw.Panel {
	scene := draw.NewScene(s.sketch)
	for u := range int32(len(mode.Shape)) {
		scene.Node(u, side(mode, u)+" mode")
	}
	scene.Across(s.between(mode))
	return draw.NewPanel(fmt.Sprintf("Mode %d", number+1), scene.Element(), svg.Text("mid small", draw.Width/2, draw.Height-16, "").
		Add(svg.Span("far", "■ too many walkers"), svg.Span("", "\u2003"), svg.Span("near", "● too few")))
}

func (s *script) times(modes []trace.Mode, lit int) draw.Panel {
	chart := draw.Chart{Box: svg.Rectangle(44, 36, draw.Width-52, 236), High: svg.Pt(float64(len(modes)), 1.1*modes[0].Time)}
	bars := svg.Group("time")
	for i, mode := range modes {
		bars.Add(chart.Bar("column"+svg.If(i == lit, "lit"), float64(i)+0.12, float64(i)+0.88, mode.Time).On("hover", i))
	}
	return draw.NewPanel("Each mode’s time", chart.YAxis(), bars, draw.Footer("together: κ = "+draw.Number(s.kemeny)))
}
