package graphio

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// metisHeader is the first line of a METIS file: "nodes edges [format [constraints]]".
// Line i after it lists the neighbours of node i.
type metisHeader struct {
	nodes, edges int
	lead         int // the numbers before a line's neighbours, which size and weigh its node
	stride       int // the numbers for each neighbour: 2 if edges have weights
}

func parseMETISHeader(words [][]byte) (h metisHeader, ok bool) {
	values, ok := counts(words)
	if !ok || len(values) < 2 || len(values) > 4 {
		return h, false
	}
	values = append(values, 0, 0)
	flags, constraints := values[2], max(values[3], 1)
	h = metisHeader{nodes: values[0], edges: values[1], lead: flags/100 + flags/10%10*constraints, stride: 1 + flags%10}
	return h, h.nodes > 1 && constraints < 1<<16 && slices.Contains([]int{0, 1, 10, 11, 100, 101, 110, 111}, flags)
}

// isMETIS tells the format from an edge list under a line of counts, by what
// only an adjacency list has: line u names v just when line v names u.
func isMETIS(g glimpse) bool {
	const mostLines = 2000
	first, rest := g.firstLine("%")
	h, ok := parseMETISHeader(bytes.Fields(first))
	if !ok {
		return false
	}
	arcs, widths := map[[2]int]bool{}, map[int]bool{}
	lines, whole := 0, g.whole
	for line := range bytes.Lines(rest[min(len(first)+1, len(rest)):]) {
		if line[0] == '%' {
			continue
		}
		if lines == mostLines || !g.whole && line[len(line)-1] != '\n' {
			whole = false
			break
		}
		values, ok := counts(bytes.Fields(line))
		if lines++; !ok {
			return g.hinted && len(widths) > 1
		}
		if len(values) > 0 {
			widths[len(values)] = true
		}
		for i := h.lead; i < len(values); i += h.stride {
			arcs[[2]int{lines, values[i]}] = true
		}
	}
	mirrored, broken := 0, lines > h.nodes
	for arc := range arcs {
		switch u, v := arc[0], arc[1]; {
		case v < 1 || v > h.nodes || v <= lines && !arcs[[2]int{v, u}]:
			broken = true
		case v <= lines && u != v:
			mirrored++
		}
	}
	if broken {
		return g.hinted && len(widths) > 1
	}
	return whole && len(arcs) == 2*h.edges && 2*h.edges == mirrored || len(widths) > 1 && (g.hinted || mirrored > 2) || !whole && (g.hinted || mirrored > 2)
}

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
		return m.announce(m.nodes, 2*m.metisHeader.edges)
	})
	if err != nil {
		return err
	}
	// Editors drop the blank lines of isolated nodes from the end, so it is the
	// edges that show whether the file is whole.
	if listed, announced := r.edges.listed, m.metisHeader.edges; listed != announced || m.lines < m.nodes {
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
