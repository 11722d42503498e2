package contacts

import (
	"math"
	"strconv"
	"strings"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/shell/protocol"
	"github.com/twoforest/twoforest/internal/text/timespan"
	"github.com/twoforest/twoforest/kc/graphio"
)

// Settings shape the windows. Lengths are as the user typed them.
type Settings struct {
	Window   string `json:"window"`
	Step     string `json:"step"`
	Weighted bool   `json:"weighted,omitempty"`
}

// Columns say how to read the file, where the reader's own choice will not do.
type Columns struct {
	Time   string `json:"time,omitempty"`
	Source string `json:"source,omitempty"`
	Target string `json:"target,omitempty"`
	Unit   string `json:"unit,omitempty"`
	Dates  string `json:"dates,omitempty"`
}

func (c Columns) options() graphio.Options {
	return graphio.Options{Time: c.Time, Source: c.Source, Target: c.Target, TimeUnit: c.Unit, Dates: c.Dates}
}

// follow returns the columns after the press of a remedy's button.
func (c Columns) follow(arg string) Columns {
	o := c.options()
	widget.Apply(arg, &o)
	return Columns{Time: o.Time, Source: o.Source, Target: o.Target, Unit: o.TimeUnit, Dates: o.Dates}
}

var fields = map[string]widget.Field{
	"time": {Label: "Time column"}, "source": {Label: "Source column"}, "target": {Label: "Target column"},
	"time_unit": {Label: "Unit of times", Choices: []widget.Choice{
		{Label: "as they seem"}, {Value: "ms", Label: "milliseconds"}, {Value: "s", Label: "seconds"},
		{Value: "m", Label: "minutes"}, {Value: "h", Label: "hours"}, {Value: "d", Label: "days"},
	}},
	"dates": {Label: "Order of dates", Choices: []widget.Choice{
		{Label: "as they seem"}, {Value: "dmy", Label: "day first"}, {Value: "mdy", Label: "month first"}, {Value: "ymd", Label: "year first"},
	}},
}

var setbacks = widget.Setbacks{Stopped: "Stopped.", Controls: widget.Controls{Action: "contacts-remedy", Fields: fields}}

const (
	hour = 3600
	day  = 24 * hour
)

// suggest returns settings that give some hundreds or thousands of windows over
// contacts that span the given time.
func suggest(span float64) Settings {
	switch {
	case span >= 2*hour && span <= 7*day:
		return Settings{Window: "5m", Step: "1m"}
	case span > 7*day && span <= 100*day:
		return Settings{Window: "1d", Step: "1h"}
	case span > 100*day && span <= 10000*day:
		return Settings{Window: "30d", Step: "1d"}
	case span == 0:
		return Settings{Window: "1"}
	}
	power := strconv.Itoa(int(math.Floor(math.Log10(span / 30))))
	step, _ := strconv.ParseFloat("1e"+power, 64)
	window, _ := strconv.ParseFloat("5e"+power, 64)
	return Settings{Window: number(window), Step: number(step)}
}

// windows returns the settings as numbers, or else what is wrong with them.
func (s Settings) windows() (w protocol.Windows, problem string) {
	var err error
	if w.Window, err = timespan.Parse(s.Window); err != nil {
		return w, "Window: " + err.Error() + "."
	}
	w.Weighted = s.Weighted
	if strings.TrimSpace(s.Step) == "" {
		return w, ""
	}
	if w.Step, err = timespan.Parse(s.Step); err != nil {
		return w, "Step: " + err.Error() + "."
	}
	return w, ""
}
