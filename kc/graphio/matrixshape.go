package graphio

import (
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// matrixShape says where a table keeps a matrix's labels and entries.
type matrixShape struct {
	first      int      // the column of the first entry
	size       int      // the entries in a row
	labels     []string // of the columns, or nil
	rowLabels  bool     // the column before first holds labels
	byPosition bool     // the columns have no labels that match the rows'
}

func (m matrixShape) entries(row table.Row) []string {
	return row.Cells[min(m.first, len(row.Cells)):min(m.first+m.size, len(row.Cells))]
}

func isEntry(cell string) bool {
	return table.IsMissing(cell) || number.Is(cell) || cell == "-" || strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

// measureMatrix finds the labels, supposing that the table is a matrix.
func measureMatrix(s *rows) matrixShape {
	top, body := s.Rows[0], s.Rows[1:]
	left, right := filledColumns(s.Rows)
	m := matrixShape{first: left, size: right - left}
	header := top.Cells[min(left, len(top.Cells)):min(right, len(top.Cells))]
	afterCorner := header[min(1, len(header)):]
	// R leaves out the corner; pandas and spreadsheets leave it empty.
	cornerless := len(body) > 0 && len(top.Cells) == len(body[len(body)-1].Cells)-1 && len(header) == m.size-1
	emptyCorner := top.Cell(left) == "" && len(body.Column(left)) > 0
	wordsAtLeft := len(body.Column(left)) > 0 && !body.Most(left, isEntry)
	var hasHeader bool
	switch {
	case s.r.options.Header != "":
		hasHeader = s.r.options.Header == "yes"
	case cornerless || !table.Every(afterCorner, isEntry):
		hasHeader = true
	case emptyCorner || !isEntry(top.Cell(left)) && !wordsAtLeft:
		hasHeader = isLabels(afterCorner)
	default: // pandas numbers its columns from 0
		hasHeader = s.Whole && len(body) == m.size && m.size > 3 && isSequence(header)
	}
	namedCorner := s.Whole && len(body) == m.size-1 && body.Holds(top.Cell(left+1))
	m.rowLabels = wordsAtLeft || hasHeader && (cornerless || emptyCorner || namedCorner)
	if m.rowLabels {
		m.first, m.size = m.first+1, m.size-1
		if !cornerless {
			header = afterCorner
		}
	}
	if hasHeader {
		m.labels = append(slices.Clone(header), make([]string, max(0, m.size-len(header)))...)
	}
	m.byPosition = m.rowLabels && (m.labels == nil || renamedByR(m.labels, body, left))
	return m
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

func isSequence(cells []string) bool {
	for i, cell := range cells {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return true
}

// renamedByR reports whether the columns' labels are what R makes of the rows':
// V1 or X1 for 1, and New.York for New York.
func renamedByR(labels []string, body table.Sample, column int) bool {
	changed := false
	for i, row := range body[:min(len(body), len(labels))] {
		name := row.Cell(column)
		dotted := strings.Map(func(r rune) rune {
			if strings.ContainsRune(" -'/,()&", r) {
				return '.'
			}
			return r
		}, name)
		if !slices.Contains([]string{name, dotted, "X" + dotted, "V" + strconv.Itoa(i+1)}, labels[i]) {
			return false
		}
		changed = changed || labels[i] != name
	}
	return changed
}

// matrixShapeOf decides whether a table is a matrix rather than a list of edges.
func matrixShapeOf(s *rows) (m matrixShape, found bool, err error) {
	m = measureMatrix(s)
	body := s.Rows
	if m.labels != nil {
		body = body[1:]
	}
	entries, others := 0, 0
	for _, row := range body {
		for _, cell := range m.entries(row) {
			if entries++; !isEntry(cell) {
				others++
			}
		}
	}
	if m.size < 2 || len(body) == 0 || 10*others > entries {
		return m, false, nil
	}
	square := len(body) == m.size || !s.Whole && len(body) < m.size
	switch {
	case m.labels != nil && m.rowLabels:
		label := body[0].Cell(m.first - 1)
		matched := m.byPosition || slices.Contains(m.labels, label)
		if number.Is(label) { // perhaps the index that pandas and R put beside a list
			return m, matched && (square && (m.size > 3 || m.plausible(body)) || m.size > 4), nil
		}
		return m, matched && (m.size > 2 || square) || s.Rows[0].Cell(m.first-1) == "" && !s.Rows[0].NamesColumns(nil), nil
	case m.labels != nil:
		return m, square && m.size > 2 && !s.Rows[0].NamesColumns(nil) && (m.size > 4 || m.plausible(body)), nil
	case m.rowLabels:
		return m, square && m.size > 2 && m.plausible(body), nil
	}
	found, err = m.judgeBare(s, square)
	return m, found, err
}

// judgeBare decides about a table of nothing but numbers.
func (m matrixShape) judgeBare(s *rows, square bool) (bool, error) {
	const remedy = "Use --format matrix, or --format edges for an edge in each row"
	body, line := s.Rows, s.Rows[0].Line
	if m.size < 3 || slices.ContainsFunc(body[:len(body)-1], func(row table.Row) bool { return len(m.entries(row)) != m.size }) {
		return false, nil
	}
	isID := func(cell string) bool { _, ok := names.Whole(cell); return ok }
	isBit := func(cell string) bool { value, ok := names.Whole(cell); return ok && value <= 1 }
	ids := body.All(m.first, isID) && body.All(m.first+1, isID)
	bits := body.All(m.first, isBit) && body.All(m.first+1, isBit)
	switch {
	case square && (m.size > 4 || !ids || bits || m.symmetric(body) && (m.size > 3 || m.hollow(body))):
		return true, nil
	case square && (m.size == 4 || m.plausible(body)) && !body.All(m.first+m.size-1, stamp.IsEpoch):
		return false, fault.At(line, "these %d rows of %[1]d numbers could be a matrix or a list of edges", m.size).Settle("format", remedy)
	case !square && (bits && len(body) > 2 || m.size > 4 && m.plausible(body)):
		return false, fault.At(line, "the table looks like a matrix, but has %s of %d columns", fault.Count(len(body), "row"), m.size).
			Settle("format", "It may be cut short. If it has an edge in each row, use --format edges")
	}
	return false, nil
}

// plausible reports whether the entries are symmetric or have a zero diagonal.
func (m matrixShape) plausible(body table.Sample) bool { return m.hollow(body) || m.symmetric(body) }

func (m matrixShape) hollow(body table.Sample) bool {
	for i, row := range body[:min(len(body), m.size)] {
		cell := row.Cell(m.first + i)
		if value, ok := names.Whole(cell); !(ok && value == 0) && !table.IsMissing(cell) && cell != "-" {
			return false
		}
	}
	return true
}

func (m matrixShape) symmetric(body table.Sample) bool {
	for i, row := range body[:min(len(body), m.size)] {
		for j := range i {
			if row.Cell(m.first+j) != body[j].Cell(m.first+i) {
				return false
			}
		}
	}
	return true
}
