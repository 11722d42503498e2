package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// table holds measurements. A cell is a float64, an int or some text. NaN is a
// measurement that could not be made, and is written as an empty cell.
type table struct {
	name    string
	columns []string
	rows    [][]any
	chart   *chart // nil for no plot
}

func (t *table) add(cells ...any) { t.rows = append(t.rows, cells) }

// measured turns the 0 that a race gives for "unknown" into NaN.
func measured(x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return x
}

// cell returns "" for the column "".
func (t *table) cell(row []any, column string) any {
	if column == "" {
		return ""
	}
	return row[slices.Index(t.columns, column)]
}

// distinct returns the texts in a column, in the order of their first rows.
func (t *table) distinct(column string) []string {
	var texts []string
	for _, row := range t.rows {
		if text := fmt.Sprint(t.cell(row, column)); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

func (t *table) csv() []byte {
	records := [][]string{t.columns}
	for _, row := range t.rows {
		var record []string
		for _, cell := range row {
			record = append(record, cellText(cell))
		}
		records = append(records, record)
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(records) // A buffer does not fail.
	return text.Bytes()
}

func cellText(cell any) string {
	switch cell := cell.(type) {
	case float64:
		if math.IsNaN(cell) {
			return ""
		}
		return strconv.FormatFloat(cell, 'g', 7, 64)
	case string:
		// A spreadsheet would run a file's name as a formula.
		if strings.IndexAny(cell, "=+-@\t\r") == 0 {
			return "'" + cell
		}
	}
	return fmt.Sprint(cell)
}
