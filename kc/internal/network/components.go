package network

import "github.com/twoforest/twoforest/kc/graph"

// Size counts the nodes and edges of a component. A loop is an edge.
type Size struct{ Nodes, Edges int }

// Components is a network that knows which nodes hang together. A change costs
// about as much as reading the smaller of the parts that it joins or splits.
type Components struct {
	*ArcLists
	label    []int32
	sizes    []Size // by label
	edges    int
	unused   []int32
	searches [2]search
}

// NewComponents returns a network with the nodes and edges of g.
func NewComponents(g *graph.Graph) *Components {
	label, nodes := g.Components()
	c := &Components{ArcLists: New(g), label: label, sizes: make([]Size, len(nodes)), edges: g.Edges()}
	for l, count := range nodes {
		c.sizes[l].Nodes = int(count)
	}
	for e := range g.All() {
		c.sizes[label[e.U]].Edges++
	}
	return c
}

// Together reports whether a path joins u and v.
func (c *Components) Together(u, v int32) bool { return c.label[u] == c.label[v] }

// Size returns the size of u's component.
func (c *Components) Size(u int32) Size { return c.sizes[c.label[u]] }

// Total returns the size of the whole network.
func (c *Components) Total() Size { return Size{c.Nodes(), c.edges} }

// Members returns the nodes of u's component, ascending. It reads every node.
func (c *Components) Members(u int32) []int32 {
	members := make([]int32, 0, c.Size(u).Nodes)
	for v, l := range c.label {
		if l == c.label[u] {
			members = append(members, int32(v))
		}
	}
	return members
}

// Largest returns a node of the component that [graph.Graph.Largest] would
// choose. If the hint's component holds most nodes, that takes constant time.
func (c *Components) Largest(hint int32) int32 {
	if 2*c.Size(hint).Nodes > c.Nodes() {
		return hint
	}
	var best int32
	for u := range int32(c.Nodes()) {
		if c.Size(u).Nodes > c.Size(best).Nodes {
			best = u
		}
	}
	return best
}

// Resize adds nodes without edges, or drops the last nodes, which must have none.
func (c *Components) Resize(n int) {
	for len(c.label) < n {
		c.label = append(c.label, c.newLabel(Size{Nodes: 1}))
	}
	c.unused, c.label = append(c.unused, c.label[n:]...), c.label[:n]
	c.ArcLists.Resize(n)
}

// Apply makes a change whose Before is the edge's present weight.
func (c *Components) Apply(change Change) {
	u, v := change.U, change.V
	if !c.Together(u, v) {
		c.join(u, v)
	}
	c.ArcLists.Apply(change)
	switch {
	case change.Before == 0:
		c.sizes[c.label[u]].Edges++
		c.edges++
	case change.After == 0:
		c.sizes[c.label[u]].Edges--
		c.edges--
		if piece := c.loosePiece(u, v); piece != nil {
			c.split(piece)
		}
	}
}

// Reach returns the nodes of u's component, in breadth-first order from u. The
// slice is good until the next call of any method.
func (c *Components) Reach(u int32) []int32 { return c.searches[0].all(c.ArcLists, u) }

func (c *Components) join(u, v int32) {
	if c.Size(u).Nodes < c.Size(v).Nodes {
		u, v = v, u
	}
	kept, lost := c.label[u], c.label[v]
	for _, node := range c.Reach(v) {
		c.label[node] = kept
	}
	c.sizes[kept].Nodes += c.sizes[lost].Nodes
	c.sizes[kept].Edges += c.sizes[lost].Edges
	c.unused = append(c.unused, lost)
}

func (c *Components) split(piece []int32) {
	ends := 0
	for _, u := range piece {
		ends += len(c.arcs[u])
		if c.loops[u] > 0 {
			ends += 2
		}
	}
	size, rest := Size{len(piece), ends / 2}, c.label[piece[0]]
	c.sizes[rest].Nodes -= size.Nodes
	c.sizes[rest].Edges -= size.Edges
	label := c.newLabel(size)
	for _, u := range piece {
		c.label[u] = label
	}
}

func (c *Components) newLabel(size Size) int32 {
	if len(c.unused) == 0 {
		c.sizes = append(c.sizes, size)
		return int32(len(c.sizes) - 1)
	}
	label := c.unused[len(c.unused)-1]
	c.unused, c.sizes[label] = c.unused[:len(c.unused)-1], size
	return label
}

// loosePiece searches from u and from v by turns. It returns nil if the two
// searches meet, and else the nodes of the one that ran out first.
func (c *Components) loosePiece(u, v int32) []int32 {
	if u == v {
		return nil
	}
	a, b := &c.searches[0], &c.searches[1]
	a.start(c.ArcLists, u)
	b.start(c.ArcLists, v)
	for !a.done() {
		for _, found := range a.step(c.ArcLists) {
			if b.seen.Has(found) {
				return nil
			}
		}
		if !a.done() && b.work < a.work {
			a, b = b, a
		}
	}
	return a.queue
}
