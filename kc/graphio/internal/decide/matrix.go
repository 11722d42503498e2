package decide

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Matrices proposes the layouts with an edge in each cell. The table must still
// have its header. The arguments are the options Header and TwoMode, and whether a chain is asked for.
func Matrices(t *table.Table, header, twoMode string, isChain bool) []Layout {
	// Nearly every table is a list, whose first two columns give it away at no cost.
	if top := t.Rows[0]; table.NamesEnds(top.Cells) && (!t.Rows[1:].Holds(top.Cell(1)) || t.Whole && len(t.Rows) < len(top.Cells) && len(top.Cells) <= 4) {
		return nil
	}
	if _, placed := table.PlacesIn(t.Rows[0].Cells); placed && !t.Rows[1:].Holds(t.Rows[0].Cell(1)) {
		return nil
	}
	m := Measure(t, header, twoMode)
	entries, others, zeros, ones := 0, 0, 0, 0
	for _, row := range m.body {
		for _, cell := range m.Entries(row) {
			switch x, ok := entry(cell); {
			case !ok && !isEntry(cell):
				others++
			case x == 0:
				zeros++
			case x == 1:
				ones++
			}
			entries++
		}
	}
	if m.Size < 2 || len(m.body) == 0 || 10*others > entries && (others > 1 || !m.RowLabels || !slices.Equal(m.Labels, m.body.Column(m.First-1))) {
		return nil
	}
	bits, sparse := zeros+ones == entries, share(zeros, entries)
	l := Layout{Kind: Matrix, Tie: NoTie}
	switch labelled := m.Labels != nil && m.RowLabels; {
	case m.isStochastic() && (m.square() || isChain) && (!bits || isChain), isChain && !labelled && m.square() && m.whole && !m.namesList(t.Rows[0]):
		l.add(2*certain, "it is square, and has the sums of a chain or is said to be one")
	case m.Labels != nil && m.RowLabels && (m.ByPosition || m.matched() && !m.numberedApart(bits)):
		l.add(m.forLabels(), "its rows and columns have the same labels")
	case m.Labels != nil && m.RowLabels:
		return m.twoModes(t.Rows[0], twoMode, bits, sparse)
	case m.square() && !m.TwoMode:
		l.tally, l.unsure = m.forSquare(t.Rows[0])
	case m.Size > 2 && (m.TwoMode && sparse > 0.25 || m.leads(isBit) && len(m.body) > 2 || m.Size > 4 && (m.hollow() || m.symmetric() && len(m.body) > 2 || sparse > 0.5)):
		l.TwoMode, l.unsure = "yes", !m.TwoMode
		l.add(6, "it is sparse, or begins as a matrix does")
		l.addIf(bits, 6, "it holds only 0 and 1")
		l.doubt = fmt.Sprintf("the table looks like a matrix, but has %s of %d columns, so it may be cut short", fault.Count(len(m.body), "row"), m.Size)
		if len(m.body) > m.Size {
			l.doubt = fmt.Sprintf("the table looks like a matrix, but has more rows than its %d columns", m.Size)
		}
	}
	if l.points <= 0 {
		return nil
	}
	return []Layout{l}
}

// isStochastic reports whether the rows, or else the columns, all sum to about 1, or 100, or 0.
func (m Shape) isStochastic() bool {
	allSumTo := func(want float64, lines, places int, value func(line, place int) float64) bool {
		for line := range lines {
			var sum, size float64
			for place := range places {
				sum, size = sum+value(line, place), size+math.Abs(value(line, place))
			}
			if math.Abs(sum-want) > 0.03*size || size == 0 {
				return false
			}
		}
		return true
	}
	return slices.ContainsFunc([]float64{1, 100, 0}, func(want float64) bool {
		return allSumTo(want, len(m.body), m.Size, m.value) || m.whole && m.square() && allSumTo(want, m.Size, len(m.body), func(j, i int) float64 { return m.value(i, j) })
	})
}

// Leads reports whether each of the rows is a chain's, whatever states lack a row or a column.
func (m Shape) Leads() bool {
	return m.whole && m.Labels != nil && m.RowLabels && !m.leads(isBit) && m.isStochastic()
}

// RenamesStates reports whether a chain's matrix calls its states one thing by rows and another by
// columns, such as "from A" and "to A". It takes whether the user says that it is a chain.
func (m Shape) RenamesStates(isChain bool) bool {
	if m.Labels == nil || !m.RowLabels || m.ByPosition || m.TwoMode || !m.square() || !isChain && (m.leads(isBit) || !m.isStochastic()) {
		return false
	}
	for i, row := range m.body {
		name := row.Cell(m.First - 1)
		if j := slices.IndexFunc(m.Labels, func(label string) bool { return strings.EqualFold(label, name) }); j >= 0 && (j != i || m.Labels[j] == name) {
			return false
		}
	}
	return true
}

