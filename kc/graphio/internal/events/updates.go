package events

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Update is that of package graphio, which explains it.
type Update struct {
	Remove bool
	U, V   string
	Weight float64
	Line   int
}

// updateTable is a table with a sign and two nodes in each row.
type updateTable struct {
	*rows.Reader
	weighted bool // some update in the sample, or so far, has a weight
}

func openUpdates(r *reading.Reading) (*updateTable, error) {
	reader, err := rows.OpenBelow(r, func(row table.Row) bool { return len(row.Cells) == 3 && isChange(row.Cells[0]) })
	if err != nil {
		return nil, err
	}
	s := &updateTable{Reader: reader}
	if err := assignUpdateRoles(s); err != nil {
		s.Show()
		return nil, err
	}
	return s, nil
}

// ReadUpdates reads a whole table of changes to a graph.
func ReadUpdates(r *reading.Reading) ([]Update, error) {
	s, err := openUpdates(r)
	if err != nil {
		return nil, err
	}
	var updates []Update
	err = s.Each(func() error {
		if len(updates) == r.Options.Limits.Edges {
			return r.Edges.TooManyEdges(s.Line)
		}
		update, usable, err := readUpdate(s)
		if usable {
			updates = append(updates, update)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if !s.QuotedName && evenUpdateNames(updates) {
		s.NoteEvenedNames()
	}
	r.Report.Edges, r.Report.Weighted = len(updates), r.Edges.Weighted
	return updates, nil
}

// parseChange reads a sign or a verb.
func parseChange(cell string) (remove, ok bool) {
	switch strings.ToLower(strings.TrimPrefix(cell, "'")) {
	case "+", "＋", "add", "added", "insert", "inserted", "insertion":
		return false, true
	case "-", "−", "–", "—", "－", "remove", "removed", "delete", "deleted", "deletion", "del":
		return true, true
	}
	return false, false
}

func isChange(cell string) bool {
	_, ok := parseChange(cell)
	return ok
}

// isHeading accepts a word, which a mistyped sign is not.
func isHeading(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	return unicode.IsLetter(first) && len(cell) > 1
}

const updateRemedy = `Write "+ u v" to add an edge, "+ u v w" to give it a weight, and "- u v" to remove one`

func assignUpdateRoles(s *updateTable) error {
	o := &s.R.Options
	column := -1
	for _, c := range s.Free(s.Roles) {
		if column < 0 && s.Rows.Most(c, isChange) {
			column = c
		}
	}
	if top := s.Rows[0]; column >= 0 && o.Header == "" {
		if isChange(top.Cell(column)) {
			o.Header = "no"
		} else if table.NamesRole(top.Cell(column), table.Change) || table.Every(top.Filled(), isHeading) && !slices.ContainsFunc(top.Cells, s.Rows[1:].Holds) {
			o.Header = "yes"
		}
	}
	if err := s.Begin(map[table.Role]string{table.Weight: o.Weight}); err != nil {
		return err
	}
	if column < 0 {
		return fault.At(s.Rows[0].Line, "%s does not say whether to add or remove", fault.Quote(strings.Join(s.Rows[0].Cells, " "))).Fix(updateRemedy)
	}
	s.Roles[table.Change], s.Optional = column, table.Weight
	if err := s.ByName(s.Roles, table.Weight); err != nil {
		return err
	}
	if s.Header == nil && column == 0 && o.Source == "" && o.Target == "" {
		s.Roles[table.Source], s.Roles[table.Target] = 1, 2
	}
	if err := decide.Ends(s.Table, s.Roles, s.R); err != nil {
		return err
	}
	if next := max(s.Roles[table.Source], s.Roles[table.Target]) + 1; s.Header == nil && o.Weight == "" && s.Roles.Of(next) == "" {
		s.Roles[table.Weight] = next
	} else if s.Header != nil && !s.Roles.Has(table.Weight) {
		s.NoteUnusedNumbers()
	}
	if column, found := s.Roles[table.Weight]; found {
		s.weighted = len(s.Rows.Column(column)) > 0
	}
	return nil
}

// readUpdate reports whether the current row is one to use.
func readUpdate(s *updateTable) (update Update, usable bool, err error) {
	sign := s.Cells[s.Roles[table.Change]].Text
	remove, ok := parseChange(string(sign))
	if !ok {
		return update, false, fault.At(s.Line, "%s is neither + nor -", fault.Quote(sign)).Fix(updateRemedy)
	}
	update = Update{Remove: remove, Line: s.Line}
	for role, end := range map[table.Role]*string{table.Source: &update.U, table.Target: &update.V} {
		name, err := s.Name(s.Roles[role])
		if err != nil {
			return update, false, err
		}
		*end = string(name)
	}
	column, found := s.Roles[table.Weight]
	switch {
	case !found || !s.R.WantsWeights():
		return update, true, nil
	case column < len(s.Cells) && len(s.Cells[column].Text) > 0 && !(remove && table.IsMissing(s.Cells[column].Text)) &&
		!(s.R.Options.SkipIncomplete && table.IsMissing(s.Cells[column].Text)):
		if update.Weight, err = s.Weight(s.Cells[column].Text); err == nil && update.Weight == 0 {
			err = fault.At(s.Line, "a weight of 0 changes nothing").Fix(updateRemedy)
		}
		s.weighted = true
		return update, err == nil, err
	case remove || s.Header == nil && column >= len(s.Cells) || !s.weighted && (s.Header == nil || s.Whole):
		// A removal needs no weight, "+ u v" has no cell for one, and an empty column is none.
		return update, true, nil
	}
	return update, false, s.PassIncomplete(table.Weight, column)
}

// evenUpdateNames renames "7.0" to "7" by the rule for a graph's names, and
// reports whether it did.
func evenUpdateNames(updates []Update) bool {
	var seen names.Table
	ends := make([]int32, 0, 2*len(updates))
	for _, update := range updates {
		ends = append(ends, seen.Number([]byte(update.U)), seen.Number([]byte(update.V)))
	}
	renumber := seen.MergeWhole()
	if renumber == nil {
		return false
	}
	for i := range updates {
		updates[i].U, updates[i].V = seen.List[renumber[ends[2*i]]], seen.List[renumber[ends[2*i+1]]]
	}
	return true
}
