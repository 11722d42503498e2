package compare

import (
	"math"
	"slices"

	"github.com/twoforest/twoforest/kc"
)

const (
	pointsPerDecade = 10
	// leastFreedom is the fewest degrees of freedom that a variance is worth stating on.
	leastFreedom = 8
)

// newEntry sums up the runs of one method.
func newEntry(method kc.Method, traces []trace, truth float64, o Options) Entry {
	e := Entry{Method: method, Curve: []Point{}, Runs: []Run{}, Notes: []string{}}
	for _, t := range traces {
		last := t.last()
		e.Runs = append(e.Runs, Run{t.seed, last.mean, last.samples, t.end})
		e.Exact, e.Biased = e.Exact || t.exact, e.Biased || t.biased
		for _, note := range t.notes {
			if !slices.Contains(e.Notes, note) {
				e.Notes = append(e.Notes, note)
			}
		}
	}
	if len(traces) == 0 || slices.ContainsFunc(traces, trace.empty) {
		return e
	}
	for _, seconds := range checkpoints(traces, o.Budget.Seconds()) {
		e.Curve = append(e.Curve, pointAt(seconds, traces, truth))
	}
	for i := len(e.Curve) - 1; i >= 0 && e.Curve[i].Error <= o.Target; i-- {
		e.Reached = e.Curve[i].Seconds
	}
	e.predict(traces, truth, o.Target)
	return e
}

// checkpoints returns the time when every run has an estimate, and the later
// times of a grid that ends at the budget.
func checkpoints(traces []trace, budget float64) []float64 {
	var first float64
	for _, t := range traces {
		first = max(first, t.first)
	}
	var times []float64
	for k := 0.0; ; k++ {
		seconds := budget * math.Pow(10, -k/pointsPerDecade)
		times = append(times, max(seconds, first))
		if seconds <= first {
			slices.Reverse(times)
			return times
		}
	}
}

func pointAt(seconds float64, traces []trace, truth float64) Point {
	p := Point{Seconds: seconds, Least: math.Inf(1)}
	for _, t := range traces {
		off := math.Abs(t.meanAt(seconds)/truth - 1)
		p.Error, p.Least, p.Most = math.Hypot(p.Error, off), min(p.Least, off), max(p.Most, off)
	}
	p.Error = min(max(p.Error/math.Sqrt(float64(len(traces))), p.Least), p.Most)
	return p
}

// predict pools the runs. The standard error of k samples is Deviation/√k.
func (e *Entry) predict(traces []trace, truth, target float64) {
	var samples, sum, squares, first, rest float64
	for _, t := range traces {
		last := t.last()
		samples, sum = samples+float64(last.samples), sum+float64(float64(last.samples)*last.mean)
		squares, first, rest = squares+t.squares, first+t.first, rest+t.end-t.first
	}
	runs := float64(len(traces))
	if e.Exact {
		e.Predicted = first / runs
		return
	}
	freedom := samples - runs
	if freedom > 0 {
		e.Cost = rest / freedom
	}
	if freedom < leastFreedom {
		return
	}
	e.Deviation = math.Sqrt(squares/freedom) / truth
	bias := math.Abs(sum/samples/truth - 1)
	needed := max(1, math.Ceil(e.Deviation/target*e.Deviation/target))
	if bias <= target+3*e.Deviation/math.Sqrt(samples) && needed <= math.MaxInt64 {
		e.Predicted = first/runs + float64((needed-1)*e.Cost)
	}
}
