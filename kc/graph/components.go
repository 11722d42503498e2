package graph

// Components labels each node with its connected component, and returns the
// number of nodes in each. Components are numbered in order of their lowest node.
func (g *Graph) Components() (label, sizes []int32) {
	n := int32(g.Nodes())
	label = make([]int32, n)
	for u := range label {
		label[u] = -1
	}
	queue := make([]int32, 0, n)
	for start := range n {
		if label[start] >= 0 {
			continue
		}
		label[start] = int32(len(sizes))
		queue = append(queue[:0], start)
		for i := 0; i < len(queue); i++ {
			for _, v := range g.Neighbors(queue[i]) {
				if label[v] < 0 {
					label[v] = label[start]
					queue = append(queue, v)
				}
			}
		}
		sizes = append(sizes, int32(len(queue)))
	}
	return label, sizes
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
		for _, v := range g.Neighbors(u) {
			c.targets = append(c.targets, renumber[v])
		}
		if g.weights != nil {
			c.weights = append(c.weights, g.weights[g.offsets[u]:g.offsets[u+1]]...)
		}
		if g.loops != nil {
			c.loops = append(c.loops, g.loops[u])
		}
	}
	return c
}
