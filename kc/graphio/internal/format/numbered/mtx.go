package numbered

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/recognise"
)

// matrixMarket reads the exchange format of NIST and the SuiteSparse collection.
type matrixMarket struct {
	numbered
	banner         []string // its words, in lower case
	rows, columns  int
	entries, seen  int
	sized, twoMode bool
	row, column    int  // the next entry of a dense matrix, from 1
	zero, last     bool // some index was 0; some index was the size
}

// MatrixMarket reads a matrix by its coordinates, or as a whole array.
func MatrixMarket(r *reading.Reading) error {
	m := matrixMarket{numbered: numbered{Reading: r}}
	head, whole, _ := r.Text.Head()
	if g := (recognise.Glimpse{Head: head, Whole: whole}); recognise.MatrixMarket(g) {
		line, _ := g.FirstLine("")
		m.banner = strings.Fields(strings.ToLower(string(line)))
	}
	if m.says("complex") && r.WantsWeights() {
		return fault.At(1, "complex numbers can't be weights").Use("To keep only where the entries are, use %s", remedy.Set("unweighted", true))
	}
	err := m.eachLine("%#", func(words [][]byte) error {
		switch {
		case len(words) == 0:
			return nil
		case !m.sized:
			return m.readSize(words)
		case m.says("array"):
			return m.readDense(words)
		}
		return m.readEntry(words)
	})
	if err != nil {
		return err
	}
	if err := m.checkCount("value", m.entries, m.seen); err != nil {
		return err
	}
	if m.twoMode {
		r.Note("The matrix's rows and columns are the two sides of a bipartite graph. Column 1 is node %d.", m.rows+1)
	}
	r.Edges.Matrix, r.Edges.Square, r.Edges.TwoMode = m.says("general") && !m.twoMode, !m.twoMode, m.twoMode
	r.Edges.Undirected = m.banner != nil && !m.says("general")
	if m.zero {
		r.Note("The file numbers its nodes from 0, not from 1 as Matrix Market does.")
		return m.finish(0)
	}
	return m.finish(1)
}

func (m *matrixMarket) says(word string) bool { return slices.Contains(m.banner, word) }

func (m *matrixMarket) readSize(words [][]byte) error {
	size, ok := names.Counts(words)
	dense := m.says("array")
	switch {
	case dense && (!ok || len(size) != 2):
		return malformed(words, "rows columns")
	case !dense && (!ok || len(size) != 3):
		return malformed(words, "rows columns entries")
	}
	m.rows, m.columns, m.sized = size[0], size[1], true
	nodes := m.rows
	if m.rows != m.columns && (m.says("symmetric") || m.says("skew-symmetric") || m.says("hermitian")) {
		return fault.At(0, "a symmetric matrix can't be %d by %d", m.rows, m.columns).Fix("Mend the size, or the first line")
	}
	if m.twoMode = m.rows != m.columns || m.Options.TwoMode == "yes" && m.says("general"); m.twoMode {
		nodes += m.columns
	}
	if !dense {
		m.entries = size[2]
	}
	if err := m.announce(nodes, m.entries); err != nil || !dense {
		return err
	}
	m.column, m.entries = 1, m.rows*m.columns
	m.row = m.firstRow()
	if !m.says("general") {
		m.entries = (m.rows - m.row + 1) * (m.rows - m.row + 2) / 2
	}
	return nil
}

// firstRow returns where the current column of a dense matrix begins.
func (m *matrixMarket) firstRow() int {
	switch {
	case m.says("general"):
		return 1
	case m.says("skew-symmetric"):
		return m.column + 1
	}
	return m.column
}

func (m *matrixMarket) readDense(words [][]byte) error {
	if m.seen++; m.seen > m.entries || len(words) != 1 && !m.says("complex") {
		return malformed(words, "one value for each place in the matrix")
	}
	row, column := m.row, m.column
	if m.row++; m.row > m.rows {
		m.column++
		m.row = m.firstRow()
	}
	if x, ok := number.Plain(m.value(words)); ok && x == 0 {
		return nil
	}
	return m.add(row, column, m.value(words))
}

// value returns an entry's value or, of a complex one, a part that is not 0.
func (m *matrixMarket) value(parts [][]byte) []byte {
	if len(parts) == 0 {
		return nil
	}
	for _, part := range parts { // Fortran writes 2.5D+00
		if i := bytes.IndexAny(part, "Dd"); i > 0 && (part[i-1] == '.' || '0' <= part[i-1] && part[i-1] <= '9') {
			part[i] = 'e'
		}
	}
	if x, ok := number.Plain(parts[0]); ok && x == 0 && len(parts) > 1 && m.says("complex") {
		return parts[1]
	}
	return parts[0]
}

func (m *matrixMarket) readEntry(words [][]byte) error {
	m.seen++
	if m.says("pattern") {
		words = words[:min(len(words), 2)]
	} else if m.banner != nil && len(words) < 3 && m.Edges.Weighted {
		return malformed(words, "row column value")
	}
	if len(words) < 2 {
		return malformed(words, "row column")
	}
	row, rowOK := names.Count(words[0])
	column, columnOK := names.Count(words[1])
	m.zero = m.zero || row == 0 || column == 0
	m.last = m.last || row == m.rows || column == m.columns
	if !rowOK || !columnOK || row > m.rows || column > m.columns || m.zero && m.last {
		return fault.At(0, "%s is outside the matrix of %d by %d", fault.Quote(bytes.Join(words[:2], []byte{' '})), m.rows, m.columns).
			Fix("Mend the line, or the size in the header")
	}
	return m.add(row, column, m.value(words[2:]))
}

func (m *matrixMarket) add(row, column int, value []byte) (err error) {
	if len(m.Report.Rows) < reading.PreviewRows {
		m.show([]byte(strconv.Itoa(row)), []byte(strconv.Itoa(column)), value)
	}
	if m.twoMode {
		column += m.rows
	}
	weight := 1.0
	if row == column && !m.KeepsDiagonal() {
		x, ok := number.Plain(value)
		if value == nil {
			x, ok = 1, true
		}
		return m.Edges.AddDiagonal(m.Text.Number(), m.Edges.Names.NumberOfInteger(row), x, ok)
	}
	if value != nil {
		if weight, err = m.Weight(0, value); err != nil {
			return err
		}
	}
	return m.join(row, column, weight)
}
