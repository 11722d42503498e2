// Package numpy reads NumPy's arrays and SciPy's sparse matrices. Nodes are numbered
// from 0, as there. The library to be had for Go allocates what a header claims and
// reads pickles, so it does not suit files from anywhere.
package numpy

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// matrix takes the entries of an adjacency matrix, or of a two-mode one.
type matrix struct {
	*reading.Reading
	rows, columns int
	twoMode       bool
}

// Read reads a lone array, or the arrays of a sparse matrix.
func Read(r *reading.Reading) error {
	if r.Arrays == nil {
		return fault.At(0, "this is not a file of NumPy's").Use("Leave out %s", remedy.Set("format", ""))
	}
	m := &matrix{Reading: r}
	if r.Options.Sequence {
		return m.readRuns()
	}
	read := m.readSparse
	if r.Arrays[""] != nil {
		read = func() error { return m.with("", m.readDense) }
	}
	if err := read(); err != nil {
		return err
	}
	return r.FinishBareWeights()
}

// with opens an array for use.
func (m *matrix) with(name string, use func(*array) error) error {
	if m.Arrays[name] == nil {
		return unreadable("the sparse matrix lacks its array %s", fault.Quote(name))
	}
	in, err := m.Arrays[name]()
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	a, err := openArray(in)
	if err == nil {
		if a.kind == 'f' && len(a.item) == 2 {
			m.Edges.Precision = 0x1p-10
		}
		err = use(a)
	}
	if err != nil {
		return err
	}
	return a.close()
}

func (m *matrix) readDense(a *array) error {
	for len(a.shape) > 2 && a.shape[0] == 1 {
		a.shape = a.shape[1:]
	}
	if len(a.shape) == 1 || len(a.shape) == 2 && min(a.shape[0], a.shape[1]) == 1 && max(a.shape[0], a.shape[1]) > 3 {
		return fault.At(0, "the NumPy array is one row of values, and not a matrix").Use("If it lists states in order, use %s", remedy.Set("sequence", true))
	}
	if len(a.shape) != 2 {
		return unreadable("the NumPy array has %s, where a matrix has 2", fault.Count(len(a.shape), "dimension"))
	}
	rows, columns := a.shape[0], a.shape[1]
	narrow := min(rows, columns)
	switch o := m.Options; {
	case o.Format == "edges" && (columns == 2 || columns == 3):
		return m.readList(a, false)
	case o.TwoMode == "yes" || rows == columns && !a.isText():
	case (narrow == 2 || narrow == 3) && a.kind != 'b' && o.Format != "matrix":
		return m.readList(a, columns > 3)
	default:
		return fault.At(0, "the matrix is %d by %d, so it is not an adjacency matrix", rows, columns).
			Settle("If its rows and columns are two kinds of node, use %s; if each row is a run of states, %s", remedy.Set("two_mode", "yes"), remedy.Set("sequence", true))
	}
	if err := m.begin(rows, columns); err != nil {
		return err
	}
	for k := range rows * columns {
		i, j := k/columns, k%columns
		if a.fortran {
			i, j = k%rows, k/rows
		}
		x, err := a.number()
		if err == nil {
			err = m.add(i, j, x)
		}
		if err != nil {
			return err
		}
	}
	m.finish()
	return nil
}

// readList reads an edge in each row or, as PyTorch Geometric has them, in each column.
func (m *matrix) readList(a *array, across bool) error {
	edges, width := a.shape[0], a.shape[1]
	if across {
		edges, width = width, edges
	}
	if err := m.Edges.Expect(0, 0, edges); err != nil {
		return err
	}
	var parts [3][]string
	for k := range edges * width {
		part := k % width
		if across != a.fortran {
			part = k / edges
		}
		text, err := a.text()
		if err != nil {
			return err
		}
		if part < 2 && (text == "" || a.kind == 'f' && !table.IsInteger(text)) {
			return unreadable("the array is not square, and %s can't be a node of a list of edges", fault.Quote(text))
		}
		parts[part] = append(parts[part], text)
	}
	for i := range edges {
		weight := ""
		if width == 3 {
			weight = parts[2][i]
		}
		if err := m.JoinNamed(parts[0][i], parts[1][i], weight); err != nil {
			return fault.Within(fmt.Sprintf("at edge %d", i), err)
		}
	}
	if len(m.Edges.Names.List) <= 2 && edges > 3 {
		return fault.At(0, "as a list of edges, the array would have only two nodes").
			Settle("If it is a matrix whose rows and columns are two kinds of node, use %s", remedy.Set("two_mode", "yes"))
	}
	m.Note("Read the array as a list of edges. If it is a matrix with two kinds of node, use %s.", remedy.Set("two_mode", "yes"))
	return nil
}

