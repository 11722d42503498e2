package score

import (
	"context"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// Naive is the tree-to-forest estimator in its plain form. An edge (v, p) of τ,
// of weight w, that is also in the reference tree τ0 adds
//
//	± (V − vol S(v)) · vol(S(v) ∩ S0) / (V·w)
//
// where S0 is the subtree below that edge in τ0, and the sign is its
// [Direction]. Every node walks its own path in τ0 to find the intersections it
// is in, which takes time n·depth. No sum cancels but the last, so weights may
// be of any size.
type Naive struct {
	reference
	tree                    *tree.Tree
	first, end              []int32 // the preorder of τ
	volume, outside, shared []float64
	attached                []float64 // the volume that hangs from a node by edges of both trees
	paths                   pathSums  // for Largest
}

// hopsPerPoll is a millisecond or a few of climbing.
const hopsPerPoll = 1 << 18

// NewNaive returns a scorer for the trees of g that have the reference's root.
func NewNaive(g Graph, reference *tree.Tree) *Naive {
	return (&Naive{reference: newReference(g, reference)}).Fork()
}

// Fork returns a scorer for another goroutine.
func (s *Naive) Fork() *Naive {
	n := len(s.degree)
	return &Naive{
		reference: s.reference, first: make([]int32, n), end: make([]int32, n),
		volume: make([]float64, n), outside: make([]float64, n), shared: make([]float64, n),
		attached: make([]float64, n), paths: make(pathSums, n),
	}
}

// Score returns f(t). It polls ctx, since a deep reference tree makes it slow.
func (s *Naive) Score(ctx context.Context, t *tree.Tree) (float64, error) {
	s.tree = t
	t.Number(s.first, s.end)
	s.subtreeVolumes(t, s.volume)
	s.outsideVolumes(t, s.volume, s.outside, s.shared)
	clear(s.shared)
	hops := 0
	for u := range int32(len(s.degree)) {
		if hops += s.climb(u); hops > hopsPerPoll {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			hops = 0
		}
	}
	var sum float64
	for _, v := range t.Order {
		sum += s.Term(v)
	}
	return sum, nil
}

// climb adds u's degree to each edge that is above u in both trees, and returns
// u's depth in the reference tree.
func (s *Naive) climb(u int32) (depth int) {
	parent, place := s.tree.Parent, s.first[u]
	for x, y := u, s.parent[u]; y >= 0; x, y = y, s.parent[y] {
		depth++
		v := x
		if parent[y] == x {
			v = y
		} else if parent[x] != y {
			continue
		}
		if s.first[v] <= place && place < s.end[v] {
			s.shared[v] += s.degree[u]
		}
	}
	return depth
}

// Largest is the same as [TTF.Largest].
func (s *Naive) Largest() float64 {
	copy(s.attached, s.degree)
	return s.paths.measure(s.tree, func(v int32) float64 {
		direction := s.Direction(v)
		if direction != Absent {
			s.attached[s.tree.Parent[v]] += s.attached[v]
		}
		if direction != Forward {
			return 0
		}
		return float64(s.attached[v] * s.resistance(v) * (s.outside[v] / s.total))
	}).largest(s.weighted)
}

// Direction returns that of the edge above v in the tree last scored, which
// must not have changed.
func (s *Naive) Direction(v int32) Direction {
	direction, _ := s.locate(v, s.tree.Parent[v])
	return direction
}

// Volume returns vol S(v) in the tree last scored.
func (s *Naive) Volume(v int32) float64 { return s.volume[v] }

// Shared returns vol(S(v) ∩ S0) for the edge above v, or 0 if it is [Absent].
func (s *Naive) Shared(v int32) float64 { return s.shared[v] }

// Term returns what the edge above v added to the last score.
func (s *Naive) Term(v int32) float64 {
	direction, lower := s.locate(v, s.tree.Parent[v])
	return float64(float64(direction) * s.shared[v] * s.resistance(lower) * (s.outside[v] / s.total))
}
