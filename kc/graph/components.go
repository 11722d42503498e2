package graph

import "github.com/twoforest/twoforest/kc/internal/disjoint"

// Components labels each node with its connected component, and returns the
// number of nodes in each. Components are numbered in order of their lowest node.
func (g *Graph) Components() (label, sizes []int32) {
	label = g.joinNodes()
	for u, parent := range label {
		if int(parent) == u {
			label[u], sizes = int32(len(sizes)), append(sizes, 0)
		} else {
			label[u] = label[parent] // A parent is lower, so it has its label already.
		}
		sizes[label[u]]++
	}
	return label, sizes
}

// joinNodes returns a union-find forest with a tree for each component, in which
// no parent is higher than its child.
//
// Two edges at each node already join most of a large component, and its other
// edges then need not be read: an edge that leaves it is seen from its far end
// (Sutton, Ben-Nun and Barak's Afforest, 2018).
func (g *Graph) joinNodes() []int32 {
	parent := disjoint.New(g.Nodes())
	join := func(u, v int32) {
		u, v = parent.Find(u), parent.Find(v)
		parent[max(u, v)] = min(u, v)
	}
	var hub int32 // likely to be in the largest component
	for u := range int32(len(parent)) {
		if neighbors := g.Neighbors(u); len(neighbors) > 0 {
			join(u, neighbors[0])
			join(u, neighbors[len(neighbors)/2])
			if len(neighbors) > len(g.Neighbors(hub)) {
				hub = u
			}
		}
	}
	for u := range int32(len(parent)) {
		hub = parent.Find(hub)
		if parent.Find(u) != hub {
			for _, v := range g.Neighbors(u) {
				join(u, v)
			}
		}
	}
	return parent
}

// Largest returns the component with the most nodes, the first of them if
// several tie. Its nodes keep their order and their names; nodes[u] is the
// number that its node u has in g. A connected graph is returned as it is.
func (g *Graph) Largest() (component *Graph, nodes []int32) {
	label, sizes := g.Components()
	if len(sizes) == 0 {
		return g, nil
	}
	largest := 0
	for c, size := range sizes {
		if size > sizes[largest] {
			largest = c
		}
	}
	nodes = make([]int32, 0, sizes[largest])
	renumber := label
	for u, c := range label {
		if c == int32(largest) {
			renumber[u] = int32(len(nodes))
			nodes = append(nodes, int32(u))
		}
	}
	if len(sizes) == 1 {
		return g, nodes
	}
	return g.extract(nodes, renumber), nodes
}

// extract copies a whole component. Renumbering keeps the nodes' order, so the
// neighbours stay sorted.
func (g *Graph) extract(nodes, renumber []int32) *Graph {
	c := &Graph{offsets: make([]int32, len(nodes)+1), names: make([]string, len(nodes))}
	for i, u := range nodes {
		c.offsets[i+1] = c.offsets[i] + int32(len(g.Neighbors(u)))
		c.names[i] = g.Name(u)
	}
	c.targets = make([]int32, 0, c.offsets[len(nodes)])
	if g.weights != nil {
		c.weights = make([]float64, 0, cap(c.targets))
	}
	for _, u := range nodes {
		c.targets = append(c.targets, g.Neighbors(u)...)
		if g.weights != nil {
			c.weights = append(c.weights, g.weights[g.offsets[u]:g.offsets[u+1]]...)
		}
		if g.loops != nil {
			c.loops = append(c.loops, g.loops[u])
		}
	}
	targets := c.targets
	for i, v := range targets { // In a loop of their own, the cache misses overlap.
		targets[i] = renumber[v]
	}
	return c
}
