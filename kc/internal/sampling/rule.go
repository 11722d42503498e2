package sampling

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

const (
	// MinSamples is the fewest values on which a run stops by itself, as a rule.
	MinSamples = 32
	// EarlySamples takes its place where the values show that no rare one can matter.
	EarlySamples = 8
)

// A run may stop early only if no value can jump by more than calmJump times the target error.
const calmJump = 2

// Rule says when to stop, and how sure the mean is. docs/intervals.md gives the
// reasons.
type Rule struct {
	RelativeError float64
	Confidence    float64
	Samples       int64   // if positive, stop at exactly this many
	Range         float64 // if positive, no two values differ by more, and the interval is a proof
	Slack         float64 // an error that all the values may share, by which Student's interval is widened

	// Early says that values are sums of terms that are never negative, so that
	// their Largest is evidence of how far a value can move.
	Early bool
}

// Tally applies a Rule to values as they come. Its arithmetic gives the same
// bits on every platform.
type Tally struct {
	rule         Rule
	normal, rare float64 // the normal quantile, and ln(1/(1 − confidence))

	count           int64
	scale           float64 // a power of two near the values, so that squares don't overflow
	mean            float64
	squares, cubes  float64 // sums over the deviations, in units of scale (Welford; Pébay)
	lowest, highest float64
	largest         float64
	steps           int64

	look look
}

// look is the latest count at which the proved interval was computed.
type look struct {
	number       int
	next         int64
	mean, radius float64
}

// NewTally returns a tally of no values.
func NewTally(rule Rule) *Tally {
	return &Tally{
		rule: rule, normal: Student(rule.Confidence, math.Inf(1)), rare: Portable(-math.Log1p(-rule.Confidence)),
		lowest: math.Inf(1), highest: math.Inf(-1),
		look: look{next: MinSamples, radius: math.Inf(1)},
	}
}

// Add takes the next value, and reports whether the rule is met.
func (t *Tally) Add(v Value) (met bool) {
	if t.count++; t.count == 1 {
		_, exponent := math.Frexp(v.F)
		t.scale = math.Ldexp(1, exponent)
	}
	k, deviation := float64(t.count), (v.F-t.mean)/t.scale
	t.mean += (v.F - t.mean) / k
	square := float64(deviation * deviation * (k - 1) / k)
	t.cubes += float64(deviation / k * (float64(square*(k-2)) - float64(3*t.squares)))
	t.squares += square
	t.lowest, t.highest, t.largest = min(t.lowest, v.F), max(t.highest, v.F), max(t.largest, v.Largest)
	t.steps += v.Steps

	last := t.count == t.rule.Samples
	if t.rule.Range > 0 && (last || t.count == t.look.next) {
		t.takeLook()
		met = t.look.radius <= t.rule.RelativeError*(t.mean-t.look.radius)
	} else if t.rule.Range == 0 && t.rule.Samples == 0 && t.count >= t.floor() {
		// Student's quantile is dear, and never below the normal one.
		target := t.rule.RelativeError * t.mean
		met = t.radius(t.normal) <= target && t.Radius() <= target
	}
	return last || met && t.rule.Samples == 0
}

// floor returns the fewest values to stop on, by what has been seen so far.
func (t *Tally) floor() int64 {
	if t.rule.Early && (t.count == 0 || t.jump() <= calmJump*t.rule.RelativeError*t.mean) {
		return EarlySamples
	}
	return MinSamples
}

// Count returns the number of values.
func (t *Tally) Count() int64 { return t.count }

// Mean returns the estimate.
func (t *Tally) Mean() float64 { return t.mean }

// Steps returns the steps that all the values took.
func (t *Tally) Steps() int64 { return t.steps }

// Deviation returns the values' standard deviation. It needs two of them.
func (t *Tally) Deviation() float64 { return t.scale * math.Sqrt(t.squares/float64(t.count-1)) }

// Radius returns the half-width of the interval around the mean, which is
// infinite until there are values enough.
func (t *Tally) Radius() float64 {
	switch {
	case t.rule.Range > 0:
		return t.look.radius + math.Abs(t.mean-t.look.mean)
	case t.count < 2:
		return math.Inf(1)
	}
	return t.radius(Student(t.rule.Confidence, float64(t.count-1)))
}

