package score

// carefulCut holds the buffers for scoring a tree in which a light cut lies
// between heavy parts, so that the usual subtraction would leave only rounding
// errors. Here nothing is subtracted, for a logarithmic factor more time.
type carefulCut struct {
	// spans is a segment tree over the positions. A cut's weight is the sum of
	// the spans that cover it.
	spans           []float64
	volume, outside []float64 // by node
}

func (c *Cut) scoreCarefully() float64 {
	n, t := len(c.degree), c.tree
	if c.careful == nil {
		c.careful = &carefulCut{make([]float64, 2*n), make([]float64, n), make([]float64, n)}
	}
	c.cancelled = true
	spans := c.careful.spans
	c.subtreeVolumes(t, c.careful.volume)
	c.outsideVolumes(t, c.careful.volume, c.careful.outside, spans[:n])
	clear(spans)
	for i, e := range c.ends {
		c.coverPath(t.Position[e.a], t.Position[e.b], c.edgeWeight(i))
	}
	for i := 2; i < len(spans); i++ {
		spans[i] += spans[i/2]
	}
	copy(c.cut, spans[n:])
	var sum float64
	for _, v := range t.Order {
		term := c.Term(v)
		sum, c.largest = sum+term, max(c.largest, term)
	}
	return sum
}

// coverPath adds a weight to every edge of the tree's path between two positions.
func (c *Cut) coverPath(a, b int32, weight float64) {
	for {
		a, b = min(a, b), max(a, b)
		r := c.runs[b]
		if a >= r.head {
			c.careful.cover(int(a)+1, int(b)+1, weight)
			return
		}
		c.careful.cover(int(r.head), int(b)+1, weight)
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
