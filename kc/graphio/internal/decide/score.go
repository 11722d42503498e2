package decide

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// score gives each pair of columns its points. free lists the columns in order,
// unless the user has chosen one end.
func (s *sample) score(all []ends, free []int) []Layout {
	times := s.demoteSpans(all)
	suspect := func(column int) bool {
		return times[column] || s.isIndex(column) || s.isMeasure(column) || s.isConstant(column) && len(free) > 2
	}
	// By custom the ends come first, after any columns that are plainly something else.
	likely := slices.DeleteFunc(slices.Clone(free), suspect)
	if s.Header == nil {
		likely = free
	}
	layouts := make([]Layout, len(all))
	for i, e := range all {
		customary := len(likely) >= 2 && min(e.source, e.target) == likely[0] && max(e.source, e.target) == likely[1]
		l := e.layout(e.words >= 2.5 && (!e.span || e.edges >= e.nodes || table.Fold(s.Heading(e.source)) == "from"))
		l.reach = when(!e.a.numeric && !e.b.numeric && !e.a.dates && !e.b.dates && e.nodes < e.rows, float64(e.nodes)*e.largest())
		l.add(e.words, "the header's words")
		s.forValues(&l.tally, e, customary)
		s.forGraph(&l.tally, e)
		l.add(s.againstOthers(e, all))
		if customary {
			l.add(s.forCustom(e, free), "the ends customarily come first")
		}
		for _, column := range []int{e.source, e.target} {
			l.addIf(s.isIndex(column), -3, "one numbers the rows")
			l.addIf(s.isMeasure(column), -4, "one is named for a quantity")
		}
		if len(all) == 1 {
			l.raise(floor, "two columns leave no choice")
		}
		// Numbers agree by chance so easily that bare ones must have a reason to come late.
		l.unsure = s.Header == nil && !customary && e.numeric() && free != nil && !s.followsTimeOrIndex(e, free)
		if s.Header == nil && s.isIndex(e.source) {
			l.doubt = "the first column could hold row numbers or nodes"
		}
		layouts[i] = l
	}
	// Values alone never outvote a header that names a passable pair.
	if slices.ContainsFunc(layouts, func(l Layout) bool { return l.Named && l.points >= 4 }) {
		for i := range layouts {
			layouts[i].unsure = !layouts[i].Named
		}
	}
	return s.withoutAliases(layouts, all)
}

// demoteSpans takes "start" and "end" for times where two other columns look like
// nodes, and returns those columns.
func (s *sample) demoteSpans(all []ends) map[int]bool {
	times := map[int]bool{}
	for i := range all {
		e := &all[i]
		rival := func(other ends) bool {
			return !other.meets(*e) && (other.words >= 2.5 || other.partners() && (!other.numeric() || other.chance >= 3 || e.edges < e.nodes)) &&
				!s.isMeasure(other.source) && !s.isMeasure(other.target) &&
				!s.describes(other.pairing, e.pairing)
		}
		switch {
		case !e.span:
		case slices.ContainsFunc(all, rival):
			e.words, times[e.source], times[e.target] = 1-when(e.edges < e.nodes, 3), true, true
		default:
			e.words = certain
		}
	}
	return times
}

// forCustom gives points for the customary place of the ends. That counts for less under a header, where
// columns may come in any order.
func (s *sample) forCustom(e ends, free []int) float64 {
	others := slices.DeleteFunc(slices.Clone(free), func(column int) bool { return column == e.source || column == e.target || s.isIndex(column) })
	switch {
	case s.Header == nil || len(others) == 0:
		return 3
	case e.both > 0:
		return 2.5
	case !e.b.numeric && !slices.ContainsFunc(others, func(column int) bool { return !s.column(column).numeric }):
		return 3 // two kinds of thing, and then numbers about them
	}
	return 0.5
}

// forValues asks whether the two columns draw on one set of names.
func (s *sample) forValues(t *tally, e ends, customary bool) {
	shared := float64(4 * e.shared())
	// Ends share names, yet seldom within a row.
	apart := when(e.loops == 0, min(3, 0.6*e.chance))
	switch {
	case customary || e.words >= 2.5:
	case e.byChance():
		shared = float64(0.3 * shared)
	case e.numeric() && e.source > 1 && s.Header == nil && s.ordered(e.source, e.target): // a start and an end
		shared, apart = float64(0.3*shared), 0
	}
	weight := trust(s.Rows)
	if s.Header == nil && e.numeric() && !customary {
		weight = slowTrust(s.Rows)
	}
	words := !e.a.numeric && !e.b.numeric && e.partners()
	fractional := e.a.fractional || e.b.fractional
	mixed := e.a.numeric != e.b.numeric && e.both == 0 && !customary
	t.add(float64(weight*shared), "they draw on one set of names")
	t.add(float64(weight*apart), "they never agree within a row")
	t.addIf(words, 1.5, "the names that they share are words")
	t.addIf(mixed, -1.5, "one holds words, and the other numbers")
	t.addIf(fractional, -2-when(e.both == 0, 2), "one holds fractions")
}

