//go:build !lite

package graphio

import (
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
)

// gml reads the Graph Modelling Language: keys, each with a value or with a list
// of more keys in brackets.
type gml struct {
	*reading
	path       []string // the keys of the open lists
	graphs     int
	attributes []attribute // of the open node or edge
	size       int         // their bytes
	line       int         // where it begins
	word       []byte
}

func readGML(r *reading) error {
	g := gml{reading: r}
	r.records.fallback = "value"
	for {
		key, kind, err := g.token()
		switch {
		case errors.Is(err, io.EOF) && len(g.path) == 0:
			return nil
		case err != nil:
		case kind == ']' && len(g.path) > 0:
			err = g.close()
		case kind == 'w':
			err = g.readValue(strings.ToLower(key))
		default:
			err = g.unexpected("a key", key)
		}
		if errors.Is(err, io.EOF) {
			return fault.CutShort(r.text.Number(), "the file ends before all its brackets and quotes are closed")
		}
		if err != nil {
			return err
		}
	}
}

func (g *gml) unexpected(wanted, found string) error {
	return fault.At(g.text.Number(), "%s stands where GML has %s", fault.Quote(found), wanted).Fix("Mend the file, or export it again")
}

// inItem reports whether the innermost list is a node or an edge of the first graph.
func (g *gml) inItem() bool {
	return len(g.path) == 2 && g.graphs == 1 && g.path[0] == "graph" && (g.path[1] == "node" || g.path[1] == "edge")
}

func (g *gml) readValue(key string) error {
	value, kind, err := g.token()
	switch {
	case err != nil:
		return err
	case kind == ']':
		return g.unexpected("a value", value)
	case kind == '[':
		return g.open(key)
	case g.inItem():
		if g.size += len(key) + len(value); g.size > g.options.Limits.Line {
			return g.tooLong()
		}
		g.attributes = append(g.attributes, attribute{key, value})
	case len(g.path) == 1 && g.graphs == 1 && key == "directed":
		g.edges.directed = value == "1"
	}
	return nil
}

func (g *gml) open(key string) error {
	if g.path = append(g.path, key); len(g.path) > g.options.Limits.Depth {
		return g.tooDeep(g.text.Number())
	}
	if len(g.path) == 1 && key == "graph" {
		if g.graphs++; g.graphs == 2 {
			g.noteOtherGraphs()
		}
	}
	if g.inItem() {
		g.attributes, g.size, g.line = g.attributes[:0], 0, g.text.Number()
	}
	return nil
}

func (g *gml) close() error {
	item, kind := g.inItem(), g.path[len(g.path)-1]
	if g.path = g.path[:len(g.path)-1]; !item {
		return nil
	}
	if kind == "edge" {
		source, target := takeAttribute(&g.attributes, "source"), takeAttribute(&g.attributes, "target")
		return g.record(g.line, source, target, g.attributes)
	}
	return g.declare(g.line, takeAttribute(&g.attributes, "id"), takeAttribute(&g.attributes, "label", "name"))
}

// token returns the next token and its kind: a bracket, '"' for a string, or 'w'
// for any other word.
func (g *gml) token() (text string, kind byte, err error) {
	c, err := g.text.ReadByte()
	for comment := false; err == nil && (c <= ' ' || c == '#' || comment); c, err = g.text.ReadByte() {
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
			_, err = g.text.ReadByte()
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
	for len(g.word) <= g.options.Limits.Line {
		c, err := g.text.PeekByte()
		if err != nil || stop(c) {
			return err
		}
		_, _ = g.text.ReadByte() // it has just been seen
		g.word = append(g.word, c)
	}
	return g.tooLong()
}

// unescapeEntities undoes the escapes that NetworkX and igraph write. Package
// html knows two thousand more, at a cost to the lite build.
func unescapeEntities(text string) string {
	parts := strings.Split(text, "&")
	for i, part := range parts[1:] {
		name, rest, closed := strings.Cut(part, ";")
		if r, known := entity(name); closed && known {
			parts[i+1] = string(r) + rest
		} else {
			parts[i+1] = "&" + part
		}
	}
	return strings.Join(parts, "")
}

func entity(name string) (rune, bool) {
	digits, numeric := strings.CutPrefix(name, "#")
	if !numeric {
		r, known := map[string]rune{"amp": '&', "quot": '"', "lt": '<', "gt": '>', "apos": '\''}[name]
		return r, known
	}
	base := 10
	if hex, found := strings.CutPrefix(digits, "x"); found {
		digits, base = hex, 16
	}
	code, err := strconv.ParseInt(digits, base, 32)
	return rune(code), err == nil && code > 0 && utf8.ValidRune(rune(code))
}
