package numbered

import (
	"bytes"
	"math/bits"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Graph6 reads the first graph of a file in graph6, sparse6 or digraph6, after
// "Description of graph6, sparse6 and digraph6 encodings" by Brendan McKay. Nodes
// are numbered from 0.
func Graph6(r *reading.Reading) error {
	n, graphs := numbered{Reading: r}, 0
	err := r.Text.Each(func(line []byte) error {
		if _, after, found := bytes.Cut(line[:min(len(line), 14)], []byte("6<<")); found {
			line = line[min(len(line), 14)-len(after):]
		}
		if line = bytes.TrimSpace(line); len(line) == 0 {
			return nil
		}
		if graphs++; graphs == 2 {
			r.NoteOtherGraphs()
		}
		if graphs > 1 {
			return nil
		}
		return n.readSixes(line)
	})
	if err != nil {
		return err
	}
	return n.finish(0)
}

// sixes holds six bits in each printable character, the highest first.
type sixes struct {
	text []byte
	used int
}

func (s *sixes) left() int { return 6*len(s.text) - s.used }

// take returns the number in the next bits, which must be there.
func (s *sixes) take(bits int) (value int) {
	for range bits {
		value = value<<1 | int(s.text[s.used/6]-'?')>>(5-s.used%6)&1
		s.used++
	}
	return value
}

// size reads the count of nodes, in 6, 18 or 36 bits.
func (s *sixes) size() (n int, ok bool) {
	width := 6
	for _, wider := range []int{18, 36} {
		if s.left() > 0 && s.text[s.used/6] == '~' {
			s.used, width = s.used+6, wider
		}
	}
	if s.left() < width {
		return 0, false
	}
	return s.take(width), true
}

func (n *numbered) readSixes(line []byte) error {
	kind, s := line[0], sixes{text: line}
	if kind == ':' || kind == '&' {
		s.text = line[1:]
	}
	if i := bytes.IndexFunc(s.text, func(r rune) bool { return r < '?' || r > '~' }); i >= 0 {
		return fault.At(0, "%s can't be part of graph6", fault.Quote(s.text[i:i+1])).Use("Export the graph again, or name another format with %s", remedy.Name("format"))
	}
	size, ok := s.size()
	if err := n.announce(size, 0); err != nil {
		return err
	}
	pairs := size * (size - 1) / 2
	n.Edges.Directed, n.Edges.Undirected = kind == '&', kind != '&'
	if kind == '&' {
		pairs = size * size
	}
	switch {
	case ok && kind == ':':
		return n.readSparseSixes(&s)
	case !ok || s.left() < pairs:
		return fault.CutShort(0, "the line is too short for a graph of %s", fault.Count(size, "node"))
	case s.left() >= pairs+6:
		return fault.At(0, "the line is too long for a graph of %s", fault.Count(size, "node")).Use("Export the graph again, or name another format with %s", remedy.Name("format"))
	}
	for u := range size {
		others := u
		if kind == '&' {
			others = size
		}
		for v := range others {
			if s.take(1) == 1 {
				if err := n.joinShown(u, v); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// readSparseSixes reads steps of a bit and a number. The bit moves on to the next
// node; a larger number jumps to that node, and any other is its neighbour.
func (n *numbered) readSparseSixes(s *sixes) error {
	width := max(1, bits.Len(uint(max(n.size-1, 0))))
	for u := 0; s.left() > width; {
		u += s.take(1)
		switch v := s.take(width); {
		case u >= n.size || v >= n.size: // padding
			return nil
		case v > u:
			u = v
		default:
			if err := n.joinShown(v, u); err != nil {
				return err
			}
		}
	}
	return nil
}

func (n *numbered) joinShown(u, v int) error {
	if len(n.Report.Rows) < reading.PreviewRows {
		n.show([]byte(strconv.Itoa(u)), []byte(strconv.Itoa(v)), nil)
	}
	return n.join(u, v, 1)
}
