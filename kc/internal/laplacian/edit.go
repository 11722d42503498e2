package laplacian

import (
	"context"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
)

// edit is a change of one weight, worked out but not yet made.
type edit struct {
	graph.Edge              // U ≤ V, with the new weight
	loss       float64      // the factor by which the formulas lose precision
	change     float64      // the new weight less the old
	flow       *flow        // nil for a loop or a new node
	fresh      *graph.Graph // the changed graph, if the change is too steep for the formulas
}

// Delta returns the exact change in κ that [Network.Set] would make.
func (n *Network) Delta(ctx context.Context, u, v int32, weight float64) (float64, error) {
	e, err := n.propose(ctx, u, v, weight)
	if err != nil {
		return 0, err
	}
	if e.fresh == nil {
		return n.delta(ctx, e)
	}
	before, err := n.Kemeny(ctx)
	if err != nil {
		return 0, err
	}
	changed := NewNetwork(e.fresh, n.limits)
	changed.Progress = n.Progress
	after, err := changed.Kemeny(ctx)
	return after - before, err
}

// Set gives the pair u, v a new weight; 0 removes the edge, and u = v is a
// loop. One of the two may be Nodes(), which adds that node. It returns
// [ErrBridge] for a removal that would disconnect the graph: the part to be
// followed then needs a Network of its own.
func (n *Network) Set(ctx context.Context, u, v int32, weight float64) error {
	e, err := n.propose(ctx, u, v, weight)
	if err != nil || e.change == 0 {
		return err
	}
	if e.fresh != nil {
		n.restart(e.fresh)
		n.doubt = math.Inf(1)
		return nil
	}
	if !math.IsInf(n.doubt, 1) {
		delta, err := n.delta(ctx, e)
		if err != nil {
			return err
		}
		n.kemeny += delta
		n.doubt += n.kemeny + float64(math.Abs(delta)*e.loss)
	}
	n.apply(e)
	return nil
}

func (n *Network) propose(ctx context.Context, u, v int32, weight float64) (edit, error) {
	pair := ascending(u, v)
	switch nodes := int32(n.Nodes()); {
	case !(weight >= 0) || math.IsInf(n.volume+weight+weight, 0):
		return edit{}, fmt.Errorf("weight %v is out of range: weights are strengths, and must be positive and finite", weight)
	case pair[0] < 0 || pair[0] >= nodes || pair[1] > nodes || pair[1] == nodes && weight == 0:
		return edit{}, fmt.Errorf("no pair %d, %d in a graph of %d nodes", u, v, nodes)
	}
	e := edit{Edge: graph.Edge{U: pair[0], V: pair[1], Weight: weight}, change: weight - n.Weight(u, v), loss: 1}
	err := n.ready(ctx)
	if err != nil || e.change == 0 || int(e.V) == n.Nodes() {
		return e, err
	}
	e.loss = steepness(min(e.change, 0), 1/n.degrees[u]) // a loop that holds nearly all of a degree
	if u != v {
		if e.flow, err = n.flow(ctx, u, v, e.change); err != nil {
			return e, err
		}
		e.loss = e.flow.loss * steepness(e.change, e.flow.resistance)
	}
	if e.loss <= steepest {
		return e, nil
	}
	// Every bridge comes this way, and is told by the graph, not by rounding.
	if e.fresh, err = n.graphWith(e.Edge); err != nil {
		return e, err
	}
	if _, sizes := e.fresh.Components(); len(sizes) > 1 {
		return e, ErrBridge
	}
	if n.dear && e.loss <= steepestWhenDear {
		e.fresh = nil
	}
	return e, nil
}

func (n *Network) delta(ctx context.Context, e edit) (float64, error) {
	if e.change == 0 {
		return 0, nil
	}
	if e.flow == nil {
		s, err := n.side(ctx, e.U)
		if e.U == e.V {
			return e.change / (n.volume + e.change) * s.hitting, err
		}
		return joinDelta(s, side{}, e.Weight), err
	}
	x := e.flow.potentials
	var mean float64
	for i, degree := range n.degrees {
		mean += float64(degree * x[i])
	}
	mean /= n.volume
	r := response{resistance: e.flow.resistance, lean: (x[e.U] - mean) + (x[e.V] - mean)}
	for i, degree := range n.degrees {
		r.spread += float64(degree * (x[i] - mean) * (x[i] - mean))
	}
	midpoint, err := n.remoteness(ctx, e.U, e.V)
	r.remoteness = midpoint + midpoint + float64(r.resistance/2)
	return r.delta(e.change, n.volume), err
}

// remoteness returns the energy of a unit current that enters half at u and half
// at v, and leaves everywhere by degree. For u = v that is H(u)/V.
func (n *Network) remoteness(ctx context.Context, u, v int32) (float64, error) {
	b := make([]float64, n.Nodes())
	for i, degree := range n.degrees {
		b[i] = -degree / n.volume
	}
	b[u] += 0.5
	b[v] += 0.5
	_, energy, _, err := n.inverse.solve(ctx, b)
	return energy, err
}

func (n *Network) side(ctx context.Context, u int32) (side, error) {
	if n.Nodes() == 1 {
		return side{volume: n.volume}, nil
	}
	if err := n.ready(ctx); err != nil {
		return side{}, err
	}
	remoteness, err := n.remoteness(ctx, u, u)
	return side{n.volume, remoteness * n.volume}, err
}

// JoinDelta returns the change in n's κ if an edge of the given weight joined
// its node u to the node v of another network. It needs the other's κ but not
// n's, so the larger should be n.
func (n *Network) JoinDelta(ctx context.Context, u int32, other *Network, v int32, weight float64) (float64, error) {
	kemeny, err := other.Kemeny(ctx)
	if err != nil {
		return 0, err
	}
	far, err := other.side(ctx, v)
	if err != nil {
		return 0, err
	}
	near, err := n.side(ctx, u)
	return kemeny + joinDelta(near, far, weight), err
}

func (n *Network) apply(e edit) {
	if int(e.V) == n.Nodes() {
		n.inverse.hang(e.U, e.Weight)
		n.degrees = append(n.degrees, 0)
	} else if f := e.flow; f != nil {
		gain := e.change / (1 + float64(e.change*f.resistance))
		loss := f.loss * max(1, math.Abs(gain*f.resistance))
		n.inverse.corrections = append(n.inverse.corrections, correction{f.potentials, gain, loss})
	}
	before := n.volume
	n.degrees[e.U] += e.change
	n.volume += e.change
	if e.U != e.V {
		n.degrees[e.V] += e.change
		n.volume += e.change
	}
	n.swing *= max(n.volume/before, before/n.volume)
	n.edits[[2]int32{e.U, e.V}], n.last = e.Weight, nil
}
