package change

import (
	"context"
	"math"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/network"
)

// A step is an event with all that a model needs to follow it, whatever has
// happened to the network since.
type step struct {
	network.Event
	piece *graph.Graph // of a join or a split; its node 0 is V

	leaves, others []network.Change // of a join, if it is small
	err            error
}

func (c *Circuit) newStep(e network.Event) step {
	s := step{Event: e}
	if e.Kind != network.Within {
		s.piece, s.err = c.net.Graph(e.Piece)
	}
	if e.Kind == network.Joined {
		s.leaves, s.others, _ = e.Parts(c.net)
	}
	return s
}

// A difference is the change in κ that a change of weight makes.
type difference struct {
	network.Change
	value         float64
	amplification float64 // the factor by which the formulas lose precision
}

func (m *model) foresaw(s step) bool { return m != nil && m.foreseen.Change == s.Change }

// delta returns the change in κ that a step would make. The limits are for the
// factor of its piece.
func (m *model) delta(ctx context.Context, s step, limits factor.Limits) (d difference, err error) {
	switch {
	case s.err != nil:
		return d, s.err
	case m.foresaw(s):
		return m.foreseen, nil
	case s.Kind != network.Within:
		d, err = m.bridgeDelta(ctx, s, limits)
	case s.U == s.V:
		d, err = m.loopDelta(ctx, s.Change)
	default:
		d, err = m.edgeDelta(ctx, s.Change)
	}
	d.Change = s.Change
	if err == nil {
		m.foreseen = d
	}
	return d, err
}

func (m *model) edgeDelta(ctx context.Context, c network.Change) (difference, error) {
	f, amplification, err := m.flowFor(ctx, c)
	if err != nil {
		return difference{}, err
	}
	x := f.potentials
	var mean float64
	for i, degree := range m.degrees {
		mean += float64(degree * x[i])
	}
	mean /= m.volume
	r := laplacian.Response{Resistance: f.resistance, EndSum: (x[f.u] - mean) + (x[f.v] - mean)}
	for i, degree := range m.degrees {
		r.SumOfSquares += float64(degree * (x[i] - mean) * (x[i] - mean))
	}
	midpoint, err := m.drainEnergy(ctx, f.u, f.v, m.degrees, m.volume)
	r.Hitting = midpoint + midpoint + float64(r.Resistance/2)
	return difference{value: EdgeDelta(r, c.Delta(), m.volume), amplification: amplification}, err
}

func (m *model) loopDelta(ctx context.Context, c network.Change) (difference, error) {
	u := m.number[c.U]
	// A loop may hold nearly all of a degree.
	amplification := condition(min(c.Delta(), 0), 1/m.degrees[u])
	if !(amplification <= m.mostAmplification) {
		return difference{}, errImprecise
	}
	energy, err := m.drainEnergy(ctx, u, u, m.degrees, m.volume)
	return difference{value: c.Delta() / (m.volume + c.Delta()) * (energy * m.volume), amplification: amplification}, err
}

// bridgeDelta is for a join, or for a split, which undoes one.
func (m *model) bridgeDelta(ctx context.Context, s step, limits factor.Limits) (difference, error) {
	degrees, volume := m.degrees, m.volume
	if s.Kind == network.Split {
		var err error
		if degrees, volume, err = m.without(s); err != nil {
			return difference{}, err
		}
	}
	kemeny, far, err := solvePiece(ctx, s.piece, limits)
	if err != nil {
		return difference{}, err
	}
	u := m.number[s.U]
	energy, err := m.drainEnergy(ctx, u, u, degrees, volume)
	value := kemeny + joinDelta(side{volume, energy * volume}, far, math.Abs(s.Delta()))
	return difference{value: math.Copysign(value, s.Delta()), amplification: max(1, m.volume/volume)}, err
}

// solvePiece returns κ of a connected graph, and the graph as seen from its node 0.
func solvePiece(ctx context.Context, g *graph.Graph, limits factor.Limits) (kemeny float64, seen side, err error) {
	if g.Nodes() == 1 {
		return 0, side{volume: g.Volume()}, nil
	}
	f, _, err := factorise(ctx, g, limits, nil)
	if err != nil {
		return 0, seen, err
	}
	m := newModel(g, nil, f, 0)
	energy, err := m.drainEnergy(ctx, 0, 0, m.degrees, m.volume)
	if err != nil {
		return 0, seen, err
	}
	kemeny, err = f.KemenyInPlace(ctx, nil)
	return kemeny, side{m.volume, energy * m.volume}, err
}
