// Package fault builds the messages with which the readers refuse a file.
package fault

import (
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/twoforest/twoforest/internal/text/digits"
	"github.com/twoforest/twoforest/internal/text/remedy"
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
	Line            int
	Problem, Remedy remedy.Text
	Option          string
	Err             error
}

func (f *Fault) Error() string { return f.Problem.String() }

// Unwrap returns the kind or the cause.
func (f *Fault) Unwrap() error { return f.Err }

// At states a problem on a line, or in the whole file if line is 0.
func At(line int, format string, args ...any) *Fault {
	return &Fault{Line: line, Problem: remedy.Sprintf(format, args...)}
}

// Fix adds a remedy in plain words.
func (f *Fault) Fix(words string) *Fault { return f.Use("%s", words) }

// Use adds a remedy, and blames the first option that it mentions.
func (f *Fault) Use(format string, args ...any) *Fault {
	f.Remedy = remedy.Sprintf(format, args...)
	return f.Blame(f.Remedy.First())
}

// Settle is [Fault.Use] for a file that is ambiguous.
func (f *Fault) Settle(format string, args ...any) *Fault {
	return f.Use(format, args...).Because(ErrAmbiguous)
}

// Blame names the option that the user should look at first.
func (f *Fault) Blame(option string) *Fault {
	f.Option = option
	return f
}

// Because gives the fault its kind.
func (f *Fault) Because(kind error) *Fault {
	f.Err = kind
	return f
}

// Beyond marks the file as past a limit that no option raises.
func (f *Fault) Beyond(words string) *Fault { return f.Fix(words).Because(ErrLimit) }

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
		f.Line, f.Problem = 0, remedy.Sprintf("%s, %s", place, f.Problem)
	}
	return err
}

// CutShort is a file that ends too soon.
func CutShort(line int, format string, args ...any) *Fault {
	return At(line, format, args...).Fix("It seems to be cut short: download or export it again")
}

// Option is an option with an impossible value.
func Option(name string, value any, format string, args ...any) *Fault {
	return At(0, "%s can't be %s", remedy.Name(name), Quote(fmt.Sprint(value))).Use(format, args...).Blame(name).Because(ErrOption)
}

// Limit is input past one of the limits, which is named as in JSON.
func Limit[N int | int64](line int, name, what string, limit N) *Fault {
	return At(line, what, Digits(limit)).
		Use("If that is intended and memory allows, raise the kemeny command's %s", remedy.Name("max_"+name)).Blame("limits").Because(ErrLimit)
}

// NeedsFullBuild is input that the lite build recognises but can't read.
func NeedsFullBuild(what string) *Fault {
	return At(0, "this build does not read %s", what).Fix(`Build without the tag "lite"`).Because(ErrNeedsFullBuild)
}

// Changes is a file of edits to OpenStreetMap.
func Changes() *Fault {
	return At(0, "this is a file of changes to OpenStreetMap, and not a map").Fix("Give an extract of the map; osmium apply-changes brings one up to date")
}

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
func List(names []string) string { return OneOf("", names).String() }

// OneOf is [List] for names that could each be an option's value.
func OneOf(option string, names []string) (list remedy.Text) {
	const most = 8
	for i, name := range names {
		if i > 0 {
			list = append(list, remedy.Part{Words: ", "})
		}
		if i == most {
			return append(list, remedy.Part{Words: "…"})
		}
		list = append(list, remedy.Part{Words: Quote(name), Options: []remedy.Option{{Name: option, Value: name}}, Quoted: true})
	}
	return list
}

// Choose is the remedy of giving an option one of some names.
func Choose(option string, names []string) remedy.Text {
	return remedy.Sprintf("Give %s one of %s", remedy.Name(option), OneOf(option, names))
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
