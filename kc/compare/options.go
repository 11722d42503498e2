package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/twoforest/twoforest/kc"
)

// Options say how to race. The zero value gives every method three runs of one
// second, on one core.
type Options struct {
	// Methods are the ones to race. The default is [Methods].
	Methods []kc.Method
	// Budget is the time for one run. The default is a second.
	Budget time.Duration
	// Seeds is the number of runs of each method. The default is 3.
	Seeds int
	// Seed is that of each method's first run. Later runs count on from it.
	Seed uint64
	// Target is the relative error that the methods are timed to. The truncated
	// methods set the length of their walks by it. The default is 0.01.
	Target float64

	// Truth, if positive, is κ of the largest component, known from elsewhere.
	Truth float64
	// TruthBudget is about the most time to spend on finding the truth. The
	// default is ten budgets, and at least ten seconds.
	TruthBudget time.Duration

	// Workers is the number of samplers in a run. The default is 1.
	Workers int
	// Root, Reference, Memory and Remote are those of [kc.Options]. The time
	// that a Remote takes to start counts against each run.
	Root      string
	Reference kc.Reference
	Memory    int64
	Remote    func(ctx context.Context) (kc.Remote, error)

	// Progress, if not nil, is called on the calling goroutine, before each run
	// and about 20 times a second. Its time counts against the run under way.
	Progress func(Progress)
}

// Progress is the state of a race.
type Progress struct {
	Phase    string    `json:"phase"`    // "truth" or "racing"
	Method   kc.Method `json:"method"`   // the one that is running
	Fraction float64   `json:"fraction"` // of the phase, from 0 to 1
	// Report holds the complete runs. It comes only before each run.
	Report *Report `json:"report,omitempty"`
}

// Methods returns the methods that can race: all but kc.Auto, which only
// chooses among the others.
func Methods() []kc.Method {
	return slices.DeleteFunc(kc.Methods(), func(m kc.Method) bool { return m == kc.Auto })
}

// These limits are beyond any use, and keep a slip from overflowing a count.
const (
	mostSeeds     = 1000
	longestBudget = 1000 * time.Hour
)

// Validate returns the error that [Race] would give for these options on any graph.
func (o Options) Validate() error {
	for i, method := range o.Methods {
		if !slices.Contains(Methods(), method) {
			return fmt.Errorf("%q is not a method that can race: choose from %v", method, Methods())
		}
		if slices.Contains(o.Methods[:i], method) {
			return fmt.Errorf("the method %s is named twice: name it once, and raise the number of seeds", method)
		}
	}
	switch {
	case o.Budget < 0 || o.Budget > longestBudget:
		return fmt.Errorf("the budget is %v: give the time for one run, such as 1s", o.Budget)
	case o.TruthBudget < 0:
		return fmt.Errorf("the truth's budget is %v: give a positive time, or none", o.TruthBudget)
	case o.Seeds < 0 || o.Seeds > mostSeeds:
		return fmt.Errorf("the number of seeds is %d: give 1 to %d", o.Seeds, mostSeeds)
	case !(o.Target >= 0 && o.Target < 1):
		return fmt.Errorf("the target is %v: give a share between 0 and 1, such as 0.01 for an error of 1%%", o.Target)
	case !(o.Truth == 0 || o.Truth >= 0.5) || math.IsInf(o.Truth, 0):
		return fmt.Errorf("the truth is %v, which no graph with an edge has: give its Kemeny constant, or none to have it computed", o.Truth)
	}
	return kc.Options{Workers: o.Workers, Reference: o.Reference, Memory: o.Memory}.Validate()
}

func (o Options) withDefaults() Options {
	if len(o.Methods) == 0 {
		o.Methods = Methods()
	}
	o.Budget = cmp.Or(o.Budget, time.Second)
	o.Seeds = cmp.Or(o.Seeds, 3)
	o.Target = cmp.Or(o.Target, 0.01)
	o.TruthBudget = cmp.Or(o.TruthBudget, 10*max(o.Budget, time.Second))
	o.Workers = cmp.Or(o.Workers, 1)
	return o
}
