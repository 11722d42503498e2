// Package number reads numbers as spreadsheets in any country write them.
package number

import (
	"errors"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/names"
	"github.com/twoforest/twoforest/kc/graphio/internal/text"
)

// Plain reads a number as programs write it, with a decimal point. One that is
// too large is infinite.
func Plain[T string | []byte](cell T) (float64, bool) {
	if value, ok := names.Integer(cell); ok {
		return float64(value), true
	}
	x, err := strconv.ParseFloat(string(cell), 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

// Is reports whether a cell is a number in digits, in any country's style.
func Is(cell string) bool {
	if _, ok := names.Integer(cell); ok || cell == "" || 'A' <= cell[0] && cell[0] <= 'z' {
		return ok
	}
	_, ok := spell(cell)
	return ok
}

// Fraction reads "1/3" and "12.5%".
func Fraction(cell string) (float64, bool) {
	above, below, found := strings.Cut(cell, "/")
	if !found {
		above, found = strings.CutSuffix(cell, "%")
		below = "100"
		if !found {
			return 0, false
		}
	}
	s, ok := spell(strings.TrimSpace(above))
	divisor, whole := names.Integer(strings.TrimSpace(below))
	if !s.byPoint {
		s.point = s.comma
	} else if s.byComma && s.point != s.comma && strings.Contains(above, ",") {
		return 0, false // 1,234 can mean two things
	}
	return s.point / float64(divisor), ok && whole && divisor > 0
}

// Truth reads the words that programs write for 1 and 0.
func Truth[T string | []byte](cell T) (x float64, ok bool) {
	switch string(cell) {
	case "TRUE", "True", "true", "YES", "Yes", "yes":
		return 1, true
	case "FALSE", "False", "false", "NO", "No", "no":
		return 0, true
	}
	return 0, false
}

// A spelling holds a cell's value under each decimal mark that it allows.
type spelling struct {
	point, comma     float64
	byPoint, byComma bool
}

func spell(cell string) (s spelling, ok bool) {
	cell = strings.Map(func(r rune) rune {
		switch r {
		case '−':
			return '-'
		case '\u00a0', '\u202f', '\u2009', '\'', '’':
			return ' '
		}
		return text.Narrow(r)
	}, cell)
	if cell == "" || strings.Trim(cell, "0123456789+-., eE") != "" {
		return s, false
	}
	s.point, s.byPoint = withMarks(cell, ".", ",")
	s.comma, s.byComma = withMarks(cell, ",", ".")
	return s, s.byPoint || s.byComma
}

// withMarks reads a cell whose thousands are parted by spaces or by one mark.
func withMarks(cell, decimal, thousands string) (float64, bool) {
	whole, fraction, parted := strings.Cut(cell, decimal)
	if groups := strings.Split(strings.ReplaceAll(whole, " ", thousands), thousands); len(groups) > 1 {
		if first, ok := names.Integer(strings.TrimLeft(groups[0], "+-")); !ok || first == 0 || first > 999 {
			return 0, false
		}
		for _, group := range groups[1:] {
			if len(group) != 3 || strings.Trim(group, "0123456789") != "" {
				return 0, false
			}
		}
		whole = strings.Join(groups, "")
	}
	if parted {
		whole += "." + fraction
	}
	return Plain(whole)
}

// Column reads the numbers of one column. "1,234" and "1.234" can each mean two
// things, so it learns the decimal mark from the cells that can mean only one.
type Column struct {
	// Mark is "point" or "comma" if the user has said which.
	Mark string
	// Wary means that "1.234" is not safely a fraction, as in a file from a
	// country that writes decimal commas.
	Wary bool

	sawPoint, sawComma bool
	assumed            string // a cell that was read with a point for want of evidence
}

// Learn takes evidence from a cell ahead of its turn.
func (c *Column) Learn(cell string) {
	if s, ok := spell(cell); ok {
		c.learn(s)
	}
}

func (c *Column) learn(s spelling) {
	c.sawPoint = c.sawPoint || !s.byComma
	c.sawComma = c.sawComma || !s.byPoint
}

// SawComma reports whether decimal commas were found rather than asked for.
func (c *Column) SawComma() bool { return c.sawComma && c.Mark == "" }

// Read returns the value of a cell, which may be NaN or infinite. ok is false
// if it is no number; the error is for one that can mean two things.
func (c *Column) Read(cell []byte) (x float64, ok bool, err error) {
	if value, ok := names.Integer(cell); ok {
		return float64(value), true, nil
	}
	if c.Mark == "point" || c.Mark == "" && c.sawPoint && !c.sawComma {
		if x, ok := Plain(cell); ok {
			return x, true, nil
		}
	}
	s, ok := spell(string(cell))
	switch {
	case !ok:
		if x, ok = Plain(cell); !ok {
			x, ok = Fraction(string(cell))
		}
		return x, ok, nil
	case c.Mark == "point":
		return s.point, s.byPoint, nil
	case c.Mark == "comma":
		return s.comma, s.byComma, nil
	}
	x, err = c.choose(string(cell), s)
	return x, true, err
}

func (c *Column) choose(cell string, s spelling) (float64, error) {
	c.learn(s)
	switch {
	case !s.byPoint && c.assumed != "":
		return 0, twoReadings(c.assumed)
	case !s.byPoint:
		return s.comma, nil
	case !s.byComma || s.point == s.comma || c.sawPoint && !c.sawComma:
		return s.point, nil
	case c.sawComma && !c.sawPoint:
		return s.comma, nil
	case !c.sawComma && !c.Wary && !strings.Contains(cell, ","):
		c.assumed = cell
		return s.point, nil
	}
	return 0, twoReadings(cell)
}

func twoReadings(cell string) error {
	s, _ := spell(cell)
	return fault.At(0, "the number %s can be %v or %v", fault.Quote(cell), s.point, s.comma).
		Settle("Use %s for the first, or %s for the second", remedy.Set("decimal", "point"), remedy.Set("decimal", "comma"))
}