// forGraph takes points from a pair of columns for the signs of a misreading: loops, repeats,
// two nodes in all, or scraps.
func (s *sample) forGraph(t *tally, e ends) {
	t.add(float64(-10*max(0, share(e.loops, e.rows)-0.3)), "many rows would be loops")
	t.addIf(e.rows >= 10 && 10*e.edges <= e.rows, -1.5, "nearly all rows would be repeats")
	t.addIf(e.rows >= 6 && e.nodes <= 2, -4, "there would be only two nodes")
	t.addIf(e.rows >= 5 && e.both == 0 && s.Width() > 2 && (e.a.bits || e.b.bits) && s.Whole, -4, "one holds only 0 and 1")
	t.addIf(s.Whole && e.largest() < 0.5, float64(-2*trust(s.Rows)*(1-e.shared())), "the graph would be in scraps")
	t.add(float64(-4*(1-share(e.rows, len(s.Rows)))), "some rows lack an end")
}

// againstOthers takes points from a pair of columns if the other columns suggest a better reading.
func (s *sample) againstOthers(e ends, all []ends) (points float64, why string) {
	worst := func(loss float64, reason string) {
		if loss < points {
			points, why = loss, reason
		}
	}
	for _, other := range all {
		switch {
		case other.source == e.source && other.target == e.target:
		case other.meets(e):
			if !e.partners() && e.shared() < 0.1 && other.partners() && !s.isMeasure(other.source) && !s.isMeasure(other.target) {
				worst(min(-when(!other.numeric() || !e.numeric(), 3), -3*slowTrust(s.Rows)), "one has its partner elsewhere")
			}
			if counter := e.source; s.Header != nil && e.words < 2.5 && counter != other.source && counter != other.target && other.partners() && s.Rows.Counts(counter) {
				worst(-2, "one counts the rows, and the other has a partner")
			}
			if other.source == e.source && other.target == e.target+1 && !e.b.numeric && !other.b.numeric && !other.b.dates && e.both == 0 &&
				4*e.b.distinct <= e.rows && 2*e.b.distinct < other.b.distinct && e.b.distinct <= 5 && e.words < 2.5 {
				worst(-2.5, "a few words between two columns of many are the names of relations")
			}
		case e.nodes < other.nodes && other.partners() && (other.words >= 2.5 || other.largest() >= 0.5) && s.describes(e.pairing, other.pairing):
			worst(-4-when(2*e.nodes <= other.nodes, 5), "they describe the nodes of another pair, as a class does")
		}
	}
	return points, why
}

// followsTimeOrIndex reports whether the only numbers that a pair passes over come before
// it, and rise from row to row.
func (s *sample) followsTimeOrIndex(e ends, free []int) bool {
	return !slices.ContainsFunc(free, func(column int) bool {
		return column < e.target && column != e.source && s.column(column).numeric && (column > e.source || !s.Rows.Rises(column))
	})
}

// withoutAliases drops the pairs that only describe the best one's nodes, as their
// names describe their ids. If two pairs give one graph, the first stands.
func (s *sample) withoutAliases(layouts []Layout, all []ends) (kept []Layout) {
	best := 0
	for i, l := range layouts {
		if l.points > layouts[best].points {
			best = i
		}
	}
	top := layouts[best].points
	alias := func(i int) bool { return !all[i].meets(all[best]) && s.describes(all[i].pairing, all[best].pairing) }
	for i := range best {
		if alias(i) && all[i].nodes == all[best].nodes && !layouts[i].unsure && !s.isMeasure(all[i].source) && all[best].words <= all[i].words+margin && all[i].partners() {
			best = i
			break
		}
	}
	layouts[best].raise(top, "a later pair gives the same graph")
	for i, l := range layouts {
		if !alias(i) {
			kept = append(kept, l)
		}
	}
	return kept
}
