package table

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// separators are in order of trust: a tab is seldom part of a name or a number,
// and a comma often is.
var separators = [...]struct {
	name string
	char byte
}{{"tab", '\t'}, {"semicolon", ';'}, {"pipe", '|'}, {"comma", ','}, {"space", Blanks}}

// SeparatorName returns the option that stands for a separator.
func SeparatorName(char byte) string {
	for _, s := range separators {
		if s.char == char {
			return s.name
		}
	}
	return string(rune(char))
}

func separatorNamed(name string) (byte, error) {
	for _, s := range separators {
		if strings.EqualFold(s.name, name) {
			return s.char, nil
		}
	}
	switch {
	case name == "" || name == "auto":
		return 0, nil
	case name == `\t`:
		return '\t', nil
	case len(name) == 1 && name[0] < 0x80 && !strings.ContainsAny(name, "\"\r\n\x00"):
		return name[0], nil
	}
	return 0, fault.Option("separator", name, "Use comma, semicolon, tab, pipe, space, or one ASCII character")
}

// takeSeparatorLine obeys a first line such as "sep=;", which Excel understands.
func (t *Table) takeSeparatorLine(head []byte) {
	line, _, _ := bytes.Cut(head, []byte{'\n'})
	line = bytes.Trim(line, `"`)
	if len(line) >= 5 && bytes.EqualFold(line[:4], []byte("sep=")) && len(bytes.Trim(line[5:], `",; `)) == 0 {
		t.Separator, t.skip = cmp.Or(t.Separator, line[4]), max(t.skip, 1)
	}
}

// sampleLines returns the first lines that are neither blank nor comments.
func (t *Table) sampleLines(head []byte) [][]byte {
	const mostLines, mostBytes = 200, 200 << 10
	var lines [][]byte
	number, size := 0, 0
	for line := range bytes.Lines(head) {
		if number++; number > t.skip && !t.passOver(line) {
			lines = append(lines, bytes.TrimSuffix(line, []byte{'\n'}))
			size += len(line)
			if len(lines) == mostLines || size > mostBytes {
				break
			}
		}
	}
	return lines
}

// hasHashtags reports whether "#name" is the second cell of some line, where it
// can't begin a comment.
func (t *Table) hasHashtags(head []byte) bool {
	if bytes.IndexByte(head, '#') < 0 {
		return false
	}
	for line := range bytes.Lines(head) {
		if line = text.Trim(line); len(line) == 0 || line[0] == '%' || line[0] == '#' && !isHashtag(line) {
			continue
		}
		end := bytes.IndexAny(line, "\t;|,")
		if end < 0 {
			end = bytes.IndexByte(line, ' ')
		}
		second := bytes.TrimLeft(line[end+1:], " \t")
		if end > 0 && isHashtag(second) && !isSheetError(second) && !NamesEnds(words(string(line))) {
			return true
		}
	}
	return false
}

func words(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune("\t;|, ", r) })
}

// A trial is the sample split by one separator.
type trial struct {
	separator byte
	rows      Sample
	split     float64 // the share of lines that it splits
	even      float64 // the share that it splits into the commonest number of cells
}

func (t *Table) try(separator byte, lines [][]byte) trial {
	s := Scanner{Dialect: t.Dialect}
	s.Separator = separator
	result := trial{separator: separator}
	for _, line := range lines {
		if separator != Blanks {
			line = withoutDictionary(line)
		}
		if separator != Blanks && !outsideQuotes(line, separator) {
			s.Cells = []Cell{{Text: line}}
		} else if !s.Split(line) {
			s.Cells = append(s.Cells, Cell{})
		}
		result.rows = append(result.rows, s.row())
	}
	width := result.rows.Width()
	for _, row := range result.rows {
		if len(row.Cells) > 1 {
			result.split++
			if len(row.Cells) == width {
				result.even++
			}
		}
	}
	result.split /= float64(len(lines))
	result.even /= float64(len(lines))
	return result
}

func outsideQuotes(line []byte, separator byte) bool {
	quoted := false
	for _, c := range line {
		if quoted = quoted != (c == '"'); !quoted && c == separator {
			return true
		}
	}
	return false
}

// withoutDictionary drops the attributes, and their commas, from a line of NetworkX's.
func withoutDictionary(line []byte) []byte {
	if i := bytes.Index(line, []byte(" {")); i > 0 && bytes.HasSuffix(line, []byte{'}'}) {
		return line[:i]
	}
	return line
}

// guessSeparator takes the separator that shows a header, or else the one that
// splits most lines evenly. Blanks come last, because names hold spaces.
func (t *Table) guessSeparator(lines [][]byte) byte {
	if len(lines) == 0 {
		return Blanks
	}
	// A rare separator must show a header, and split the next line just as often.
	for _, rare := range []byte("#^~:") {
		if count := bytes.Count(lines[0], []byte{rare}); count > 0 && len(lines) > 1 && count == bytes.Count(lines[1], []byte{rare}) && !bytes.ContainsAny(lines[0], "\t;|, ") {
			if cells := strings.Split(string(lines[0]), string(rune(rare))); NamesEnds(cells) || len(plainPairs(cells)) > 0 {
				return rare
			}
		}
	}
	blanks := t.try(Blanks, lines)
	var trials []trial
	for _, s := range separators[:len(separators)-1] {
		trial := t.try(s.char, lines)
		if i := trial.rows.namedHeader(); i >= 0 && (i+1 == len(lines) || bytes.ContainsAny(lines[i+1], string(rune(s.char))+`"`)) {
			return s.char
		}
		if trial.split >= 0.5 && !blanks.explains(trial) {
			trials = append(trials, trial)
		}
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.even, a.even) })
	trials = append(trials, blanks)
	best := trials[0]
	if best.rows.Overlap(0, 1) > 0 || best.rows.Overlap(1, 2) > 0 {
		return best.separator
	}
	for _, other := range trials[1:] {
		if other.even >= best.even && other.rows.Overlap(0, 1) >= 0.2 {
			t.note("Split the columns at each %s, though every %s would do too. To change that, use %s.",
				SeparatorName(other.separator), SeparatorName(best.separator), remedy.Name("separator"))
			return other.separator
		}
	}
	return best.separator
}

// explains reports whether splitting at blanks accounts for another separator:
// tabs that are mixed with spaces, or the decimal commas of a third column.
func (blanks trial) explains(other trial) bool {
	switch other.separator {
	case '\t':
		numbers := !slices.ContainsFunc(blanks.rows, func(row Row) bool { return !Every(row.Cells, number.Is) })
		return blanks.even == 1 && (numbers || other.even < 1 && blanks.rows.Width() <= max(3, other.rows.Width()))
	case ',':
		return !slices.ContainsFunc(blanks.rows, func(row Row) bool {
			for i, cell := range row.Cells {
				if strings.Contains(cell, ",") && (i < 2 || !number.Is(cell)) {
					return true
				}
			}
			return false
		})
	}
	return false
}
