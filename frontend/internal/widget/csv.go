package widget

import (
	"bytes"
	"encoding/csv"
	"strconv"
)

// CSV writes rows for a download. Users' text in them must have passed safe.Cell.
func CSV(rows [][]string) []byte {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer takes every write
	return text.Bytes()
}

// Shortest writes x for a program to read back, with all its digits.
func Shortest(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
