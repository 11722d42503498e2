package dot

import (
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// scope is the graph or a subgraph.
type scope struct {
	parent   *scope
	children map[string]*scope
	defaults [2][]reading.Attribute
	nodes    []int32
	has      map[int32]bool
}

// What defaults are for.
const (
	ofNodes = iota
	ofEdges
)

// child returns the subgraph of a name, which is new if the name is new or empty.
func (s *scope) child(name string) *scope {
	child := s.children[name]
	if child == nil {
		child = &scope{parent: s, has: map[int32]bool{}}
	}
	if name != "" {
		if s.children == nil {
			s.children = map[string]*scope{}
		}
		s.children[name] = child
	}
	return child
}

// inherited returns the defaults in force: a scope's own, over those that its parents have by now.
func (s *scope) inherited(of int) []reading.Attribute {
	if s.parent == nil {
		return s.defaults[of]
	}
	return override(s.parent.inherited(of), s.defaults[of])
}

// override returns attributes with the changes made in turn. Their case counts.
func override(attributes, changes []reading.Attribute) []reading.Attribute {
	const most = 64
	if len(changes) == 0 {
		return attributes
	}
	attributes = slices.Clone(attributes)
	for _, change := range changes {
		if i := slices.IndexFunc(attributes, func(a reading.Attribute) bool { return a.Name == change.Name }); i >= 0 {
			attributes[i] = change
		} else if len(attributes) < most || change.Name == "weight" {
			attributes = append(attributes, change)
		}
	}
	return attributes
}

// store holds the nodes and edges, whose attributes a later statement may change.
type store struct {
	r      *reading.Reading
	strict bool
	nodes  [][]reading.Attribute // only if they are kept
	edges  []edge
	known  map[edgeKey]int // the edges that can be named again
	spent  int64           // the edges asked for, and the places of nodes in subgraphs
}

type edge struct {
	source, target int32
	line           int
	attributes     []reading.Attribute
}

// edgeKey names an edge. A strict graph has one for a pair of nodes, and any other one for each key.
type edgeKey struct {
	source, target int32
	key            string
}

// spend holds what a short text can ask for to the limit on documents.
func (s *store) spend(count int) error {
	s.spent += int64(count)
	if most := s.r.Options.Limits.Document / bytesAnEdge; s.spent > most {
		return fault.Limit(0, "document", "the DOT file stands for more than %s edges", most)
	}
	return nil
}

// node returns a node, which becomes a member of a scope and of those around it.
func (s *store) node(in *scope, line int, name string) (int32, error) {
	if err := s.r.Declare(line, name, ""); err != nil {
		return 0, err
	}
	u := s.r.Edges.Node([]byte(name))
	if s.r.Keeps() && int(u) == len(s.nodes) {
		s.nodes = append(s.nodes, in.inherited(ofNodes))
	}
	places := 0
	for ; in.parent != nil && !in.has[u]; in = in.parent {
		in.has[u], in.nodes, places = true, append(in.nodes, u), places+1
	}
	return u, s.spend(places)
}

func (s *store) describe(nodes []int32, attributes []reading.Attribute) {
	for _, u := range nodes {
		if int(u) < len(s.nodes) {
			s.nodes[u] = override(s.nodes[u], attributes)
		}
	}
}

func (s *store) join(line int, sources, targets []int32, defaults, own []reading.Attribute) error {
	if err := cmp.Or(s.spend(len(sources)*len(targets)), s.r.Edges.Expect(line, 0, len(s.edges)+len(sources)*len(targets))); err != nil {
		return err
	}
	key, all := "", override(defaults, own)
	keyed := slices.IndexFunc(own, func(a reading.Attribute) bool { return a.Name == "key" })
	if keyed >= 0 && !s.strict {
		key = own[keyed].Value
	}
	for _, source := range sources {
		if err := s.r.Ctx.Err(); err != nil {
			return err
		}
		for _, target := range targets {
			name := edgeKey{source, target, key}
			if !s.r.Edges.Directed {
				name = edgeKey{min(source, target), max(source, target), key}
			}
			if i, found := s.known[name]; found && (s.strict || keyed >= 0) {
				s.edges[i].attributes = override(s.edges[i].attributes, own)
				continue
			}
			if s.strict || keyed >= 0 {
				s.known[name] = len(s.edges)
			}
			s.edges = append(s.edges, edge{source, target, line, all})
		}
	}
	return nil
}

// finish hands all over. An empty value is how Graphviz writes that there is none.
func (s *store) finish() error {
	given := func(attributes []reading.Attribute) []reading.Attribute {
		return slices.DeleteFunc(slices.Clone(attributes), func(a reading.Attribute) bool { return a.Value == "" || a.Value == `\N` || a.Name == "key" })
	}
	for u, attributes := range s.nodes {
		s.r.Describe(int32(u), given(attributes)...)
	}
	names, digraph := s.r.Edges.Names.List, s.r.Edges.Directed
	for _, e := range s.edges {
		attributes := given(e.attributes)
		arrow := reading.ValueOf(attributes, "dir")
		if arrow == "back" {
			e.source, e.target = e.target, e.source
			reading.TakeAttribute(&attributes, "dir")
		}
		s.r.Edges.Direct(arrow == "forward" || arrow == "back" || digraph && arrow != "both" && arrow != "none")
		if err := s.r.Record(e.line, names[e.source], names[e.target], attributes); err != nil {
			return err
		}
	}
	s.r.Edges.Undirected = !s.r.Edges.Directed
	return nil
}
