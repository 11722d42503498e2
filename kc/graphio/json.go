package graphio

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

func isJSON(g glimpse) bool {
	_, rest := g.firstLine("")
	if len(rest) == 0 || rest[0] != '{' && rest[0] != '[' {
		return false
	}
	next := bytes.TrimSpace(rest[1:])
	return g.hinted || len(next) == 0 || bytes.ContainsAny(next[:1], `"{[]}`)
}

// nodeLink reads the JSON of d3, NetworkX, graphology, Cytoscape, vis.js and the
// JSON Graph Format, and bare arrays of edges. It holds one node or edge at a time.
type nodeLink struct {
	ration
	decoder *json.Decoder
	depth   int
	nodes   []jsonNode
	graphs  int
}

type jsonNode struct {
	id, label string
	line      int
}

func readJSON(r *reading) error {
	j := &nodeLink{ration: ration{reading: r}}
	j.decoder = json.NewDecoder(&j.ration)
	j.decoder.UseNumber()
	r.records.fallback = "value"
	token, err := j.token()
	if err == nil {
		err = j.readGraph(token)
	}
	if err != nil {
		return j.explain(err)
	}
	switch _, err := j.token(); {
	case err == nil:
		return fault.At(r.text.Number(), "more JSON follows the graph").Fix("Put all the edges in one array")
	case !errors.Is(err, io.EOF):
		return j.explain(err)
	}
	return j.declareNodes()
}

func (j *nodeLink) explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) && errors.Is(j.err, io.EOF) {
		return fault.CutShort(j.text.Number(), "the JSON ends before all its brackets are closed")
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fault.At(j.text.Number(), "this is not valid JSON: %v", syntax).Fix("Mend the file, or export it again")
	}
	return err
}

func (j *nodeLink) token() (json.Token, error) {
	token, err := j.decoder.Token()
	switch token {
	case json.Delim('{'), json.Delim('['):
		if j.depth++; j.depth > j.options.Limits.Depth {
			return nil, j.tooDeep()
		}
	case json.Delim('}'), json.Delim(']'):
		j.depth--
	}
	return token, err
}

// each visits the members of the object or array that open begins, with each
// one's key and first token. A value of another kind has no members.
func (j *nodeLink) each(open json.Token, visit func(key string, first json.Token) error) error {
	if _, nested := open.(json.Delim); !nested {
		return nil
	}
	for {
		token, err := j.token()
		if err != nil || token == json.Delim('}') || token == json.Delim(']') {
			return err
		}
		var key string
		if open == json.Delim('{') {
			key, _ = token.(string)
			if token, err = j.token(); err != nil {
				return err
			}
		}
		if err := visit(key, token); err != nil {
			return err
		}
	}
}

func (j *nodeLink) skip(_ string, first json.Token) error {
	j.used = 0
	return j.each(first, j.skip)
}

func (j *nodeLink) readGraph(open json.Token) error {
	if open == json.Delim('[') {
		return j.each(open, j.readElement)
	}
	return j.each(open, func(key string, first json.Token) error {
		switch j.used = 0; strings.ToLower(key) {
		case "nodes", "vertices":
			return j.each(first, j.readNode)
		case "edges", "links":
			return j.each(first, j.readEdge)
		case "graph", "elements", "data", "options":
			if first == json.Delim('{') || key == "elements" {
				return j.readGraph(first)
			}
		case "graphs":
			return j.each(first, j.readOneOfSeveral)
		case "directed", "type":
			j.edges.directed = j.edges.directed || first == true || first == "directed"
		}
		return j.skip(key, first)
	})
}

func (j *nodeLink) readOneOfSeveral(key string, first json.Token) error {
	if j.graphs++; j.graphs == 1 {
		return j.readGraph(first)
	}
	if j.graphs == 2 {
		j.noteOtherGraphs()
	}
	return j.skip(key, first)
}

