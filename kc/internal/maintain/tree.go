// Package maintain carries stored spanning trees, and their values f, from one
// graph to the next when an edge changes.
//
// Both estimators have the form f = A − B/V, where V is the graph's volume and
//
//	A = Σ share(v)      B = Σ share(v)·vol S(v)
//
// run over the tree's edges (v, parent of v). For the cut estimator share(v) is
// vol S(v) / C(S(v)). For tree-to-forest it is ± vol(S(v) ∩ S0) / w on an edge
// of the reference tree, and 0 elsewhere. A changed edge alters these only on
// the paths from its ends to the root, and a swap only on the cycle it closes,
// so an [Editor] keeps A and B as running sums and reads little else.
package maintain

// Subtree describes the nodes S(v) at and below a node v of a tree.
type Subtree struct {
	Volume float64 // the sum of their degrees
	Cut    float64 // the weight of the graph's edges that leave them, if [Keeps.Cuts]
}

// Tree is a spanning tree with what its value depends on. The entries of the
// root, and of nodes outside the tree, mean nothing but for a Parent of −1.
type Tree struct {
	Parent   []int32
	Subtrees []Subtree
	Shares   []float64 // tree-to-forest's; nil for the cut estimator

	a, b float64
}

// sum sets the running sums from the arrays.
func (t *Tree) sum() {
	t.a, t.b = 0, 0
	for v, p := range t.Parent {
		if p >= 0 {
			t.count(int32(v), 1)
		}
	}
}

// Holds reports whether the tree has an edge between u and v.
func (t *Tree) Holds(u, v int32) bool { return t.Parent[u] == v || t.Parent[v] == u }

// count adds the edge above v to the running sums, or with sign −1 takes it out.
func (t *Tree) count(v int32, sign float64) {
	s := t.Subtrees[v]
	if t.Shares != nil {
		sign *= t.Shares[v]
	} else {
		sign *= s.Volume / s.Cut
	}
	t.a += sign
	t.b += float64(sign * s.Volume)
}

// add alters the subtree of v and keeps the running sums true.
func (t *Tree) add(v int32, volume, cut float64) {
	t.count(v, -1)
	t.Subtrees[v].Volume += volume
	t.Subtrees[v].Cut += cut
	t.count(v, 1)
}

// addShare alters tree-to-forest's share of v and keeps the running sums true.
func (t *Tree) addShare(v int32, share float64) {
	t.Shares[v] += share
	t.a += share
	t.b += float64(share * t.Subtrees[v].Volume)
}

// hang puts v, which the running sums leave out, below parent.
func (t *Tree) hang(v, parent int32, s Subtree, share float64) {
	t.Parent[v], t.Subtrees[v] = parent, s
	if t.Shares != nil {
		t.Shares[v] = share
	}
	t.count(v, 1)
}

// room returns for how many nodes a tree of n nodes has memory: a few more, so
// that a new node seldom costs a copy.
func room(n int) int { return n + n/32 + 16 }

// Bytes returns the most memory that a tree of n nodes takes.
func Bytes(n int, shares bool) int64 {
	if shares {
		return 28 * int64(room(n))
	}
	return 20 * int64(room(n))
}

// resize makes the arrays n long. New nodes are outside the tree.
func (t *Tree) resize(n int, shares bool) {
	t.Parent, t.Subtrees = extend(t.Parent, n, -1), extend(t.Subtrees, n, Subtree{})
	if shares {
		t.Shares = extend(t.Shares, n, 0)
	}
}

// extend makes s n long, with no more than room(n) behind it.
func extend[T any](s []T, n int, fill T) []T {
	s = s[:min(n, len(s))]
	if cap(s) < n || cap(s) > room(n) {
		s = append(make([]T, 0, room(n)), s...)
	}
	for len(s) < n {
		s = append(s, fill)
	}
	return s
}
