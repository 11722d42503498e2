//go:build !lite

package graphio

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// pajek reads the first network of a .net or .paj file: its vertices, and all
// its sections of edges, arcs, lists and matrices.
type pajek struct {
	numbered
	section   string // in lower case, without its star
	done      bool   // the network has ended
	another   bool   // a second has begun
	firstMode int    // the nodes on one side of a two-mode network, or 0
	cell      int    // the entries read of the current matrix
}

func readPajek(r *reading) error {
	p := pajek{numbered: numbered{reading: r}}
	err := p.eachLine("%#", func(words [][]byte) error {
		switch {
		case len(words) == 0:
			return nil
		case bytes.HasPrefix(words[0], []byte("*")):
			return p.begin(words)
		case p.done:
			return nil
		}
		return p.readLine(words)
	})
	if err == nil {
		err = p.endMatrix()
	}
	if err != nil {
		return err
	}
	return p.finish(1)
}

func (p *pajek) begin(words [][]byte) error {
	if err := p.endMatrix(); err != nil {
		return err
	}
	switch p.section = strings.ToLower(string(words[0][1:])); {
	case p.section == "network" && p.size > 0:
		if !p.another {
			p.note("The file holds more than one network. Only the first was read.")
		}
		p.done, p.another = true, true
	case p.done || p.section == "network" || p.section == "description":
	case p.section == "vertices" && p.size == 0:
		size, ok := counts(words[1:])
		if !ok || len(size) == 0 || len(size) > 1 && size[1] >= size[0] {
			return malformed(words, "*Vertices count")
		}
		if len(size) > 1 {
			p.firstMode = size[1]
		}
		return p.announce(size[0], 0)
	case p.section == "arcs" || p.section == "arcslist" || p.section == "matrix" || p.section == "edges" || p.section == "edgeslist":
	case p.section == "partition" || p.section == "vector" || p.section == "permutation" || p.section == "cluster" || p.section == "hierarchy":
		p.done = true
	default:
		return fault.At(0, "%s is not a section that can come here", fault.Quote(words[0])).Fix("Use *Vertices once, and then *Edges, *Arcs, their lists or *Matrix")
	}
	return nil
}

func (p *pajek) readLine(words [][]byte) error {
	p.edges.directed = p.edges.directed || strings.HasPrefix(p.section, "arcs")
	switch p.section {
	case "vertices":
		id, err := p.nodeNumber(words[0])
		if err != nil || len(words) == 1 {
			return err
		}
		return p.declare(0, strconv.Itoa(id), string(words[1]))
	case "edges", "arcs":
		return p.readEdge(words)
	case "edgeslist", "arcslist":
		for _, target := range words[1:] {
			if err := p.joinWords(words[0], target, nil); err != nil {
				return err
			}
		}
	case "matrix":
		return p.readEntries(words)
	case "":
		return malformed(words, "*Vertices count")
	}
	return nil
}

// readEdge reads "u v", then perhaps a weight, and ignores how the edge is drawn.
func (p *pajek) readEdge(words [][]byte) error {
	if bytes.HasSuffix(words[0], []byte(":")) { // the number of its relation
		words = words[1:]
	}
	if len(words) < 2 {
		return malformed(words, "u v [weight]")
	}
	var weight []byte
	if len(words) > 2 && len(words[2]) > 0 {
		if _, ok := number.Plain(words[2]); ok || words[2][0] < 'A' {
			weight = words[2]
		}
	}
	return p.joinWords(words[0], words[1], weight)
}

// matrixSize returns a matrix's rows and columns. In a two-mode network they are
// its two sides.
func (p *pajek) matrixSize() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.size - p.firstMode
	}
	return p.size, p.size
}

func (p *pajek) readEntries(words [][]byte) error {
	rows, columns := p.matrixSize()
	for _, word := range words {
		if p.cell == rows*columns {
			return fault.At(0, "the matrix has more than %d by %d entries", rows, columns).Fix("Mend it, or the count after *Vertices")
		}
		source, target := p.cell/columns+1, p.firstMode+p.cell%columns+1
		p.cell++
		x, ok := number.Plain(word)
		if ok && x == 0 {
			continue
		}
		if ok && x == 1 { // zeros and ones alone are not weights
			word = nil
		}
		if err := p.joinWords([]byte(strconv.Itoa(source)), []byte(strconv.Itoa(target)), word); err != nil {
			return err
		}
	}
	return nil
}

func (p *pajek) endMatrix() error {
	if p.section != "matrix" || p.done {
		return nil
	}
	rows, columns := p.matrixSize()
	cells := p.cell
	p.cell = 0
	return p.checkCount("value", rows*columns, cells)
}
