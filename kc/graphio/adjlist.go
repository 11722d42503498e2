package graphio

import "bytes"

// readAdjacencyList reads a node and then its neighbours on each line, as
// NetworkX's write_adjlist and Gephi's "adjacency list" have them.
func readAdjacencyList(r *reading) error {
	s, err := r.openTable(false)
	if err != nil {
		return err
	}
	if r.options.Header == "yes" {
		s.TakeHeader("yes")
		s.show()
	}
	if !r.sheet {
		r.report.Format = "adjlist"
	}
	for {
		more, err := s.Scan()
		if !more {
			s.finishNames()
			return err
		}
		if err := addNeighbours(s); err != nil {
			return err
		}
	}
}

func addNeighbours(s *rows) error {
	s.Cells[0].Text = bytes.TrimSuffix(s.Cells[0].Text, []byte{':'})
	u := int32(-1)
	for column, cell := range s.Cells {
		if len(cell.Text) == 0 {
			continue
		}
		v, err := s.node(column)
		if err == nil && u >= 0 {
			err = s.r.edges.add(s.Line, u, v, 1)
		}
		if err != nil {
			return err
		}
		if u < 0 {
			u = v
		}
	}
	return s.r.edges.checkNodes(s.Line)
}
