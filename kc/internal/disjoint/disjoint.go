// Package disjoint is the union–find structure, with path halving.
package disjoint

// Sets is a forest with a tree for each set. Sets[u] is the parent of u, and a root
// is its own. To join two sets, make the root of one the parent of the other's.
type Sets []int32

// New puts each of the numbers below n in a set of its own.
func New(n int) Sets {
	s := make(Sets, n)
	for u := range s {
		s[u] = int32(u)
	}
	return s
}

// Find returns the root of u's set. Hot loops rely on its being inlined.
func (s Sets) Find(u int32) int32 {
	for ; s[u] != u; u = s[u] {
		s[u] = s[s[u]]
	}
	return u
}
