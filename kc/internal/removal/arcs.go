package removal

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/graphs/rank"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/internal/afford"
	"github.com/twoforest/twoforest/kc/internal/editable"
	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/laplacian/batch"
	"github.com/twoforest/twoforest/kc/internal/markov"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/strong"
	"github.com/twoforest/twoforest/kc/internal/walk"
)

// Arcs has an entry of each list for every arc, in the order of [chain.Chain.All].
type Arcs struct {
	walk.Scores              // the slopes
	Arcs        []graph.Edge // from U to V
	CutOff      []int32      // the states that would be outside the largest strong component without it
	Deltas      []float64    // +Inf where it cuts some off, and NaN where it is not known
	Notes       []string
}

const (
	usualSamples = 128
	exactRows    = 32
	bytesPerArc  = 120 // its entry, its moments and its place in a ranking
)

type arcJob struct {
	*job
	Arcs
	start               []int // by state: the place of its first arc
	slacks, slopeSlacks []float64
}

// OfArcs scores every arc of a chain.
func OfArcs(ctx context.Context, w *walk.Walk, o walk.Effort, constant Constant) (Arcs, error) {
	j, count := &arcJob{job: newJob(ctx, w, o), start: []int{0}}, w.Links()
	if bytes := bytesPerArc * int64(count); !afford.Fits(bytes, o.Limits.Bytes) {
		return Arcs{}, batch.Fit(bytes, o.Limits.Bytes)
	}
	for u := range int32(j.chain.States()) {
		targets, weights := j.chain.Row(u)
		for i, v := range targets {
			j.Arcs.Arcs = append(j.Arcs.Arcs, graph.Edge{U: u, V: v, Weight: weights[i]})
		}
		j.start = append(j.start, len(j.Arcs.Arcs))
	}
	j.Scores, j.CutOff, j.Deltas = walk.Exactly(make([]float64, count), 0), make([]int32, count), make([]float64, count)
	if j.chain.States() == 1 {
		return j.Arcs, nil
	}
	j.slacks, j.slopeSlacks = make([]float64, count), make([]float64, count)
	var entries *markov.Entries
	var err error
	if j.CutOff, err = strong.New(j.chain).Bridges(ctx); err == nil && o.MayFactor() {
		entries, err = j.entries(nil, nil)
	}
	switch {
	case err != nil:
	case entries != nil:
		err = j.byFactor(entries)
	default:
		if j.kemeny, j.exact, err = constant(); err == nil {
			err = w.Solving(ctx, o, afford.Centrality, 2*(o.Blocks(usualSamples)+exactRows/kernel.Lanes), j.bySamples)
		}
	}
	j.Kemeny, j.Notes = j.kemeny, slices.Concat(j.Notes, j.blurred(slices.Concat(j.Deltas, j.Values), slices.Concat(j.slacks, j.slopeSlacks)))
	return j.Arcs, err
}

// price scores all the arcs from one state, given its column.
func (j *arcJob) price(u int32, at column) {
	own, unit := at(u), markov.Unit(j.chain, u)
	arcs := j.Arcs.Arcs[j.start[u]:j.start[u+1]]
	for k, a := range arcs {
		i, e := j.start[u]+k, j.Toward(u, a.V, u, own, at(a.V))
		chance := a.Weight / unit
		share := chance // by which its loss moves the row
		if j.Kind != chain.Rates {
			share = a.Weight / others(arcs, k, unit)
		}
		if math.IsInf(share, 0) { // Its weight is of no account.
			e = markov.Entry{}
		}
		slope := editable.Settled(chance*e.Square, j.kemeny)
		j.Values[i], j.Low[i], j.High[i], j.slopeSlacks[i] = slope, slope, slope, chance*e.SquareError
		pivot := 1 + float64(share*e.Q)
		switch delta := -share * e.Square / pivot; {
		case j.CutOff[i] > 0:
			j.Deltas[i] = math.Inf(1)
		case pivot > share*e.QError:
			j.Deltas[i], j.slacks[i] = editable.Settled(delta, j.kemeny), share*(e.SquareError+float64(math.Abs(delta)*e.QError))/pivot
		default:
			j.Deltas[i], j.slacks[i] = math.NaN(), math.Inf(1)
		}
	}
}

// others returns the weight of all a row's arcs but one. It subtracts only where that loses no digits.
func others(arcs []graph.Edge, k int, total float64) (sum float64) {
	if 2*arcs[k].Weight <= total {
		return total - arcs[k].Weight
	}
	for i, a := range arcs {
		if i != k {
			sum += a.Weight
		}
	}
	return sum
}

