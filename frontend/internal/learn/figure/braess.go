package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
)

// braessFigure tries every missing edge, from the most helpful to the least.
type braessFigure struct {
	*script
	trials []trial
}

type trial struct {
	graph.Edge
	change float64 // of the constant
}

var trialTable = draw.Table{Top: 36, Visible: 10, Columns: []draw.Column{
	{Title: "add", X: 8},
	{Title: "change in κ", Class: "end strong", X: 354},
}}

func composeBraess(s *script) error {
	f := &braessFigure{script: s}
	for _, e := range s.sketch.Missing() {
		change, err := s.tracer.Change(e.U, e.V, e.Weight)
		if err != nil {
			return err
		}
		kemeny, err := change.After.Kemeny()
		if err != nil {
			return err
		}
		// Rounding keeps edges that are alike in the order of their letters.
		f.trials = append(f.trials, trial{e, math.Round((kemeny-s.kemeny)*1e9) / 1e9})
	}
	if f.trials == nil {
		return noEdgeToAdd
	}
	slices.SortStableFunc(f.trials, func(a, b trial) int { return cmp.Compare(a.change, b.change) })
	f.show(read, 0, fmt.Sprintf("This graph has κ = %s and lacks %s. Try adding each, from the most helpful to the least.", draw.Number(s.kemeny), widget.Plural(len(f.trials), "edge")))
	for i, t := range f.trials {
		f.show(glance, i+1, f.describe(t, i == len(f.trials)-1))
	}
	return nil
}

func (f *braessFigure) describe(t trial, last bool) string {
	adding, after := "Adding "+sketch.EdgeName(t.U, t.V), draw.Number(f.kemeny+t.change)
	if t.change > 0 {
		return adding + " raises κ from " + draw.Number(f.kemeny) + " to " + after + ". One more way to go, and the average trip gets longer."
	}
	caption := adding + " lowers κ to " + after + "."
	if t.change == 0 {
		caption = adding + " leaves κ as it is."
	}
	if last {
		caption += " On this graph, no new edge does harm."
	}
	return caption
}

func (f *braessFigure) show(hold time.Duration, tried int, caption string) {
	f.add(hold, func(hover int) Frame {
		lit := hovered(hover, len(f.trials), tried-1)
		scene, title, footer := draw.NewScene(f.sketch), "The graph", "κ = "+draw.Number(f.kemeny)
		if lit != None {
			t := f.trials[lit]
			title, footer = "With the edge "+sketch.EdgeName(t.U, t.V), footer+" → "+draw.Number(f.kemeny+t.change)
			scene.Arc(t.U, t.V, "added")
		}
		return frame(caption, draw.NewPanel(title, scene.Element(), draw.Footer(footer)),
			draw.NewPanel("What each new edge does", trialTable.Element(len(f.trials), tried, lit, f.row)))
	})
}

func (f *braessFigure) row(i int) *svg.Element {
	const left, span = 56, 210
	low, high := min(f.trials[0].change, 0), max(f.trials[len(f.trials)-1].change, 1e-9)
	x := func(change float64) float64 { return left + span*(change-low)/(high-low) }
	t, class := f.trials[i], "near"
	if t.change > 0 {
		class = "far"
	}
	from, to := x(min(t.change, 0)), x(max(t.change, 0))
	return trialTable.Cells(class, sketch.EdgeName(t.U, t.V), draw.Signed(t.change)).Add(
		svg.Rect("bar "+class, svg.Rectangle(from, 7, to-from, draw.RowHeight-14), 1),
		svg.Line("axis", svg.Pt(x(0), 0), svg.Pt(x(0), draw.RowHeight)))
}
