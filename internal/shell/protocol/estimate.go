package protocol

import (
	"time"

	"github.com/twoforest/twoforest/kc"
)

const (
	// Estimate is kc.Estimate on the engine's graph, with workers for samplers.
	Estimate Op[Settings, kc.Progress, kc.Result] = "estimate"

	// Poll is Estimate on the graph that comes with the call. The engine's own stays as it is.
	Poll Op[Settings, kc.Progress, kc.Result] = "poll"

	// Lags counts the engine's sequence of states again at several lags, which ascend.
	Lags Op[None, None, []Lagged] = "lags"

	// Sample carries the bytes of a kc.Remote to a sampler.
	Sample Op[None, None, None] = "sample"
)

// Lagged is κ at one lag, in the file's steps, with the data's 95% interval. Predicted is what the
// engine's chain gives for that lag if it has no memory, or 0 if that is not known.
type Lagged struct {
	Lag       int     `json:"lag"`
	Kemeny    float64 `json:"kemeny"`
	Low       float64 `json:"low"`
	High      float64 `json:"high"`
	Predicted float64 `json:"predicted"`
}

// Settings is the part of kc.Options that a user chooses. The ES module's
// options have these names, and the page saves them, so the JSON is promised.
type Settings struct {
	Method     kc.Method    `json:"method,omitempty"`
	Error      float64      `json:"error,omitempty"`
	Confidence float64      `json:"confidence,omitempty"`
	Guarantee  bool         `json:"guarantee,omitempty"`
	Samples    int          `json:"samples,omitempty"`
	Seed       uint64       `json:"seed,omitempty"`
	Workers    int          `json:"workers,omitempty"`
	Timeout    float64      `json:"timeout,omitempty"` // seconds
	Root       string       `json:"root,omitempty"`
	Reference  kc.Reference `json:"reference,omitempty"`
}

// Options returns the settings as the library takes them.
func (s Settings) Options() kc.Options {
	const year = 365 * 24 * 3600 // keeps any timeout inside a Duration
	return kc.Options{
		Method: s.Method, RelativeError: s.Error, Confidence: s.Confidence, Guarantee: s.Guarantee,
		Samples: s.Samples, Seed: s.Seed, Workers: s.Workers, Root: s.Root, Reference: s.Reference,
		Timeout: time.Duration(max(-year, min(s.Timeout, year)) * float64(time.Second)),
	}
}
