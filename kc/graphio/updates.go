package graphio

import (
	"context"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Update adds or removes the edge between two named nodes.
type Update struct {
	Remove bool   `json:"remove"`
	U      string `json:"u"`
	V      string `json:"v"`
	// Weight is 0 if the row gives none.
	Weight float64 `json:"weight,omitempty"`
	// Line is where the file has it.
	Line int `json:"line"`
}

// ReadUpdates reads a table of changes to a graph, with rows such as "+ u v",
// "+ u v 2.5" and "- u v". The sign may be in any column, and may be a word such
// as "add" or "remove". The table is found as by [Read].
func ReadUpdates(ctx context.Context, r io.Reader, name string, o Options) ([]Update, Report, error) {
	return run(ctx, r, name, o, (*reading).updates)
}

func (r *reading) openUpdates() (*rows, error) {
	s, err := r.openTable(true)
	if err != nil {
		return nil, err
	}
	if err := assignUpdateRoles(s); err != nil {
		s.show()
		return nil, err
	}
	return s, nil
}

func (r *reading) updates() ([]Update, error) {
	s, err := r.openUpdates()
	if err != nil {
		return nil, err
	}
	var updates []Update
	err = s.each(func() error {
		if len(updates) == r.options.Limits.Edges {
			return r.edges.tooManyEdges(s.Line)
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
	if !s.quotedName && evenUpdateNames(updates) {
		s.noteEvenedNames()
	}
	r.report.Edges, r.report.Weighted = len(updates), r.edges.weighted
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

func assignUpdateRoles(s *rows) error {
	o := &s.r.options
	column := -1
	for _, c := range s.Free(s.roles) {
		if column < 0 && s.Rows.Most(c, isChange) {
			column = c
		}
	}
	if top := s.Rows[0]; column >= 0 && o.Header == "" {
		if isChange(top.Cell(column)) {
			o.Header = "no"
		} else if top.NamesRole(column, table.Change) || table.Every(top.Filled(), isHeading) && !slices.ContainsFunc(top.Cells, s.Rows[1:].Holds) {
			o.Header = "yes"
		}
	}
	if err := s.takeHeader(map[table.Role]string{table.Weight: o.Weight}); err != nil {
		return err
	}
	if column < 0 {
		return fault.At(s.Rows[0].Line, "%s does not say whether to add or remove", fault.Quote(strings.Join(s.Rows[0].Cells, " "))).Fix(updateRemedy)
	}
	s.roles[table.Change], s.optional = column, table.Weight
	if err := s.ByName(s.roles, table.Weight); err != nil {
		return err
	}
	if s.Header == nil && column == 0 && o.Source == "" && o.Target == "" {
		s.roles[table.Source], s.roles[table.Target] = 1, 2
	}
	if err := s.FindEnds(s.roles); err != nil {
		return err
	}
	if next := max(s.roles[table.Source], s.roles[table.Target]) + 1; s.Header == nil && o.Weight == "" && s.roles.Of(next) == "" {
		s.roles[table.Weight] = next
	} else if s.Header != nil && !s.roles.Has(table.Weight) {
		s.noteUnusedNumbers()
	}
	if column, found := s.roles[table.Weight]; found {
		s.weighted = len(s.Rows.Column(column)) > 0
	}
	return nil
}

// readUpdate reports whether the current row is one to use.
func readUpdate(s *rows) (update Update, usable bool, err error) {
	sign := s.Cells[s.roles[table.Change]].Text
	remove, ok := parseChange(string(sign))
	if !ok {
		return update, false, fault.At(s.Line, "%s is neither + nor -", fault.Quote(sign)).Fix(updateRemedy)
	}
	update = Update{Remove: remove, Line: s.Line}
	for role, end := range map[table.Role]*string{table.Source: &update.U, table.Target: &update.V} {
		name, err := s.name(s.roles[role])
		if err != nil {
			return update, false, err
		}
		*end = string(name)
	}
	column, found := s.roles[table.Weight]
	switch {
	case !found || !s.r.wantsWeights():
		return update, true, nil
	case column < len(s.Cells) && len(s.Cells[column].Text) > 0 && !(remove && table.IsMissing(s.Cells[column].Text)) &&
		!(s.r.options.SkipIncomplete && table.IsMissing(s.Cells[column].Text)):
		if update.Weight, err = s.weight(s.Cells[column].Text); err == nil && update.Weight == 0 {
			err = fault.At(s.Line, "a weight of 0 changes nothing").Fix(updateRemedy)
		}
		s.weighted = true
		return update, err == nil, err
	case remove || s.Header == nil && column >= len(s.Cells) || !s.weighted && (s.Header == nil || s.Whole):
		// A removal needs no weight, "+ u v" has no cell for one, and an empty column is none.
		return update, true, nil
	}
	return update, false, s.passIncomplete(need{table.Weight, column})
}

// evenUpdateNames renames "7.0" to "7" by the rule for a graph's names, and
// reports whether it did.
func evenUpdateNames(updates []Update) bool {
	var e edgeSet
	ends := make([]int32, 0, 2*len(updates))
	for _, update := range updates {
		ends = append(ends, e.node([]byte(update.U)), e.node([]byte(update.V)))
	}
	renumber := e.names.MergeWhole()
	if renumber == nil {
		return false
	}
	for i := range updates {
		updates[i].U, updates[i].V = e.names.List[renumber[ends[2*i]]], e.names.List[renumber[ends[2*i+1]]]
	}
	return true
}
