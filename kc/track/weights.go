package track

import (
	"math"

	"github.com/twoforest/twoforest/kc/internal/kernel"
	"github.com/twoforest/twoforest/kc/internal/sampling"
	"github.com/twoforest/twoforest/kc/internal/shard"
)

// weighted is the value f and the weight q of each stored tree. Its products are
// wrapped in float64(…), which forbids a fused multiply-add.
type weighted struct{ f, q []float64 }

func (w *weighted) reset() { w.f, w.q = w.f[:0], w.q[:0] }

func (w *weighted) grow(outcomes []shard.Outcome) {
	for _, o := range outcomes {
		w.f, w.q = append(w.f, o.Value), append(w.q, 1)
	}
}

// take applies the outcomes' factors, and scales the weights to a total of 1.
func (w *weighted) take(outcomes []shard.Outcome) {
	var total float64
	for i, o := range outcomes {
		w.f[i], w.q[i] = o.Value, float64(w.q[i]*o.Factor)
		total += w.q[i]
	}
	for i := range w.q {
		w.q[i] = max(w.q[i]/total, leastWeight)
	}
}

// leastWeight keeps weights from vanishing where trees are never redrawn.
const leastWeight = 1e-100

// moments returns the weighted mean and variance of the outcomes' values.
func (w *weighted) moments(outcomes []shard.Outcome) (mean, variance float64) {
	total := kernel.Sum(w.q)
	for i, o := range outcomes {
		mean += float64(w.q[i] / total * o.Value)
	}
	for i, o := range outcomes {
		variance += float64(w.q[i] / total * (o.Value - mean) * (o.Value - mean))
	}
	return mean, variance
}

// summary is what an interval needs of a weighted sample. Spreads are shares of
// the mean, so that no square overflows.
type summary struct {
	mean, effective float64
	variance        float64 // of one effective value
	jump            float64 // how far a value not yet seen might lie
}

// alike is the spread, as a share, below which values differ only by rounding.
const alike = 1e-9

// summarize takes the larger of two estimates of the variance: the plain one,
// which treats weights as independent of values, and the delta method's, which
// does not but tends to fall short when a few weights are large.
func (w *weighted) summarize() summary {
	var total, squares, sum float64
	for i, q := range w.q {
		total, squares, sum = total+q, squares+float64(q*q), sum+float64(q*w.f[i])
	}
	s := summary{mean: sum / total, effective: total * total / squares}
	var plain, delta float64
	for i, q := range w.q {
		deviation := (w.f[i] - s.mean) / s.mean
		plain += float64(q / total * deviation * deviation)
		delta += float64(q * q / squares * deviation * deviation)
		s.jump = max(s.jump, math.Abs(deviation))
	}
	if s.jump < alike {
		s.jump = 1
	}
	s.variance = max(plain, delta) * max(s.effective, 2) / max(s.effective-1, 1)
	return s
}

// error returns the interval's half-width as a share of the mean, were the
// effective size as given. It is Student's, widened as a fresh estimate's is:
// something may have gone unseen that happens to a few trees in that many.
func (s summary) error(confidence, effective float64) float64 {
	t := sampling.Student(confidence, max(math.Floor(effective+alike)-1, 1))
	unseen := sampling.Portable(-math.Log1p(-confidence)) * s.jump / effective
	return math.Sqrt(t*t*s.variance/effective + float64(unseen*unseen))
}
