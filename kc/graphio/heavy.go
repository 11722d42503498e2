package graphio

import (
	"bytes"
)

// The formats that the lite build leaves out are recognised here, in every build.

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