// leads reports whether the first two columns of entries pass a test. A list would have its ends there.
func (m Shape) leads(test func(string) bool) bool {
	return m.body.All(m.First, test) && m.body.All(m.First+1, test)
}

// numberedApart reports whether rows and columns share labels only because both are numbered in sequence.
func (m Shape) numberedApart(bits bool) bool {
	return m.TwoMode || bits && m.whole && len(m.body) > m.Size && number.Is(m.Labels[0])
}

// forLabels scores a table whose rows and columns have the same labels.
func (m Shape) forLabels() float64 {
	found := m.Size > 2 || m.square()
	if number.Is(m.body[0].Cell(m.First - 1)) { // perhaps the index that pandas and R put beside a list
		found = m.square() && (m.Size > 3 || m.hollow() || m.symmetric() || !m.leads(isID)) || m.Size > 4 && len(m.body) <= m.Size
	}
	return when(found, 2*certain)
}

func isID(cell string) bool {
	_, ok := names.Whole(cell)
	return ok
}

// forSquare scores a square with labels on one side or none. The larger it is, the
// less likely that a list has just as many rows as columns.
func (m Shape) forSquare(top table.Row) (t tally, unsure bool) {
	hollow, symmetric := m.hollow(), m.symmetric()
	if m.Size < 3 {
		t.addIf(m.Labels == nil && !m.RowLabels && !m.leads(isID) && !m.leads(func(cell string) bool { return !isEntry(cell) }), 2, "it is a square of fractions")
		return t, true
	}
	for _, row := range m.body[:len(m.body)-1] {
		if m.Labels == nil && !m.RowLabels && len(m.Entries(row)) != m.Size {
			return t, false
		}
	}
	if m.Size <= 4 && m.body.All(m.First+m.Size-1, stamp.IsEpoch) {
		return t, false
	}
	t.add([...]float64{3: 0.6, 4: 4, 5: certain}[min(m.Size, 5)], "it is square")
	t.addIf(hollow, 3, "its diagonal is empty")
	t.addIf(symmetric, 3+when(hollow || m.Size > 3, 4), "it is symmetric")
	labelled := m.Labels != nil || m.RowLabels
	switch {
	case labelled && (hollow || symmetric):
		t.add(6, "it has labels")
	case m.Labels != nil && m.namesList(top):
		return tally{}, false
	case m.RowLabels && m.Size < 5:
		t.addIf(m.leads(isBit) || !m.leads(isID), 4, "its first entries are unlike names")
		return t, true
	}
	t.addIf(m.leads(isBit), 8, "its first two columns hold only 0 and 1")
	t.addIf(!m.leads(isID), 8, "its first two columns are not whole numbers")
	return t, t.points <= 4
}

// namesList reports whether a header pairs two columns, and is not a series.
func (m Shape) namesList(top table.Row) bool {
	return slices.ContainsFunc(table.Pairs(top.Cells), func(p table.Pair) bool { return p.Bond > table.Letters }) && m.leads(isID)
}

// twoModes scores a table whose rows and columns have different labels. A table
// of nodes and their properties looks much the same, but has few zeros.
func (m Shape) twoModes(top table.Row, option string, bits bool, sparse float64) []Layout {
	numbered := number.Is(m.body[0].Cell(m.First - 1))
	l := Layout{Kind: Matrix, Tie: NoTie, TwoMode: option}
	switch cornerless := top.Cell(m.First-1) == "" || len(top.Cells) < len(m.body[0].Cells); {
	case !isLabels(m.body.Column(m.First-1)) && len(m.body) > 1 || numbered && !m.leads(isBit) && (m.Size < 4 || sparse < 0.25):
		return nil
	case bits || option == "yes" || cornerless && !top.NamesColumns(nil):
		l.add(certain, "it has labels on both sides, and holds only 0 and 1 or has no corner")
	case sparse >= 0.25 && m.Size > 2:
		l.add(6, "it has labels on both sides, and many zeros")
	default:
		l.unsure = true
		l.add(1, "it has labels on both sides")
	}
	if m.matched() {
		l.TwoMode = "yes"
	}
	// An empty diagonal that chance would seldom leave suggests one set of nodes under two sets of labels.
	if option == "" && m.square() && m.hollow() && math.Pow(sparse, float64(m.Size)) < 0.1 {
		one := l
		one.TwoMode, l.TwoMode, one.doubt = "no", "yes", "the rows and the columns have different labels, but the empty diagonal suggests that they are the same nodes"
		return []Layout{one, l}
	}
	return []Layout{l}
}
