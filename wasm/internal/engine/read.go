package engine

import (
	"context"
	"encoding"
	"encoding/json"
	"errors"
	"io"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/kc/graph"
	"github.com/twoforest/twoforest/kc/graphio"
)

// reader is one of graphio's functions, made to take every format even in a
// lite engine: for a heavy one it asks a full engine, through an operation of its own.
type reader[T any] struct {
	op    protocol.Op[protocol.LoadParams, protocol.Progress, graphio.Report]
	parse func(context.Context, io.Reader, string, graphio.Options) (T, graphio.Report, error)
}

// newReader is for a package-level variable. T has a binary or a JSON form.
func newReader[T any](op string, parse func(context.Context, io.Reader, string, graphio.Options) (T, graphio.Report, error)) reader[T] {
	r := reader[T]{protocol.Op[protocol.LoadParams, protocol.Progress, graphio.Report](op), parse}
	handle(r.op, func(_ *Engine, ctx context.Context, c call[protocol.LoadParams, protocol.Progress]) (graphio.Report, error) {
		value, report, err := r.readHere(ctx, c.Params.Name, c.Params.Options, c.Data, c.Report)
		if err != nil {
			return report, readFailure(err, report)
		}
		data, err := pack(value)
		c.Attach(data)
		return report, err
	})
	return r
}

// read reads a file. An error has the line, the option that would settle it, and
// as its Detail the report so far. progress may be nil.
func (r reader[T]) read(ctx context.Context, e *Engine, name string, o graphio.Options, data Data, progress func(protocol.Progress)) (T, graphio.Report, error) {
	value, report, err := r.readHere(ctx, name, o, data, progress)
	if !errors.Is(err, graphio.ErrNeedsFullBuild) {
		return value, report, readFailure(err, report)
	}
	if progress != nil {
		progress(protocol.Progress{Phase: "fetching the reader for this format", Fraction: -1})
	}
	full := e.machine.Spawn(true)
	defer full.Close()
	report, packed, err := ask(ctx, full, r.op, protocol.LoadParams{Name: name, Options: o}, data, progress)
	if err == nil {
		err = unpack(packed, &value)
	}
	return value, report, survivable(err)
}

func (r reader[T]) readHere(ctx context.Context, name string, o graphio.Options, data Data, progress func(protocol.Progress)) (T, graphio.Report, error) {
	if size := float64(data.Size()); progress != nil && size > 0 {
		o.Progress = func(bytes int64) { progress(protocol.Progress{Phase: "reading", Fraction: float64(bytes) / size}) }
	}
	return r.parse(ctx, stream(data), name, o)
}

func remedies(report graphio.Report) protocol.Remedies {
	all := protocol.Remedies{}
	for _, note := range report.Advice {
		if remedies := note.Remedies(); remedies != nil {
			all[note.String()] = remedies
		}
	}
	return all
}

func readFailure(err error, report graphio.Report) error {
	if err == nil {
		return nil
	}
	failure := protocol.AsError(err)
	if cause, ok := errors.AsType[*graphio.Error](err); ok {
		failure.Line, failure.Option = cause.Line, cause.Option
	}
	failure.Detail, _ = json.Marshal(report) // it is all strings and counts
	return failure
}

func pack(value any) ([]byte, error) {
	if binary, ok := value.(encoding.BinaryMarshaler); ok {
		return binary.MarshalBinary()
	}
	return json.Marshal(value)
}

func unpack(data []byte, into any) error {
	if g, ok := into.(**graph.Graph); ok {
		*g = new(graph.Graph)
		return (*g).UnmarshalBinary(data)
	}
	if binary, ok := into.(encoding.BinaryUnmarshaler); ok {
		return binary.UnmarshalBinary(data)
	}
	return json.Unmarshal(data, into)
}
