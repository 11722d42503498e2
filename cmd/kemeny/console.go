package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/term"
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
	c.out = &output{to: out, before: c.clearProgress}
	if file, ok := err.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		c.bar = newBar(err, func() int {
			width, _, _ := term.GetSize(int(file.Fd())) // 0 if unknown
			return width
		})
	}
	return c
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

// printf writes a result.
func (c *console) printf(format string, args ...any) {
	fmt.Fprintf(c.out, format, args...)
}

// json writes a result as one line of JSON.
func (c *console) json(value any) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// note tells the user something, a line for each text that is not empty.
func (c *console) note(texts ...string) {
	for _, text := range texts {
		if text != "" {
			c.clearProgress()
			fmt.Fprintln(c.err, printable(text))
		}
	}
}

// printable keeps text from a file, such as a node's name, from driving the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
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
