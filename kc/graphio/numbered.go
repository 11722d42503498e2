//go:build !lite

package graphio

import (
	"bytes"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// numbered is what the formats share whose header announces a number of nodes,
// and whose lines name them by number.
type numbered struct {
	*reading
	size     int // as announced
	splitter table.Scanner
	words    [][]byte
}

// eachLine calls visit with the words of each line that is not a comment. A
// blank line has none.
func (n *numbered) eachLine(comments string, visit func(words [][]byte) error) error {
	n.splitter.Separator = table.Blanks
	return n.text.Each(func(line []byte) error {
		if line = bytes.TrimSpace(line); len(line) > 0 && strings.IndexByte(comments, line[0]) >= 0 {
			return nil
		}
		if !n.splitter.Split(line) {
			return fault.At(0, "a quote opens here and is not closed").Fix("Close it, or check that the file is not cut short")
		}
		n.words = n.words[:0]
		for _, cell := range n.splitter.Cells {
			n.words = append(n.words, cell.Text)
		}
		return visit(n.words)
	})
}

// announce takes the header's counts.
func (n *numbered) announce(nodes, edges int) error {
	n.size = nodes
	return n.edges.expect(0, nodes, edges)
}

// nodeNumber reads a number from 1 to the announced size.
func (n *numbered) nodeNumber(word []byte) (int, error) {
	value, ok := wholeNumber(word)
	if !ok || value < 1 || value > n.size {
		return 0, fault.At(0, "%s is not a node from 1 to %s", fault.Quote(word), fault.Digits(n.size)).Fix("Mend the line, or the count in the header")
	}
	return value, nil
}

// join adds an edge between two nodes, given by their numbers in the file.
func (n *numbered) join(a, b int, weight float64) error {
	return n.edges.add(n.text.Number(), n.edges.names.NumberOfInteger(a), n.edges.names.NumberOfInteger(b), weight)
}

// joinWords adds an edge from its words. The weight is nil if it has none.
func (n *numbered) joinWords(source, target, weight []byte) error {
	n.show(source, target, weight)
	a, err := n.nodeNumber(source)
	if err != nil {
		return err
	}
	b, err := n.nodeNumber(target)
	if err != nil {
		return err
	}
	value := 1.0
	if weight != nil {
		if value, err = n.weight(0, weight); err != nil {
			return err
		}
	}
	return n.join(a, b, value)
}

// show adds an edge to the report's preview.
func (n *numbered) show(source, target, weight []byte) {
	if len(n.report.Rows) == previewRows {
		return
	}
	if weight == nil {
		n.previewRecord(string(source), string(target), nil)
		return
	}
	n.previewRecord(string(source), string(target), []attribute{{"weight", string(weight)}})
	n.markWeightColumn("weight")
}

// finish ends a file whose nodes are numbered from first, and whose weights have no name.
func (n *numbered) finish(first int) error {
	if n.edges.weighted {
		n.note("Took the weights from the file. To ignore them, use --unweighted.")
	}
	if chosen := n.options.Weight; chosen != "" && n.wantsWeights() && (chosen != "weight" || !n.edges.weighted) {
		return fault.At(0, "no edge has the attribute %s", fault.Quote(chosen)).Use("weight", "Leave out --weight")
	}
	n.addIsolated(first)
	return nil
}

// addIsolated adds the announced nodes that no line has named. It does not take
// the header's word for more of them than the rest of the file is worth.
func (n *numbered) addIsolated(first int) {
	e := &n.edges
	n.records.numbered = true
	if missing := n.size - len(e.names.List); missing > 1000+e.listed {
		n.note("Left out %s that the header counts and no line names.", fault.Count(missing, "node"))
		return
	}
	for i := range n.size {
		e.names.NumberOfInteger(first + i)
	}
}

// checkCount compares what a header announced with what came.
func (n *numbered) checkCount(noun string, announced, found int) error {
	switch {
	case found < announced:
		return fault.CutShort(n.text.Number(), "the header announces %s but the file ends after %s", fault.Count(announced, noun), fault.Digits(found))
	case found > announced:
		n.note("The header announces %s, but the file holds %s. All were read.", fault.Count(announced, noun), fault.Digits(found))
	}
	return nil
}

// malformed refuses a line that lacks the given shape.
func malformed(words [][]byte, shape string) error {
	return fault.At(0, "%s is not of the form %q", fault.Quote(bytes.Join(words, []byte{' '})), shape).
		Use("format", "Mend the line, check that the file is not cut short, or name another format with --format")
}
