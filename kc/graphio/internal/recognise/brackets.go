package recognise

import (
	"bytes"
	"strings"

	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
)

// Bracketed returns the rows of a matrix as Python, NumPy, R or MATLAB write one, such as
// [[0.7, 0.3], [0.1, 0.9]] or [0.7 0.3; 0.1 0.9]. A small one of whole numbers may be a list of
// edges in JSON, and is left to that reader unless it is known to be a chain.
func Bracketed(g Glimpse, isChain bool) (rows []byte, found bool) {
	text := unwrap(bytes.TrimSpace(g.Head))
	if !g.Whole || !bytes.HasPrefix(text, []byte("[")) || !bytes.HasSuffix(text, []byte("]")) || bytes.Count(text, []byte("[")) != bytes.Count(text, []byte("]")) {
		return nil, false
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
				return nil, false
			}
			fractional = fractional || i < 2 && !whole
		}
		if len(cells) > 0 {
			widths, rows = append(widths, len(cells)), append(append(rows, bytes.Join(cells, []byte{'\t'})...), '\n')
		}
	}
	return rows, len(widths) > 1 && (fractional || widths[0] > 3 || !nested || isChain && widths[0] == len(widths))
}

// unwrap takes off NumPy's array(…), and R's row and column numbers, such as [1,] and [,1].
func unwrap(text []byte) []byte {
	if inner, found := bytes.CutPrefix(bytes.TrimPrefix(text, []byte("np.")), []byte("array(")); found {
		return bytes.TrimSuffix(inner, []byte(")"))
	}
	if !bytes.HasPrefix(text, []byte("[,1]")) {
		return text
	}
	rows := []byte("[")
	for _, line := range bytes.Split(text, []byte("\n"))[1:] {
		_, entries, found := bytes.Cut(line, []byte(",]"))
		if !found { // a matrix too wide for R to print in one piece
			return text
		}
		rows = append(append(rows, entries...), ';')
	}
	return append(rows, ']')
}
