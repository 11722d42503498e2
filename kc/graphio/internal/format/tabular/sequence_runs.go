package tabular

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/number"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// readRows takes each row for a run, or each column if those are named for runs.
func (q sequence) readRows() error {
	first := q.firstState()
	isRun := func(name string) bool { return table.NamesRole(strings.TrimRight(name, "0123456789"), table.Subject) }
	byColumns := len(q.Header) > first && isRun(q.Header[first]) && isRun(q.Header[len(q.Header)-1])
	if byColumns {
		q.R.Note("Took each column for a run of states, from column %d on.", first+1)
	} else {
		q.R.Note("Took each row for a run of states, from column %d on. If they are in one column, name it with %s.", first+1, remedy.Name("state"))
	}
	runs := make([]reading.Run, max(len(q.Header), 1))
	for {
		more, err := q.Scan()
		if !more || err != nil {
			return fault.OnLine(q.Line, err)
		}
		if !byColumns && (!isPlace(string(q.Cells[0].Text)) || string(q.Cells[0].Text) == "[1]") {
			runs[0].Break()
		}
		for column := first; column < len(q.Cells) && (!byColumns || column < len(runs)); column++ {
			run := &runs[0]
			if byColumns {
				run = &runs[column]
			}
			state, err := q.Name(column)
			if err == nil {
				err = q.steps.Add(q.Line, run, state)
			}
			if err != nil {
				return fault.OnLine(q.Line, err)
			}
		}
	}
}

func countDistinct(cells []string) int {
	return len(slices.Compact(slices.Sorted(slices.Values(cells))))
}

// isPlace reports whether a cell is what R prints before each line of a vector, such as [31].
func isPlace(cell string) bool {
	return len(cell) > 2 && cell[0] == '[' && cell[len(cell)-1] == ']' && table.IsInteger(cell[1:len(cell)-1])
}

// firstState passes over the first columns if they tell the rows apart, or have none of the states.
func (q sequence) firstState() (first int) {
	if column, found := q.Roles[table.Subject]; found {
		first = column + 1
	} else if q.Rows.All(0, isPlace) {
		return 1
	}
	for last := q.Width() - 1; first < last-1 && len(q.Rows) > 2; first++ {
		cells := q.Rows.Column(first)
		names := countDistinct(cells) == len(cells) && (len(cells) > 12 || len(cells) > 3 && q.Rows.Counts(first) || q.Header != nil && table.IsIndexName(q.Heading(first)))
		if !names && q.Rows.Overlap(first, first+1)+q.Rows.Overlap(first, last) > 0 {
			break
		}
	}
	return first
}

// splitter returns how to part a run that is written as one word, such as A-B-B or a long line of letters. It is nil if the words are states.
func (q sequence) splitter() func([]byte) [][]byte {
	if q.Width() != 1 || 10*countDistinct(q.Rows.Column(0)) < 9*len(q.Rows) {
		return nil
	}
	for _, mark := range []string{"->", ">", "-", ""} {
		split := func(word []byte) [][]byte { return bytes.Split(word, []byte(mark)) }
		states, count := map[string]bool{}, 0
		for _, row := range q.Rows {
			word := strings.Join(row.Cells, " ")
			for _, state := range split([]byte(word[:min(len(word), 2000)])) {
				states[string(state)], count = true, count+1
			}
		}
		if count >= map[bool]int{false: 4, true: 20}[mark == ""]*len(q.Rows) && 2*len(states) <= count {
			return split
		}
	}
	return nil
}

func (q sequence) readWords(split func([]byte) [][]byte) error {
	q.R.Note("Took each line for a run of states.")
	for {
		more, err := q.Scan()
		if !more || err != nil {
			return err
		}
		var run reading.Run
		for _, state := range split(q.Cells[0].Text) {
			if err := q.steps.Add(q.Line, &run, state); err != nil {
				return err
			}
		}
	}
}

// holdsPhrases reports whether each line is one of a few states, whose names hold spaces.
func (q sequence) holdsPhrases() bool {
	lines, most := map[string]bool{}, 0
	for _, row := range q.Rows {
		most = max(most, len(row.Cells))
		if lines[strings.Join(row.Cells, " ")] = true; number.Is(row.Cell(0)) {
			return false
		}
	}
	return q.Separator == table.Blanks && q.R.Options.Separator == "" && len(q.Roles) == 0 && len(q.Header) < 2 && most > 1 && most < 5 && 2*len(lines) <= len(q.Rows)
}

func (q sequence) readPhrases() error {
	q.R.Note("Took each line for one state. If its words are several, use %s.", remedy.Set("separator", "space"))
	var run reading.Run
	for before := 0; ; before = q.Line {
		more, err := q.Scan()
		if !more || err != nil {
			return err
		}
		if q.Line > before+1 {
			run.Break()
		}
		var words [][]byte
		for _, cell := range q.Cells {
			words = append(words, cell.Text)
		}
		if err := q.steps.Add(q.Line, &run, bytes.Join(words, []byte(" "))); err != nil {
			return err
		}
	}
}

// readArrays reads states between brackets, as JSON and Python write them. Each closing bracket ends a run.
func readArrays(r *reading.Reading, steps *reading.Steps) error {
	r.SetFormat("json")
	var run reading.Run
	var state []byte
	var quote byte
	for depth := 0; ; {
		c, err := r.Text.ReadByte()
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return steps.Finish()
		case errors.Is(err, io.EOF):
			return fault.CutShort(r.Text.Number(), "the array ends before all its brackets are closed")
		case err != nil:
			return err
		case len(state) > 1000 || quote == 0 && (c == '{' || c == '.' && string(state) == ".."):
			return fault.At(r.Text.Number(), "this is not a whole array of states").Fix("Write every state as a number or a word, or save them in one column")
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote != 0 || c > ' ' && c != ',' && c != '[' && c != ']':
			state = append(state, c)
		default:
			if len(state) > 0 {
				if err := steps.Add(r.Text.Number(), &run, state); err != nil {
					return err
				}
			}
			state = state[:0]
			switch c {
			case '[':
				depth++
			case ']':
				depth--
				run.Break()
			}
		}
	}
}
