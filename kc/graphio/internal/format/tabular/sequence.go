package tabular

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"math"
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
	if q.Reader, err = rows.Open(r, false); err != nil {
		return err
	}
	q.takeHeader()
	o := r.Options
	for _, choice := range [][2]string{{"state", o.State}, {"subject", o.Subject}, {"time", o.Time}} {
		if err := q.Choose(q.Roles, table.Role(choice[0]), choice[0], choice[1]); err != nil {
			return err
		}
	}
	switch {
	case len(q.Rows) == 0:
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
	o, first := q.R.Options, q.Rows[0]
	option := o.Header
	if option == "" {
		words := slices.DeleteFunc(first.Filled(), number.Is)
		option = "no"
		if len(q.Rows) > 2 && 2*len(words) >= len(first.Filled()) && len(words) > 0 && !slices.ContainsFunc(words, q.Rows[1:].Holds) && !slices.ContainsFunc(words, stamp.Is) && len(slices.Compact(slices.Clone(first.Filled()))) == len(first.Filled()) {
			option = "yes"
		}
		if option == "yes" && len(first.Cells) == 1 && !q.Rows[1:].Numeric(0) {
			q.R.Note("Took line %d for a header. If it is a state, use %s.", first.Line, remedy.Set("header", "no"))
		}
	}
	q.TakeHeader(option)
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
	return nil
}

// cell returns that of a role in the current row.
func (q sequence) cell(role table.Role) ([]byte, error) {
	if column, found := q.Roles[role]; found && column < len(q.Cells) {
		return q.Name(column)
	}
	return nil, nil
}

// readRows passes over the first columns if they tell the rows apart, or have none of the states.
func (q sequence) readRows() error {
	first, last := 0, q.Width()-1
	if column, found := q.Roles[table.Subject]; found {
		first = column + 1
	}
	for ; first < last-1 && len(q.Rows) > 2; first++ {
		cells := q.Rows.Column(first)
		distinct := len(slices.Compact(slices.Sorted(slices.Values(cells))))
		if !(distinct == len(cells) && (len(cells) > 12 || q.Header != nil && table.IsIndexName(q.Heading(first))) || q.Rows.Overlap(first, first+1)+q.Rows.Overlap(first, last) == 0) {
			break
		}
	}
	q.R.Note("Took each row for a run of states, from column %d on. If they are in one column, name it with %s.", first+1, remedy.Name("state"))
	var run reading.Run
	for {
		more, err := q.Scan()
		run.Break()
		for column := first; more && err == nil && column < len(q.Cells); column++ {
			var state []byte
			if state, err = q.Name(column); err == nil {
				err = q.steps.Add(q.Line, &run, state)
			}
		}
		if !more || err != nil {
			return fault.OnLine(q.Line, err)
		}
	}
}

// course is what is known of one subject.
type course struct {
	reading.Run
	time float64
	seen bool
}

// visit is a row that waits to be sorted.
type visit struct {
	*course
	time  float64
	line  int
	state []byte
}

// readColumn reads a state from each row. It holds the rows only if the first of them are out of order.
func (q sequence) readColumn() error {
	courses, sorting, before := map[string]*course{}, !q.inOrder(), 0
	var waiting []visit
	var spans spans
	take := func(v visit) error {
		if q.Roles.Has(table.Time) && v.seen && v.time < v.course.time {
			return fault.At(v.line, "the time is before that of an earlier row").Fix("Sort the rows by their times")
		}
		if v.seen {
			spans.add(v.time - v.course.time)
		}
		v.course.time, v.seen = v.time, true
		return q.steps.Add(v.line, &v.Run, v.state)
	}
	for {
		more, err := q.Scan()
		if err != nil {
			return err
		}
		if !more {
			break
		}
		v, err := q.visit(courses)
		if err != nil {
			return fault.OnLine(q.Line, err)
		}
		if len(q.Roles) == 1 && before > 0 && q.Line > before+1 { // a blank line
			err = q.steps.Add(q.Line, &v.Run, nil)
		}
		before = q.Line
		if sorting {
			v.state = bytes.Clone(v.state)
			waiting, err = append(waiting, v), q.R.Edges.Expect(q.Line, 0, len(waiting))
		} else if err == nil {
			err = take(v)
		}
		if err != nil {
			return err
		}
	}
	slices.SortStableFunc(waiting, func(a, b visit) int { return cmp.Compare(a.time, b.time) })
	for _, v := range waiting {
		if err := take(v); err != nil {
			return err
		}
	}
	if q.Roles.Has(table.Time) && spans.most > 1.2*spans.least {
		q.R.Note("The times are not evenly spaced. Each row counts as one step, however long after the last.")
	}
	return nil
}

// spans is the range of the times between rows.
type spans struct {
	least, most float64
	any         bool
}

func (s *spans) add(span float64) {
	if !s.any {
		*s = spans{span, span, true}
	}
	s.least, s.most = min(s.least, span), max(s.most, span)
}

