package graphio

import (
	"runtime"

	"github.com/twoforest/twoforest/kc/graph"
)

// Limits bound what a file may cost. Past one, reading stops with an error that
// matches [ErrLimit]. A field left at 0 takes its value from [DefaultLimits].
type Limits struct {
	// Bytes bounds the size of the input, both as given and unpacked.
	Bytes int64 `json:"bytes,omitempty"`
	// Document bounds the size, unpacked, of what must be held in memory whole:
	// a workbook, a zip archive that arrives as a stream, a map's points, and a DOT
	// file, which may be an eighth as large.
	Document int64 `json:"document,omitempty"`
	// Nodes bounds the nodes.
	Nodes int `json:"nodes,omitempty"`
	// Edges bounds the edges as the file lists them, repeats included.
	Edges int `json:"edges,omitempty"`
	// Line bounds the bytes in a line or, in a format that ignores line ends,
	// in one tag, word or edge.
	Line int `json:"line,omitempty"`
	// Depth bounds the nesting of tags, brackets and subgraphs.
	Depth int `json:"depth,omitempty"`
}

// DefaultLimits returns the limits that apply where none are given. They are
// lower on WebAssembly, whose memory ends at 4 GiB.
func DefaultLimits() Limits {
	if runtime.GOARCH == "wasm" {
		return Limits{Bytes: 2 << 30, Document: 128 << 20, Nodes: 10e6, Edges: 40e6, Line: 16 << 20, Depth: 100}
	}
	return Limits{Bytes: 32 << 30, Document: 512 << 20, Nodes: 100e6, Edges: 500e6, Line: 16 << 20, Depth: 100}
}

func (l Limits) withDefaults() Limits {
	d := DefaultLimits()
	return Limits{
		Bytes:    positiveOr(l.Bytes, d.Bytes),
		Document: positiveOr(l.Document, d.Document),
		Nodes:    min(positiveOr(l.Nodes, d.Nodes), graph.MaxEdges),
		Edges:    min(positiveOr(l.Edges, d.Edges), graph.MaxEdges),
		Line:     positiveOr(l.Line, d.Line),
		Depth:    positiveOr(l.Depth, d.Depth),
	}
}

func positiveOr[T int | int64](value, fallback T) T {
	if value > 0 {
		return value
	}
	return fallback
}
