package graphio

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/format"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/unpack"
)

// Read returns the whole graph in r, with its nodes' names. The name of the
// file goes into messages, and its extension is a hint at the format; it may be
// empty. Any error is an [*Error], and comes with as much of the report as was
// known.
//
// The graph is undirected, even if the file is a Markov chain: see [ReadWalk].
func Read(ctx context.Context, r io.Reader, name string, o Options) (*graph.Graph, Report, error) {
	return run(ctx, r, name, o, readGraph)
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

func readGraph(r *reading.Reading) (*graph.Graph, error) {
	if kind := r.Options.Kind(); kind != "" {
		return nil, fault.Option(string(kind), true, "This reads only undirected graphs, and will not drop directions in silence")
	}
	read, err := format.Choose(r)
	if err != nil {
		return nil, err
	}
	return r.Graph(read)
}

// run unpacks and decodes the input, and has parse read its content.
func run[T any](ctx context.Context, in io.Reader, name string, o Options, parse func(*reading.Reading) (T, error)) (T, Report, error) {
	return runFor(ctx, in, name, o, func(*reading.Reading) {}, parse)
}

// runFor is run for a caller that must say what it wants before a file of an archive, or a sheet, is chosen.
func runFor[T any](ctx context.Context, in io.Reader, name string, o Options, want func(*reading.Reading), parse func(*reading.Reading) (T, error)) (T, Report, error) {
	options := o.inward()
	err := options.Check(format.Names())
	r := reading.New(ctx, name, options)
	want(r)
	var result T
	if err == nil {
		err = unpack.Open(r, in, func() (err error) {
			result, err = parse(r)
			r.NoteEncoding()
			return err
		})
	}
	if err != nil {
		var nothing T
		return nothing, outward(r.Report, o), inFile(name, err)
	}
	return result, outward(r.Report, o), nil
}
