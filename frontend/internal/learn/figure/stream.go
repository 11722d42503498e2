package figure

import (
	"fmt"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// The stream has so many stored trees, and at most so many edits.
const streamTrees, streamEdits = 60, 12

// streamFigure adds edges one after another, and follows what each method's sample is worth.
type streamFigure struct {
	*script
	sizes   [][]svg.Point // beside upkeeps: edits so far, and effective size
	redrawn int           // by BSM, in all
}

func composeStream(s *script) error {
	stored, err := s.store(streamTrees)
	if err != nil {
		return err
	}
	f, samples := streamFigure{script: s, sizes: make([][]svg.Point, len(upkeeps))}, [][]trace.Stored{stored, stored, stored}
	f.record(samples, unmarked(s.sketch, nil), widget.Plural(streamTrees, "tree")+" of equal weight are in store. Now new edges arrive, one at a time.")
	now := *s // as the edits leave it
	for edit := range min(streamEdits, max(len(s.sketch.Missing()), 1)) {
		g, err := now.grow()
		if err != nil {
			return err
		}
		if samples, err = keepAll(g.Change, samples...); err != nil {
			return err
		}
		now.sketch, now.tracer, f.redrawn = g.sketch, g.After, f.redrawn+touched(samples[bsm])
		f.record(samples, marked(g.sketch, nil, g.edge, "added"), fmt.Sprintf(
			"After %s, ISM’s trees are worth %s fresh ones, and balanced’s %s. BSM’s are worth all %d, but it has had to draw %d anew.",
			widget.Plural(edit+1, "new edge"), draw.Fixed(trace.EffectiveSize(samples[ism]), 0), draw.Fixed(trace.EffectiveSize(samples[balanced]), 0), streamTrees, f.redrawn))
	}
	return nil
}

func (f *streamFigure) record(samples [][]trace.Stored, scene func() *draw.Scene, caption string) {
	edits := len(f.sizes[0])
	for i, sample := range samples {
		f.sizes[i] = append(f.sizes[i], svg.Pt(float64(edits), trace.EffectiveSize(sample)))
	}
	f.still(glance, caption, func() []draw.Panel {
		return []draw.Panel{draw.NewPanel("The graph", scene().Element()), f.chart(edits)}
	})
}

func (f *streamFigure) chart(edits int) draw.Panel {
	chart := draw.Chart{Box: svg.Rectangle(34, 56, draw.Width-48, 218), High: svg.Pt(streamEdits, streamTrees)}
	half := chart.At(0, streamTrees/2)
	lines, keys := svg.Group("effective"), []draw.Key{}
	for i, upkeep := range upkeeps {
		lines.Add(chart.Series(upkeep.class, f.sizes[i][:edits+1]))
		keys = append(keys, draw.Key{Class: "series " + upkeep.class, Meaning: upkeep.name})
	}
	return draw.NewPanel("The effective size", chart.YAxis(), chart.XAxis("edges added"), draw.Legend(34, keys...),
		svg.Line("level", half, chart.At(streamEdits, streamTrees/2)), svg.Text("small soft halo", half.X+4, half.Y+11, "half: time to draw afresh"), lines)
}
