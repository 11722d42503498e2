package recognise

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// Bracketed returns the rows of a matrix as Python, NumPy, R or MATLAB print or assign one, such as
// [[0.7, 0.3], [0.1, 0.9]] or P = [0.7 0.3; 0.1 0.9], and their format. A narrow one of whole numbers may be a list of
// edges. Unless it is known to be a chain, that is left to the reader of JSON, or of tables.
func Bracketed(g Glimpse, isChain bool) (rows []byte, format string, found bool) {
	head := bytes.TrimSpace(g.Head)
	if !g.Whole || !bytes.ContainsAny(head[:min(len(head), 400)], "[(") {
		return nil, "", false
	}
	if rows := printedByR(head); rows != nil {
		return rows, "matrix", true
	}
	text := unwrap(head)
	if !bytes.HasPrefix(text, []byte("[")) || !bytes.HasSuffix(text, []byte("]")) || bytes.Count(text, []byte("[")) != bytes.Count(text, []byte("]")) {
		return nil, "", false
	}
	nested, ends := bytes.Count(text, []byte("[")) > 1, ";\n]"
	if nested {
		ends = "]"
	}
	var widths []int
	fractional := false
	for row := range bytes.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(ends, r) }) {
		cells := bytes.FieldsFunc(row, func(r rune) bool { return r <= ' ' || r == ',' || r == '[' })
		for i, cell := range cells {
			_, whole := names.Whole(string(cell))
			if _, ok := number.Fraction(string(cell)); !ok && !number.Is(string(cell)) {
				return nil, "", false
			}
			fractional = fractional || i < 2 && !whole
		}
		if len(cells) > 0 {
			widths, rows = append(widths, len(cells)), append(append(rows, bytes.Join(cells, []byte{'\t'})...), '\n')
		}
	}
	switch wrapped := len(text) != len(head); {
	case len(widths) < 2:
		return nil, "", false
	case fractional || widths[0] > 3 || !nested || (isChain || wrapped || !bytes.Contains(text, []byte(","))) && widths[0] == len(widths):
		return rows, "matrix", true
	default:
		return rows, "edges", wrapped
	}
}

// unwrap takes off imports, prompts, comments, an assignment, and the call that makes an array of the rows.
func unwrap(text []byte) []byte {
	code, whole := text, text
	for {
		line, rest, _ := bytes.Cut(code, []byte("\n"))
		prompt := bytes.HasPrefix(line, []byte(">")) && !bytes.ContainsAny(line, "[(")
		if !prompt && !slices.ContainsFunc([]string{"#", "%", "import ", "from numpy", "library("}, func(start string) bool { return bytes.HasPrefix(line, []byte(start)) }) {
			break
		}
		code = bytes.TrimSpace(rest)
	}
	text = bytes.TrimLeft(code, "> ")
	if name, value, found := bytes.Cut(bytes.Replace(text[:len(text):len(text)], []byte("<-"), []byte("="), 1), []byte("=")); found && isName(bytes.TrimSpace(name)) {
		text = nil
		for line := range bytes.Lines(value) {
			if comment := bytes.IndexAny(line, "#%"); comment >= 0 {
				line = append(line[:comment:comment], '\n')
			}
			if trimmed := bytes.TrimSpace(line); bytes.HasSuffix(trimmed, []byte("...")) { // MATLAB's line goes on.
				line = trimmed[:len(trimmed)-3]
			}
			text = append(text, line...)
		}
		text = statement(bytes.TrimSpace(text))
	}
	call, arguments, found := bytes.Cut(text, []byte("("))
	if !found || !isName(call) || !bytes.HasSuffix(arguments, []byte(")")) { // More code might change the matrix.
		return text
	}
	if start, end := bytes.IndexByte(arguments, '['), bytes.LastIndexByte(arguments, ']'); start >= 0 && start < end && len(bytes.TrimSpace(arguments[:start])) == 0 {
		return arguments[start : end+1]
	}
	if quoted := bytes.TrimSuffix(arguments, []byte(")")); bytes.IndexAny(quoted, `'"`) == 0 { // as in np.matrix('1 2; 3 4')
		return slices.Concat([]byte("["), bytes.Trim(quoted, `'"`), []byte("]"))
	}
	return madeByR(string(call), string(arguments), whole)
}

