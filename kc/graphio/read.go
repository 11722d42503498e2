package graphio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Read returns the whole graph in r, with its nodes' names. The name of the
// file goes into messages, and its extension is a hint at the format; it may be
// empty. Any error is an [*Error], and comes with as much of the report as was
// known.
func Read(ctx context.Context, r io.Reader, name string, o Options) (*graph.Graph, Report, error) {
	return run(ctx, r, name, o, (*reading).graph)
}

// ReadFile is [Read] for a path, with no options.
func ReadFile(path string) (*graph.Graph, Report, error) {
	file, err := os.Open(path)
	if err != nil {
		problem := err
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			problem = failure.Err
		}
		return nil, Report{}, &Error{File: path, Problem: problem.Error(), Remedy: "Check the path", Err: err}
	}
	defer func() { _ = file.Close() }()
	return Read(context.Background(), file, path, Options{})
}

// reading is the state of one pass over one file.
type reading struct {
	ctx     context.Context
	options Options
	report  Report
	name    string       // of the innermost file, without endings such as ".gz"
	text    *text.Reader // its content
	sheet   bool         // the text was made from a workbook
	edges   edgeSet
	records records
}

// run unpacks and decodes the input, and has parse read its text.
func run[T any](ctx context.Context, in io.Reader, name string, o Options, parse func(*reading) (T, error)) (T, Report, error) {
	o.Limits = o.Limits.withDefaults()
	r := &reading{ctx: ctx, options: o, name: name, report: Report{Notes: []string{}}}
	r.edges.limits = o.Limits
	var result T
	err := r.options.check()
	if err == nil {
		err = r.unpack(in, func() (err error) {
			result, err = parse(r)
			r.noteEncoding()
			return err
		})
	}
	if err != nil {
		var nothing T
		return nothing, r.report, inFile(name, err)
	}
	return result, r.report, nil
}

func (r *reading) graph() (*graph.Graph, error) {
	f, err := r.chooseFormat()
	if err != nil {
		return nil, err
	}
	if !r.sheet {
		r.report.Format = f.Name
	}
	if err := f.read(r); err != nil {
		return nil, err
	}
	if err := r.finishRecords(); err != nil {
		return nil, err
	}
	return r.build()
}

func (r *reading) note(format string, args ...any) {
	r.report.Notes = append(r.report.Notes, fmt.Sprintf(format, args...))
}

func (r *reading) noteEncoding() {
	if r.sheet {
		return
	}
	var guessedOn int
	if r.report.Encoding, guessedOn = r.text.Encoding(); guessedOn > 0 {
		r.note("Line %d is not UTF-8, so such text was read as Windows-1252. If names look wrong, use --encoding.", guessedOn)
	}
}

// preview adds a row to the report, if it has room.
func (r *reading) preview(cells ...string) {
	if len(r.report.Rows) == previewRows {
		return
	}
	row := make([]string, min(len(cells), previewColumns))
	for i := range row {
		row[i] = fault.Clip(cells[i], previewCell)
	}
	r.report.Rows = append(r.report.Rows, row)
}