func (q sequence) visit(courses map[string]*course) (v visit, err error) {
	if width := len(q.Header); width > 0 && len(q.Cells) > width && len(q.Cells[width].Text) > 0 || len(q.Cells) <= q.Roles[table.State] && q.Unfinished() {
		return v, fault.At(0, "the row has %s where the table has %d", fault.Count(len(q.Cells), "column"), q.Width()).Fix("Mend it, or check that the file is not cut short")
	}
	subject, err := q.cell(table.Subject)
	if v.course = courses[string(subject)]; v.course == nil {
		v.course = new(course)
		courses[string(subject)] = v.course
	}
	if column, found := q.Roles[table.Time]; found {
		cell, _ := q.cell(table.Time) // One with an error is no time either.
		if v.time = q.timeOf(string(cell)); math.IsNaN(v.time) {
			return v, fault.At(0, "%s in column %s is not a time", fault.Quote(cell), q.Title(column)).
				Use("Mend it; or name the column of times with %s, or the order of its dates with %s", remedy.Name("time"), remedy.Name("dates"))
		}
	}
	state, stateErr := q.cell(table.State)
	v.line, v.state = q.Line, state
	return v, cmp.Or(err, stateErr, q.R.Edges.Expect(q.Line, len(courses), 0))
}

// timeOf returns NaN for a cell that is no time. A label such as "wave 3" goes by its number.
func (q sequence) timeOf(cell string) float64 {
	if x, ok := number.Plain(cell); ok {
		return x
	}
	if s, ok := stamp.Parse(cell); ok {
		if seconds, ok := s.Seconds(q.order); ok {
			return seconds
		}
	}
	var time float64
	parts := bytes.FieldsFunc([]byte(cell), func(r rune) bool { return r < '0' || r > '9' })
	for i, part := range parts { // as in 2024-03 and 2024Q1
		x, _ := number.Plain(part)
		time += float64(x * math.Pow(12, -float64(i)))
	}
	if len(parts) == 0 || len(parts) > 2 || len(parts) == 2 && len(parts[0]) != 4 {
		return math.NaN()
	}
	return time
}

// orderOfDates takes the one in which the first rows are dates, and if both are, the one in which they ascend.
func (q sequence) orderOfDates() (stamp.Order, error) {
	column, timed := q.Roles[table.Time]
	if given := slices.Index([]string{"dmy", "mdy", "ymd"}, q.R.Options.Dates); given >= 0 || !timed {
		return stamp.Order(max(given, 0)), nil
	}
	day, month, differ := q, q, false
	day.order, month.order = stamp.DayFirst, stamp.MonthFirst
	for _, row := range q.Rows {
		switch d, m := day.timeOf(row.Cell(column)), month.timeOf(row.Cell(column)); {
		case math.IsNaN(m):
			return day.order, nil
		case math.IsNaN(d):
			return month.order, nil
		case d != m:
			differ = true
		}
	}
	switch {
	case !differ || day.inOrder():
		return day.order, nil
	case month.inOrder():
		return month.order, nil
	}
	return 0, fault.At(q.Rows[0].Line, "the dates in column %s can be read in two ways", q.Title(column)).
		Settle("Use %s if the day is first, or %s if the month is", remedy.Set("dates", "dmy"), remedy.Set("dates", "mdy"))
}

// inOrder reports whether the times of the first rows never fall, for any subject.
func (q sequence) inOrder() bool {
	column, timed := q.Roles[table.Time]
	last := map[string]float64{}
	for i := 0; timed && i < len(q.Rows); i++ {
		who, time := "", q.timeOf(q.Rows[i].Cell(column))
		if subject, found := q.Roles[table.Subject]; found {
			who = q.Rows[i].Cell(subject)
		}
		if before, seen := last[who]; seen && time < before {
			return false
		}
		last[who] = time
	}
	// Rows that are all of different subjects show nothing.
	return !timed || 2*len(last) <= len(q.Rows)
}

// readArrays reads states between brackets, as JSON and Python write them. Each closing bracket ends a run.
func readArrays(r *reading.Reading, steps *reading.Steps) error {
	r.SetFormat("json")
	var run reading.Run
	var state []byte
	var quote byte
	for depth := 0; ; {
		c, err := r.Text.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return steps.Finish()
		case errors.Is(err, io.EOF):
			return fault.CutShort(r.Text.Number(), "the array ends before all its brackets are closed")
		case err != nil:
			return err
		case len(state) > 1000 || quote == 0 && (c == '{' || c == '.' && string(state) == ".."):
			return fault.At(r.Text.Number(), "this is not a whole array of states").Fix("Write every state as a number or a word, or save them in one column")
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote != 0 || c > ' ' && c != ',' && c != '[' && c != ']':
			state = append(state, c)
		default:
			if len(state) > 0 {
				if err := steps.Add(r.Text.Number(), &run, state); err != nil {
					return err
				}
			}
			state = state[:0]
			if c == '[' {
				depth++
			} else if c == ']' {
				depth--
				run.Break()
			}
		}
	}
}