// statement leaves out what follows the first brackets, if that only names or shows the matrix.
func statement(code []byte) []byte {
	depth := 0
	for i, c := range code {
		switch c {
		case '(', '[':
			depth++
		case ')', ']':
			if depth--; depth > 0 {
				continue
			}
			for rest := range bytes.FieldsFuncSeq(code[i+1:], func(r rune) bool { return r == ';' || r == '\n' }) {
				if call, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte("(")); !slices.Contains([]string{"", "print", "disp", "rownames", "colnames", "dimnames"}, string(call)) {
					return code
				}
			}
			return code[:i+1]
		}
	}
	return code
}

func isName(word []byte) bool {
	return len(word) > 0 && !bytes.ContainsFunc(word, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.' })
}

// madeByR gives in brackets the rows of rbind(c(…), …) or of a square matrix(c(…), …), and otherwise the text.
func madeByR(call, arguments string, text []byte) []byte {
	var vectors []string
	for _, part := range strings.Split(arguments, "c(")[1:] {
		vector, _, _ := strings.Cut(part, ")")
		vectors = append(vectors, vector)
	}
	if call == "rbind" {
		return []byte("[[" + strings.Join(vectors, "],[") + "]]")
	}
	if call != "matrix" || vectors == nil {
		return text
	}
	cells := strings.Split(vectors[0], ",")
	n, tight := int(math.Round(math.Sqrt(float64(len(cells))))), strings.Join(strings.Fields(arguments), "")
	byRow := slices.ContainsFunc([]string{"byrow=T", ",TRUE", ",T)", ",T,"}, func(word string) bool { return strings.Contains(tight, word) })
	if n*n != len(cells) {
		return text
	}
	rows := make([]string, n)
	for k, cell := range cells {
		row := k % n
		if byRow {
			row = k / n
		}
		rows[row] += cell + ","
	}
	return []byte("[[" + strings.Join(rows, "],[") + "]]")
}

// printedByR returns the table of a matrix whose rows R calls [1,], or whose columns [,1]. R prints a wide one in blocks.
func printedByR(text []byte) (table []byte) {
	lines := strings.Split(string(text), "\n")
	if strings.HasPrefix(lines[0], "> ") { // the prompt
		lines = lines[1:]
	}
	if len(lines) < 3 || !strings.HasPrefix(strings.TrimSpace(lines[0]), "[,1]") && !strings.HasPrefix(strings.TrimSpace(lines[1]), "[1,] ") {
		return nil
	}
	var columns, labels []string
	entries, width := map[string][]string{}, -1
	for _, line := range lines {
		switch cells := strings.Fields(line); {
		case len(cells) == 0:
		case len(cells) != width+1 || width < 0 || line[0] == ' ' && !strings.HasSuffix(cells[0], ",]"):
			columns, width = append(columns, cells...), len(cells)
		default:
			if entries[cells[0]] == nil {
				labels = append(labels, cells[0])
			}
			entries[cells[0]] = append(entries[cells[0]], cells[1:]...)
		}
	}
	names := columns
	if strings.HasPrefix(columns[0], "[,") {
		names = labels
	}
	named := len(labels) == len(columns) && !strings.HasPrefix(names[0], "[")
	if named {
		table = []byte("\t" + strings.Join(names, "\t") + "\n")
	}
	for i, label := range labels {
		if named {
			table = append(table, names[i]+"\t"...)
		}
		table = append(table, strings.Join(entries[label], "\t")+"\n"...)
	}
	return table
}
