package figure

import (
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// uniformFigure draws tree after tree, and counts how often each comes up.
type uniformFigure struct {
	*script
	drawn     []trace.Tree
	ids       []string // beside drawn
	histogram *treeHistogram
}

func composeUniform(s *script) error {
	census, err := s.census(treeLimit)
	if err != nil {
		return err
	}
	f := &uniformFigure{script: s}
	draws := 4000
	if census.Sampled {
		draws = 1000
	}
	done, err := s.repeat(draws, "tree", func() error {
		tree, err := s.tracer.Draw()
		if err == nil {
			f.drawn, f.ids = append(f.drawn, tree), append(f.ids, tree.ID())
		}
		return err
	})
	if err != nil {
		return err
	}
	if census.Sampled {
		census.Trees = different(f.drawn, mostPictures)
	}
	f.histogram = newTreeHistogram(s.sketch, census.Trees, !census.Sampled)
	for _, count := range milestones(done) {
		hold := 2 * flash
		if count < 10 {
			hold = beat
		}
		s.add(hold, func(hover int) Frame { return f.after(count, hover) })
	}
	return nil
}

// different returns the first trees that are not repeats, up to a number.
func different(trees []trace.Tree, most int) (firsts []trace.Tree) {
	seen := map[string]bool{}
	for _, tree := range trees {
		if id := tree.ID(); !seen[id] {
			seen[id], firsts = true, append(firsts, tree)
		}
		if len(firsts) == most {
			break
		}
	}
	return firsts
}

func (f *uniformFigure) after(count, hover int) Frame {
	h := f.histogram
	shares, lit := make([]float64, len(h.trees)), None
	for i, id := range f.ids[:count] {
		if place, listed := h.place[id]; listed {
			shares[place] += 100 / float64(count)
			if i == count-1 {
				lit = place
			}
		}
	}
	tree, title := f.drawn[count-1], "Draw number "+widget.Count(count)
	if hovered(hover, len(h.trees), None) != None {
		tree, title, lit = h.trees[hover], "The tree of this bar", hover
	}
	top := 1.0
	if h.fair != nil {
		top = min(2*slices.Max(h.fair), 100)
	}
	scene := draw.TreeScene(f.sketch, tree.Edges())
	return frame(f.describe(count, shares), draw.NewPanel(title, scene.Element(), draw.Footer(widget.Plural(count, "tree")+" drawn")),
		h.panel("How often each tree came up", shares, top, lit))
}

func (f *uniformFigure) describe(count int, shares []float64) string {
	draws := widget.Plural(count, "draw")
	if f.histogram.fair == nil {
		kinds := len(slices.Compact(slices.Sorted(slices.Values(f.ids[:count]))))
		return fmt.Sprintf("%s gave %s. The bars follow the first %d to come up.", draws, widget.Plural(kinds, "different tree"), len(shares))
	}
	caption := fmt.Sprintf("After %s, the trees’ shares run from %s%% to %s%%.", draws, draw.Fixed(slices.Min(shares), 1), draw.Fixed(slices.Max(shares), 1))
	switch {
	case count < len(f.ids):
	case f.graph.Weighted():
		caption += " With weights, each tree’s fair share follows the product of its weights."
	default:
		caption += fmt.Sprintf(" The histogram goes flat, because each tree has the same chance: 1 in %d.", len(shares))
	}
	return caption
}
