// Package tabular reads the graphs that are laid out in rows and columns: lists of
// edges, of neighbours and of segments, and matrices. Package decide chooses among them.
package tabular

import (
	"bytes"
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// undecided is a table whose layout is not yet known.
type undecided struct {
	edgeList
	options reading.Options // as the user gave them
	// untouched is the table before a list's header was taken, and notes counts the notes by then.
	untouched table.Table
	notes     int
	// head is the start of the text, on which the rivals are tried.
	head  []byte
	whole bool
}

// Table reads rows and columns in the layout that explains them best, or refuses
// them if none is clearly best.
func Table(r *reading.Reading) error {
	head, whole, err := r.Text.Head()
	if err != nil {
		return err
	}
	u := &undecided{options: r.Options, head: bytes.Clone(head), whole: whole}
	s, err := rows.Open(r, r.Extension() != ".sif") // in which a lone name is a node, not a title
	if err != nil {
		return err
	}
	u.edgeList = edgeList{Reader: s, preamble: readPreamble(s.Preamble), weightColumn: -1, dictionary: -1, chances: -1}
	u.untouched, u.notes = *s.Table, len(r.Report.Notes)
	if o := r.Options; o.Source == "" && o.Target == "" && isUpdates(s.Rows) {
		return fault.At(s.Rows[0].Line, "the rows begin with + and −, so this is a file of updates and not a graph").
			Use("Give it to kemeny track, after the graph that it changes; or name the columns of the ends with %s", remedy.All(remedy.Set("source", "2"), remedy.Set("target", "3")))
	}
	verdict, err := u.weigh()
	if err == nil && verdict.Kind != decide.Matrix {
		u.offerSequence(verdict)
		u.offerSpaces()
	}
	switch {
	case err != nil:
		return err
	case verdict.Rivals != nil:
		return u.refuse(verdict)
	case verdict.Kind == decide.List:
		for _, second := range verdict.Seconds {
			choice := second.Choice(u.Table, u.options)
			r.Offer("The table could also hold "+choice.Title+".", choice.Added)
		}
		return u.readList(verdict.Layout)
	case verdict.Kind == decide.Segments:
		return readSegments(s, verdict.Layout)
	}
	*s.Table, s.Roles, r.Report.Notes = u.untouched, table.Roles{}, r.Report.Notes[:u.notes]
	if verdict.Kind == decide.Matrix {
		return readMatrix(s, verdict.TwoMode)
	}
	if r.Extension() != ".sif" {
		r.Note("Read each row as a node and all its neighbours. If it is one edge, use %s.", remedy.Set("format", "edges"))
	}
	return readNeighbours(s, verdict.Layout)
}

// weigh compares all the layouts that the options leave open.
func (u *undecided) weigh() (decide.Verdict, error) {
	o := u.options
	layouts, err := u.propose()
	open := o.Source == "" && o.Target == "" && o.Header != "counts" && !u.preamble.known
	if open && (o.Format == "" || o.Format == "xlsx") {
		if u.dictionary < 0 && (o.Weight == "" || o.Weight == reading.None) {
			layouts = decide.Neighbours(&u.untouched, o.Header, u.R.Extension() == ".sif", layouts)
		}
		layouts = append(layouts, decide.Matrices(&u.untouched, o.Header, o.TwoMode, o.AsksForChain())...)
	} else if u.R.Extension() == ".sif" && open && u.Width() == 3 && u.Header == nil {
		layouts = decide.Neighbours(&u.untouched, o.Header, true, layouts)
	} else {
		layouts = decide.Insist(u.Table, layouts)
	}
	if len(layouts) == 0 {
		u.Show()
		return decide.Verdict{}, err
	}
	verdict := decide.Weigh(layouts)
	u.R.Report.Evidence = decide.Evidence(u.Table, layouts)
	if verdict.Rivals != nil && err != nil && len(u.Rows) == 0 {
		return verdict, err
	}
	return verdict, nil
}

// readList reads a list that has won, unless it leaves a doubt of its own.
func (u *undecided) readList(layout decide.Layout) error {
	r, o := u.R, u.options
	if err := u.checkSense(layout); err != nil {
		return err
	}
	layout.Assign(u.Table, u.Roles, r)
	if o.TwoMode == "" && o.Source == "" && o.Target == "" {
		if verdict := decide.Modes(u.Table, layout); verdict.Rivals != nil {
			return u.refuse(verdict)
		}
	}
	if o.TwoMode != "" {
		u.preamble.twoMode = o.TwoMode == "yes"
	}
	if u.mayHaveTies() {
		verdict := decide.Ties(u.Table, u.Roles, layout)
		if verdict.Rivals != nil {
			return u.refuse(verdict)
		}
		if verdict.Tie >= 0 {
			u.Roles[table.Weight] = verdict.Tie
			r.Note("The table has a row for every pair, and column %s says which are edges. To take them all, use %s.", u.Title(verdict.Tie), remedy.Set("weight", "none"))
		}
	}
	r.Review = func(g *graph.Graph) error { return u.review(layout, g) }
	err := u.read()
	if err != nil {
		u.Show()
	}
	return err
}

// mayHaveTies reports whether a column that nothing has claimed could say which rows are edges.
func (u *undecided) mayHaveTies() bool {
	return u.options.Weight == "" && !u.Roles.Has(table.Weight) && u.dictionary < 0 && !u.preamble.known && u.Header != nil &&
		!slices.ContainsFunc(u.Header, table.IsChanceName) && !u.options.AsksForChain()
}
