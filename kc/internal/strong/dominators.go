package strong

import "slices"

// arcs lists the other states that each leads to.
type arcs struct{ start, to []int32 }

func (a arcs) from(u int32) []int32 { return a.to[a.start[u]:a.start[u+1]] }

func (a arcs) reversed() arcs {
	n := len(a.start) - 1
	back := arcs{make([]int32, n+1), make([]int32, len(a.to))}
	for _, v := range a.to {
		back.start[v+1]++
	}
	for v := range n {
		back.start[v+1] += back.start[v]
	}
	next := slices.Clone(back.start)
	for u := range int32(n) {
		for _, v := range a.from(u) {
			back.to[next[v]] = u
			next[v]++
		}
	}
	return back
}

// dominators is a tree in which a state lies under each that every path to it from the root must pass.
type dominators struct {
	parent      []int32
	order       []int32 // preorder
	place, size []int32 // a state's place in that, and the size of its subtree
}

func (d *dominators) under(v int32) []int32 { return d.order[d.place[v]:][:d.size[v]] }

// holds reports whether u is in the subtree of v.
func (d *dominators) holds(v, u int32) bool { return uint32(d.place[u]-d.place[v]) < uint32(d.size[v]) }

// newDominators is the algorithm SEMI-NCA (Georgiadis, Tarjan and Werneck, "Finding Dominators in Practice", 2006).
func newDominators(out, in arcs, root int32) *dominators {
	states, number, parent := search(out, root)
	n := len(states)
	semi, least, link := make([]int32, n), make([]int32, n), slices.Clone(parent)
	var path []int32
	for i := int32(n) - 1; i > 0; i-- {
		semi[i] = parent[i]
		for _, u := range in.from(states[i]) {
			j := number[u]
			if j <= i {
				semi[i] = min(semi[i], j)
				continue
			}
			// The least semidominator on the way up from j, with path compression.
			for k := j; link[k] > i; k = link[k] {
				path = append(path, k)
			}
			for _, k := range slices.Backward(path) {
				least[k], link[k] = min(least[k], least[link[k]]), link[link[k]]
			}
			semi[i], path = min(semi[i], least[j]), path[:0]
		}
		least[i] = semi[i]
	}
	for i := 1; i < n; i++ {
		for parent[i] > semi[i] {
			parent[i] = parent[parent[i]]
		}
	}
	d := &dominators{parent: make([]int32, n), order: make([]int32, n), place: make([]int32, n), size: make([]int32, n)}
	for i, u := range slices.Backward(states) {
		d.parent[u] = states[parent[i]]
		d.size[u]++
		if i > 0 {
			d.size[d.parent[u]] += d.size[u]
		}
	}
	next := make([]int32, n) // by state: the place of its next child
	for i, u := range states {
		if i > 0 {
			d.place[u] = next[d.parent[u]]
			next[d.parent[u]] += d.size[u]
		}
		d.order[d.place[u]], next[u] = u, d.place[u]+1
	}
	return d
}

// search goes depth first. It returns the states in the order of discovery, each one's number in that, and by number its parent's.
func search(out arcs, root int32) (states, number, parent []int32) {
	next := slices.Clone(out.start)
	number = slices.Repeat([]int32{-1}, len(next)-1)
	states, parent, number[root] = []int32{root}, []int32{0}, 0
	for u := root; u != root || next[u] < out.start[u+1]; {
		if next[u] == out.start[u+1] {
			u = states[parent[number[u]]]
			continue
		}
		v := out.to[next[u]]
		next[u]++
		if number[v] < 0 {
			number[v], parent, states = int32(len(states)), append(parent, number[u]), append(states, v)
			u = v
		}
	}
	return states, number, parent
}

// centre returns the deepest state that has over half of all in its subtree.
func (d *dominators) centre() (centre int32) {
	for _, u := range d.order {
		if 2*int(d.size[u]) > len(d.order) {
			centre = u
		}
	}
	return centre
}
