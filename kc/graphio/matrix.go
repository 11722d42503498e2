package graphio

import (
	"strconv"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// readMatrix reads a table that the user says is an adjacency matrix.
func readMatrix(r *reading) error {
	s, err := r.openTable(true)
	if err != nil {
		return err
	}
	return readMatrixRows(s, measureMatrix(s))
}

// matrix reads an adjacency matrix. Rows and columns that have labels are
// matched by them, so their orders may differ.
type matrix struct {
	*rows
	matrixShape
	columns []int32 // the node of each column
	hasRow  map[int32]bool
	shared  int // the rows whose label is also a column's
}

func readMatrixRows(s *rows, shape matrixShape) error {
	m := matrix{rows: s, matrixShape: shape, hasRow: map[int32]bool{}}
	firstLine := s.Rows[0].Line
	if m.labels != nil {
		s.Header = append(make([]string, m.first), m.labels...)
		s.Take(1)
	}
	s.show()
	if !s.r.sheet {
		s.r.report.Format = "matrix"
	}
	s.r.note("Read the table as an adjacency matrix. If it lists edges, use --format edges.")
	if err := m.nameColumns(); err != nil {
		return fault.OnLine(firstLine, err)
	}
	var cells []string
	for _, row := range s.Rows {
		cells = append(cells, m.entries(row)...)
	}
	s.learnNumbers(cells)
	for {
		more, err := s.Scan()
		if err != nil {
			return err
		}
		if !more {
			return m.finish()
		}
		if err := m.addRow(); err != nil {
			return fault.OnLine(s.Line, err)
		}
	}
}

func (m *matrix) nameColumns() error {
	e := &m.r.edges
	for i := range m.size {
		name := []byte(strconv.Itoa(i + 1))
		if m.labels != nil && !m.byPosition {
			var err error
			if name, err = text.Compose(text.Restore([]byte(m.labels[i]))); err != nil {
				return err
			}
		}
		if m.columns = append(m.columns, e.node(name)); len(e.names.List) == i || len(name) == 0 {
			return fault.At(0, "column %d of the matrix has no label of its own", m.first+i+1).Fix("Give each node a different name")
		}
	}
	return e.checkNodes(0)
}

// rowNode returns the node of the current row.
func (m *matrix) rowNode() (int32, error) {
	if m.rowLabels && (len(m.Cells) < m.first || len(m.Cells[m.first-1].Text) == 0) {
		return 0, fault.At(0, "the row has no label").Fix("Name its node in the first column")
	}
	if m.rowLabels && !m.byPosition {
		u, err := m.node(m.first - 1)
		if err == nil && m.hasRow[u] {
			err = fault.At(0, "%s has a second row", fault.Quote(m.Cells[m.first-1].Text)).Fix("Give each node one row")
		}
		if int(u) < m.size {
			m.shared++
		}
		return u, err
	}
	if m.shared == m.size {
		return 0, m.notSquare("more")
	}
	u := m.columns[m.shared]
	m.shared++
	if m.rowLabels {
		return u, m.r.declare(m.Line, strconv.Itoa(m.shared), string(m.Cells[m.first-1].Text))
	}
	return u, nil
}

func (m *matrix) addRow() error {
	u, err := m.rowNode()
	if err != nil {
		return err
	}
	m.hasRow[u] = true
	cells := m.Cells[min(m.first, len(m.Cells)):]
	for len(cells) > m.size && len(cells[len(cells)-1].Text) == 0 {
		cells = cells[:len(cells)-1]
	}
	if triangle := m.rowLabels && !m.Unfinished() && (len(cells) == int(u) || len(cells) == int(u)+1); len(cells) > m.size || len(cells) < m.size && !triangle && !m.r.sheet {
		return fault.At(0, "the row has %s where the matrix has %d", fault.Count(len(cells), "column"), m.size).
			Use("format", "Complete it, or check that the file is not cut short; if the table lists edges, use --format edges")
	}
	for i, cell := range cells {
		if err := m.addEntry(u, m.columns[i], cell.Text); err != nil {
			return err
		}
	}
	return nil
}

func (m *matrix) addEntry(u, v int32, cell []byte) error {
	switch string(cell) {
	case "", "0", "0.0", "-", "FALSE", "False", "false":
		return nil
	case "TRUE", "True", "true":
		cell = []byte{'1'}
	}
	if x, ok, _ := m.numbers.Read(cell); ok && x == 0 && isZero(cell) {
		return nil
	}
	if table.IsMissing(cell) {
		if u == v || m.r.options.SkipIncomplete {
			return nil
		}
		return fault.At(0, "the matrix holds %s", fault.Quote(cell)).Use("skip_incomplete", "If that means no edge, use --skip-incomplete")
	}
	if u == v && !m.r.options.Loops {
		return m.r.edges.add(m.Line, u, v, 1) // to be counted and dropped, whatever its weight
	}
	weight, err := m.weight(cell)
	if err != nil {
		return err
	}
	return m.r.edges.add(m.Line, u, v, weight)
}

func (m *matrix) finish() error {
	e := &m.r.edges
	e.weighted = e.weights.size > 0 // zeros and ones say only where the edges are
	m.noteOddRows()
	switch strangers := e.names.List[m.size:]; {
	case m.shared == 0 && len(strangers) > 0:
		m.r.note("The rows and the columns name different nodes, so the graph is bipartite.")
	case len(strangers) > 0:
		return fault.At(0, "the matrix has a row but no column for %s", fault.List(strangers)).Fix("Spell each label the same way in both")
	case m.shared < m.size:
		return m.notSquare(fault.Digits(m.shared))
	default:
		e.directed = e.from.size > 0 && !m.triangular()
	}
	return nil
}

// triangular reports whether the sample shows entries on one side of the diagonal only.
func (m *matrix) triangular() bool {
	var above, below bool
	for i, row := range m.Rows {
		for j, cell := range m.entries(row) {
			if value, ok := names.Whole(cell); cell != "" && (!ok || value != 0) {
				above, below = above || j > i, below || j < i
			}
		}
	}
	return !above || !below
}

func (m *matrix) notSquare(rows string) error {
	return fault.At(m.Line, "the matrix has %s but %s rows", fault.Count(m.size, "column"), rows).
		Use("format", "It may be cut short. If the table lists edges, use --format edges")
}
