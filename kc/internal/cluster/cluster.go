// Package cluster parts a walk's nodes so that as much of κ as it can find lies between the parts:
//
//	T = Σ_j 1_jᵀ·Π·Q·1_j / π(j).
//
// That is the κ of the reduced chain of Hummer and Szabo, which Kells, Koskin, Rosta and Annibale make greatest in "Correlation
// functions, mean first passage times, and the Kemeny constant" (2020). To make it greatest is weighted k-means, with the symmetric part of Π·Q for a
// kernel. So that part's slowest modes place the nodes in a space, and k-means there gives a start. On a small walk
// the whole kernel then moves one node at a time.
package cluster

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/modes"
	"github.com/twoforest/twoforest/kc/internal/random"
	"github.com/twoforest/twoforest/kc/internal/task"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Most is the most parts.
const Most = modes.Most - kernel.Lanes

// Parts are numbered from 0, the likeliest first. There is just one if the walk has no clusters.
type Parts struct {
	Labels     []int32 // by node
	Stationary []float64
	Kept       float64 // T
	// Times has the mean time from each part to each, and TimesError a bound on their relative error. That is 0 if they were solved for.
	Times      [][]float64
	TimesError float64
}

// search has the slow modes of a walk of two nodes or more.
type search struct {
	walk.Effort
	ctx    context.Context
	walk   *walk.Walk
	green  *walk.Green
	law    []float64 // never 0
	step   float64   // the mean time of one, staying included
	source random.Source

	lasting *modes.Lasting
	modes   modes.Modes
	whole   *wholeKernel // nil until it is needed
}

// Find returns so many parts or, for 0, as many as the modes suggest.
func Find(ctx context.Context, w *walk.Walk, count int, kemeny float64, o walk.Effort) (p Parts, err error) {
	n := len(w.Nodes)
	if bytes := modeBytes * int64(n) * int64(count+3*kernel.Lanes); !afford.Fits(bytes, o.Limits.Bytes) {
		return p, batch.Fit(bytes, o.Limits.Bytes)
	}
	p = Parts{Labels: make([]int32, n), Stationary: []float64{1}, Times: [][]float64{{0}}}
	if n == 1 || count == 1 {
		return p, nil
	}
	const solves = 24
	err = w.Solving(ctx, o, afford.Solves(w.Links(), solves), solves, func(g *walk.Green) (err error) {
		s := newSearch(ctx, w, g, o)
		var labels []int32
		if count == 0 {
			labels, err = s.choose(kemeny)
		} else if err = s.findModes(count+3, func() int { return count - 1 }); err == nil {
			labels, err = s.part(count)
		}
		if err == nil && labels != nil {
			p, err = s.describe(labels)
		}
		return err
	})
	return p, err
}

// modeBytes is for each node and mode: its entry, and a copy as a point.
const modeBytes = 16

func newSearch(ctx context.Context, w *walk.Walk, g *walk.Green, o walk.Effort) *search {
	const stream = -300
	s := &search{Effort: o, ctx: ctx, walk: w, green: g, law: slices.Clone(g.Stationary), step: 1, source: random.New(o.Seed, stream)}
	for u := range s.law {
		s.law[u] = max(s.law[u], markov.LeastLaw)
	}
	if w.Chain != nil {
		s.step = 1 / markov.Pace(w.Chain, s.law)
	}
	s.lasting = modes.NewLasting(task.NewMonitor(ctx, nil), s.law, batch.Goroutines(o.Limits.Workers), random.New(o.Seed, stream-1), s.apply)
	return s
}

// rough is the tolerance of the solves that find the modes, which only propose the parts.
const rough = 1e-4

// apply multiplies by the symmetric part of Q: the mean of that, and of the Q of the walk's reversal in time.
func (s *search) apply(x kernel.Block) error {
	if s.walk.Graph != nil {
		return s.green.Right(x, rough)
	}
	back := s.green.NewBlock()
	back.Weigh(s.law, x)
	err := cmp.Or(s.green.Left(back, rough), s.green.Right(x, rough))
	// The reversal has no digits for the states that are far less likely than the rest. They count for nothing, and go where they lead.
	faint := 1e-12 / float64(len(x))
	for u, share := range s.law {
		for lane := 0; lane < kernel.Lanes && share > faint; lane++ {
			x[u][lane] = (x[u][lane] + back[u][lane]/share) / 2
		}
	}
	return err
}

// findModes iterates on about so many, until the times of as many as are wanted have settled to a few per cent,
// or are so much longer than the rest that they must have.
func (s *search) findModes(count int, wanted func() int) (err error) {
	const settled, farApart = 0.03, 100
	count = min(kernel.Lanes*kernel.Blocks(count), len(s.law)-1)
	mostRounds := int(max(3, min(8, afford.Refinement/2/s.green.SolveWork/float64(2*kernel.Blocks(count)))))
	var before []float64
	for round := range mostRounds {
		s.Report(modes.Phase, float64(round)/float64(mostRounds))
		if s.modes, err = s.lasting.Round(count); err != nil {
			return err
		}
		all := s.modes.Values
		values := all[:min(wanted(), len(all))]
		near := func(a, b float64) bool { return math.Abs(a-b) <= settled*b }
		if round > 0 && (slices.EqualFunc(values, before[:min(len(before), len(values))], near) || len(all) == count && all[count-1] > farApart*values[len(values)-1]) {
			break
		}
		before = slices.Clone(all)
	}
	return nil
}

