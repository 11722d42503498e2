package digits

import (
	"strconv"
	"strings"
)

// Noun returns a noun as it follows the count: "tree" after 1, and else "trees".
func Noun(count int, noun string) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}

// Counted writes a count and its noun: "1 tree", "4096 trees".
func Counted(count int, noun string) string { return strconv.Itoa(count) + " " + Noun(count, noun) }

// Group puts commas between the thousands of a number's whole part.
func Group(number string) string {
	start, end := len(number)-len(strings.TrimPrefix(number, "-")), strings.IndexAny(number+".", ".e")
	for at := end - 3; at > start; at -= 3 {
		number = number[:at] + "," + number[at:]
	}
	return number
}
