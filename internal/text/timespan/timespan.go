// Package timespan reads lengths of time as people type them.
package timespan

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

const day = 24 * 60 * 60

var units = map[string]float64{
	"ns": 1e-9, "us": 1e-6, "µs": 1e-6, "ms": 1e-3, "s": 1, "sec": 1, "second": 1, "seconds": 1,
	"m": 60, "min": 60, "minute": 60, "minutes": 60, "h": 3600, "hour": 3600, "hours": 3600,
	"d": day, "day": day, "days": day, "w": 7 * day, "week": 7 * day, "weeks": 7 * day,
}

// Parse returns the seconds in a positive length such as "90s", "1h30m" or
// "7 days". A bare number is seconds.
func Parse(text string) (float64, error) {
	seconds, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		seconds = sum(strings.TrimSpace(text))
	}
	if !(seconds > 0) || math.IsInf(seconds, 0) {
		return 0, fmt.Errorf("%q is not a length of time: write one like 90s, 5m, 1h30m, 7d or 2w, or a number of seconds", text)
	}
	return seconds, nil
}

// sum adds up numbers that each have a unit, or returns 0.
func sum(text string) (seconds float64) {
	numbers := strings.FieldsFunc(text, unicode.IsLetter)
	names := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	if len(numbers) != len(names) || strings.IndexFunc(text, unicode.IsLetter) == 0 {
		return 0
	}
	for i, name := range names {
		x, err := strconv.ParseFloat(strings.TrimSpace(numbers[i]), 64)
		if err != nil || x < 0 || units[name] == 0 {
			return 0
		}
		seconds += float64(x * units[name])
	}
	return seconds
}
