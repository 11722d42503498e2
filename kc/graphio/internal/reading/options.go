package reading

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// Options are those of package graphio, which explains them.
type Options struct {
	Format, Encoding, Member, Sheet     string
	Separator, Header, Comment, Decimal string
	Skip                                int
	SkipIncomplete                      bool
	Source, Target, Weight, Length      string
	TwoMode, Junctions, Streets         string
	Unweighted, Loops                   bool
	As                                  chain.Kind // a kind of chain, or Undirected; empty if the file decides
	Time, TimeUnit, Dates               string
	Counts, Sequence, Transpose         bool
	State, Subject, Negative, Repeats   string
	Lag                                 int
	Limits                              Limits
	Progress                            func(bytes int64)
}

// Limits are those of package graphio, with none left at 0.
type Limits struct {
	Bytes, Document           int64
	Nodes, Edges, Line, Depth int
}

// Undirected is the value of As that never takes the file for a chain.
const Undirected chain.Kind = "undirected"

// None is the value of an option that turns a guess off.
const None = "none"

// Geometry is the value of Length that asks for the length of each line as drawn.
const Geometry = "geometry"

// Check puts the options that have a few fixed values in lower case, and refuses
// other values. A column of lengths becomes the column of weights, which
// [Reading.CheckWeight] then inverts.
func (o *Options) Check(formats []string) error {
	for _, option := range []struct {
		name    string
		value   *string
		allowed []string
	}{
		{"format", &o.Format, formats},
		{"header", &o.Header, []string{"yes", "no", "counts"}},
		{"decimal", &o.Decimal, []string{"point", "comma"}},
		{"two_mode", &o.TwoMode, []string{"yes", "no"}},
		{"junctions", &o.Junctions, []string{"ends", "vertices"}},
		{"streets", &o.Streets, []string{"drive", "walk", "bike", "all"}},
		{"negative", &o.Negative, []string{"drop", "absolute"}},
		{"repeats", &o.Repeats, []string{"count"}},
		{"dates", &o.Dates, []string{"dmy", "mdy", "ymd"}},
		{"time_unit", &o.TimeUnit, []string{"ns", "us", "ms", "s", "m", "h", "d"}},
	} {
		value := strings.ToLower(*option.value)
		if value == "auto" {
			value = ""
		}
		if value != "" && !slices.Contains(option.allowed, value) {
			return fault.Option(option.name, *option.value, "Use one of: %s", strings.Join(option.allowed, ", "))
		}
		*option.value = value
	}
	if err := o.checkData(); err != nil {
		return err
	}
	switch {
	case !slices.Contains([]chain.Kind{"", Undirected, chain.Directed, chain.Steps, chain.Rates}, o.As):
		return fault.At(0, "%s, %s, %s and %s exclude each other", remedy.Name("directed"), remedy.Name("chain"), remedy.Name("rates"), remedy.Name("undirected")).
			Fix("Give one of them").Blame("directed").Because(fault.ErrOption)
	case o.Skip < 0:
		return fault.Option("skip", o.Skip, "Give a number of lines, 0 or more")
	case o.Length == "":
	case o.Weight != "" || o.Unweighted:
		return fault.Option("length", o.Length, "It sets the weights, so leave out %s and %s", remedy.Name("weight"), remedy.Name("unweighted"))
	case o.Length == None:
		return fault.Option("length", o.Length, "Name the column of lengths, or leave out %s", remedy.Set("length", ""))
	default:
		o.Weight = o.Length
	}
	return nil
}

// checkData is for the options that make a chain from data.
func (o *Options) checkData() error {
	const mostLag = 1_000_000
	switch data := map[bool]string{false: "counts", true: "sequence"}[o.Sequence]; {
	case o.Lag < 0 || o.Lag > mostLag:
		return fault.Option("lag", o.Lag, "Give a number of steps, from 1 to %s", fault.Digits(mostLag))
	case !o.Sequence && (o.Lag > 1 && !o.Counts || o.State != "" || o.Subject != ""):
		return fault.At(0, "%s, %s and %s are for a sequence of states", remedy.Name("lag"), remedy.Name("state"), remedy.Name("subject")).
			Use("Use %s too", remedy.Set("sequence", true)).Because(fault.ErrOption)
	case !o.Counts && !o.Sequence:
	case o.As == chain.Rates || o.As == Undirected || o.Length != "" || o.Unweighted:
		return fault.Option(data, true, "It makes a chain of the steps that were seen, so leave out %s, %s, %s and %s", remedy.Name("rates"), remedy.Name("undirected"), remedy.Name("length"), remedy.Name("unweighted"))
	case o.As == "":
		o.As = chain.Steps
	case o.As == chain.Directed: // A step that stays was seen too.
		o.Loops = true
	}
	return nil
}

// WeightOption names the option that has chosen the weights' column, or that would.
func (o *Options) WeightOption() string {
	if o.Length != "" {
		return "length"
	}
	return "weight"
}

// Kind returns the kind of chain that is asked for, if any.
func (o *Options) Kind() chain.Kind {
	if o.As == Undirected {
		return ""
	}
	return o.As
}

// AsksForChain reports whether the entries are to be read as probabilities, counts or rates.
func (o *Options) AsksForChain() bool { return o.As == chain.Steps || o.As == chain.Rates }

// MayFindChain reports whether the options leave it to the file to show that it is a chain.
func (o *Options) MayFindChain() bool {
	return o.As == "" && !o.Unweighted && o.Weight != None && o.Length == "" && o.TwoMode != "yes"
}