// byFactor gives a row that has lost digits a factor rooted at its state, and an arc that still lacks them a factor without it.
func (j *arcJob) byFactor(entries *markov.Entries) error {
	for u := range int32(j.chain.States()) {
		j.price(u, func(v int32) markov.Entry { return entries.At(v, u) })
		if u%(1<<10) == 0 && j.ctx.Err() != nil {
			return j.ctx.Err()
		}
	}
	m, err := markov.Of(j.ctx, j.chain)
	rooted := map[int32]bool{}
	for _, i := range worst(j.slopeSlacks, func(i int) bool { return j.precise(j.Values[i], j.slopeSlacks[i]) }) {
		if u := j.Arcs.Arcs[i].U; err == nil && !rooted[u] && j.spend(j.each) {
			j.Report("refining", 1-j.budget/afford.Refinement)
			var at column
			if at, err = m.Column(j.ctx, u, j.Law, j.Limits); err == nil {
				j.price(u, at)
			} else if j.ctx.Err() == nil { // It is too unlikely to be a root.
				err = nil
			}
			rooted[u] = true
		}
	}
	for _, i := range worst(j.slacks, func(i int) bool { return j.precise(j.Deltas[i], j.slacks[i]) }) {
		if err != nil || j.budget < 8*j.each {
			break
		}
		j.Report("refining", 1-j.budget/afford.Refinement)
		without, _ := j.chain.With(chain.Arc{From: j.Arcs.Arcs[i].U, To: j.Arcs.Arcs[i].V}) // It only loses an arc.
		var delta float64
		if delta, err = j.afresh(without); !math.IsNaN(delta) {
			j.Deltas[i], j.slacks[i] = editable.Settled(delta, j.kemeny), 0
		}
	}
	return err
}

// worst lists the entries that are not fine, the greatest slack first.
func worst(slacks []float64, fine func(int) bool) (places []int) {
	for i, slack := range slacks {
		if slack > 0 && !fine(i) {
			places = append(places, i)
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(slacks[b], slacks[a]) })
	return places
}

// moves gives use, for each arc, a block of samples of its row's product with Q² when moved towards it.
func (j *job) moves(g *walk.Green, blocks int, use func(arc, before int, samples *kernel.Row)) error {
	return g.Probe(blocks, j.Effort, func(before int, x, y kernel.Block) {
		arc := 0
		for u := range int32(len(x)) {
			targets, weights := j.chain.Row(u)
			mean := x[u]
			if total := j.chain.Total(u); j.Kind != chain.Rates {
				mean = kernel.Row{}
				for i, v := range targets {
					kernel.AddScaled(mean[:], weights[i]/total, x[v][:])
				}
			}
			for _, v := range targets {
				var samples kernel.Row
				for lane := range samples {
					samples[lane] = float64((x[v][lane] - mean[lane]) * y[u][lane])
				}
				use(arc, before, &samples)
				arc++
			}
		}
	})
}

// bySamples estimates every slope, and then solves for the rows of the arcs whose loss may matter most.
func (j *arcJob) bySamples(g *walk.Green) error {
	blocks, moments := j.Blocks(usualSamples), make([]sampling.Moments, len(j.Deltas))
	err := j.moves(g, blocks, func(arc, before int, samples *kernel.Row) {
		for lane, sample := range samples {
			moments[arc].Add(sample, float64(before+lane+1))
		}
	})
	if err != nil {
		return err
	}
	count := float64(blocks * kernel.Lanes)
	j.Law, j.Scores = g.Stationary, walk.NewSampled(len(moments), int(count))
	quantile, claims := sampling.Student(0.95, count-1), make([]float64, j.chain.States())
	for u := range claims {
		unit := markov.Unit(j.chain, int32(u))
		for i := j.start[u]; i < j.start[u+1]; i++ {
			chance := j.Arcs.Arcs[i].Weight / unit
			slope, radius := float64(chance*moments[i].Mean), float64(chance*quantile*moments[i].Error(count))
			j.Values[i], j.Low[i], j.High[i], j.Deltas[i] = slope, slope-radius, slope+radius, math.NaN()
			if j.CutOff[i] > 0 {
				j.Deltas[i] = math.Inf(1)
			} else if j.Kind == chain.Rates {
				claims[u] = max(claims[u], math.Abs(slope))
			} else {
				claims[u] = max(claims[u], math.Abs(slope)/max(1-chance, 0.01))
			}
		}
	}
	head := rank.Descending(claims)[:min(exactRows, len(claims))]
	j.Notes = []string{fmt.Sprintf("The slopes are estimates from %.0f samples. Those chose %d states whose arcs seem to matter most, and only their arcs have exact slopes and changes.", count, len(head))}
	return g.Columns(head, "refining", j.Report, j.price)
}