// radius is Student's interval widened for what the values have yet to show. An
// event of chance rare/count may well have gone unseen, and it could move a
// value by as much as jump. And skewed values tend to stop a run just when
// their long tail has shown too little.
func (t *Tally) radius(quantile float64) float64 {
	k := float64(t.count)
	seen, unseen := quantile*t.Deviation()/t.scale, t.rare*t.jump()/t.scale/k
	return float64(t.scale*(math.Sqrt(seen*seen/k+float64(unseen*unseen))+t.lean()/k)*t.premium()) + t.rule.Slack
}

// premium widens the interval of a run that might stop early. It could stop just
// because its few values have missed a long tail, and nothing in them would show that.
func (t *Tally) premium() float64 {
	if t.rule.Early && t.rule.Samples == 0 && t.count < MinSamples {
		return math.Sqrt(MinSamples / float64(t.count))
	}
	return 1
}

// lean is the allowance for skew, in units of scale. Where one rare event makes
// the variance, cubes/squares is its size, and this is Bernstein's term for it.
func (t *Tally) lean() float64 {
	if t.squares == 0 {
		return 0
	}
	return t.rare * math.Abs(t.cubes) / t.squares / 3
}

// jump is the most that any value said it could move, or the furthest that one lies
// from the mean. If equal values are all there is to go by, it is the value itself.
func (t *Tally) jump() float64 {
	if t.largest == 0 && t.lowest == t.highest {
		return math.Abs(t.mean)
	}
	return max(t.largest, t.highest-t.mean, t.mean-t.lowest)
}

// takeLook applies the empirical Bernstein bound (Maurer and Pontil, 2009). Look
// j has the share 1/(j(j+1)) of the chance of being wrong, so all looks hold at once.
func (t *Tally) takeLook() {
	t.look.number++
	t.look.next, t.look.mean = t.count+t.count/4+1, t.mean
	if k := float64(t.count); k > 1 {
		spread, bounded := t.bernstein(t.look.number)
		t.look.radius = spread/math.Sqrt(k) + bounded/(k-1)
	}
}

// bernstein returns the coefficients of 1/√k and of 1/(k − 1) in a look's radius.
func (t *Tally) bernstein(look int) (spread, bounded float64) {
	log := Portable(math.Log(4 * float64(look*(look+1)) / (1 - t.rule.Confidence)))
	return t.Deviation() * math.Sqrt(2*log), 7 * t.rule.Range * log / 3
}

// Forecast returns about how many values the rule will take in all.
func (t *Tally) Forecast() float64 {
	if t.rule.Samples > 0 {
		return float64(t.rule.Samples)
	}
	least := float64(max(t.floor(), t.count+1))
	if t.rule.Range > 0 {
		least = float64(t.look.next)
	}
	if t.count < 2 || t.mean == 0 {
		return least
	}
	if needed := t.needed(t.rule.RelativeError * math.Abs(t.mean)); needed < endless {
		return max(least, needed)
	}
	return endless
}

// endless stands in for a forecast that overflows.
const endless = 1e18

// needed returns the count at which the radius would fall to the target.
func (t *Tally) needed(target float64) float64 {
	if t.rule.Range > 0 {
		spread, bounded := t.bernstein(t.look.number + 1)
		root := positiveRoot(spread/target, bounded/target)
		return root * root
	}
	seen, unseen := t.normal*t.Deviation()/target, t.rare*t.jump()/target
	lean := t.scale * t.lean() / target
	return positiveRoot(float64(seen*seen)+float64(2*lean), float64(unseen*unseen)-float64(lean*lean))
}

// positiveRoot solves x² = a·x + b.
func positiveRoot(a, b float64) float64 { return (a + math.Sqrt(float64(a*a)+float64(4*b))) / 2 }

// Student returns the t for which Student's distribution, with the given degrees
// of freedom, lies between −t and t with the given chance.
func Student(confidence, freedom float64) float64 {
	freedom = min(freedom, 1e6) // Beyond this, t moves only in its sixth digit.
	if freedom < 100 {          // Each form loses its digits where x nears 1.
		x := mathext.InvRegIncBeta(freedom/2, 0.5, 1-confidence)
		return Portable(math.Sqrt(freedom * (1 - x) / x))
	}
	x := mathext.InvRegIncBeta(0.5, freedom/2, confidence)
	return Portable(math.Sqrt(freedom * x / (1 - x)))
}

// Portable keeps 17 bits of a result of the math library, rounded up. Its last
// bits differ between platforms, and must not decide when a run stops.
func Portable(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(math.Ceil(fraction*0x1p17), exponent-17)
}
