package draw

import (
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/text/digits"
)

// Number writes x to four significant digits, or whole if it has more.
func Number(x float64) string { return trueMinus(digits.Compact(x, 4)) }

// Short writes x to three significant digits, for narrow places.
func Short(x float64) string { return trueMinus(digits.Compact(x, 3)) }

// Signed is [Number] with a sign even if x is positive.
func Signed(x float64) string {
	if x > 0 {
		return "+" + Number(x)
	}
	return Number(x)
}

// Fixed writes x with the given number of decimals, so that a value that keeps
// changing keeps its width.
func Fixed(x float64, decimals int) string {
	return trueMinus(strconv.FormatFloat(x, 'f', decimals, 64))
}

func trueMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }
