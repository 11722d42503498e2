package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"text/tabwriter"
	"unicode/utf8"

	"golang.org/x/term"

	"github.com/twoforest/twoforest/internal/text/safe"
)

// console is a call's streams. Results go to out; notes, progress and errors to
// err. Its methods take the progress bar away before they write.
type console struct {
	in  io.Reader
	out *output
	err io.Writer
	bar *bar // nil unless err is a terminal
}

func newConsole(in io.Reader, out, err io.Writer) *console {
	c := &console{in: in, err: err}
	if isTerminal(out) {
		out = &screen{to: out}
	}
	c.out = &output{to: out, before: c.clearProgress}
	if file, ok := err.(*os.File); ok && isTerminal(file) && os.Getenv("TERM") != "dumb" {
		c.bar = newBar(err, func() int {
			width, _, _ := term.GetSize(int(file.Fd())) // 0 if unknown
			return width
		})
	}
	return c
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// layout is the control characters that our own text uses.
const layout = "\n\t"

// screen guards a terminal from the names in data such as CSV, which a file or a
// pipe gets unchanged.
type screen struct {
	to   io.Writer
	held []byte // the start of a character that the last write cut
}

func (s *screen) Write(p []byte) (int, error) {
	s.held = append(s.held, p...)
	whole := 0
	for utf8.FullRune(s.held[whole:]) {
		_, size := utf8.DecodeRune(s.held[whole:])
		whole += size
	}
	_, err := io.WriteString(s.to, safe.Terminal(string(s.held[:whole]), layout))
	s.held = append(s.held[:0], s.held[whole:]...)
	return len(p), err
}

// output remembers its first failure, which run reports, so that a command need
// not check each write.
type output struct {
	to     io.Writer
	before func()
	err    error
}

func (o *output) Write(p []byte) (n int, err error) {
	if o.err == nil {
		o.before()
		n, o.err = o.to.Write(p)
	}
	return n, o.err
}

// printf writes a result that is meant for a reader.
func (c *console) printf(format string, args ...any) {
	fmt.Fprint(c.out, safe.Terminal(fmt.Sprintf(format, args...), layout))
}

// json writes a result as one line of JSON.
func (c *console) json(value any) error {
	line, err := plainJSON(value)
	if err == nil {
		_, err = io.WriteString(c.out, safe.Terminal(string(line), layout)+"\n")
	}
	return err
}

// plainJSON escapes nothing for the sake of HTML.
func plainJSON(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(text.Bytes()), err
}

// csv writes a result as a table.
func (c *console) csv(rows [][]string) {
	_ = csv.NewWriter(c.out).WriteAll(rows) // c.out keeps the error.
}

// table writes rows for a reader, with their columns aligned.
func (c *console) table(rows [][]string) {
	table := tabwriter.NewWriter(c.out, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = safe.Terminal(cell, "")
		}
		fmt.Fprintln(table, strings.TrimRight(strings.Join(cells, "\t"), "\t"))
	}
	_ = table.Flush() // c.out keeps the error.
}

// note tells the user something, a line for each text that is not empty.
func (c *console) note(texts ...string) {
	for _, text := range texts {
		if text != "" {
			c.clearProgress()
			fmt.Fprintln(c.err, safe.Terminal(text, layout))
		}
	}
}

// interruptible returns a reader whose wait for input ends with the context. It
// takes nothing from r until it is first read.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	return lazyReader(sync.OnceValue(func() io.Reader {
		reader, writer := io.Pipe()
		context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
		go func() {
			_, err := io.Copy(writer, r)
			writer.CloseWithError(err)
		}()
		return reader
	}))
}

type lazyReader func() io.Reader

func (r lazyReader) Read(p []byte) (int, error) { return r().Read(p) }
