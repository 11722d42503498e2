// Package reading holds the state of one pass over one file, and the rules that
// every format follows. A format's reader takes text from a [Reading] and hands
// it nodes and edges; loops, repeats, weights, labels and limits are dealt with here.
package reading

import (
	"bufio"
	"context"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Reader is all that a format must provide: it reads the content into r.
type Reader func(r *Reading) error

// Reading is the state of one pass over one file.
type Reading struct {
	Ctx     context.Context
	Options Options
	Report  Report
	Name    string        // of the innermost file, without endings such as ".gz"
	Text    *text.Reader  // its content; empty if there are Arrays or PBF
	Arrays  Arrays        // its content, if that is NumPy's
	PBF     *bufio.Reader // its content, if that is OpenStreetMap's binary form
	Sheet   bool          // the text was made from a workbook
	Trial   bool          // the text is only a sample, read to count what a choice would give

	Edges Edges
	// Fallback is an attribute that holds weights in this format, besides "weight".
	Fallback string
	// Numbered means that a header has counted the nodes, so they need no other mention.
	Numbered bool
	// Kept is nil unless the caller wants more than the graph.
	Kept *Kept
	// Beside is set only with Kept, if a table of nodes lies beside the edges.
	Beside *Beside
	// WantsNodes means that such a table is itself what is to be read.
	WantsNodes bool
	// Review, if set, may refuse the graph that results.
	Review func(*graph.Graph) error

	records records
	unused  []Unused
}

// Arrays opens each array of a file by its name. A lone array has the name "".
type Arrays map[string]func() (io.ReadCloser, error)

// Beside is another file of the archive, or sheet of the workbook, that is being read.
type Beside struct {
	Name string
	Open func(Reader) error // with a reading of its own
}

// New starts a reading. The options must have been checked.
func New(ctx context.Context, name string, o Options) *Reading {
	return &Reading{Ctx: ctx, Options: o, Name: name, Edges: newEdges(o)}
}

// Note adds a sentence to the report.
func (r *Reading) Note(format string, args ...any) {
	r.Report.Notes = append(r.Report.Notes, remedy.Sprintf(format, args...))
}

// Extension returns the ending of the file's name, in lower case.
func (r *Reading) Extension() string { return strings.ToLower(path.Ext(r.Name)) }

// NoteEncoding reports the encoding, once the text has been read.
func (r *Reading) NoteEncoding() {
	if r.Sheet || r.Arrays != nil || r.PBF != nil {
		return
	}
	var guessedOn int
	if r.Report.Encoding, guessedOn = r.Text.Encoding(); guessedOn > 0 {
		r.Note("Line %d is not UTF-8, so such text was read as Windows-1252. If names look wrong, use %s.", guessedOn, remedy.Name("encoding"))
	}
}

// SetFormat reports the format, which for a workbook is known already.
func (r *Reading) SetFormat(name string) {
	if !r.Sheet {
		r.Report.Format = name
	}
}

// Preview adds a row to the report, if it has room.
func (r *Reading) Preview(cells ...string) {
	if len(r.Report.Rows) == PreviewRows {
		return
	}
	row := make([]string, min(len(cells), PreviewColumns))
	for i := range row {
		row[i] = fault.Clip(cells[i], PreviewCell)
	}
	r.Report.Rows = append(r.Report.Rows, row)
}

// Forget drops the nodes and edges so far, for a reader that has found better ones.
func (r *Reading) Forget() {
	r.Edges, r.records = newEdges(r.Options), records{}
	r.Report.Columns, r.Report.Rows = nil, nil
	if r.Kept != nil {
		*r.Kept = Kept{}
	}
}

// Graph runs a format's reader, and makes the undirected graph of what it found.
func (r *Reading) Graph(read Reader) (*graph.Graph, error) {
	list, err := r.gather(read)
	if err != nil {
		return nil, err
	}
	if guess := r.guessChain(list); guess.kind != "" && !r.isGraphToo(list, guess) {
		r.Report.Suits = guess.kind
		r.Note("The file looks like a Markov chain, but was read as an undirected graph.")
	}
	return r.build(list)
}

// gather runs a format's reader, and takes its edges.
func (r *Reading) gather(read Reader) (edgeArrays, error) {
	if err := read(r); err != nil {
		return edgeArrays{}, err
	}
	if err := r.finishRecords(); err != nil {
		return edgeArrays{}, err
	}
	e := &r.Edges
	if e.Len() == 0 {
		return edgeArrays{}, r.noEdges()
	}
	list := edgeArrays{from: e.from.Drain(), to: e.to.Drain(), weights: e.weights.Drain()}
	if e.Weighted && list.weights == nil {
		list.weights = slices.Repeat([]float64{1}, len(list.from))
	}
	if r.Options.Transpose {
		list.from, list.to = list.to, list.from
	}
	if e.negatives.N > 0 {
		r.Note("%s %s.", map[string]string{"drop": "Dropped", "absolute": "Took the size of"}[r.Options.Negative], e.negatives.Of("negative weight"))
	}
	if e.Additive && r.WantsWeights() {
		e.Weighted = list.addUp() || e.Weighted
	}
	if list.weights == nil && (r.Options.Repeats == "count" || r.Options.Counts) {
		e.Weighted, list.weights = true, slices.Repeat([]float64{1}, len(list.from))
	}
	return list, nil
}

// names returns what the nodes go by.
func (e *Edges) names() []string {
	if e.labels != nil {
		return e.labels
	}
	return e.Names.List
}
