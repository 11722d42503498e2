package graphio

import (
	"encoding/json"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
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
	// Streets chooses the ways of an OpenStreetMap file: "drive", which is the default, "walk", "bike" or "all".
	Streets string `json:"streets,omitempty"`

	// At most one of these four may be set. The first three are for [ReadWalk] alone.
	//
	// Directed keeps the directions of the edges. Chain takes the weights for a Markov
	// chain's probabilities or counts, and keeps its loops. Rates takes them for rates in
	// continuous time. Undirected never takes the file for a chain.
	Directed   bool `json:"directed,omitempty"`
	Chain      bool `json:"chain,omitempty"`
	Rates      bool `json:"rates,omitempty"`
	Undirected bool `json:"undirected,omitempty"`

	// Counts is Chain for entries that are numbers of steps that were seen. Sequence is for a file that lists states
	// in order: one column, a row for each run, or an array. −1, NA or a gap breaks a run. Either goes with Directed too.
	Counts   bool `json:"counts,omitempty"`
	Sequence bool `json:"sequence,omitempty"`
	// State and Subject are the columns of a table of sequences: of the state, and of whose it is.
	State   string `json:"state,omitempty"`
	Subject string `json:"subject,omitempty"`
	// Lag counts the step from each state of a sequence to the one so many later. The default is 1.
	Lag int `json:"lag,omitempty"`
	// Transpose makes entries, or arcs, run from the column to the row.
	Transpose bool `json:"transpose,omitempty"`
	// Negative is what a negative weight becomes: "drop" for no edge, or "absolute". Otherwise it is an error.
	Negative string `json:"negative,omitempty"`
	// Repeats is "count" to give a pair that is listed k times, with no weights, the weight k.
	Repeats string `json:"repeats,omitempty"`

	// Time is the column that holds the times of contacts, or the order of a sequence.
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
		Streets: o.Streets, Time: o.Time, TimeUnit: o.TimeUnit, Dates: o.Dates, As: chain.Kind(o.ReadAs()),
		Counts: o.Counts, Sequence: o.Sequence, State: o.State, Subject: o.Subject, Lag: o.Lag, Transpose: o.Transpose, Negative: o.Negative, Repeats: o.Repeats,
		Limits: reading.Limits(o.Limits.withDefaults()), Progress: o.Progress,
	}
}

// following returns the options after some advice.
func (o Options) following(advice remedy.Part) Options {
	changes, _ := json.Marshal(advice.Changes()) // They are strings, numbers and truths,
	_ = json.Unmarshal(changes, &o)              // under the names that the options have in JSON.
	return o
}
