// Package hitting finds the stationary law of a Markov chain, and the mean times that it
// takes to get from one state to another. For an undirected graph, use [Nodes] or [chain.FromGraph].
//
// Of a directed graph, only the largest strong component is used. Any other chain must be
// irreducible. Times are in steps, or for [chain.Rates] in the unit of the rates.
//
// Each function here asks one question of a new [kc.Study]. To ask several, make one yourself.
package hitting

import (
	"cmp"
	"context"
	"encoding/json"
	"math"

	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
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

func (o Options) forStudy() kc.Options {
	study := kc.Options{Samples: max(o.Samples, 0), Seed: o.Seed, Workers: batch.Goroutines(o.Workers), Memory: max(o.Memory, 0)}
	if o.Exact {
		study.Method = kc.Exact
	}
	if o.Progress != nil {
		study.Progress = func(p kc.Progress) { o.Progress(p.Phase, p.Fraction) }
	}
	return study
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

// Rank lists what [kc.Study.Hitting] gave, by name.
func Rank(study *kc.Study, times kc.Scores) Ranking {
	r := Ranking{Kemeny: times.Kemeny, Top: make([]State, len(times.Values)), Exact: times.Exact(), Samples: times.Samples, Notes: times.Notes}
	for place, i := range times.Ranking() {
		r.Top[place] = State{study.Name(times.Nodes[i]), times.Stationary[i], times.Values[i], times.Low[i], times.High[i]}
	}
	return r
}

// States is [kc.Study.Hitting] for a chain or a directed graph.
func States(ctx context.Context, c *chain.Chain, o Options) (Ranking, error) {
	return ranked(ctx, kc.Walk{Chain: cmp.Or(c, new(chain.Chain))}, o)
}

// Nodes is [kc.Study.Hitting] for an undirected graph.
func Nodes(ctx context.Context, g *graph.Graph, o Options) (Ranking, error) {
	return ranked(ctx, kc.Walk{Graph: g}, o)
}

func ranked(ctx context.Context, w kc.Walk, o Options) (Ranking, error) {
	study := kc.NewStudy(w)
	times, err := study.Hitting(ctx, o.forStudy())
	if err != nil {
		return Ranking{}, err
	}
	return Rank(study, times), nil
}
