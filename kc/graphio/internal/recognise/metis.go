package recognise

import (
	"bytes"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

// METISHeader is the first line of a METIS file: "nodes edges [format [constraints]]".
// Line i after it lists the neighbours of node i.
type METISHeader struct {
	Nodes, Announced int // the second counts the edges
	Lead             int // the numbers before a line's neighbours, which size and weigh its node
	Stride           int // the numbers for each neighbour: 2 if edges have weights
}

// ParseMETISHeader reports whether words can be that line.
func ParseMETISHeader(words [][]byte) (h METISHeader, ok bool) {
	values, ok := names.Counts(words)
	if !ok || len(values) < 2 || len(values) > 4 {
		return h, false
	}
	values = append(values, 0, 0)
	flags, constraints := values[2], max(values[3], 1)
	h = METISHeader{Nodes: values[0], Announced: values[1], Lead: flags/100 + flags/10%10*constraints, Stride: 1 + flags%10}
	return h, h.Nodes > 1 && constraints < 1<<16 && slices.Contains([]int{0, 1, 10, 11, 100, 101, 110, 111}, flags)
}

// METIS tells the format from an edge list under a line of counts, by what
// only an adjacency list has: line u names v just when line v names u.
func METIS(g Glimpse) bool {
	const mostLines = 2000
	first, rest := g.FirstLine("%")
	h, ok := ParseMETISHeader(bytes.Fields(first))
	if !ok || h.Announced == 0 {
		return false
	}
	arcs, widths := map[[2]int]bool{}, map[int]bool{}
	lines, whole := 0, g.Whole
	for line := range bytes.Lines(rest[min(len(first)+1, len(rest)):]) {
		if line[0] == '%' {
			continue
		}
		if lines == mostLines || !g.Whole && line[len(line)-1] != '\n' {
			whole = false
			break
		}
		values, ok := names.Counts(bytes.Fields(line))
		lines++
		if !ok {
			return g.Hinted && len(widths) > 1
		}
		if len(values) > 0 {
			widths[len(values)] = true
		}
		for i := h.Lead; i < len(values); i += h.Stride {
			arcs[[2]int{lines, values[i]}] = true
		}
	}
	mirrored, broken := 0, lines > h.Nodes
	for arc := range arcs {
		switch u, v := arc[0], arc[1]; {
		case v < 1 || v > h.Nodes || v <= lines && !arcs[[2]int{v, u}]:
			broken = true
		case v <= lines && u != v:
			mirrored++
		}
	}
	if broken {
		return g.Hinted && len(widths) > 1
	}
	return whole && len(arcs) == 2*h.Announced && 2*h.Announced == mirrored || len(widths) > 1 && (g.Hinted || mirrored > 2) || !whole && (g.Hinted || mirrored > 2)
}
