package numbered

import (
	"strconv"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/recognise"
)

// metis reads the adjacency lists of METIS and the 10th DIMACS challenge.
type metis struct {
	numbered
	recognise.METISHeader
	lines int
}

// METIS reads a line of counts, and then the neighbours of each node in turn.
func METIS(r *reading.Reading) error {
	m := metis{numbered: numbered{Reading: r}}
	err := m.eachLine("%", func(words [][]byte) error {
		if m.Stride > 0 {
			return m.readNeighbours(words)
		}
		if len(words) == 0 {
			return nil
		}
		var ok bool
		if m.METISHeader, ok = recognise.ParseMETISHeader(words); !ok {
			return malformed(words, "nodes edges [format]")
		}
		return m.announce(m.Nodes, 2*m.Announced)
	})
	if err != nil {
		return err
	}
	// Editors drop the blank lines of isolated nodes from the end, so it is the
	// edges that show whether the file is whole.
	if listed, announced := r.Edges.Listed, m.Announced; listed != announced || m.lines < m.Nodes {
		if err := m.checkCount("edge", announced, listed/2); err != nil {
			return err
		}
	}
	return m.finish(1)
}

func (m *metis) readNeighbours(words [][]byte) error {
	m.lines++
	if len(words) == 0 {
		return nil
	}
	if m.lines > m.Nodes {
		return fault.At(0, "the header announces %s, but there are more lines", fault.Count(m.Nodes, "node")).
			Use("Mend the header; if the file lists edges, use %s", remedy.Set("format", "edges"))
	}
	if len(words) < m.Lead || (len(words)-m.Lead)%m.Stride != 0 {
		return malformed(words, "neighbour weight neighbour weight …")
	}
	source := []byte(strconv.Itoa(m.lines))
	for i := m.Lead; i < len(words); i += m.Stride {
		var weight []byte
		if m.Stride == 2 {
			weight = words[i+1]
		}
		if err := m.joinWords(source, words[i], weight); err != nil {
			return err
		}
	}
	return nil
}
