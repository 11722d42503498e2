// Package widget holds the small parts that views share: fields, charts,
// progress, and the way that numbers are written. They have no state.
package widget

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/twoforest/twoforest/internal/text/digits"
)

// Count writes a whole number with commas: 1,089,451.
func Count[T ~int | ~int32 | ~int64](n T) string { return group(strconv.FormatInt(int64(n), 10)) }

// Plural writes a count and its noun: "1 tree", "4,096 trees".
func Plural[T ~int | ~int32 | ~int64](n T, noun string) string {
	return Count(n) + " " + digits.Noun(int(n), noun)
}

// Digits writes x to so many significant digits, without trailing zeros after
// the point.
func Digits(x float64, significant int) string {
	switch {
	case math.IsInf(x, 1):
		return "∞"
	case math.IsInf(x, -1):
		return "−∞"
	}
	return group(digits.Significant(x, significant))
}

// Signed is [Digits] for a change, with a sign either way.
func Signed(x float64, significant int) string {
	if x > 0 {
		return "+" + Digits(x, significant)
	}
	return Digits(x, significant)
}

// Within writes x only as far as its error, the half-width of its interval,
// supports. With no error it writes ten digits.
func Within(x, radius float64) string {
	value, _ := digits.Round(x, radius)
	return group(value)
}

// Radius writes the half-width of an interval, to go with [Within].
func Radius(radius float64) string {
	_, text := digits.Round(0, radius)
	return group(text)
}

// Brief writes κ where there is little room: six digits if it is exact, and else with its error.
func Brief(kemeny, radius float64, exact bool) string {
	if exact {
		return Digits(kemeny, 6)
	}
	return Within(kemeny, radius) + " ± " + Radius(radius)
}

// Percent writes a share as a percentage of three digits at most.
func Percent(share float64) string { return Digits(100*share, 3) + "%" }

// Seconds writes a duration as roughly as a person would say it.
func Seconds(seconds float64) string { return digits.Seconds(seconds) }

// Sentence makes a message of the library read as the page's other text does.
func Sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	if 'a' <= first && first <= 'z' { // not κ, whose capital means something else
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	if strings.HasSuffix(text, ".") || strings.HasSuffix(text, "…") {
		return text
	}
	return text + "."
}

// group gives a number its commas, and a true minus sign.
func group(number string) string {
	if size, negative := strings.CutPrefix(digits.Group(number), "-"); negative {
		return "−" + size
	}
	return digits.Group(number)
}
