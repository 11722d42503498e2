package answers

import (
	"context"
	"math"
	"slices"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Up to these sizes it is cheap to read a file again, and to factor what it gives.
const (
	CheapBytes = 2 << 20
	cheapNodes = 1500
)

// Alternative is another meaning of a file.
type Alternative struct {
	Flags     []string `json:"flags"`
	Why       string   `json:"why"`
	Kemeny    *float64 `json:"kemeny,omitempty"`
	Reducible bool     `json:"reducible,omitempty"` // so it has no κ
	// Advice has the options as data, for the page and the module.
	Advice remedy.Part `json:"advice,omitzero"`
}

// Outcome says what the reading gives, if that is known.
func (a Alternative) Outcome() string {
	switch {
	case a.Kemeny != nil:
		return "κ is " + digits.Significant(*a.Kemeny, 7)
	case a.Reducible:
		return "it is a reducible chain, with no κ"
	}
	return ""
}

// String is for the command.
func (a Alternative) String() string {
	if outcome := a.Outcome(); outcome != "" {
		return a.Why + " With " + a.Advice.Words + ", " + outcome + "."
	}
	return a.Why + " To read it so, use " + a.Advice.Words + "."
}

// Alternatives tries those of a report, and leaves out any that can't be read or that would not change κ. It tries
// none if reread is nil, as it should be above [CheapBytes].
func Alternatives(ctx context.Context, taken graphio.Walk, report graphio.Report, reread func(graphio.Options) (graphio.Walk, error)) (kept []Alternative) {
	var seen []*float64
	for _, offer := range report.Alternatives {
		a := Alternative{Flags: offer.Flags, Why: offer.Why, Advice: offer.Advice}
		if reread != nil {
			offer.Options.Progress = nil
			walk, err := reread(offer.Options)
			if err != nil {
				continue
			}
			if seen == nil {
				seen = append(seen, cheapKemeny(ctx, kc.NewStudy(kc.Walk(taken))))
			}
			study := kc.NewStudy(kc.Walk(walk))
			a.Kemeny, a.Reducible = cheapKemeny(ctx, study), study.Reducible()
		}
		same := func(other *float64) bool {
			return a.Kemeny != nil && other != nil && math.Abs(*a.Kemeny-*other) <= 1e-9**other
		}
		if !slices.ContainsFunc(seen, same) {
			kept, seen = append(kept, a), append(seen, a.Kemeny)
		}
	}
	return kept
}

func cheapKemeny(ctx context.Context, study *kc.Study) *float64 {
	if w := study.Walk(); w.Graph != nil && w.Graph.Nodes() > cheapNodes || w.Chain != nil && w.Chain.States() > cheapNodes {
		return nil
	}
	result, err := study.Estimate(ctx, kc.Options{Method: kc.Exact, Workers: 1})
	if err != nil {
		return nil
	}
	return &result.Kemeny
}
