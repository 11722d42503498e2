package reading

import (
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// IsDictionary reports whether a cell begins as a Python dictionary does.
func IsDictionary(cell string) bool { return strings.HasPrefix(cell, "{") }

// ParseDictionary appends the entries of a Python dictionary, as NetworkX writes
// an edge's attributes: {'weight': np.float64(0.5), 'via': ['a', 'b']}.
func ParseDictionary(attributes []Attribute, cell string) ([]Attribute, error) {
	depth, start, key := 0, 1, ""
	var quote byte
	for i := 0; i < len(cell) && IsDictionary(cell); i++ {
		switch c := cell[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '{' || c == '[' || c == '(':
			depth++
		case depth == 1 && c == ':':
			key, start = pythonValue(cell[start:i]), i+1
		case depth == 1 && (c == ',' || c == '}'):
			if key != "" {
				attributes = append(attributes, Attribute{key, pythonValue(cell[start:i])})
			}
			key, start = "", i+1
			if c == '}' && start == len(cell) {
				return attributes, nil
			}
		case c == '}' || c == ']' || c == ')':
			depth--
		}
	}
	return nil, fault.At(0, "%s is not a dictionary such as {'weight': 2}", fault.Quote(cell)).
		Fix("Mend it, or check that the file is not cut short")
}

// pythonValue takes off the quotes of a string and the type of a NumPy number.
func pythonValue(text string) string {
	text = strings.TrimSpace(text)
	if kind, value, found := strings.Cut(text, "("); found && (strings.HasPrefix(kind, "np.") || kind == "Decimal") {
		text = strings.TrimSuffix(value, ")")
	}
	return strings.Trim(text, `'"`)
}
