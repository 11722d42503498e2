package tabular

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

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
		return v, fault.At(0, "the row has %s where the table has %d", fault.Count(len(q.Cells), "column"), q.Width()).
			Use("Mend it, or check that the file is not cut short; if the states' names hold spaces, use %s", remedy.Name("separator"))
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
	if order, given := stamp.OrderNamed(q.R.Options.Dates); given || !timed {
		return order, nil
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
