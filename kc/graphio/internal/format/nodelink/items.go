package nodelink

import (
	"cmp"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

type node struct {
	item
	id, label string
	line      int
}

// neighbour is an entry in the row of the node at some place in the list.
type neighbour struct {
	place, line int
	attributes  []reading.Attribute
}

// readElement reads a member of an array that may mix nodes and edges.
func (j *nodeLink) readElement(_ string, first json.Token) error {
	return j.readItem(first, func(line int, flat item) error {
		has := func(keys ...string) bool { return reading.ValueOf(flat.attributes, keys...) != "" }
		plain := has("source", "from") && has("target", "to")
		if first == array || plain || !has("id") && (has("source", "target", "from", "to") || endKeys(flat.attributes, j.Options)[0] != "") {
			return j.addEdge(line, first, flat.attributes)
		}
		return j.addNode(line, "", flat)
	})
}

func (j *nodeLink) readNode(key string, first json.Token) error {
	if !isNested(first) {
		key = scalar(first)
	}
	return j.readItem(first, func(line int, flat item) error { return j.addNode(line, key, flat) })
}

func (j *nodeLink) readEdge(_ string, first json.Token) error {
	return j.readItem(first, func(line int, flat item) error { return j.addEdge(line, first, flat.attributes) })
}

// readNeighbours reads one row of NetworkX's adjacency form. Its node may not have come yet.
func (j *nodeLink) readNeighbours(_ string, row json.Token) error {
	j.rows++
	return j.each(row, func(_ string, first json.Token) error {
		return j.readItem(first, func(line int, flat item) error {
			if first != object {
				return matrixInJSON(line)
			}
			j.neighbours = append(j.neighbours, neighbour{j.rows - 1, line, flat.attributes})
			return j.Edges.Expect(line, 0, len(j.neighbours))
		})
	})
}

// addNeighbours leaves an undirected edge's second mention to the rule for mirror images.
func (j *nodeLink) addNeighbours() error {
	if j.rows > 0 && j.rows != len(j.nodes) {
		return fault.At(0, `the file has %s but %s of "adjacency"`, fault.Count(len(j.nodes), "node"), fault.Count(j.rows, "row")).Fix("Export it again")
	}
	for _, n := range j.neighbours {
		target := reading.TakeAttribute(&n.attributes, "id")
		reading.TakeAttribute(&n.attributes, "key")
		if err := j.Record(n.line, j.nodes[n.place].id, target, n.attributes); err != nil {
			return err
		}
	}
	return nil
}

func (j *nodeLink) readItem(first json.Token, add func(line int, flat item) error) error {
	j.Used = 0
	line := j.Text.Number()
	flat, err := j.flatten(first)
	if err != nil {
		return err
	}
	err = add(line, flat)
	if j.edgeLevel > 1 && !errors.Is(err, fault.ErrLimit) {
		j.pending, err = cmp.Or(j.pending, err), nil
	}
	return err
}

func (j *nodeLink) addNode(line int, id string, flat item) error {
	if id == "" {
		id = reading.TakeAttribute(&flat.attributes, "id", "key")
	}
	label := reading.TakeAttribute(&flat.attributes, "label", "name")
	if !j.Keeps() {
		flat.attributes = nil
	}
	if j.nodes = append(j.nodes, node{flat, id, label, line}); len(j.nodes) > j.Options.Limits.Nodes {
		return j.Edges.TooManyNodes(line)
	}
	return nil
}

func (j *nodeLink) addEdge(line int, open json.Token, attributes []reading.Attribute) error {
	keys := [2]string{"source", "target"}
	if open == array {
		if row := j.Edges.Listed; len(attributes) == 3 && row < 3 && attributes[row].Value == "0" {
			j.zeroDiagonal++
		}
		for i := range attributes {
			if i >= 3 && attributes[i].Name == "" {
				return matrixInJSON(line)
			}
			if attributes[i].Name == "" {
				attributes[i].Name = [...]string{"source", "target", "weight"}[i]
			}
		}
	} else if keys = j.ends; min(reading.FindAttribute(attributes, keys[0]), reading.FindAttribute(attributes, keys[1])) < 0 {
		keys = endKeys(attributes, j.Options)
		j.ends = keys
	}
	source, target := reading.TakeAttribute(&attributes, keys[0]), reading.TakeAttribute(&attributes, keys[1])
	reading.TakeAttribute(&attributes, "key")
	own, stated := number.Truth(reading.ValueOf(attributes, "directed"))
	if stated {
		j.Edges.Direct(own == 1)
	} else {
		j.Edges.Except(reading.ValueOf(attributes, "undirected") == "true")
	}
	place := j.Edges.Len()
	err := j.Record(line, source, target, attributes)
	if stated && own == 1 && j.Edges.Len() > place {
		j.arcs = append(j.arcs, place)
	}
	return err
}

// declareNodes matches the ends of the edges to the nodes: by their ids, their
// labels or, as d3 allows, their places in the list.
func (j *nodeLink) declareNodes() error {
	keys := []func(i int, n node) string{
		func(_ int, n node) string { return n.id },
		func(_ int, n node) string { return n.label },
		func(i int, _ node) string { return strconv.Itoa(i) },
	}
	best, most := keys[0], -1
	for _, key := range keys {
		found := map[int32]bool{}
		for i, n := range j.nodes {
			if u, ok := j.Edges.Names.Find(key(i, n)); ok {
				found[u] = true
			}
		}
		if len(found) > most {
			best, most = key, len(found)
		}
	}
	numeric := map[string]bool{}
	for i, n := range j.nodes {
		if was, found := numeric[n.id]; found && was != n.numericID {
			return fault.At(n.line, "one node has the number %s for its id, and another that text", fault.Quote(n.id)).Fix("Give each node an id of its own")
		}
		numeric[n.id] = n.numericID
		label := n.label
		if label == "" {
			label = n.id
		}
		if id := best(i, n); id != "" {
			if err := j.Declare(n.line, id, label, n.attributes...); err != nil {
				return err
			}
		}
	}
	return nil
}
