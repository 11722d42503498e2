package score

import (
	"slices"

	"github.com/twoforest/twoforest/kc/internal/tree"
)

// carefulCut holds the buffers for scoring a tree in which a light cut lies
// between heavy parts, so that the usual subtraction would leave only rounding
// errors. Here nothing is subtracted, for a logarithmic factor more time.
type carefulCut struct {
	// spans is a segment tree over the positions in the tree's Order. A cut's
	// weight is the sum of the spans that cover it.
	spans           []float64
	runs            []run     // by position
	volume, outside []float64 // by node
}

// run is a path of the tree that is contiguous in its Order, as each walk's is.
// A path between two nodes meets few of them.
type run struct {
	head  int32 // where it starts
	above int32 // the head's parent
}

func (c *Cut) scoreCarefully() float64 {
	n, t := len(c.degree), c.tree
	if c.careful == nil {
		c.careful = &carefulCut{make([]float64, 2*n), make([]run, n), make([]float64, n), make([]float64, n)}
	}
	c.careful.findRuns(t)
	spans := c.careful.spans
	c.subtreeVolumes(t, c.careful.volume)
	c.outsideVolumes(t, c.careful.volume, c.careful.outside, spans[:n])
	clear(spans)
	for i, e := range c.ends {
		weight := 1.0
		if c.weights != nil {
			weight = c.weights[i]
		}
		c.careful.coverPath(t.Position[e.a], t.Position[e.b], weight)
	}
	for i := 2; i < len(spans); i++ {
		spans[i] += spans[i/2]
	}
	for i, v := range t.Order {
		c.sides[v] = side{cut: spans[n+i]}
	}
	var sum float64
	c.term = 0
	for _, v := range slices.Backward(t.Order[1:]) {
		term := c.Term(v)
		sum, c.term = sum+term, max(c.term, term)
	}
	return sum
}

func (c *carefulCut) findRuns(t *tree.Tree) {
	current := run{0, -1}
	for i, v := range t.Order {
		if i > 0 && t.Parent[v] != t.Order[i-1] {
			current = run{int32(i), t.Position[t.Parent[v]]}
		}
		c.runs[i] = current
	}
}

// coverPath adds a weight to every edge of the tree's path between two positions.
func (c *carefulCut) coverPath(a, b int32, weight float64) {
	for {
		a, b = min(a, b), max(a, b)
		r := c.runs[b]
		if a >= r.head {
			c.cover(int(a)+1, int(b)+1, weight)
			return
		}
		c.cover(int(r.head), int(b)+1, weight)
		b = r.above
	}
}

func (c *carefulCut) cover(from, to int, weight float64) {
	n := len(c.volume)
	for from, to = from+n, to+n; from < to; from, to = (from+1)/2, to/2 {
		if from%2 == 1 {
			c.spans[from] += weight
		}
		if to%2 == 1 {
			c.spans[to-1] += weight
		}
	}
}
