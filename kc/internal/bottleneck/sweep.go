package bottleneck

import (
	"math"
	"slices"
)

// sweep takes the nodes in order, and returns the best cut that it passes within so many: the one
// that parts the most that is still unsaid for the weight across it. The zero cut means none.
func (c *cutter) sweep(order []int32, within int) cut {
	weights, parts := c.profile(order, false), make([]float64, len(c.volumes))
	var unsaid, best float64
	size := 0
	for i, u := range order[:min(within, len(c.degrees)-1)] {
		cell := c.cell[u]
		before := parts[cell]
		parts[cell] += c.degrees[u]
		unsaid += float64(c.degrees[u] * (1 - (before+parts[cell])/c.volumes[cell]))
		if score := unsaid / weights[i+1]; score > best*(1+1e-9) {
			best, size = score, i+1
		}
	}
	if size == 0 {
		return cut{}
	}
	inside := make([]bool, len(c.degrees))
	for _, u := range order[:size] {
		inside[u] = true
	}
	swept := c.widths(order, weights, size, c.volume)
	c.smooth(inside)
	found := c.bond(inside)
	found.narrow = c.isNarrow(found, swept)
	return found
}

// flood orders the nodes around a peak, always taking the highest that is next to those taken. It
// counts those before the values first fall to the least given, and goes on to half as much again.
// The order is in the cutter's queue.
func (c *cutter) flood(values []float64, peak int32, least float64) (order []int32, above int) {
	order, next, seen := c.queue[:0], shore{{values[peak], peak}}, make([]bool, len(values))
	seen[peak] = true
	for volume, enough := 0.0, 0.0; len(next) > 0 && volume <= enough; {
		u := next.pop()
		volume += c.degrees[u]
		if above == len(order) && values[u] > least {
			above, enough = above+1, 1.5*volume
		}
		order = append(order, u)
		for _, v := range c.graph.Neighbors(u) {
			if !seen[v] {
				seen[v] = true
				next.push(height{values[v], v})
			}
		}
	}
	return order, above
}

// shore is a binary heap with the highest node on top. One from container/heap would take
// twice as long as all the rest of a flood.
type shore []height

type height struct {
	value float64
	node  int32
}

func (s *shore) push(h height) {
	heap := append(*s, h)
	i := len(heap) - 1
	for ; i > 0 && h.value > heap[(i-1)/2].value; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *s = h, heap
}

func (s *shore) pop() int32 {
	heap, end, i := *s, len(*s)-1, 0
	top, last := heap[0].node, heap[end]
	for child := 1; child < end; i, child = child, 2*child+1 {
		if child+1 < end && heap[child+1].value > heap[child].value {
			child++
		}
		if !(heap[child].value > last.value) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *s = last, heap[:end]
	return top
}

// profile returns the weight that leaves the first nodes, for each number of them from 0. It may leave out the edges between cells.
func (c *cutter) profile(order []int32, withinCells bool) []float64 {
	offsets, targets, arcWeights := c.graph.Adjacency()
	taken, weights := make([]bool, len(c.degrees)), append(c.weights[:0], 0)
	var sum, lost float64 // Without what rounding has lost, a light cut could come out as 0.
	add := func(x float64) {
		next := sum + x
		if math.Abs(sum) >= math.Abs(x) {
			lost += (sum - next) + x
		} else {
			lost += (x - next) + sum
		}
		sum = next
	}
	for _, u := range order {
		taken[u] = true
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			if withinCells && c.cell[targets[arc]] != c.cell[u] {
				continue
			}
			weight := 1.0
			if arcWeights != nil {
				weight = arcWeights[arc]
			}
			if taken[targets[arc]] {
				weight = -weight
			}
			if arcWeights == nil { // Whole numbers lose nothing.
				sum += weight
			} else {
				add(weight)
			}
		}
		weights = append(weights, max(sum+lost, math.SmallestNonzeroFloat64))
	}
	return weights
}

// smooth moves each node that is held more strongly by the other side, which mends what a rough
// mode has misplaced. A side loses no more than a tenth so.
func (c *cutter) smooth(inside []bool) {
	offsets, targets, weights := c.graph.Adjacency()
	var queue []int32
	var volume float64
	for u, in := range inside {
		if in {
			volume += c.degrees[u]
			for _, v := range targets[offsets[u]:offsets[u+1]] {
				if !inside[v] {
					queue = append(queue, int32(u), v)
				}
			}
		}
	}
	for room := min(volume, c.volume-volume) / 10; len(queue) > 0; queue = queue[1:] {
		u, pull := queue[0], 0.0
		for arc := offsets[u]; arc < offsets[u+1]; arc++ {
			weight := 1.0
			if weights != nil {
				weight = weights[arc]
			}
			if inside[targets[arc]] == inside[u] {
				weight = -weight
			}
			pull += weight
		}
		if pull > 1e-9*c.degrees[u] && c.degrees[u] <= room {
			inside[u], room = !inside[u], room-c.degrees[u]
			queue = append(queue, targets[offsets[u]:offsets[u+1]]...)
		}
	}
}

// piece is a connected part of one side.
type piece struct {
	nodes          []int32
	volume, weight float64
	edges          int // that leave it
	score          float64
}

// bond makes both sides connected. It keeps the best piece of the side with less volume, and then
// the largest piece of all else.
func (c *cutter) bond(inside []bool) cut {
	var volume float64
	for u, in := range inside {
		if in {
			volume += c.degrees[u]
		}
	}
	best := c.bestPiece(inside, volume <= c.volume-volume, func(p piece) float64 { return p.score })
	clear(inside)
	for _, u := range best.nodes {
		inside[u] = true
	}
	rest := c.bestPiece(inside, false, func(p piece) float64 { return p.volume })
	if len(best.nodes)+len(rest.nodes) == len(inside) {
		return cut{inside: inside, volume: best.volume, edges: best.edges, weight: best.weight}
	}
	inside = slices.Repeat([]bool{true}, len(inside))
	for _, u := range rest.nodes {
		inside[u] = false
	}
	return cut{inside: inside, volume: c.volume - rest.volume, edges: rest.edges, weight: rest.weight}
}

// bestPiece returns one whose nodes are in the cutter's queue.
func (c *cutter) bestPiece(inside []bool, side bool, merit func(piece) float64) (best piece) {
	seen, parts, free := make([]bool, len(inside)), make([]float64, len(c.volumes)), c.queue[:0]
	for start, in := range inside {
		if in != side || seen[start] {
			continue
		}
		p := piece{nodes: append(free, int32(start))}
		seen[start] = true
		for i := 0; i < len(p.nodes); i++ {
			u := p.nodes[i]
			p.volume += c.degrees[u]
			parts[c.cell[u]] += c.degrees[u]
			for _, v := range c.graph.Neighbors(u) {
				if inside[v] != side {
					p.weight, p.edges = p.weight+c.graph.Weight(u, v), p.edges+1
				} else if !seen[v] {
					seen[v], p.nodes = true, append(p.nodes, v)
				}
			}
		}
		for _, u := range p.nodes {
			part := &parts[c.cell[u]]
			p.score, *part = p.score+*part*(1-*part/c.volumes[c.cell[u]])/p.weight, 0
		}
		free = p.nodes[len(p.nodes):]
		if best.nodes == nil || merit(p) > merit(best) {
			best = p
		}
	}
	return best
}
