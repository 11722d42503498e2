package graphio

import (
	"bytes"
)

// Formats are recognised here, apart from their readers, because the lite build
// must know those that it leaves out.

func isGraphML(g glimpse) bool { return xmlRoot(g) == "graphml" }

func isGEXF(g glimpse) bool { return xmlRoot(g) == "gexf" }

// isOtherMarkup catches web pages and other XML, which would otherwise be taken
// for a table. A table's first name may be a tag too, so the root is not enough.
func isOtherMarkup(g glimpse) bool {
	_, rest := g.firstLine("")
	start := bytes.ToLower(rest[:min(len(rest), 10)])
	for _, opening := range []string{"<?xml", "<!doctype", "<html", "<svg ", "<!--"} {
		if bytes.HasPrefix(start, []byte(opening)) {
			return true
		}
	}
	return false
}

// xmlRoot returns the name of the first element, without its prefix.
func xmlRoot(g glimpse) string {
	for rest := bytes.TrimSpace(g.head); len(rest) > 0 && (rest[0] == '<' || rest[0] == ']'); rest = bytes.TrimSpace(rest) {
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

// isDOT looks for "graph" or "digraph", at most a name, and then "{".
func isDOT(g glimpse) bool {
	rest := bytes.TrimSpace(g.head)
	for len(rest) > 0 && (rest[0] == '#' || rest[0] == '/') {
		end := "\n"
		if bytes.HasPrefix(rest, []byte("/*")) {
			end = "*/"
		}
		_, rest, _ = bytes.Cut(rest, []byte(end))
		rest = bytes.TrimSpace(rest)
	}
	opening, _, found := bytes.Cut(rest[:min(len(rest), 1000)], []byte("{"))
	opening, name, quoted := bytes.Cut(opening, []byte(`"`))
	found = found && (!quoted || g.hinted || bytes.HasSuffix(bytes.TrimSpace(name), []byte(`"`)) && bytes.Count(name, []byte(`"`))%2 == 1)
	words := bytes.Fields(bytes.TrimPrefix(bytes.ToLower(opening), []byte("strict")))
	return found && len(words) > 0 && (len(words) <= 2 || g.hinted) && (string(words[0]) == "graph" || string(words[0]) == "digraph")
}

func isJSON(g glimpse) bool {
	_, rest := g.firstLine("/`") // not valid, but then the error says so
	if len(rest) == 0 || rest[0] != '{' && rest[0] != '[' {
		return false
	}
	next := bytes.TrimSpace(rest[1:])
	return g.hinted || len(next) == 0 || bytes.ContainsAny(next[:1], `"{[]}`)
}

// isMatrixMarket allows the single % that Network Repository writes.
func isMatrixMarket(g glimpse) bool {
	line, _ := g.firstLine("")
	return bytes.HasPrefix(line, []byte("%")) && bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(line, "% ")), []byte("matrixmarket"))
}

func isPajek(g glimpse) bool {
	line, _ := g.firstLine("%#")
	line = bytes.ToLower(line)
	return bytes.HasPrefix(line, []byte("*vertices")) || bytes.HasPrefix(line, []byte("*network"))
}

// isGML looks for "graph [" at the start of a line, below nothing but GML's own
// keys. DOT has the same words, but only after its "{".
func isGML(g glimpse) bool {
	for _, rest := g.firstLine("#"); len(rest) > 0; {
		if after, found := bytes.CutPrefix(rest, []byte("graph")); found {
			return bytes.HasPrefix(bytes.TrimSpace(after), []byte("["))
		}
		line, after, _ := bytes.Cut(rest, []byte{'\n'})
		key, _, _ := bytes.Cut(bytes.ToLower(bytes.ReplaceAll(line, []byte{'\t'}, []byte{' '})), []byte{' '})
		if k := string(key); k != "creator" && k != "version" && k != "comment" {
			return false
		}
		_, rest = glimpse{head: after}.firstLine("#")
	}
	return false
}

// isDIMACS looks for the problem line, "p kind nodes edges", below any comments.
// An edge list may have nodes named c and p, so the kind must be a known one or
// an edge must follow.
func isDIMACS(g glimpse) bool {
	line, rest := g.firstLine("c")
	words := bytes.Fields(line)
	if len(words) != 4 || string(words[0]) != "p" {
		return false
	}
	if _, ok := counts(words[2:]); !ok {
		return false
	}
	switch string(words[1]) {
	case "sp", "edge", "edges", "col", "tw", "max", "min", "asn":
		return true
	}
	return g.hinted && len(rest) > len(line)
}
