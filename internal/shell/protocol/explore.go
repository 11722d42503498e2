package protocol

import (
	"github.com/twoforest/twoforest/internal/draw/scene"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc/track"
)

// Layout gives places, as float32, to the nodes of the graph that comes with it in binary form.
const Layout Op[LayoutParams, Progress, None] = "layout"

// LayoutParams says which layout is meant.
type LayoutParams struct {
	// Own asks for a layout of the graph's own, from Start if that is given. Otherwise each node
	// lies where its namesake does in the one layout of the engine's graph.
	Own   bool      `json:"own,omitempty"`
	Start []float32 `json:"start,omitempty"`
}

// These are for the atlas of the engine's graph: its largest component, with all that has been
// found out about it. Each [Version] has its own. Measure adds to that, and the others fail as [Behind]
// until Open has ended, for any version.
const (
	Open    Op[None, Progress, Findings]          = "atlas.open"
	Measure Op[MeasureParams, Progress, Findings] = "atlas.measure"
	Paint   Op[Look, None, Painted]               = "atlas.paint" // the bytes are the scene
	Rows    Op[RowsParams, None, Page]            = "atlas.rows"
	Pick    Op[PickParams, None, Picked]          = "atlas.pick"
	Titles  Op[[]string, None, map[string]string] = "atlas.titles" // of nodes, by their names
	// Export gives "nodes" or "edges" as CSV, or the graph with its scores in a format that graphio writes.
	Export Op[string, None, None] = "atlas.export"
)

// Question is one of the things to find out.
type Question string

// The questions. One that scores every node or every
// edge is also the key of its column, and so is stored in saved work.
const (
	AskBottlenecks Question = "bottlenecks"
	AskGauge       Question = "gauge"
	AskClusters    Question = "clusters"
	AskEnding      Question = "ending"

	CentralityColumn = "centrality"
	HittingColumn    = "hitting"
	DeltaColumn      = "delta"   // of arcs
	RemovalColumn    = "removal" // of nodes
	ClusterColumn    = "cluster"
	EndingColumn     = "time_to_end"
	ContrastColumn   = "hitting_change" // against another version
)

// MeasureParams names a question.
type MeasureParams struct {
	Question Question `json:"question"`
	Seed     uint64   `json:"seed"`
	Count    int      `json:"count,omitempty"` // of clusters

	// Against has the edits of the version that a contrast is with. Names has what to call that, and then this one.
	Against []track.Update `json:"against,omitempty"`
	Names   [2]string      `json:"names,omitzero"`
}

// Findings is all that is known so far, in brief.
type Findings struct {
	Explanation *answers.Explanation // nil until the bottlenecks have been sought
	Sites       []Site               // for each bottleneck
	Standing    *answers.Standing
	Clustering  *answers.Clustering
	Heads       []Ranked            // of each of its clusters, the node where the walk spends most time
	Ending      *answers.Passage    // of a chain that is reducible, with the first few times
	Scores      map[string]Extremes // by the column's key
	Contrast    *Contrast
	Notes       []string // of all the answers

	NodeColumns, EdgeColumns []Column
	Merged                   int // clusters that are drawn in place of the nodes, if there are too many
	Placed                   bool
	Metric                   bool // distances are in metres
	MedianWeight             float64
	MedianLength             float64 // of the edges, from end to end, as a search measures distance
}

// Contrast sets a version beside another.
type Contrast struct {
	Before, After Summary
	Gain, Lose    int      // the nodes that both have, and whose hitting time is surely shorter or longer
	Better, Worse []Ranked // the first few of each
	Sampled       bool
}

// Summary is κ of a version, and its first few bottlenecks.
type Summary struct {
	Name string
	answers.Explanation
	Places []string // of each bottleneck: its foremost edge
}

