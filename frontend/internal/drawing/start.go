package drawing

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
)

// edgeLength is about what the layout makes of an edge.
const edgeLength = 30

// spread returns first places for the nodes by pivot MDS (Brandes and Pich,
// 2006): it projects the distances to a few far-apart nodes on their two main
// axes. Forces alone, from a random start, leave a road map folded.
func spread(g *graph.Graph) []float32 {
	n := g.Nodes()
	columns := pivotDistances(g, min(n, 16))
	centre(columns)
	places := make([]float32, 2*n)
	for axis, coordinates := range mainAxes(columns) {
		for u, x := range coordinates {
			places[2*u+axis] = float32(x)
		}
	}
	var reach float32
	for _, x := range places {
		reach = max(reach, x, -x)
	}
	scale := edgeLength * float32(math.Sqrt(float64(n))) / 2 / max(reach, 1e-9)
	for u := range n {
		x, y := nudge(u)
		places[2*u], places[2*u+1] = places[2*u]*scale+x/4, places[2*u+1]*scale+y/4
	}
	return places
}

// nudge returns a step of about an edge in a direction of u's own, which parts
// nodes that would else coincide.
func nudge(u int) (x, y float32) {
	const goldenAngle = 2.399963229728653
	sin, cos := math.Sincos(goldenAngle * float64(u))
	return float32(edgeLength * cos), float32(edgeLength * sin)
}

// pivotDistances returns the squared distances from each pivot to every node.
// Each pivot is the node farthest from those before it.
func pivotDistances(g *graph.Graph, pivots int) [][]float64 {
	columns := make([][]float64, pivots)
	nearest := slices.Repeat([]float64{math.Inf(1)}, g.Nodes())
	for i := range columns {
		column := slices.Repeat([]float64{-1}, g.Nodes())
		queue := []int32{int32(slices.Index(nearest, slices.Max(nearest)))}
		column[queue[0]] = 0
		for head := 0; head < len(queue); head++ {
			for _, v := range g.Neighbors(queue[head]) {
				if column[v] < 0 {
					column[v], queue = column[queue[head]]+1, append(queue, v)
				}
			}
		}
		beyond := column[queue[len(queue)-1]] + 2 // for other components
		for u, distance := range column {
			if distance < 0 {
				distance = beyond
			}
			nearest[u], column[u] = min(nearest[u], distance), distance*distance
		}
		columns[i] = column
	}
	return columns
}

// centre makes every column and every row sum to zero.
func centre(columns [][]float64) {
	if len(columns) == 0 {
		return
	}
	rowMeans := make([]float64, len(columns[0]))
	for _, column := range columns {
		var mean float64
		for _, x := range column {
			mean += x / float64(len(column))
		}
		for u := range column {
			column[u] -= mean
			rowMeans[u] += column[u] / float64(len(columns))
		}
	}
	for _, column := range columns {
		for u := range column {
			column[u] -= rowMeans[u]
		}
	}
}

// mainAxes projects the rows on the two leading eigenvectors of the columns'
// Gram matrix, which it finds by power iteration.
func mainAxes(columns [][]float64) (axes [2][]float64) {
	gram := make([][]float64, len(columns))
	for i, a := range columns {
		for _, b := range columns {
			gram[i] = append(gram[i], dot(a, b))
		}
	}
	previous := make([]float64, len(columns))
	for axis := range axes {
		direction := make([]float64, len(columns))
		for i := range direction {
			direction[i] = math.Sin(float64(1 + i*(axis+2)))
		}
		for range 60 {
			next := make([]float64, len(direction))
			for i, row := range gram {
				next[i] = dot(row, direction)
			}
			addScaled(next, previous, -dot(next, previous))
			clear(direction)
			addScaled(direction, next, 1/math.Sqrt(dot(next, next)+1e-300))
		}
		for i, column := range columns {
			if axes[axis] == nil {
				axes[axis] = make([]float64, len(column))
			}
			addScaled(axes[axis], column, direction[i])
		}
		previous = direction
	}
	return axes
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func addScaled(to, from []float64, factor float64) {
	for i, x := range from {
		to[i] += factor * x
	}
}

// carry places the nodes of g where their namesakes were in old, and each of
// the others beside a neighbour. It returns how many are new.
func carry(old *graph.Graph, oldPlaces []float32, g *graph.Graph) (places []float32, fresh int) {
	was := make(map[string]int, old.Nodes())
	for u := range old.Nodes() {
		was[old.Name(int32(u))] = u
	}
	places = make([]float32, 2*g.Nodes())
	for u := range g.Nodes() {
		anchor, known := was[g.Name(int32(u))]
		if !known {
			fresh++
			places[2*u], places[2*u+1] = nudge(u)
			for _, v := range g.Neighbors(int32(u)) {
				if anchor, known = was[g.Name(v)]; known {
					break
				}
			}
		}
		if known {
			places[2*u] += oldPlaces[2*anchor]
			places[2*u+1] += oldPlaces[2*anchor+1]
		}
	}
	return places, fresh
}
