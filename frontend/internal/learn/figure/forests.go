package figure

import (
	"fmt"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// forestsFigure is the gallery. Its items are the trees and then the forests.
type forestsFigure struct {
	*script
	trees      []trace.Tree
	forests    []trace.Forest
	sampled    bool
	treeWeight float64   // of all trees
	sums       []float64 // sums[i] adds the terms of the first i forests
}

var (
	treeGrid   = draw.Grid{Box: svg.Rectangle(0, 22, draw.Width, 46), Columns: 8, Rows: 1}
	forestGrid = draw.Grid{Box: svg.Rectangle(0, 96, draw.Width, 138), Columns: 5, Rows: 2}
	termGrid   = draw.Grid{Box: svg.Rectangle(0, 238, draw.Width, 44), Columns: 5, Rows: 2}
)

func composeForests(s *script) error {
	census, err := s.census(treeLimit)
	if err != nil {
		return err
	}
	f := &forestsFigure{script: s, trees: census.Trees, forests: census.Forests, sampled: census.Sampled, sums: []float64{0}}
	for _, tree := range f.trees {
		f.treeWeight += tree.Weight()
	}
	for i, forest := range f.forests {
		f.sums = append(f.sums, f.sums[i]+product(forest))
	}
	f.show(read, None, f.introduce)
	for i := range f.trees {
		f.show(beat, i, func() string { return f.describeTree(i) })
	}
	for i := range f.forests {
		f.show(glance, len(f.trees)+i, func() string { return f.describeForest(i) })
	}
	s.poster()
	f.show(read, len(f.trees)+len(f.forests), f.conclude)
	return nil
}

func product(f trace.Forest) float64 { return f.Weight() * f.NearVolume * f.FarVolume }

func (f *forestsFigure) show(hold time.Duration, item int, caption func() string) {
	items := len(f.trees) + len(f.forests)
	f.add(hold, func(hover int) Frame {
		lit := hovered(hover, items, item)
		return frame(caption(), f.closeUp(lit), f.gallery(min(item, items-1), lit))
	})
}

func (f *forestsFigure) introduce() string {
	return "Beside each node is its degree" + f.ifWeighted(", the total weight of its edges") + ". Together they make the graph’s volume, V = " +
		draw.Number(f.volume) + ". Point at any tree, forest or term to see it large."
}

func (f *forestsFigure) describeTree(i int) string {
	return fmt.Sprintf("Spanning tree %d of %d joins every node with no cycle: %s.%s", i+1, len(f.trees), list(f.trees[i].Edges()),
		f.ifWeighted(" It counts as the product of its weights, "+draw.Number(f.trees[i].Weight())+"."))
}

func (f *forestsFigure) describeForest(i int) string {
	forest := f.forests[i]
	return fmt.Sprintf("Forest %s of %s splits the nodes into %s. It adds the product of the sides’ volumes%s: %s × %s%s = %s.",
		widget.Count(i+1), widget.Count(len(f.forests)), sides(forest), f.ifWeighted(" and of its weights"),
		draw.Number(forest.NearVolume), draw.Number(forest.FarVolume), f.ifWeighted(" × "+draw.Number(forest.Weight())), draw.Number(product(forest)))
}

func (f *forestsFigure) conclude() string {
	if f.sampled {
		return "These are only some of the forests, so their sum is not κ. The exact value, from the graph’s Laplacian matrix, is " + draw.Number(f.kemeny) + "."
	}
	sum := f.sums[len(f.forests)]
	return fmt.Sprintf("The forests add up to %s. Divide by the volume, %s, and by the trees, %s%s, and out comes κ = %s, with no walker in sight.",
		draw.Number(sum), draw.Number(f.volume), draw.Number(f.treeWeight), f.ifWeighted(" by weight"), draw.Number(sum/f.volume/f.treeWeight))
}

func (f *forestsFigure) closeUp(item int) draw.Panel {
	scene, title, foot := draw.NewScene(f.sketch), "The graph, with degrees", draw.Footer("volume V = "+draw.Number(f.volume))
	class := ""
	switch i := item - len(f.trees); {
	case item == None || i >= len(f.forests):
	case i < 0:
		title, class = "A spanning tree", "spanning"
		scene.Tree(f.trees[item].Edges())
	default:
		title, foot = "A 2-forest", draw.Volumes(f.forests[i].NearVolume, f.forests[i].FarVolume)
		scene.Split(f.forests[i].Edges, f.forests[i].Far)
	}
	f.tagDegrees(scene)
	return draw.NewPanel(title, svg.Group(class, scene.Element()), foot)
}

// gallery draws the pages that hold the item reached.
func (f *forestsFigure) gallery(reached, lit int) draw.Panel {
	tree, forest := min(reached, len(f.trees)-1), reached-len(f.trees)
	cards, terms := svg.Group(""), svg.Group("")
	for i, end := treeGrid.Page(tree, len(f.trees)); i < end; i++ {
		cell := treeGrid.Cell(i)
		cards.Add(draw.Card(cell, i == lit, draw.Thumbnail(f.sketch, cell.Inset(3), f.trees[i].Edges(), nil)).On("hover", i))
	}
	for i, end := forestGrid.Page(forest, len(f.forests)); i < end; i++ {
		cell, item, shown := forestGrid.Cell(i), len(f.trees)+i, f.forests[i]
		picture := draw.Thumbnail(f.sketch, svg.Rectangle(cell.X+6, cell.Y+4, cell.W-12, cell.H-24), shown.Edges, shown.Far)
		label := svg.Text("mid tiny", cell.Centre().X, cell.Y+cell.H-11, "").Add(
			svg.Span("near", draw.Short(shown.NearVolume)), svg.Span("soft", " × "), svg.Span("far", draw.Short(shown.FarVolume)))
		cards.Add(draw.Card(cell, item == lit, picture, label).On("hover", item))
		cell = termGrid.Cell(i)
		term := svg.Text("mid small"+svg.If(i > forest && item != lit, "later"), cell.Centre().X, cell.Centre().Y, "+ "+draw.Number(product(shown)))
		terms.Add(draw.Card(cell, item == lit, term).On("hover", item))
	}
	return draw.NewPanel(f.heading("Spanning trees", treeGrid.Span(tree, len(f.trees))), cards, terms,
		svg.Text("head", 2, 85, f.heading("2-forests", forestGrid.Span(forest, len(f.forests)))), f.total(max(forest+1, 0)))
}

func (f *forestsFigure) heading(things, span string) string {
	if f.sampled {
		return things + ", a sample: " + span
	}
	return things + ": " + span
}

func (f *forestsFigure) total(added int) *svg.Element {
	if f.sampled {
		return draw.Footer("too many to add up; κ = " + draw.Number(f.kemeny))
	}
	name := "so far"
	if added == len(f.forests) {
		name = "κ"
	}
	return draw.Total(name, f.sums[added], "("+draw.Number(f.volume)+" × "+draw.Number(f.treeWeight)+")", f.sums[added]/f.volume/f.treeWeight)
}
