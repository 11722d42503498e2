package table

import (
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
)

// FindTime gives a column to the time. If a date and its time of day are in two
// columns, clock is the second; otherwise it is −1.
func (t *Table) FindTime(roles Roles) (column, clock int, err error) {
	chosen := roles.Has(Time)
	if err := t.ByName(roles, Time); err != nil {
		return 0, 0, err
	}
	if !roles.Has(Time) {
		if roles[Time], err = t.likelyTime(t.Free(roles)); err != nil {
			delete(roles, Time)
			return 0, 0, err
		}
		t.note("Took the times from column %s. To choose another, use %s.", t.Title(roles[Time]), remedy.Name("time"))
	}
	column, clock = roles[Time], -1
	for _, other := range t.Free(roles) {
		switch {
		case clock >= 0:
		case t.Rows.Most(column, isDay) && t.Rows.Most(other, isClock):
			clock = other
		case t.Rows.Most(column, isClock) && t.Rows.Most(other, isDay):
			column, clock = other, column
		case !chosen && t.Header != nil && t.Rows.Most(other, stamp.Is):
			t.note("Column %s holds times too. To use it, give it to %s.", t.Title(other), remedy.Name("time"))
		}
	}
	if clock >= 0 {
		roles[Time], roles[Clock] = column, clock
		t.note("Joined the dates in column %s to the times of day in column %s.", t.Title(column), t.Title(clock))
	}
	return column, clock, nil
}

func isDay(cell string) bool {
	s, ok := stamp.Parse(cell)
	return ok && !s.Clock
}

func isClock(cell string) bool {
	s, ok := stamp.Parse(cell)
	return ok && !s.HasDate()
}

// likelyTime picks the column of times by its values alone.
func (t *Table) likelyTime(free []int) (int, error) {
	those := func(test func(column int) bool) []int {
		return slices.DeleteFunc(slices.Clone(free), func(column int) bool { return !test(column) })
	}
	if dates := those(func(c int) bool { return t.Rows.Most(c, stamp.Is) }); len(dates) > 0 {
		return dates[0], nil
	}
	if epochs := those(func(c int) bool { return t.Rows.Most(c, stamp.IsEpoch) }); len(epochs) == 1 {
		return epochs[0], nil
	}
	// Otherwise it is a column of numbers that holds no nodes.
	var a, b int
	pairs := slices.DeleteFunc(plainPairs(t.Header), func(p Pair) bool { return IsMeasureName(t.Header[p.A]) })
	named := len(pairs) > 0
	if named {
		a, b = pairs[0].A, pairs[0].B
	}
	if NamesEnds(t.Header) {
		a, b, named = namedFirst(t.Header, Source), namedFirst(t.Header, Target), true
	}
	if !named {
		a, b = t.closestPair(free)
	}
	numbers := those(func(c int) bool {
		return c != a && c != b && t.Rows.Most(c, number.Is) && (t.Header == nil || !IsIndexName(t.Header[c]) && !NamesRole(t.Header[c], Weight))
	})
	if len(numbers) == 0 && len(free) < 3 || len(numbers) == 0 && a >= 0 {
		return 0, fault.At(t.Rows[0].Line, "no column holds times").
			Use("Give each row two nodes and a time, as a number or a date such as 2024-03-01 09:30; or name the column with %s", remedy.Name("time"))
	}
	if len(numbers) > 1 {
		numbers = slices.DeleteFunc(numbers, func(c int) bool { return !t.Rows.Rises(c) })
		if a < 0 && len(numbers) == 1 && !t.othersOverlap(free, numbers[0]) {
			numbers = nil
		}
	}
	if len(numbers) != 1 {
		return 0, fault.At(t.Rows[0].Line, "it is not clear which column holds the times").Settle("Name it with %s", remedy.Name("time"))
	}
	return numbers[0], nil
}

func namedFirst(header []string, role Role) int { return named(header, role)[0] }

// closestPair returns two columns that share far more values than any other two,
// or −1 and −1.
func (t *Table) closestPair(free []int) (a, b int) {
	var best, second float64
	for i, c := range free {
		for _, d := range free[i+1:] {
			overlap := t.Rows.Overlap(c, d)
			second = max(second, min(best, overlap))
			if overlap > best {
				a, b, best = c, d, overlap
			}
		}
	}
	if best <= 2*second {
		return -1, -1
	}
	return a, b
}

// othersOverlap reports whether the first two columns besides one agree with
// each other at least as well as with it.
func (t *Table) othersOverlap(free []int, column int) bool {
	others := slices.DeleteFunc(slices.Clone(free), func(c int) bool { return c == column })
	return len(others) >= 2 &&
		t.Rows.Overlap(others[0], others[1]) >= max(t.Rows.Overlap(column, others[0]), t.Rows.Overlap(column, others[1]))
}

// Rises reports whether a column's numbers never fall, and are not all the same.
func (s Sample) Rises(column int) bool {
	var values []float64
	for _, cell := range s.Column(column) {
		x, _ := number.Plain(cell)
		values = append(values, x)
	}
	return len(values) > 0 && slices.IsSorted(values) && values[0] < values[len(values)-1]
}
