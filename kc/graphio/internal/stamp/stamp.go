// Package stamp reads dates and times as people spell them.
package stamp

import (
	"strconv"
	"strings"
	"time"
)

// Order is the order of the numbers in a date such as 01/02/03.
type Order int

// The orders.
const (
	DayFirst Order = iota
	MonthFirst
	YearFirst
)

// OrderNamed returns the order that an option such as "mdy" gives, or DayFirst if it gives none.
func OrderNamed(option string) (order Order, given bool) {
	order, given = map[string]Order{"dmy": DayFirst, "mdy": MonthFirst, "ymd": YearFirst}[option]
	return order, given
}

// Stamp is a date, a time of day, or both, taken apart.
type Stamp struct {
	date    []string // three numbers, or two beside a month's name; or none
	month   int      // if it was named
	dotted  bool     // as in 31.12.2024, which never has the month first
	seconds float64  // since midnight, less the zone's offset
	Clock   bool     // it has a time of day
	Zoned   bool
}

// HasDate reports whether the stamp names a day.
func (s Stamp) HasDate() bool { return len(s.date) > 0 }

// Is reports whether a cell is a date or a time of day.
func Is(cell string) bool {
	s, ok := Parse(cell)
	if !ok {
		return false
	}
	for order := range YearFirst + 1 {
		if _, ok := s.Seconds(order); ok {
			return true
		}
	}
	return false
}

// IsEpoch reports whether a cell is a plausible count of seconds since 1970, or
// of thousandths, millionths or billionths of them.
func IsEpoch(cell string) bool {
	x, err := strconv.ParseFloat(cell, 64)
	return err == nil && EpochUnit(x) > 0
}

// EpochUnit returns how many of x's units make a second, if x is then a time
// between 1990 and 2040, and otherwise 0.
func EpochUnit(x float64) float64 {
	for _, unit := range [...]float64{1, 1e3, 1e6, 1e9} {
		if 6.3e8 <= x/unit && x/unit <= 2.21e9 {
			return unit
		}
	}
	return 0
}

// Seconds returns the time since 1970, or since midnight if there is no date.
// The order applies where the spelling leaves it open. A time with no zone is
// taken as UTC. ok is false if the calendar has no such day.
func (s Stamp) Seconds(order Order) (seconds float64, ok bool) {
	if !s.HasDate() {
		return s.seconds, true
	}
	var y, m, d string
	switch p := s.date; {
	case s.month > 0 && (len(p[0]) == 4 || order == YearFirst && len(p[1]) < 4):
		y, m, d = p[0], strconv.Itoa(s.month), p[1]
	case s.month > 0:
		d, m, y = p[0], strconv.Itoa(s.month), p[1]
	case len(p[0]) == 4 || order == YearFirst:
		y, m, d = p[0], p[1], p[2]
	case order == DayFirst || s.dotted:
		d, m, y = p[0], p[1], p[2]
	default:
		m, d, y = p[0], p[1], p[2]
	}
	year, month, day := atoi(y), atoi(m), atoi(d)
	if len(y) == 2 {
		year = 1969 + (year+31)%100 // as POSIX has it
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	ok = (len(y) == 2 || len(y) == 4) && len(d) <= 2 && int(date.Month()) == month && date.Day() == day
	return float64(date.Unix()) + s.seconds, ok
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// digits splits s after its leading digits.
func digits(s string) (number, rest string) {
	i := 0
	for i < len(s) && isDigit(s[i]) {
		i++
	}
	return s[:i], s[i:]
}

// letters splits s after its leading lower-case letters.
func letters(s string) (word, rest string) {
	rest = strings.TrimLeft(s, "abcdefghijklmnopqrstuvwxyz")
	return s[:len(s)-len(rest)], rest
}

// IsCompactDate accepts 20240301 and 20240301093000.
func IsCompactDate(cell string) bool {
	return (len(cell) == 8 || len(cell) == 14) && strings.Trim(cell, "0123456789") == "" && (cell[:2] == "19" || cell[:2] == "20") && Is(cell[:8]+"T"+cell[8:])
}
