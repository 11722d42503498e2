package sections

import (
	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/recognise"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// TGF reads the Trivial Graph Format of yEd: an id and a label on each line, then
// "#", then two ids and a label on each line.
func TGF(r *reading.Reading) error {
	edges := false
	r.Edges.Directed = true
	err := r.Text.Each(func(raw []byte) error {
		line := string(text.Trim(raw))
		id, rest := recognise.FirstWord(line)
		switch {
		case line == "":
			return nil
		case line[0] == '#' && (!edges || line == "#"):
			edges = edges || len(r.Edges.Names.List) > 0 || line == "#"
			return nil
		case !edges:
			return r.Declare(0, id, unquote(rest))
		}
		target, label := recognise.FirstWord(rest)
		var attributes []reading.Attribute
		if label != "" {
			attributes = append(attributes, reading.Attr("label", unquote(label)))
		}
		return r.Record(r.Text.Number(), id, target, attributes)
	})
	if err == nil && !edges {
		return fault.At(r.Text.Number(), `the file ends before the "#" that parts TGF's nodes from its edges`).
			Use("It seems to be cut short. If it lists edges, use %s", remedy.Set("format", "edges"))
	}
	return err
}

func unquote(label string) string {
	if len(label) > 2 && label[0] == '"' && label[len(label)-1] == '"' {
		return label[1 : len(label)-1]
	}
	return label
}
