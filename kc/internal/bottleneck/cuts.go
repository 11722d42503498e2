package bottleneck

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// cut parts a connected graph in two.
type cut struct {
	inside []bool // by node
	volume float64
	edges  int // across
	weight float64
	narrow bool

	time, slack float64 // its part of κ, and how much more that may be
}

// use is what a mode's time is put down to: the shares of its own cuts, and of sheer length, between two ends.
type use struct {
	cut, long float64
	ends      [2]int32
}

// cutter finds one cut after another. Those so far divide the graph into cells, which no cut crosses.
type cutter struct {
	ctx     context.Context
	graph   *graph.Graph
	degrees []float64
	volume  float64

	chance float64 // the longest time that a random graph with these degrees would have

	found   []cut
	uses    []use     // by slow mode
	cell    []int32   // by node
	volumes []float64 // by cell

	// These have room for every node, and are reused by each sweep.
	queue                    []int32
	values, weights, running []float64
}

func newCutter(ctx context.Context, g *graph.Graph, degrees []float64) *cutter {
	n, volume := len(degrees), kernel.Sum(degrees)
	return &cutter{
		ctx: ctx, graph: g, degrees: degrees, volume: volume, cell: make([]int32, n), volumes: []float64{volume}, chance: byChance(g),
		queue: make([]int32, n), values: make([]float64, n), weights: make([]float64, n+1), running: make([]float64, n+1),
	}
}

const (
	// nearlyEqual is the ratio of times within which modes are taken together.
	nearlyEqual = 1.25
	// A cut counts only if at least this share of it is new, and does not follow from the earlier cuts.
	leastNew = 0.3
)

// cutAll finds the bottlenecks of the slow modes.
func (c *cutter) cutAll(s spectrum, report task.Progress) error {
	c.uses = make([]use, len(s.times))
	for first, end := 0, 0; first < len(s.times); first = end {
		report("finding the bottlenecks", float64(first)/float64(len(s.times)))
		for end++; end < len(s.times) && s.times[end-1] < nearlyEqual*s.times[end]; {
			end++
		}
		var cuts []cut
		if end == first+1 {
			cuts = c.cutAlone(s, first)
		} else {
			cuts = c.cutTogether(s, first, end)
		}
		if err := c.ctx.Err(); err != nil {
			return err
		}
		for _, found := range cuts {
			c.keep(found)
		}
		for j := first; j < end; j++ {
			const shortWay, mostly = 10, 0.6
			switch m := &c.uses[j]; {
			case m.long == 0:
			case s.times[j] < max(1.5*c.chance, shortWay) || c.level(s, j, nil) > mostly:
				m.long = 0
			default:
				m.ends = c.extremes(s, j)
			}
		}
	}
	return nil
}

// level returns the share of a mode that is level on each cell, and so comes from the cuts so far. Unless
// inside is nil, that is with one more cut.
func (c *cutter) level(s spectrum, j int, inside []bool) (share float64) {
	sums, volumes := make([]float64, 2*len(c.volumes)), make([]float64, 2*len(c.volumes))
	for u, cell := range c.cell {
		if inside != nil && inside[u] {
			cell += int32(len(c.volumes))
		}
		sums[cell], volumes[cell] = sums[cell]+float64(c.degrees[u]*s.At(j, int32(u))), volumes[cell]+c.degrees[u]
	}
	for cell, sum := range sums {
		if volumes[cell] > 0 {
			share += sum * sum / volumes[cell]
		}
	}
	return share
}

// extremes returns the nodes at which a mode is least and greatest, in the cell where it varies most.
func (c *cutter) extremes(s spectrum, j int) (ends [2]int32) {
	sums, squares := make([]float64, len(c.volumes)), make([]float64, len(c.volumes))
	for u, cell := range c.cell {
		y := s.At(j, int32(u))
		sums[cell], squares[cell] = sums[cell]+float64(c.degrees[u]*y), squares[cell]+float64(c.degrees[u]*y*y)
	}
	for cell, sum := range sums {
		squares[cell] -= sum * sum / c.volumes[cell]
	}
	widest, low, high := slices.Index(squares, slices.Max(squares)), math.Inf(1), math.Inf(-1)
	for u, cell := range c.cell {
		y := s.At(j, int32(u))
		if int(cell) == widest && y < low {
			ends[0], low = int32(u), y
		}
		if int(cell) == widest && y > high {
			ends[1], high = int32(u), y
		}
	}
	return ends
}

