// Package numbered reads the formats whose header announces a number of nodes, and
// whose lines name them by number.
package numbered

import (
	"bytes"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// numbered is what those formats share.
type numbered struct {
	*reading.Reading
	size     int // as announced
	splitter table.Scanner
	words    [][]byte
}

// eachLine calls visit with the words of each line that is not a comment. A
// blank line has none.
func (n *numbered) eachLine(comments string, visit func(words [][]byte) error) error {
	n.splitter.Separator = table.Blanks
	return n.Text.Each(func(line []byte) error {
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
	return n.Edges.Expect(0, nodes, edges)
}

// nodeNumber reads a number from 1 to the announced size.
func (n *numbered) nodeNumber(word []byte) (int, error) {
	value, ok := names.Count(word)
	if !ok || value < 1 || value > n.size {
		return 0, fault.At(0, "%s is not a node from 1 to %s", fault.Quote(word), fault.Digits(n.size)).Fix("Mend the line, or the count in the header")
	}
	return value, nil
}

// join adds an edge between two nodes, given by their numbers in the file.
func (n *numbered) join(a, b int, weight float64, attributes ...reading.Attribute) error {
	return n.Link(n.Text.Number(), n.Edges.Names.NumberOfInteger(a), n.Edges.Names.NumberOfInteger(b), weight, attributes)
}

// joinWords adds an edge from its words. The weight is nil if it has none.
func (n *numbered) joinWords(source, target, weight []byte, attributes ...reading.Attribute) error {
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
		if value, err = n.Weight(0, weight); err != nil {
			return err
		}
	}
	return n.join(a, b, value, attributes...)
}

// show adds an edge to the report's preview.
func (n *numbered) show(source, target, weight []byte) {
	if len(n.Report.Rows) == reading.PreviewRows {
		return
	}
	if weight == nil {
		n.PreviewRecord(string(source), string(target), nil)
		return
	}
	n.PreviewRecord(string(source), string(target), []reading.Attribute{reading.Attr("weight", string(weight))})
	n.MarkWeightColumn("weight")
}

// finish ends a file whose nodes are numbered from first, and whose weights have no name.
func (n *numbered) finish(first int) error {
	n.AddIsolated(first, n.size)
	return n.FinishBareWeights()
}

// checkCount compares what a header announced with what came.
func (n *numbered) checkCount(noun string, announced, found int) error {
	switch {
	case found < announced:
		return fault.CutShort(n.Text.Number(), "the header announces %s but the file ends after %s", fault.Count(announced, noun), fault.Digits(found))
	case found > announced:
		n.Note("The header announces %s, but the file holds %s. All were read.", fault.Count(announced, noun), fault.Digits(found))
	}
	return nil
}

// malformed refuses a line that lacks the given shape.
func malformed(words [][]byte, shape string) error {
	return fault.At(0, "%s is not of the form %q", fault.Quote(bytes.Join(words, []byte{' '})), shape).
		Use("Mend the line, check that the file is not cut short, or name another format with %s", remedy.Name("format"))
}
