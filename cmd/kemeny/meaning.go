package main

import (
	"bytes"
	"context"
	"io"
	"os"

	"github.com/twoforest/twoforest/internal/shell/answers"
	"github.com/twoforest/twoforest/kc/graphio"
)

// meanings is what a file was taken for, and what else it suggests.
type meanings struct {
	graphio.Walk
	others []answers.Alternative
}

func (f *inputFlags) readMeanings(ctx context.Context, c *console, path string) (meanings, graphio.Report, error) {
	return readInput(ctx, c, path, f.graphOptions(), func(ctx context.Context, in io.Reader, name string, o graphio.Options) (meanings, graphio.Report, error) {
		in, again := repeatable(in)
		walk, report, err := graphio.ReadWalk(ctx, in, name, o)
		for i := 0; f.Evidence && i < len(report.Evidence); i++ {
			c.note(report.Evidence[i])
		}
		if err != nil {
			return meanings{}, report, err
		}
		if f.NodeTable != "" {
			report.Notes = append(report.Notes, "Did not read "+f.NodeTable+": --node-table has an effect only with suggest --within and edges --write.")
		}
		var reread func(graphio.Options) (graphio.Walk, error)
		if again().Size() <= answers.CheapBytes {
			reread = func(o graphio.Options) (graphio.Walk, error) {
				other, _, err := graphio.ReadWalk(ctx, again(), name, o)
				return other, err
			}
		}
		return meanings{walk, answers.Alternatives(ctx, walk, report, reread)}, report, nil
	})
}

// repeatable returns the input, and a way to have it again once it was read. Of a long stream that gives only the start.
func repeatable(in io.Reader) (io.Reader, func() *io.SectionReader) {
	if file, ok := in.(*os.File); ok {
		info, err := file.Stat()
		if start, seekErr := file.Seek(0, io.SeekCurrent); err == nil && seekErr == nil && info.Mode().IsRegular() {
			return in, func() *io.SectionReader { return io.NewSectionReader(file, start, info.Size()-start) }
		}
	}
	var seen opening
	return io.TeeReader(in, &seen), func() *io.SectionReader { return io.NewSectionReader(bytes.NewReader(seen), 0, int64(len(seen))) }
}

// opening keeps what is written until that is no longer cheap to read.
type opening []byte

func (o *opening) Write(p []byte) (int, error) {
	if len(*o) <= answers.CheapBytes {
		*o = append(*o, p...)
	}
	return len(p), nil
}
