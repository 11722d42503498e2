package recognise

import (
	"bytes"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// The formats here could pass for edge lists, so most are known by how their lines agree.

// mostLines is how many lines are compared.
const mostLines = 2000

// GDF goes by its first heading.
func GDF(g Glimpse) bool { return g.begins("#", "nodedef>", "edgedef>") }

// TNTP goes by its metadata.
func TNTP(g Glimpse) bool {
	return g.begins("~", "<number of ", "<total od flow>", "<first thru node>", "<end of metadata>")
}

// DL looks for "DL" and then one of its keywords, since a node may have that name.
func DL(g Glimpse) bool {
	line, rest := g.FirstLine("")
	if len(line) < 2 || !bytes.EqualFold(line[:2], []byte("dl")) {
		return false
	}
	start := strings.ToLower(string(rest[:min(len(rest), 200)]))
	words := strings.FieldsFunc(start, func(r rune) bool { return r <= ' ' || r == ',' || r == '=' || r == ':' })
	return len(words) > 2 && words[0] == "dl" && slices.Contains([]string{"n", "nr", "nc", "nm", "format"}, words[1]) &&
		(words[1] == "format" || number.Is(words[2])) && (g.Hinted || strings.Contains(start, "=") || strings.Contains(start, "data:"))
}

// Graph6 takes a header, or a first word that is just as long as its count of
// nodes requires. Its sparse form is too loose to be known without the extension.
func Graph6(g Glimpse) bool {
	line, rest := g.FirstLine("")
	if bytes.HasPrefix(line, []byte(">>")) && bytes.Contains(line[:min(len(line), 12)], []byte("6<<")) {
		return true
	}
	body := bytes.TrimLeft(line, ":&")
	if len(body) == 0 || bytes.ContainsFunc(body, func(r rune) bool { return r < '?' || r > '~' }) {
		return false
	}
	n, size := int(body[0]-'?'), 1
	if n == 63 && len(body) >= 4 {
		n, size = int(body[1]-'?')<<12|int(body[2]-'?')<<6|int(body[3]-'?'), 4
	}
	return g.Hinted || len(line) == len(rest) && len(line) == size+(n*(n-1)/2+5)/6 && n > 1
}

// TGF looks for a line of "#" alone, above which each node is declared once and
// below which the edges name only those nodes.
func TGF(g Glimpse) bool {
	mark := bytes.Index(g.Head, []byte("\n#"))
	if g.Hinted || mark < 0 {
		return g.Hinted
	}
	rule, below, _ := bytes.Cut(g.Head[mark+2:], []byte{'\n'})
	if len(bytes.TrimSpace(rule)) > 0 {
		return false
	}
	nodes, _ := Glimpse{Head: g.Head[:mark], Whole: true}.lines(mark)
	labels := map[string]string{}
	for _, line := range nodes {
		id, label := FirstWord(line)
		if _, again := labels[id]; again || id[0] == '#' {
			return false
		}
		labels[id] = label
	}
	declared := func(id string) bool { _, found := labels[id]; return found }
	asEdges := 0
	for id, label := range labels {
		if other, _ := FirstWord(label); other != id && declared(other) {
			asEdges++
		}
	}
	edges, _ := Glimpse{Head: below, Whole: g.Whole}.lines(mostLines)
	known := 0
	for _, line := range edges {
		if words := strings.Fields(line); len(words) >= 2 && declared(words[0]) && declared(words[1]) {
			known++
		}
	}
	return len(nodes) > 1 && 2*asEdges < len(nodes) && 2*known > len(edges)
}

// FirstWord parts a line at its first blank.
func FirstWord(line string) (word, rest string) {
	if end := strings.IndexAny(line, " \t"); end >= 0 {
		return line[:end], strings.TrimSpace(line[end:])
	}
	return line, ""
}

// LGL looks for lines of "# name", each above its neighbours with perhaps a weight.
// In an edge list with comments, the comments name no nodes and rows share their first.
func LGL(g Glimpse) bool {
	if !bytes.HasPrefix(bytes.TrimSpace(g.Head), []byte("#")) {
		return false
	}
	lines, _ := g.lines(mostLines)
	headings, neighbours := map[string]bool{}, map[string]string{}
	var heading string
	unlikeEdges := true // no line has two names of one kind
	for _, line := range lines {
		rest, isHeading := strings.CutPrefix(line, "#")
		name, weight := FirstWord(strings.TrimSpace(rest))
		_, numeric := number.Plain(weight)
		switch {
		case name == "" || weight != "" && (isHeading || !numeric):
			return g.Hinted
		case isHeading:
			heading, headings[name] = name, true
		case neighbours[name] == heading || strings.ContainsAny(name, ",;"):
			return g.Hinted
		default:
			_, whole := names.Whole(weight)
			neighbours[name], unlikeEdges = heading, unlikeEdges && !(whole && number.Is(name))
		}
	}
	recurring := 0
	for name := range headings {
		if _, found := neighbours[name]; found {
			recurring++
		}
	}
	return g.Hinted || len(neighbours) > 0 && len(headings) > 1 && (unlikeEdges && (recurring > 0 || len(headings) > 2) || 2*recurring >= len(headings) && len(headings) > 2)
}

// Multiline looks for NetworkX's lines of a node and a count, each followed by
// just that many neighbours.
func Multiline(g Glimpse) bool {
	_, rest := g.FirstLine("#")
	lines, _ := Glimpse{Head: rest[:min(len(rest), 64<<10)], Whole: g.Whole && len(rest) <= 64<<10}.lines(mostLines)
	due, blocks, dictionaries, lone, weighted := 0, 0, 0, 0, 0
	for _, line := range lines {
		_, last := LastWord(line)
		switch {
		case line[0] == '#':
		case due == 0:
			count, ok := names.Integer(last)
			due, blocks = count, blocks+1
			if !ok || last == line {
				return false
			}
		case strings.HasSuffix(line, "}"):
			due, dictionaries = due-1, dictionaries+1
		case last == line:
			due, lone = due-1, lone+1
		case number.Is(last):
			due, weighted = due-1, weighted+1
		default:
			return false
		}
	}
	return dictionaries > 0 && weighted == 0 || lone > 2 && blocks > 1 && weighted == 0 && (due == 0 || !g.Whole)
}

// LastWord parts a line at its last blank, comma or semicolon.
func LastWord(line string) (rest, word string) {
	end := strings.LastIndexAny(line, " \t,;")
	return strings.TrimSpace(line[:max(end, 0)]), line[end+1:]
}
