package widget

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/remedy"
)

// Setbacks is what one view says when its work in the engine ends early.
type Setbacks struct {
	Stopped  string // the whole text, after the user pressed Stop
	Crashed  string // what is safe and what to try, after a worker died
	Controls Controls
}

// Text puts a failure of the engine into words.
func (s Setbacks) Text(failure *protocol.Error) string {
	text := s.Controls.Say(remedy.Of(failure))
	switch {
	case failure.Code == protocol.Stopped:
		return s.Stopped
	case failure.Code == protocol.Crashed:
		return strings.TrimSpace(Sentence(text) + " " + s.Crashed)
	case failure.Detail != nil: // a reader's, which begins with the file's name
		return text
	}
	return Sentence(text)
}

// Controls are the options that a view lets the user set. The zero value has none.
type Controls struct {
	Action string // of a remedy's button; [Apply] takes the event's Arg
	Fields map[string]Field
}

// Field is what the page calls an option and its values.
type Field struct {
	Label   string
	Choices []Choice
	Column  bool // a value that is a number is the position of a column
}

// Value returns what the page calls one of the field's values.
func (f Field) Value(value string) string {
	switch i := slices.IndexFunc(f.Choices, func(c Choice) bool { return c.Value == value }); {
	case i >= 0:
		return f.Choices[i].Label
	case value == "":
		return "Automatic"
	case f.Column && strings.Trim(value, "#0123456789") == "":
		return "column " + strings.TrimPrefix(value, "#")
	}
	return value
}

// label names the controls that a part mentions, each with its value.
func (c Controls) label(part remedy.Part) string {
	var labels []string
	for _, o := range part.Options {
		field := c.Fields[o.Name]
		if field.Label != "" && o.Value != nil && o.Value != true {
			field.Label += ": " + field.Value(fmt.Sprint(o.Value))
		}
		labels = append(labels, cmp.Or(field.Label, o.Name))
	}
	return strings.Join(labels, ", ")
}

// lacks reports whether a part mentions an option that has no control.
func (c Controls) lacks(part remedy.Part) bool {
	return slices.ContainsFunc(part.Options, func(o remedy.Option) bool { return c.Fields[o.Name].Label == "" })
}

// relevant drops each sentence, after the first, that advises an option with no control.
func (c Controls) relevant(text remedy.Text) (kept remedy.Text) {
	start := 0
	for i, part := range text {
		if strings.HasSuffix(part.Words, ". ") || i == len(text)-1 {
			if sentence := text[start : i+1]; start == 0 || !slices.ContainsFunc(sentence, c.lacks) {
				kept = append(kept, sentence...)
			}
			start = i + 1
		}
	}
	return kept
}

// Say words a message for the page, with the names of controls where the command has flags.
func (c Controls) Say(text remedy.Text) string {
	var s strings.Builder
	for _, part := range c.relevant(text) {
		switch {
		case part.Options == nil || part.Quoted:
			s.WriteString(part.Words)
		case part.Options[0].Value == "": // as in "Leave out “Format”"
			s.WriteString("“" + c.label(remedy.Name(part.Options[0].Name)[0]) + "”")
		default:
			s.WriteString("“" + c.label(part) + "”")
		}
	}
	return strings.TrimSpace(s.String())
}

// remedies returns the parts of a message that a button can apply.
func (c Controls) remedies(text remedy.Text) remedy.Text {
	return slices.DeleteFunc(c.relevant(text), func(part remedy.Part) bool { return part.Changes() == nil || c.lacks(part) })
}

// Arg is the data-arg of a button that applies a remedy.
func Arg(part remedy.Part) string {
	arg, _ := json.Marshal(part.Changes()) // it is all strings, counts and booleans
	return string(arg)
}

// Apply changes some options as an [Arg] says.
func Apply(arg string, options any) {
	_ = json.Unmarshal([]byte(arg), options) // the page wrote it
}
