package figure

import (
	"fmt"
	"sync"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// The large grid has a node every few units of a panel.
const (
	gridRows, gridColumns = 48, 64
	gridPitch             = 5
	gridSeed              = 1 // that its figures start with
)

// LargeGrid returns the graph of the figures that show a tree of thousands of nodes.
func LargeGrid() *graph.Graph { return graph.Grid(gridRows, gridColumns) }

// growGrid draws a tree of a grid, rooted at its middle.
func growGrid(rows, columns, seed int) (trace.Growth, error) {
	return trace.Grow(graph.Grid(rows, columns), trace.Options{Root: int32(rows/2*columns + columns/2), Seed: uint64(seed), Steps: stepBudget})
}

// openingGrowth is the tree of the large grid that two figures open with. Neither changes it.
var openingGrowth = sync.OnceValues(func() (trace.Growth, error) { return growGrid(gridRows, gridColumns, gridSeed) })

// gridTree returns a tree of the large grid, with its sides divided by part.
func (s *script) gridTree(part int) (trace.Growth, error) {
	if part == 1 && s.Choice.Seed == gridSeed {
		return openingGrowth()
	}
	return growGrid(gridRows/part, gridColumns/part, s.Choice.Seed)
}

func gridPlace(u int32) svg.Point {
	return svg.Pt(float64(22+gridPitch*(u%gridColumns)), float64(30+gridPitch*(u/gridColumns)))
}

// gridLines draws the stretches of some branches that lie among the chosen nodes.
func gridLines(class string, branches [][]int32, chosen func(int32) bool) *svg.Element {
	var lines [][]svg.Point
	for _, branch := range branches {
		var line []svg.Point
		for _, u := range branch {
			if chosen == nil || chosen(u) {
				line = append(line, gridPlace(u))
			}
		}
		lines = append(lines, line) // a branch is cut at most once, so the stretch has no gap
	}
	return svg.Lines("maze "+class, lines...)
}

func composeThousands(s *script) error {
	growth, err := s.gridTree(1)
	if err != nil {
		return err
	}
	const nodes, stride = gridRows * gridColumns, 110
	branches, root := growth.Branches, gridPlace(gridRows/2*gridColumns+gridColumns/2)
	show := func(hold time.Duration, caption, title string, parts func() []*svg.Element) {
		s.single(hold, caption, func() draw.Panel {
			return draw.NewPanel(title, svg.Rect("vacant", svg.Rectangle(17, 25, gridPitch*(gridColumns+1), gridPitch*(gridRows+1)), 3)).With(parts()...)
		})
	}
	grown := func(hold time.Duration, old, all, size int, caption string) {
		show(hold, caption, fmt.Sprintf("A grid of %d by %d nodes", gridColumns, gridRows), func() []*svg.Element {
			return []*svg.Element{gridLines("near", branches[:old], nil), gridLines("far", branches[old:all], nil),
				svg.Circle("spot root", 4).At(root), draw.Footer("in the tree: " + widget.Count(size) + " of " + widget.Plural(nodes, "node"))}
		})
	}
	grown(glance, 0, 0, 1, "The tree starts as the root alone, in the middle of "+widget.Plural(nodes, "node")+".")
	size, shownSize, shown := 1, 1, 0
	for i, branch := range branches {
		size += len(branch) - 1
		if i == 0 {
			grown(read*2/3, 0, 1, size, "The first walk wanders far before it finds the root. This is what is left without its loops.")
		} else if size-shownSize >= stride {
			grown(flash*3/2, shown, i+1, size, widget.Plural(i+1, "walk")+" have joined. The larger the tree, the sooner a walk meets it.")
		} else {
			continue
		}
		shown, shownSize = i+1, size
	}
	grown(read, len(branches), len(branches), size, "After "+widget.Plural(len(branches), "walk")+", one random tree spans the grid.")
	forest := growth.Forest
	caption := "Cut the one edge in the ring, and it is a 2-forest, with volumes " + draw.Number(forest.NearVolume) + " and " + draw.Number(forest.FarVolume) + "."
	show(read, caption, "One edge is cut", func() []*svg.Element {
		return []*svg.Element{gridLines("near", branches, func(u int32) bool { return !forest.Far[u] }), gridLines("far", branches, func(u int32) bool { return forest.Far[u] }),
			svg.Circle("ring", 8).At(gridPlace(growth.From).Toward(gridPlace(growth.To), 0.5)), draw.Volumes(forest.NearVolume, forest.FarVolume)}
	})
	return nil
}
