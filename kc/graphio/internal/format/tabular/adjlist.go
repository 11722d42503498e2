package tabular

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/decide"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// AdjacencyList reads a node and then its neighbours on each line, as NetworkX's
// write_adjlist and Gephi's "adjacency list" have them.
func AdjacencyList(r *reading.Reading) error { return openNeighbours(r, decide.Adjacency) }

// SIF reads Cytoscape's simple interaction format: a node, a relation, and then
// the nodes that it has that relation to.
func SIF(r *reading.Reading) error { return openNeighbours(r, decide.Relations) }

func openNeighbours(r *reading.Reading, kind decide.Kind) error {
	s, err := rows.Open(r, false)
	if err != nil {
		return err
	}
	return readNeighbours(s, decide.Layout{Kind: kind, Header: decide.HasNeighbourHeader(s.Rows, r.Options.Header)})
}

// neighbours reads a table with a node and its neighbours in each row.
type neighbours struct {
	*rows.Reader
	first   int  // the column of the first neighbour
	padding bool // a cell such as NA only fills out a row
}

func readNeighbours(s *rows.Reader, layout decide.Layout) error {
	if layout.Header {
		if s.R.Options.Header == "" {
			s.R.Note("Took line %d for a header. If it is data, use %s.", s.Rows[0].Line, remedy.Set("header", "no"))
		}
		s.TakeHeader("yes")
	}
	s.Show()
	n := neighbours{Reader: s, first: 1}
	s.R.SetFormat("adjlist")
	if layout.Kind == decide.Relations {
		n.first = 2
		s.R.SetFormat("sif")
	}
	n.padding = !slices.ContainsFunc(s.Rows, func(row table.Row) bool { return table.IsMissing(row.Cells[0]) }) &&
		(s.Rows.Numeric(0) || s.Header != nil || len(s.Rows) > 0 && s.Rows[0].Quoted[0])
	for {
		more, err := s.Scan()
		if err != nil {
			return err
		}
		if !more {
			s.FinishNames()
			return s.R.FinishBareWeights()
		}
		if err := n.addRow(); err != nil {
			return fault.OnLine(s.Line, err)
		}
	}
}

func (n neighbours) addRow() error {
	n.Cells[0].Text = bytes.TrimSuffix(n.Cells[0].Text, []byte{':'})
	var filled []int
	for column, cell := range n.Cells {
		if len(cell.Text) > 0 && !(n.padding && !cell.Quoted && table.IsMissing(cell.Text)) {
			filled = append(filled, column)
		}
	}
	if len(filled) == 0 {
		return nil
	}
	var relation []reading.Attribute
	if n.first == 2 && len(filled) > 1 {
		if len(filled) == 2 {
			return fault.At(0, "the row has a node and a relation, but no target").Use("Complete it, check that the file is not cut short, or name another format with %s", remedy.Name("format"))
		}
		relation = append(relation, reading.Attr("interaction", string(n.Cells[filled[1]].Text)))
	}
	u, err := n.Node(filled[0])
	for _, column := range filled[min(n.first, len(filled)):] {
		var v int32
		if err == nil {
			v, err = n.Node(column)
		}
		if err == nil {
			err = n.R.Link(n.Line, u, v, 1, relation)
		}
	}
	return cmp.Or(err, n.R.Edges.CheckNodes(n.Line))
}
