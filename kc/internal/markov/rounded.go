package markov

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/disjoint"
)

// rounding bounds the error in a weight: by so much for a fixed number of decimals, and by so much of itself for one of digits.
type rounding struct{ absolute, relative float64 }

func (r rounding) of(weight float64) float64 { return r.absolute/weight + r.relative }

// roundingOf infers how the weights were saved. Those with fewer than five digits, and counts, are taken to be exact.
func roundingOf(c *chain.Chain) (r rounding, rounded bool) {
	const fewest, most = 5, 13
	digits, decimals, single := 0, 0, true
	for a := range c.All() {
		mantissa, power, _ := strings.Cut(strconv.FormatFloat(a.Weight, 'e', -1, 64), "e")
		exponent, _ := strconv.Atoi(power) // It was just written.
		count := max(len(mantissa)-1, 1)
		digits, decimals, single = max(digits, count), max(decimals, count-1-exponent), single && float64(float32(a.Weight)) == a.Weight
		if digits > most && !single {
			return r, false
		}
	}
	// Seven to nine digits may be those of a float32, and the arithmetic that made it adds a few more roundings.
	if digits >= 7 && (single || digits <= 9) {
		r.relative = 0x1p-22
	}
	r.absolute, r.relative = math.Pow10(-decimals)/2, r.relative+float64(math.Pow10(1-digits)/2)
	return r, decimals > 0 && max(digits, decimals) >= fewest && digits >= 3
}

// NearlyReversible reports whether the rounding of an irreducible chain's weights may be all that keeps it from being reversible.
// By Kolmogorov's criterion the weights around a cycle must have the same product both ways. It checks the cycles
// that each arc closes in a spanning tree of the arcs with the most digits.
func NearlyReversible(c *chain.Chain) bool {
	r, rounded := roundingOf(c)
	if !rounded {
		return false
	}
	type link struct {
		u, v  int32
		error float64
	}
	var links []link
	for a := range c.All() {
		if back := c.Weight(a.To, a.From); a.From < a.To && back > 0 {
			links = append(links, link{a.From, a.To, r.of(a.Weight) + r.of(back)})
		}
	}
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.error, b.error) })
	n := c.States()
	sets, tree := disjoint.New(n), make([][]link, n)
	for _, l := range links {
		if a, b := sets.Find(l.u), sets.Find(l.v); a != b {
			sets[a] = b
			tree[l.u], tree[l.v] = append(tree[l.u], l), append(tree[l.v], link{l.v, l.u, l.error})
		}
	}
	scale, up, depth, queue := make([]float64, n), make([]link, n), make([]int32, n), make([]int32, 1, n)
	scale[0] = 1
	for i := 0; i < len(queue); i++ {
		for _, l := range tree[queue[i]] {
			if l.v != up[l.u].u || i == 0 {
				scale[l.v], up[l.v], depth[l.v], queue = scale[l.u]*c.Weight(l.u, l.v)/c.Weight(l.v, l.u), l, depth[l.u]+1, append(queue, l.v)
			}
		}
	}
	for a := range c.All() {
		u, v, back := a.From, a.To, c.Weight(a.To, a.From)
		wanted := float64(scale[u] * a.Weight / scale[v])
		excess := math.Abs(wanted-back) - r.absolute - float64(r.relative*back)
		// Errors multiply along the way.
		for bound := 1 + r.of(a.Weight); !(excess <= (bound-1)*max(wanted, back)); u = up[u].u {
			if u == v || len(queue) < n {
				return false
			}
			if depth[u] < depth[v] {
				u, v = v, u
			}
			bound = float64(bound * (1 + up[u].error))
		}
	}
	return len(queue) == n
}
