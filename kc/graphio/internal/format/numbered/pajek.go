package numbered

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// pajek reads the first network of a .net or .paj file: its vertices, and all
// its sections of edges, arcs, lists and matrices. A project's partitions and
// vectors, before the network or after it, become attributes of the nodes.
type pajek struct {
	numbered
	section   string // in lower case, without its star
	relation  []reading.Attribute
	networks  int  // those that have begun
	named     bool // the last heading was *Network
	aside     bool // the lines are not the first network's
	firstMode int  // the nodes on one side of a two-mode network, or 0
	cell      int  // the entries read of the current matrix

	vectors  []reading.Values
	inVector bool
}

// Pajek follows "Pajek: Reference Manual", by Vladimir Batagelj and Andrej Mrvar.
func Pajek(r *reading.Reading) error {
	p := pajek{numbered: numbered{Reading: r}}
	err := p.eachLine("%#", func(words [][]byte) error {
		switch {
		case len(words) == 0:
		case bytes.HasPrefix(words[0], []byte("*")):
			return p.begin(words)
		case !p.aside:
			return p.readLine(words)
		case p.inVector:
			vector := &p.vectors[len(p.vectors)-1]
			vector.Values = append(vector.Values, string(words[0]))
			return p.Edges.Expect(0, len(vector.Values), 0)
		}
		return nil
	})
	if err == nil {
		err = p.endMatrix()
	}
	if err == nil {
		err = p.finish(1)
	}
	for _, vector := range p.vectors {
		for i := 0; len(vector.Values) == p.size && i < p.size; i++ {
			if u, found := r.Edges.Names.Find(strconv.Itoa(i + 1)); found {
				r.Describe(u, reading.Attr(vector.Name, vector.Values[i]))
			}
		}
	}
	return err
}

func (p *pajek) begin(words [][]byte) error {
	if err := p.endMatrix(); err != nil {
		return err
	}
	named := p.named
	p.section, p.relation = strings.ToLower(string(words[0][1:])), nil
	p.named = p.section == "network"
	switch p.section {
	case "network":
		if p.networks++; p.networks == 2 {
			p.Note("The file holds more than one network. Only the first was read.")
		}
		p.aside, p.inVector = p.networks > 1, false
	case "partition", "vector", "permutation", "cluster", "hierarchy":
		p.aside, p.inVector = true, p.Keeps() && len(p.vectors) < reading.MostKept && (p.section == "partition" || p.section == "vector")
		if p.inVector {
			p.vectors = append(p.vectors, reading.Values{Name: cmp.Or(string(bytes.Join(words[1:], []byte{' '})), p.section)})
		}
	case "description":
		p.named = named
	case "vertices":
		if !p.aside {
			return p.readSize(words, named)
		}
	case "arcs", "arcslist", "matrix", "edges", "edgeslist":
		if p.networks == 1 { // they go on after a partition of its vertices
			p.aside, p.inVector = false, false
		}
		if !p.aside && p.section == "matrix" && p.firstMode == 0 {
			p.Edges.Matrix, p.Edges.Square = true, true
		}
		if len(words) > 2 && bytes.HasPrefix(words[1], []byte(":")) {
			p.relation = append(p.relation, reading.Attr("relation", string(words[2])))
		}
	default:
		if !p.aside {
			return p.misplaced(words)
		}
	}
	return nil
}

func (p *pajek) misplaced(words [][]byte) error {
	return fault.At(0, "%s is not a section that can come here", fault.Quote(words[0])).Fix("Use *Vertices once, and then *Edges, *Arcs, their lists or *Matrix")
}

func (p *pajek) readSize(words [][]byte, named bool) error {
	if p.size > 0 {
		return p.misplaced(words)
	}
	size, ok := names.Counts(words[1:])
	if !ok || len(size) == 0 || len(size) > 1 && size[1] >= size[0] {
		return malformed(words, "*Vertices count")
	}
	if !named {
		p.networks++
	}
	if len(size) > 1 {
		p.firstMode = size[1]
	}
	return p.announce(size[0], 0)
}

func (p *pajek) readLine(words [][]byte) error {
	if strings.HasPrefix(p.section, "arcs") || strings.HasPrefix(p.section, "edges") {
		p.Edges.Direct(p.section[0] == 'a')
		p.Edges.Matrix, p.Edges.Square = false, false
	}
	switch p.section {
	case "vertices":
		id, err := p.nodeNumber(words[0])
		if err != nil || len(words) == 1 {
			return err
		}
		var place []reading.Attribute
		if p.Keeps() && len(words) > 3 && number.Is(string(words[2])) && number.Is(string(words[3])) {
			place = append(place, reading.Attr("x", string(words[2])), reading.Attr("y", string(words[3])))
		}
		return p.Declare(0, strconv.Itoa(id), string(words[1]), place...)
	case "edges", "arcs":
		return p.readEdge(words)
	case "edgeslist", "arcslist":
		for _, target := range words[1:] {
			if err := p.joinWords(words[0], bytes.TrimPrefix(target, []byte("-")), nil, p.relation...); err != nil {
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
	return p.joinWords(words[0], words[1], weight, p.relation...)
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
		if err := p.joinWords([]byte(strconv.Itoa(source)), []byte(strconv.Itoa(target)), word, p.relation...); err != nil {
			return err
		}
	}
	return nil
}

func (p *pajek) endMatrix() error {
	if p.section != "matrix" || p.aside {
		return nil
	}
	rows, columns := p.matrixSize()
	cells := p.cell
	p.cell = 0
	return p.checkCount("value", rows*columns, cells)
}
