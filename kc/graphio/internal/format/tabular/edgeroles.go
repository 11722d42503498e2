package tabular

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// propose finds the header and any named column of weights, and returns the ways
// in which the other columns could hold edges.
func (l *edgeList) propose() (layouts []decide.Layout, err error) {
	if l.counts, err = takeCountLine(l); err != nil {
		return nil, err
	}
	o := l.R.Options
	choices := map[table.Role]string{table.Weight: o.Weight}
	if last := l.Width() - 1; last >= 2 && l.Rows.Most(last, reading.IsDictionary) {
		l.dictionary = last
		delete(choices, table.Weight)
		if position, _ := names.Integer(strings.TrimPrefix(o.Weight, "#")); position == last+1 && o.Length == "" {
			l.R.Options.Weight = ""
		}
	}
	if err := l.Begin(choices); err != nil {
		return nil, err
	}
	if o.Weight == "" && l.dictionary < 0 {
		if err := l.ByName(l.Roles, table.Weight); err != nil {
			return nil, err
		}
	}
	roles := maps.Clone(l.Roles)
	switch bare := l.Header == nil && o.Source == "" && o.Target == ""; {
	case bare && l.dictionary > 2 && !l.preamble.known:
		return nil, fault.At(l.Rows[0].Line, "more than two words stand before the attributes").
			Settle("Names with spaces need another separator: write the list with delimiter=',', or name one with %s", remedy.Name("separator"))
	case bare && (l.preamble.known || l.dictionary == 2) && l.Width() > 1 && roles.Of(0)+roles.Of(1) == "":
		roles[table.Source], roles[table.Target] = 0, 1
	}
	return decide.Lists(l.Table, roles)
}

// findWeight settles which column gives the weights, once the ends have theirs.
func (l *edgeList) findWeight() error {
	if l.dictionary >= 0 {
		return nil
	}
	if l.R.Options.Length != "" && !l.Roles.Has(table.Weight) {
		return fault.At(0, "the edges are named by their ends, so they have no geometry to measure").Use("Name a column of lengths, or use %s", remedy.Set("format", "segments"))
	}
	if l.Header == nil && l.R.Options.Weight == "" && !l.preamble.unweighted && !l.preamble.dynamic {
		if err := l.findBareWeight(); err != nil {
			return err
		}
	}
	l.findChances()
	if o := l.R.Options; o.AsksForChain() && o.Weight == "" && !o.Unweighted && !l.Roles.Has(table.Weight) && l.Header != nil {
		if i := slices.IndexFunc(l.Free(l.Roles), l.Rows.Numeric); i >= 0 {
			return fault.At(0, "it is not clear whether column %s holds the chain's entries", l.Title(l.Free(l.Roles)[i])).
				Settle("Name the column with %s, or count each row once with %s", remedy.Name("weight"), remedy.Set("weight", "none"))
		}
	}
	l.settleWeight()
	return nil
}

// findChances looks for the column that a chain would have its entries in. If a chain
// is asked for, that gives the weights; otherwise it is kept aside, to see if it adds up.
func (l *edgeList) findChances() {
	o, kind := l.R.Options, l.R.Options.Kind()
	if column, weighted := l.Roles[table.Weight]; weighted || l.Header == nil || o.Weight != "" {
		l.R.Edges.Chance = weighted && table.IsChanceName(l.Heading(column))
		return
	}
	for _, column := range l.Free(l.Roles) {
		switch name := l.Heading(column); {
		case kind == chain.Steps && (table.IsChanceName(name) || table.IsCountName(name)), kind == chain.Rates && table.IsRateName(name):
			l.Roles[table.Weight] = column
		case o.MayFindChain() && table.IsChanceName(name):
			l.chances = column
			l.LearnNumbers(l.Rows.Column(column))
		default:
			continue
		}
		return
	}
}

// findBareWeight takes the column after the two ends for weights, unless it
// holds text or times.
func (l *edgeList) findBareWeight() error {
	column := max(l.Roles[table.Source], l.Roles[table.Target]) + 1
	isShare := func(cell string) bool { _, ok := number.Fraction(cell); return ok }
	isNumber := func(cell string) bool { _, ok := number.Plain(cell); return ok || number.Is(cell) || isShare(cell) }
	switch {
	case len(l.Rows.Column(column)) == 0 && strings.EqualFold(l.Rows[0].Cell(column), "nan"):
		l.Roles[table.Weight] = column
	case l.preamble.weighted && column < l.Width():
		l.Roles[table.Weight] = column
	case l.R.WantsWeights() && l.Rows.Most(column, isFraction):
		return l.weightsOrDates(column)
	case l.Ragged && column >= l.Width() || !l.Rows.Most(column, isNumber):
		if column < l.Width() && l.R.WantsWeights() && len(l.Rows.Column(column)) > 0 {
			l.R.Note("Ignored column %d, which does not hold numbers.", column+1)
		}
	case !l.R.WantsWeights() && (l.Rows.All(column, stamp.IsEpoch) || l.Rows.All(column, looksLikeYear)):
	case l.Rows.All(column, stamp.IsEpoch):
		l.R.Note("Column %d looks like times, and was not taken for weights. If it holds weights, use %s.", column+1, remedy.Set("weight", strconv.Itoa(column+1)))
	case l.Rows.All(column, looksLikeYear):
		return l.weightsOrDates(column)
	default:
		l.Roles[table.Weight] = column
	}
	return nil
}

func (l *edgeList) weightsOrDates(column int) error {
	return fault.At(l.Rows[0].Line, "column %d could hold weights or dates", column+1).
		Settle("Use %s if they are weights, or %s", remedy.Set("weight", strconv.Itoa(column+1)), remedy.Set("weight", "none"))
}

// isFraction accepts 1/2, which may also be a day and a month.
func isFraction(cell string) bool {
	_, ok := number.Fraction(cell)
	return ok && strings.Contains(cell, "/")
}

// looksLikeYear accepts 2024, and 20240301.
func looksLikeYear(cell string) bool {
	year, ok := names.Integer(cell)
	return ok && 1900 <= year && year <= 2040 || stamp.IsCompactDate(cell)
}

// settleWeight says which column gives weights, or which could.
func (l *edgeList) settleWeight() {
	column, found := l.Roles[table.Weight]
	switch {
	case found && l.R.WantsWeights():
		l.weightColumn = column
		l.R.NoteWeights("column " + l.Title(column))
		if l.preamble.ratings {
			l.R.Note("KONECT calls these weights ratings, on a scale whose 0 may not mean that there is no edge.")
		}
	case found:
		l.weightColumn, l.Optional = column, table.Weight
	case l.Header != nil && l.R.WantsWeights():
		l.NoteUnusedNumbers()
	}
}
