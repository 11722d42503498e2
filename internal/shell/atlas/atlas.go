// Package atlas holds what the Explore view shows of one network: a column for each measure and
// attribute, the bottlenecks and the layout. From these it makes scenes, pages of a table and
// exports. It runs in the engine, so that no graph is too large for the page's thread.
package atlas

import (
	"cmp"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
)

// Atlas is for one goroutine at a time.
type Atlas struct {
	graph *graph.Graph
	linkList
	number map[string]int32

	nodes, edges table
	bottlenecks  []kc.Bottleneck
	clusters     []kc.Cluster
	findings     protocol.Findings
	scored       map[string]scored // by the measure's key

	file  file
	sheet *Sheet // nil until it is laid out
}

// New returns the atlas of a connected graph. If that is only the outline of a chain with the same
// nodes, its weights mean nothing, and the chain's arcs take the place of its edges.
func New(g *graph.Graph, outlined *chain.Chain) *Atlas {
	a := &Atlas{graph: g, number: make(map[string]int32, g.Nodes()), scored: map[string]scored{}}
	weightLabel := "Weight"
	if outlined == nil {
		a.linkList = edgesOf(g)
	} else {
		a.linkList, weightLabel = arcsOf(outlined), cmp.Or(weightLabels[outlined.Kind()], weightLabel)
	}
	a.nodes, a.edges = table{count: g.Nodes(), title: a.nodeTitle}, table{count: len(a.links), title: a.edgeTitle}
	neighbours, strengths, weights := make([]float64, g.Nodes()), make([]float64, g.Nodes()), make([]float64, len(a.links))
	for u := int32(g.Nodes()) - 1; u >= 0; u-- {
		a.number[g.Name(u)], neighbours[u], strengths[u] = u, float64(len(g.Neighbors(u))), g.Degree(u)
	}
	for i, e := range a.links {
		weights[i] = e.Weight
	}
	a.nodes.put(&column{key: "neighbours", label: "Neighbours", order: plain, numbers: neighbours})
	if g.Weighted() && !a.directed {
		a.nodes.put(&column{key: "degree", label: "Total weight", order: plain, numbers: strengths})
	}
	if slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		a.edges.put(&column{key: "weight", label: weightLabel, order: plain, numbers: weights})
	}
	if outlined != nil { // A new arc's weight is in the file's units, which may be counts.
		weights = nil
		for arc := range outlined.All() {
			weights = append(weights, arc.Weight)
		}
	}
	if len(weights) > 0 {
		a.findings.MedianWeight = weights[rank.Ascending(weights)[len(weights)/2]]
	}
	return a
}

func first(places []int32, most int) []int32 { return places[:min(most, len(places))] }

// across lists a bottleneck's edges, or its arcs both ways, the foremost first.
func (a *Atlas) across(b kc.Bottleneck) (places []int32) {
	for _, e := range b.Across {
		there, back := a.place(e.U, e.V), a.place(e.V, e.U)
		for _, place := range slices.Compact([]int{there, back}) {
			if place >= 0 {
				places = append(places, int32(place))
			}
		}
	}
	if c := a.worth(); c != nil {
		slices.SortStableFunc(places, func(i, j int32) int { return cmp.Compare(c.numbers[j], c.numbers[i]) })
	}
	return places
}

// worth returns the main score of the edges or the arcs, or nil until they have one.
func (a *Atlas) worth() *column {
	return cmp.Or(a.edges.find(protocol.CentralityColumn), a.edges.find(protocol.DeltaColumn))
}

// ranked names some nodes or edges. The column may be nil.
func (a *Atlas) ranked(edges bool, c *column, places []int32) (list []protocol.Ranked) {
	for _, i := range places {
		r := protocol.Ranked{Item: a.item(edges, int(i)), Title: a.table(edges).title(int(i))}
		if c != nil {
			r.Score = c.cell(int(i))
		}
		if cutOff := a.table(edges).find(cutOffColumn); cutOff != nil && (edges || c != nil && c.key == protocol.RemovalColumn) {
			r.CutOff = int(cutOff.numbers[i])
		}
		list = append(list, r)
	}
	return list
}

func (a *Atlas) table(edges bool) *table {
	if edges {
		return &a.edges
	}
	return &a.nodes
}

func (a *Atlas) item(edge bool, i int) protocol.Item {
	if edge {
		return protocol.Item{U: a.graph.Name(a.links[i].U), V: a.graph.Name(a.links[i].V)}
	}
	return protocol.Item{U: a.graph.Name(int32(i))}
}

// locate undoes item. The place is −1 if there is no such thing.
func (a *Atlas) locate(item *protocol.Item) (edge bool, place int) {
	if item == nil {
		return false, -1
	}
	u, hasU := a.number[item.U]
	v, hasV := a.number[item.V]
	switch {
	case hasU && item.V == "":
		return false, int(u)
	case hasU && hasV:
		return true, a.place(u, v)
	}
	return false, -1
}

func (a *Atlas) nodeTitle(u int) string { return cmp.Or(a.nodes.label(u), a.graph.Name(int32(u))) }

// edgeTitle leaves the ends out if the label alone tells which edge it is.
func (a *Atlas) edgeTitle(i int) string {
	label := a.edges.label(i)
	if a.edges.bearers[label] == 1 && label != "" {
		return label
	}
	ends := a.nodeTitle(int(a.links[i].U)) + answers.Joint(a.directed) + a.nodeTitle(int(a.links[i].V))
	if label != "" {
		return label + " (" + ends + ")"
	}
	return ends
}
