package tabular

import (
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Matrix reads a table that the user says is an adjacency matrix.
func Matrix(r *reading.Reading) error {
	s, err := rows.Open(r, true)
	if err != nil {
		return err
	}
	return readMatrix(s, r.Options.TwoMode)
}

// matrix reads an adjacency matrix. Rows and columns that have labels are
// matched by them, so their orders may differ.
type matrix struct {
	*rows.Reader
	decide.Shape
	columns []int32 // the node of each column
	hasRow  map[int32]bool
	shared  int  // the rows whose label is also a column's
	marked  bool // names say whether they are those of rows or of columns
	summed  bool // a row of sums has come
	// misfits are the cells on the diagonal that are no numbers, and stays counts those that are.
	misfits []error
	stays   int
}

func readMatrix(s *rows.Reader, twoMode string) error {
	m := matrix{Reader: s, Shape: decide.Measure(s.Table, s.R.Options.Header, twoMode), hasRow: map[int32]bool{}}
	if o := s.R.Options; (o.AsksForChain() || o.MayFindChain()) && m.RenamesStates(o.AsksForChain()) {
		m.ByPosition = true
	}
	s.R.Edges.Square = true // until its labels show otherwise
	firstLine := s.Rows[0].Line
	if m.Labels != nil {
		s.Header = append(make([]string, m.First), m.Labels...)
		s.Take(1)
	}
	m.marked = m.TwoMode && (!m.RowLabels || m.Labels == nil || !s.Whole || slices.ContainsFunc(s.Rows, func(row table.Row) bool { return slices.Contains(m.Labels, row.Cell(m.First-1)) }))
	s.Show()
	s.R.SetFormat("matrix")
	s.R.Note("Read the table as a matrix. If it lists edges, use %s.", remedy.Set("format", "edges"))
	if err := m.nameColumns(); err != nil {
		return fault.OnLine(firstLine, err)
	}
	var cells []string
	for _, row := range s.Rows {
		cells = append(cells, m.Entries(row)...)
	}
	s.LearnNumbers(cells)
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
	e := &m.R.Edges
	for i := range m.Size {
		name := []byte(strconv.Itoa(i + 1))
		if m.Labels != nil && !m.ByPosition {
			var err error
			if name, err = text.Compose(text.Restore([]byte(m.Labels[i]))); err != nil {
				return err
			}
		}
		if m.marked && len(name) > 0 {
			name = append([]byte("column "), name...)
		}
		m.columns = append(m.columns, e.Node(name))
		if len(e.Names.List) == i || len(name) == 0 {
			return fault.At(0, "column %d of the matrix has no label of its own", m.First+i+1).Fix("Give each node a different name")
		}
	}
	return e.CheckNodes(0)
}

// rowNode returns the node of the current row.
func (m *matrix) rowNode() (int32, error) {
	if m.RowLabels && (len(m.Cells) < m.First || len(m.Cells[m.First-1].Text) == 0) {
		return 0, fault.At(0, "the row has no label").Fix("Name its node in the first column")
	}
	if m.marked && !m.RowLabels {
		return m.R.Edges.Node([]byte("row " + strconv.Itoa(len(m.hasRow)+1))), nil
	}
	if m.RowLabels && !m.ByPosition {
		if m.marked {
			m.Cells[m.First-1].Text = append([]byte("row "), m.Cells[m.First-1].Text...)
		}
		u, err := m.Node(m.First - 1)
		if err == nil && m.hasRow[u] {
			err = fault.At(0, "%s has a second row", fault.Quote(m.Cells[m.First-1].Text)).Fix("Give each node one row")
		}
		if int(u) < m.Size {
			m.shared++
		}
		return u, err
	}
	if m.shared == m.Size {
		return 0, m.notSquare("more")
	}
	u := m.columns[m.shared]
	m.shared++
	if m.RowLabels {
		return u, m.R.Declare(m.Line, strconv.Itoa(m.shared), string(m.Cells[m.First-1].Text))
	}
	return u, nil
}

// isTotal reports whether the current row is the one of sums. Past the sample, its label must tell.
func (m *matrix) isTotal() bool {
	if m.TotalRow >= 0 || m.Whole || !m.RowLabels || len(m.Cells) < m.First {
		return len(m.hasRow) == m.TotalRow
	}
	label := string(m.Cells[m.First-1].Text)
	return table.IsTotalName(label) && !slices.Contains(m.Labels, label)
}

func (m *matrix) addRow() error {
	if (!m.summed || m.Totals > 1) && m.isTotal() {
		m.summed = true
		return nil
	}
	u, err := m.rowNode()
	if err != nil {
		return err
	}
	m.hasRow[u] = true
	cells := m.Cells[min(m.First, len(m.Cells)):]
	if len(cells) > m.Size {
		cells = slices.Delete(cells, m.Size, min(m.Size+m.Totals, len(cells)))
	}
	for len(cells) > m.Size && len(cells[len(cells)-1].Text) == 0 {
		cells = cells[:len(cells)-1]
	}
	if triangle := m.RowLabels && !m.Unfinished() && (len(cells) == int(u) || len(cells) == int(u)+1); len(cells) > m.Size || len(cells) < m.Size && !triangle && !m.R.Sheet {
		return fault.At(0, "the row has %s where the matrix has %d", fault.Count(len(cells), "column"), m.Size).
			Use("Complete it, or check that the file is not cut short; if the table lists edges, use %s", remedy.Set("format", "edges"))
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
	case "", "0", "0.0", "-":
		return nil
	}
	if x, ok := number.Truth(cell); ok && x == 0 {
		return nil
	}
	x, ok, err := m.Numbers.Read(cell)
	if ok && x == 0 && reading.IsZero(cell) {
		return nil
	}
	if table.IsMissing(cell) {
		if u == v || m.R.Options.SkipIncomplete {
			return nil
		}
		return fault.At(0, "the matrix holds %s", fault.Quote(cell)).Use("If that means no edge, use %s", remedy.Set("skip_incomplete", true))
	}
	if u == v && !m.R.KeepsDiagonal() {
		if truth, stated := number.Truth(cell); stated {
			x, ok = truth, true
		}
		if ok {
			m.stays++
		} else if len(m.misfits) < 2 {
			m.misfits = append(m.misfits, m.badCell(u, v, cell))
		}
		return m.R.Edges.AddDiagonal(m.Line, u, x, ok)
	}
	if string(cell) == "∞" {
		cell = []byte("inf")
	} else if !ok && err == nil && m.R.WantsWeights() {
		if _, stated := number.Truth(cell); !stated {
			return m.badCell(u, v, cell)
		}
	}
	weight, err := m.Weight(cell)
	if err != nil {
		return err
	}
	return m.R.Edges.Add(m.Line, u, v, weight)
}

func (m *matrix) badCell(u, v int32, cell []byte) error {
	names := m.R.Edges.Names.List
	return fault.At(m.Line, "the entry from %s to %s, %s, is not a number", fault.Quote(names[u]), fault.Quote(names[v]), fault.Quote(cell)).Fix("Mend that cell")
}

func (m *matrix) finish() error {
	e, o := &m.R.Edges, m.R.Options
	if len(m.misfits) == 1 && m.stays > 0 && m.R.WantsWeights() { // A diagonal may be all marks, but one among numbers is a slip.
		return m.misfits[0]
	}
	e.Square = false
	e.ForgetOnes()
	m.NoteOddRows()
	if m.Totals > 0 || m.summed {
		m.R.Note("Left out the totals in the margins.")
	}
	if m.R.Options.Length != "" {
		m.R.NoteWeights("the matrix")
	}
	if m.ByPosition && m.Labels != nil {
		m.R.Note("Took each row and the column in the same place for one node. If they are different nodes, use %s.", remedy.Set("two_mode", "yes"))
	}
	switch strangers := e.Names.List[m.Size:]; {
	case m.shared == 0 && len(strangers) > 0:
		e.TwoMode = true
		m.R.Note("The rows and the columns name different nodes, so the graph is bipartite.")
	case (len(strangers) > 0 || m.shared < m.Size) && m.Labels != nil && m.RowLabels && !m.ByPosition && (o.TwoMode == "no" || (o.MayFindChain() || o.Kind() != "") && m.Leads()):
		e.Matrix, e.Square = true, true
		m.R.Note("Some nodes have only a row, or only a column.")
	case len(strangers) > 0:
		return fault.At(0, "the matrix has a row but no column for %s", fault.List(strangers)).
			Use("Spell each label the same way in both; or if some nodes have only a row or a column, use %s", remedy.Set("two_mode", "no"))
	case m.shared < m.Size:
		return m.notSquare(fault.Digits(m.shared))
	default:
		e.Matrix, e.Square = !m.triangular(), true
	}
	return nil
}

// triangular reports whether the sample shows entries on one side of the diagonal only.
func (m *matrix) triangular() bool {
	var above, below bool
	for i, row := range m.Rows {
		for j, cell := range m.Entries(row) {
			if value, ok := names.Whole(cell); cell != "" && (!ok || value != 0) {
				above, below = above || j > i, below || j < i
			}
		}
	}
	return !above || !below
}

func (m *matrix) notSquare(rows string) error {
	problem := fault.At(m.Line, "the matrix has %s but %s rows", fault.Count(m.Size, "column"), rows)
	if m.R.Options.AsksForChain() {
		return problem.Use("A chain's matrix is square: give each state a row and a column. If the table lists steps, use %s", remedy.Set("format", "edges"))
	}
	return problem.Use("It may be cut short. If the table lists edges, use %s; if rows and columns are different nodes, %s", remedy.Set("format", "edges"), remedy.Set("two_mode", "yes"))
}
