// Package nodelink reads graphs in JSON: that of d3, NetworkX, graphology, Cytoscape,
// vis.js and the JSON Graph Format, bare arrays of edges, and GeoJSON's lines.
package nodelink

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format/geometry"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// nodeLink holds one edge at a time. The lists of nodes and edges may be at the top
// or within a key such as "graph", where NetworkX keeps attributes of any name; so
// the lists nearest the top count, whichever come first.
type nodeLink struct {
	*walker
	nodes                []node
	nodeLevel, edgeLevel int // of the lists that count so far; 0 if there is none
	directed             int // the least level at which the file says so, or 0
	undirected           bool
	arcs                 []int // the edges that say for themselves that they are directed
	pending              error // about a list that a higher one may yet replace
	graphs               int
	ends                 [2]string // the keys of an edge's ends, if they are unusual
	neighbours           []neighbour
	rows                 int // of NetworkX's "adjacency"
	// zeroDiagonal counts the first three edges that would also fit a matrix.
	zeroDiagonal int
	geo          geoJSON
}

// Read reads any of those forms.
func Read(r *reading.Reading) error {
	j := &nodeLink{walker: newWalker(r)}
	j.geo = geoJSON{walker: j.walker, lines: geometry.Lines{Reading: r}}
	r.Fallback = "value"
	head, _, err := r.Text.Head()
	if first, rest, _ := bytes.Cut(bytes.TrimSpace(head), []byte("\n")); err == nil && bytes.Contains(first, []byte(`"Feature"`)) && !bytes.Contains(first, []byte(`"features"`)) &&
		bytes.HasSuffix(bytes.TrimSpace(first), []byte("}")) && len(rest) > 0 {
		return j.geo.readSequence()
	}
	token, err := j.token()
	if err == nil {
		err = j.readGraph(token, 1)
	}
	if err != nil {
		return j.explain(err)
	}
	switch _, err := j.token(); {
	case err == nil:
		return fault.At(r.Text.Number(), "more JSON follows the graph").Fix("Put all the edges in one array")
	case !errors.Is(err, io.EOF):
		return j.explain(err)
	case j.geo.found && j.edgeLevel == 0:
		return j.geo.finish()
	case j.pending != nil:
		return j.pending
	case j.zeroDiagonal == 3 && r.Edges.Listed == 3:
		return matrixInJSON(1)
	}
	r.SetFormat("json")
	if j.nodeLevel > j.edgeLevel {
		j.nodes = nil
	}
	if j.undirected && j.directed == 0 && j.arcs != nil {
		r.Edges.DirectOnly(j.arcs)
	}
	r.Edges.Directed = r.Edges.Directed || j.directed > 0 && j.directed <= j.edgeLevel
	r.Edges.Undirected = j.undirected && !r.Edges.Directed
	if err := j.addNeighbours(); err != nil {
		return err
	}
	return j.declareNodes()
}

func matrixInJSON(line int) error {
	return fault.At(line, "these arrays look like the rows of a matrix, not like [source, target, weight]").Fix("Save the graph as CSV")
}

// readGraph reads an object or array that lies within so many others, counting itself.
func (j *nodeLink) readGraph(open json.Token, level int) error {
	if open == array {
		if !j.countsForEdges(level) || !j.countsForNodes(level) {
			return j.skip("", open)
		}
		return j.each(open, j.readElement)
	}
	return j.each(open, func(key string, first json.Token) error {
		j.Used = 0
		switch strings.ToLower(key) {
		case "nodes", "vertices":
			if isNested(first) && j.countsForNodes(level) {
				return j.each(first, j.readNode)
			}
		case "edges", "links":
			if isNested(first) && j.countsForEdges(level) {
				return j.each(first, j.readEdge)
			}
		case "adjacency":
			if first == array && j.countsForEdges(level) {
				return j.each(first, j.readNeighbours)
			}
		case "options": // graphology's, about this same graph
			if first == object {
				return j.each(first, func(key string, first json.Token) error {
					j.noticeDirected(key, first, level)
					return j.skip(key, first)
				})
			}
		case "graph", "elements", "data":
			if first == object || key == "elements" {
				return j.readGraph(first, level+1)
			}
		case "graphs":
			return j.each(first, func(_ string, first json.Token) error { return j.readOneOfSeveral(first, level+1) })
		case "directed", "type":
			j.noticeDirected(key, first, level)
			if first == "Topology" && level == 1 {
				return fault.At(0, "this is TopoJSON").Fix("Export its lines as GeoJSON, for instance with mapshaper")
			}
			if level == 1 && key == "type" && !isNested(first) {
				j.geo.topType = first
			}
		case reading.Attribution:
			if credit, isText := first.(string); isText && level == 1 {
				j.DescribeGraph(reading.Attribution, credit)
			}
		case "features", "geometry", "geometries", "coordinates", "crs":
			if level == 1 && isNested(first) {
				return j.geo.read(key, first)
			}
		}
		return j.skip(key, first)
	})
}

func (j *nodeLink) noticeDirected(key string, value json.Token, level int) {
	j.undirected = j.undirected || key == "directed" && value == false || key == "type" && value == "undirected"
	if (key == "directed" && value == true || key == "type" && (value == "directed" || value == "mixed")) && (j.directed == 0 || level < j.directed) {
		j.directed = level
	}
}

// countsForEdges reports whether a list at a level is to be read, and forgets any that it replaces.
func (j *nodeLink) countsForEdges(level int) bool {
	if level < j.edgeLevel {
		j.Forget()
		j.pending, j.neighbours, j.arcs, j.rows, j.zeroDiagonal, j.ends = nil, nil, nil, 0, 0, [2]string{}
	}
	if j.edgeLevel == 0 || level < j.edgeLevel {
		j.edgeLevel = level
	}
	return level == j.edgeLevel
}

func (j *nodeLink) countsForNodes(level int) bool {
	if j.nodeLevel == 0 || level < j.nodeLevel {
		j.nodeLevel, j.nodes = level, nil
	}
	return level == j.nodeLevel
}

func (j *nodeLink) readOneOfSeveral(first json.Token, level int) error {
	if j.graphs++; j.graphs == 1 {
		return j.readGraph(first, level)
	}
	if j.graphs == 2 {
		j.NoteOtherGraphs()
	}
	return j.skip("", first)
}
