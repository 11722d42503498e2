package timespan

import "testing"

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"90": 90, "1e3": 1000, "0.5s": 0.5, "5m": 300, "1h30m": 5400, " 1d 12h ": 129600, "2 weeks": 1209600, "250ms": 0.25,
		"": 0, "0": 0, "-5m": 0, "1h-5m": 0, "5x": 0, "m5": 0, "1h30": 0, "1M": 0, "inf": 0, "NaN": 0, "1 2m": 0,
	} {
		if got, err := Parse(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q is %v (%v), want %v", text, got, err, want)
		}
	}
}
