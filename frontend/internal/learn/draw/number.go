package draw

import (
	"math"
	"strconv"
	"strings"
)

// Number writes x to four significant digits, or whole if it has more.
func Number(x float64) string { return digits(x, 4) }

// Short writes x to three significant digits, for narrow places.
func Short(x float64) string { return digits(x, 3) }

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
	return strings.Replace(strconv.FormatFloat(x, 'f', decimals, 64), "-", "−", 1)
}

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

func digits(x float64, significant int) string {
	var text string
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size >= 1e6 || size < 1e-3:
		text = shortExponent.Replace(strconv.FormatFloat(x, 'e', significant-2, 64))
	case size >= math.Pow10(significant-1):
		text = strconv.FormatFloat(x, 'f', 0, 64)
	default:
		text = strconv.FormatFloat(x, 'g', significant, 64)
	}
	return strings.ReplaceAll(text, "-", "−")
}
