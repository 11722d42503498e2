package layout

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
)

// forces moves nodes that all push each other apart by 1/distance, while an edge pulls its ends
// together by the square of its length. An edge between two hubs pulls less, which opens a dense core.
type forces struct {
	graph    *graph.Graph
	points   []point
	gathered bool // every node is drawn to the middle too

	cells []cell
	order []int32 // the nodes, each cell's in a run
}

// cell is a box of a quadtree, which stands for all its nodes when seen from afar (Barnes and Hut,
// 1986). The cells are in preorder.
type cell struct {
	centre     point
	mass, near float64 // its nodes, and the squared distance within which it is opened
	first, end int32   // in order
	skip       int32   // the cell after its last descendant
}

const leafNodes = 8

func (f *forces) strength(u, v int32) float64 {
	return 1 / float64(min(len(f.graph.Neighbors(u)), len(f.graph.Neighbors(v))))
}

// settle takes ever shorter steps, and fewer on a large graph, whose start is nearly right.
func (f *forces) settle(ctx context.Context) error {
	n := len(f.points)
	if n < 2 {
		return nil
	}
	f.balance()
	rounds := max(16, min(300, 1_200_000/(n+f.graph.Edges()/4)))
	step := medianEdge(f.graph, f.points)
	cooling := math.Pow(0.03, 1/float64(rounds))
	f.order = make([]int32, n)
	for u := range f.order {
		f.order[u] = int32(u)
	}
	for range rounds {
		f.cells = f.cells[:0]
		f.divide(0, int32(n), 0)
		for i, u := range f.order {
			if i%4096 == 4095 && ctx.Err() != nil {
				break
			}
			if force := f.on(u); force != (point{}) {
				scale := step / math.Sqrt(force.x*force.x+force.y*force.y)
				f.points[u].x, f.points[u].y = f.points[u].x+scale*force.x, f.points[u].y+scale*force.y
			}
		}
		step *= cooling
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// gravity is the pull to the middle, for each unit of distance.
const gravity = 1.0

// balance scales the drawing to the size at which the pulls equal the pushes, on the whole.
func (f *forces) balance() {
	n := float64(len(f.points))
	var edges, middle float64
	for u, p := range f.points {
		for _, v := range f.graph.Neighbors(int32(u)) {
			edges += f.strength(int32(u), v) * math.Pow(math.Hypot(p.x-f.points[v].x, p.y-f.points[v].y), 3) / 2
		}
		middle += gravity * (p.x*p.x + p.y*p.y)
	}
	scale := math.Cbrt(n * (n - 1) / 2 / edges)
	if f.gathered {
		scale = min(scale, math.Sqrt(n*(n-1)/2/middle))
	}
	for u := range f.points {
		f.points[u].x, f.points[u].y = f.points[u].x*scale, f.points[u].y*scale
	}
}

// divide adds the cell of a run of nodes, and those within it.
func (f *forces) divide(first, end int32, depth int) {
	if first == end {
		return
	}
	nodes, at := f.order[first:end], len(f.cells)
	low, high, sum := f.points[nodes[0]], f.points[nodes[0]], point{}
	for _, u := range nodes {
		p := f.points[u]
		sum.x, sum.y = sum.x+p.x, sum.y+p.y
		if p.x < low.x {
			low.x = p.x
		} else if p.x > high.x {
			high.x = p.x
		}
		if p.y < low.y {
			low.y = p.y
		} else if p.y > high.y {
			high.y = p.y
		}
	}
	mass, side := float64(len(nodes)), max(high.x-low.x, high.y-low.y)
	c := cell{centre: point{sum.x / mass, sum.y / mass}, mass: mass, near: side * side, first: first, end: end}
	if len(f.points) <= 200 {
		c.near = math.Inf(1) // A small graph shows every error.
	}
	f.cells = append(f.cells, c)
	if len(nodes) > leafNodes && depth < 32 {
		middle := f.part(first, end, c.centre, true)
		cuts := [...]int32{first, f.part(first, middle, c.centre, false), middle, f.part(middle, end, c.centre, false), end}
		for i := range 4 {
			f.divide(cuts[i], cuts[i+1], depth+1)
		}
	}
	f.cells[at].skip = int32(len(f.cells))
}

// part moves the nodes that lie before the centre to the front of a run, and returns where the rest begin.
func (f *forces) part(first, end int32, centre point, byX bool) int32 {
	for i := first; i < end; i++ {
		if p := f.points[f.order[i]]; byX && p.x < centre.x || !byX && p.y < centre.y {
			f.order[first], f.order[i] = f.order[i], f.order[first]
			first++
		}
	}
	return first
}

// on returns the force on a node.
func (f *forces) on(u int32) (force point) {
	p, points, cells := f.points[u], f.points, f.cells
	for at := int32(0); int(at) < len(cells); {
		c := &cells[at]
		x, y := p.x-c.centre.x, p.y-c.centre.y
		if square := x*x + y*y; square > c.near && c.mass > 1 {
			push := c.mass / square
			force.x, force.y, at = force.x+push*x, force.y+push*y, c.skip
			continue
		}
		if at++; at != c.skip {
			continue
		}
		for _, v := range f.order[c.first:c.end] {
			x, y := p.x-points[v].x, p.y-points[v].y
			if square := x*x + y*y; square > 0 {
				push := 1 / square
				force.x, force.y = force.x+push*x, force.y+push*y
			}
		}
	}
	for _, v := range f.graph.Neighbors(u) {
		x, y := points[v].x-p.x, points[v].y-p.y
		pull := f.strength(u, v) * math.Sqrt(x*x+y*y)
		force.x, force.y = force.x+pull*x, force.y+pull*y
	}
	if f.gathered {
		force.x, force.y = force.x-gravity*p.x, force.y-gravity*p.y
	}
	return force
}
