package chain

import "slices"

// Components labels each state with its strong component: the states that it reaches and
// that reach it. No arc leads to a component with a higher label.
//
// This is Tarjan's algorithm ("Depth-First Search and Linear Graph Algorithms", 1972),
// with a stack of its own, since a chain may be a path of millions.
func (c *Chain) Components() (label, sizes []int32) {
	n := c.States()
	label, next := slices.Repeat([]int32{-1}, n), slices.Clone(c.offsets)
	found, low := make([]int32, n), make([]int32, n) // the order of discovery from 1, and the least that a state leads back to
	var path, open []int32
	count := int32(0)
	for start := range int32(n) {
		if found[start] == 0 {
			path = append(path, start)
		}
		for len(path) > 0 {
			u := path[len(path)-1]
			if found[u] == 0 {
				count++
				found[u], low[u], open = count, count, append(open, u)
			}
			if next[u] < c.offsets[u+1] {
				v := c.targets[next[u]]
				if found[v] == 0 {
					path = append(path, v) // and come back to this arc afterwards
					continue
				}
				next[u]++
				if label[v] < 0 {
					low[u] = min(low[u], low[v])
				}
				continue
			}
			path = path[:len(path)-1]
			if low[u] == found[u] {
				size := int32(0)
				for ; label[u] < 0; size++ {
					label[open[len(open)-1]], open = int32(len(sizes)), open[:len(open)-1]
				}
				sizes = append(sizes, size)
			}
		}
	}
	return label, sizes
}

// Closed returns the strong components that no arc leaves, in the order of their first
// states. An absorbing state is one of these by itself.
func (c *Chain) Closed() (classes [][]int32) {
	label, sizes := c.Components()
	leaks, place := make([]bool, len(sizes)), make([]int, len(sizes))
	for a := range c.All() {
		leaks[label[a.From]] = leaks[label[a.From]] || label[a.From] != label[a.To]
	}
	for u, class := range label {
		if leaks[class] {
			continue
		}
		if place[class] == 0 {
			classes = append(classes, nil)
			place[class] = len(classes)
		}
		classes[place[class]-1] = append(classes[place[class]-1], int32(u))
	}
	return classes
}

// Largest returns the largest strong component, with its states' names, and the number
// that each of them has in c. Of several as large, it takes the one with the lowest state.
// It is c itself if every state reaches every other.
func (c *Chain) Largest() (component *Chain, states []int32) {
	label, sizes := c.Components()
	best := int32(-1)
	for _, class := range label {
		if best < 0 || sizes[class] > sizes[best] {
			best = class
		}
	}
	for u, class := range label {
		if class == best {
			states = append(states, int32(u))
		}
	}
	if len(sizes) < 2 {
		return c, states
	}
	return c.Among(states), states
}

// Among returns the chain on some states, given in ascending order, with their names and the arcs between them.
func (c *Chain) Among(states []int32) *Chain {
	renumber := make([]int32, c.States()) // from 1
	for i, u := range states {
		renumber[u] = int32(i + 1)
	}
	part := &Chain{kind: c.kind, offsets: []int32{0}}
	for _, u := range states {
		targets, weights := c.Row(u)
		for i, v := range targets {
			if renumber[v] > 0 {
				part.targets, part.weights = append(part.targets, renumber[v]-1), append(part.weights, weights[i])
			}
		}
		part.offsets, part.names = append(part.offsets, int32(len(part.targets))), append(part.names, c.Name(u))
	}
	return part
}
