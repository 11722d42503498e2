package reading

// Batch holds back a few edges between nodes with integer names. In a large graph
// each look-up of a name misses the cache, and the processor can wait for many
// misses at once only if no parsing lies between them.
type Batch struct {
	ends    [2 * batchSize]int
	weights [batchSize]float64
	lines   [batchSize]int
	size    int
}

const batchSize = 256

// Add takes an edge, which reaches e by the next Flush.
func (b *Batch) Add(e *Edges, line, source, target int, weight float64) error {
	b.ends[2*b.size], b.ends[2*b.size+1], b.weights[b.size], b.lines[b.size] = source, target, weight, line
	if b.size++; b.size < batchSize {
		return nil
	}
	return b.Flush(e)
}

// Flush hands the edges on.
func (b *Batch) Flush(e *Edges) error {
	size := b.size
	b.size = 0
	e.Names.Prefetch(b.ends[:2*size])
	for i := range size {
		u, v := e.Names.NumberOfInteger(b.ends[2*i]), e.Names.NumberOfInteger(b.ends[2*i+1])
		if err := e.Add(b.lines[i], u, v, b.weights[i]); err != nil {
			return err
		}
	}
	return nil
}
