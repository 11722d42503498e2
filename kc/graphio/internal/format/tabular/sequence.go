package tabular

import (
	"bytes"
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// offerSequence looks at a table that is taken for a graph, or refused.
func (u *undecided) offerSequence(verdict decide.Verdict) {
	o, flags := u.options, []remedy.Text{remedy.Set("sequence", true)}
	if o.As != "" || o.Source != "" || o.Target != "" || u.preamble.known || u.Header == nil && u.Width() < 6 {
		return
	}
	if roles := decide.Panel(u.Table); roles != nil {
		for _, role := range []table.Role{table.Subject, table.State, table.Time} {
			if column, found := roles[role]; found {
				flags = append(flags, remedy.Set(string(role), u.Option(column)))
			}
		}
		u.R.Offer("The rows seem to follow the few states in column "+u.Title(roles[table.State])+" through time.", flags...)
	} else if !verdict.Named && decide.Runs(u.Rows) {
		u.R.Offer("Each row has a few values again and again, as a run of states does.", flags...)
	}
}

// sequence reads states in order.
type sequence struct {
	*rows.Reader
	steps *reading.Steps
	order stamp.Order // of dates
}

// Sequence reads one column of states, a run in each row, a table of subjects, or arrays in brackets.
func Sequence(r *reading.Reading) error {
	head, _, err := r.Text.Head()
	if err != nil {
		return err
	}
	q := sequence{steps: r.NewSteps()}
	if head = bytes.TrimSpace(head); bytes.HasPrefix(head, []byte("[")) && !bytes.HasPrefix(head, []byte("[1] ")) {
		return readArrays(r, q.steps)
	}
	if q.Reader, err = rows.Open(r, true); err != nil {
		return err
	}
	q.takeHeader()
	o := r.Options
	for _, choice := range [][2]string{{"state", o.State}, {"subject", o.Subject}, {"time", o.Time}} {
		if err := q.Choose(q.Roles, table.Role(choice[0]), choice[0], choice[1]); err != nil {
			return err
		}
	}
	switch split := q.splitter(); {
	case len(q.Rows) == 0:
	case q.holdsPhrases():
		err = q.readPhrases()
	case split != nil:
		err = q.readWords(split)
	case q.Width() == 1 && !slices.ContainsFunc(q.Rows, func(row table.Row) bool { return len(row.Cells) > 1 }):
		q.Roles[table.State] = 0
		err = q.readColumn()
	case o.State == "" && o.Time == "" && q.isWide():
		err = q.readRows()
	default:
		if err = q.findColumns(); err == nil {
			q.order, err = q.orderOfDates()
		}
		if err == nil {
			err = q.readColumn()
		}
	}
	q.Show()
	if err != nil {
		return err
	}
	return q.steps.Finish()
}

// takeHeader takes a first row for one if none of its words comes again.
func (q sequence) takeHeader() {
	q.skipUpperHeader()
	o, first := q.R.Options, q.Rows[0]
	option := o.Header
	if option == "" {
		words := slices.DeleteFunc(first.Filled(), number.Is)
		option = "no"
		if len(q.Rows) > 2 && 2*len(words) >= len(first.Filled()) && len(words) > 0 && !slices.ContainsFunc(words, q.Rows[1:].Holds) && !slices.ContainsFunc(words, stamp.Is) && len(slices.Compact(slices.Clone(first.Filled()))) == len(first.Filled()) {
			option = "yes"
		}
		if labels := first.Cells[1:min(len(first.Cells), 50)]; len(q.Rows) > 2 && len(labels) > 3 && countDistinct(labels) == len(labels) && !slices.ContainsFunc(labels, q.Rows[1:].Holds) {
			option = "yes" // such as years
		}
		if q.splitter() != nil {
			option = "no"
		}
		if option == "yes" && len(first.Cells) == 1 && !q.Rows[1:].Numeric(0) {
			q.R.Note("Took line %d for a header. If it is a state, use %s.", first.Line, remedy.Set("header", "no"))
		}
	}
	q.TakeHeader(option)
}

// skipUpperHeader passes over a row above the one that names the column of states.
func (q sequence) skipUpperHeader() {
	if len(q.Rows) < 4 || q.R.Options.Header == "no" {
		return
	}
	below := q.Rows[2:]
	namesStates := func(cell string) bool { return table.NamesRole(cell, table.State) && !below.Holds(cell) }
	if top := q.Rows[0].Filled(); len(top) < 100 && len(q.Rows[1].Cells) < 100 && slices.ContainsFunc(q.Rows[1].Cells, namesStates) && !slices.ContainsFunc(top, below.Holds) {
		q.R.Note("Skipped line %d, above the header.", q.Rows[0].Line)
		q.Take(1)
	}
}

// isWide reports whether each row is a run. Then most of the columns draw on one set of values.
func (q sequence) isWide() bool {
	last, alike := q.Width()-1, 0
	for column := max(last-8, 0); column < last; column++ {
		if q.Rows.Overlap(column, column+1) >= 0.3 {
			alike++
		}
	}
	if q.Header == nil {
		return q.Width() > 3 || len(q.Rows) == 1 || alike == last
	}
	return 2*alike > min(last, 8) && !slices.ContainsFunc(q.Header, func(name string) bool { return table.Fold(name) == "state" })
}

func (q sequence) findColumns() error {
	states := decide.Sequences(q.Table, q.Roles)
	if !q.Roles.Has(table.State) {
		var options []string
		for _, column := range states {
			options = append(options, q.Option(column))
		}
		f := fault.At(q.Rows[0].Line, "it is not clear which column holds the states")
		if options == nil {
			return f.Settle("Name it with %s", remedy.Name("state"))
		}
		return f.Settle("%s", fault.Choose("state", options))
	}
	o := q.R.Options
	for i, role := range []table.Role{table.State, table.Subject, table.Time} {
		if column, found := q.Roles[role]; found && []string{o.State, o.Subject, o.Time}[i] == "" {
			q.R.Note("Took column %s for the %s. To choose another, use %s.", q.Title(column), role, remedy.Name(string(role)))
		}
	}
	if len(q.Free(q.Roles)) > 0 && !q.Roles.Has(table.Subject) {
		q.R.Note("Took all the rows for one run. If they are of several subjects, name that column with %s.", remedy.Name("subject"))
	}
	if len(q.Free(q.Roles)) > 0 && !q.Roles.Has(table.Time) {
		q.R.Note("Took the rows in the file's order. If a column gives another, name it with %s.", remedy.Name("time"))
	}
	return nil
}

// cell returns that of a role in the current row.
func (q sequence) cell(role table.Role) ([]byte, error) {
	if column, found := q.Roles[role]; found && column < len(q.Cells) {
		return q.Name(column)
	}
	return nil, nil
}
