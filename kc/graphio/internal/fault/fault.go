// Package fault builds the messages with which the readers refuse a file.
package fault

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/internal/text/digits"
)

// The kinds of fault, which package graphio exports and explains.
var (
	ErrAmbiguous      = errors.New("the file is ambiguous")
	ErrLimit          = errors.New("the file is past a limit")
	ErrOption         = errors.New("an option is not valid")
	ErrNeedsFullBuild = errors.New("the lite build does not read this")
)

// Fault is a graphio.Error that does not know its file yet.
type Fault struct {
	Line                    int
	Problem, Remedy, Option string
	Err                     error
}

func (f *Fault) Error() string { return f.Problem }

// Unwrap returns the kind or the cause.
func (f *Fault) Unwrap() error { return f.Err }

// At states a problem on a line, or in the whole file if line is 0.
func At(line int, format string, args ...any) *Fault {
	return &Fault{Line: line, Problem: fmt.Sprintf(format, args...)}
}

// Fix adds a remedy that lies in the file.
func (f *Fault) Fix(remedy string) *Fault {
	f.Remedy = remedy
	return f
}

// Use adds a remedy that lies in an option.
func (f *Fault) Use(option, remedy string) *Fault {
	f.Option = option
	return f.Fix(remedy)
}

// Settle marks the file as ambiguous, and adds the option that settles it.
func (f *Fault) Settle(option, remedy string) *Fault {
	f.Err = ErrAmbiguous
	return f.Use(option, remedy)
}

// Beyond marks the file as past a limit that no option raises.
func (f *Fault) Beyond(remedy string) *Fault {
	f.Err = ErrLimit
	return f.Fix(remedy)
}

// OnLine gives a line to a fault that was found without one.
func OnLine(line int, err error) error {
	if f, ok := errors.AsType[*Fault](err); ok && f.Line == 0 {
		f.Line = line
	}
	return err
}

// Within puts a place before a fault's problem, in a file that has no lines.
func Within(place string, err error) error {
	if f, ok := errors.AsType[*Fault](err); ok {
		f.Line, f.Problem = 0, place+", "+f.Problem
	}
	return err
}

// CutShort is a file that ends too soon.
func CutShort(line int, format string, args ...any) *Fault {
	return At(line, format, args...).Fix("It seems to be cut short: download or export it again")
}

// Option is an option with an impossible value.
func Option(name string, value any, remedy string) *Fault {
	f := At(0, "%s can't be %s", flag(name), Quote(fmt.Sprint(value))).Use(name, remedy)
	f.Err = ErrOption
	return f
}

// Limit is input past the limit that the flag --max-<name> sets.
func Limit[N int | int64](line int, name, what string, limit N) *Fault {
	f := At(line, what, Digits(limit))
	f.Err = ErrLimit
	return f.Use("limits", "If that is intended and memory allows, raise the kemeny command's --max-"+name)
}

// NeedsFullBuild is input that the lite build recognises but can't read.
func NeedsFullBuild(what string) *Fault {
	f := At(0, "this build does not read %s", what).Fix(`Build without the tag "lite"`)
	f.Err = ErrNeedsFullBuild
	return f
}

func flag(option string) string { return "--" + strings.ReplaceAll(option, "_", "-") }

// Quote shows a piece of the user's text: short, and with no control characters.
func Quote[T string | []byte](text T) string { return strconv.Quote(Clip(text, 40)) }

// Clip cuts text to about the given number of bytes.
func Clip[T string | []byte](text T, size int) string {
	if len(text) <= size {
		return string(text)
	}
	for size > 0 && !utf8.RuneStart(text[size]) {
		size--
	}
	return string(text[:size]) + "…"
}

// List quotes the first few of some names.
func List(names []string) string {
	const most = 8
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// Digits writes a count with commas between its thousands.
func Digits[N int | int64](n N) string { return digits.Group(strconv.FormatInt(int64(n), 10)) }

// Count writes "1 row" or "2 rows".
func Count(n int, noun string) string { return Digits(n) + " " + digits.Noun(n, noun) }

// Tally counts the lines that share an oddity, for one note about them all.
type Tally struct{ N, First int }

// Add counts a line.
func (t *Tally) Add(line int) {
	if t.N++; t.N == 1 {
		t.First = line
	}
}

// Of writes "1 row (line 4)" or "3 rows (the first on line 4)".
func (t *Tally) Of(noun string) string {
	switch {
	case t.First == 0:
		return Count(t.N, noun)
	case t.N == 1:
		return fmt.Sprintf("1 %s (line %d)", noun, t.First)
	}
	return fmt.Sprintf("%s (the first on line %d)", Count(t.N, noun), t.First)
}
