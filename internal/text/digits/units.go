package digits

// Percent writes a share as a percentage, to so many significant digits.
func Percent(share float64, digits int) string { return Significant(100*share, digits) + "%" }

// Seconds writes a duration to two digits, in the unit that a person would use.
func Seconds(seconds float64) string {
	switch {
	case seconds < 0.995:
		return Significant(1000*seconds, 2) + " ms"
	case seconds < 99.5:
		return Significant(seconds, 2) + " s"
	case seconds < 99.5*60:
		return Significant(seconds/60, 2) + " min"
	case seconds < 48*3600:
		return Significant(seconds/3600, 2) + " h"
	}
	return Significant(seconds/86400, 2) + " days"
}

// Roughly writes a count to two digits, as "960 million".
func Roughly(count float64) string {
	scale := ""
	for _, next := range []string{" thousand", " million", " billion", " trillion"} {
		if count < 995 {
			break
		}
		count, scale = count/1000, next
	}
	return Significant(count, 2) + scale
}
