package figure

import (
	"fmt"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/trace"
)

// sampleEdit is an edge that comes or goes, and what one method makes of six stored trees.
type sampleEdit struct {
	*script
	change       *trace.Change
	edge         graph.Edge
	gains        bool
	with, after  sketch.Sketch
	share        float64 // of the trees of the graph with the edge, those that hold it
	stored, kept []trace.Stored
	weighed      bool
}

// sampleEdits carries the same trees over an insertion and, if the graph has a cycle, over a deletion.
func (s *script) sampleEdits(way trace.Upkeep) ([]sampleEdit, error) {
	g, err := s.grow()
	if err != nil {
		return nil, err
	}
	stored, err := s.store(handfulGrid.Columns * handfulGrid.Rows)
	if err != nil {
		return nil, err
	}
	edits := []sampleEdit{{change: g.Change, edge: g.edge, gains: true, with: g.sketch, after: g.sketch}}
	change, gone, err := removeFirst(s.tracer, stored[0].Tree.Edges())
	if change != nil {
		edits = append(edits, sampleEdit{change: change, edge: gone, with: s.sketch, after: s.sketch.WithoutEdge(gone.U, gone.V)})
	}
	for i := 0; i < len(edits) && err == nil; i++ {
		e := &edits[i]
		e.script, e.stored, e.weighed = s, stored, way != trace.BSM
		if e.share, err = e.change.Share(); err == nil {
			e.kept, err = e.change.Keep(way, stored)
		}
	}
	return edits, err
}

func (e sampleEdit) name() string { return sketch.EdgeName(e.edge.U, e.edge.V) }

func (e sampleEdit) show(s sketch.Sketch, trees []trace.Stored, caption string) {
	title, class := "The graph loses ", "severed"
	if e.gains {
		title, class = "The graph gains ", "added"
	}
	e.still(read*3/2, caption, func() []draw.Panel {
		return []draw.Panel{draw.NewPanel(title+e.name(), marked(e.with, nil, e.edge, class)().Element()), handful(s, trees, None, e.weighed)}
	})
}

// composeRedraw shows which trees BSM throws away, and what it draws in their place.
func composeRedraw(s *script) error {
	edits, err := s.sampleEdits(trace.BSM)
	if err != nil {
		return err
	}
	for _, e := range edits {
		doomed, count := slices.Clone(e.stored), widget.Plural(touched(e.kept), "tree")
		for i := range doomed {
			doomed[i].Touched = e.kept[i].Touched
		}
		if !e.gains {
			e.show(s.sketch, doomed, "Go back to the first graph and its six trees, and delete "+e.name()+". That breaks the "+count+" that held it, shaded.")
			e.show(e.after, e.kept, "BSM draws "+count+" of the new graph in their place.")
			break
		}
		e.show(s.sketch, e.stored, "Six trees are in store, and the graph gains "+e.name()+". Of the new graph’s trees, R = "+widget.Percent(e.share)+" hold that edge, but none of ours does.")
		e.show(s.sketch, doomed, "BSM picks about that share of the six at random, and throws them away: here "+count+", shaded.")
		e.show(e.after, e.kept, "BSM has drawn "+count+" with "+e.name()+", shaded. The others stay as they were.")
		s.poster()
	}
	return nil
}

// composeRescale shows ISM's weights before and after they are scaled.
func composeRescale(s *script) error {
	edits, err := s.sampleEdits(trace.ISM)
	if err != nil {
		return err
	}
	for _, e := range edits {
		raw := slices.Clone(e.kept)
		var factors []string
		var sum, due, other float64 // the mended trees' total before and after, and another tree's weight
		for i, kept := range e.kept {
			if raw[i].Weight = 1; !kept.Touched {
				other = kept.Weight
				continue
			}
			mendings, err := e.change.Mendings(e.stored[i].Tree)
			if err != nil {
				return err
			}
			raw[i].Weight = mendings[slices.IndexFunc(mendings, func(m trace.Mending) bool { return m.Tree.ID() == kept.Tree.ID() })].Factor
			factors, sum, due = append(factors, draw.Short(raw[i].Weight)), sum+raw[i].Weight, due+kept.Weight
		}
		mended := fmt.Sprintf("ISM mends %s, shaded, whose weights come to %s%s.", widget.Plural(len(factors), "tree"),
			map[bool]string{true: strings.Join(factors, " + ") + " = "}[len(factors) > 1], draw.Short(sum))
		scaled := ", so each is multiplied by " + draw.Short(due) + " ÷ " + draw.Short(sum) + "."
		if !e.gains {
			e.show(e.after, raw, "Go back to the first graph and its six trees of weight 1, and delete "+e.name()+". "+mended)
			e.show(e.after, e.kept, "The mended trees weighed "+draw.Short(due)+" together before"+scaled+" Any others keep their weights.")
			break
		}
		e.show(e.after, raw, "Six trees weigh 1 each, and the graph gains "+e.name()+". "+mended)
		e.show(e.after, e.kept, "The mended trees should have R = "+widget.Percent(e.share)+" of the total of 6, which is "+draw.Short(due)+scaled+" The others share the rest: "+draw.Short(other)+" each.")
		s.poster()
	}
	return nil
}