func (c *cutter) cutAlone(s spectrum, j int) []cut {
	values := c.values
	for u := range values {
		values[u] = s.At(j, int32(u))
	}
	found := c.sweep(rank.Descending(values), len(values))
	found.time, found.slack = s.times[j], s.slack[j]
	switch {
	case c.ordinary(s, j, found):
	case !found.narrow:
		c.uses[j].long = 1
	case c.isNew(found, s, j, j+1):
		c.uses[j].cut = 1
		return []cut{found}
	}
	return nil
}

// isNew reports whether a cut adds to the earlier ones: by its own side, or by how much of one of some modes it makes level.
func (c *cutter) isNew(found cut, s spectrum, first, end int) bool {
	adds := c.unsaid(found.inside) >= leastNew*c.balance(found.volume)
	for j := first; j < end && !adds; j++ {
		adds = c.level(s, j, found.inside)-c.level(s, j, nil) >= 2*leastNew
	}
	return adds
}

// cutTogether is for the modes from first to end, any mix of which is nearly a mode too. It takes
// the mixes that are each high in one place, after Damle, Minden and Ying, "Simple, direct and
// efficient multi-way spectral clustering" (2019), and cuts each of those out.
func (c *cutter) cutTogether(s spectrum, first, end int) (cuts []cut) {
	// A mix has a part that its bottleneck holds, and a tail.
	const tail = 0.1
	var total, slack, matched float64
	explained, wide := make([]float64, end-first), false // The former is by mode: the share that narrow cuts match.
	for _, peak := range c.peaks(s, end) {
		if c.ctx.Err() != nil {
			return nil
		}
		values := c.combine(s, 1/c.volume, s.row(peak, end))
		found := c.sweep(c.flood(values, peak, tail*values[peak]))
		if c.ordinary(s, first, found) {
			continue
		}
		wide = wide || !found.narrow
		if !found.narrow || slices.ContainsFunc(cuts, func(other cut) bool { return c.alike(found, other) }) {
			continue
		}
		for j, overlap := range c.overlaps(s, found, end)[first:] {
			found.time += float64(s.times[first+j] * overlap * overlap)
			explained[j] += float64(overlap * overlap)
		}
		if found.time >= leastNew*s.times[end-1] && c.isNew(found, s, first, end) {
			cuts, matched = append(cuts, found), matched+found.time
		}
	}
	for j := first; j < end; j++ {
		total, slack = total+s.times[j], slack+s.slack[j]
		if wide && explained[j-first] < leastNew {
			c.uses[j].long = 1 - explained[j-first]
		}
	}
	for j := first; j < end; j++ {
		c.uses[j].cut = min(matched/total, 1)
	}
	for i := range cuts {
		cuts[i].time *= min(total/matched, 1)
		cuts[i].slack = cuts[i].time / total * slack
	}
	return cuts
}

// row returns a node's entries in the first modes.
func (s spectrum) row(u int32, count int) []float64 {
	row := make([]float64, kernel.Lanes*kernel.Blocks(count))
	for j := range count {
		row[j] = s.At(j, u)
	}
	return row
}

// combine returns a constant plus the mix of the modes with the given factors, in the cutter's values.
func (c *cutter) combine(s spectrum, constant float64, factors []float64) []float64 {
	values := c.values
	for u := range values {
		values[u] = constant
	}
	for b := range len(factors) / kernel.Lanes {
		f := (*kernel.Row)(factors[b*kernel.Lanes:])
		for u := range values {
			y := &s.Vectors[b][u]
			values[u] += ((float64(f[0]*y[0]) + float64(f[1]*y[1])) + (float64(f[2]*y[2]) + float64(f[3]*y[3]))) +
				((float64(f[4]*y[4]) + float64(f[5]*y[5])) + (float64(f[6]*y[6]) + float64(f[7]*y[7])))
		}
	}
	return values
}

