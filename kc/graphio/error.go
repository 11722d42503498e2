package graphio

import (
	"errors"
	"strconv"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// The kinds of [Error] that a caller may want to tell apart, with [errors.Is].
var (
	// ErrAmbiguous is a file that can mean two things. An option settles it.
	ErrAmbiguous = fault.ErrAmbiguous
	// ErrLimit is a file past one of the [Limits].
	ErrLimit = fault.ErrLimit
	// ErrOption is an option with a value that no file could make right.
	ErrOption = fault.ErrOption
	// ErrNeedsFullBuild is input that only a build without the tag "lite" reads.
	ErrNeedsFullBuild = fault.ErrNeedsFullBuild
)

// Error says where and why reading failed, and what to do about it.
type Error struct {
	File string `json:"file"`
	// Line counts from 1, and is 0 if no one line is at fault. In a workbook it
	// is the row.
	Line    int    `json:"line,omitempty"`
	Problem string `json:"problem"`
	// Remedy names options by the flags of the kemeny command.
	Remedy string `json:"remedy,omitempty"`
	// Option is the JSON name of the field of [Options] that the remedy turns
	// to first, if there is one.
	Option string `json:"option,omitempty"`
	// Err is the cause, if there is one: one of this package's kinds, or an
	// error of the context or of the input.
	Err error `json:"-"`

	fault *fault.Fault // has Problem and Remedy with their options; nil if the reader did not refuse
}

// Error returns the place, the problem and the remedy.
func (e *Error) Error() string { return e.message(e.Problem, e.Remedy).String() }

// Advice is the error's message, with the options that it advises and their values as data.
func (e *Error) Advice() remedy.Text {
	if e.fault == nil {
		return e.message(e.Problem, e.Remedy)
	}
	return e.message(e.fault.Problem, e.fault.Remedy)
}

func (e *Error) message(problem, advice any) remedy.Text {
	place := e.File
	if e.Line > 0 {
		if place != "" {
			place += ", "
		}
		place += "line " + strconv.Itoa(e.Line)
	}
	if place != "" {
		place += ": "
	}
	if e.Remedy == "" {
		return remedy.Sprintf("%s%s.", place, problem)
	}
	return remedy.Sprintf("%s%s. %s.", place, problem, advice)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// inFile turns any failure into an *Error about the named file.
func inFile(name string, err error) error {
	if f, ok := errors.AsType[*fault.Fault](err); ok {
		if errors.Is(f, ErrOption) {
			name = ""
		}
		return &Error{File: name, Line: f.Line, Problem: f.Problem.String(), Remedy: f.Remedy.String(), Option: f.Option, Err: f.Err, fault: f}
	}
	return &Error{File: name, Problem: "reading stopped: " + err.Error(), Err: err}
}
