package compare

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/twoforest/twoforest/kc"
)

const reportVersion = 1

// Report is the outcome of a race. Times are in seconds, and errors are shares
// of the truth.
type Report struct {
	Version int      `json:"version"` // of this format
	Nodes   int      `json:"nodes"`   // of the component
	Edges   int      `json:"edges"`
	Budget  float64  `json:"budget"`
	Seeds   int      `json:"seeds"`
	Seed    uint64   `json:"seed"`
	Target  float64  `json:"target"`
	Workers int      `json:"workers"`
	Truth   Truth    `json:"truth"`
	Entries []Entry  `json:"methods"` // in the order of Options.Methods
	Short   bool     `json:"short"`   // the race was stopped before its last run
	Notes   []string `json:"notes"`
}

// Entry is how one method did.
type Entry struct {
	Method kc.Method `json:"method"`
	Exact  bool      `json:"exact"`  // its only error is rounding
	Biased bool      `json:"biased"` // its error does not fall to 0

	// Reached is the time on Curve from which the error stays within the
	// target. It is 0 if there is none.
	Reached float64 `json:"reached,omitempty"`
	// Predicted is the time in which the standard error falls to the target,
	// worked out from the variance and the cost of a sample. It is steadier than
	// Reached and may lie beyond the budget, but knows nothing of a small bias.
	// It is 0 if there are too few samples, or the bias is plainly over the target.
	Predicted float64 `json:"predicted,omitempty"`
	// Deviation is the standard deviation of one sample, or 0 if there are too few.
	Deviation float64 `json:"deviation,omitempty"`
	// Cost is the time that each sample after the first adds, or 0 if there was none.
	Cost float64 `json:"cost,omitempty"`

	// Curve runs from the time when every run has an estimate to the budget, at
	// ten points a decade. It is empty if some run never had one.
	Curve []Point  `json:"curve"`
	Runs  []Run    `json:"runs"`
	Notes []string `json:"notes"`
}

// Point is a method's error at one time, over its runs.
type Point struct {
	Seconds float64 `json:"seconds"`
	Error   float64 `json:"error"` // the root of the mean square
	Least   float64 `json:"least"`
	Most    float64 `json:"most"`
}

// Run is where one run stood at its end. Without an estimate, only Seed is set.
type Run struct {
	Seed    uint64  `json:"seed"`
	Kemeny  float64 `json:"kemeny"`
	Samples int     `json:"samples"`
	Seconds float64 `json:"seconds"` // until its last sample
}

// At returns the last point of the curve up to the given time, if there is one.
func (e Entry) At(seconds float64) (p Point, found bool) {
	for _, point := range e.Curve {
		if point.Seconds <= seconds*(1+1e-9) {
			p, found = point, true
		}
	}
	return p, found
}

// WriteCSV writes a header and one row for each point of each curve. Every row
// names the truth that its errors are relative to.
func (r Report) WriteCSV(w io.Writer) error {
	number := func(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }
	rows := [][]string{{"method", "seconds", "error", "least", "most", "runs", "biased", "truth", "truth_source", "truth_error"}}
	for _, e := range r.Entries {
		for _, p := range e.Curve {
			rows = append(rows, []string{
				string(e.Method), number(p.Seconds), number(p.Error), number(p.Least), number(p.Most),
				strconv.Itoa(len(e.Runs)), strconv.FormatBool(e.Biased),
				strconv.FormatFloat(r.Truth.Kemeny, 'g', -1, 64), r.Truth.Source, number(r.Truth.Error),
			})
		}
	}
	return csv.NewWriter(w).WriteAll(rows)
}
