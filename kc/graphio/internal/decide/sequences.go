package decide

import (
	"maps"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Sequences gives roles to the columns of a table with a header and a state in each row, as far as those that it has leave
// them open. If it finds no state, it returns the columns that might be that.
func Sequences(t *table.Table, roles table.Roles) (states []int) {
	s := sampleOf(t)
	take := func(role table.Role, tests ...func(column int) bool) {
		for _, test := range tests {
			if free := s.Free(roles); !roles.Has(role) && slices.ContainsFunc(free, test) {
				roles[role] = free[slices.IndexFunc(free, test)]
			}
		}
	}
	names := func(role table.Role) func(int) bool {
		return func(column int) bool { return table.NamesRole(s.Heading(column), role) }
	}
	recurs := func(column int) bool { return 2*s.column(column).distinct <= s.column(column).filled }
	take(table.State, func(column int) bool { return names(table.State)(column) && !s.inRuns(column) })
	take(table.Subject, func(column int) bool { return names(table.Subject)(column) && recurs(column) })
	isClock := func(column int) bool {
		name := table.Fold(s.Heading(column))
		named := names(table.Time)(column) || strings.HasSuffix(name, "year") || slices.Contains(strings.Fields(clockWords), name)
		return named || s.column(column).dates
	}
	if len(s.Free(roles)) > 2 || roles.Has(table.State) {
		clocks := slices.DeleteFunc(s.Free(roles), func(column int) bool { return !isClock(column) })
		if time, given := roles[table.Time]; given {
			clocks = []int{time}
		}
		// The first rows of a long table may show each subject only once.
		partsTimes := func(column int) bool {
			return (recurs(column) || !s.Whole) && !isClock(column) && !s.column(column).fractional && slices.ContainsFunc(clocks, func(time int) bool {
				return s.repeats(time, nil) > 0.3 && s.repeats(time, table.Roles{table.Subject: column}) == 0
			})
		}
		leads := func(column int) bool {
			return column == 0 && recurs(0) && s.inRuns(0) && !s.isMeasure(0) && !isClock(0)
		}
		take(table.Subject, leads, func(column int) bool { return names(table.Subject)(column) && partsTimes(column) }, partsTimes)
	}
	// A clock that comes round again, as the day of the month does, would scramble the rows.
	take(table.Time, func(column int) bool {
		return isClock(column) && s.repeats(column, roles) < 0.1 && s.Rows.Most(column, func(cell string) bool { return strings.ContainsAny(cell, "0123456789") })
	}, func(column int) bool {
		return s.column(column).numeric && s.risesWithin(column, roles)
	})
	take(table.State, names(table.State))
	states = slices.DeleteFunc(s.Free(roles), func(column int) bool {
		c := s.column(column)
		return c.distinct < 2 || c.distinct == c.filled && c.filled > 3 || c.fractional && !recurs(column)
	})
	likely := slices.DeleteFunc(slices.Clone(states), func(column int) bool { return len(states) > 1 && !recurs(column) })
	if len(likely) > 0 && !slices.ContainsFunc(likely, func(column int) bool { return !s.inStep(column, likely[0]) }) {
		take(table.State, func(column int) bool { return column == likely[len(likely)-1] })
	}
	return states
}

// inStep reports whether two columns part the rows alike, as a code and its name do.
func (s *sample) inStep(a, b int) bool {
	names := map[string]string{}
	for _, row := range s.Rows {
		if name, seen := names[row.Cell(a)]; seen && name != row.Cell(b) {
			return false
		}
		names[row.Cell(a)] = row.Cell(b)
	}
	return s.column(a).distinct == s.column(b).distinct
}

// clockWords name what orders a sequence, beside the names of times.
const clockWords = "yr month week quarter period visit wave round step frame order seq position iteration age"

// repeats returns the share of the rows whose cell in a column their subject has had before.
func (s *sample) repeats(column int, roles table.Roles) float64 {
	subject, hasSubject := roles[table.Subject]
	seen := map[[2]string]bool{}
	for _, row := range s.Rows {
		key := [2]string{row.Cell(column)}
		if hasSubject {
			key[1] = row.Cell(subject)
		}
		seen[key] = true
	}
	return 1 - share(len(seen), len(s.Rows))
}

// inRuns reports whether a column has several values, and each only in one run of rows.
func (s *sample) inRuns(column int) bool {
	c := s.column(column)
	return c.distinct > 1 && len(slices.Compact(slices.Clone(c.cells))) == c.distinct && c.distinct < c.filled
}

// risesWithin reports whether a column of numbers or dates does so from row to row, for each subject.
func (s *sample) risesWithin(column int, roles table.Roles) bool {
	subject, hasSubject := roles[table.Subject]
	last, rises := map[string]float64{}, 0
	for _, row := range s.Rows {
		who := ""
		if hasSubject {
			who = row.Cell(subject)
		}
		time, ok := number.Plain(row.Cell(column))
		before, seen := last[who]
		if ok && seen && time <= before {
			return false
		}
		if seen {
			rises++
		}
		last[who] = time
	}
	return 2*rises >= len(s.Rows)
}

// Panel returns the roles of a table that seems to follow some subjects, or one, through a few states. It is nil for any other.
func Panel(t *table.Table) table.Roles {
	const fewStates, manyRows = 30, 12
	if t.Header == nil || len(t.Rows) < manyRows || table.NamesEnds(t.Header) {
		return nil
	}
	s, roles := sampleOf(t), table.Roles{}
	Sequences(t, roles)
	state, found := roles[table.State]
	if !found || !roles.Has(table.Time) && !(roles.Has(table.Subject) && table.NamesRole(t.Heading(state), table.State)) {
		return nil
	}
	isThing := func(column int) bool { // as in a table of who rated what
		name := table.Fold(t.Heading(column))
		return strings.HasSuffix(name, "id") || !roles.Has(table.Time) || slices.Contains([]string{"item", "movie", "product"}, name)
	}
	if slices.ContainsFunc(s.Free(roles), isThing) {
		return nil
	}
	partner := func(p table.Pair) bool {
		return p.Bond > table.Run && slices.Contains(slices.Collect(maps.Values(roles)), p.A)
	}
	if c := s.column(state); c.distinct < 2 || c.distinct > fewStates || 4*c.distinct > c.filled || slices.ContainsFunc(table.Pairs(t.Header), partner) {
		return nil
	}
	if subject, found := roles[table.Subject]; found && !s.column(state).numeric && s.pair(s.column(subject), s.column(state)).both > 0 {
		return nil
	}
	if time, found := roles[table.Time]; found && !s.risesWithin(time, roles) && !table.NamesRole(t.Heading(state), table.State) {
		return nil
	}
	return roles
}

// Runs reports whether each row seems to be a run of states: long, with few values, which often come twice running.
func Runs(rows table.Sample) bool {
	values, cells, again := map[string]bool{}, 0, 0
	for _, row := range rows[:min(len(rows), 50)] {
		filled := row.Filled()
		for i, cell := range filled[:min(len(filled), 1000)] {
			values[cell] = true
			cells++
			if i > 0 && cell == filled[i-1] {
				again++
			}
		}
	}
	return rows.Width() >= 6 && len(values) > 1 && 6*len(values) <= cells && 5*again >= cells
}