// readRuns takes each array, or each row of one, for a run of states.
func (m *matrix) readRuns() error {
	steps := m.NewSteps()
	if m.Arrays["indptr"] != nil || m.Arrays["format"] != nil {
		return fault.At(0, "this is a sparse matrix, and not a sequence").Use("If its entries count steps, use %s", remedy.Set("counts", true))
	}
	names := slices.Sorted(maps.Keys(m.Arrays))
	if len(names) > 1 {
		m.Note("Took the states from all of %s. For one alone, use %s.", fault.List(names), remedy.Name("member"))
	}
	for _, name := range names {
		if err := m.with(name, func(a *array) error { return m.readRun(a, steps) }); err != nil {
			return err
		}
	}
	return steps.Finish()
}

func (m *matrix) readRun(a *array, steps *reading.Steps) error {
	shape := slices.DeleteFunc(a.shape, func(size int) bool { return size == 1 })
	if len(shape) > 2 {
		return fault.At(0, "the NumPy array has %s, where runs of states have 1 or 2", fault.Count(len(shape), "dimension")).Fix("Give each frame the number of its state")
	}
	shape = append([]int{1, 1}, shape...)
	rows, columns := shape[len(shape)-2], shape[len(shape)-1]
	var runs []reading.Run // one for each row, if those come side by side
	for k := range rows * columns {
		row := 0
		if a.fortran {
			row = k % rows
		}
		if row == len(runs) {
			runs = append(runs, reading.Run{})
		}
		if !a.fortran && k%columns == 0 {
			runs[0].Break()
		}
		state, err := a.text()
		if err == nil {
			err = steps.Add(0, &runs[row], []byte(state))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *matrix) begin(rows, columns int) error {
	m.rows, m.columns, m.twoMode = rows, columns, rows != columns || m.Options.TwoMode == "yes"
	m.Edges.Matrix, m.Edges.Square, m.Edges.TwoMode = !m.twoMode, !m.twoMode, m.twoMode
	return m.Edges.Expect(0, m.nodes(), 0)
}

func (m *matrix) nodes() int {
	if m.twoMode {
		return m.rows + m.columns
	}
	return m.rows
}

func (m *matrix) add(i, j int, x float64) error {
	switch {
	case x == 0:
		return nil
	case i < 0 || j < 0 || i >= m.rows || j >= m.columns:
		return unreadable("entry (%d, %d) is outside the matrix of %d by %d", i, j, m.rows, m.columns)
	}
	v := j
	if m.twoMode {
		v += m.rows
	}
	if i == v && !m.KeepsDiagonal() {
		return m.Edges.AddDiagonal(0, m.Edges.Names.NumberOfInteger(i), x, true)
	}
	weight, err := m.CheckWeight(0, nil, x, true)
	if err != nil {
		_, err = m.CheckWeight(0, strconv.AppendFloat(nil, x, 'g', -1, 64), x, true)
		return fault.Within(fmt.Sprintf("at (%d, %d)", i, j), err)
	}
	if len(m.Report.Rows) < reading.PreviewRows {
		m.PreviewRecord(strconv.Itoa(i), strconv.Itoa(v), []reading.Attribute{reading.Attr("weight", strconv.FormatFloat(x, 'g', -1, 64))})
		m.MarkWeightColumn("weight")
	}
	return m.Edges.Add(0, m.Edges.Names.NumberOfInteger(i), m.Edges.Names.NumberOfInteger(v), weight)
}

func (m *matrix) finish() {
	if m.Options.Weight == "" {
		m.Edges.ForgetOnes()
	}
	m.AddIsolated(0, m.nodes())
	if m.twoMode {
		m.Note("The matrix's rows and columns are the two sides of a bipartite graph. Column 0 is node %d.", m.rows)
	}
}