// Painted comes with a scene.
type Painted struct {
	Legend  []scene.Key
	Changes []Ranked // the last few edges whose weight is not as it was loaded, with what became of each
	Changed int
	CutOff  []Ranked // the first few of the nodes that have left the largest component
	Lost    int
	Frame   *Frame // of the look's Shot
}

// Site is where a bottleneck is.
type Site struct {
	Across []Ranked // the first few
	Links  int      // edges or arcs across, in all
	Camera scene.Camera
}

// Extremes has the first few nodes or edges by a score, and the last.
type Extremes struct {
	Highest, Lowest []Ranked
	Bridges         []Ranked // the first few of those that cut others off, where that is not in the score
	Bridging        int
	Samples         int // 0 if the score is exact
}

// Item is a node, or with V an edge, by name. Its JSON is a stored format.
type Item struct {
	U string `json:"u"`
	V string `json:"v,omitempty"`
}

// Ranked is an item with what to call it, and its score as text.
type Ranked struct {
	Item
	Title, Score string
	CutOff       int
}

// Column is a measure or an attribute.
type Column struct {
	Key, Label string
	Numeric    bool
}

// Look is how to draw the atlas. Its JSON is a stored format. A column is named by its key; one
// that is not there is taken for none.
type Look struct {
	NodeColour string `json:"node_colour"`
	NodeSize   string `json:"node_size"`
	EdgeColour string `json:"edge_colour"`
	EdgeSize   string `json:"edge_size"`
	NoNames    bool   `json:"no_names,omitempty"`
	Bottleneck int    `json:"bottleneck,omitempty"` // from 1; its sides take the place of the colours
	Picked     *Item  `json:"picked,omitempty"`     // two nodes need not be joined
	Proposed   []Item `json:"proposed,omitempty"`   // new edges
	Table      Table  `json:"table"`                // what its filter leaves out is faded
	Shot       *Shot  `json:"shot,omitempty"`       // takes the place of the colours; it is never stored
}

// Table is a list of the nodes or of the edges. Its JSON is a stored format.
type Table struct {
	Edges     bool   `json:"edges,omitempty"`
	Sort      string `json:"sort,omitempty"` // a column's key, or none for the names
	Ascending bool   `json:"ascending,omitempty"`
	Filter    string `json:"filter,omitempty"` // text that a row must hold, or a bound such as "> 5"
	// Bounded is the key of the column that a bound is on. With none it is the sorted column.
	// If that has no numbers, it is the first that has.
	Bounded string `json:"bounded,omitempty"`
}

// MostEnding is the most live states whose times a view lists.
const MostEnding = 50

// PageRows is the most rows of a [Page].
const PageRows = 20

// RowsParams asks for the page that has a row, or else the item if that is in the list.
type RowsParams struct {
	Table
	Row  int   `json:"row"`
	Item *Item `json:"item"`
}

// Page is a part of a table.
type Page struct {
	First, Total int
	Bounded      string // the label of the column that the filter is a bound on, if it is one
	Columns      []Column
	Rows         []Row
}

// Row has a cell for each column.
type Row struct {
	Item
	Title string
	Cells []string
}

// PickParams names an item, or a node or an edge by its number in the scene. Search is a name as typed.
// With From, a node stands for the pair of the two. Of several with a name, a search takes the one that follows After.
type PickParams struct {
	Item, After *Item
	Node, Edge  *int
	Search      string
	From        string
}

// Picked is an item and all that is known of it. If a search has no match it has the nearest instead,
// or says that the match is Outside the largest component.
type Picked struct {
	Row
	Columns []Column
	Camera  scene.Camera
	X       float64 // of its middle, in the scene
	Nearest []string
	Outside bool

	Match, Matches int // its place among all that a search found

	Weight, Back       float64        // of a pair, and the other way, in the walk's own units
	Loaded, LoadedBack float64        // the same before any edit
	Usual              float64        // weight
	Length             string         // between its ends, where the unit is known
	Links              []track.Update // that take a node out
	TwoWay             bool           // it is on a map of one-way and two-way streets
}
