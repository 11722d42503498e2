package decide

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// Shape says where a table keeps a matrix's labels and entries.
type Shape struct {
	First      int      // the column of the first entry
	Size       int      // the entries in a row
	Labels     []string // of the columns, or nil
	RowLabels  bool     // the column before the entries holds labels
	ByPosition bool     // row i and column i are one node, whatever their labels
	TwoMode    bool     // no row is the node of a column, whatever their labels
	// Totals counts the columns of sums that follow the entries, and TotalRow is the
	// place from 0 of the first row of sums, or −1 if only a label can show one.
	Totals   int
	TotalRow int

	body  table.Sample // the rows of entries
	whole bool
}

// Entries returns the cells of a row that are entries.
func (m Shape) Entries(row table.Row) []string {
	return row.Cells[min(m.First, len(row.Cells)):min(m.First+m.Size, len(row.Cells))]
}

func isEntry(cell string) bool {
	if table.IsMissing(cell) || cell == "-" || number.Is(cell) || isInfinite(cell) {
		return true
	}
	_, ok := entry(cell)
	return ok
}

func isInfinite(cell string) bool {
	return cell == "∞" || strings.EqualFold(cell, "inf") || strings.EqualFold(cell, "infinity")
}

// Measure finds the labels and margins, supposing that the table is a matrix. It
// takes the options of those names.
func Measure(t *table.Table, header, twoMode string) Shape {
	top, body := t.Rows[0], t.Rows[1:]
	left, right := filledColumns(t.Rows)
	m := Shape{First: left, Size: right - left, TotalRow: -1, TwoMode: twoMode == "yes", body: t.Rows, whole: t.Whole}
	labels := top.Cells[min(left, len(top.Cells)):min(right, len(top.Cells))]
	afterCorner := labels[min(1, len(labels)):]
	// R leaves out the corner; pandas and spreadsheets leave it empty.
	cornerless := len(body) > 0 && len(top.Cells) == len(body[len(body)-1].Cells)-1 && len(labels) == m.Size-1
	emptyCorner := top.Cell(left) == "" && len(body.Column(left)) > 0
	wordsAtLeft := len(body.Column(left)) > 0 && !body.Most(left, isEntry)
	var hasHeader bool
	switch {
	case header != "":
		hasHeader = header == "yes"
	case cornerless || !table.Every(afterCorner, isEntry):
		hasHeader = true
	case emptyCorner || !isEntry(top.Cell(left)) && !wordsAtLeft:
		hasHeader = isLabels(afterCorner)
	case wordsAtLeft: // a word in the corner, and numbers for labels
		hasHeader = m.Size > 3 && isLabels(afterCorner) && body.All(left+1, isBit) && body.All(left+2, isBit)
	default: // pandas numbers its columns from 0
		below, square := m, t.Whole && len(body) == m.Size
		below.body = body
		hasHeader = (table.IsSequence(labels, 0) || table.IsSequence(labels, 1)) &&
			(square && m.Size > 3 || (square || !t.Whole && len(body) < m.Size) && !below.leads(isID) && below.isStochastic())
	}
	m.RowLabels = wordsAtLeft || hasHeader && (cornerless || emptyCorner || hasNumberedRows(t, left, m.Size))
	if m.RowLabels {
		m.First, m.Size = m.First+1, m.Size-1
		if !cornerless {
			labels = afterCorner
		}
	}
	if hasHeader {
		m.Labels, m.body = append(slices.Clone(labels), make([]string, max(0, m.Size-len(labels)))...), body
	}
	if !m.findWideMargins() {
		m.findMargins()
	}
	if m.RowLabels && !m.TwoMode {
		m.ByPosition = m.Labels == nil || m.renamed() || !m.matched() && (twoMode == "no" || m.square() && m.symmetric() && (m.Size > 3 || m.Size == 3 && m.hollow()))
	}
	return m
}

// hasNumberedRows reports whether the numbers under a named corner are labels.
func hasNumberedRows(t *table.Table, left, width int) bool {
	top, body := t.Rows[0], t.Rows[1:]
	if t.Whole && len(body) == width-1 && body.Holds(top.Cell(left+1)) {
		return true
	}
	return width > 2 && len(body) > 2 && isLabels(body.Column(left)) && body.All(left, table.IsInteger) &&
		(body.All(left+1, isBit) && body.All(left+2, isBit) || t.Whole && len(body) == width-1 && width > 4 && body.Steps(left))
}

// filledColumns returns the range of the columns that hold anything.
func filledColumns(sample table.Sample) (left, right int) {
	left = len(sample[0].Cells)
	for _, row := range sample {
		for i, cell := range row.Cells {
			if cell != "" {
				left, right = min(left, i), max(right, i+1)
			}
		}
	}
	return left, right
}

// isLabels reports whether cells are all different, and not empty.
func isLabels(cells []string) bool {
	sorted := slices.Sorted(slices.Values(cells))
	return len(cells) > 1 && sorted[0] != "" && len(slices.Compact(sorted)) == len(cells)
}