// peaks returns one node more than the count of modes. In the space of those modes and the constant,
// each is the farthest from the span of those before it: a QR factorisation with pivoting.
func (c *cutter) peaks(s spectrum, count int) (peaks []int32) {
	constant := 1 / math.Sqrt(c.volume)
	left := slices.Repeat([]float64{1 / c.volume}, len(c.degrees))
	for u := range left {
		for j := range count {
			y := s.At(j, int32(u))
			left[u] += float64(y * y)
		}
	}
	var basis [][]float64
	for len(peaks) <= count && c.ctx.Err() == nil {
		peak := int32(slices.Index(left, slices.Max(left)))
		direction := append(s.row(peak, count), constant)
		for _, other := range basis {
			kernel.AddScaled(direction, -kernel.Dot(other, direction), other)
		}
		length := math.Sqrt(kernel.Dot(direction, direction))
		if !(length > 0) {
			break
		}
		for j := range direction {
			direction[j] /= length
		}
		for u, x := range c.combine(s, constant*direction[len(direction)-1], direction) {
			left[u] -= float64(x * x)
		}
		basis, peaks = append(basis, direction), append(peaks, peak)
	}
	return peaks
}

// overlaps returns the cosine between a cut's side and each of the first modes.
func (c *cutter) overlaps(s spectrum, found cut, count int) []float64 {
	overlaps, length := make([]float64, count), math.Sqrt(c.balance(found.volume))
	for u, inside := range found.inside {
		for j := 0; inside && j < count; j++ {
			overlaps[j] += float64(c.degrees[u] / length * s.At(j, int32(u)))
		}
	}
	return overlaps
}

// balance returns vol(S)·(V − vol S)/V: the squared length of a side, once its mean is taken out.
func (c *cutter) balance(volume float64) float64 {
	return float64(volume * ((c.volume - volume) / c.volume))
}

// unsaid is [cutter.balance] with the mean of each cell taken out. It is 0 for a side that earlier cuts make up.
func (c *cutter) unsaid(inside []bool) (sum float64) {
	parts := make([]float64, len(c.volumes))
	for u, in := range inside {
		if in {
			parts[c.cell[u]] += c.degrees[u]
		}
	}
	for cell, part := range parts {
		sum += float64(part * (1 - part/c.volumes[cell]))
	}
	return sum
}

// alike reports whether two cuts have mostly the same sides.
func (c *cutter) alike(a, b cut) bool {
	var both float64
	for u, inside := range a.inside {
		if inside && b.inside[u] {
			both += c.degrees[u]
		}
	}
	common := both - float64(a.volume*(b.volume/c.volume))
	return common/c.balance(a.volume)*(common/c.balance(b.volume)) > 0.65
}

// forget drops all the cuts.
func (c *cutter) forget() {
	c.found, c.volumes = nil, []float64{c.volume}
	clear(c.cell)
}

// keep adds a cut, and splits the cells by it.
func (c *cutter) keep(found cut) {
	c.found = append(c.found, found)
	numbers := make([]int32, 2*len(c.volumes)) // from 1
	c.volumes = nil
	for u, cell := range c.cell {
		key := 2 * cell
		if found.inside[u] {
			key++
		}
		if numbers[key] == 0 {
			c.volumes = append(c.volumes, 0)
			numbers[key] = int32(len(c.volumes))
		}
		c.cell[u] = numbers[key] - 1
		c.volumes[c.cell[u]] += c.degrees[u]
	}
}

// smallerSide lists that side and the edges that leave it, where node u of g is known as nodes[u].
func (c cut) smallerSide(g *graph.Graph, nodes []int32) (side []int32, across []graph.Edge) {
	count := 0
	for _, inside := range c.inside {
		if inside {
			count++
		}
	}
	smaller := 2*count < len(nodes) || 2*count == len(nodes) && c.inside[0]
	for u, inside := range c.inside {
		if inside != smaller {
			continue
		}
		side = append(side, nodes[u])
		for _, v := range g.Neighbors(int32(u)) {
			if c.inside[v] != smaller {
				across = append(across, graph.Edge{U: nodes[u], V: nodes[v], Weight: g.Weight(int32(u), v)})
			}
		}
	}
	slices.Sort(side)
	slices.SortFunc(across, func(a, b graph.Edge) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) })
	return side, across
}
