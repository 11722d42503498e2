package sampling

import "math"

// Moments is the running mean and spread of one of many quantities that are sampled
// together (Welford's method). Their common count is kept by the caller.
type Moments struct{ Mean, squares float64 }

// Add takes value number count, from 1.
func (m *Moments) Add(value, count float64) {
	step := value - m.Mean
	m.Mean += step / count
	m.squares += float64(step * (value - m.Mean))
}

// Error returns the standard error of the mean of count values.
func (m Moments) Error(count float64) float64 { return math.Sqrt(m.squares / count / (count - 1)) }

// Spread returns about eˣ, with the same bits everywhere. A mean of squares is skewed, so its interval is
// better even in its logarithm: from the mean over the spread of its relative radius, to the mean times that.
func Spread(x float64) float64 { return 1 + float64(x*(1+float64(x/2*(1+x/3)))) }
