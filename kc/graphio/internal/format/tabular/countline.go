package tabular

import (
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// countLine is a first line, "n m" or "n n m", that may count the nodes and
// edges or may be an edge. Only the rest of the file can tell, so it is held
// back until that has been read.
type countLine struct {
	row          table.Row
	nodes, edges int
	couldBeEdge  bool
}

// takeCountLine returns nil if the first row is surely not counts.
func takeCountLine(s *edgeList) (*countLine, error) {
	option, first, below := s.R.Options.Header, s.Rows[0], s.Rows[1:]
	if option != "counts" && (option != "" || s.preamble.known) {
		return nil, nil
	}
	words := strings.Fields(strings.Join(first.Cells, " "))
	shaped := (len(words) == 2 || len(words) == 3 && words[0] == words[1]) && table.Every(words, table.IsInteger)
	if option == "counts" && !shaped {
		return nil, fault.At(first.Line, "%s is not a line of counts", fault.Quote(strings.Join(words, " "))).
			Use(`Counts are "nodes edges" or "nodes nodes edges"; use %s or %s`, remedy.Set("header", "yes"), remedy.Set("header", "no"))
	}
	if !shaped || len(below) == 0 {
		return nil, nil
	}
	c := &countLine{row: first, couldBeEdge: len(first.Cells) == below.Width()}
	c.nodes, _ = names.Integer(words[0])
	c.edges, _ = names.Integer(words[len(words)-1])
	if option == "" && (c.nodes < 2 || 10*c.edges < 4*len(below)) {
		return nil, nil
	}
	s.Take(1)
	c.couldBeEdge = c.couldBeEdge && option == ""
	if option == "counts" {
		c.edges = 0
	}
	return c, nil
}

// settle decides what the line was, and adds it if it was an edge.
func (c *countLine) settle(l *edgeList) error {
	if c == nil {
		return nil
	}
	r, rows := l.R, l.R.Edges.Listed
	quoted := fault.Quote(strings.Join(c.row.Filled(), " "))
	switch {
	case c.edges == 0 || c.fitsEdges(rows) && (!c.couldBeEdge || c.fitsNodes(&r.Edges.Names, rows)):
		r.Report.Header = "counts"
		r.Note("Took line %d, %s, for the counts of nodes and edges, above %s. If it is an edge, use %s.",
			c.row.Line, quoted, fault.Count(rows, "row"), remedy.Set("header", "no"))
		return nil
	case c.edges > rows && (!c.couldBeEdge || c.outOfRange(&r.Edges.Names, rows)):
		return fault.At(c.row.Line, "%s seems to announce %s, but the file holds %s", quoted, fault.Count(c.edges, "edge"), fault.Digits(rows)).
			Settle("It may be cut short. If it is whole, use %s, or %s if the line is an edge", remedy.Set("header", "counts"), remedy.Set("header", "no"))
	case !c.couldBeEdge || c.outOfRange(&r.Edges.Names, rows):
		return fault.At(c.row.Line, "%s is unlike the edges below it, but does not count them either", quoted).
			Settle("Use %s to pass over it, or %s if it is an edge", remedy.Set("header", "counts"), remedy.Set("header", "no"))
	}
	return c.addAsEdge(l)
}

func (c *countLine) fitsEdges(rows int) bool {
	listedTwice := 2*c.edges == rows && (rows >= 10 || !c.couldBeEdge || c.edges >= c.nodes)
	return roughly(c.edges, rows) || listedTwice
}

func (c *countLine) fitsNodes(seen *names.Table, rows int) bool {
	largest, numbered := seen.Largest()
	// Nodes with no edges are counted but never named, so there may be more.
	switch named := len(seen.List); {
	case !numbered:
		return c.nodes > named || roughly(c.nodes, named)
	case rows < 10: // be strict, since a real edge often looks like these counts by chance
		return c.nodes >= largest && c.edges >= c.nodes-1 && (c.nodes == named || c.nodes == named+1 && c.edges >= 3)
	case roughly(c.nodes, named):
		return true
	}
	return c.nodes >= largest && (c.nodes <= largest+1 || c.edges == rows)
}

// outOfRange reports whether the line, as an edge, would join nodes numbered
// past all the others.
func (c *countLine) outOfRange(seen *names.Table, rows int) bool {
	largest, numbered := seen.Largest()
	return numbered && c.nodes >= largest && c.edges > largest+1 && c.edges/c.nodes < c.nodes && (rows >= 10 || c.nodes <= largest+1)
}

// roughly reports whether a count is within a tenth of the truth.
func roughly(count, truth int) bool { return max(count-truth, truth-count) <= truth/10 }

func (c *countLine) addAsEdge(l *edgeList) error {
	l.Line, l.Cells = c.row.Line, nil
	for _, cell := range c.row.Cells {
		l.Cells = append(l.Cells, table.Cell{Text: []byte(cell)})
	}
	l.Rows = append(table.Sample{c.row}, l.Rows...)
	l.Show()
	if usable, err := l.Check(); !usable {
		return err
	}
	if err := l.addRow(l.Roles[table.Source], l.Roles[table.Target]); err != nil {
		return err
	}
	return l.batch.Flush(&l.R.Edges)
}