// findWideMargins takes off two or three last columns, and any rows as far down, if one of those columns adds up the
// labelled square before them. Tables of flows have their net changes beside their totals.
func (m *Shape) findWideMargins() bool {
	for size := m.Size - 2; size >= max(m.Size-3, 3) && m.whole && m.Labels != nil && m.RowLabels; size-- {
		if len(m.body) < size || len(m.body) > size+3 || !slices.Equal(m.Labels[:size], m.body[:size].Column(m.First-1)) {
			continue
		}
		for column := size; column < m.Size; column++ {
			value := func(row, place int) float64 { return m.value(row, place+(column-size)*(place/size)) }
			if m.addsUp(size, size, false, false, value) && slices.ContainsFunc(m.Labels[size:], func(label string) bool { return table.IsTotalName(label) || !m.body.Holds(label) }) {
				m.Totals, m.TotalRow, m.Size, m.Labels, m.body = m.Size-size, size, size, m.Labels[:size], m.body[:size]
				return true
			}
		}
	}
	return false
}

// findMargins takes off a last column and a last row that add up the others. A
// label such as "Total" allows for rounding and a few slips; without one, the corner must agree too.
func (m *Shape) findMargins() {
	if m.Size < 3 || len(m.body) < 2 {
		return
	}
	last, bottom := m.Size-1, len(m.body)-1
	namedColumn := m.Labels != nil && table.IsTotalName(m.Labels[last])
	namedRow := m.whole && m.RowLabels && table.IsTotalName(m.body[bottom].Cell(m.First-1))
	column := m.addsUp(len(m.body), last, namedColumn, namedRow, m.value)
	row := m.whole && m.addsUp(m.Size, bottom, namedRow, namedColumn, func(j, i int) float64 { return m.value(i, j) })
	if column && (namedColumn || row || !m.whole || len(m.body) == last && last > 3) {
		m.Totals, m.Size = 1, last
		if m.Labels != nil {
			m.Labels = m.Labels[:last]
		}
	}
	if m.Totals > 0 && !m.whole && !m.RowLabels {
		m.TotalRow = m.Size
	}
	if row && (namedRow || column || bottom == m.Size && bottom > 3) {
		m.TotalRow, m.body = bottom, m.body[:bottom]
	}
}

// addsUp reports whether in each of some lines the value at last is the sum of
// those before it. The last line is excused if it is a margin with an empty corner.
func (m *Shape) addsUp(lines, last int, rounded, corner bool, value func(line, place int) float64) bool {
	all, wrong := 0.0, 0
	for line := range lines {
		sum := 0.0
		for place := range last {
			sum += value(line, place)
		}
		total := value(line, last)
		if math.Abs(sum-total) > float64(max(when(rounded, 0.02), 1e-9)*total) && !(corner && line == lines-1 && total == 0) {
			wrong++
		}
		all += total
	}
	return all > 0 && (wrong == 0 || rounded && 3*wrong < lines)
}

// value returns an entry, or 0 for a cell that holds none.
func (m Shape) value(row, column int) float64 {
	x, _ := entry(m.body[row].Cell(m.First + column))
	return x
}

func (m Shape) square() bool { return len(m.body) == m.Size || !m.whole && len(m.body) < m.Size }

// matched reports whether some of the first rows have the labels of columns.
func (m Shape) matched() bool {
	return slices.ContainsFunc(m.body[:min(len(m.body), 3)], func(row table.Row) bool { return slices.Contains(m.Labels, row.Cell(m.First-1)) })
}

// renamed reports whether the columns' labels are what a program makes of the
// rows': V1 or id1 for 1, and New.York for New York.
func (m Shape) renamed() bool {
	letters := func(name string) string {
		return strings.Map(func(r rune) rune {
			if strings.ContainsRune(" -'/,()&._", r) {
				return -1
			}
			return r
		}, name)
	}
	changed := false
	for i, row := range m.body[:min(len(m.body), len(m.Labels))] {
		name, label := row.Cell(m.First-1), m.Labels[i]
		prefix, found := strings.CutSuffix(letters(label), letters(name))
		if !(found && (prefix == "" || prefix == "X" || table.IsInteger(name) && m.square() && (m.hollow() || prefix == "id"))) && label != "V"+strconv.Itoa(i+1) {
			return false
		}
		changed = changed || label != name
	}
	return changed && (m.square() || m.matched())
}

// hollow reports whether the diagonal is empty.
func (m Shape) hollow() bool {
	for i := range min(len(m.body), m.Size) {
		if m.value(i, i) != 0 {
			return false
		}
	}
	return true
}

func (m Shape) symmetric() bool {
	for i := range min(len(m.body), m.Size) {
		for j := range i {
			if m.value(i, j) != m.value(j, i) {
				return false
			}
		}
	}
	return true
}
