package change

import (
	"context"
	"fmt"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
)

// edit is a change of one weight, worked out but not yet made.
type edit struct {
	graph.Edge                 // U ≤ V, with the new weight
	amplification float64      // the factor by which the formulas lose precision
	change        float64      // the new weight less the old
	flow          *flow        // nil for a loop or a new node
	fresh         *graph.Graph // the changed graph, if the change is too ill-conditioned for the formulas
}

// Delta returns the exact change in κ that [Circuit.Set] would make.
func (c *Circuit) Delta(ctx context.Context, u, v int32, weight float64) (float64, error) {
	e, err := c.propose(ctx, u, v, weight)
	if err != nil {
		return 0, err
	}
	if e.fresh == nil {
		return c.delta(ctx, e)
	}
	before, err := c.Kemeny(ctx)
	if err != nil {
		return 0, err
	}
	changed := NewCircuit(e.fresh, c.limits)
	changed.Progress = c.Progress
	after, err := changed.Kemeny(ctx)
	return after - before, err
}

// Set gives the pair u, v a new weight; 0 removes the edge, and u = v is a
// loop. One of the two may be Nodes(), which adds that node. It returns
// [ErrBridge] for a removal that would disconnect the graph: the part to be
// followed then needs a Circuit of its own.
func (c *Circuit) Set(ctx context.Context, u, v int32, weight float64) error {
	e, err := c.propose(ctx, u, v, weight)
	if err != nil || e.change == 0 {
		return err
	}
	if e.fresh != nil {
		c.restart(e.fresh)
		c.errorBound = math.Inf(1)
		return nil
	}
	if !math.IsInf(c.errorBound, 1) {
		delta, err := c.delta(ctx, e)
		if err != nil {
			return err
		}
		c.kemeny += delta
		c.errorBound += c.kemeny + float64(math.Abs(delta)*e.amplification)
	}
	c.apply(e)
	return nil
}

func (c *Circuit) propose(ctx context.Context, u, v int32, weight float64) (edit, error) {
	pair := ascending(u, v)
	switch nodes := int32(c.Nodes()); {
	case !(weight >= 0) || math.IsInf(c.volume+weight+weight, 0):
		return edit{}, fmt.Errorf("weight %v is out of range: weights are strengths, and must be positive and finite", weight)
	case pair[0] < 0 || pair[0] >= nodes || pair[1] > nodes || pair[1] == nodes && weight == 0:
		return edit{}, fmt.Errorf("no pair %d, %d in a graph of %d nodes", u, v, nodes)
	}
	e := edit{Edge: graph.Edge{U: pair[0], V: pair[1], Weight: weight}, change: weight - c.Weight(u, v), amplification: 1}
	err := c.ready(ctx)
	if err != nil || e.change == 0 || int(e.V) == c.Nodes() {
		return e, err
	}
	e.amplification = condition(min(e.change, 0), 1/c.degrees[u]) // a loop that holds nearly all of a degree
	if u != v {
		if e.flow, err = c.flow(ctx, u, v, e.change); err != nil {
			return e, err
		}
		e.amplification = e.flow.amplification * condition(e.change, e.flow.resistance)
	}
	if e.amplification <= mostCondition {
		return e, nil
	}
	// Every bridge comes this way, and is told by the graph, not by rounding.
	if e.fresh, err = c.graphWith(e.Edge); err != nil {
		return e, err
	}
	if _, sizes := e.fresh.Components(); len(sizes) > 1 {
		return e, ErrBridge
	}
	if c.dear && e.amplification <= mostConditionWhenDear {
		e.fresh = nil
	}
	return e, nil
}

func (c *Circuit) delta(ctx context.Context, e edit) (float64, error) {
	if e.change == 0 {
		return 0, nil
	}
	if e.flow == nil {
		s, err := c.side(ctx, e.U)
		if e.U == e.V {
			return e.change / (c.volume + e.change) * s.hitting, err
		}
		return joinDelta(s, side{}, e.Weight), err
	}
	x := e.flow.potentials
	var mean float64
	for i, degree := range c.degrees {
		mean += float64(degree * x[i])
	}
	mean /= c.volume
	r := laplacian.Response{Resistance: e.flow.resistance, EndSum: (x[e.U] - mean) + (x[e.V] - mean)}
	for i, degree := range c.degrees {
		r.SumOfSquares += float64(degree * (x[i] - mean) * (x[i] - mean))
	}
	midpoint, err := c.drainEnergy(ctx, e.U, e.V)
	r.Hitting = midpoint + midpoint + float64(r.Resistance/2)
	return edgeDelta(r, e.change, c.volume), err
}

// drainEnergy returns the energy of a unit current that enters half at u and half
// at v, and leaves everywhere by degree. For u = v that is H(u)/V.
func (c *Circuit) drainEnergy(ctx context.Context, u, v int32) (float64, error) {
	b := make([]float64, c.Nodes())
	for i, degree := range c.degrees {
		b[i] = -degree / c.volume
	}
	b[u] += 0.5
	b[v] += 0.5
	_, energy, _, err := c.inverse.solve(ctx, b)
	return energy, err
}

func (c *Circuit) side(ctx context.Context, u int32) (side, error) {
	if c.Nodes() == 1 {
		return side{volume: c.volume}, nil
	}
	if err := c.ready(ctx); err != nil {
		return side{}, err
	}
	energy, err := c.drainEnergy(ctx, u, u)
	return side{c.volume, energy * c.volume}, err
}

// JoinDelta returns the change in c's κ if an edge of the given weight joined
// its node u to the node v of another circuit. It needs the other's κ but not
// c's, so the larger should be c.
func (c *Circuit) JoinDelta(ctx context.Context, u int32, other *Circuit, v int32, weight float64) (float64, error) {
	kemeny, err := other.Kemeny(ctx)
	if err != nil {
		return 0, err
	}
	far, err := other.side(ctx, v)
	if err != nil {
		return 0, err
	}
	near, err := c.side(ctx, u)
	return kemeny + joinDelta(near, far, weight), err
}

func (c *Circuit) apply(e edit) {
	if int(e.V) == c.Nodes() {
		c.inverse.addLeaf(e.U, e.Weight)
		c.degrees = append(c.degrees, 0)
	} else if f := e.flow; f != nil {
		gain := e.change / (1 + float64(e.change*f.resistance))
		amplification := f.amplification * max(1, math.Abs(gain*f.resistance))
		c.inverse.corrections = append(c.inverse.corrections, correction{f.potentials, gain, amplification})
	}
	before := c.volume
	c.degrees[e.U] += e.change
	c.volume += e.change
	if e.U != e.V {
		c.degrees[e.V] += e.change
		c.volume += e.change
	}
	c.volumeDrift *= max(c.volume/before, before/c.volume)
	c.edits[[2]int32{e.U, e.V}], c.last = e.Weight, nil
}
