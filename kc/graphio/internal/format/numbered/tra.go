package numbered

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// Transitions reads the explicit models of the model checkers PRISM and Storm: a line for each transition, with its two
// states, its probability or rate, and perhaps an action. Storm's begin with their kind. PRISM's begin with the counts
// of states and transitions, below a comment with their kind; without that, rows that sum to 1 are probabilities.
func Transitions(r *reading.Reading) error {
	e, counts, sums := &r.Edges, []int(nil), map[int32]float64{}
	choices := fault.At(1, "the model has choices, so it is not a Markov chain").Fix("Fix a strategy, and export the chain that results")
	e.Directed = true
	err := r.Text.Each(func(line []byte) (err error) {
		words, at := bytes.Fields(line), r.Text.Number()
		switch kind := strings.ToLower(strings.Trim(strings.TrimPrefix(string(line[:min(len(line), 30)]), "# Transitions"), " ()\r\n\t")); {
		case kind == "dtmc" || kind == "ctmc":
			e.Declared = map[string]chain.Kind{"dtmc": chain.Steps, "ctmc": chain.Rates}[kind]
			return nil
		case slices.Contains([]string{"mdp", "pomdp", "imdp", "ma", "smg"}, kind):
			return choices
		case len(words) == 0 || words[0][0] == '#':
			return nil
		case len(words) == 2 && counts == nil && e.Listed == 0:
			var counted bool
			if counts, counted = names.Counts(words); counted {
				return e.Expect(at, counts[0], counts[1])
			}
		}
		ends, numbered := names.Counts(words[:min(len(words), 2)])
		if !numbered || len(words) < 3 {
			return fault.At(at, "%s is not a transition", fault.Quote(line)).Fix("Write two states' numbers, and then a probability or a rate")
		}
		if len(words) > 3 && number.Is(string(words[3])) {
			return choices
		}
		x, ok := number.Plain(words[2])
		if !ok {
			x, ok = number.Fraction(string(words[2]))
		}
		r.PreviewRecord(string(words[0]), string(words[1]), []reading.Attribute{reading.Attr("weight", string(words[2]))})
		r.MarkWeightColumn("weight")
		weight, err := r.CheckWeight(at, words[2], x, ok)
		if err != nil {
			return err
		}
		u := e.Names.NumberOfInteger(ends[0])
		sums[u] += x
		return e.Add(at, u, e.Names.NumberOfInteger(ends[1]), weight)
	})
	if err != nil {
		return err
	}
	if counts != nil && counts[1] != e.Listed {
		return fault.CutShort(r.Text.Number(), "the header counts %s, and the file has %d", fault.Count(counts[1], "transition"), e.Listed)
	}
	for _, sum := range sums {
		if e.Declared == "" && math.Abs(sum-1) > 1e-4 {
			e.Declared = chain.Rates
		}
	}
	if e.Declared == "" {
		e.Declared = chain.Steps
	}
	return r.FinishBareWeights()
}
