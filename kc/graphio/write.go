package graphio

import (
	"io"
	"path"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/export"
)

// EdgeColumn is a number for each edge, such as a score, to write beside it.
type EdgeColumn struct {
	Name string
	// Values are in the order of [graph.Graph.All]. NaN is no value.
	Values []float64
}

// Write writes g in the format "edges", "csv", "graphml" or "gexf". [Read] gives
// back the same nodes, edges and weights, and with [Options.Loops] the same
// loops.
//
// In "edges" and "csv", a node with no edge is a row that joins it to itself with
// weight 0. In "csv", a name that a spreadsheet would run as a formula begins
// with an apostrophe, which Read takes off.
func Write(w io.Writer, g *graph.Graph, format string, columns ...EdgeColumn) error {
	return (&Network{Graph: g}).Write(w, format, columns...)
}

// Write is the function [Write] for all that the network holds. If its links have
// directions or attributes, each is written as the file had it, with the columns'
// values for its pair of nodes. A column replaces any attribute of its name.
//
// It takes "geojson" too, if the nodes have coordinates. Of the nodes' attributes,
// "edges" and "csv" have room only for those.
func (n *Network) Write(w io.Writer, format string, columns ...EdgeColumn) error {
	var scores []export.Column
	for _, c := range columns {
		scores = append(scores, export.Column(c))
	}
	return export.Write(w, n.inward(), format, scores)
}

// WriteFormat returns the format for [Write] or [Network.Write] that a file's name
// asks for, and whether there is one.
func WriteFormat(name string) (format string, found bool) {
	for _, f := range Formats() {
		if slices.Contains([]string{"edges", "csv", "graphml", "gexf", "geojson"}, f.Name) && slices.Contains(f.Extensions, strings.ToLower(path.Ext(name))) {
			return f.Name, true
		}
	}
	return "", false
}
