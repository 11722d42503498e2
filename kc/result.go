package kc

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc/chain"
)

// Result is the Kemeny constant of a graph's largest component, or of a chain.
type Result struct {
	Kemeny float64 `json:"kemeny"`
	// Low and High bound the confidence interval, and equal Kemeny if it is
	// exact. From too few samples High is +Inf, which JSON writes as null.
	Low     float64  `json:"low"`
	High    float64  `json:"high"`
	Method  Method   `json:"method"` // the one used, so never Auto
	Samples int      `json:"samples"`
	Nodes   int      `json:"nodes"` // of the component
	Edges   int      `json:"edges"`
	Seed    uint64   `json:"seed"`
	Seconds float64  `json:"seconds"`
	Notes   []string `json:"notes"` // sentences for the user, such as what was left out

	Confidence float64 `json:"confidence"`       // 1 if exact
	Exact      bool    `json:"exact"`            // up to rounding
	Short      bool    `json:"short"`            // it was stopped before it reached its target
	Biased     bool    `json:"biased"`           // the method has an error that the interval leaves out
	Reason     string  `json:"reason,omitempty"` // why Auto chose Method
	Modes      int     `json:"modes,omitempty"`  // how many slow modes were computed, and not sampled

	// Kind is empty for an undirected graph. Otherwise Nodes and Edges count states and arcs.
	Kind chain.Kind `json:"kind,omitempty"`

	// DataLow and DataHigh bound κ of the chain that made the data, at the confidence that was asked for. They
	// are 0 unless [Options.Lag] says that the weights are counts.
	DataLow  float64 `json:"data_low,omitempty"`
	DataHigh float64 `json:"data_high,omitempty"`
}

// String gives the result as "30200 ± 300 (95%, 452 trees)" or "2.35 (exact)".
func (r Result) String() string {
	if r.Exact && r.DataHigh > 0 {
		return digits.Exact(r.Kemeny) + " (exact for these counts)"
	}
	if r.Exact {
		return digits.Exact(r.Kemeny) + " (exact)"
	}
	details := strconv.FormatFloat(100*r.Confidence, 'g', 12, 64) + "%, " + digits.Counted(r.Samples, r.Method.unit())
	if r.Biased {
		details += ", biased"
	}
	if r.Short {
		details += ", short of its target"
	}
	return fmt.Sprintf("%s (%s)", digits.PlusMinus(r.Kemeny, r.High-r.Kemeny), details)
}

// plainResult is a Result without its JSON methods.
type plainResult Result

// resultJSON repeats the fields before High only to keep them in order.
type resultJSON struct {
	Kemeny float64  `json:"kemeny"`
	Low    float64  `json:"low"`
	High   *float64 `json:"high"`
	plainResult
	Modes *int `json:"modes,omitempty"`
}

// MarshalJSON writes an infinite High as null, and no notes as an empty list. A
// result of Deflated has its Modes even if there are none.
func (r Result) MarshalJSON() ([]byte, error) {
	if r.Notes == nil {
		r.Notes = []string{}
	}
	wire := resultJSON{r.Kemeny, r.Low, &r.High, plainResult(r), nil}
	if r.Modes > 0 || r.Method == Deflated {
		wire.Modes = &r.Modes
	}
	if math.IsInf(r.High, 1) {
		wire.High = nil
	}
	return json.Marshal(wire)
}

// UnmarshalJSON reads what [Result.MarshalJSON] wrote.
func (r *Result) UnmarshalJSON(data []byte) error {
	var wire resultJSON
	if err := json.Unmarshal(data, &wire); err != nil {
		return err
	}
	*r = Result(wire.plainResult)
	r.Kemeny, r.Low, r.High = wire.Kemeny, wire.Low, math.Inf(1)
	if wire.High != nil {
		r.High = *wire.High
	}
	if wire.Modes != nil {
		r.Modes = *wire.Modes
	}
	return nil
}

// Progress is the state of a run.
type Progress struct {
	Phase       string  `json:"phase"`        // "preparing", "finding the slow modes", "sampling", or a phase of the exact method
	Fraction    float64 `json:"fraction"`     // of the phase, from 0 to 1
	SecondsLeft float64 `json:"seconds_left"` // in the phase; negative if unknown
	Result      Result  `json:"result"`       // so far; there is none while its Samples is 0
	// Path has the estimates passed since the last call, at counts of samples
	// that grow by a few percent, so that even a quick run can be plotted. If
	// Auto starts sampling afresh, the counts start again.
	Path    []Point          `json:"path"`
	Workers []WorkerProgress `json:"workers"`
}

// Point is an estimate on the way to a result. Its interval is always bounded.
type Point struct {
	Samples int     `json:"samples"`
	Kemeny  float64 `json:"kemeny"`
	Low     float64 `json:"low"`
	High    float64 `json:"high"`
}

// WorkerProgress is what one worker has delivered, and the time that took it.
type WorkerProgress struct {
	Samples int     `json:"samples"`
	Seconds float64 `json:"seconds"`
}
