// Package protocol names the engine's operations and the JSON that they take
// and give, one file a topic. The page, the ES module and the engine always
// come from one build, so nothing here is stored or promised.
package protocol

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/twoforest/twoforest/internal/text/remedy"
)

// Op is the name of an operation that takes parameters P, reports progress as
// U, and gives R. Beside the JSON, bytes may go each way.
type Op[P, U, R any] string

// None stands for parameters, progress or a result that an operation lacks.
type None struct{}

// Progress is the report of an operation that has only a phase to tell.
type Progress struct {
	Phase       string  `json:"phase"`
	Fraction    float64 `json:"fraction"`              // negative if unknown
	SecondsLeft float64 `json:"seconds_left,omitzero"` // in the phase, if it is positive
}

// Code says what kind of failure an Error is.
type Code string

// The kinds of failure.
const (
	Refused Code = "refused" // bad input or an impossible request; nothing changed
	Stopped Code = "stopped" // cancelled before there was anything to give
	Crashed Code = "crashed" // the worker died, with all that it held
	Behind  Code = "behind"  // the engine lacks the [Version] named, or the atlas
	Fault   Code = "fault"   // a bug
)

// Error is a failure on its way from one thread to another.
type Error struct {
	Code    Code            `json:"code"`
	Message string          `json:"message"`
	Line    int             `json:"line,omitempty"`   // of the file at fault
	Option  string          `json:"option,omitempty"` // the reading option that would settle it
	Detail  json.RawMessage `json:"detail,omitempty"` // as the operation documents
	// Parts is the message with the options that it advises, if there are any. Each of
	// Remedies is what to lay over the reading options, to follow one piece of that advice.
	Parts    remedy.Text      `json:"parts,omitempty"`
	Remedies []map[string]any `json:"remedies,omitempty"`
}

// Advice lets [remedy.Of] find the options at the near end.
func (e *Error) Advice() remedy.Text { return e.Parts }

func (e *Error) Error() string { return e.Message }

// Is lets a cancelled operation pass for context.Canceled at the near end.
func (e *Error) Is(target error) bool { return e.Code == Stopped && target == context.Canceled }

// AsError returns any error in the form that travels.
func AsError(err error) *Error {
	if known, ok := errors.AsType[*Error](err); ok {
		wrapped := *known
		wrapped.Message = err.Error()
		return &wrapped
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		return &Error{Code: Stopped, Message: err.Error()}
	}
	failure := &Error{Code: Refused, Message: err.Error()}
	if text := remedy.Of(err); text.First() != "" {
		failure.Parts, failure.Remedies = text, text.Remedies()
	}
	return failure
}

// ParseError reads the JSON of an Error. Empty text is no error.
func ParseError(text string) error {
	if text == "" {
		return nil
	}
	failure := new(Error)
	if err := json.Unmarshal([]byte(text), failure); err != nil {
		return &Error{Code: Fault, Message: text}
	}
	return failure
}

// Has reports whether err is an Error with the given code.
func Has(err error, code Code) bool {
	known, ok := errors.AsType[*Error](err)
	return ok && known.Code == code
}
