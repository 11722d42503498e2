package figure

import (
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// treeHistogram shows the share, in percent, that each tree has of a sample.
type treeHistogram struct {
	sketch sketch.Sketch
	trees  []trace.Tree
	place  map[string]int // in trees, by ID
	fair   []float64      // each tree's due share; nil if the trees are only some
}

// mostPictures is how many bars can have their trees drawn below them.
const mostPictures = 16

func newTreeHistogram(s sketch.Sketch, trees []trace.Tree, complete bool) *treeHistogram {
	h := &treeHistogram{sketch: s, trees: trees, place: map[string]int{}}
	for i, tree := range trees {
		h.place[tree.ID()] = i
	}
	if complete {
		h.fair = fairShares(trees)
	}
	return h
}

// fairShares divides 100 among trees by their weights.
func fairShares(trees []trace.Tree) []float64 {
	var total float64
	for _, tree := range trees {
		total += tree.Weight()
	}
	shares := make([]float64, len(trees))
	for i, tree := range trees {
		shares[i] = 100 * tree.Weight() / total
	}
	return shares
}

// panel draws the shares, on a scale that reaches at least top.
func (h *treeHistogram) panel(title string, shares []float64, top float64, lit ...int) draw.Panel {
	chart := draw.Chart{Box: svg.Rectangle(38, 56, draw.Width-46, 186), High: svg.Pt(float64(len(h.trees)), max(slices.Max(shares), top))}
	if len(h.trees) <= mostPictures/2 {
		chart.Box.H += 30
	}
	bars, marks := svg.Group(""), [][]svg.Point{}
	for i, share := range shares {
		x, isLit := float64(i), slices.Contains(lit, i)
		bars.Add(svg.Group("", chart.Bar("column"+svg.If(isLit, "lit"), x+0.12, x+0.88, share), h.picture(chart, i, isLit)).On("hover", i))
		if h.fair != nil {
			marks = append(marks, []svg.Point{chart.At(x, h.fair[i]), chart.At(x+1, h.fair[i])})
		}
	}
	parts := []*svg.Element{chart.YAxis(), svg.Text("small soft end", 31, 36, "%"), bars, svg.Lines("level", marks...)}
	if h.fair != nil {
		parts = append(parts, draw.Legend(36, draw.Key{Class: "level", Meaning: "each tree’s fair share"}))
	}
	if len(h.trees) > mostPictures {
		parts = append(parts, svg.Text("small soft mid", chart.Box.Centre().X, 262, "one bar for each of "+widget.Plural(len(h.trees), "tree")))
	}
	return draw.NewPanel(title, parts...)
}

// picture draws a tree under its bar, in two staggered rows if one is too tight.
func (h *treeHistogram) picture(chart draw.Chart, i int, lit bool) *svg.Element {
	const size = 38
	if len(h.trees) > mostPictures {
		return nil
	}
	foot := chart.At(float64(i)+0.5, 0)
	box := svg.Rectangle(min(foot.X-size/2, draw.Width-size), foot.Y+4, size, size-2)
	if len(h.trees) > mostPictures/2 && i%2 == 1 {
		box.Y += box.H
	}
	return draw.Card(box, lit, draw.Thumbnail(h.sketch, box.Inset(2), h.trees[i].Edges(), nil))
}
