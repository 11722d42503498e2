package rows

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Name returns the node's name in a column of the current row.
func (s *Reader) Name(column int) ([]byte, error) {
	cell := s.Cells[column]
	s.QuotedName = s.QuotedName || cell.Quoted
	if noBreak := []byte("\u00a0"); !cell.Quoted && bytes.Contains(cell.Text, noBreak) {
		cell.Text = bytes.ReplaceAll(cell.Text, noBreak, []byte{' '})
	}
	return text.Compose(text.Restore(cell.Text))
}

// Node returns the number of the node in a column of the current row.
func (s *Reader) Node(column int) (int32, error) {
	if value, ok := names.Integer(s.Cells[column].Text); ok {
		return s.R.Edges.Names.NumberOfInteger(value), nil
	}
	name, err := s.Name(column)
	return s.R.Edges.Node(name), err
}

// Ends returns the nodes in two columns of the current row.
func (s *Reader) Ends(source, target int) (u, v int32, err error) {
	if u, err = s.Node(source); err == nil {
		v, err = s.Node(target)
	}
	return u, v, err
}

// Weight reads a cell of the current row as a weight.
func (s *Reader) Weight(cell []byte) (float64, error) {
	x, ok, err := s.Numbers.Read(cell)
	if err != nil && s.R.WantsWeights() {
		return 0, err
	}
	if !ok {
		x, ok = number.Truth(cell)
	}
	return s.R.CheckWeight(s.Line, cell, x, ok && err == nil)
}

// Attributes appends the wanted cells of the current row, under their columns' names.
func (s *Reader) Attributes(attributes []reading.Attribute, wanted func(column int) bool) []reading.Attribute {
	for column, cell := range s.Cells {
		name := "column " + strconv.Itoa(column+1)
		if column < len(s.Header) {
			name = string(text.Restore([]byte(s.Header[column])))
		}
		if wanted(column) && (cell.Quoted || !table.IsMissing(cell.Text)) {
			attributes = append(attributes, reading.Attr(name, string(text.Restore(cell.Text))))
		}
	}
	return attributes
}

// FinishNames merges the names that pandas spelled in two ways, and points out
// those that may be slips.
func (s *Reader) FinishNames() {
	e := &s.R.Edges
	if !s.QuotedName && e.MergeWhole() {
		s.NoteEvenedNames()
	}
	if a, b, found := e.Names.Lookalikes(); found {
		s.R.Note("%s and %s are different nodes. If they are one, spell them alike.", fault.Quote(a), fault.Quote(b))
	} else if name, found := e.Names.Misfit(); found {
		s.R.Note("%s was read as the name of a node, though most names are whole numbers.", fault.Quote(name))
	}
	for _, name := range []string{"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None"} {
		if _, found := e.Names.Find(name); found {
			s.R.Note("%s was read as the name of a node. If it marks a missing value, remove those rows.", fault.Quote(name))
		}
	}
}

// NoteEvenedNames says that "1.0" was read as "1".
func (s *Reader) NoteEvenedNames() {
	s.R.Note("Every name is a whole number, so names such as 1.0 were read as 1.")
}

// NoteUnusedNumbers points out the named columns that could have been weights.
func (s *Reader) NoteUnusedNumbers() {
	var titles []reading.Unused
	for _, column := range s.Free(s.Roles) {
		if title := s.Header[column]; title != "" && !strings.EqualFold(title, "id") && s.Rows.Numeric(column) && !s.Rows.Counts(column) {
			titles = append(titles, reading.Unused{Name: title, Option: s.Option(column)})
		}
	}
	if len(titles) > 0 {
		s.R.NoteUnusedNumbers(titles)
	}
}
