package figure

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// overcountFigure takes two forests of one tree, and finds all the trees that yield each.
type overcountFigure struct {
	*script
	shares [2]trace.Share // with the fewest edges across, and with the most
}

// mostSiblings is how many trees are shown for a forest.
const mostSiblings = 4

func composeOvercount(s *script) error {
	_, tree, err := s.chooseExample()
	if err != nil {
		return err
	}
	byWidth := func(a, b trace.Share) int { return cmp.Compare(len(a.Across), len(b.Across)) }
	shares := tree.Shares()
	f := &overcountFigure{s, [2]trace.Share{slices.MinFunc(shares, byWidth), slices.MaxFunc(shares, byWidth)}}
	for row, share := range f.shares {
		f.show(read, row, 0, false, "Take this forest, with the sides "+sides(share.Forest)+". The graph has "+widget.Plural(len(share.Across), "edge")+" across its gap: "+list(share.Across)+".")
		for i, e := range share.Across[:min(len(share.Across), mostSiblings)] {
			f.show(glance*3/2, row, i+1, true, fmt.Sprintf("With %s it is a spanning tree. Cut that tree at %[1]s, and out comes this forest.", sketch.EdgeName(e.U, e.V)))
		}
	}
	few, many := len(f.shares[0].Across), len(f.shares[1].Across)
	caption := "Cutting every edge of every tree would count the first forest " + times(few) + " and the second " + times(many) + ". The formula wants each forest once."
	f.show(read, 1, mostSiblings, false, caption)
	return nil
}

func times(count int) string {
	if word, found := map[int]string{1: "once", 2: "twice"}[count]; found {
		return word
	}
	return widget.Count(count) + " times"
}

// show adds a frame in which a forest has so many of its trees, and is mended into the last or not.
func (f *overcountFigure) show(hold time.Duration, row, found int, mended bool, caption string) {
	f.still(hold, caption, func() []draw.Panel {
		scene, share, title := draw.NewScene(f.sketch), f.shares[row], "A 2-forest"
		if mended {
			e := share.Across[found-1]
			title = "Mended into a tree"
			scene.Tree(append(slices.Clone(share.Forest.Edges), e))
			scene.Edge(e.U, e.V, "added")
		} else {
			scene.Split(share.Forest.Edges, share.Forest.Far)
			scene.Across(share.Across)
		}
		legend := draw.Legend(draw.Height-16, draw.Key{Class: "edge across", Meaning: "edge across the gap"})
		return []draw.Panel{draw.NewPanel(title, scene.Element(), legend), f.gallery(row, found)}
	})
}

func (f *overcountFigure) gallery(row, found int) draw.Panel {
	rows := svg.Group("")
	for r, share := range f.shares[:row+1] {
		top, count := 40+140*float64(r), min(len(share.Across), mostSiblings)
		grid := draw.Grid{Box: svg.Rectangle(0, top+14, draw.Width, 96), Columns: max(count, 3), Rows: 1}
		rows.Add(svg.Text("strong", 2, top, sides(share.Forest)))
		if r < row || found >= count {
			rows.Add(svg.Text("end soft", draw.Width-2, top, "from "+widget.Plural(len(share.Across), "tree")))
		}
		for i, e := range share.Across[:count] {
			if r < row || i < found {
				rows.Add(draw.Thumbnail(f.sketch, grid.Cell(i).Inset(9), share.Forest.Edges, share.Forest.Far, e))
			} else {
				rows.Add(svg.Rect("vacant", grid.Cell(i).Inset(5), 6))
			}
		}
	}
	return draw.NewPanel("The trees that yield each forest", rows)
}
