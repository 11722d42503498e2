//go:build !lite

package graphio

import (
	"strconv"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// metis reads the adjacency lists of METIS and the 10th DIMACS challenge.
type metis struct {
	numbered
	metisHeader
	lines int
}

func readMETIS(r *reading) error {
	m := metis{numbered: numbered{reading: r}}
	err := m.eachLine("%", func(words [][]byte) error {
		if m.stride > 0 {
			return m.readNeighbours(words)
		}
		if len(words) == 0 {
			return nil
		}
		var ok bool
		if m.metisHeader, ok = parseMETISHeader(words); !ok {
			return malformed(words, "nodes edges [format]")
		}
		return m.announce(m.nodes, 2*m.announced)
	})
	if err != nil {
		return err
	}
	// Editors drop the blank lines of isolated nodes from the end, so it is the
	// edges that show whether the file is whole.
	if listed, announced := r.edges.listed, m.announced; listed != announced || m.lines < m.nodes {
		if err := m.checkCount("edge", announced, listed/2); err != nil {
			return err
		}
	}
	return m.finish(1)
}

func (m *metis) readNeighbours(words [][]byte) error {
	if m.lines++; len(words) == 0 {
		return nil
	}
	if m.lines > m.nodes {
		return fault.At(0, "the header announces %s, but there are more lines", fault.Count(m.nodes, "node")).
			Use("format", "Mend the header; if the file lists edges, use --format edges")
	}
	if len(words) < m.lead || (len(words)-m.lead)%m.stride != 0 {
		return malformed(words, "neighbour weight neighbour weight …")
	}
	source := []byte(strconv.Itoa(m.lines))
	for i := m.lead; i < len(words); i += m.stride {
		var weight []byte
		if m.stride == 2 {
			weight = words[i+1]
		}
		if err := m.joinWords(source, words[i], weight); err != nil {
			return err
		}
	}
	return nil
}
