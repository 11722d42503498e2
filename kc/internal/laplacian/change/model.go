package change

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/laplacian/iterative"
	"github.com/twoforest/twoforest/kc/internal/network"
)

var errImprecise = errors.New("the corrections can't follow this change")

// model is a component as a solver and its corrections have it, in node numbers
// of its own. A piece that is cut off stays in it, with degrees of 0: no current
// then enters the piece, so it changes no potential.
type model struct {
	correctedInverse
	number  []int32 // by node of the network
	root    int32
	degrees []float64
	volume  float64

	noSlowModes bool // conjugate gradients have been given them all
	hastened    bool // see Circuit.hasten
	edited      bool
	volumeDrift float64 // the product of the ratios by which the volume has moved, which magnify its rounding error

	tolerance, mostAmplification float64

	// These save solves from a preview for the edit that follows it.
	last     *flow
	foreseen difference
}

// flow is a unit current from u to v.
type flow struct {
	u, v                      int32
	potentials                []float64
	resistance, amplification float64
}

// newModel takes a solver of g, whose node i is the network's nodes[i], and the work of making it.
func newModel(g *graph.Graph, nodes []int32, solver laplacian.Solver, work float64) *model {
	m := &model{
		correctedInverse: correctedInverse{solver: solver, nodes: g.Nodes(), credit: work},
		root:             laplacian.Root(g), degrees: make([]float64, g.Nodes()), volumeDrift: 1,
	}
	for u := range m.degrees {
		m.degrees[u] = g.Degree(int32(u))
	}
	for i, u := range nodes {
		m.name(u, int32(i))
	}
	m.volume = kernel.Sum(m.degrees)
	return m
}

func (m *model) name(u, number int32) {
	m.number = append(m.number, make([]int32, max(0, int(u)+1-len(m.number)))...)
	m.number[u] = number
}

// With no slow mode left, a looser tolerance leaves as many digits.
// A change that magnifies them by more than looseCondition is solved again.
const roughTolerance, looseTolerance, looseCondition = 1e-9, 1e-7, 10

func (m *model) configure(c *Circuit) {
	switch {
	case m.factor() != nil:
		m.mostAmplification = mostCondition
	case c.Rough && m.noSlowModes:
		m.tolerance, m.mostAmplification = looseTolerance, mostCondition
	case c.Rough:
		m.tolerance, m.mostAmplification = roughTolerance, mostCondition
	default:
		m.tolerance, m.mostAmplification = iterative.FullPrecision, mostConditionWhenDear
	}
}

func (m *model) factor() *factor.Factor {
	f, _ := m.solver.(*factor.Factor)
	return f
}

// due reports whether a fresh solver would be better.
func (m *model) due() bool { return m.costly() || !(m.volumeDrift < mostCondition/100) }

// flow takes the network's numbers.
func (m *model) flow(ctx context.Context, from, to int32) (*flow, error) {
	u, v := m.number[from], m.number[to]
	if f := m.last; f != nil && f.u == u && f.v == v {
		return f, nil
	}
	b := make([]float64, len(m.degrees))
	b[u]++
	b[v]--
	potentials, resistance, amplification, err := m.solve(ctx, b, m.tolerance)
	if err != nil {
		return nil, err
	}
	m.last = &flow{u, v, potentials, resistance, amplification}
	return m.last, nil
}

// flowFor returns the flow between the ends of a change, unless the formulas
// would then lose too much precision.
func (m *model) flowFor(ctx context.Context, c network.Change) (f *flow, amplification float64, err error) {
	if f, err = m.flow(ctx, c.U, c.V); err != nil {
		return nil, 0, err
	}
	amplification = f.amplification * condition(c.Delta(), f.resistance)
	if m.tolerance == looseTolerance && !(amplification <= looseCondition) {
		m.tolerance, m.last = roughTolerance, nil
		return m.flowFor(ctx, c)
	}
	if !(amplification <= m.mostAmplification) {
		return nil, 0, errImprecise
	}
	return f, amplification, nil
}

// drainEnergy returns the energy of a unit current that enters half at u and half
// at v, and leaves everywhere by degree. For u = v that is H(u)/V.
func (m *model) drainEnergy(ctx context.Context, u, v int32, degrees []float64, volume float64) (float64, error) {
	if volume == 0 {
		return 0, nil
	}
	b := make([]float64, len(degrees))
	for i, degree := range degrees {
		b[i] = -degree / volume
	}
	b[u] += 0.5
	b[v] += 0.5
	// An energy's error is the square of the potentials', but a slow mode may magnify it.
	_, energy, _, err := m.solve(ctx, b, math.Sqrt(m.tolerance)/10)
	return energy, err
}

// without returns the degrees and the volume that a split leaves. Potentials would
// lose digits if the root were cut off, and degrees if most of the volume were.
func (m *model) without(s step) (degrees []float64, volume float64, err error) {
	degrees = slices.Clone(m.degrees)
	degrees[m.number[s.U]] -= s.Before
	for _, u := range s.Piece {
		degrees[m.number[u]] = 0
		if m.number[u] == m.root {
			return nil, 0, errImprecise
		}
	}
	if volume = kernel.Sum(degrees); !(m.volume < volume*mostCondition) {
		return nil, 0, errImprecise
	}
	return degrees, volume, nil
}

// apply follows a step. After an error the model is of no use.
func (m *model) apply(ctx context.Context, s step) error {
	switch s.Kind {
	case network.Within:
		return m.reweigh(ctx, s.Change)
	case network.Split:
		degrees, volume, err := m.without(s)
		m.degrees = degrees
		m.changed(volume)
		return err
	}
	if s.leaves == nil || m.volume == 0 {
		return errImprecise
	}
	for _, c := range s.leaves {
		m.addLeaf(m.number[c.U], c.After)
		m.name(c.V, int32(len(m.degrees)))
		m.degrees = append(m.degrees, 0)
		m.addDegrees(c)
	}
	for _, c := range s.others {
		if err := m.reweigh(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

func (m *model) reweigh(ctx context.Context, c network.Change) error {
	if c.U != c.V {
		f, _, err := m.flowFor(ctx, c)
		if err != nil {
			return err
		}
		gain := c.Delta() / (1 + float64(c.Delta()*f.resistance))
		m.corrections = append(m.corrections, correction{f.potentials, gain, f.amplification * max(1, math.Abs(gain*f.resistance))})
	}
	m.addDegrees(c)
	return nil
}

func (m *model) addDegrees(c network.Change) {
	volume := m.volume + c.Delta()
	m.degrees[m.number[c.U]] += c.Delta()
	if c.U != c.V {
		m.degrees[m.number[c.V]] += c.Delta()
		volume += c.Delta()
	}
	m.changed(volume)
}

func (m *model) changed(volume float64) {
	m.volumeDrift *= max(volume/m.volume, m.volume/volume)
	m.volume, m.edited, m.last, m.foreseen = volume, true, nil, difference{}
}
