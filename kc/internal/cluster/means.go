package cluster

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// space has a weighted point for each node: its entries in the slowest modes, each times the root of its time.
type space struct {
	dimension       int
	points, weights []float64
}

func newSpace(m modes.Modes, dimension int, law []float64) space {
	s := space{dimension, make([]float64, dimension*len(law)), law}
	for j, value := range m.Values[:dimension] {
		for u := range law {
			s.points[u*dimension+j] = m.At(j, int32(u)) / math.Sqrt(value)
		}
	}
	return s
}

func (s space) point(u int) []float64 { return s.points[u*s.dimension:][:s.dimension] }

func squareBetween(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += float64((x - b[i]) * (x - b[i]))
	}
	return sum
}

// seeds picks so many nodes, each far from those before it. A cluster of any size has its own mode, so it is
// the farthest of all; or else one is drawn by weight and squared distance, as in k-means++.
func (s space) seeds(count int, drawn bool, source *random.Source) (seeds []int) {
	nearest, claims := make([]float64, len(s.weights)), make([]float64, len(s.weights))
	from, light := make([]float64, s.dimension), 1e-3/float64(len(s.weights))
	for len(seeds) < count {
		for u, weight := range s.weights {
			if square := squareBetween(s.point(u), from); len(seeds) <= 1 || square < nearest[u] {
				nearest[u] = square
			}
			if !drawn {
				weight = min(weight, light)
			}
			claims[u] = float64(weight*nearest[u]) + markov.LeastLaw
		}
		for _, u := range seeds {
			claims[u] = 0
		}
		next := slices.Index(claims, slices.Max(claims))
		for u, rest := 0, float64(source.Float64()*kernel.Sum(claims)); drawn && u < len(claims) && rest > 0; u++ {
			if claims[u] > 0 {
				next, rest = u, rest-claims[u]
			}
		}
		seeds, from = append(seeds, next), s.point(next)
	}
	return seeds
}

// means is Lloyd's method. It leaves no part empty, and returns what the parts keep of the modes' times.
func (s space) means(ctx context.Context, seeds []int) (labels []int32, kept float64) {
	const mostRounds, settled = 50, 1e-4
	n, count := len(s.weights), len(seeds)
	labels = make([]int32, n)
	centres, squares, sizes := space{dimension: s.dimension}, make([]float64, count), make([]int, count)
	for j, u := range seeds {
		centres.points, labels[u] = append(centres.points, s.point(u)...), int32(j)
	}
	for _, label := range labels {
		sizes[label]++
	}
	for round := 0; round < mostRounds && ctx.Err() == nil; round++ {
		for j := range squares {
			squares[j] = kernel.Dot(centres.point(j), centres.point(j))
		}
		for u, label := range labels {
			point, best := s.point(u), label
			least := squares[label] - float64(2*kernel.Dot(point, centres.point(int(label))))
			for j := 0; j < count && sizes[label] > 1; j++ {
				if distance := squares[j] - float64(2*kernel.Dot(point, centres.point(j))); distance < least {
					best, least = int32(j), distance
				}
			}
			labels[u] = best
			sizes[label]--
			sizes[best]++
		}
		clear(centres.points)
		shares, before := sharesOf(labels, s.weights, count), kept
		for u, label := range labels {
			kernel.AddScaled(centres.point(int(label)), s.weights[u]/shares[label], s.point(u))
		}
		kept = 0
		for j, share := range shares {
			kept += float64(share * kernel.Dot(centres.point(j), centres.point(j)))
		}
		if kept-before <= settled*kept {
			break
		}
	}
	return labels, kept
}

// wholeKernel is the symmetric part of Π·Q.
type wholeKernel struct{ rows [][]float64 }

func newWholeKernel(g *walk.Green, report task.Progress) (*wholeKernel, error) {
	n := len(g.Stationary)
	k, nodes, x := &wholeKernel{make([][]float64, n)}, make([]int32, n), g.NewBlock()
	for u := range n {
		k.rows[u], nodes[u] = make([]float64, n), int32(u)
	}
	for first := 0; first < n; first += kernel.Lanes {
		report("solving", float64(first)/float64(n))
		walk.Indicate(x, nodes, int32(first))
		if err := g.Right(x, walk.Tight); err != nil {
			return nil, err
		}
		for u, share := range g.Stationary {
			for lane, entry := range x[u][:min(kernel.Lanes, n-first)] {
				k.rows[u][first+lane] += float64(share * entry / 2)
				k.rows[first+lane][u] += float64(share * entry / 2)
			}
		}
	}
	return k, nil
}

// improve is Hartigan's method: it moves one node at a time while that raises T, which it returns.
func (k *wholeKernel) improve(labels []int32, law []float64, count int) (kept float64) {
	const mostSweeps = 100
	pulls := make([][]float64, count) // by part: the kernel times its indicator
	for j := range pulls {
		pulls[j] = make([]float64, len(labels))
	}
	for sweep, moved := 0, true; ; sweep++ {
		shares, within := sharesOf(labels, law, count), make([]float64, count)
		for j := range pulls {
			clear(pulls[j])
		}
		for u, label := range labels {
			kernel.Add(pulls[label], k.rows[u])
		}
		kept = 0
		for u, label := range labels {
			within[label] += pulls[label][u]
			kept += pulls[label][u] / shares[label]
		}
		if !moved || sweep == mostSweeps {
			return kept
		}
		moved = false
		for u, from := range labels {
			left, rest := within[from]-float64(2*pulls[from][u])+k.rows[u][u], shares[from]-law[u]
			if rest <= 1e-9*shares[from] { // It is all of its part, or so nearly that what is left has no digits.
				continue
			}
			best, most, loss := from, float64(1e-12*kept), within[from]/shares[from]-left/rest
			joined := func(j int32) float64 { return within[j] + float64(2*pulls[j][u]) + k.rows[u][u] }
			for j := range int32(count) {
				if gain := joined(j)/(shares[j]+law[u]) - within[j]/shares[j] - loss; j != from && gain > most {
					best, most = j, gain
				}
			}
			if best != from {
				within[from], within[best], shares[from], shares[best] = left, joined(best), rest, shares[best]+law[u]
				kernel.AddScaled(pulls[from], -1, k.rows[u])
				kernel.Add(pulls[best], k.rows[u])
				labels[u], moved = best, true
			}
		}
	}
}
