package tabular

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// review looks at the whole graph for signs of a misreading that the first rows may
// have hidden. Options that name the columns are the user's word, and settle those.
func (u *undecided) review(layout decide.Layout, g *graph.Graph) error {
	e, o := &u.R.Edges, u.options
	n := float64(g.Nodes())
	if u.mayHaveTies() && !u.Whole && n > 2 && float64(g.Edges()) >= 0.45*n*(n-1) {
		if verdict := decide.TiesInDoubt(u.Table, u.Roles, layout); verdict.Rivals != nil {
			return u.refuse(verdict)
		}
	}
	if u.R.Trial || layout.Named || o.Source != "" || o.Target != "" || u.preamble.known {
		return nil
	}
	verdict := decide.Verdict{Rivals: []decide.Layout{layout}}
	switch {
	case e.Listed > 2 && 5*e.Loops >= 4*e.Listed && !o.Loops:
		verdict.Problem = "nearly every row would join a node to itself, so this may not be a list of edges"
	case e.Listed == 1 && u.Header == nil && u.Width() > 4:
		verdict.Problem = "the file has one long row, which may be a header and not an edge"
	case e.Listed >= 8 && !layout.Shared && g.Edges() < g.Nodes()-1 && inScraps(g):
		verdict.Problem = "the rows hardly connect, so this may be a table of nodes and not of edges"
	default:
		return nil
	}
	return u.refuse(verdict)
}

// RefuseNodes is the reader for a table of nodes. It shows the columns, in case two of them are the ends of edges after all.
func RefuseNodes(r *reading.Reading) error {
	s, err := rows.Open(r, true)
	if err != nil {
		return err
	}
	s.TakeHeader(cmp.Or(r.Options.Header, "yes"))
	s.Show()
	return fault.At(0, "this is a table of nodes, and not of edges").
		Settle("Read the file of edges first. Then add this one, with %s. If it does list edges, name their ends with %s and %s", remedy.Name("node_table"), remedy.Name("source"), remedy.Name("target")).Blame("source")
}

// offerSpaces looks for rows that part their ends with a space, and their weights with a tab.
func (u *undecided) offerSpaces() {
	twoWords := func(cell string) bool { return strings.Count(cell, " ") == 1 }
	if u.options.Separator == "" && u.R.Report.Separator == "tab" && u.Width() == 2 && len(u.Rows) > 2 && u.Rows.All(0, twoWords) && u.Rows.Numeric(1) {
		u.R.Offer("Each row has two words and then a number.", remedy.Set("separator", "space"))
	}
}

// isUpdates reports whether every row is a sign and then two nodes.
func isUpdates(rows table.Sample) bool {
	isSign := func(cell string) bool { return cell == "+" || cell == "-" || cell == "−" }
	return rows.Width() > 2 && rows.Width() < 5 && rows.All(0, isSign) && !slices.ContainsFunc(rows, func(row table.Row) bool { return isSign(row.Cell(1)) || isSign(row.Cell(2)) })
}

// checkSense refuses a list whose nodes would be named by fractions. Names such as 1.2 and 2.1 come in both columns.
func (u *undecided) checkSense(layout decide.Layout) error {
	o, named := u.options, layout.Named && (u.Width() <= 6 || table.NamesEnds(u.Header)) // In a wide header, some pair of names is alike by chance.
	if named || o.Source != "" {
		return nil
	}
	fraction := func(cell string) bool {
		x, ok := number.Plain(cell)
		return ok && x != math.Trunc(x) && (!layout.Shared || math.Abs(x) < 1)
	}
	isCode := func(cell string) bool {
		return strings.Count(cell, "[") != strings.Count(cell, "]") && number.Is(cell[strings.LastIndexByte(cell, '[')+1:])
	}
	if row := slices.IndexFunc(u.Rows, func(row table.Row) bool { return slices.ContainsFunc(row.Cells, isCode) }); row >= 0 && len(u.Rows) < 100 {
		return fault.At(u.Rows[row].Line, "this looks like a program that makes a matrix").Fix("Keep only the matrix, with its numbers written out")
	}
	for _, column := range []int{layout.Source[0], layout.Target[0]} {
		cells := slices.DeleteFunc(u.Rows.Column(column), func(cell string) bool { return cell == "0" })
		if fractions := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return !fraction(cell) }); 2*len(fractions) > len(cells) && o.Target == "" {
			problem := "column " + u.Title(column) + " holds fractions such as " + fractions[0] + ", which are unlikely names of nodes"
			return u.refuse(decide.Verdict{Rivals: []decide.Layout{layout}, Problem: problem})
		}
	}
	return nil
}

// inScraps reports whether a graph has hardly a cycle, and its largest component has no
// more than two thirds of the nodes.
func inScraps(g *graph.Graph) bool {
	_, sizes := g.Components()
	return 3*int(slices.Max(sizes)) <= 2*g.Nodes() && 20*(g.Edges()+len(sizes)-g.Nodes()) <= g.Edges()
}

// refuse reports the rivals, each with the size of the graph that it gives. One that
// fails stays on offer, since its error may be just what needs mending.
func (u *undecided) refuse(verdict decide.Verdict) error {
	u.Show()
	var choices []reading.Choice
	for _, layout := range verdict.Rivals {
		choice := layout.Choice(u.Table, u.options)
		if err := u.try(&choice); errors.Is(err, fault.ErrNeedsFullBuild) {
			return err
		}
		choices = append(choices, choice)
	}
	u.R.Report.Nodes, u.R.Report.Edges = 0, 0
	for _, offer := range u.R.Report.Offers {
		if title := map[string]string{"sequence": "sequences of states", "separator": "two nodes and a weight in each row"}[offer.Advice.Options[0].Name]; title != "" {
			choices = slices.Insert(choices, 0, reading.Choice{Title: title, Added: remedy.Text{offer.Advice}, Options: u.options})
		}
	}
	u.R.Report.Choices = choices
	return decide.Refusal(u.untouched.Rows[0].Line, verdict.Problem, choices)
}

// try reads the start of the text by a choice, and counts what comes of it.
func (u *undecided) try(choice *reading.Choice) error {
	if u.R.Trial {
		return nil
	}
	head := u.head
	if !u.whole {
		head = head[:bytes.LastIndexByte(head, '\n')+1]
	}
	trial := reading.New(u.R.Ctx, u.R.Name, choice.Options)
	trial.Text, trial.Sheet, trial.Trial = text.Of(head), u.R.Sheet, true
	read, found := map[string]reading.Reader{"matrix": Matrix, "adjlist": AdjacencyList, "sif": SIF, "segments": Segments}[choice.Options.Format]
	if !found {
		read = Table
	}
	if trial.Options.Kind() != "" {
		trial.Options.As = ""
	}
	g, err := trial.Graph(read)
	if err == nil {
		choice.Nodes, choice.Edges, choice.Partial = g.Nodes(), g.Edges(), !u.whole
	}
	return err
}
