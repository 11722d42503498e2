// Package atlas holds what the Explore view shows of one network: a column for each measure and
// attribute, the bottlenecks and the layout. From these it makes scenes, pages of a table and
// exports. It runs in the engine, so that no graph is too large for the page's thread.
package atlas

import (
	"cmp"
	"slices"
	"strings"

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

	nodes, edges  table
	bottlenecks   []kc.Bottleneck
	explanation   *kc.Explanation
	clusters      []kc.Cluster
	findings      protocol.Findings
	scored        map[string]scored // by the measure's key
	answered      map[protocol.Question]asking
	better, worse []int32  // the nodes that a contrast lists
	unshared      []Change // and the other version's changes that this one lacks
	stale         bool     // the bottlenecks are those of another version

	file  file
	sheet *Sheet // nil until it is laid out
	edits edits
}

// New returns the atlas of a connected graph. If that is only the outline of a chain with the same
// nodes, its weights mean nothing, and the chain's arcs take the place of its edges.
func New(g *graph.Graph, outlined *chain.Chain) *Atlas {
	a := &Atlas{graph: g, number: make(map[string]int32, g.Nodes()), scored: map[string]scored{}, answered: map[protocol.Question]asking{}}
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

func (a *Atlas) nodeTitle(u int) string {
	if a.file.Source == nil {
		return a.graph.Name(int32(u))
	}
	return a.file.title(a.file.nodes[u], a.graph.Name(int32(u)))
}

// edgeTitle leaves the ends out if the label alone tells which edge it is.
func (a *Atlas) edgeTitle(i int) string {
	label, e := a.edges.label(i), a.links[i]
	if label == "" {
		from, to := a.nodeTitle(int(e.U)), a.nodeTitle(int(e.V))
		if from == to && e.U != e.V && strings.HasPrefix(from, nearMark) {
			return "a street " + from
		}
		return from + answers.Joint(a.directed) + to
	}
	if a.edges.bearers[label] == 1 {
		return label
	}
	from, to := a.file.along(label, a.file.nodes[e.U], a.graph.Name(e.U)), a.file.along(label, a.file.nodes[e.V], a.graph.Name(e.V))
	switch {
	case from == "" && to == "":
		return label
	case from == "" || to == "" || from == to && e.U != e.V:
		return label + " (at " + cmp.Or(from, to) + ")"
	}
	return label + " (" + from + answers.Joint(a.directed) + to + ")"
}

// Title says what to call a node or a pair of them, whether or not this version has it. The atlas must be [Atlas.Ready].
func (a *Atlas) Title(item protocol.Item) string {
	of := func(name string) string { return a.file.title(a.file.find(name), name) }
	if item.V == "" {
		return of(item.U)
	}
	for _, version := range []*Atlas{a.original(), a} {
		if _, place := version.locate(&item); place >= 0 {
			return version.edgeTitle(place)
		}
	}
	return of(item.U) + answers.Joint(a.directed) + of(item.V)
}
