package track

import (
	"fmt"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/kc"
)

// Step is the Kemeny constant of the largest component after some updates.
type Step struct {
	Step   int     `json:"step"` // the number of updates applied
	Kemeny float64 `json:"kemeny"`
	// Low and High bound the confidence interval, and equal Kemeny if it is
	// exact. Steps share their trees, so their errors are alike, not independent.
	Low     float64 `json:"low"`
	High    float64 `json:"high"`
	Method  Method  `json:"method"`  // that ran, so never [Auto]
	Samples int     `json:"samples"` // the trees stored, or for [Deflated] those of its estimate
	// EffectiveSamples is the number of unweighted trees that they are worth.
	EffectiveSamples float64  `json:"effective_samples"`
	Nodes            int      `json:"nodes"` // of the component
	Edges            int      `json:"edges"`
	Seed             uint64   `json:"seed"`
	Seconds          float64  `json:"seconds"` // of this step alone
	Notes            []string `json:"notes"`   // sentences for the user, such as how the component changed

	Estimator  kc.Method `json:"estimator,omitempty"` // none if a method without stored trees was named
	Confidence float64   `json:"confidence"`          // 1 if exact
	Exact      bool      `json:"exact"`               // up to rounding
	Short      bool      `json:"short"`               // memory or [NeverRedraw] keeps the interval wider than was asked
	// Delta is the exact change in κ that the update made, if that is known. It is
	// often far smaller than the interval, and than the change in a sampled Kemeny.
	Delta *float64 `json:"delta,omitempty"`
	// Restart says why this step started over, if it did. Step 0 has none.
	Restart string `json:"restart,omitempty"`
	// FreshSeconds is what an answer as good would take from nothing: the time of
	// the latest start, scaled to the effective number of trees.
	FreshSeconds float64 `json:"fresh_seconds"`
	Bytes        int64   `json:"bytes"` // that the stored trees take
}

// String gives the step as "30200 ± 210 (95%, 904 trees, 871 effective)" or "2.35 (exact)".
func (s Step) String() string {
	if s.Exact {
		return digits.Exact(s.Kemeny) + " (exact)"
	}
	basis := fmt.Sprintf("%d trees, %.0f effective", s.Samples, s.EffectiveSamples)
	if s.Method == Deflated {
		basis = "by exact changes"
	}
	details := strconv.FormatFloat(100*s.Confidence, 'g', 12, 64) + "%, " + basis
	if s.Short {
		details += ", short of its target"
	}
	return fmt.Sprintf("%s (%s)", digits.PlusMinus(s.Kemeny, s.High-s.Kemeny), details)
}

func (s *Step) setExact(kemeny float64) {
	s.Kemeny, s.Low, s.High, s.Confidence, s.Exact = kemeny, kemeny, kemeny, 1, true
}
