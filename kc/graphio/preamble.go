package graphio

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// preamble is what SNAP and KONECT say in the comments above an edge list.
type preamble struct {
	known      bool // it is in the style of one of them, so the rows are plain edges
	directed   bool
	twoMode    bool // the columns number two different sets of nodes
	unweighted bool // a third column is only there to make room for a fourth
	edges      int  // the rows to come, or 0
	edgesLine  int
}

func readPreamble(comments []table.Row) (p preamble) {
	konect := false
	for i, comment := range comments {
		words := strings.Fields(strings.ToLower(comment.Cells[0][1:]))
		switch {
		case len(words) < 2:
		case i == 0 && comment.Cells[0][0] == '%' && slices.Contains([]string{"sym", "asym", "bip"}, words[0]):
			konect, p.directed, p.twoMode, p.unweighted = true, words[0] == "asym", words[0] == "bip", words[1] == "unweighted"
		case i == 1 && konect && table.Every(words, table.IsInteger):
			p.edges, _ = names.Integer(words[0])
			p.edgesLine = comment.Line
		case len(words) == 4 && words[0] == "nodes:" && words[2] == "edges:":
			p.edges, _ = names.Integer(words[3])
			p.edgesLine = comment.Line
		case words[0] == "directed" && strings.HasPrefix(words[1], "graph"):
			p.directed = true
		}
	}
	p.known = konect || p.edges > 0
	return p
}

// check compares the rows read with the number announced.
func (p preamble) check(r *reading, skipped int) error {
	if p.twoMode {
		r.note(`The graph is bipartite, and numbers each side from 1. Its nodes are named "left 1", "right 1" and so on.`)
	}
	if rows := r.edges.listed + skipped; rows < p.edges {
		return fault.At(p.edgesLine, "the file announces %s but holds %s", fault.Count(p.edges, "edge"), fault.Digits(rows)).
			Use("skip", "It seems to be cut short: download it again. If it was shortened on purpose, use --skip "+fault.Digits(p.edgesLine))
	}
	return nil
}
