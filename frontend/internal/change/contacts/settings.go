package contacts

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/twoforest/twoforest/frontend/internal/widget"
	"github.com/twoforest/twoforest/internal/protocol"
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

var (
	unitChoices = []widget.Choice{
		{Label: "as they seem"}, {Value: "ms", Label: "milliseconds"}, {Value: "s", Label: "seconds"},
		{Value: "m", Label: "minutes"}, {Value: "h", Label: "hours"}, {Value: "d", Label: "days"},
	}
	dateChoices = []widget.Choice{
		{Label: "as they seem"}, {Value: "dmy", Label: "day first"}, {Value: "mdy", Label: "month first"}, {Value: "ymd", Label: "year first"},
	}
)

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
	const remedy = "”. Give a length such as 90s, 5m, 2h or 7d, or a number in the unit of the file’s times."
	w = protocol.Windows{Window: length(s.Window), Step: length(s.Step), Weighted: s.Weighted}
	switch {
	case w.Window == 0:
		return w, "The window can’t be “" + s.Window + remedy
	case w.Step == 0 && strings.TrimSpace(s.Step) != "":
		return w, "The step can’t be “" + s.Step + remedy
	}
	return w, ""
}

// length reads a positive length of time, or else gives 0.
func length(text string) float64 {
	text, unit := strings.ReplaceAll(text, " ", ""), 1.0
	if duration, err := time.ParseDuration(text); err == nil {
		return max(duration.Seconds(), 0)
	}
	if days, ok := strings.CutSuffix(text, "d"); ok {
		text, unit = days, day
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && x > 0 && !math.IsInf(x*unit, 0) {
		return x * unit
	}
	return 0
}
