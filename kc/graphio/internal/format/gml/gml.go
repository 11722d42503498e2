// Package gml reads the Graph Modelling Language, after "GML: A portable Graph File
// Format" by Michael Himsolt.
package gml

import (
	"errors"
	"html"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// gml reads keys, each with a value or with a list of more keys in brackets.
type gml struct {
	*reading.Reading
	path       []string // the keys of the open lists
	graphs     int
	attributes []reading.Attribute // of the open node or edge
	size       int                 // their bytes
	line       int                 // where it begins
	word       []byte
}

// Read reads the first graph.
func Read(r *reading.Reading) error {
	g := gml{Reading: r}
	r.Fallback, r.Edges.Undirected = "value", true
	for {
		key, kind, err := g.token()
		switch {
		case errors.Is(err, io.EOF) && len(g.path) == 0:
			return nil
		case err != nil:
		case kind == ']' && len(g.path) > 0:
			err = g.close()
		case kind == 'w':
			err = g.readValue(key)
		default:
			err = g.unexpected("a key", key)
		}
		if errors.Is(err, io.EOF) {
			return fault.CutShort(r.Text.Number(), "the file ends before all its brackets and quotes are closed")
		}
		if err != nil {
			return err
		}
	}
}

func (g *gml) unexpected(wanted, found string) error {
	return fault.At(g.Text.Number(), "%s stands where GML has %s", fault.Quote(found), wanted).Fix("Mend the file, or export it again")
}

// inItem reports whether the innermost list is a node or an edge of the first graph.
func (g *gml) inItem() bool {
	return len(g.path) == 2 && g.graphs == 1 && g.path[0] == "graph" && (g.path[1] == "node" || g.path[1] == "edge")
}

// inGraphics reports whether it is the list that says how a node is drawn.
func (g *gml) inGraphics() bool {
	return g.graphs == 1 && slices.Equal(g.path, []string{"graph", "node", "graphics"})
}

func (g *gml) readValue(key string) error {
	value, kind, err := g.token()
	switch {
	case err != nil:
		return err
	case kind == ']':
		return g.unexpected("a value", value)
	case kind == '[':
		return g.open(strings.ToLower(key))
	case g.inItem() || g.inGraphics() && (key == "x" || key == "y"):
		if g.size += len(key) + len(value); g.size > g.Options.Limits.Line {
			return g.TooLong()
		}
		g.attributes = append(g.attributes, reading.Attr(key, value))
	case len(g.path) == 1 && g.graphs == 1 && strings.EqualFold(key, "directed"):
		g.Edges.Directed, g.Edges.Undirected = value == "1", value != "1"
	}
	return nil
}

func (g *gml) open(key string) error {
	if g.path = append(g.path, key); len(g.path) > g.Options.Limits.Depth {
		return g.TooDeep(g.Text.Number())
	}
	if len(g.path) == 1 && key == "graph" {
		if g.graphs++; g.graphs == 2 {
			g.NoteOtherGraphs()
		}
	}
	if g.inItem() {
		g.attributes, g.size, g.line = g.attributes[:0], 0, g.Text.Number()
	}
	return nil
}

func (g *gml) close() error {
	item, kind := g.inItem(), g.path[len(g.path)-1]
	g.path = g.path[:len(g.path)-1]
	if !item {
		return nil
	}
	if kind == "edge" {
		source, target := reading.TakeAttribute(&g.attributes, "source"), reading.TakeAttribute(&g.attributes, "target")
		return g.Record(g.line, source, target, g.attributes)
	}
	id, label := reading.TakeAttribute(&g.attributes, "id"), reading.TakeAttribute(&g.attributes, "label", "name")
	return g.Declare(g.line, id, label, g.attributes...)
}

// token returns the next token and its kind: a bracket, '"' for a string, or 'w'
// for any other word.
func (g *gml) token() (text string, kind byte, err error) {
	c, err := g.Text.ReadByte()
	for comment := false; err == nil && (c <= ' ' || c == '#' || comment); c, err = g.Text.ReadByte() {
		comment = c == '#' || comment && c != '\n'
	}
	switch {
	case err != nil:
		return "", 0, err
	case c == '[' || c == ']':
		return string(c), c, nil
	case c == '"':
		g.word = g.word[:0]
		if err = g.readUntil(func(c byte) bool { return c == '"' }); err == nil {
			_, err = g.Text.ReadByte()
		}
		return unescapeEntities(string(g.word)), '"', err
	}
	g.word = append(g.word[:0], c)
	if err = g.readUntil(func(c byte) bool { return c <= ' ' || c == '[' || c == ']' }); errors.Is(err, io.EOF) {
		err = nil
	}
	return string(g.word), 'w', err
}

func (g *gml) readUntil(stop func(byte) bool) error {
	for len(g.word) <= g.Options.Limits.Line {
		c, err := g.Text.PeekByte()
		if err != nil || stop(c) {
			return err
		}
		_, _ = g.Text.ReadByte() // it has just been seen
		g.word = append(g.word, c)
	}
	return g.TooLong()
}

// unescapeEntities undoes the escapes for ISO 8859-1 and Unicode. Unlike package
// html it requires the semicolon, so that a name such as "R&D&copy" stays as it is.
func unescapeEntities(text string) string {
	parts := strings.Split(text, "&")
	for i, part := range parts[1:] {
		name, rest, closed := strings.Cut(part, ";")
		if plain := html.UnescapeString("&" + name + ";"); closed && utf8.RuneCountInString(plain) == 1 && plain != "\ufffd" {
			parts[i+1] = plain + rest
		} else {
			parts[i+1] = "&" + part
		}
	}
	return strings.Join(parts, "")
}
