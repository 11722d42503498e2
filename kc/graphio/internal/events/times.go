package events

import (
	"math"
	"slices"
	"strings"

	"github.com/twoforest/twoforest/internal/text/remedy"
	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
	"github.com/twoforest/twoforest/kc/graphio/internal/rows"
	"github.com/twoforest/twoforest/kc/graphio/internal/stamp"
	"github.com/twoforest/twoforest/kc/graphio/internal/table"
)

// timeColumn reads the times of contacts. Whether 01/02/2024 has the day or the
// month first may show only in the last row, so both readings are kept until one
// of them meets a date that it can't take.
type timeColumn struct {
	*rows.Reader
	column, clockColumn int // the second is −1 unless the time of day stands apart

	compact  bool   // the numbers are dates such as 20240301
	kind     string // of the first time, which the others must share
	readings []timeReading
	doubt    *fault.Fault // about the first date on which the readings differ
	local    fault.Tally  // dates with a time of day and no zone
}

type timeReading struct {
	order stamp.Order
	times reading.Pile[float64]
}

// The kinds of time.
const (
	kindNumber = "a number"
	kindDate   = "a date"
	kindClock  = "a time of day"
)

// add takes the time of the current row.
func (c *timeColumn) add() error {
	cell := c.Cells[c.column].Text
	if c.clockColumn >= 0 {
		cell = slices.Concat(cell, []byte{' '}, c.Cells[c.clockColumn].Text)
	}
	if c.compact && table.IsInteger(string(cell)) && len(cell) >= 8 {
		cell = slices.Concat(cell[:8], []byte{'T'}, cell[8:])
	}
	if c.kind != kindDate {
		switch x, ok, err := c.Numbers.Read(cell); {
		case err != nil:
			return err
		case ok && !math.IsNaN(x) && !math.IsInf(x, 0):
			if err := c.checkKind(kindNumber, cell); err != nil {
				return err
			}
			c.readings[0].times.Push(x)
			return nil
		}
	}
	s, ok := stamp.Parse(string(cell))
	if !ok {
		return c.notATime(cell)
	}
	kind := kindClock
	if s.HasDate() {
		kind = kindDate
	}
	if err := c.checkKind(kind, cell); err != nil {
		return err
	}
	if s.HasDate() && s.Clock && !s.Zoned {
		c.local.Add(c.Line)
	}
	return c.addStamp(s, cell)
}

func (c *timeColumn) notATime(cell []byte) error {
	return fault.At(c.Line, "%s is not a time like the others", fault.Quote(cell)).
		Use("Write a number, or a date such as 2024-03-01 09:30 with any zone as +01:00; or choose another column with %s", remedy.Name("time"))
}

func (c *timeColumn) checkKind(kind string, cell []byte) error {
	if c.kind == "" {
		c.kind, c.readings = kind, []timeReading{{order: stamp.DayFirst}, {order: stamp.MonthFirst}}
		if order, given := stamp.OrderNamed(c.R.Options.Dates); given || kind != kindDate {
			c.readings = []timeReading{{order: order}}
		}
	}
	if kind != c.kind {
		return fault.At(c.Line, "%s is %s, but the first time is %s", fault.Quote(cell), kind, c.kind).Fix("Write all the times in one way")
	}
	return nil
}

func (c *timeColumn) addStamp(s stamp.Stamp, cell []byte) error {
	var values []float64
	for i := 0; i < len(c.readings); i++ {
		if seconds, ok := s.Seconds(c.readings[i].order); ok {
			c.readings[i].times.Push(seconds)
			values = append(values, seconds)
		} else {
			c.readings = slices.Delete(c.readings, i, i+1)
			i--
		}
	}
	switch {
	case len(values) == 0:
		return fault.At(c.Line, "%s is not a day of the calendar, in the order of the other dates", fault.Quote(cell)).Use("%s", dateOrders)
	case len(values) == 2 && values[0] != values[1] && c.doubt == nil:
		c.doubt = fault.At(c.Line, "the date %s can be read in two ways", fault.Quote(cell)).Settle("%s", dateOrders)
	}
	return nil
}

