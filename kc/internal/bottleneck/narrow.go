package bottleneck

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
)

const (
	// A cut is narrow if those beside it are two fifths wider, or a fifth and over two edges wider.
	// A ragged cut through a grid has up to two edges more than a straight one.
	narrow, barelyNarrow, spareEdges = 1.4, 1.2, 2.1
	// So is a corridor of any length, if each side has a room: this share of its volume, that is this many times wider throughout.
	roomShare, roomWidth = 0.08, 2.4
)

// widths compares a cut with the others of a sweep. Each is in units of its weight.
type widths struct {
	// beside is for where the smaller side has a quarter to a half more or less volume.
	beside float64
	rooms  [2]float64 // the widest on each side
}

// widths takes the cut after so many nodes, and the volume of all that might be in the order. It takes the lightest cut in each stretch, since most
// cuts of a sweep are ragged. Along a string of clusters the lightest are all alike, so half the mean counts too.
func (c *cutter) widths(order []int32, weights []float64, size int, total float64) (w widths) {
	volumes := c.running[:len(order)+1]
	for i, u := range order {
		volumes[i+1] = volumes[i] + c.degrees[u]
	}
	// From one cut to the next, the weight is taken to change evenly.
	weightAt := func(volume float64) (weight float64, next int) {
		next, _ = slices.BinarySearch(volumes, volume)
		next = max(1, min(next, len(order)))
		return weights[next-1] + float64((weights[next]-weights[next-1])*min((volume-volumes[next-1])/c.degrees[order[next-1]], 1)), next
	}
	stretch := func(from, length float64) []float64 {
		a, first := weightAt(from)
		b, end := weightAt(from + length)
		return append([]float64{a, b}, weights[first:end]...)
	}
	at := volumes[size]
	step := float64(min(at, total-at) / 4)
	var lightest, mean float64
	for _, from := range []float64{at - step - step, at + step} {
		cuts := stretch(from, step)
		lightest, mean = lightest+slices.Min(cuts), mean+kernel.Sum(cuts)/float64(len(cuts))
	}
	w.beside = max(lightest, mean/2) / 2 / weights[size]
	for side, span := range [][2]float64{{0, at}, {at, total - at}} {
		const places = 40
		length := float64(roomShare * span[1])
		for i := range places + 1 {
			if from := span[0] + float64(float64(i)/places*(span[1]-length)); from+length <= volumes[len(order)]*(1+1e-9) {
				w.rooms[side] = max(w.rooms[side], slices.Min(stretch(from, length))/weights[size])
			}
		}
	}
	return w
}

// isNarrow wants two sweeps to agree: the one that found the cut, and one that moves the cut itself, an edge at a time, within the
// cells that it parts. The first alone would take two plain cuts in different cells for one wide one.
func (c *cutter) isNarrow(found cut, swept widths) bool {
	if found.inside == nil {
		return false
	}
	order, size, closed := c.outward(found)
	if size == 0 || size == len(order) {
		return true // Earlier cuts make it up.
	}
	var total float64
	for _, u := range order {
		total += c.degrees[u]
	}
	moved := c.widths(order, c.profile(order, true), size, total)
	least := min(narrow, max(barelyNarrow, 1+spareEdges/float64(found.edges)))
	for side, room := range moved.rooms {
		if room < barelyNarrow && room > 1/barelyNarrow && closed[side] { // It is the mouth of a corridor that is known.
			return false
		}
	}
	return min(swept.beside, moved.beside) >= least || min(moved.rooms[0], moved.rooms[1]) >= roomWidth && min(swept.rooms[0], swept.rooms[1]) >= roomWidth
}

// outward orders the nodes by their distance from a cut, with the inside first and the nearest in the middle. It crosses no earlier
// cut, and reports for each side whether it met one.
func (c *cutter) outward(found cut) (order []int32, size int, closed [2]bool) {
	order, seen := c.queue[:0], make([]bool, len(found.inside))
	for side, inside := range []bool{true, false} {
		size = len(order)
		for u, in := range found.inside {
			if in == inside && slices.ContainsFunc(c.graph.Neighbors(int32(u)), func(v int32) bool { return found.inside[v] != in && c.cell[v] == c.cell[u] }) {
				order, seen[u] = append(order, int32(u)), true
			}
		}
		for i := size; i < len(order); i++ {
			for _, v := range c.graph.Neighbors(order[i]) {
				if c.cell[v] != c.cell[order[i]] {
					closed[side] = true
				} else if !seen[v] && found.inside[v] == inside {
					order, seen[v] = append(order, v), true
				}
			}
		}
		if inside {
			slices.Reverse(order)
		}
	}
	return order, size, closed
}

// ordinary reports whether a random graph would have such a mode, and such a cut: one that is soon crossed, of a mode
// that is no slower than the degrees make it, and that does not stand apart from the rest.
func (c *cutter) ordinary(s spectrum, j int, found cut) bool {
	const soon, margin = 20, 1.3
	return s.times[j] <= margin*c.chance && !(c.balance(found.volume) > soon*found.weight) && !s.apart(j)
}

// byChance returns the time of the slowest mode of a large random graph in which an edge leads on to as many others,
// by the bound of Alon and Boppana.
func byChance(g *graph.Graph) float64 {
	var ends, onward float64
	for u := range int32(g.Nodes()) {
		count := float64(len(g.Neighbors(u)))
		ends, onward = ends+count, onward+float64(count*(count-1))
	}
	if onward <= 1.2*ends { // It is all paths.
		return 0
	}
	return 1 / (1 - 2*math.Sqrt(onward/ends)/(onward/ends+1))
}
