package reading

import (
	"bytes"
	"math"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// Weight reads a weight in a format that has decimal points.
func (r *Reading) Weight(line int, cell []byte) (float64, error) {
	x, ok := number.Plain(cell)
	return r.CheckWeight(line, cell, x, ok)
}

// CheckWeight returns the weight to use for a cell whose value, if ok, is x.
func (r *Reading) CheckWeight(line int, cell []byte, x float64, ok bool) (float64, error) {
	if r.Options.Weight == None {
		return 1, nil
	}
	if ok && x < 0 && r.Options.Negative != "" && r.Options.As != chain.Rates {
		r.Edges.negatives.Add(line)
		if r.Options.Negative == "drop" {
			return 0, nil
		}
		x = -x
	}
	// In a matrix of distances, that between two nodes with no edge is infinite.
	if r.Edges.Square && ok && math.IsInf(x, 1) && (r.Options.Unweighted || r.Options.Length != "") {
		return 0, nil
	}
	if r.Options.Unweighted {
		if ok && x == 0 && IsZero(cell) {
			return 0, nil
		}
		return 1, nil
	}
	var problem string
	switch {
	case !ok || math.IsNaN(x):
		problem = "is not a number"
	case x < 0 && r.Options.As != chain.Rates:
		problem = "is negative"
	case x == 0 && !IsZero(cell):
		problem = "is too small for a float64"
	case math.IsInf(x, 0):
		problem = "is infinite"
	default:
		r.Edges.Weighted = true
		if r.Options.Length != "" {
			return 1 / math.Abs(x), nil // of −0 too
		}
		return x, nil
	}
	return 0, r.badWeight(line, cell, problem, ok && x < 0, ok && math.IsInf(x, 1))
}

// badWeight advises only what leaves a graph worth having. Without its weights a full matrix is the complete graph.
func (r *Reading) badWeight(line int, cell []byte, problem string, negative, infinite bool) error {
	f := fault.At(line, "weight %s %s", fault.Quote(cell), problem)
	switch {
	case r.Options.Length != "":
		f = fault.At(line, "length %s %s", fault.Quote(cell), problem)
		if !r.Edges.Square {
			return f.Use("Lengths must be positive; to ignore them, leave out %s", remedy.Set("length", ""))
		}
	case r.Options.As == chain.Steps || r.Options.Counts:
		if f = fault.At(line, "the entry %s %s", fault.Quote(cell), problem); negative {
			return f.Use("A chain's entries are probabilities or counts; for no step there, use %s", remedy.Set("negative", "drop"))
		}
	case negative && r.Edges.Square:
		return f.Use("Weights are strengths: for the size of each, use %s; for no edge there, %s", remedy.Set("negative", "absolute"), remedy.Set("negative", "drop"))
	case negative:
		return f.Use("Weights are strengths: for the size of each, use %s; for no edge there, %s; to ignore them all, %s", remedy.Set("negative", "absolute"), remedy.Set("negative", "drop"), remedy.Set("unweighted", true))
	case infinite && r.Edges.Square:
		return f.Use("If the matrix holds distances, and that means no edge, use %s for weights of 1 over the distance, or %s", remedy.Set("length", "weight"), remedy.Set("unweighted", true))
	case !r.Edges.Square:
		return f.Use("Weights are strengths and must be positive; to ignore them, use %s", remedy.Set("unweighted", true))
	}
	return f.Fix("Mend that entry")
}

// IsZero tells a 0 from a number that rounds to it.
func IsZero(cell []byte) bool {
	first := bytes.IndexAny(cell, "123456789eE/")
	return first < 0 || cell[first] > '9' || cell[first] == '/'
}

// KeepsDiagonal reports whether a matrix's diagonal holds loops like any other weights.
// Otherwise its entries go to [Edges.AddDiagonal].
func (r *Reading) KeepsDiagonal() bool { return r.Options.Loops && r.Options.As != chain.Rates }

// WantsWeights reports whether the user has left weights on.
func (r *Reading) WantsWeights() bool { return !r.Options.Unweighted && r.Options.Weight != None }

// NoteWeights says where the weights came from.
func (r *Reading) NoteWeights(source string) {
	if r.Options.Length != "" {
		r.Note("Took 1 over the lengths in %s for the weights.", source)
	} else if r.Options.AsksForChain() {
		r.Note("Took the chain's entries from %s.", source)
	} else {
		r.Note("Took the weights from %s. To ignore them, use %s.", source, remedy.Set("unweighted", true))
	}
}

const unusedNumbers = "Did not take the numbers in"

// NoteUnusedNumbers points out what could have been weights.
func (r *Reading) NoteUnusedNumbers(unused []Unused) {
	var names []string
	for _, column := range unused {
		names = append(names, column.Name)
	}
	r.unused = unused
	r.Note(unusedNumbers+" %s for weights. If they are strengths, name them with %s; if lengths, with %s.", fault.List(names), remedy.Name("weight"), remedy.Name("length"))
}

// FinishBareWeights ends a format whose weights have no name, and so go by "weight".
func (r *Reading) FinishBareWeights() error {
	chosen := r.Options.Weight
	if chosen != "" && r.WantsWeights() && (chosen != "weight" || !r.Edges.Weighted) {
		option := r.Options.WeightOption()
		f := fault.At(0, "no edge has the attribute %s", fault.Quote(chosen))
		if r.Edges.Weighted {
			return f.Use("This format's numbers have no name: use %s", remedy.Set(option, "weight"))
		}
		return f.Use("Leave out %s", remedy.Set(option, ""))
	}
	if r.Edges.Weighted {
		r.NoteWeights("the file")
	}
	return nil
}

// TakesAsItIs reports whether the weights are the column's own numbers, and the user has
// not chosen that column by another name. It then need not be kept as an attribute too.
func (r *Reading) TakesAsItIs() bool {
	return !r.Options.Unweighted && r.Options.Length == "" && (r.Options.Weight == "" || strings.EqualFold(r.Options.Weight, "weight"))
}
