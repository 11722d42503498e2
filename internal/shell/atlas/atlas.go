// Package atlas holds what the Explore view shows of one network: a column for each measure and
// attribute, the bottlenecks and the layout. From these it makes scenes, pages of a table and
// exports. It runs in the engine, so that no graph is too large for the page's thread.
package atlas

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/effect"
	"github.com/twoforest/twoforest/kc/explain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/hitting"
)

// Atlas is for one goroutine at a time.
type Atlas struct {
	graph *graph.Graph
	linkList
	number map[string]int32

	nodes, edges table
	bottlenecks  []explain.Bottleneck
	findings     protocol.Findings
	notes        [3][]string // of the bottlenecks, the edges and the nodes

	file  file
	sheet *Sheet // nil until it is laid out
}

// New returns the atlas of a connected graph. If that is only the outline of a chain with the same
// nodes, its weights mean nothing, and the chain's arcs take the place of its edges.
func New(g *graph.Graph, outlined *chain.Chain) *Atlas {
	a := &Atlas{graph: g, number: make(map[string]int32, g.Nodes())}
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
	a.findings.MedianWeight = 1
	if slices.ContainsFunc(weights, func(w float64) bool { return w != 1 }) {
		a.edges.put(&column{key: "weight", label: weightLabel, order: plain, numbers: weights})
		a.findings.MedianWeight = weights[rank.Ascending(weights)[len(weights)/2]]
	}
	return a
}

// Constant returns κ, or nil until the bottlenecks have been sought.
func (a *Atlas) Constant() *protocol.Constant { return a.findings.Constant }

// Findings returns all that is known, in brief.
func (a *Atlas) Findings() protocol.Findings {
	f := a.findings
	f.NodeColumns, f.EdgeColumns, f.Notes = a.nodes.describe(), a.edges.describe(), slices.Concat(a.notes[:]...)
	if hitting := a.nodes.find(protocol.HittingColumn); hitting != nil {
		few := min(3, a.nodes.count/2)
		f.Central, f.Remote = a.ranked(false, hitting, first(rank.Ascending(hitting.numbers), few)), a.ranked(false, hitting, first(rank.Descending(hitting.numbers), few))
	}
	centrality := a.edges.find(protocol.CentralityColumn)
	if centrality != nil {
		f.Critical = a.ranked(true, centrality, first(rank.Descending(centrality.numbers), 5))
	}
	if a.bottlenecks != nil {
		f.Bottlenecks = []protocol.Narrows{}
	}
	for _, b := range a.bottlenecks {
		narrows := protocol.Narrows{Share: b.Share, Low: b.Low, High: b.High, Size: protocol.Size{Nodes: len(b.Side), Edges: len(b.Across)}}
		narrows.Across = a.ranked(true, centrality, first(a.across(b), mostNoted))
		if a.sheet != nil {
			narrows.Camera = a.sheet.around(b.Side)
		}
		f.Bottlenecks = append(f.Bottlenecks, narrows)
	}
	return f
}

func first(places []int32, most int) []int32 { return places[:min(most, len(places))] }

// across lists a bottleneck's edges, the most central first.
func (a *Atlas) across(b explain.Bottleneck) (places []int32) {
	for _, e := range b.Across {
		places = append(places, int32(a.place(e.U, e.V)))
	}
	if c := a.edges.find(protocol.CentralityColumn); c != nil {
		slices.SortStableFunc(places, func(i, j int32) int { return cmp.Compare(c.numbers[j], c.numbers[i]) })
	}
	return places
}

// ranked names some nodes or edges. The column may be nil.
func (a *Atlas) ranked(edges bool, c *column, places []int32) (list []protocol.Ranked) {
	for _, i := range places {
		r := protocol.Ranked{Item: a.item(edges, int(i)), Title: a.table(edges).title(int(i))}
		if c != nil {
			r.Score = c.cell(int(i))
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
	between := " – "
	if a.directed {
		between = " → "
	}
	ends := a.nodeTitle(int(a.links[i].U)) + between + a.nodeTitle(int(a.links[i].V))
	if label != "" {
		return label + " (" + ends + ")"
	}
	return ends
}

// SetBottlenecks takes an explanation of the atlas's graph. Each node is given to the
// smallest side that holds it, and each edge to the first bottleneck that it crosses.
func (a *Atlas) SetBottlenecks(e explain.Explanation) {
	constant := answers.Constant(e.Estimate)
	a.bottlenecks, a.notes[0], a.findings.Constant, a.findings.SlowShare = e.Bottlenecks, e.Notes, &constant, 0
	for _, share := range e.Modes {
		a.findings.SlowShare += share
	}
	behind, across, sizes := make([]string, a.nodes.count), make([]string, a.edges.count), make([]int, a.nodes.count)
	for i, b := range slices.Backward(e.Bottlenecks) {
		name := strconv.Itoa(i + 1)
		for _, u := range b.Side {
			if sizes[u] == 0 || len(b.Side) <= sizes[u] {
				behind[u], sizes[u] = name, len(b.Side)
			}
		}
		for _, e := range b.Across { // A chain with a bottleneck is reversible, and so has both arcs.
			across[a.place(e.U, e.V)], across[a.place(e.V, e.U)] = name, name
		}
	}
	if len(e.Bottlenecks) > 0 {
		a.nodes.put(&column{key: "bottleneck", label: "Behind bottleneck", order: ofBottlenecks, texts: behind})
		a.edges.put(&column{key: "bottleneck", label: "Across bottleneck", order: ofBottlenecks, texts: across})
	}
}

// SetCentralities takes those of the atlas's graph.
func (a *Atlas) SetCentralities(c effect.Centralities) {
	values := measure(protocol.CentralityColumn, "Kemeny centrality", a.edges.count, c.Exact)
	for _, e := range c.Edges {
		values.set(a.place(e.U, e.V), e.Centrality, e.Low, e.High)
	}
	a.edges.put(values)
	a.notes[1], a.findings.EdgeSamples = c.Notes, c.Samples
}

// SetHitting takes the ranking of the atlas's nodes.
func (a *Atlas) SetHitting(r hitting.Ranking) {
	times, shares := measure(protocol.HittingColumn, "Hitting time", a.nodes.count, r.Exact), make([]float64, a.nodes.count)
	for _, s := range r.Top {
		u := a.number[s.Name]
		times.set(int(u), s.Hitting, s.Low, s.High)
		shares[u] = s.Stationary
	}
	a.nodes.put(times)
	a.nodes.put(&column{key: "stationary", label: "Share of the walk’s time", order: minor, numbers: shares})
	a.notes[2], a.findings.NodeSamples = r.Notes, r.Samples
}

// SetStanding takes that of the atlas's graph.
func (a *Atlas) SetStanding(s protocol.Standing) { a.findings.Standing = &s }

func measure(key, label string, count int, exact bool) *column {
	c := &column{key: key, label: label, numbers: slices.Repeat([]float64{math.NaN()}, count)}
	if !exact {
		c.low, c.high = make([]float64, count), make([]float64, count)
	}
	return c
}
