package rewire

import (
	"context"
	"slices"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/random"
)

// swapper swaps the targets of pairs of arcs. A weight stays with its arc's source.
type swapper struct {
	from, to []int32
	present  map[[2]int32]bool
}

// swap reports whether it could, with no loop and no repeat.
func (s *swapper) swap(a, b int32) bool {
	u, v, x, y := s.from[a], s.to[a], s.from[b], s.to[b]
	if u == v || x == y || u == y || x == v || s.present[[2]int32{u, y}] || s.present[[2]int32{x, v}] {
		return false
	}
	delete(s.present, [2]int32{u, v})
	delete(s.present, [2]int32{x, y})
	s.present[[2]int32{u, y}], s.present[[2]int32{x, v}], s.to[a], s.to[b] = true, true, y, v
	return true
}

// Strong is [Connected] for an irreducible chain. Each state keeps its numbers of arcs in and out, and the weights of those
// out. It reports whether any arc has moved.
//
// A swap of two arcs that lie within different strong components makes those one. Every state has an arc in and an
// arc out, so a component that nothing enters, or that nothing leaves, has such an arc.
func Strong(ctx context.Context, c *chain.Chain, source random.Source) (_ *chain.Chain, moved bool, err error) {
	s, weights := &swapper{present: make(map[[2]int32]bool, c.Arcs())}, make([]float64, 0, c.Arcs())
	for a := range c.All() {
		s.from, s.to, weights, s.present[[2]int32{a.From, a.To}] = append(s.from, a.From), append(s.to, a.To), append(weights, a.Weight), true
	}
	count, tries := int32(c.Arcs()), swapsPerEdge*c.Arcs()
	const mostRounds = 100
	for range mostRounds {
		for try := range tries {
			if try%(1<<13) == 0 && ctx.Err() != nil {
				return nil, false, ctx.Err()
			}
			s.swap(source.Int32N(count), source.Int32N(count))
		}
		rewired, err := chain.New(c.Kind(), c.States(), s.from, s.to, weights)
		if err != nil {
			return nil, false, err
		}
		label, sizes := rewired.Components()
		if len(sizes) == 1 {
			return rewired, slices.ContainsFunc(slices.Collect(c.All()), func(a chain.Arc) bool { return rewired.Weight(a.From, a.To) != a.Weight }), nil
		}
		tries = c.Arcs()
		if s.join(label, sizes, &source) {
			tries = 0
		}
	}
	return c, false, nil
}

// join swaps an arc within each component with one within the largest, and reports whether it made any swap.
func (s *swapper) join(label, sizes []int32, source *random.Source) (swapped bool) {
	within := make([][]int32, len(sizes))
	for a, u := range s.from {
		if v := s.to[a]; u != v && label[u] == label[v] {
			within[label[u]] = append(within[label[u]], int32(a))
		}
	}
	largest := slices.Index(sizes, slices.Max(sizes))
	pick := func(arcs []int32) int32 { return arcs[source.Int32N(int32(len(arcs)))] }
	for class, arcs := range within {
		for try := 0; try < 8 && class != largest && len(arcs) > 0; try++ {
			if s.swap(pick(arcs), pick(within[largest])) {
				swapped = true
				break
			}
		}
	}
	return swapped
}
