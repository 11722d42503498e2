// Package digits writes numbers for people: counts, times, and estimates only as
// far as their error supports. All rounding for display is here.
package digits

import (
	"math"
	"strconv"
	"strings"
)

// exactDigits is how many significant digits an exact value is shown with.
const exactDigits = 10

// Exact writes a value that has only rounding errors.
func Exact(value float64) string { return Significant(value, exactDigits) }

// Significant writes x to so many significant digits, without trailing zeros
// after the point. Only a tiny or a huge number gets an exponent.
func Significant(x float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // It reads what it wrote.
	if size := math.Abs(rounded); size != 0 && (size < 1e-5 || size >= 1e15) {
		return strconv.FormatFloat(rounded, 'e', -1, 64)
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

var shortExponent = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Compact is [Significant] for a narrow place, such as a label in a figure. It
// takes an exponent sooner, and never rounds a whole part that it writes out.
func Compact(x float64, digits int) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size >= 1e6 || size < 1e-3:
		return shortExponent.Replace(strconv.FormatFloat(x, 'e', digits-2, 64))
	case size >= math.Pow10(digits-1):
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return Significant(x, digits)
}

// PlusMinus writes an estimate as "30200 ± 300".
func PlusMinus(value, radius float64) string {
	v, r := Round(value, radius)
	return v + " ± " + r
}

// Round writes a radius with two significant digits, rounded up, and the value
// to the same decimal place.
func Round(value, radius float64) (string, string) {
	switch {
	case math.IsInf(radius, 0) || math.IsNaN(radius):
		return strconv.FormatFloat(value, 'g', 3, 64), "∞"
	case radius <= 0:
		return Exact(value), "0"
	}
	place := int(math.Floor(math.Log10(radius))) - 1
	units := math.Ceil(radius/math.Pow10(place) - 1e-9)
	if units >= 100 {
		place, units = place+1, 10
	}
	return write(math.Round(value/math.Pow10(place)), place), write(units, place)
}

// write returns units·10^place.
func write(units float64, place int) string {
	x := float64(units*math.Pow10(place)) + 0 // Adding 0 turns −0 into 0.
	if math.Abs(x) >= 1e15 || place < -15 {
		length := len(strconv.FormatFloat(math.Abs(units), 'f', 0, 64))
		return strconv.FormatFloat(x, 'e', min(length, 17)-1, 64)
	}
	return strconv.FormatFloat(x, 'f', max(-place, 0), 64)
}
