package figure

import (
	"fmt"
	"slices"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/learn/draw"
	"github.com/twoforest/twoforest/frontend/internal/learn/sketch"
	"github.com/twoforest/twoforest/frontend/internal/learn/svg"
	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/kc/trace"
)

// ledgerFigure turns one tree into forests: slowly for the chosen node, and then
// for all the others.
type ledgerFigure struct {
	*script
	tree  trace.Tree
	terms []trace.Term // the chosen node's first
}

var ledgerTable = draw.Table{Top: 36, Visible: 8, Columns: []draw.Column{
	{Title: "node", Class: "mid", X: 72},
	{Title: "cut", Class: "mid", X: 118},
	{Title: "degree × ● volume", Class: "mid", X: 216},
	{Title: "term", Class: "end strong", X: 354},
}}

func composeLedger(s *script) error {
	node, tree, err := s.chooseExample()
	if err != nil {
		return err
	}
	own := termsOf(tree, node)
	others := slices.DeleteFunc(tree.Ledger(), func(t trace.Term) bool { return t.Node == node })
	f := &ledgerFigure{s, tree, slices.Concat(own, others)}
	name, root := sketch.Name(node), sketch.Name(s.root)

	f.show(read, comparison{tree: tree}, 0, "Here is one spanning tree. Which 2-forests that part "+name+" from the root, "+root+", should it count?")
	f.show(read, comparison{tree: tree, node: node, fixed: true}, 0,
		"Fix a shortest path from "+name+" to the root: "+spell(s.tracer.Reference().Path(node))+". It stays the same for every tree.")
	f.show(read, bothPaths(tree, node), 0,
		"The tree has its own way to the root: "+spell(tree.Path(node))+". The two paths share "+widget.Plural(len(own), "edge")+".")
	for i := range f.terms {
		term := &f.terms[i]
		crossing := "cross " + sketch.EdgeName(term.From, term.To) + " " + way(term.Sign)
		if i < len(own) {
			f.show(glance, comparison{tree, node, true, true, term, false}, i, "Both paths "+crossing+".")
			f.show(read, atTerm(tree, term), i+1, "Cut "+sketch.EdgeName(term.From, term.To)+", which the paths cross "+way(term.Sign)+". "+f.account(term))
			s.poster()
		} else {
			f.show(read, atTerm(tree, term), i+1, "Node "+sketch.Name(term.Node)+" has the fixed path "+spell(s.tracer.Reference().Path(term.Node))+", and its two paths "+crossing+". "+f.account(term))
		}
	}
	score, _ := tree.Scores()
	f.show(read, comparison{tree: tree}, len(f.terms), fmt.Sprintf(
		"The ledger’s total, divided by the graph’s volume, is this tree’s score: f = %s. Other trees score more or less, and the average is κ = %s.",
		draw.Number(denoise(score, s.kemeny)), draw.Number(s.kemeny)))
	return nil
}

func (f *ledgerFigure) account(term *trace.Term) string {
	return fmt.Sprintf("The 2-forest counts %s: %s’s degree times the volume of the root’s side%s, %s, gives %s.",
		draw.SignClass(term.Sign), sketch.Name(term.Node), f.ifWeighted(" over the edge’s weight"), f.factors(term), draw.Signed(term.Value*f.volume))
}

// show adds a frame in which the ledger has so many lines filled.
func (f *ledgerFigure) show(hold time.Duration, usual comparison, filled int, caption string) {
	f.add(hold, func(hover int) Frame {
		shown, lit := usual, None
		if usual.cut {
			lit = filled - 1
		}
		if lit = hovered(hover, len(f.terms), lit); lit != None {
			shown = atTerm(f.tree, &f.terms[lit])
		}
		scene := shown.scene(f.script)
		// Where terms share an edge the last drawn wins, so the chosen node's come last.
		for i, term := range slices.Backward(f.terms) {
			scene.Sense(term.From, term.To, i)
		}
		return frame(caption, shown.panel(f.treeTitle(), scene), f.ledger(filled, lit))
	})
}

func (f *ledgerFigure) ledger(filled, lit int) draw.Panel {
	// The finished score always shows, since the figure rests, and is printed, on a step halfway.
	score, _ := f.tree.Scores()
	var sum float64
	for _, term := range f.terms[:filled] {
		sum += term.Value
	}
	var partial *svg.Element
	if filled < len(f.terms) {
		partial = svg.Text("small soft", 2, draw.Height-14, "so far "+draw.Number(denoise(sum, f.kemeny)*f.volume))
	}
	lines := ledgerTable.Element(len(f.terms), filled, lit, func(i int) *svg.Element {
		term := &f.terms[i]
		return ledgerTable.Cells(draw.SignClass(term.Sign), sketch.Name(term.Node), sketch.EdgeName(term.From, term.To),
			f.factors(term), draw.Signed(term.Value*f.volume)).Add(forestIcon(f.sketch, term.Forest))
	})
	return draw.NewPanel("The ledger", lines, partial, f.score(score, true))
}
