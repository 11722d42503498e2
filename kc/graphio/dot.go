//go:build !lite

package graphio

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// A DOT file's syntax tree is many times its size, and the parser follows
// a chain a -- b -- c by recursion.
const (
	dotShare    = 8 // of the limit on documents
	dotLinks    = 1_000_000
	dotDefaults = 64 // the edge attributes that a scope keeps
)

// graphviz reads the first graph of a DOT file. The parser keeps no positions,
// so only faults of syntax have a line.
type graphviz struct {
	*reading
	strict map[[2]string][]attribute // the edges so far, if repeats are forbidden
	pairs  [][2]string               // the same, in order
	joined int
}

func readDOT(r *reading) error {
	limit := r.options.Limits.Document / dotShare
	source, err := io.ReadAll(io.LimitReader(r.text, limit+1))
	if err != nil {
		return err
	}
	if int64(len(source)) > limit {
		return fault.Limit(0, "document", "the DOT file is larger than %s bytes", limit)
	}
	if err := r.checkDOTNesting(source); err != nil {
		return err
	}
	file, err := dot.ParseBytes(source)
	if err != nil {
		return explainDOT(err)
	}
	if len(file.Graphs) > 1 {
		r.noteOtherGraphs()
	}
	g, first := graphviz{reading: r}, file.Graphs[0]
	if r.edges.directed = first.Directed; first.Strict {
		g.strict = map[[2]string][]attribute{}
	}
	_, err = g.statements(first.Stmts, nil)
	for _, pair := range g.pairs {
		if err == nil {
			err = r.record(0, pair[0], pair[1], g.strict[pair])
		}
	}
	return err
}

// checkDOTNesting counts braces, and links, outside strings and comments.
func (r *reading) checkDOTNesting(source []byte) error {
	depth, links := 0, 0
	skipTo := func(i int, end string) int {
		if n := bytes.Index(source[i:], []byte(end)); n >= 0 {
			return i + n + len(end) - 1
		}
		return len(source)
	}
	for i := 0; i < len(source); i++ {
		switch next := string(source[i:min(i+2, len(source))]); {
		case next[0] == '"':
			for i++; i < len(source) && source[i] != '"'; i++ {
				if source[i] == '\\' {
					i++
				}
			}
		case next == "/*":
			i = skipTo(i+2, "*/")
		case next == "//" || next[0] == '#':
			i = skipTo(i, "\n")
		case next == "--" || next == "->":
			links++
		case next[0] == '}':
			depth--
		case next[0] == '{':
			depth++
		}
		if depth > r.options.Limits.Depth {
			return r.tooDeep(bytes.Count(source[:i], []byte{'\n'}) + 1)
		}
	}
	if links > dotLinks {
		return fault.At(0, "the DOT file has more than %s edges", fault.Digits(dotLinks)).Beyond("Save a graph of this size as an edge list")
	}
	return nil
}

// explainDOT takes the line from a message such as "3:14: error: expected …".
func explainDOT(err error) error {
	place, problem, _ := strings.Cut(err.Error(), ": error: ")
	digits, _, _ := strings.Cut(place, ":")
	line, _ := strconv.Atoi(digits)
	if strings.HasSuffix(problem, "end-of-file") {
		return fault.CutShort(line, "the DOT file ends before all its braces are closed")
	}
	if _, found, ok := strings.Cut(problem, "; got: "); ok {
		problem = "unexpected " + found
	}
	return fault.At(line, "this is not valid DOT: %s", fault.Clip(cmp.Or(problem, place), 100)).Fix("Mend the file, or export it again")
}

// statements reads a graph or subgraph, and returns the nodes that it names.
func (g *graphviz) statements(statements []ast.Stmt, defaults []attribute) (nodes []string, err error) {
	for _, statement := range statements {
		var named []string
		switch s := statement.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				defaults = override(defaults, dotAttributes(s.Attrs))
			}
		case *ast.NodeStmt:
			named, err = g.vertex(s.Node, defaults)
		case *ast.Subgraph:
			named, err = g.vertex(s, defaults)
		case *ast.EdgeStmt:
			named, err = g.chain(s, defaults)
		}
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, named...)
	}
	return nodes, nil
}

func (g *graphviz) vertex(vertex ast.Vertex, defaults []attribute) ([]string, error) {
	if node, ok := vertex.(*ast.Node); ok {
		id := unquoteDOT(node.ID)
		return []string{id}, g.declare(0, id, "")
	}
	subgraph, _ := vertex.(*ast.Subgraph)
	nodes, err := g.statements(subgraph.Stmts, defaults)
	slices.Sort(nodes)
	return slices.Compact(nodes), err
}

// chain reads a -- {b c} -- d, which joins each node of a link to each of the next.
func (g *graphviz) chain(s *ast.EdgeStmt, defaults []attribute) ([]string, error) {
	sources, err := g.vertex(s.From, defaults)
	all, own := slices.Clone(sources), dotAttributes(s.Attrs)
	for link := s.To; link != nil && err == nil; link = link.To {
		var targets []string
		if targets, err = g.vertex(link.Vertex, defaults); err == nil {
			err = g.join(sources, targets, defaults, own)
		}
		sources, all = targets, append(all, targets...)
	}
	return all, err
}

func (g *graphviz) join(sources, targets []string, defaults []attribute, own []attribute) error {
	// A few bytes can ask for millions of edges, so this is held to the limit on
	// documents, at 32 bytes an edge, as well as to that on edges.
	g.joined += len(sources) * len(targets)
	if most := g.options.Limits.Document / 32; int64(g.joined) > most {
		return fault.Limit(0, "document", "the DOT file stands for more than %s edges", most)
	}
	if err := g.edges.expect(0, 0, g.joined); err != nil {
		return err
	}
	for _, source := range sources {
		if err := g.ctx.Err(); err != nil {
			return err
		}
		for _, target := range targets {
			if err := g.add(source, target, defaults, own); err != nil {
				return err
			}
		}
	}
	return nil
}

// add takes an edge. A strict graph has one edge for a pair of nodes, and naming
// it again changes its attributes, so its edges wait until the end.
func (g *graphviz) add(source, target string, defaults []attribute, own []attribute) error {
	if g.strict == nil {
		return g.record(0, source, target, override(defaults, own))
	}
	pair := [2]string{source, target}
	if !g.edges.directed && target < source {
		pair = [2]string{target, source}
	}
	if earlier, found := g.strict[pair]; found {
		defaults = earlier
	} else {
		g.pairs = append(g.pairs, pair)
	}
	g.strict[pair] = override(defaults, own)
	return nil
}

func dotAttributes(list []*ast.Attr) []attribute {
	attributes := make([]attribute, len(list))
	for i, a := range list {
		attributes[i] = attribute{unquoteDOT(a.Key), unquoteDOT(a.Val)}
	}
	return override(nil, attributes)
}

// override returns the defaults, with the changes made in turn.
func override(defaults, changes []attribute) []attribute {
	if len(changes) == 0 {
		return defaults
	}
	attributes := slices.Clone(defaults)
	for _, a := range changes {
		if takeAttribute(&attributes, a.name); len(attributes) < dotDefaults || strings.EqualFold(a.name, "weight") {
			attributes = append(attributes, a)
		}
	}
	return attributes
}

func unquoteDOT(id string) string {
	if len(id) < 2 || id[0] != '"' {
		return id
	}
	return strings.ReplaceAll(id[1:len(id)-1], `\"`, `"`)
}