// gaps returns by how much the times fall after each mode that lasts two steps or more.
func (s *search) gaps() (gaps []float64) {
	values := s.modes.Values
	for j := 0; j < min(len(values), Most-1) && 1/values[j] >= 2*s.step; j++ {
		if j+1 < len(values) {
			gaps = append(gaps, values[j+1]/values[j])
		} else if len(values) == len(s.law)-1 { // After the last mode there is only the time of a step.
			gaps = append(gaps, 1/s.step/values[j])
		}
	}
	return gaps
}

// choose tries the counts after whose modes the times fall most. It returns nil if none gives true clusters.
func (s *search) choose(kemeny float64) ([]int32, error) {
	const leastGap, clearGap, mostTries = 1.5, 4, 3
	n, count := len(s.law), 3*kernel.Lanes
	beforeGap := func() int {
		if gaps := s.gaps(); len(gaps) > 0 && slices.Max(gaps) >= clearGap {
			return slices.Index(gaps, slices.Max(gaps)) + 1
		}
		return 0
	}
	// While the last mode is slow, a gap may follow. That is likely if the modes are all alike, as those of a long way are not.
	slow := func() bool {
		values := s.modes.Values
		return beforeGap() == 0 && len(values) < n-1 && len(values) > 1 && 1/values[len(values)-1] >= max(kemeny/4/modes.Most, 8*s.step)
	}
	crowded := func() bool {
		values := s.modes.Values
		return slow() && values[len(values)-1] < 1.5*values[len(values)/2]
	}
	needsMore := func() bool {
		work := float64(float64(kernel.Blocks(2*count))*s.green.SolveWork) + float64(16*int64(n)*int64(count*count))
		return (slow() && work <= afford.Estimate || crowded() && work <= afford.Centrality) &&
			count < modes.Most && afford.Fits(modeBytes*int64(n)*int64(2*count), s.Limits.Bytes)
	}
	for more := true; more; count = min(2*count, modes.Most) {
		err := s.findModes(count, func() int {
			if needsMore() {
				return 0
			}
			return cmp.Or(beforeGap(), count/2)
		})
		if err != nil {
			return nil, err
		}
		more = needsMore()
	}
	if values := s.modes.Values; crowded() && 1/values[len(values)-1] > 100*s.step {
		return nil, remedy.Errorf("the %d slowest modes are all alike, so the walk seems to have more clusters than that: say how many to find, with %s", len(values), remedy.Name("count"))
	}
	gaps := s.gaps()
	for _, j := range rank.Greatest(gaps)[:min(mostTries, len(gaps))] {
		if gaps[j] < leastGap || int(j)+2 == n && n > 2 {
			continue
		}
		labels, err := s.part(int(j) + 2)
		if err != nil {
			return nil, err
		}
		if distinct, err := s.distinct(labels, int(j)+2); distinct || err != nil {
			return labels, err
		}
	}
	return nil, nil
}

// distinct tells clusters from the slices of a long, even walk, whose modes have gaps too. Either the modes are nearly
// level on the parts (a path's halves lose 18% of the last one's time), or half of their time is spent on crossing between them.
func (s *search) distinct(labels []int32, count int) (bool, error) {
	const level, crossing = 0.16, 0.5
	kept, err := s.green.Kept(labels)
	var most, held float64
	for _, value := range s.modes.Values[:count-1] {
		most += 1 / value
	}
	entering := sharesOf(labels, s.entering(labels), count)
	for j, share := range sharesOf(labels, s.law, count) {
		held += float64((1 - share) * (1 - share) * share / entering[j])
	}
	return held >= crossing*most || most-kept <= level/s.modes.Values[count-2], err
}

// entering returns the flow into each node from other parts.
func (s *search) entering(labels []int32) []float64 {
	c, flows := s.walk.AsChain(), make([]float64, len(labels))
	for u, label := range labels {
		targets, weights := c.Row(int32(u))
		scale := s.law[u] / markov.Unit(c, int32(u))
		for i, v := range targets {
			if labels[v] != label {
				flows[v] += max(float64(scale*weights[i]), markov.LeastLaw)
			}
		}
	}
	return flows
}

func sharesOf(labels []int32, law []float64, count int) []float64 {
	shares := make([]float64, count)
	for u, label := range labels {
		shares[label] += law[u]
	}
	return shares
}

// part returns the best labels that it finds from several starts.
func (s *search) part(count int) (best []int32, err error) {
	const mostWhole, work = 1000, 1e9
	n := len(s.law)
	if n <= mostWhole && s.whole == nil {
		if s.whole, err = newWholeKernel(s.green, s.Report); err != nil {
			return nil, err
		}
	}
	space, most := newSpace(s.modes, min(count+3, len(s.modes.Values)), s.law), math.Inf(-1)
	starts := int(max(2, min(24, work/20/float64(n*count)/float64(space.dimension+1))))
	for start := range starts {
		s.Report("clustering", float64(start)/float64(starts))
		labels, kept := space.means(s.ctx, space.seeds(count, start > 0, &s.source))
		if s.whole != nil {
			if start%3 == 2 { // The slowest modes may hide the best parts.
				labels = scattered(n, count, &s.source)
			}
			kept = s.whole.improve(labels, s.law, count)
		}
		if err := s.ctx.Err(); err != nil {
			return nil, err
		}
		if kept > most+float64(1e-12*math.Abs(kept)) || best == nil {
			best, most = labels, kept
		}
	}
	return best, nil
}

// scattered deals the nodes out at random.
func scattered(n, count int, source *random.Source) []int32 {
	keys := make([]float64, n)
	for u := range keys {
		keys[u] = source.Float64()
	}
	labels := rank.Ascending(keys)
	for u := range labels {
		labels[u] %= int32(count)
	}
	return labels
}
