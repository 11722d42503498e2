//go:build !lite

package graphio

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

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
		case first == json.Delim('['): // a tuple of Python's
			if key == "id" || key == "source" || key == "target" {
				attributes = append(attributes, attribute{key, tuple(inner)})
			}
		case key == "source" || key == "target":
			attributes = append(attributes, attribute{key, takeAttribute(&inner, "id", "index", "name")})
		case slices.Contains([]string{"", "data", "attributes", "metadata", "properties"}, key):
			attributes = append(attributes, inner...)
		}
		return err
	})
	return attributes, err
}

func tuple(members []attribute) string {
	values := make([]string, len(members))
	for i, member := range members {
		values[i] = member.value
	}
	return "(" + strings.Join(values, ", ") + ")"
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
		if row := j.edges.listed; len(attributes) == 3 && row < 3 && attributes[row].value == "0" {
			j.zeroDiagonal++
		}
		for i := range attributes {
			if i >= 3 && attributes[i].name == "" {
				return matrixInJSON(line)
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