// flatten returns the plain values of a node or an edge, with those that its
// library keeps one level down. An end that is a whole node stands for its id.
func (j *nodeLink) flatten(open json.Token) (attributes []attribute, err error) {
	err = j.each(open, func(key string, first json.Token) error {
		if _, nested := first.(json.Delim); !nested {
			if first != nil {
				attributes = append(attributes, attribute{key, scalar(first)})
			}
			return nil
		}
		inner, err := j.flatten(first)
		switch {
		case first != json.Delim('{'):
		case key == "source" || key == "target":
			attributes = append(attributes, attribute{key, takeAttribute(&inner, "id", "index", "name")})
		case slices.Contains([]string{"", "data", "attributes", "metadata", "properties"}, key):
			attributes = append(attributes, inner...)
		}
		return err
	})
	return attributes, err
}

func scalar(token json.Token) string {
	switch value := token.(type) {
	case json.Number:
		if whole, ok := names.Whole(value.String()); ok {
			return strconv.Itoa(whole)
		}
		return value.String()
	case bool:
		return strconv.FormatBool(value)
	}
	text, _ := token.(string)
	return text
}

// readElement reads a member of an array that may mix nodes and edges.
func (j *nodeLink) readElement(_ string, first json.Token) error {
	return j.readItem(first, func(line int, attributes []attribute) error {
		isEnd := func(a attribute) bool {
			return slices.Contains([]string{"source", "target", "from", "to"}, strings.ToLower(a.name))
		}
		if first == json.Delim('[') || slices.ContainsFunc(attributes, isEnd) {
			return j.addEdge(line, first, attributes)
		}
		return j.addNode(line, "", attributes)
	})
}

func (j *nodeLink) readNode(key string, first json.Token) error {
	if _, nested := first.(json.Delim); !nested {
		key = scalar(first)
	}
	return j.readItem(first, func(line int, attributes []attribute) error { return j.addNode(line, key, attributes) })
}

func (j *nodeLink) readEdge(_ string, first json.Token) error {
	return j.readItem(first, func(line int, attributes []attribute) error { return j.addEdge(line, first, attributes) })
}

func (j *nodeLink) readItem(first json.Token, add func(line int, attributes []attribute) error) error {
	j.used = 0
	line := j.text.Number()
	attributes, err := j.flatten(first)
	if err != nil {
		return err
	}
	return add(line, attributes)
}

func (j *nodeLink) addNode(line int, id string, attributes []attribute) error {
	if id == "" {
		id = takeAttribute(&attributes, "id", "key")
	}
	if j.nodes = append(j.nodes, jsonNode{id, takeAttribute(&attributes, "label", "name"), line}); len(j.nodes) > j.options.Limits.Nodes {
		return j.edges.tooManyNodes(line)
	}
	return nil
}

func (j *nodeLink) addEdge(line int, open json.Token, attributes []attribute) error {
	if open == json.Delim('[') {
		for i := range attributes {
			if i >= 3 && attributes[i].name == "" {
				return fault.At(line, "an edge as an array is [source, target] or [source, target, weight]").Fix("Save a matrix as CSV instead")
			}
			if attributes[i].name == "" {
				attributes[i].name = [...]string{"source", "target", "weight"}[i]
			}
		}
	}
	source, target := takeAttribute(&attributes, "source", "from"), takeAttribute(&attributes, "target", "to")
	takeAttribute(&attributes, "key")
	return j.record(line, source, target, attributes)
}

// declareNodes matches the ends of the edges to the nodes: by their ids, their
// labels or, as d3 allows, their places in the list.
func (j *nodeLink) declareNodes() error {
	keys := []func(i int, node jsonNode) string{
		func(_ int, node jsonNode) string { return node.id },
		func(_ int, node jsonNode) string { return node.label },
		func(i int, _ jsonNode) string { return strconv.Itoa(i) },
	}
	best, most := keys[0], -1
	for _, key := range keys {
		found := map[int32]bool{}
		for i, node := range j.nodes {
			if u, ok := j.edges.names.Find(key(i, node)); ok {
				found[u] = true
			}
		}
		if len(found) > most {
			best, most = key, len(found)
		}
	}
	for i, node := range j.nodes {
		label := node.label
		if label == "" {
			label = node.id
		}
		if id := best(i, node); id != "" {
			if err := j.declare(node.line, id, label); err != nil {
				return err
			}
		}
	}
	return nil
}
