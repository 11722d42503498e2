// Package markup reads the formats that are XML, GraphML and GEXF, and walks the XML of any other.
package markup

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Walk reads the whole text, which must have the given root. No entity is
// ever fetched or expanded, beyond the standard ones.
//
// As an element opens, start gets its name and its parent's, without prefixes. As it
// closes, end gets the text that it holds after its last child.
func Walk(r *reading.Reading, root string, start func(name, parent string, attributes []reading.Attribute) error, end func(name, text string) error) error {
	in := &reading.Ration{Reading: r}
	decoder := xml.NewDecoder(in)
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = text.SameReader
	path := []string{""}
	var inner []byte
	for {
		token, err := decoder.Token()
		if err != nil {
			return explainXML(in, err)
		}
		in.Used = 0
		switch token := token.(type) {
		case xml.StartElement:
			if len(path) == 1 && token.Name.Local != root {
				return fault.At(r.Text.Number(), "the XML begins with <%s>, not <%s>", fault.Clip(token.Name.Local, 40), root).Use("Leave out %s", remedy.Set("format", ""))
			}
			if len(path) > r.Options.Limits.Depth {
				return r.TooDeep(r.Text.Number())
			}
			err = start(token.Name.Local, path[len(path)-1], attributesOf(token))
			path, inner = append(path, token.Name.Local), inner[:0]
		case xml.CharData:
			if inner = append(inner, token...); len(inner) > r.Options.Limits.Line {
				return r.TooLong()
			}
		case xml.EndElement:
			err = end(token.Name.Local, strings.TrimSpace(string(inner)))
			path, inner = path[:len(path)-1], inner[:0]
		}
		if err != nil {
			return fault.OnLine(r.Text.Number(), err)
		}
	}
}

func attributesOf(element xml.StartElement) []reading.Attribute {
	attributes := make([]reading.Attribute, len(element.Attr))
	for i, a := range element.Attr {
		attributes[i] = reading.Attr(a.Name.Local, a.Value)
	}
	return attributes
}

func explainXML(r *reading.Ration, err error) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case isSyntax && strings.Contains(syntax.Msg, "EOF"):
		return fault.CutShort(r.Text.Number(), "the XML ends before all its tags are closed")
	case isSyntax:
		return fault.At(syntax.Line, "this is not valid XML: %s", fault.Clip(syntax.Msg, 100)).Fix("Mend the file, or export it again")
	case r.Err != nil && !errors.Is(r.Err, io.EOF):
		return r.Err
	}
	return fault.At(r.Text.Number(), "this is not valid XML: %s", fault.Clip(err.Error(), 100)).Fix("Mend the file, or export it again")
}

// item is a node or an edge whose element is still open.
type item struct {
	line                      int
	id, label, source, target string
	attributes                []reading.Attribute
	size                      int
}

// with adds an attribute.
func (e *item) with(r *reading.Reading, name, value string) error {
	if e.size += 1 + len(name) + len(value); e.size > r.Options.Limits.Line {
		return r.TooLong()
	}
	e.attributes = append(e.attributes, reading.Attr(name, value))
	return nil
}

// defaults are the values that nodes or edges have unless they say otherwise.
type defaults []reading.Attribute

// add keeps what the reading may need: the weight's default, or all that it has room for.
func (d *defaults) add(r *reading.Reading, name, value string) {
	weighs := strings.EqualFold(name, cmp.Or(r.Options.Weight, "weight"))
	if value != "" && reading.FindAttribute(*d, name) < 0 && (weighs || r.Keeps() && len(*d) < reading.MostKept) {
		*d = append(*d, reading.Attr(name, value))
	}
}
