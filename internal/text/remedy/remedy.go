// Package remedy builds messages that advise options. A message keeps each option and
// its value as data, so that the command can print a flag, the page can name a control
// and offer a button, and the ES module can give options.
//
//	remedy.Sprintf("Took line %d for a header. If it is data, use %s.", line, remedy.Set("header", "no"))
//
// An option goes by its name in JSON, such as "two_mode".
package remedy

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"
)

// Text is a message. A sentence in it ends with a part that ends in ". ".
type Text []Part

// Part is some plain words, or a mention of options that are to be given together.
type Part struct {
	Words   string   `json:"words"` // as the command prints them
	Options []Option `json:"options,omitempty"`
	Quoted  bool     `json:"quoted,omitempty"` // the words are a name from the user's file, and spell no flag
}

// Option is an option and the value advised for it, which is nil if the user must choose.
type Option struct {
	Name  string `json:"name"`
	Value any    `json:"value"`
}

// Name mentions an option without advising a value.
func Name(option string) Text { return Set(option, nil) }

// Set advises a value: a string, a number, or true. The empty string advises leaving the option out.
func Set(option string, value any) Text {
	flag := "--" + strings.ReplaceAll(option, "_", "-")
	switch word := fmt.Sprint(value); {
	case value == nil || value == true || value == "":
	case word[0] == '#': // which a shell would take for a comment
		flag += " '" + word + "'"
	default:
		flag += " " + word
	}
	return Text{{Words: flag, Options: []Option{{option, value}}}}
}

// All advises the options of several calls of [Set] together.
func All(each ...Text) Text {
	var all Part
	for _, one := range each {
		all.Words, all.Options = strings.TrimSpace(all.Words+" "+one.String()), append(all.Options, one[0].Options...)
	}
	return Text{all}
}

// Flags returns the options as a program would pass them to the command.
func (p Part) Flags() (words []string) {
	for _, o := range p.Options {
		words = append(words, Name(o.Name).String())
		if o.Value != true {
			words = append(words, fmt.Sprint(o.Value))
		}
	}
	return words
}

// Value is [Set] for a sentence that has named the option already. The command prints the value alone.
func Value(option, value string) Text {
	return Text{{Words: value, Options: []Option{{option, value}}}}
}

// Sprintf is [fmt.Sprintf], but an argument that is a Text keeps its options.
// The format may not pick arguments by number.
func Sprintf(format string, args ...any) (t Text) {
	if !slices.ContainsFunc(args, func(arg any) bool { _, is := arg.(Text); return is }) {
		return Text{{Words: fmt.Sprintf(format, args...)}}
	}
	for {
		words, rest, found := strings.Cut(format, "%")
		for piece := range strings.SplitAfterSeq(words, ". ") {
			t = append(t, Part{Words: piece})
		}
		if !found {
			return slices.DeleteFunc(t, func(p Part) bool { return p.Words == "" })
		}
		end := 1 + strings.IndexFunc(rest, func(r rune) bool { return r == '%' || unicode.IsLetter(r) })
		format = rest[end:]
		if rest[0] == '%' {
			t = append(t, Part{Words: "%"})
		} else if inner, is := args[0].(Text); is {
			t, args = append(t, inner...), args[1:]
		} else {
			t, args = append(t, Part{Words: fmt.Sprintf("%"+rest[:end], args[0])}), args[1:]
		}
	}
}

// String returns the message with the command's flags.
func (t Text) String() string {
	var s strings.Builder
	for _, part := range t {
		s.WriteString(part.Words)
	}
	return s.String()
}

// First returns the first option that the message mentions, if any.
func (t Text) First() string {
	for _, part := range t {
		if part.Options != nil {
			return part.Options[0].Name
		}
	}
	return ""
}

// Find gives a message that had to travel as a string its options back: those of the first
// of the known pieces of advice that it contains.
func Find(message string, known ...Text) Text {
	for _, advice := range known {
		if before, after, found := strings.Cut(message, advice.String()); found {
			return Sprintf("%s%s%s", before, advice, after)
		}
	}
	return Text{{Words: message}}
}

// OtherWeight ends the note on suggested edges that had the usual weight. Notes are stored as
// strings, so the page recovers this with [Find].
var OtherWeight = Sprintf("To choose another, use %s.", Name("new_weight"))

var (
	noKind  = map[string]any{"directed": false, "chain": false, "rates": false, "undirected": false}
	noChain = map[string]any{"directed": false, "chain": false, "rates": false, "undirected": false, "counts": false, "sequence": false}
)

// excluded has, for an option, those that can't be given with it, at their zero values.
var excluded = map[string]map[string]any{
	"directed": noKind, "chain": noChain, "rates": noChain, "undirected": noChain,
	"counts": {"directed": false, "chain": false, "rates": false, "undirected": false, "sequence": false}, "sequence": {"rates": false, "undirected": false, "source": "", "target": ""},
	"weight": {"length": ""}, "unweighted": {"length": ""}, "length": {"weight": "", "unweighted": false},
}

// Changes returns what to lay over the options in use, to follow the advice.
// It is nil unless the part advises a value.
func (p Part) Changes() map[string]any {
	if p.Options == nil || p.Options[0].Value == nil {
		return nil
	}
	changes := map[string]any{}
	for _, o := range p.Options {
		maps.Copy(changes, excluded[o.Name])
		changes[o.Name] = o.Value
	}
	return changes
}

// Remedies returns the [Part.Changes] of each part that has any.
func (t Text) Remedies() (all []map[string]any) {
	for _, part := range t {
		if changes := part.Changes(); changes != nil {
			all = append(all, changes)
		}
	}
	return all
}

// adviser is an error that has its message as a Text.
type adviser interface {
	error
	Advice() Text
}

type failure struct{ text Text }

func (f *failure) Error() string { return f.text.String() }
func (f *failure) Advice() Text  { return f.text }

// Errorf returns an error whose options [Of] can find.
func Errorf(format string, args ...any) error { return &failure{Sprintf(format, args...)} }

// Of returns the whole message of any error, with the options that it or an error within it advises.
func Of(err error) Text {
	if inner, ok := errors.AsType[adviser](err); ok {
		return Find(err.Error(), inner.Advice())
	}
	return Find(err.Error())
}
