package approximate

import (
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
)

// mostPairs is the most arcs in, times arcs out, that are joined exactly.
const mostPairs = 16

// Directed factors an irreducible chain, given its rates by rows and a law near the stationary one. The
// arcs that replace a state keep every other state's rate of leaving, and its inflow under that law.
// The idea is from Cohen and others, "Solving Directed Laplacian Systems in Nearly-Linear Time through
// Sparse LU Factorizations" (2018). The root should be a likely state.
func Directed(m *task.Monitor, rates kernel.Sparse, law []float64, root int32, source random.Source) (*laplacian.Triangle, error) {
	degrees := make([]int32, len(law))
	for u := range degrees {
		degrees[u] = rates.Start[u+1] - rates.Start[u]
	}
	for _, v := range rates.Index {
		degrees[v]++
	}
	e := &pairing{elimination: newElimination(m, source, degrees), law: law}
	for u := range int32(len(law)) {
		for arc := rates.Start[u]; arc < rates.Start[u+1]; arc++ {
			e.join(u, rates.Index[arc], rates.Values[arc])
		}
	}
	columns, rows := e.newLines(2*len(rates.Index)), e.newLines(2*len(rates.Index))
	err := e.run(root, func(v int32, links []link) float64 {
		ins, outs := e.part(links)
		if len(outs) == 0 { // Under a law that is off, chance can close the last way out of a trap.
			outs = []link{{2 * root, e.inflow(ins) / law[v]}}
		}
		pivot := total(outs)
		addLine(columns, ins, pivot)
		addLine(rows, outs, pivot)
		if len(ins)*len(outs) <= mostPairs || min(len(ins), len(outs)) == 1 {
			e.joinAll(ins, outs, pivot)
		} else {
			e.joinByOverlap(ins, outs, pivot)
		}
		return pivot
	})
	if err != nil {
		return nil, err
	}
	nodes, pivots := e.finish(columns, rows)
	return laplacian.NewDirectedTriangle(nodes, *columns, *rows, pivots), nil
}

// pairing is the elimination of a chain.
type pairing struct {
	*elimination
	law []float64
}

func (e *pairing) join(u, v int32, rate float64) {
	if u != v {
		e.add(u, link{2 * v, rate})
		e.add(v, link{2*u + 1, rate})
	}
}

// part returns the arcs that come in and those that go out, each in a random order.
func (e *pairing) part(links []link) (ins, outs []link) {
	for i := range links {
		j := e.source.Int32N(int32(i + 1))
		links[i], links[j] = links[j], links[i]
	}
	count := 0
	for i, l := range links {
		if l.other&1 == 1 {
			links[i], links[count] = links[count], l
			count++
		}
	}
	return links[:count], links[count:]
}

func (e *pairing) joinAll(ins, outs []link, pivot float64) {
	for _, in := range ins {
		for _, out := range outs {
			e.join(in.node(), out.node(), in.weight*(out.weight/pivot))
		}
	}
}

func (e *pairing) inflow(ins []link) (sum float64) {
	for _, in := range ins {
		sum += float64(e.law[in.node()] * in.weight)
	}
	return sum
}

// joinByOverlap lays the shares of the inflow end to end round a circle of length 1, and the shares of
// the outflow round another, turned at random. Two arcs are joined by as much as their pieces overlap.
func (e *pairing) joinByOverlap(ins, outs []link, pivot float64) {
	const leastShare = 1e-300 // so that every arc has a piece
	inflow := e.inflow(ins)
	j, room := 0, outs[0].weight/pivot // what is left of the piece of outs[j]
	for turn := e.source.Float64(); ; j, room = j+1, outs[j+1].weight/pivot {
		if turn < room || j == len(outs)-1 {
			room = max(room-turn, 0)
			break
		}
		turn -= room
	}
	// The first piece comes round again at the end, and takes up any rounding.
	left := len(outs)
	for i, in := range ins {
		share := leastShare
		if flow := e.law[in.node()] * in.weight; flow > 0 {
			share = max(flow/inflow, leastShare)
		}
		rest := share
		for ; left > 0 && (room < rest || i == len(ins)-1); left-- {
			e.join(in.node(), outs[j].node(), in.weight*min(room/share, 1))
			rest, j = rest-room, (j+1)%len(outs)
			room = outs[j].weight / pivot
		}
		if rest > 0 {
			e.join(in.node(), outs[j].node(), in.weight*(rest/share))
			room -= rest
		}
	}
}
