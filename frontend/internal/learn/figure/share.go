package figure

import (
	"fmt"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/kc/trace"
)

// shareFigure cuts each edge of a tree, and shares the forest among the trees
// that yield it.
type shareFigure struct {
	*script
	tree   trace.Tree
	shares []trace.Share
}

var (
	siblingGrid = draw.Grid{Box: svg.Rectangle(0, 22, draw.Width, 70), Columns: 4, Rows: 1}
	shareTable  = draw.Table{Top: 128, Visible: 5, Columns: []draw.Column{
		{Title: "cut", Class: "mid", X: 78},
		{Title: "volumes", Class: "mid", X: 160},
		{Title: "shared by", Class: "mid", X: 250},
		{Title: "term", Class: "end strong", X: 354},
	}}
)

func composeShare(s *script) error {
	// A winding tree has wide cuts, which make the point best.
	tree, err := s.chooseTree(func(t trace.Tree) int {
		_, depth := deepest(t)
		return depth
	})
	if err != nil {
		return err
	}
	f := &shareFigure{s, tree, tree.Shares()}
	f.show(read, None, 0, "One spanning tree again, but no root and no fixed paths. This time, cut every edge in turn.")
	widest := 0
	for i, share := range f.shares {
		worth := draw.Number(share.Forest.NearVolume) + " × " + draw.Number(share.Forest.FarVolume)
		f.show(glance, i, i, "Cut "+sketch.EdgeName(share.From, share.To)+". The forest "+sides(share.Forest)+" is worth "+worth+".")
		crossing := fmt.Sprintf("%d edges cross the gap: %s. Each mends the forest into a different tree, so this tree takes only its share%s",
			len(share.Across), list(share.Across), s.ifWeighted(", by their total weight"))
		if len(share.Across) == 1 {
			crossing = "Only that edge crosses the gap, so no other tree yields this forest"
		}
		f.show(read, i, i+1, fmt.Sprintf("%s: %s ÷ %s = %s.", crossing, worth, draw.Number(share.Cut), draw.Number(share.Value*s.volume)))
		if len(share.Across) >= widest {
			widest = len(share.Across)
			s.poster()
		}
	}
	_, score := tree.Scores()
	f.show(read, None, len(f.shares), "The shares, divided by the graph’s volume, give f = "+draw.Number(score)+
		". No term is negative, and the average over trees is again κ = "+draw.Number(s.kemeny)+".")
	return nil
}

// show adds a frame with one edge cut, if any, and so many terms filled in.
func (f *shareFigure) show(hold time.Duration, cut, filled int, caption string) {
	f.add(hold, func(hover int) Frame {
		lit := hovered(hover, len(f.shares), cut)
		shared := lit != None && (lit < filled || lit == hover)
		return frame(caption, f.closeUp(lit, shared), f.terms(lit, filled, shared))
	})
}

// closeUp draws the tree cut at one edge, if any, and if the forest is being
// shared, all the edges across.
func (f *shareFigure) closeUp(lit int, shared bool) draw.Panel {
	scene := draw.TreeScene(f.sketch, f.tree.Edges())
	var volumes *svg.Element
	if lit != None {
		share := f.shares[lit]
		volumes = draw.Volumes(share.Forest.NearVolume, share.Forest.FarVolume)
		scene.Split(share.Forest.Edges, share.Forest.Far)
		scene.Edge(share.From, share.To, "severed")
	}
	key := draw.Key{Class: "edge severed", Meaning: "the edge cut"}
	if shared {
		key = draw.Key{Class: "edge across", Meaning: "edges across the cut"}
		scene.Across(f.shares[lit].Across)
	}
	for i, share := range f.shares {
		scene.Sense(share.From, share.To, i)
	}
	return draw.NewPanel(f.treeTitle(), scene.Element(), draw.Legend(draw.Height-46, key), volumes)
}

func (f *shareFigure) terms(lit, filled int, shared bool) draw.Panel {
	var sum float64
	for _, share := range f.shares[:filled] {
		sum += share.Value
	}
	title, siblings := "Trees that yield the forest", svg.Group("")
	if !shared {
		siblings.Add(svg.Rect("vacant", siblingGrid.Box.Inset(4), 6))
	} else {
		share := f.shares[lit]
		title += ": " + siblingGrid.Span(0, len(share.Across))
		for i, end := siblingGrid.Page(0, len(share.Across)); i < end; i++ {
			siblings.Add(draw.Thumbnail(f.sketch, siblingGrid.Cell(i).Inset(8), share.Forest.Edges, share.Forest.Far, share.Across[i]))
		}
	}
	rows := len(f.shares)
	if filled == 0 && lit == None {
		rows = 0 // they would answer the prediction
	}
	lines := shareTable.Element(rows, filled, lit, func(i int) *svg.Element {
		share := f.shares[i]
		return shareTable.Cells("", sketch.EdgeName(share.From, share.To), draw.Short(share.Forest.NearVolume)+" × "+draw.Short(share.Forest.FarVolume),
			"÷ "+draw.Short(share.Cut), draw.Number(share.Value*f.volume)).Add(forestIcon(f.sketch, share.Forest))
	})
	return draw.NewPanel(title, siblings, lines, f.score(sum, filled == len(f.shares)))
}
