package sections

import (
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/recognise"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Multiline reads what NetworkX's write_multiline_adjlist writes: a node and its
// count of neighbours, and then a line for each, with its attributes or its weight.
func Multiline(r *reading.Reading) error {
	source, due := "", 0
	err := r.Text.Each(func(raw []byte) (err error) {
		line := string(text.Trim(raw))
		if line == "" || line[0] == '#' {
			return nil
		}
		name, last := recognise.LastWord(line)
		if due == 0 {
			var ok bool
			if due, ok = names.Integer(last); !ok || name == "" {
				return fault.At(0, "%s is not a node and its count of neighbours", fault.Quote(line)).Use("Mend the line, or name another format with %s", remedy.Name("format"))
			}
			source = name
			r.Edges.Node([]byte(name))
			return r.Edges.CheckNodes(0)
		}
		var attributes []reading.Attribute
		if brace := strings.IndexByte(line, '{'); brace > 0 {
			name = strings.TrimRight(line[:brace], " \t,;")
			if attributes, err = reading.ParseDictionary(nil, line[brace:]); err != nil {
				return err
			}
		} else if name != "" && number.Is(last) {
			attributes = append(attributes, reading.Attr("weight", last))
		} else {
			name = line
		}
		due--
		return r.Record(r.Text.Number(), source, name, attributes)
	})
	if err == nil && due > 0 {
		return fault.CutShort(r.Text.Number(), "the file ends %s short of those that %s announces", fault.Count(due, "neighbour"), fault.Quote(source))
	}
	return err
}
