package graphio

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// Options override what the reader would work out for itself. The zero value
// leaves everything to it.
//
// A column is given by its name in the header, in any case, or by its position
// from 1. "#2" is the second column even if another is named "2".
type Options struct {
	// Format is the name of one of [Formats].
	Format string `json:"format,omitempty"`
	// Encoding is a name such as "utf-16le", "windows-1251" or "shift_jis".
	Encoding string `json:"encoding,omitempty"`
	// Member is the file to read in an archive.
	Member string `json:"member,omitempty"`
	// Sheet is the sheet to read in a workbook, by name or position.
	Sheet string `json:"sheet,omitempty"`

	// Separator is "comma", "semicolon", "tab", "pipe", "space" (any run of
	// spaces and tabs) or one ASCII character.
	Separator string `json:"separator,omitempty"`
	// Header says what a table's first row is: "yes" for the columns' names,
	// "no" for data, "counts" for the numbers of nodes and edges.
	Header string `json:"header,omitempty"`
	// Skip is the number of lines to pass over at the top of a table.
	Skip int `json:"skip,omitempty"`
	// Comment holds the characters that begin a comment line, or is "none".
	Comment string `json:"comment,omitempty"`
	// Decimal is the decimal mark in a table: "point" or "comma".
	Decimal string `json:"decimal,omitempty"`
	// SkipIncomplete leaves out the rows of a table that lack a node, a weight
	// or a time. Otherwise such a row is an error.
	SkipIncomplete bool `json:"skip_incomplete,omitempty"`

	// Source and Target are the columns that hold an edge's ends.
	Source string `json:"source,omitempty"`
	Target string `json:"target,omitempty"`
	// Weight is the column or edge attribute that holds weights, or "none".
	Weight string `json:"weight,omitempty"`
	// Unweighted gives every edge the weight 1. A weight of 0 is still no edge.
	Unweighted bool `json:"unweighted,omitempty"`
	// Loops keeps the edges that join a node to itself.
	Loops bool `json:"loops,omitempty"`

	// Time is the column that holds the times of contacts.
	Time string `json:"time,omitempty"`
	// TimeUnit is the unit of times given as numbers: "ns", "us", "ms", "s",
	// "m", "h" or "d".
	TimeUnit string `json:"time_unit,omitempty"`
	// Dates is the order of a date such as 01/02/03: "dmy", "mdy" or "ymd".
	Dates string `json:"dates,omitempty"`

	// Limits bound what a file may cost.
	Limits Limits `json:"limits,omitzero"`
	// Progress, if set, is told how many bytes of the input have been read. It
	// is called on the reading goroutine, at most 20 times a second.
	Progress func(bytes int64) `json:"-"`
}

// none is the value of an option that turns a guess off.
const none = "none"

// check puts the options that have a few fixed values in lower case, and refuses
// other values.
func (o *Options) check() error {
	for _, option := range []struct {
		name    string
		value   *string
		allowed []string
	}{
		{"format", &o.Format, formatNames()},
		{"header", &o.Header, []string{"yes", "no", "counts"}},
		{"decimal", &o.Decimal, []string{"point", "comma"}},
		{"dates", &o.Dates, []string{"dmy", "mdy", "ymd"}},
		{"time_unit", &o.TimeUnit, []string{"ns", "us", "ms", "s", "m", "h", "d"}},
	} {
		value := strings.ToLower(*option.value)
		if value == "auto" {
			value = ""
		}
		if value != "" && !slices.Contains(option.allowed, value) {
			return fault.Option(option.name, *option.value, "Use one of: "+strings.Join(option.allowed, ", "))
		}
		*option.value = value
	}
	if o.Skip < 0 {
		return fault.Option("skip", o.Skip, "Give a number of lines, 0 or more")
	}
	return nil
}
