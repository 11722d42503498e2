// Package recognise tells a file's format from its first bytes. It stands apart
// from the readers because the lite build must know the formats that it leaves out.
package recognise

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
)

// Glimpse is what a format is recognised by.
type Glimpse struct {
	Head   []byte // the start of the text
	Whole  bool   // the head is all of it
	Hinted bool   // the file's extension is one of the format's
}

// FirstLine returns the first line that is not blank and does not begin with one
// of the given characters, and the text from there on.
func (g Glimpse) FirstLine(comments string) (line, rest []byte) {
	for rest = bytes.TrimSpace(g.Head); len(rest) > 0; {
		line, after, _ := bytes.Cut(rest, []byte{'\n'})
		if !bytes.ContainsAny(line[:1], comments) {
			return line, rest
		}
		rest = bytes.TrimSpace(after)
	}
	return nil, nil
}

// begins reports whether the first line below any comments begins, in any case,
// with one of some words.
func (g Glimpse) begins(comments string, words ...string) bool {
	line, _ := g.FirstLine(comments)
	return slices.ContainsFunc(words, func(word string) bool {
		return len(line) >= len(word) && bytes.EqualFold(line[:len(word)], []byte(word))
	})
}

// lines returns the first whole lines that are not blank, and whether they are all.
func (g Glimpse) lines(most int) (lines []string, all bool) {
	for line := range bytes.Lines(g.Head) {
		if len(lines) == most || !g.Whole && line[len(line)-1] != '\n' {
			return lines, false
		}
		if line = bytes.TrimSpace(line); len(line) > 0 {
			lines = append(lines, string(line))
		}
	}
	return lines, g.Whole
}

// GraphML goes by the root element.
func GraphML(g Glimpse) bool { return xmlRoot(g) == "graphml" }

// GEXF goes by the root element.
func GEXF(g Glimpse) bool { return xmlRoot(g) == "gexf" }

// OSM goes by the root element.
func OSM(g Glimpse) bool { return xmlRoot(g) == "osm" }

// OSMChange goes by the root element.
func OSMChange(g Glimpse) bool { return xmlRoot(g) == "osmChange" }

// PBF looks for the kind of an OpenStreetMap file's first block, after the size of that block's header.
func PBF(head []byte) bool {
	return bytes.HasPrefix(head, []byte{0, 0}) && bytes.Contains(head[:min(len(head), 64)], []byte("\x0a\x09OSMHeader"))
}

// XGMML goes by the root element, and its namespace.
func XGMML(g Glimpse) bool {
	return xmlRoot(g) == "graph" && bytes.Contains(bytes.ToUpper(g.Head), []byte("XGMML"))
}

// Transitions looks for the line in which PRISM or Storm says what a model is, or for PRISM's counts in a file of that name.
func Transitions(g Glimpse) bool {
	line, _ := g.FirstLine("")
	kind := strings.ToLower(strings.TrimSpace(string(line)))
	first, _ := g.FirstLine("#")
	counts, counted := names.Counts(bytes.Fields(first))
	return strings.HasPrefix(kind, "# transitions (") || slices.Contains([]string{"dtmc", "ctmc", "mdp"}, kind) || g.Hinted && counted && len(counts) > 1 && len(counts) < 4
}

// MATPOWER looks for the two matrices of a case.
func MATPOWER(g Glimpse) bool {
	return g.begins("%", "function", "mpc") && (bytes.Contains(g.Head, []byte("mpc.bus")) || bytes.Contains(g.Head, []byte("baseMVA")))
}

// OtherMarkup catches web pages and other XML, which would otherwise be taken
// for a table. A table's first name may be a tag too, so the root is not enough.
func OtherMarkup(g Glimpse) bool {
	_, rest := g.FirstLine("")
	start := bytes.ToLower(rest[:min(len(rest), 10)])
	for _, opening := range []string{"<?xml", "<!doctype", "<html", "<svg ", "<!--"} {
		if bytes.HasPrefix(start, []byte(opening)) {
			return true
		}
	}
	return false
}

// xmlRoot returns the name of the first element, without its prefix.
func xmlRoot(g Glimpse) string {
	for rest := bytes.TrimSpace(g.Head); len(rest) > 0 && (rest[0] == '<' || rest[0] == ']'); rest = bytes.TrimSpace(rest) {
		switch {
		case bytes.HasPrefix(rest, []byte("<!--")):
			_, rest, _ = bytes.Cut(rest, []byte("-->"))
		case bytes.HasPrefix(rest, []byte("]")):
			rest = bytes.TrimLeft(rest, "]> ")
		case bytes.HasPrefix(rest, []byte("<?")) || bytes.HasPrefix(rest, []byte("<!")):
			_, rest, _ = bytes.Cut(rest, []byte(">"))
		default:
			name := rest[1:]
			if end := bytes.IndexAny(name, " \t\n/>"); end >= 0 {
				name = name[:end]
			}
			return string(name[bytes.IndexByte(name, ':')+1:])
		}
	}
	return ""
}

