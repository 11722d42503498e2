package widget

import (
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/protocol"
)

// Setbacks is what one view says when its work in the engine ends early.
type Setbacks struct {
	Stopped string // the whole text, after the user pressed Stop
	Crashed string // what is safe and what to try, after a worker died
}

// Text puts a failure of the engine into words.
func (s Setbacks) Text(failure *protocol.Error) string {
	switch {
	case failure.Code == protocol.Stopped:
		return s.Stopped
	case failure.Code == protocol.Crashed:
		return Sentence(failure.Message) + " " + s.Crashed
	case failure.Detail != nil: // a reader's, which begins with the file's name
		return failure.Message
	}
	return Sentence(failure.Message)
}

// WithoutFlags drops the sentences, after the first, that advise a flag of the command for which the page has no control.
func WithoutFlags(text string) string {
	sentences := strings.SplitAfter(text, ". ")
	advice := slices.DeleteFunc(sentences[1:], func(sentence string) bool { return strings.Contains(sentence, " --") })
	return strings.TrimSpace(sentences[0] + strings.Join(advice, ""))
}
