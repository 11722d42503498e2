package graphio

import (
	"bytes"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

// metisHeader is the first line of a METIS file: "nodes edges [format [constraints]]".
// Line i after it lists the neighbours of node i.
type metisHeader struct {
	nodes     int
	announced int // edges
	lead      int // the numbers before a line's neighbours, which size and weigh its node
	stride    int // the numbers for each neighbour: 2 if edges have weights
}

func parseMETISHeader(words [][]byte) (h metisHeader, ok bool) {
	values, ok := counts(words)
	if !ok || len(values) < 2 || len(values) > 4 {
		return h, false
	}
	values = append(values, 0, 0)
	flags, constraints := values[2], max(values[3], 1)
	h = metisHeader{nodes: values[0], announced: values[1], lead: flags/100 + flags/10%10*constraints, stride: 1 + flags%10}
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
	return whole && len(arcs) == 2*h.announced && 2*h.announced == mirrored || len(widths) > 1 && (g.hinted || mirrored > 2) || !whole && (g.hinted || mirrored > 2)
}

// counts reads words that must all be whole numbers.
func counts(words [][]byte) (values []int, ok bool) {
	for _, word := range words {
		value, ok := wholeNumber(word)
		if !ok {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}

func wholeNumber(word []byte) (int, bool) {
	for len(word) > 1 && word[0] == '0' {
		word = word[1:]
	}
	return names.Integer(word)
}
