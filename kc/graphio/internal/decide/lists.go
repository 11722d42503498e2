package decide

import (
	"maps"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// ends is two columns that may be the ends of the edges, with what they give.
type ends struct {
	pairing
	source, target int
	words          float64 // the points for their names
	span           bool    // they may be when something starts and stops
}

// Lists proposes the layouts with an edge in each row, for a table whose header has
// been taken. The columns that have roles keep them.
func Lists(t *table.Table, roles table.Roles) ([]Layout, error) {
	s := sampleOf(t)
	named, chosen := maps.Clone(roles), roles.Has(table.Source) || roles.Has(table.Target)
	for _, role := range []table.Role{table.Source, table.Target} {
		if err := t.ByName(named, role); err != nil {
			return nil, err
		}
	}
	if named.Has(table.Source) && named.Has(table.Target) {
		if source, target := named[table.Source], named[table.Target]; chosen || !s.mayBeSpan(source, target) {
			l := s.ends(source, target).layout(true)
			l.add(certain, "they are named for the source and the target")
			return []Layout{l}, nil
		}
	}
	all, free, err := s.propose(roles)
	if err != nil {
		return nil, err
	}
	s.readWords(all, !chosen)
	if chosen {
		return s.score(all, nil), nil
	}
	return append(s.score(all, free), s.segments(all)...), nil
}

func (s *sample) ends(source, target int) ends {
	return ends{pairing: s.pair(s.column(source), s.column(target)), source: source, target: target}
}

func (e ends) layout(named bool) Layout {
	return Layout{Source: []int{e.source}, Target: []int{e.target}, Tie: NoTie, Named: named, Shared: e.shared() >= 0.1, scrappy: e.largest() < 0.5, fractional: e.a.fractional || e.b.fractional}
}

func (e ends) meets(other ends) bool {
	return e.source == other.source || e.source == other.target || e.target == other.source || e.target == other.target
}

// mayBeSpan reports whether columns such as "from" and "to" could hold times.
func (s *sample) mayBeSpan(a, b int) bool {
	isSpanWord := func(column int) bool {
		return slices.Contains([]string{"from", "to", "start", "end", "begin", "stop", "von", "bis"}, strings.ToLower(s.Heading(column)))
	}
	return s.Width() > 2 && isSpanWord(a) && isSpanWord(b) && s.ordered(a, b)
}

// propose pairs the columns that could be ends, and returns those columns too.
func (s *sample) propose(roles table.Roles) (all []ends, free []int, err error) {
	source, hasSource := roles[table.Source]
	target, hasTarget := roles[table.Target]
	need, line := 2, s.Rows[0].Line
	if hasSource || hasTarget {
		need = 1
	} else if len(s.Header) > 1 && strings.EqualFold(s.Header[0], "id") && strings.EqualFold(s.Header[1], "label") && len(table.Pairs(s.Header)) == 0 {
		return nil, nil, fault.At(line-1, "this is a table of nodes, not of edges").
			Use("Give the table that has a source and a target in each row, or name those columns with %s and %s", remedy.Name("source"), remedy.Name("target"))
	}
	switch free = s.candidates(roles, need); {
	case len(free) < need && s.Width() > 1:
		return nil, nil, fault.At(line, "no column is left for the other end of the edges").
			Use("Name the two columns with %s and %s", remedy.Name("source"), remedy.Name("target")).Blame("target")
	case len(free) < need:
		return nil, nil, fault.At(line, "%s is not an edge: it has one column", fault.Quote(strings.Join(s.Rows[0].Cells, " "))).
			Use("If it lists states in order, use %s. Otherwise write two node names on each line, or say what parts them with %s", remedy.Set("sequence", true), remedy.Name("separator")).Blame("separator")
	}
	for i, a := range free {
		switch {
		case hasSource:
			all = append(all, s.ends(source, a))
		case hasTarget:
			all = append(all, s.ends(a, target))
		default:
			for _, b := range free[i+1:] {
				all = append(all, s.ends(a, b))
			}
		}
	}
	return all, free, nil
}

// readWords gives points for what the header calls each pair. If the user has
// chosen neither end, it turns around a pair whose target comes first.
func (s *sample) readWords(all []ends, turn bool) {
	pairs := slices.DeleteFunc(table.Pairs(s.Header), func(p table.Pair) bool { return p.Bond == table.Run || s.isMeasure(p.A) })
	first := slices.IndexFunc(pairs, func(p table.Pair) bool { return !s.mayBeSpan(p.A, p.B) })
	for i := 0; i < len(all) && s.Header != nil; i++ {
		e := &all[i]
		k := slices.IndexFunc(pairs, func(p table.Pair) bool {
			return p.A == e.source && p.B == e.target || p.A == e.target && p.B == e.source
		})
		a, b := s.Heading(e.source), s.Heading(e.target)
		if turn && (k >= 0 && pairs[k].A == e.target || k < 0 && (table.NamesRole(a, table.Target) || table.NamesRole(b, table.Source))) {
			*e = s.ends(e.target, e.source)
		}
		e.words = when(table.NamesEnd(a) || table.NamesEnd(b), 1)
		if k >= 0 {
			e.words = [...]float64{table.Letters: 2.5, table.Twins: 3, table.Opposites: 4}[pairs[k].Bond] + when(k == first, 2)
			e.span = s.mayBeSpan(e.source, e.target)
		}
	}
}
