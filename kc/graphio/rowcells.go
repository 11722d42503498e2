package graphio

import (
	"bytes"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// name returns the node's name in a column of the current row.
func (s *rows) name(column int) ([]byte, error) {
	cell := s.Cells[column]
	s.quotedName = s.quotedName || cell.Quoted
	if noBreak := []byte("\u00a0"); !cell.Quoted && bytes.Contains(cell.Text, noBreak) {
		cell.Text = bytes.ReplaceAll(cell.Text, noBreak, []byte{' '})
	}
	return text.Compose(text.Restore(cell.Text))
}

// node returns the number of the node in a column of the current row.
func (s *rows) node(column int) (int32, error) {
	if value, ok := names.Integer(s.Cells[column].Text); ok {
		return s.r.edges.names.NumberOfInteger(value), nil
	}
	name, err := s.name(column)
	return s.r.edges.node(name), err
}

// ends returns the nodes in two columns of the current row.
func (s *rows) ends(source, target int) (u, v int32, err error) {
	if u, err = s.node(source); err == nil {
		v, err = s.node(target)
	}
	return u, v, err
}

// weight reads a cell of the current row as a weight.
func (s *rows) weight(cell []byte) (float64, error) {
	x, ok, err := s.numbers.Read(cell)
	if err != nil && s.r.wantsWeights() {
		return 0, err
	}
	return s.r.checkWeight(s.Line, cell, x, ok && err == nil)
}

// finishNames merges the names that pandas spelled in two ways, and points out
// those that may be slips.
func (s *rows) finishNames() {
	e := &s.r.edges
	if !s.quotedName {
		if renumber := e.names.MergeWhole(); renumber != nil {
			e.from.update(func(u int32) int32 { return renumber[u] })
			e.to.update(func(u int32) int32 { return renumber[u] })
			s.noteEvenedNames()
		}
	}
	if a, b, found := e.names.Lookalikes(); found {
		s.r.note("%s and %s are different nodes. If they are one, spell them alike.", fault.Quote(a), fault.Quote(b))
	} else if name, found := e.names.Misfit(); found {
		s.r.note("%s was read as the name of a node, though most names are whole numbers.", fault.Quote(name))
	}
	for _, name := range []string{"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None"} {
		if _, found := e.names.Find(name); found {
			s.r.note("%s was read as the name of a node. If it marks a missing value, remove those rows.", fault.Quote(name))
		}
	}
}

func (s *rows) noteEvenedNames() {
	s.r.note("Every name is a whole number, so names such as 1.0 were read as 1.")
}

// noteUnusedNumbers points out the named columns that could have been weights.
func (s *rows) noteUnusedNumbers() {
	var titles []string
	for _, column := range s.Free(s.roles) {
		if title := s.Header[column]; title != "" && !strings.EqualFold(title, "id") && s.Rows.Numeric(column) && !s.Rows.Counts(column) {
			titles = append(titles, title)
		}
	}
	if len(titles) > 0 {
		s.r.noteUnusedNumbers(fault.List(titles))
	}
}
