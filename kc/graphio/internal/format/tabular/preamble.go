package tabular

import (
	"cmp"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// preamble is what SNAP and KONECT say in the comments above an edge list.
type preamble struct {
	known                bool // it is in the style of one of them, so the rows are plain edges
	directed, undirected bool
	twoMode              bool // the columns number two different sets of nodes
	unweighted           bool // a third column is only there to make room for a fourth
	weighted             bool // it holds weights, whatever they look like
	ratings              bool // and these are on a scale with no natural 0
	dynamic              bool // it holds +1 where an edge comes, and −1 where it goes
	edges                int  // the rows to come, or 0
	edgesLine            int
}

func readPreamble(comments []table.Row) (p preamble) {
	konect := false
	for i, comment := range comments {
		words := strings.Fields(strings.ToLower(comment.Cells[0][1:]))
		switch {
		case len(words) < 2:
		case i == 0 && comment.Cells[0][0] == '%' && slices.Contains([]string{"sym", "asym", "bip"}, words[0]):
			// The KONECT Handbook, by Jérôme Kunegis, lists these words under "File Formats".
			konect, p.directed, p.twoMode = true, words[0] == "asym", words[0] == "bip"
			p.undirected = !p.directed
			p.unweighted, p.dynamic, p.ratings = words[1] == "unweighted", words[1] == "dynamic", words[1] == "weighted" || words[1] == "multiweighted"
			p.weighted = p.ratings || slices.Contains([]string{"positive", "posweighted", "multiposweighted", "signed", "multisigned"}, words[1])
		case i == 1 && konect && table.Every(words, table.IsInteger):
			p.edges, _ = names.Integer(words[0])
			p.edgesLine = comment.Line
		case len(words) == 4 && words[0] == "nodes:" && words[2] == "edges:":
			p.edges, _ = names.Integer(words[3])
			p.edgesLine = comment.Line
		case words[0] == "directed" && strings.HasPrefix(words[1], "graph"):
			p.directed = true
		case words[0] == "undirected" && strings.HasPrefix(words[1], "graph"):
			p.undirected = true
		}
	}
	p.known = konect || p.edges > 0
	return p
}

// check compares the rows read with the number announced.
func (p preamble) check(rows int) error {
	if rows < p.edges {
		return fault.At(p.edgesLine, "the file announces %s but holds %s", fault.Count(p.edges, "edge"), fault.Digits(rows)).
			Use("It seems to be cut short: download it again. If it was shortened on purpose, use %s", remedy.Set("skip", p.edgesLine))
	}
	return nil
}

// readChanges reads a list in which edges come and go, and keeps those that are
// there at the end. The rows need not be in the order of their times.
func (l *edgeList) readChanges(source, target int) error {
	type change struct {
		time  float64
		added bool
		line  int
	}
	var pairs [][2]int32
	latest, e := map[[2]int32]change{}, &l.R.Edges
	l.Roles[table.Change] = max(source, target) + 1
	err := l.Each(func() error {
		sign, _ := number.Plain(l.Cells[l.Roles[table.Change]].Text)
		if sign != 1 && sign != -1 {
			return fault.At(0, "the header says that edges come and go, but this row has neither +1 nor -1").Use("To take every row for an edge, use %s", remedy.Set("weight", "none"))
		}
		c := change{added: sign > 0, line: l.Line}
		if column := l.Roles[table.Change] + 1; column < len(l.Cells) {
			c.time, _ = number.Plain(l.Cells[column].Text)
		}
		l.nameSides(source, target)
		u, v, err := l.Ends(source, target)
		if !l.preamble.directed {
			u, v = min(u, v), max(u, v)
		}
		earlier, found := latest[[2]int32{u, v}]
		if !found {
			pairs = append(pairs, [2]int32{u, v})
		}
		if !found || c.time >= earlier.time {
			latest[[2]int32{u, v}] = c
		}
		l.undone++
		return cmp.Or(err, e.Expect(0, len(e.Names.List), l.undone))
	})
	for _, pair := range pairs {
		if c := latest[pair]; c.added && err == nil {
			l.undone--
			err = e.Add(c.line, pair[0], pair[1], 1)
		}
	}
	l.R.Note("Edges come and go in this file. Those that are there at the end were read; for all, use %s.", remedy.Set("weight", "none"))
	return err
}
