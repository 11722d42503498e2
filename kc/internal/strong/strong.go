// Package strong tells what the loss of one arc or one state cuts off from an irreducible chain.
//
// A state that every path from a root to u must pass dominates u. So the loss of a state parts from the root
// just those that it dominates, in the chain or in the chain run backwards, and much the same holds for an arc (Italiano,
// Laura and Santaroni, "Finding strong bridges and strong articulation points in linear time", 2012). While the
// root keeps over half of all, its component is the largest. Otherwise the components are sought anew.
package strong

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
)

// Map is the two trees of dominators of a chain.
type Map struct {
	Root int32

	chain    *chain.Chain
	out, in  arcs
	down, up *dominators // of the paths from the root, and of those to it
}

// New takes a chain of two states or more.
func New(c *chain.Chain) *Map {
	m := &Map{chain: c, out: arcs{make([]int32, c.States()+1), make([]int32, 0, c.Arcs())}}
	for a := range c.All() {
		if a.From != a.To {
			m.out.to = append(m.out.to, a.To)
		}
		m.out.start[a.From+1] = int32(len(m.out.to))
	}
	m.in = m.out.reversed()
	m.Root = newDominators(m.out, m.in, 0).centre()
	m.down = newDominators(m.out, m.in, m.Root)
	m.up = m.down
	if !slices.Equal(m.out.start, m.in.start) || !slices.Equal(m.out.to, m.in.to) {
		m.up = newDominators(m.in, m.out, m.Root)
	}
	return m
}

// Into returns the other states that lead to v.
func (m *Map) Into(v int32) []int32 { return m.in.from(v) }

// Loss is the states that are outside the largest strong component after a removal.
type Loss struct {
	Count int
	Holds func(u int32) bool
	// List returns them. Nobody may change it.
	List func() []int32
	// Pendant says that every path between the root and them, either way, passes the state that was removed.
	Pendant bool
}

// Order lists the states so that each is followed by those that the root reaches only through it.
func (m *Map) Order() []int32 { return m.down.order }

// Above returns the last state that every path from the root to u must pass.
func (m *Map) Above(u int32) int32 { return m.down.parent[u] }

// Without returns the loss from removing a state, which is itself among the lost.
func (m *Map) Without(v int32) Loss {
	if loss := m.dominated(v, v); 2*loss.Count < m.chain.States() {
		return loss
	}
	return m.afresh(func(a chain.Arc) bool { return a.From == v || a.To == v }, v)
}

// dominated returns the union of a subtree of each tree. Either state may be −1, for none.
func (m *Map) dominated(down, up int32) Loss {
	var unreached, trapped []int32
	if down >= 0 {
		unreached = m.down.under(down)
	}
	if up >= 0 {
		trapped = m.up.under(up)
	}
	isUnreached := func(u int32) bool { return down >= 0 && m.down.holds(down, u) }
	if m.down == m.up && down == up {
		return Loss{len(unreached), isUnreached, func() []int32 { return unreached }, true}
	}
	others := slices.DeleteFunc(slices.Clone(trapped), isUnreached)
	return Loss{
		Count: len(unreached) + len(others), Pendant: len(others) == 0 && len(trapped) == len(unreached),
		Holds: func(u int32) bool { return isUnreached(u) || up >= 0 && m.up.holds(up, u) },
		List:  func() []int32 { return slices.Concat(unreached, others) },
	}
}

// afresh finds the largest component without some arcs, and without a state unless that is −1.
func (m *Map) afresh(gone func(chain.Arc) bool, state int32) Loss {
	var from, to, lost []int32
	for a := range m.chain.All() {
		if !gone(a) {
			from, to = append(from, a.From), append(to, a.To)
		}
	}
	rest, _ := chain.New(chain.Directed, m.chain.States(), from, to, nil) // The arcs are those of a chain.
	label, sizes := rest.Components()
	if state >= 0 {
		sizes[label[state]] = 0
	}
	most := slices.Max(sizes)
	kept := label[slices.IndexFunc(label, func(class int32) bool { return sizes[class] == most })]
	for u, class := range label {
		if class != kept {
			lost = append(lost, int32(u))
		}
	}
	return Loss{Count: len(lost), Holds: func(u int32) bool { return label[u] != kept }, List: func() []int32 { return lost }}
}

// Bridges returns for each arc, in the order of [chain.Chain.All], the number of states that its loss
// would leave outside the largest strong component.
func (m *Map) Bridges(ctx context.Context) ([]int32, error) {
	ways := func(tree *dominators, back arcs) []int32 { // by state: the arcs that come to it from outside its subtree
		counts := make([]int32, len(tree.order))
		for v := range int32(len(counts)) {
			for _, u := range back.from(v) {
				if !tree.holds(v, u) {
					counts[v]++
				}
			}
		}
		return counts
	}
	entries, exits := ways(m.down, m.in), ways(m.up, m.out)
	counts, onPath := make([]int32, 0, m.chain.Arcs()), map[int32]int32{}
	passes := func(u int32) bool { return len(m.out.from(u)) == 1 && len(m.in.from(u)) == 1 }
	for a := range m.chain.All() {
		down, up := int32(-1), int32(-1)
		if entries[a.To] == 1 && !m.down.holds(a.To, a.From) {
			down = a.To
		}
		if exits[a.From] == 1 && !m.up.holds(a.From, a.To) {
			up = a.From
		}
		count := max(onPath[a.From], onPath[a.To])
		switch {
		case down < 0 && up < 0:
			count = 0
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case count == 0:
			if count = int32(m.dominated(down, up).Count); 2*int(count) > m.chain.States() {
				count = int32(m.afresh(func(other chain.Arc) bool { return other == a }, -1).Count)
			}
			// All the arcs of a path with no branches cut off the same.
			for u := a.From; passes(u) && onPath[u] == 0; u = m.in.from(u)[0] {
				onPath[u] = count
			}
			for u := a.To; passes(u) && onPath[u] == 0; u = m.out.from(u)[0] {
				onPath[u] = count
			}
		}
		counts = append(counts, count)
	}
	return counts, nil
}
