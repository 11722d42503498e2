//go:build !lite

package graphio

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// xmlVisitor is told of each element, as it opens and as it closes.
type xmlVisitor interface {
	// start gets the element's name and its parent's, without prefixes.
	start(name, parent string, attributes []attribute) error
	// end gets the text that the element holds after its last child.
	end(name, text string) error
}

// walkXML reads the whole text, which must have the given root. No entity is
// ever fetched or expanded, beyond the standard ones.
func (r *reading) walkXML(root string, v xmlVisitor) error {
	in := &ration{reading: r}
	decoder := xml.NewDecoder(in)
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = sameReader // it is UTF-8 by now
	path := []string{""}
	var text []byte
	for {
		token, err := decoder.Token()
		if err != nil {
			return in.explainXML(err)
		}
		in.used = 0
		switch token := token.(type) {
		case xml.StartElement:
			if len(path) == 1 && token.Name.Local != root {
				return fault.At(r.text.Number(), "the XML begins with <%s>, not <%s>", fault.Clip(token.Name.Local, 40), root).Use("format", "Leave out --format")
			}
			if len(path) > r.options.Limits.Depth {
				return r.tooDeep(r.text.Number())
			}
			err = v.start(token.Name.Local, path[len(path)-1], attributesOf(token))
			path, text = append(path, token.Name.Local), text[:0]
		case xml.CharData:
			if text = append(text, token...); len(text) > r.options.Limits.Line {
				return r.tooLong()
			}
		case xml.EndElement:
			err = v.end(token.Name.Local, strings.TrimSpace(string(text)))
			path, text = path[:len(path)-1], text[:0]
		}
		if err != nil {
			return fault.OnLine(r.text.Number(), err)
		}
	}
}

func sameReader(_ string, in io.Reader) (io.Reader, error) { return in, nil }

func attributesOf(element xml.StartElement) []attribute {
	attributes := make([]attribute, len(element.Attr))
	for i, a := range element.Attr {
		attributes[i] = attribute{a.Name.Local, a.Value}
	}
	return attributes
}

func (r *ration) explainXML(err error) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case isSyntax && strings.Contains(syntax.Msg, "EOF"):
		return fault.CutShort(r.text.Number(), "the XML ends before all its tags are closed")
	case isSyntax:
		return fault.At(syntax.Line, "this is not valid XML: %s", fault.Clip(syntax.Msg, 100)).Fix("Mend the file, or export it again")
	case r.err != nil && !errors.Is(r.err, io.EOF):
		return r.err
	}
	return fault.At(r.text.Number(), "this is not valid XML: %s", fault.Clip(err.Error(), 100)).Fix("Mend the file, or export it again")
}

// xmlEdge is an edge whose element is still open.
type xmlEdge struct {
	line           int
	source, target string
	attributes     []attribute
	size           int
}

// with adds an attribute to an open edge.
func (r *reading) with(e *xmlEdge, name, value string) error {
	if e.size += 1 + len(name) + len(value); e.size > r.options.Limits.Line {
		return r.tooLong()
	}
	e.attributes = append(e.attributes, attribute{name, value})
	return nil
}
