package decide

import (
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Neighbours adds to the lists of edges the layouts in which a row has several. The
// table must still have its header. The better such a layout explains the columns that the lists ignore,
// the more points the lists lose.
func Neighbours(t *table.Table, headerOption string, sif bool, lists []Layout) []Layout {
	header := HasNeighbourHeader(t.Rows, headerOption)
	rows := t.Rows
	if header {
		rows = rows[1:]
	}
	if len(rows) == 0 || table.NamesEnds(t.Rows[0].Cells) && header {
		return lists
	}
	var l Layout
	var support float64
	if relations := measureRows(rows, 2); sif && relations.areRelations() && !relations.numbersAfterNames() {
		l, support = Layout{Kind: Relations}, 1
		l.add(2*certain, "the file is named as SIF, and fits it")
	} else if relations.areRelations() && relations.haveVerbs() {
		support = min(1, relations.known+when(len(relations.lengths) > 2, 0.5)+when(relations.longest == 3, 1))
		l = Layout{Kind: Relations, unsure: support < 0.5}
		l.add(8*support, "the second column names relations")
	} else {
		l, support = measureRows(rows, 1).adjacency(t, header)
	}
	if support == 0 {
		return lists
	}
	width := rows.Width()
	if header {
		width = max(width, len(t.Rows[0].Cells))
	}
	overflows := slices.ContainsFunc(rows, func(row table.Row) bool { return len(row.Filled()) > width })
	for i := range lists {
		lists[i].add(float64(-4*support), "further columns hold nodes too")
		lists[i].addIf(overflows, -2, "it would cut off the longer rows")
	}
	l.Header, l.Tie = header, NoTie
	return append(lists, l)
}

// HasNeighbourHeader reports whether the first row of an adjacency list names its columns.
func HasNeighbourHeader(rows table.Sample, option string) bool {
	if option != "" || len(rows) < 2 {
		return option == "yes"
	}
	top, below := rows[0], rows[1:]
	return !slices.ContainsFunc(top.Cells[:min(len(top.Cells), 100)], below.Holds) &&
		(top.NamesColumns(below) || top.StandsOut(below))
}

// lines is what rows show when each is taken for a node and its neighbours.
type lines struct {
	rows    [][]string   // without missing cells
	lengths map[int]bool // their different lengths
	longest int
	gaps    bool // some row has a missing cell before its last

	names   map[string]bool // of the nodes, and of each one's first neighbour
	owners  int             // the different nodes that begin a row
	further []string        // the neighbours after the first
	known   float64         // the share of those that are among the names
	variety float64         // from 0 to 1 as they are as varied as names would be
	twice   int             // the rows that hold a neighbour twice
}

// measureRows takes the neighbours to begin in the given column.
func measureRows(sample table.Sample, first int) lines {
	m := lines{lengths: map[int]bool{}, names: map[string]bool{}}
	owners, further := map[string]bool{}, map[string]bool{}
	for _, row := range sample {
		cells := slices.DeleteFunc(slices.Clone(row.Cells), table.IsMissing)
		if len(cells) == 0 {
			continue
		}
		m.gaps = m.gaps || !slices.Equal(cells, row.Cells[:len(cells)])
		m.rows, m.lengths[len(cells)], m.longest = append(m.rows, cells), true, max(m.longest, len(cells))
		owner := strings.TrimSuffix(cells[0], ":")
		owners[owner], m.names[owner] = true, true
		if len(cells) > first {
			m.names[cells[first]] = true
			m.further = append(m.further, cells[first+1:]...)
			if !isLabels(append([]string{" "}, cells[first:]...)) {
				m.twice++
			}
		}
	}
	known := 0
	for _, name := range m.further {
		further[name] = true
		if m.names[name] {
			known++
		}
	}
	m.owners, m.known = len(owners), share(known, len(m.further))
	m.variety = min(1, share(2*len(further), min(len(m.further), len(m.names))))
	return m
}

func (m lines) every(test func(cells []string) bool) bool {
	return !slices.ContainsFunc(m.rows, func(cells []string) bool { return !test(cells) })
}

// recurs reports whether some value of a column is in another column too.
func (m lines) recurs(column int) bool {
	own := map[string]bool{}
	for _, cells := range m.rows {
		own[cells[column]] = true
	}
	return !m.every(func(cells []string) bool {
		return !slices.ContainsFunc(slices.Concat(cells[:column], cells[column+1:]), func(cell string) bool { return own[cell] })
	})
}

func (m lines) numeric() bool {
	return m.every(func(cells []string) bool { return number.Is(strings.TrimSuffix(cells[0], ":")) })
}

// areRelations reports whether the rows have the lengths that SIF allows.
func (m lines) areRelations() bool { return m.longest >= 3 && !m.lengths[2] }

// haveVerbs reports whether rows of several lengths have in their second column a
// few words that are not nodes.
func (m lines) haveVerbs() bool {
	verbs := map[string]bool{}
	return len(m.lengths) > 1 && m.every(func(cells []string) bool {
		if len(cells) == 1 {
			return true
		}
		verbs[cells[1]] = true
		return !m.names[cells[1]] && !number.Is(cells[1])
	}) && 2*len(verbs) <= len(m.rows)
}

// numbersAfterNames reports that what follows the first neighbour is of another kind, as a weight is.
func (m lines) numbersAfterNames() bool {
	return len(m.further) > 0 && table.Every(m.further, number.Is) && (!m.numeric() || !table.Every(m.further, table.IsInteger))
}

// adjacency returns the layout, and from 0 to 1 how well it explains the further columns.
func (m lines) adjacency(t *table.Table, header bool) (l Layout, support float64) {
	l.Kind = Adjacency
	if m.every(func(cells []string) bool { return strings.HasSuffix(cells[0], ":") }) {
		l.add(certain, "each row's first name ends in a colon")
		return l, 1
	}
	numeric, ragged, lone := m.numeric(), min(len(m.lengths)-1, 2), m.lengths[1]
	series := header && len(t.Rows[0].Cells) > 1 && isSeries(t.Rows[0].Cells[1:])
	if m.longest < 3 || m.numbersAfterNames() || numeric && !table.Every(m.further, isWhole) || m.gaps && !series {
		return l, 0
	}
	if ragged == 0 && !series && !(m.recurs(0) && m.recurs(1)) {
		return l, 0
	}
	support = m.known
	if numeric {
		// Weights and counts are numbers too, and a list may lack some.
		if 20*m.twice > len(m.rows) || 10*m.owners < 9*len(m.rows) || !series && (m.longest == 3 && !lone || ragged == 0 && len(m.rows) < 10) {
			return l, 0
		}
		support = float64(support*m.variety) + when(ragged == 2, 0.5)
	}
	if support = min(1, support+when(lone && ragged == 2, 0.5)); support < 0.3 {
		return l, 0
	}
	l.add(float64(3*support), "further columns hold nodes too")
	l.add(float64(support*float64(2*ragged)), "the rows differ in length")
	l.addIf(m.longest > 3, float64(2*support), "some rows are long")
	l.addIf(series, float64(3*support), "the header numbers the neighbours")
	isFraction := func(cells []string) bool { return number.Is(cells[0]) && !isWhole(cells[0]) }
	l.unsure = m.owners < len(m.rows) || slices.ContainsFunc(m.rows, isFraction) || // that is more like an entry than a name
		!numeric && t.Separator == table.Blanks && (!lone || m.known < 0.5) || // names may hold spaces
		numeric && ragged > 0 && m.every(func(cells []string) bool { return len(cells)%2 == 1 }) && !series || // each may have a weight
		numeric && m.every(func(cells []string) bool { return len(cells) > 1 && cells[1] == strconv.Itoa(len(cells)-2) }) // or a count
	return l, support
}

// isSeries reports whether names count up, as friend1 and friend2 do. The two ends
// of an edge have such names too, but another stem.
func isSeries(cells []string) bool {
	stem := strings.TrimRight(cells[0], "0123456789")
	for _, cell := range cells {
		if count, found := strings.CutPrefix(cell, stem); !found || !table.IsInteger(count) {
			return false
		}
	}
	ofEnds := slices.Contains([]string{"", "node", "nodeid", "vertex", "id", "n", "v", "x", "end", "gene", "protein", "user", "station"}, strings.Trim(strings.ToLower(stem), "_. "))
	return len(cells) > 2 && stem != "" || len(cells) == 2 && !ofEnds
}