var dateOrders = remedy.Sprintf("Use %s if the day comes first, %s if the month does, or %s",
	remedy.Set("dates", "dmy"), remedy.Value("dates", "mdy"), remedy.Value("dates", "ymd"))

// finish returns the times in seconds, and whether they count from 1970.
func (c *timeColumn) finish() (times []float64, dated bool, err error) {
	if len(c.readings) > 1 && c.doubt != nil {
		return nil, false, c.doubt
	}
	times = c.readings[0].times.Drain()
	if c.kind == kindNumber {
		dated = c.toSeconds(times)
		return times, dated, c.checkSerials(times)
	}
	if len(c.readings) == 1 && c.kind == kindDate && c.R.Options.Dates == "" {
		c.R.Note("Read the dates with the %s first. To change that, use %s.", [...]string{"day", "month"}[c.readings[0].order], remedy.Name("dates"))
	}
	if c.local.N > 0 {
		c.R.Note("Took %s with no zone for UTC.", c.local.Of("time"))
	}
	return times, c.kind == kindDate, nil
}

// checkSerials refuses what a spreadsheet saves for a date that has lost its
// format: the days since 1900.
func (c *timeColumn) checkSerials(times []float64) error {
	const from1982, to2064 = 30_000, 60_000
	named := c.column < len(c.Header) && strings.Contains(strings.ToLower(c.Header[c.column]), "dat")
	precise := slices.ContainsFunc(c.Rows.Column(c.column), func(cell string) bool { return len(cell) > len("45352.123") })
	if c.R.Options.TimeUnit == "" && (named || precise) && slices.Min(times) >= from1982 && slices.Max(times) <= to2064 {
		return fault.At(c.Rows[0].Line, "the numbers in column %s could be seconds, or a spreadsheet's days", c.Title(c.column)).
			Settle("Use %s for days, or %s", remedy.Set("time_unit", "d"), remedy.Set("time_unit", "s"))
	}
	return nil
}

// toSeconds converts numbers from their unit, and reports whether they are dates.
func (c *timeColumn) toSeconds(times []float64) bool {
	least, most := slices.Min(times), slices.Max(times)
	unit := c.R.Options.TimeUnit
	if unit == "" && c.column < len(c.Header) {
		unit = table.UnitIn(c.Header[c.column])
	}
	if perSecond := stamp.EpochUnit(least); unit == "" && perSecond == stamp.EpochUnit(most) {
		unit = map[float64]string{1: "s", 1e3: "ms", 1e6: "us", 1e9: "ns"}[perSecond]
	}
	u := unitNamed(unit)
	if c.R.Options.TimeUnit == "" && unit != "s" {
		c.R.Note("Read the times as %s. To change that, use %s.", u.name, remedy.Name("time_unit"))
	}
	for i := range times {
		times[i] = times[i] * u.seconds / u.parts
	}
	return stamp.EpochUnit(slices.Min(times)) == 1 && stamp.EpochUnit(slices.Max(times)) == 1
}

// timeUnit is seconds/parts long. Dividing by 1000 is exact more often than
// multiplying by 0.001.
type timeUnit struct {
	name           string
	seconds, parts float64
}

func unitNamed(symbol string) timeUnit {
	switch strings.ToLower(symbol) {
	case "ns":
		return timeUnit{"nanoseconds", 1, 1e9}
	case "us":
		return timeUnit{"microseconds", 1, 1e6}
	case "ms":
		return timeUnit{"milliseconds", 1, 1e3}
	case "m":
		return timeUnit{"minutes", 60, 1}
	case "h":
		return timeUnit{"hours", 3600, 1}
	case "d":
		return timeUnit{"days", 86400, 1}
	}
	return timeUnit{"seconds", 1, 1}
}
