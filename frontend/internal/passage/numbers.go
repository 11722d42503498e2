package passage

import (
	"strconv"
	"strings"
	"unicode"
)

// largestEntry keeps the sum of a whole matrix finite.
const largestEntry = 1e300

// parseEntry reads 0.25, 1/4 or 25%. Nothing is 0.
func parseEntry(typed string) (value float64, ok bool) {
	typed = strings.TrimSpace(typed)
	if typed == "" {
		return 0, true
	}
	if hundredths, found := strings.CutSuffix(typed, "%"); found {
		typed = hundredths + "/100"
	}
	above, below, found := strings.Cut(typed, "/")
	if !found {
		below = "1"
	}
	a, aErr := strconv.ParseFloat(strings.TrimSpace(above), 64)
	b, bErr := strconv.ParseFloat(strings.TrimSpace(below), 64)
	return a / b, aErr == nil && bErr == nil && a >= 0 && b > 0 && a/b <= largestEntry
}

// splitBlock cuts text into rows of cells, as a spreadsheet, a CSV file or a program writes them.
// It gives at least one cell.
func splitBlock(text string) (block [][]string) {
	for line := range strings.Lines(text) {
		line = strings.Trim(line, "\r\n []()")
		line = strings.TrimRight(line, "]),;")
		if line != "" {
			block = append(block, splitRow(line))
		}
	}
	if block == nil {
		return [][]string{{text}}
	}
	return block
}

func splitRow(line string) []string {
	_, single := parseEntry(line)
	before, after, _ := strings.Cut(line, ",")
	switch {
	case strings.Contains(line, "\t"):
		return strings.Split(line, "\t")
	case single:
		return []string{line}
	case strings.Contains(line, ";"):
		return strings.Split(line, ";")
	case strings.Contains(line, ", "):
		return strings.Split(line, ", ")
	case strings.Contains(line, " "):
		return strings.Fields(line)
	case isWhole(before) && (isWhole(after) || isThousands(after)):
		return []string{line} // 0,25 and 1,000,000 may each be one number.
	}
	return strings.Split(line, ",")
}

func isWhole(text string) bool { return strings.TrimFunc(text, unicode.IsDigit) == "" }

func isThousands(text string) bool {
	for group := range strings.SplitSeq(text, ",") {
		if whole, _, _ := strings.Cut(group, "."); len(whole) != 3 || !isWhole(whole) {
			return false
		}
	}
	return true
}
