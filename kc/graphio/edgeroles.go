package graphio

import (
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// assignRoles finds the header, and the columns of the ends and the weights.
func (l *edgeList) assignRoles() error {
	o := l.r.options
	choices := map[table.Role]string{table.Weight: o.Weight}
	if last := l.Width() - 1; last >= 2 && l.Rows.Most(last, isDictionary) {
		l.dictionary = last
		delete(choices, table.Weight)
		if position, _ := names.Integer(strings.TrimPrefix(o.Weight, "#")); position == last+1 {
			l.r.options.Weight = ""
		}
	}
	if err := l.takeHeader(choices); err != nil {
		return err
	}
	if l.r.extension() == ".sif" && len(l.roles) == 0 && l.Width() == 3 { // Cytoscape: node, relation, node
		l.roles[table.Source], l.roles[table.Target] = 0, 2
	}
	if o.Weight != none && l.dictionary < 0 {
		if err := l.ByName(l.roles, table.Weight); err != nil {
			return err
		}
	}
	if err := l.checkBareColumns(); err != nil {
		return err
	}
	if err := l.FindEnds(l.roles); err != nil {
		return err
	}
	if l.dictionary >= 0 {
		return nil
	}
	if l.Header == nil && o.Weight == "" && !l.preamble.unweighted {
		if err := l.findBareWeight(); err != nil {
			return err
		}
	}
	l.settleWeight()
	return nil
}

// checkBareColumns refuses to guess where a list with no header has more columns
// than its edges need, and the first two may not be their ends.
func (l *edgeList) checkBareColumns() error {
	if l.Header != nil || l.roles.Has(table.Source) || l.roles.Has(table.Target) || l.preamble.known {
		return nil
	}
	line, width := l.Rows[0].Line, l.Width()
	if l.Rows.All(0, func(cell string) bool { return strings.HasSuffix(cell, ":") }) {
		return fault.At(line, "each line seems to be a node, a colon and its neighbours").Settle("format", "If so, use --format adjlist")
	}
	if l.dictionary > 2 {
		return fault.At(line, "more than two words stand before the attributes").
			Settle("separator", "Names with spaces need another separator: write the list with delimiter=',', or name one with --separator")
	}
	enough := width > 3 && len(l.Rows) >= 5 || width == 3 && len(l.Rows) >= 12 && l.Separator != table.Blanks
	if enough && l.Rows.Counts(0) && !l.Rows[:len(l.Rows)-1].Steps(1) && l.Rows.All(1, table.IsInteger) && l.Rows.All(2, table.IsInteger) && l.Rows.Overlap(1, 2) > 0 {
		return fault.At(line, "the first column could hold row numbers or nodes").
			Settle("source", "Use --source 2 --target 3 if they are row numbers, or --source 1 --target 2")
	}
	return nil
}

// findBareWeight takes the column after the two ends for weights, unless it
// holds text or times.
func (l *edgeList) findBareWeight() error {
	column := max(l.roles[table.Source], l.roles[table.Target]) + 1
	isNumber := func(cell string) bool { _, ok := number.Plain(cell); return ok || number.Is(cell) }
	switch {
	case len(l.Rows.Column(column)) == 0 && strings.EqualFold(l.Rows[0].Cell(column), "nan"):
		l.roles[table.Weight] = column
	case l.ragged && column >= l.Width() || !l.Rows.Most(column, isNumber):
		if column < l.Width() && l.r.wantsWeights() && len(l.Rows.Column(column)) > 0 {
			l.r.note("Ignored column %d, which does not hold numbers.", column+1)
		}
	case !l.r.wantsWeights() && (l.Rows.All(column, stamp.IsEpoch) || l.Rows.All(column, looksLikeYear)):
	case l.Rows.All(column, stamp.IsEpoch):
		l.r.note("Column %d looks like times, and was not taken for weights. If it holds weights, use --weight %[1]d.", column+1)
	case l.Rows.All(column, looksLikeYear):
		return fault.At(l.Rows[0].Line, "column %d could hold weights or dates", column+1).
			Settle("weight", "Use --weight "+fault.Digits(column+1)+" if they are weights, or --weight none")
	default:
		l.roles[table.Weight] = column
	}
	return nil
}

// looksLikeYear accepts 2024, and 20240301.
func looksLikeYear(cell string) bool {
	year, ok := names.Integer(cell)
	return ok && 1900 <= year && year <= 2040 || isCompactDate(cell)
}

// settleWeight says which column gives weights, or which could.
func (l *edgeList) settleWeight() {
	column, found := l.roles[table.Weight]
	switch {
	case found && l.r.wantsWeights():
		l.weightColumn = column
		l.r.note("Took the weights from column %s. To ignore them, use --unweighted.", l.Title(column))
	case found:
		l.weightColumn, l.optional = column, table.Weight
	case l.Header != nil && l.r.wantsWeights():
		l.noteUnusedNumbers()
	}
}
