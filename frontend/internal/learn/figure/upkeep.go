package figure

import (
	"fmt"
	"slices"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// upkeeps are the ways to keep a sample, with their names and their classes in a chart.
var upkeeps = []struct {
	way         trace.Upkeep
	name, class string
}{{trace.BSM, "BSM", "other"}, {trace.ISM, "ISM", "fixed"}, {trace.Balanced, "balanced", "near"}}

// The places in upkeeps.
const (
	bsm = iota
	ism
	balanced
)

// upkeepFigure carries the same few trees over one edit in all three ways.
type upkeepFigure struct {
	*script
	edge   graph.Edge
	gains  bool
	shown  sketch.Sketch // with the edge
	stored []trace.Stored
	kept   [][]trace.Stored // beside upkeeps
}

// store draws a sample.
func (s *script) store(size int) ([]trace.Stored, error) {
	sample := make([]trace.Stored, size)
	for i := range sample {
		tree, err := s.tracer.Draw()
		if err != nil {
			return nil, err
		}
		sample[i] = trace.Stored{Tree: tree, Weight: 1}
	}
	return sample, nil
}

// keepAll carries each of the samples, which are beside upkeeps, over a change.
func keepAll(change *trace.Change, samples ...[]trace.Stored) (kept [][]trace.Stored, err error) {
	kept = make([][]trace.Stored, len(upkeeps))
	for i, upkeep := range upkeeps {
		if kept[i], err = change.Keep(upkeep.way, samples[i]); err != nil {
			return nil, err
		}
	}
	return kept, nil
}

func touched(sample []trace.Stored) (count int) {
	for _, s := range sample {
		if s.Touched {
			count++
		}
	}
	return count
}

func composeUpkeep(s *script) error {
	g, err := s.grow()
	if err != nil {
		return err
	}
	stored, err := s.store(6)
	if err != nil {
		return err
	}
	f := upkeepFigure{script: s, edge: g.edge, gains: true, shown: g.sketch, stored: stored}
	if f.kept, err = keepAll(g.Change, stored, stored, stored); err != nil {
		return err
	}
	if err := f.insertion(g); err != nil {
		return err
	}
	change, gone, err := removeFirst(s.tracer, stored[0].Tree.Edges())
	if change == nil {
		return err
	}
	f.edge, f.gains, f.shown = gone, false, s.sketch
	if f.kept, err = keepAll(change, stored, stored, stored); err != nil {
		return err
	}
	f.deletion()
	return nil
}

func (f upkeepFigure) insertion(g growth) error {
	share, err := g.Share()
	if err != nil {
		return err
	}
	name := g.name()
	f.show(None, None, "The graph", unmarked(f.sketch, nil), "Each method starts with the same six random trees. Under each tree is its weight: how much it counts.")
	f.show(None, None, "The graph gains "+name, marked(f.shown, nil, f.edge, "added"),
		"The edge "+name+" is added. Of all the new graph’s trees, "+widget.Percent(share)+" hold it, but none of ours does.")
	f.redrawn("BSM picks about that share of the trees at random, here " + widget.Count(touched(f.kept[bsm])) + ". It throws them away, and draws new ones that hold " + name + ".")

	i := firstTouched(f.kept[ism])
	moves, _, err := g.Moves(f.stored[i].Tree)
	if err != nil {
		return err
	}
	out := missingFrom(f.kept[ism][i].Tree, f.stored[i].Tree)
	f.show(bsm, i, fmt.Sprintf("ISM links tree %d", i+1), func() *draw.Scene { return g.linked(f.stored[i].Tree, moves) },
		"ISM picks trees in the same way, but mends them by link-cut. First link "+name+". That closes a cycle of "+widget.Plural(len(moves), "edge")+".")
	f.show(ism, i, fmt.Sprintf("ISM cuts tree %d", i+1), marked(f.shown, f.kept[ism][i].Tree.Edges(), out, "severed"),
		"Then cut one of the cycle’s old edges at random, here "+sketch.EdgeName(out.U, out.V)+". It is a tree again, and nobody had to walk.")
	f.show(ism, i, fmt.Sprintf("ISM weights tree %d", i+1), marked(f.shown, f.kept[ism][i].Tree.Edges(), out, "severed"),
		f.ratio(len(moves)-1, len(shareAt(f.stored[i].Tree, out).Across))+" Then all six are scaled, so that the mended trees count for "+widget.Percent(share)+" together.")
	f.show(balanced, None, "The graph gains "+name, marked(f.shown, nil, f.edge, "added"),
		"balanced links "+name+" in all six. It cuts a random edge of each cycle, which may be "+name+" itself, so "+widget.Count(touched(f.kept[balanced]))+
			" changed. It favours cuts with few edges across, which keeps the weights more even.")
	f.poster()
	return nil
}

func (f upkeepFigure) deletion() {
	name, broken := sketch.EdgeName(f.edge.U, f.edge.V), f.stored[0].Tree
	f.show(None, None, "The graph loses "+name, marked(f.shown, nil, f.edge, "severed"),
		"Now go back to the first graph and the same six trees, and delete "+name+". That breaks the "+widget.Plural(touched(f.kept[bsm]), "tree")+" that held it.")
	f.redrawn("BSM throws the broken trees away, and draws new ones.")
	f.show(bsm, 0, "ISM cuts tree 1", func() *draw.Scene { return broke(f.shown, broken, f.edge) },
		"ISM mends them by cut-link. First cut "+name+", which leaves a 2-forest.")
	in := missingFrom(broken, f.kept[ism][0].Tree)
	f.show(ism, 0, "ISM links tree 1", marked(f.shown, f.kept[ism][0].Tree.Edges(), in, "added"),
		"Then link a random edge across the gap, here "+sketch.EdgeName(in.U, in.V)+". Its weight is again the ways to go over the ways to come, and the mended trees together count as much as before.")
	f.show(balanced, None, "The graph loses "+name, marked(f.shown, nil, f.edge, "severed"),
		"balanced mends the broken trees just as ISM does. It weights all six, since mended trees now compete with the unbroken ones.")
}

// ratio explains ISM's factor, for a tree that had so many ways to go, and a result that has so many ways to come.
func (f upkeepFigure) ratio(going, coming int) string {
	if f.graph.Weighted() {
		return "Its weight is the number of edges that could have been cut, over the total weight across the gap."
	}
	return fmt.Sprintf("The old tree could have become %s, and this one could have come from %s. Its weight is the first over the second: %d ÷ %d.",
		widget.Plural(going, "new tree"), widget.Plural(coming, "old one"), going, coming)
}

// redrawn adds the frame in which BSM has drawn its trees.
func (f upkeepFigure) redrawn(caption string) {
	i := firstTouched(f.kept[bsm])
	f.show(bsm, None, fmt.Sprintf("BSM’s tree %d", i+1), unmarked(f.after(), f.kept[bsm][i].Tree.Edges()), caption)
}

func firstTouched(sample []trace.Stored) int {
	return max(slices.IndexFunc(sample, func(s trace.Stored) bool { return s.Touched }), 0)
}

// missingFrom returns the edge that a tree lacks of another, which is one swap away.
func missingFrom(tree, other trace.Tree) graph.Edge {
	edges := other.Edges()
	return edges[slices.IndexFunc(edges, func(e graph.Edge) bool { return !slices.Contains(tree.Edges(), e) })]
}

// after returns the graph as the edit leaves it.
func (f upkeepFigure) after() sketch.Sketch {
	if f.gains {
		return f.shown
	}
	return f.shown.WithoutEdge(f.edge.U, f.edge.V)
}

// show adds a frame in which the methods up to one are done, and one of ISM's trees is lit, if any.
func (f upkeepFigure) show(done, lit int, title string, scene func() *draw.Scene, caption string) {
	f.still(read*5/4, caption, func() []draw.Panel {
		rows := svg.Group("")
		for row, upkeep := range upkeeps {
			top, sample, s, note := 38+95*float64(row), f.stored, f.sketch, ""
			if row <= done {
				sample, s, note = f.kept[row], f.after(), widget.Count(touched(f.kept[row]))+" mended"
			}
			if row == bsm && note != "" {
				note = widget.Count(touched(sample)) + " drawn anew"
			}
			method := svg.Group(string(upkeep.way), svg.Text("strong", 2, top, upkeep.name), svg.Text("small soft end", draw.Width-2, top, note))
			grid := draw.Grid{Box: svg.Rectangle(0, top+10, draw.Width, 74), Columns: len(sample), Rows: 1}
			for i, stored := range sample {
				cell := grid.Cell(i)
				method.Add(draw.Card(cell, stored.Touched || row == ism && i == lit,
					draw.Thumbnail(s, svg.Rectangle(cell.X+5, cell.Y+5, cell.W-10, cell.H-28), stored.Tree.Edges(), nil),
					svg.Text("mid small heft", cell.Centre().X, cell.Y+cell.H-12, draw.Short(stored.Weight))))
			}
			rows.Add(method)
		}
		return []draw.Panel{closeUp(title, scene()), draw.NewPanel("The stored trees, and their weights", rows)}
	})
}
