package protocol

import (
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio"
)

const (
	// Load reads the graph file that comes with it, or runs a generator, and
	// makes the graph the engine's own. If it fails, the engine keeps the graph
	// that it had, and the error's Detail is the graphio.Report so far.
	Load Op[LoadParams, Progress, Graph] = "load"

	// Identify says whether the file that comes with it is plainly one of updates, of contacts or of nodes.
	// Otherwise it gives no kind.
	Identify Op[LoadParams, None, FileKind] = "identify"

	// Fetch gives back the engine's graph, in its binary form. For a chain, that has
	// an edge for each arc.
	Fetch Op[FetchParams, None, None] = "fetch"
)

// FileKind is what a user's file is for.
type FileKind string

// The kinds of file that the engine reads.
const (
	GraphFile   FileKind = "graph"
	UpdateFile  FileKind = "updates"
	ContactFile FileKind = "contacts"
	NodeFile    FileKind = "nodes"
)

// LoadParams is part of the user's saved work, so its JSON is a stored format.
type LoadParams struct {
	Name      string          `json:"name"`
	Options   graphio.Options `json:"options"`
	Generator *Recipe         `json:"generator,omitempty"` // in place of a file
	// Entries are changed, in order, in the matrix of the chain that the file holds.
	Entries []Entry `json:"entries,omitempty"`
	// Nodes is a second file, whose bytes follow those of the first.
	Nodes *NodeTable `json:"nodes,omitempty"`
}

// NodeTable is a file with the nodes' coordinates and labels.
type NodeTable struct {
	Name string `json:"name"`
	Size int64  `json:"size"`
}

// Recipe is a call of a generator.
type Recipe struct {
	Kind   string    `json:"kind"`
	Values []float64 `json:"values"` // in the order of its parameters
	Seed   uint64    `json:"seed"`
}

// Graph describes the engine's graph.
type Graph struct {
	Size
	Weighted   bool           `json:"weighted"`
	Components int            `json:"components"`
	Largest    Size           `json:"largest"`
	Degrees    []int          `json:"degrees"` // entry i counts the largest component's nodes with 2^i to 2^(i+1) − 1 neighbours
	Report     graphio.Report `json:"report"`
	Remedies   Remedies       `json:"remedies,omitempty"`
	// Alternatives are those of the report that are worth showing, with their values.
	Alternatives []answers.Alternative `json:"alternatives,omitempty"`
	// Kind is empty for an undirected graph. OneWay says that there is no such graph
	// with the same walk, so that whatever has no directed form is refused.
	Kind   chain.Kind `json:"kind,omitempty"`
	OneWay bool       `json:"one_way,omitempty"`
}

// Reducible reports whether it is a Markov chain that has no κ as a whole. Of any other graph in pieces, the largest stands for it.
func (g *Graph) Reducible() bool { return g.OneWay && g.Kind != chain.Directed && g.Components > 1 }

// Remedies has, for each of a reader's notes that advises values, what to lay over the reading options to follow it.
type Remedies map[string][]map[string]any

// Size counts a graph.
type Size = answers.Size

// FetchParams chooses what Fetch gives.
type FetchParams struct {
	Largest bool `json:"largest"` // only the largest component
}
