package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
)

// estimator is what one way of scoring made of the trees drawn.
type estimator struct {
	name, class   string
	scores, means []float64
}

func (e *estimator) record(score float64) {
	e.scores, e.means = append(e.scores, score), withMean(e.means, score)
}

// deviation returns the standard deviation of the first scores.
func (e *estimator) deviation(count int) float64 {
	var squares float64
	for _, score := range e.scores[:count] {
		squares += (score - e.means[count-1]) * (score - e.means[count-1])
	}
	return denoise(math.Sqrt(squares/float64(max(count-1, 1))), math.Abs(e.means[count-1]))
}

// spreadFigure scores the same random trees both ways.
type spreadFigure struct {
	*script
	ttf, cut estimator
	counts   []int
}

func composeSpread(s *script) error {
	// The comparison is fair only with the root that suits tree to forest best.
	root := int32(0)
	for u := range int32(s.graph.Nodes()) {
		if s.graph.Degree(u) > s.graph.Degree(root) {
			root = u
		}
	}
	if err := s.retrace(root, stepBudget); err != nil {
		return err
	}
	f := &spreadFigure{script: s, ttf: estimator{name: "tree to forest", class: "fixed"}, cut: estimator{name: "cut", class: "near"}}
	done, err := s.repeat(1000, "tree", func() error {
		tree, err := s.tracer.Draw()
		if err == nil {
			ttf, cut := tree.Scores()
			f.ttf.record(ttf)
			f.cut.record(cut)
		}
		return err
	})
	if err != nil {
		return err
	}
	f.counts = milestones(done)
	for _, count := range f.counts {
		hold := 2 * flash
		if count < 4 {
			hold = glance
		}
		s.add(hold, func(int) Frame { return frame(f.describe(count, count == done), f.histograms(count), f.running(count)) })
	}
	return nil
}

func (f *spreadFigure) describe(count int, last bool) string {
	if count < 10 && !last {
		return fmt.Sprintf("Tree %d scores %s by tree to forest, and %s by its cuts.", count, draw.Short(denoise(f.ttf.scores[count-1], f.kemeny)), draw.Short(f.cut.scores[count-1]))
	}
	caption := fmt.Sprintf("After %s the means are %s by tree to forest and %s by cuts.", widget.Plural(count, "tree"), draw.Number(f.ttf.means[count-1]), draw.Number(f.cut.means[count-1]))
	switch wide, narrow := f.ttf.deviation(count), f.cut.deviation(count); {
	case !last || count == 1:
	case narrow == 0:
		caption += " The cuts gave every tree the same score."
	default:
		caption += " For the same accuracy, tree to forest needs " + draw.Short(wide*wide/(narrow*narrow)) + " times as many trees."
	}
	return caption
}

func (f *spreadFigure) histograms(count int) draw.Panel {
	const bins = 41
	all := slices.Concat(f.ttf.scores, f.cut.scores, []float64{0.9 * f.kemeny, 1.1 * f.kemeny})
	low, high := slices.Min(all), slices.Max(all)
	width := (high - low) / bins
	var parts []*svg.Element
	var chart draw.Chart
	for i, e := range []*estimator{&f.ttf, &f.cut} {
		heights := make([]float64, bins)
		for _, score := range e.scores[:count] {
			heights[min(int((score-low)/width), bins-1)]++
		}
		chart = draw.Chart{Box: svg.Rectangle(20, 58+128*float64(i), draw.Width-40, 88), Low: svg.Pt(low, 0), High: svg.Pt(high, max(slices.Max(heights), 4))}
		bars := svg.Group("")
		for bin, height := range heights {
			bars.Add(chart.Bar(e.class, low+width*(float64(bin)+0.08), low+width*(float64(bin)+0.92), height))
		}
		parts = append(parts, bars, svg.Line("axis", chart.At(low, 0), chart.At(high, 0)),
			svg.Line("level", chart.At(f.kemeny, 0), chart.At(f.kemeny, chart.High.Y).Minus(svg.Pt(0, 8))),
			svg.Text("strong "+e.class, 2, chart.Box.Y-20, e.name),
			svg.Text("small soft end", draw.Width-2, chart.Box.Y-20, "standard deviation "+draw.Short(e.deviation(count))))
	}
	return draw.NewPanel("The scores of "+widget.Plural(count, "tree"), append(parts, chart.XAxis("score f; the dashed line is κ"))...)
}

func (f *spreadFigure) running(count int) draw.Panel {
	reach := 0.02 * f.kemeny
	for _, mean := range slices.Concat(f.ttf.means, f.cut.means) {
		reach = max(reach, 1.1*math.Abs(mean-f.kemeny))
	}
	chart := draw.Running(len(f.ttf.means), f.kemeny-reach, f.kemeny+reach)
	chart.Box.Y, chart.Box.H = chart.Box.Y+22, chart.Box.H-22
	return draw.NewPanel("Running means", chart.YAxis(), chart.XAxis("trees"), chart.Kemeny(f.kemeny),
		chart.Means(f.ttf.class, f.ttf.means[:count], f.counts), chart.Means(f.cut.class, f.cut.means[:count], f.counts),
		draw.Legend(38, draw.Key{Class: "series " + f.ttf.class, Meaning: f.ttf.name}, draw.Key{Class: "series " + f.cut.class, Meaning: f.cut.name}))
}
