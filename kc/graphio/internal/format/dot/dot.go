// Package dot reads the first graph of a file in Graphviz's language, after "The
// DOT Language" and the grammar in Graphviz's library cgraph. The parsers to be had
// for Go lack "+" and HTML ids, keep no lines, and set no limit on nesting.
package dot

import (
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// A few bytes of DOT can stand for many edges, and all are held until the end.
const (
	documentShare = 8 // of the limit on documents, that the text may have
	bytesAnEdge   = 32
	longestChain  = 1_000_000
)

// parser reads by recursive descent, with one token ahead.
type parser struct {
	scanner
	ahead token
	err   error // the first; after it, ahead is the end
	depth int
	store
}

// Read reads a graph or a digraph, strict or not.
func Read(r *reading.Reading) error {
	p := &parser{scanner: scanner{Reading: r}, store: store{r: r, known: map[edgeKey]int{}}}
	p.advance()
	p.strict = p.accept("strict")
	if r.Edges.Directed = p.accept("digraph"); !r.Edges.Directed {
		p.expect("graph")
	}
	if p.ahead.kind >= id {
		p.id()
	}
	p.body(&scope{})
	p.accept(";")
	switch {
	case p.err != nil:
		return p.err
	case p.ahead.is("strict", "graph", "digraph"):
		r.NoteOtherGraphs()
		if _, err := io.Copy(io.Discard, r.Text); err != nil { // so that any checksum is met
			return err
		}
	case p.ahead.kind != end:
		p.unexpected()
		return p.err
	}
	return p.finish()
}

func (p *parser) advance() {
	if p.err == nil {
		var err error
		p.ahead, err = p.scan()
		p.fail(err)
	}
}

func (p *parser) fail(err error) {
	if p.err == nil && err != nil {
		p.err, p.ahead = err, token{}
	}
}

func (p *parser) unexpected() {
	if p.ahead.kind == end {
		p.fail(fault.CutShort(p.Text.Number(), "the DOT file ends before all its braces are closed"))
	}
	p.fail(fault.At(p.Text.Number(), "this is not valid DOT: unexpected %s", fault.Quote(p.ahead.text)).Fix("Mend the file, or export it again"))
}

func (p *parser) accept(marks ...string) bool {
	found := p.ahead.is(marks...)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(mark string) {
	if !p.accept(mark) {
		p.unexpected()
	}
}

// id reads a name, which may be strings joined by "+".
func (p *parser) id() string {
	first := p.ahead
	if first.kind < id {
		p.unexpected()
	}
	text := []byte(first.text)
	for p.advance(); first.kind == quoted && p.accept("+"); p.advance() {
		text = append(text, p.ahead.text...)
		if p.ahead.kind != quoted {
			p.unexpected()
		}
	}
	return string(text)
}

// body reads the statements between two braces.
func (p *parser) body(s *scope) {
	if p.depth++; p.depth > p.Options.Limits.Depth {
		p.fail(p.TooDeep(p.Text.Number()))
	}
	for p.expect("{"); p.err == nil && !p.accept("}"); p.accept(";") {
		p.statement(s)
	}
	p.depth--
}

func (p *parser) statement(s *scope) {
	switch {
	case p.accept("graph"):
		p.attributes()
	case p.accept("node"):
		s.defaults[ofNodes] = override(s.defaults[ofNodes], p.attributes())
	case p.accept("edge"):
		s.defaults[ofEdges] = override(s.defaults[ofEdges], p.attributes())
	case p.ahead.kind < id:
		p.chain(s, p.subgraph(s))
	default:
		if name := p.id(); p.accept("=") {
			p.id()
		} else {
			p.chain(s, p.nodeList(s, name))
		}
	}
}

// chain reads the rest of a -- {b c} -- d, which joins each node of a link to each of the next.
func (p *parser) chain(s *scope, first *scope) {
	links, line, link := []*scope{first}, p.Text.Number(), "--"
	if p.Edges.Directed {
		link = "->"
	}
	for p.accept(link) {
		if p.ahead.kind < id {
			links = append(links, p.subgraph(s))
		} else {
			links = append(links, p.nodeList(s, p.id()))
		}
		if len(links) > longestChain {
			p.fail(fault.At(line, "one statement has more than %s links", fault.Digits(longestChain)).Beyond("Save a graph of this size as an edge list"))
		}
	}
	own := p.attributes()
	if len(links) == 1 && first.parent == nil {
		p.describe(first.nodes, own)
	}
	for i := 1; i < len(links) && p.err == nil; i++ {
		p.fail(p.join(line, links[i-1].nodes, links[i].nodes, s.inherited(ofEdges), own))
	}
}

// nodeList reads the rest of "a:port, b". It returns them as a scope with no parent.
func (p *parser) nodeList(s *scope, name string) *scope {
	list := &scope{}
	for ; p.err == nil; name = p.id() {
		for i := 0; i < 2 && p.accept(":"); i++ {
			p.id()
		}
		u, err := p.node(s, p.Text.Number(), name)
		p.fail(err)
		list.nodes = append(list.nodes, u)
		if !p.accept(",") {
			break
		}
	}
	return list
}

// subgraph returns a subgraph with all its nodes, those from earlier openings too.
func (p *parser) subgraph(parent *scope) *scope {
	name := ""
	if p.accept("subgraph") && p.ahead.kind >= id {
		name = p.id()
	}
	s := parent.child(name)
	p.body(s)
	return s
}

// attributes reads any lists in square brackets.
func (p *parser) attributes() (list []reading.Attribute) {
	for p.accept("[") {
		for p.err == nil && !p.accept("]") {
			name := p.id()
			p.expect("=")
			list = override(list, []reading.Attribute{reading.Attr(name, p.id())})
			p.accept(";", ",")
		}
	}
	return list
}
