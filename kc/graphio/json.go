//go:build !lite

package graphio

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// nodeLink reads the JSON of d3, NetworkX, graphology, Cytoscape, vis.js and the
// JSON Graph Format, and bare arrays of edges. It holds one node or edge at a time.
type nodeLink struct {
	ration
	decoder *json.Decoder
	depth   int
	nodes   []jsonNode
	graphs  int
	// zeroDiagonal counts the first three edges that would also fit a matrix.
	zeroDiagonal int
}

type jsonNode struct {
	id, label string
	line      int
}

func readJSON(r *reading) error {
	j := &nodeLink{ration: ration{reading: r}}
	j.decoder = json.NewDecoder(&pythonJSON{in: &j.ration})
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
	if j.zeroDiagonal == 3 && r.edges.listed == 3 {
		return matrixInJSON(1)
	}
	return j.declareNodes()
}

func matrixInJSON(line int) error {
	return fault.At(line, "these arrays look like the rows of a matrix, not like [source, target, weight]").Fix("Save the graph as CSV")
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
			return nil, j.tooDeep(j.text.Number())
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