// DOT looks for "graph" or "digraph", at most a name, and then "{". A "[" before
// that shows GML.
func DOT(g Glimpse) bool {
	opening, name, quoted := bytes.Cut(beforeBrace(g.Head), []byte(`"`))
	if bytes.Contains(opening, []byte("[")) || quoted && !g.Hinted && (!bytes.HasSuffix(bytes.TrimSpace(name), []byte(`"`)) || bytes.Count(name, []byte(`"`))%2 == 0) {
		return false
	}
	words := bytes.Fields(bytes.TrimPrefix(bytes.ToLower(opening), []byte("strict")))
	return len(words) > 0 && (len(words) <= 2 || g.Hinted) && (string(words[0]) == "graph" || string(words[0]) == "digraph")
}

// beforeBrace returns the text before the first "{", without DOT's comments and the
// space that leads it, or nothing if no brace comes soon.
func beforeBrace(rest []byte) (opening []byte) {
	for quoted := false; len(rest) > 0 && len(opening) < 1000; {
		c := rest[0]
		rest = rest[1:]
		switch {
		case c == '{':
			return opening
		case c == '\\':
			rest = bytes.TrimPrefix(rest, []byte(`"`))
		case c == '"':
			quoted = !quoted
		case !quoted && (c == '#' || c == '/'):
			end := "\n"
			if c == '/' && bytes.HasPrefix(rest, []byte("*")) {
				end = "*/"
			}
			_, rest, _ = bytes.Cut(rest, []byte(end))
			c = ' '
		}
		if c > ' ' || len(opening) > 0 {
			opening = append(opening, c)
		}
	}
	return nil
}

// JSON goes by the opening bracket.
func JSON(g Glimpse) bool {
	_, rest := g.FirstLine("/`")                // not valid, but then the error says so
	rest = bytes.TrimPrefix(rest, []byte{0x1e}) // which begins each text of a sequence
	if len(rest) == 0 || rest[0] != '{' && rest[0] != '[' {
		return false
	}
	next := bytes.TrimSpace(rest[1:])
	return g.Hinted || len(next) == 0 || bytes.ContainsAny(next[:1], `"{[]}`)
}

// MatrixMarket allows the single % that Network Repository writes.
func MatrixMarket(g Glimpse) bool {
	line, _ := g.FirstLine("")
	return bytes.HasPrefix(line, []byte("%")) && bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(line, "% ")), []byte("matrixmarket"))
}

// Pajek allows a project, which may begin with other things than its network.
func Pajek(g Glimpse) bool {
	if g.begins("%#", "*vertices", "*network") {
		return true
	}
	return g.begins("%#", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy") && (g.Hinted || bytes.Contains(bytes.ToLower(g.Head), []byte("*vertices")))
}

// GML looks for "graph [" below any lines on the file's origin, which may hold free
// text. DOT may have the same words after its "{", so ask [DOT] first.
func GML(g Glimpse) bool {
	for !opensGraph(g.Head) {
		if !g.begins("#", "creator", "version", "comment") {
			return false
		}
		_, rest := g.FirstLine("#")
		_, g.Head, _ = bytes.Cut(rest, []byte{'\n'})
	}
	return true
}

// opensGraph looks for "graph [" after nothing but keys with a string or a number each.
func opensGraph(rest []byte) bool {
	for range 20 {
		_, rest = Glimpse{Head: rest}.FirstLine("#")
		end := bytes.IndexFunc(rest, func(r rune) bool { return !unicode.IsLetter(r) && r != '_' })
		if end <= 0 {
			return false
		}
		key, value := rest[:end], bytes.TrimSpace(rest[end:])
		switch {
		case bytes.EqualFold(key, []byte("graph")) && bytes.HasPrefix(value, []byte("[")):
			return true
		case bytes.HasPrefix(value, []byte(`"`)):
			_, rest, _ = bytes.Cut(value[1:], []byte(`"`))
			if line, _, _ := bytes.Cut(rest, []byte{'\n'}); bytes.HasSuffix(bytes.TrimSpace(line), []byte(`"`)) && bytes.Count(line, []byte(`"`)) == 1 {
				rest = rest[len(line):] // a quote within the string
			}
		default:
			if end = bytes.IndexFunc(value, unicode.IsSpace); end < 0 {
				return false
			}
			rest = value[end:]
		}
	}
	return false
}

// DIMACS looks for the problem line, "p kind nodes edges", below any comments.
// An edge list may have nodes named c and p, so the kind must be a known one or
// an edge must follow.
func DIMACS(g Glimpse) bool {
	line, rest := g.FirstLine("c")
	words := bytes.Fields(line)
	if len(words) != 4 || string(words[0]) != "p" {
		return false
	}
	if _, ok := names.Counts(words[2:]); !ok {
		return false
	}
	switch string(words[1]) {
	case "sp", "edge", "edges", "col", "tw", "max", "min", "asn":
		return true
	}
	return g.Hinted && len(rest) > len(line)
}
