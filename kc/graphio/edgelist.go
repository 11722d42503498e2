package graphio

import (
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// readTable reads rows and columns as a list of edges or, if they have the shape
// of one and the user has not said otherwise, as a matrix.
func readTable(r *reading) error {
	s, err := r.openTable(true)
	if err != nil {
		return err
	}
	preamble := readPreamble(s.Preamble)
	if o := r.options; !preamble.known && (o.Format == "" || o.Format == "xlsx") && o.Source == "" && o.Target == "" && o.Header != "counts" {
		shape, found, err := matrixShapeOf(s)
		if err != nil {
			return err
		}
		if found {
			return readMatrixRows(s, shape)
		}
	}
	l := edgeList{rows: s, preamble: preamble, weightColumn: -1, dictionary: -1}
	return l.read()
}

// edgeList reads a table with one edge in each row.
type edgeList struct {
	*rows
	preamble     preamble
	weightColumn int
	dictionary   int // the column of NetworkX's attributes
	attributes   []attribute
	batch        batch
}

func (l *edgeList) read() error {
	counts, err := takeCountLine(l)
	if err != nil {
		return err
	}
	if err := l.assignRoles(); err != nil {
		l.show()
		return err
	}
	l.r.edges.directed = l.preamble.directed
	source, target := l.roles[table.Source], l.roles[table.Target]
	if err := l.each(func() error { return l.addRow(source, target) }); err != nil {
		return err
	}
	if err := l.batch.flush(&l.r.edges); err != nil {
		return err
	}
	if err := counts.settle(l); err != nil {
		return err
	}
	l.finishNames()
	l.noteLoneFirstRow()
	if l.dictionary >= 0 && l.dictionary < previewColumns && l.r.edges.weighted {
		l.r.report.Columns[l.dictionary].Role = string(table.Weight)
	}
	return l.preamble.check(l.r, l.incomplete.N)
}

func (l *edgeList) addRow(source, target int) error {
	weight, err := l.rowWeight()
	if err != nil {
		return err
	}
	if l.preamble.twoMode {
		l.Cells[source].Text = append([]byte("left "), l.Cells[source].Text...)
		l.Cells[target].Text = append([]byte("right "), l.Cells[target].Text...)
	}
	if a, ok := names.Integer(l.Cells[source].Text); ok {
		if b, ok := names.Integer(l.Cells[target].Text); ok {
			return l.batch.add(&l.r.edges, l.Line, a, b, weight)
		}
	}
	if err := l.batch.flush(&l.r.edges); err != nil { // so that nodes are numbered in the file's order
		return err
	}
	u, v, err := l.ends(source, target)
	if err != nil {
		return err
	}
	return l.r.edges.add(l.Line, u, v, weight)
}

func (l *edgeList) rowWeight() (weight float64, err error) {
	switch {
	case l.weightColumn >= 0 && l.weightColumn < len(l.Cells):
		return l.weight(l.Cells[l.weightColumn].Text)
	case l.dictionary >= 0 && l.dictionary < len(l.Cells):
		if l.attributes, err = parseDictionary(l.attributes[:0], string(l.Cells[l.dictionary].Text)); err != nil {
			return 0, err
		}
		return l.r.weightAmong(l.Line, l.attributes)
	}
	return 1, nil
}

// noteLoneFirstRow points out a first row that may be a header in unknown words.
func (l *edgeList) noteLoneFirstRow() {
	first, below := l.Rows[0], l.Rows[1:]
	ends := []string{first.Cell(l.roles[table.Source]), first.Cell(l.roles[table.Target])}
	if l.Header == nil && l.r.options.Header == "" && l.Whole && len(below) > 0 &&
		!slices.ContainsFunc(ends, below.Holds) && !slices.ContainsFunc(ends, number.Is) {
		l.r.note("Line %d was read as an edge, though %s appear nowhere else. If it is a header, use --header yes.", first.Line, fault.List(ends))
	}
}
