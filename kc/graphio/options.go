package graphio

import (
	"strings"

	"github.com/twoforest/twoforest/kc/chain"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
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
	// Sheet is the sheet to read in a workbook, or the network in a DL file that
	// has several, by name or position.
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

	// Source and Target are the columns that hold an edge's ends. In the format
	// "segments", each is two columns of coordinates, as in "x1,y1".
	Source string `json:"source,omitempty"`
	Target string `json:"target,omitempty"`
	// Weight is the column or edge attribute that holds weights, or "none".
	Weight string `json:"weight,omitempty"`
	// Length is a column or edge attribute whose reciprocal is the weight. For
	// lines on a map, "geometry" measures them. It excludes Weight and Unweighted.
	Length string `json:"length,omitempty"`
	// Unweighted gives every edge the weight 1. A weight of 0 is still no edge.
	Unweighted bool `json:"unweighted,omitempty"`
	// Loops keeps the edges that join a node to itself.
	Loops bool `json:"loops,omitempty"`
	// TwoMode is "yes" if a matrix's rows and columns, or a list's two columns, are
	// different nodes even where their names agree, and "no" if they are the same.
	TwoMode string `json:"two_mode,omitempty"`
	// Junctions says where lines on a map meet: at their "ends" only, or at all the
	// "vertices" that they share.
	Junctions string `json:"junctions,omitempty"`

	// At most one of these four may be set. The first three are for [ReadWalk] alone.
	//
	// Directed keeps the directions of the edges. Chain takes the weights for a Markov
	// chain's probabilities or counts, and keeps its loops. Rates takes them for rates in
	// continuous time. Undirected never takes the file for a chain.
	Directed   bool `json:"directed,omitempty"`
	Chain      bool `json:"chain,omitempty"`
	Rates      bool `json:"rates,omitempty"`
	Undirected bool `json:"undirected,omitempty"`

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

// ReadAs gives Directed, Chain, Rates and Undirected as one value: the JSON name of the
// one that is set, or "". If several are, which is an error, spaces part their names.
func (o Options) ReadAs() string {
	var names []string
	for i, set := range []bool{o.Directed, o.Chain, o.Rates, o.Undirected} {
		if set {
			names = append(names, []string{"directed", "chain", "rates", "undirected"}[i])
		}
	}
	return strings.Join(names, " ")
}

func (o Options) inward() reading.Options {
	return reading.Options{
		Format: o.Format, Encoding: o.Encoding, Member: o.Member, Sheet: o.Sheet, Separator: o.Separator, Header: o.Header,
		Skip: o.Skip, Comment: o.Comment, Decimal: o.Decimal, SkipIncomplete: o.SkipIncomplete, Source: o.Source, Target: o.Target,
		Weight: o.Weight, Length: o.Length, Unweighted: o.Unweighted, Loops: o.Loops, TwoMode: o.TwoMode, Junctions: o.Junctions,
		Time: o.Time, TimeUnit: o.TimeUnit, Dates: o.Dates, As: chain.Kind(o.ReadAs()),
		Limits: reading.Limits(o.Limits.withDefaults()), Progress: o.Progress,
	}
}

// with returns the options after the changes that a reading of a table may ask for.
func (o Options) with(chosen reading.Options) Options {
	o.Format, o.Source, o.Target, o.TwoMode = chosen.Format, chosen.Source, chosen.Target, chosen.TwoMode
	if o.Length == "" {
		o.Weight = chosen.Weight
	}
	return o
}
