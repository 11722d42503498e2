// Package hitting finds the stationary law of a Markov chain, and the mean times that it
// takes to get from one state to another. For an undirected graph, use [Nodes] or [chain.FromGraph].
//
// Of a directed graph, only the largest strong component is used. Any other chain must be
// irreducible. Times are in steps, or for [chain.Rates] in the unit of the rates.
package hitting

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/component"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/factor"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/sampling"
)

// Options bound a computation. The zero value is exact wherever that takes no more than some
// seconds, and samples elsewhere.
type Options struct {
	// Exact insists on a factor, however long that takes.
	Exact bool
	// Samples, if positive, asks for so many, rounded up to a multiple of 8. Where sampling is
	// not asked for but chosen, there are 256.
	Samples int
	// Seed picks the random numbers.
	Seed uint64
	// Workers is the most goroutines to use. The default is GOMAXPROCS.
	Workers int
	// Memory is the most bytes for a factor. The default is 8 GiB, or 1.5 GiB in WebAssembly.
	Memory int64
	// Progress, if not nil, hears on the calling goroutine how much of a phase is done, from 0 to 1.
	Progress func(phase string, fraction float64)
}

func (o Options) limits() factor.Limits {
	return factor.Limits{Bytes: cmp.Or(o.Memory, factor.DefaultBytes()), Workers: o.Workers}
}

func (o Options) samples() int {
	const usual = 256
	return kernel.Lanes * kernel.Blocks(cmp.Or(max(o.Samples, 0), usual))
}

func (o Options) report(phase string, fraction float64) {
	if o.Progress != nil {
		o.Progress(phase, fraction)
	}
}

// State is how likely a state is, and how hard to reach.
type State struct {
	Name       string  `json:"name"`
	Stationary float64 `json:"stationary"`
	// Hitting is the mean time to reach it from a state drawn from the stationary law. Low and
	// High bound its 95% interval, and equal it if it is exact. A time too long for a float64 is
	// +Inf, which JSON writes as null.
	Hitting float64 `json:"hitting"`
	Low     float64 `json:"low"`
	High    float64 `json:"high"`
}

// MarshalJSON writes an infinite time as null.
func (s State) MarshalJSON() ([]byte, error) {
	type plain State
	finite := func(x float64) *float64 {
		if math.IsInf(x, 0) {
			return nil
		}
		return &x
	}
	return json.Marshal(struct {
		plain
		Hitting *float64 `json:"hitting"`
		Low     *float64 `json:"low"`
		High    *float64 `json:"high"`
	}{plain(s), finite(s.Hitting), finite(s.Low), finite(s.High)})
}

// UnmarshalJSON reads what [State.MarshalJSON] wrote.
func (s *State) UnmarshalJSON(data []byte) error {
	type plain State
	*s = State{Hitting: math.Inf(1), Low: math.Inf(1), High: math.Inf(1)} // A null leaves a number as it is.
	return json.Unmarshal(data, (*plain)(s))
}

// Ranking has every state of the component.
type Ranking struct {
	// Kemeny is the mean of the hitting times under the stationary law.
	Kemeny float64 `json:"kemeny"`
	// Top has the least hitting time first.
	Top     []State  `json:"top"`
	Exact   bool     `json:"exact"`
	Samples int      `json:"samples"`
	Notes   []string `json:"notes"`
}

// exactWork is worth an exact answer, since an estimate for one state is rough: some seconds.
const exactWork = 1e11

// States ranks the states by their hitting times.
func States(ctx context.Context, c *chain.Chain, o Options) (Ranking, error) {
	strong, err := component.OfChain(c)
	if err != nil {
		return Ranking{}, err
	}
	r := &Ranking{Notes: append([]string{}, strong.Notes()...), Top: make([]State, strong.Used.States()), Exact: true}
	r.Top[0].Stationary = 1
	if len(r.Top) > 1 {
		m, err := markov.Of(ctx, strong.Used)
		if err != nil {
			return Ranking{}, err
		}
		blocks := kernel.Blocks(o.samples())
		exact := func(limits factor.Limits) error { return r.solve(ctx, m, limits, o) }
		sample := func(steps int) error { return r.sample(ctx, m, o.samples(), steps, o) }
		switch {
		case o.Exact:
			err = exact(o.limits())
		case o.Samples > 0:
			err = sample(markov.HopelessSteps)
		default:
			err = m.Race(ctx, o.limits(), exactWork, blocks, exact, sample)
		}
		if err != nil {
			return Ranking{}, err
		}
	}
	for u := range r.Top {
		r.Top[u].Name = strong.Used.Name(int32(u))
	}
	slices.SortStableFunc(r.Top, func(a, b State) int { return cmp.Compare(a.Hitting, b.Hitting) })
	return *r, nil
}

func (r *Ranking) solve(ctx context.Context, m *markov.Matrix, limits factor.Limits, o Options) error {
	e, err := m.Factor(ctx, limits, o.Progress)
	if err != nil {
		return err
	}
	kemeny, times, err := e.Invert(ctx)
	for u, time := range times {
		r.Top[u] = State{Stationary: e.Stationary[u], Hitting: time, Low: time, High: time}
	}
	r.Kemeny = kemeny
	return err
}

func (r *Ranking) sample(ctx context.Context, m *markov.Matrix, samples, mostSteps int, o Options) error {
	o.report("finding the stationary law", 0)
	if err := m.Settle(ctx, mostSteps); err != nil {
		return err
	}
	prober := markov.NewSystem(m).NewProber(&markov.Probes{Seed: o.Seed, Tolerance: 0.0025, MostSteps: mostSteps})
	means, errors, err := prober.Diagonal(ctx, samples, m.MostBlocks(o.limits().Bytes), func(done float64) { o.report("sampling", done) })
	if err != nil {
		return err
	}
	quantile := sampling.Student(0.95, float64(samples-1))
	for u, share := range m.Law {
		time, radius := means[u]/share, float64(quantile*errors[u]/share)
		r.Top[u] = State{Stationary: share, Hitting: max(time, 0), Low: max(time-radius, 0), High: max(time+radius, 0)}
	}
	r.Kemeny, r.Exact, r.Samples = kernel.Sum(means), false, samples
	r.Notes = append(r.Notes, fmt.Sprintf("The hitting times are estimates from %d samples, so states whose intervals overlap may be out of order.", samples))
	return nil
}
