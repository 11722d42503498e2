package tabular

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// edgeList reads a table with one edge in each row.
type edgeList struct {
	*rows.Reader
	preamble     preamble
	counts       *countLine
	weightColumn int
	dictionary   int // the column of NetworkX's attributes
	chances      int // the column of probabilities, if they are not the weights
	direction    int // the column in which Gephi says whether an edge is directed
	attributes   []reading.Attribute
	batch        reading.Batch
	undone       int // the rows of a changing graph that left no edge
}

// read takes the rows, once the ends have their columns.
func (l *edgeList) read() error {
	if err := l.findWeight(); err != nil {
		return err
	}
	l.R.Edges.Directed, l.R.Edges.Undirected = l.preamble.directed, l.preamble.undirected
	l.direction = l.directionColumn()
	source, target := l.Roles[table.Source], l.Roles[table.Target]
	if l.preamble.dynamic && l.R.Options.Weight == "" {
		if err := l.readChanges(source, target); err != nil {
			return err
		}
	} else if err := l.Each(func() error { return l.addRow(source, target) }); err != nil {
		return err
	}
	if err := l.batch.Flush(&l.R.Edges); err != nil {
		return err
	}
	if err := l.counts.settle(l); err != nil {
		return err
	}
	l.FinishNames()
	l.noteLoneFirstRow()
	if l.dictionary >= 0 && l.dictionary < reading.PreviewColumns && l.R.Edges.Weighted {
		l.R.Report.Columns[l.dictionary].Role = l.R.Options.WeightOption()
	}
	if l.preamble.twoMode {
		l.R.Note(`The graph is bipartite, and each column has nodes of its own. Their names begin with "left" and "right".`)
	}
	return l.preamble.check(l.R.Edges.Listed + l.Incomplete.N + l.undone)
}

func (l *edgeList) addRow(source, target int) error {
	weight, err := l.rowWeight(source, target)
	if err != nil {
		return err
	}
	l.nameSides(source, target)
	if l.chances >= 0 {
		l.R.Edges.Chances.Push(l.rowChance())
	}
	if l.direction >= 0 && l.direction < len(l.Cells) {
		l.R.Edges.Direct(!bytes.EqualFold(l.Cells[l.direction].Text, []byte("undirected")))
	}
	if a, ok := names.Integer(l.Cells[source].Text); ok && !l.R.Keeps() && l.direction < 0 {
		if b, ok := names.Integer(l.Cells[target].Text); ok {
			return l.batch.Add(&l.R.Edges, l.Line, a, b, weight)
		}
	}
	if err := l.batch.Flush(&l.R.Edges); err != nil { // so that nodes are numbered in the file's order
		return err
	}
	u, v, err := l.Ends(source, target)
	if err != nil {
		return err
	}
	if l.R.Keeps() {
		l.keepRow()
	}
	return l.R.Link(l.Line, u, v, weight, l.attributes)
}

// nameSides tells apart the nodes of the two columns, in a graph with two kinds.
func (l *edgeList) nameSides(source, target int) {
	if l.preamble.twoMode {
		l.Cells[source].Text = append([]byte("left "), l.Cells[source].Text...)
		l.Cells[target].Text = append([]byte("right "), l.Cells[target].Text...)
	}
}

func (l *edgeList) rowWeight(source, target int) (weight float64, err error) {
	l.attributes = l.attributes[:0]
	switch {
	case l.weightColumn >= 0 && l.weightColumn < len(l.Cells):
		cell := l.Cells[l.weightColumn].Text
		if weight, err = l.Weight(cell); err != nil && table.IsMissing(cell) && bytes.Equal(l.Cells[source].Text, l.Cells[target].Text) {
			return 0, nil // the diagonal of a matrix that was made into a list
		}
		return weight, err
	case l.dictionary >= 0 && l.dictionary < len(l.Cells):
		if l.attributes, err = reading.ParseDictionary(l.attributes, string(l.Cells[l.dictionary].Text)); err != nil {
			return 0, err
		}
		weight, l.attributes, err = l.R.WeightAmong(l.Line, l.attributes)
		return weight, err
	}
	return 1, nil
}

// rowChance returns NaN for a cell that is no probability, so that the table is no chain.
func (l *edgeList) rowChance() float64 {
	if l.chances < len(l.Cells) {
		if x, ok, err := l.Numbers.Read(l.Cells[l.chances].Text); ok && err == nil && x >= 0 {
			return x
		}
	}
	return math.NaN()
}

// directionColumn returns the column that holds nothing but Directed and Undirected, or −1.
func (l *edgeList) directionColumn() int {
	isKind := func(cell string) bool {
		return strings.EqualFold(cell, "directed") || strings.EqualFold(cell, "undirected")
	}
	for _, column := range l.Free(l.Roles) {
		if l.Header != nil && strings.EqualFold(l.Heading(column), "type") && l.Rows.All(column, isKind) {
			l.R.Edges.Directed = !l.Rows.All(column, func(cell string) bool { return strings.EqualFold(cell, "undirected") })
			return column
		}
	}
	return -1
}

// keepRow adds the current row's other cells to its attributes.
func (l *edgeList) keepRow() {
	l.attributes = l.Attributes(l.attributes, func(column int) bool {
		role := l.Roles.Of(column)
		return column != l.dictionary && column != l.direction && (role == "" || role == table.Weight && !l.R.TakesAsItIs())
	})
}

// noteLoneFirstRow points out a first row that may be a header in unknown words.
func (l *edgeList) noteLoneFirstRow() {
	first, below := l.Rows[0], l.Rows[1:]
	ends := []string{first.Cell(l.Roles[table.Source]), first.Cell(l.Roles[table.Target])}
	if l.Header == nil && l.R.Options.Header == "" && l.Whole && len(below) > 0 &&
		!slices.ContainsFunc(ends, below.Holds) && !slices.ContainsFunc(ends, number.Is) {
		l.R.Note("Line %d was read as an edge, though %s appear nowhere else. If it is a header, use %s.", first.Line, fault.List(ends), remedy.Set("header", "yes"))
	}
}
