// Package ucinet reads the DL language, after "UCINET 6 for Windows: User's Guide"
// by Steve Borgatti, Martin Everett and Linton Freeman.
package ucinet

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// header is all that comes before "data:".
type header struct {
	sizes    [2]int // rows and columns
	twoMode  bool
	matrices int
	format   string
	diagonal bool
	labels   [2][]string
	embedded [2]bool
	titles   []string // of the matrices
}

// The two sides of a matrix.
const (
	row = iota
	column
)

// word is a word of the file. A quoted one is never a keyword.
type word struct {
	text   string
	quoted bool
}

// split parts a line at blanks, commas and any other marks given. A colon among those stays as a word.
func split(line, marks string) (words []word, err error) {
	for line = strings.TrimLeft(line, " \t,"); line != ""; line = strings.TrimLeft(line, " \t,") {
		switch end := strings.IndexAny(line, " \t,"+marks); {
		case line[0] == '"' || line[0] == '\'' && strings.Contains(line[1:], "'"):
			text, rest, closed := strings.Cut(line[1:], line[:1])
			if !closed {
				return nil, fault.At(0, "a quote opens here and is not closed").Fix("Close it, or check that the file is not cut short")
			}
			words, line = append(words, word{text, true}), rest
		case end == 0:
			if line[0] == ':' {
				words = append(words, word{text: ":"})
			}
			line = line[1:]
		case end < 0:
			return append(words, word{text: line}), nil
		default:
			words, line = append(words, word{text: line[:end]}), line[end:]
		}
	}
	return words, nil
}

// readHeader returns too the words that follow "data:" on its line.
func readHeader(r *reading.Reading) (h header, rest []word, err error) {
	var words []word
	for {
		line, err := r.Text.Line()
		if errors.Is(err, io.EOF) {
			return h, nil, fault.CutShort(r.Text.Number(), `the file ends before its "data:"`)
		}
		var more []word
		if err == nil {
			more, err = split(string(line), "=:")
		}
		if err == nil {
			err = r.Edges.Expect(0, (len(words)+len(more))/2-100, 0)
		}
		if err != nil {
			return h, nil, fault.OnLine(r.Text.Number(), err)
		}
		for i := range more {
			if c := (cursor{more[i:]}); c.take("data", ":") || len(more) == 1 && c.take("data") {
				h, err = parseHeader(cursor{append(words, more[:i]...)})
				return h, c.words, err
			}
		}
		words = append(words, more...)
	}
}

// cursor moves along the header's words.
type cursor struct{ words []word }

// take passes over some keywords if they come next. Each may be given as "one|other".
func (c *cursor) take(keywords ...string) bool {
	for i, spellings := range keywords {
		if i >= len(c.words) || c.words[i].quoted || !slices.Contains(strings.Split(spellings, "|"), strings.ToLower(c.words[i].text)) {
			return false
		}
	}
	c.words = c.words[len(keywords):]
	return true
}

func (c *cursor) next() string {
	if len(c.words) == 0 {
		return ""
	}
	text := c.words[0].text
	c.words = c.words[1:]
	return text
}

// The keywords that come in several spellings.
const (
	labels   = "labels|label|lab"
	columns  = "col|column|columns|cols"
	matrices = "matrix|level|matrices"
	formats  = "fullmatrix|fm|upperhalf|uh|lowerhalf|lh|edgelist1|el1|edgelist2|el2|nodelist1|nl1|nodelist1b|nl1b|nodelist2|nl2"
)

// list takes labels, up to the next keyword.
func (c *cursor) list() (list []string) {
	for len(c.words) > 0 {
		if ahead := *c; ahead.take("row|"+columns+"|"+matrices, labels) || ahead.take(labels, "embedded|:") || ahead.take("format", formats) || ahead.take("diagonal", "absent|present") {
			break
		}
		list = append(list, c.next())
	}
	return list
}

func parseHeader(c cursor) (header, error) {
	h := header{matrices: 1, format: "fullmatrix", diagonal: true}
	c.take("dl")
	for len(c.words) > 0 {
		keyword := c.words[0].text
		sides := []int{row, column}
		if c.take("row") {
			sides = sides[:1]
		} else if c.take(columns) {
			sides = sides[1:]
		}
		switch {
		case c.take(":"), c.take("diagonal", "present"):
		case c.take("n|nr|nc|nm"):
			count, ok := names.Count([]byte(c.next()))
			if !ok {
				return h, fault.At(0, "%s has no number after it", fault.Quote(keyword)).Fix(`Write it as in "DL n=5"`)
			}
			h.setCount(strings.ToLower(keyword), count)
		case c.take("diagonal", "absent"):
			h.diagonal = false
		case c.take("format"):
			c.take(":")
			if h.format = c.next(); !(&cursor{[]word{{text: h.format}}}).take(formats) {
				return h, fault.At(0, "DL's format %s is not read", fault.Quote(h.format)).Fix("Export the network as fullmatrix or edgelist1")
			}
		case c.take(labels, "embedded"), c.take("embedded"):
			for _, side := range sides {
				h.embedded[side] = true
			}
		case c.take(matrices, labels):
			c.take(":")
			h.titles = c.list()
		case c.take(labels):
			c.take(":")
			list := c.list()
			for _, side := range sides {
				h.labels[side] = list
			}
		default:
			return h, fault.At(0, "%s is not a keyword of DL", fault.Quote(keyword)).Fix(`Mend the lines above "data:"`)
		}
	}
	return h, h.settle()
}

func (h *header) setCount(keyword string, count int) {
	switch keyword {
	case "n":
		h.sizes = [2]int{count, count}
	case "nr":
		h.sizes[row], h.twoMode = count, true
	case "nc":
		h.sizes[column], h.twoMode = count, true
	default:
		h.matrices = max(count, 1)
	}
}

// settle spells out the format, and checks the counts against the labels.
func (h *header) settle() error {
	h.format = strings.NewReplacer("fm", "fullmatrix", "uh", "upperhalf", "lh", "lowerhalf", "el1", "edgelist1", "el2", "edgelist2", "nl", "nodelist").Replace(strings.ToLower(h.format))
	if h.sizes[row] == 0 || h.sizes[column] == 0 {
		return fault.At(0, "the header does not count the nodes").Fix(`Begin the file as in "DL n=5"`)
	}
	for side, list := range h.labels {
		if list != nil && len(list) != h.sizes[side] {
			return fault.At(0, "the header counts %s but has %s", fault.Count(h.sizes[side], "node"), fault.Count(len(list), "label")).Fix("Put quotes around labels with spaces, or mend the count")
		}
	}
	if h.embedded[row] != h.embedded[column] && !h.twoMode {
		if strings.Contains(h.format, "list") {
			h.embedded = [2]bool{true, true}
		} else {
			return fault.At(0, "only one side of the matrix has its labels embedded").Fix(`Label both sides, and write "labels embedded"`)
		}
	}
	// UCINET writes a square matrix with nr and nc too, and then labels both sides alike.
	alike := h.sizes[row] == h.sizes[column] && (h.labels[row] != nil && slices.Equal(h.labels[row], h.labels[column]) || h.embedded[row] && h.embedded[column] && h.format == "fullmatrix")
	h.twoMode = h.twoMode && !alike || strings.HasSuffix(h.format, "2")
	if h.twoMode && h.format != "fullmatrix" && !strings.HasSuffix(h.format, "2") {
		h.twoMode = false
		if h.sizes[row] != h.sizes[column] {
			return fault.At(0, "the format %s needs as many rows as columns", h.format).Fix("Use edgelist2, nodelist2 or fullmatrix")
		}
	}
	return nil
}
